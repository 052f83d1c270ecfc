//! Quick tests that settle most pairs without a search: those that are disjoint, follow one another, or are the same.
//!
//! Their margin is the greatest distance that a search could report, which is well above their own rounding.

use core::hint::select_unpredictable;

use super::clip::is_beside;
use super::local::Vector;
use crate::curve::CubicBezier;
use crate::intersect::hit::Hit;
use crate::intersect::interval::Interval;
use crate::intersect::precision::Precision;
use crate::numeric::Scale;

/// In units of the margin: a smaller curve may be too short to overlap itself.
const LEAST_OVERLAP: f64 = 8.0;

/// What the quick tests prove about two curves.
pub(crate) enum EarlyOut {
    Disjoint,
    /// This is all that they have in common.
    Single(Hit),
    Undecided,
}

/// The vectors from one end of a curve to its other control points, the far end last.
type Rays = [Vector; 3];

#[inline(always)]
pub(crate) fn early_out(a: &CubicBezier<f64>, b: &CubicBezier<f64>, precision: Precision) -> EarlyOut {
    // Products of lengths must neither overflow nor underflow.
    let (margin, is_moderate) = (precision.max_contact_distance(), Scale::moderate(precision.magnitude).factor == 1.0);
    let forwards = |curve: &CubicBezier<f64>| [curve.p1 - curve.p0, curve.p2 - curve.p0, curve.p3 - curve.p0];
    let backwards = |curve: &CubicBezier<f64>| [curve.p2 - curve.p3, curve.p1 - curve.p3, curve.p0 - curve.p3];
    let joined = |s: f64, t: f64| EarlyOut::Single(Hit::contact([s, t], [Interval::at(s), Interval::at(t)]));
    if is_moderate && a.p3 == b.p0 && diverge(backwards(a), forwards(b), margin) {
        return joined(1.0, 0.0);
    }
    let bounds = a.finite_control_box();
    if bounds.is_apart_from(&b.finite_control_box(), margin) {
        EarlyOut::Disjoint
    } else if !is_moderate {
        EarlyOut::Undecided
    } else if a.p0 == b.p3 && diverge(forwards(a), backwards(b), margin) {
        joined(0.0, 1.0)
    } else if (a == b || *a == b.reverse()) && (a.p3 - a.p0).magnitude() > LEAST_OVERLAP * margin {
        let start = f64::from(a != b);
        EarlyOut::Single(Hit::overlap([0.0, start], [1.0, 1.0 - start]))
    } else if is_beside(a, b, margin) | is_beside(b, a, margin) {
        EarlyOut::Disjoint
    } else {
        EarlyOut::Undecided
    }
}

/// Whether two curves leave a common end to either side of a line through it.
#[inline(always)]
fn diverge(a: Rays, b: Rays, margin: f64) -> bool {
    // The line that halves the angle between the chords does for 19 nodes in 20.
    diverge_along(a, b, a[2] * b[2].taxicab() - b[2] * a[2].taxicab(), margin) || diverge_at_narrowest_gap(a, b, margin)
}

/// Whether `a` leaves the common end forwards along a direction, and `b` backwards.
#[inline(always)]
fn diverge_along(a: Rays, b: Rays, direction: Vector, margin: f64) -> bool {
    let margin = margin * direction.taxicab() + f64::MIN_POSITIVE;
    let leaves = |[first, second, end]: Rays, towards: Vector| {
        let is_ahead_or_retracted = |ray: Vector| ray.dot(towards) > margin || ray == Vector::zero();
        end.dot(towards) > margin && is_ahead_or_retracted(first) && is_ahead_or_retracted(second)
    };
    leaves(a, direction) && leaves(b, -direction)
}

/// Tries the line that halves the least angle between a ray of each.
#[inline(never)]
fn diverge_at_narrowest_gap(a: Rays, b: Rays, margin: f64) -> bool {
    // A retracted handle gives NaN, which is never the least.
    let units = |[first, second, end]: Rays| [first / first.norm(), second / second.norm(), end / end.norm()];
    let (mut narrowest, mut least, others) = (Vector::zero(), f64::INFINITY, units(b));
    for ray in units(a) {
        for other in others {
            let gap = ray - other;
            (narrowest, least) = select_unpredictable(gap.square() < least, (gap, gap.square()), (narrowest, least));
        }
    }
    diverge_along(a, b, narrowest, margin)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn curves_diverge_only_by_more_than_the_margin() {
        let arm = |side: f64, gap: f64| [[side * gap, 1.0], [side, 1.0], [side, 2.0]].map(Vector::from);
        let part = |gap: f64| diverge(arm(-1.0, gap), arm(1.0, gap), 1e-12);
        assert!(part(1.1e-12) && !part(0.9e-12));
    }

    #[test]
    fn curves_diverge_from_their_common_end_and_not_from_the_origin() {
        let hook = CubicBezier::new((0.0, 0.0), (5.0, 1.0), (-1.0, 1.0), (-1.0, 2.0));
        for x in [-9.0, 0.0, 9.0] {
            let moved = |curve: CubicBezier<f64>| curve.map(|point| point + Vector::new(x, 0.0));
            let line = moved(CubicBezier::line((1.0, 2.0), (0.0, 0.0)));
            let is_single = |curve| matches!(early_out(&line, &moved(curve), Precision::of(14.0)), EarlyOut::Single(_));
            // The last handle is on the far side of the line between the chords, but not of the other curve.
            let handles = [hook.p1, hook.p0, Vector::new(0.4, 1.0)];
            assert_eq!(handles.map(|p1| is_single(CubicBezier { p1, ..hook })), [false, true, true]);
        }
    }
}
