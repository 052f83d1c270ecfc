//! One curve in the working frame, its pieces and their directions.
//!
//! A piece is always cut from the whole curve, so its rounding is that of one subsegment however small it is. Its
//! directions are cut from the whole derivative, so they stay accurate when its control points no longer differ.

use crate::curve::{CubicBezier, casteljau};
use crate::intersect::interval::Interval;
use crate::numeric::{Lanes, Point, Scalar};

pub(super) type Vector = Point<f64>;

/// In units of ε times the longest side. A side rounds by 1/2 and two levels of interpolation by 5, which leaves
/// over 2 for the products that directions are compared by.
const DIRECTION_ROUNDING: f64 = 8.0;

/// A curve with the centre of its pair as the origin.
#[derive(Clone, Copy)]
pub(super) struct LocalCurve {
    pub(super) cubic: CubicBezier<f64>,
    /// A third of the derivative, from the coordinates before they moved to the local origin.
    sides: [Vector; 3],
    /// A bound on the rounding of a coordinate of a direction.
    pub(super) direction_noise: f64,
    /// The part of the curve that is searched.
    pub(super) domain: Interval,
}

/// A piece of a curve: an interval of its parameter, and the control points for that.
#[derive(Clone, Copy)]
pub(super) struct Subcurve {
    pub(super) interval: Interval,
    pub(super) curve: CubicBezier<f64>,
}

/// All positive combinations of three directions.
#[derive(Clone, Copy)]
pub(super) struct DirectionCone {
    pub(super) directions: [Vector; 3],
    /// A bound on the rounding of each coordinate.
    pub(super) noise: f64,
}

impl LocalCurve {
    #[inline]
    pub(super) fn new(curve: &CubicBezier<f64>, origin: Vector) -> Self {
        let direction_noise = DIRECTION_ROUNDING * f64::EPSILON * curve.longest_side();
        Self {
            cubic: curve.map(|point| point - origin),
            sides: curve.sides(),
            direction_noise,
            domain: Interval::WHOLE,
        }
    }

    /// A bound on the rounding of a coordinate of a point or a piece, with that of the move to the local origin.
    #[inline]
    pub(super) fn noise(&self, magnitude: f64) -> f64 {
        casteljau::cubic_rounding(self.cubic.longest_side(), magnitude) + 0.5 * f64::EPSILON * magnitude
    }

    #[inline]
    pub(super) fn point(&self, t: f64) -> Vector {
        casteljau::eval(self.cubic.points(), t)
    }

    #[inline]
    pub(super) fn velocity(&self, t: f64) -> Vector {
        casteljau::eval(self.sides, t) * 3.0
    }

    #[inline]
    pub(super) fn acceleration(&self, t: f64) -> Vector {
        let [a, b, c] = self.sides;
        (b - a).toward(c - b, t) * 6.0
    }

    /// A bound on each coordinate of the second derivative.
    #[inline]
    pub(super) fn greatest_acceleration(&self) -> f64 {
        let [a, b, c] = self.sides;
        6.0 * ((b - a).abs().upper((c - b).abs()).magnitude() + self.direction_noise)
    }

    #[inline(always)]
    pub(super) fn piece(&self, interval: Interval) -> Subcurve {
        let [p0, p1, p2, p3] = self.cubic.points();
        let two_levels = |t: f64| {
            let middle = p1.toward(p2, t);
            (p0.toward(p1, t).toward(middle, t), middle.toward(p2.toward(p3, t), t))
        };
        let Interval { start, end } = interval;
        let ((a, b), (c, d)) = (two_levels(start), two_levels(end));
        Subcurve {
            interval,
            curve: [a.toward(b, start), a.toward(b, end), c.toward(d, start), c.toward(d, end)].into(),
        }
    }

    /// A cone that holds every tangent and every chord of a piece.
    #[inline(always)]
    pub(super) fn cone(&self, Interval { start, end }: Interval) -> DirectionCone {
        let [a, b, c] = self.sides;
        let (near, far) = ((a.toward(b, start), b.toward(c, start)), (a.toward(b, end), b.toward(c, end)));
        let directions = [near.0.toward(near.1, start), near.0.toward(near.1, end), far.0.toward(far.1, end)];
        let directions = self.without_zeros(directions, [start == 0.0, end == 1.0]);
        DirectionCone { directions, noise: self.direction_noise }
    }

    /// At an end of the curve that they reach, a retracted handle gives directions that are exactly zero. Those add
    /// nothing to a cone, but would fail every strict test, so their neighbours stand in.
    #[inline(always)]
    fn without_zeros(&self, mut directions: [Vector; 3], [at_start, at_end]: [bool; 2]) -> [Vector; 3] {
        let [a, b, c] = self.sides;
        if at_start && a == Vector::zero() {
            directions[1] = directions[if b == Vector::zero() { 2 } else { 1 }];
            directions[0] = directions[1];
        }
        if at_end && c == Vector::zero() {
            directions[1] = directions[usize::from(b != Vector::zero())];
            directions[2] = directions[1];
        }
        directions
    }

    /// The directions of the chords from a parameter within `uncertainty` of `from` to any in the interval.
    ///
    /// With D the blossom of a third of the derivative, the chord from s to t is (t − s)·(D(s, s) + D(s, t) + D(t, t)).
    /// That sum is a quadratic in t, and these are its control vectors. They spread half as wide as the tangents.
    #[inline(always)]
    pub(super) fn chords_from(&self, from: f64, uncertainty: f64, Interval { start, end }: Interval) -> DirectionCone {
        let [a, b, c] = self.sides;
        let level = |t: f64| (a.toward(b, t), b.toward(c, t));
        let (fixed, near, far) = (level(from), level(start), level(end));
        let at = |level: (Vector, Vector), t: f64| level.0.toward(level.1, t);
        let (tangent, to_near, to_far) = (at(fixed, from), at(fixed, start), at(fixed, end));
        let sums = [to_near + at(near, start), (to_near + to_far) * 0.5 + at(near, end), to_far + at(far, end)];
        // Each has the rounding of three directions, and its sums add less than a fourth.
        let noise = 4.0 * self.direction_noise + 0.5 * self.greatest_acceleration() * uncertainty;
        DirectionCone { directions: [sums[0] + tangent, sums[1] + tangent, sums[2] + tangent], noise }
    }

    /// The directions from one end of an interval, `from`, to its other points.
    #[inline(always)]
    pub(super) fn chords_from_end(&self, from: f64, interval: Interval) -> DirectionCone {
        let DirectionCone { directions, noise } = self.chords_from(from, 0.0, interval);
        let [a, b, c] = self.without_zeros(directions, [from == 0.0, from == 1.0]);
        DirectionCone { directions: if from == interval.start { [a, b, c] } else { [-a, -b, -c] }, noise }
    }

    /// Whether the curve stays within `radius` of its point at `from` all the way to `to`.
    pub(super) fn stays_within(&self, from: f64, to: f64, radius: f64) -> bool {
        let centre = self.point(from);
        let points = self.piece(Interval::between(from, to)).curve.points();
        points.into_iter().all(|point| (point - centre).square() <= radius.squared())
    }
}

impl Subcurve {
    /// How far the piece goes from its start, at most.
    #[inline]
    pub(super) fn reach(&self) -> f64 {
        let CubicBezier { p0, p1, p2, p3 } = self.curve;
        num_traits::Float::sqrt((p1 - p0).square().greater((p2 - p0).square()).greater((p3 - p0).square()))
    }

    /// The parameter of the whole curve at which the piece is nearest to a point.
    pub(super) fn foot(&self, to: Vector) -> f64 {
        self.interval.along(self.curve.nearest_t(to))
    }
}

impl DirectionCone {
    #[inline(always)]
    pub(super) fn axis(&self) -> Vector {
        self.directions[0] + self.directions[1] + self.directions[2]
    }

    /// Whether no direction of one cone is parallel to any of the other. Two pieces with such cones have at most one
    /// common point, because the chord between two would lie in both.
    #[inline(always)]
    pub(super) fn is_apart_from(&self, other: &Self) -> bool {
        let [a, b, c] = other.directions;
        let (xs, ys) = (Lanes([a.x(), b.x(), c.x(), c.x()]), Lanes([a.y(), b.y(), c.y(), c.y()]));
        let crosses = |i: usize| ys * self.directions[i].x() - xs * self.directions[i].y();
        let (first, second, third) = (crosses(0), crosses(1), crosses(2));
        let least = first.lesser(second).lesser(third).reduce(f64::lesser);
        let greatest = first.greater(second).greater(third).greatest();
        least.greater(-greatest) > self.noise * other.longest() + other.noise * self.longest()
    }

    /// Whether the piece moves strictly forwards along `direction`.
    #[inline(always)]
    pub(super) fn advances_along(&self, direction: Vector) -> bool {
        let [a, b, c] = self.directions;
        a.dot(direction).lesser(b.dot(direction)).lesser(c.dot(direction)) > self.noise * direction.taxicab()
    }

    #[inline(always)]
    fn longest(&self) -> f64 {
        let [a, b, c] = self.directions;
        a.abs().upper(b.abs()).upper(c.abs()).taxicab() + self.noise
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Its sides are twice its largest coordinate, which is the worst case.
    fn zigzag() -> LocalCurve {
        LocalCurve::new(&CubicBezier::new((-1.0, 0.0), (1.0, 0.0), (-1.0, 0.0), (1.0, 0.0)), Vector::zero())
    }

    #[test]
    fn the_bounds_are_those_that_the_proofs_assume() {
        assert!((zigzag().noise(1.0) / f64::EPSILON - 8.0).abs() < 0.1);
        assert_eq!(LocalCurve { direction_noise: 0.5, ..zigzag() }.greatest_acceleration(), 27.0);
    }

    #[test]
    fn the_cone_of_chords_is_that_of_the_exact_quotients() {
        let knot = CubicBezier::new((0.0, 0.0), (9.0, 6.0), (-3.0, 6.0), (6.0, 0.0));
        let (curve, interval) = (LocalCurve::new(&knot, Vector::zero()), Interval::between(0.25, 0.75));
        let chords = curve.chords_from(0.125, 0.5, interval);
        for share in [0.0, 0.5, 1.0] {
            let t = interval.along(share);
            assert_eq!(casteljau::eval(chords.directions, share), (knot.eval(t) - knot.eval(0.125)) / (t - 0.125));
        }
        // A move of the start by 0.5 moves a quotient by up to 0.5 · 3 · 21, for the second difference 21.
        assert!((chords.noise - 31.5).abs() < 1e-12);
    }

    /// Each coordinate may be off by the noise, so the cross product of (4, 0) and (2, y) by (2 + y)·n + 4·n + 2·n².
    #[test]
    fn cones_are_apart_only_by_more_than_their_rounding() {
        let cone = |x: f64, y: f64| DirectionCone { directions: [Vector::new(x, y); 3], noise: 0.5 };
        assert_eq!([0.99, 1.01].map(|y| cone(4.0, 0.0).is_apart_from(&cone(2.0, y))), [false, true]);
    }
}
