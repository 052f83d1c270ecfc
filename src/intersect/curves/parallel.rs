//! Pieces that run side by side.
//!
//! Straight strips separate two curves at a gap g only once they are cut into √(size/g) pieces. So compare matched
//! points instead. Let both pieces be graphs over one axis, and let D(u) = A(u) − B(u), a cubic with known control
//! points. From B(u) to the point of B that is abreast of A(u), B rises by D's length along the axis times the slope of
//! one of its chords, which lies in its cone. So the height of A over B is D's height less that rise. This is linear in
//! D and in the slope, so its extremes are at the control points and the edges of the cone. For a shifted copy the
//! bounds are in proportion to the shift, however small it is.

use super::local::{DirectionCone, Subcurve, Vector};
use crate::curve::{CubicBezier, casteljau};
use crate::intersect::interval::{Interval, Place};
use crate::numeric::{Scalar, rising_root};

/// The steepest slope against the axis at which a piece counts as running along it.
const STEEPEST: f64 = 0.5;

/// At that slope a height is at most √(1 + 1/4) times the distance.
pub(super) const HEIGHT_PER_DISTANCE: f64 = 1.125;

/// A cut is aimed this many margins out, so that it is past one margin despite its own error.
const AIM: f64 = 1.125;

/// After a Newton step this short, a position is right to rounding.
const LAST_STEP: f64 = 1e-9;

/// An axis over which two pieces are graphs.
pub(super) struct CommonAxis {
    /// A unit vector, along which the second piece advances.
    axis: Vector,
    /// The slopes of the second piece.
    slopes: Interval,
    /// Whether the first piece runs against the axis.
    pub(super) is_reversed: bool,
}

impl CommonAxis {
    #[inline]
    pub(super) fn of([first, second]: &[DirectionCone; 2]) -> Option<Self> {
        let axis = second.axis();
        let is_reversed = first.axis().dot(axis) < 0.0;
        let runs_along = |cone: &DirectionCone, axis: Vector| {
            cone.advances_along(axis * STEEPEST + axis.left()) && cone.advances_along(axis * STEEPEST - axis.left())
        };
        if !(runs_along(first, if is_reversed { -axis } else { axis }) && runs_along(second, axis)) {
            return None;
        }
        let axis = axis.normalize()?;
        let [a, b, c] = second.directions.map(|direction| {
            let inverse = direction.dot(axis).recip();
            Interval::at(axis.cross(direction) * inverse).widened(2.0 * second.noise * inverse)
        });
        Some(Self { axis, slopes: a.hull(b).hull(c), is_reversed })
    }

    /// Bounds on the height of the first piece over the second, wherever both are.
    pub(super) fn heights(&self, [first, second]: &[Subcurve; 2]) -> Interval {
        let first = if self.is_reversed { first.curve.reverse() } else { first.curve };
        let [a, b, c, d] = [0, 1, 2, 3].map(|i| {
            let offset = first.points()[i] - second.curve.points()[i];
            let (along, across) = (self.axis.dot(offset), self.axis.cross(offset));
            Interval::between(across - along * self.slopes.start, across - along * self.slopes.end)
        });
        a.hull(b).hull(c.hull(d))
    }

    /// The interval of a piece that is abreast of the other one along the axis, give or take `margin`. `None` if there
    /// is none.
    pub(super) fn part_abreast(&self, piece: &Subcurve, other: &Subcurve, margin: f64) -> Option<Interval> {
        let axis = self.forwards(piece);
        let positions = positions(&piece.curve, axis);
        let extent = Interval::between(other.curve.p0.dot(axis), other.curve.p3.dot(axis));
        if extent.gap_to(Interval::between(positions[0], positions[3])) > margin {
            return None;
        }
        let cut = |bound: f64, outwards: f64, uncut: f64| {
            let aim = bound + outwards * AIM * margin;
            let share = if positions[0] < aim && aim < positions[3] { share_at(positions, aim) } else { uncut };
            if (casteljau::eval(positions, share) - bound) * outwards > margin { share } else { uncut }
        };
        Some(piece.interval.part(Interval::between(cut(extent.start, -1.0, 0.0), cut(extent.end, 1.0, 1.0))))
    }

    /// The middle of the first piece, and the place on the second that is abreast of it.
    pub(super) fn middle(&self, [first, second]: &[Subcurve; 2]) -> Place {
        let position = first.curve.eval(0.5).dot(self.axis);
        [first.interval.along(0.5), second.interval.along(share_at(positions(&second.curve, self.axis), position))]
    }

    fn forwards(&self, piece: &Subcurve) -> Vector {
        if (piece.curve.p3 - piece.curve.p0).dot(self.axis) < 0.0 { -self.axis } else { self.axis }
    }
}

fn positions(curve: &CubicBezier<f64>, axis: Vector) -> [f64; 4] {
    curve.points().map(|point| point.dot(axis))
}

/// Where a rising cubic reaches a position, or its nearer end.
fn share_at(positions: [f64; 4], position: f64) -> f64 {
    let values @ [a, b, c, d] = positions.map(|value| value - position);
    if a >= 0.0 || d <= 0.0 {
        return f64::from(u8::from(a < 0.0));
    }
    rising_root(a / (a - d), LAST_STEP, |u| {
        (casteljau::eval(values, u), 3.0 * casteljau::eval([b - a, c - b, d - c], u))
    })
    .within_unit()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::intersect::curves::local::LocalCurve;

    #[test]
    fn a_shift_along_the_axis_is_a_height_where_the_curve_slopes() {
        // The slopes at the ends are ±1/4.
        let (arch, shift) = (CubicBezier::new((0.0, 0.0), (4.0, 1.0), (8.0, 1.0), (12.0, 0.0)), 1e-6);
        let curves = [shift, 0.0].map(|x| LocalCurve::new(&arch, Vector::new(x, 0.0)));
        let axis = CommonAxis::of(&curves.map(|curve| curve.cone(Interval::WHOLE))).unwrap();
        let heights = axis.heights(&curves.map(|curve| curve.piece(Interval::WHOLE)));
        let within = |slope: f64| Interval::at(0.0).widened(slope * shift);
        assert!(heights.covers(within(0.249)) && within(0.251).covers(heights), "{heights:?}");
    }

    #[test]
    fn no_axis_is_steeper_than_its_heights_allow_for() {
        let cone = |first: f64, last: f64| DirectionCone {
            directions: [first, -first - last, last].map(|slope| Vector::new(1.0, slope)),
            noise: 0.0,
        };
        let has_axis = |first: DirectionCone| CommonAxis::of(&[first, cone(0.0, 0.0)]).is_some();
        assert!(has_axis(cone(0.49, -0.49)) && !has_axis(cone(0.51, -0.25)) && !has_axis(cone(-0.51, 0.25)));
        assert!(HEIGHT_PER_DISTANCE >= STEEPEST.hypot(1.0));
    }

    #[test]
    fn the_part_abreast_reaches_past_the_margin_and_no_further_than_its_aim() {
        let line = |from: f64| CubicBezier::from([0.0, 1.0, 2.0, 3.0].map(|x| [from + x, 0.0]));
        let curves = [0.0, 2.0, 3.2].map(|from| LocalCurve::new(&line(from), Vector::zero()));
        let axis = CommonAxis::of(&[curves[0].cone(Interval::WHOLE); 2]).unwrap();
        let [first, later, beyond] = curves.map(|curve| curve.piece(Interval::WHOLE));
        let part = axis.part_abreast(&first, &later, 0.1).unwrap();
        assert!(part.end == 1.0 && (1.88..1.9).contains(&(3.0 * part.start)), "{part:?}");
        assert!(axis.part_abreast(&first, &beyond, 0.1).is_none() && axis.part_abreast(&first, &beyond, 0.3).is_some());
        assert_eq!([-1.0, 1.5, 4.0].map(|position| share_at([0.0, 1.0, 2.0, 3.0], position)), [0.0, 0.5, 1.0]);
    }
}
