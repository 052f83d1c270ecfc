//! One curve in the working frame, its pieces and their directions.
//!
//! A piece is always cut from the whole curve, so its rounding is that of one subsegment however small it is. Its
//! directions are cut from the whole derivative, so they stay accurate when its control points no longer differ.

use crate::curve::{CubicBezier, casteljau};
use crate::intersect::interval::Interval;
use crate::numeric::{Point, Scalar};

pub(crate) type Vector = Point<f64>;

/// In units of ε times the longest side. A side rounds by 1/2 and two levels of interpolation by 5, which leaves
/// over 2 for the products that directions are compared by.
const DIRECTION_ROUNDING: f64 = 8.0;

/// The sum of the absolute coordinates: at least the length, and at most √2 times it.
#[inline(always)]
pub(crate) fn taxicab(vector: Vector) -> f64 {
    vector.x().abs() + vector.y().abs()
}

#[derive(Clone, Copy)]
pub(super) struct LocalCurve {
    pub(super) curve: CubicBezier<f64>,
    /// A third of the derivative, from the coordinates before they moved to the local origin.
    sides: [Vector; 3],
    /// A bound on the rounding of a coordinate of a direction.
    pub(super) direction_noise: f64,
    /// The part of the curve that is searched.
    pub(super) domain: Interval,
}

#[derive(Clone, Copy)]
pub(super) struct Subcurve {
    pub(super) interval: Interval,
    pub(super) curve: CubicBezier<f64>,
}

/// Every tangent and every chord of a piece is a positive combination of these directions.
#[derive(Clone, Copy)]
pub(super) struct TangentCone {
    pub(super) directions: [Vector; 3],
    /// A bound on the rounding of each coordinate.
    pub(super) noise: f64,
}

impl LocalCurve {
    #[inline]
    pub(super) fn new(curve: &CubicBezier<f64>, origin: Vector) -> Self {
        let direction_noise = DIRECTION_ROUNDING * f64::EPSILON * curve.longest_side();
        Self {
            curve: curve.map(|point| point - origin),
            sides: curve.sides(),
            direction_noise,
            domain: Interval::WHOLE,
        }
    }

    /// A bound on the rounding of a coordinate of a point or a piece, with that of the move to the local origin.
    #[inline]
    pub(super) fn noise(&self, magnitude: f64) -> f64 {
        casteljau::cubic_rounding(self.curve.longest_side(), magnitude) + 0.5 * f64::EPSILON * magnitude
    }

    #[inline]
    pub(super) fn point(&self, t: f64) -> Vector {
        casteljau::eval_inner(self.curve.points(), t)
    }

    #[inline]
    pub(super) fn velocity(&self, t: f64) -> Vector {
        casteljau::eval_inner(self.sides, t) * 3.0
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
        let [p0, p1, p2, p3] = self.curve.points();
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

    #[inline(always)]
    pub(super) fn cone(&self, Interval { start, end }: Interval) -> TangentCone {
        let [a, b, c] = self.sides;
        let (near, far) = ((a.toward(b, start), b.toward(c, start)), (a.toward(b, end), b.toward(c, end)));
        let mut directions = [near.0.toward(near.1, start), near.0.toward(near.1, end), far.0.toward(far.1, end)];
        // A retracted handle gives a direction that is exactly zero, and adds nothing to the cone.
        if start == 0.0 && a == Vector::zero() {
            directions[1] = directions[if b == Vector::zero() { 2 } else { 1 }];
            directions[0] = directions[1];
        }
        if end == 1.0 && c == Vector::zero() {
            directions[1] = directions[usize::from(b != Vector::zero())];
            directions[2] = directions[1];
        }
        TangentCone { directions, noise: self.direction_noise }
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

impl TangentCone {
    #[inline(always)]
    pub(super) fn axis(&self) -> Vector {
        self.directions[0] + self.directions[1] + self.directions[2]
    }

    /// Whether no direction of one cone is parallel to any of the other. Two pieces then have at most one common
    /// point, because the chord between two would lie in both cones.
    #[inline(always)]
    pub(super) fn is_apart_from(&self, other: &Self) -> bool {
        let (mut least, mut greatest) = (f64::INFINITY, f64::NEG_INFINITY);
        for a in self.directions {
            for b in other.directions {
                (least, greatest) = (least.lesser(a.cross(b)), greatest.greater(a.cross(b)));
            }
        }
        least.greater(-greatest) > self.noise * other.longest() + other.noise * self.longest()
    }

    /// Whether the piece moves strictly forwards along `direction`.
    #[inline(always)]
    pub(super) fn advances_along(&self, direction: Vector) -> bool {
        let [a, b, c] = self.directions;
        a.dot(direction).lesser(b.dot(direction)).lesser(c.dot(direction)) > self.noise * taxicab(direction)
    }

    #[inline(always)]
    fn longest(&self) -> f64 {
        let [a, b, c] = self.directions;
        taxicab(a.abs().upper(b.abs()).upper(c.abs())) + self.noise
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

    /// Each coordinate may be off by the noise, so the cross product of (4, 0) and (2, y) by (2 + y)·n + 4·n + 2·n².
    #[test]
    fn cones_are_apart_only_by_more_than_their_rounding() {
        let cone = |x: f64, y: f64| TangentCone { directions: [Vector::new(x, y); 3], noise: 0.5 };
        assert_eq!([0.99, 1.01].map(|y| cone(4.0, 0.0).is_apart_from(&cone(2.0, y))), [false, true]);
    }
}
