//! A first look at two curves, which settles most pairs that are disjoint or only follow one another.

use super::clip::is_beside;
use super::local::{Vector, taxicab};
use crate::curve::CubicBezier;
use crate::intersect::hit::Hit;
use crate::intersect::interval::Interval;
use crate::intersect::precision::Precision;
use crate::numeric::Scale;

pub(crate) enum EarlyOut {
    Disjoint,
    /// They have one end in common, and nothing else.
    Joined(Hit),
    Undecided,
}

/// The margin of these tests is the greatest distance that can be reported, which is well above their rounding.
#[inline(always)]
pub(crate) fn early_out(a: &CubicBezier<f64>, b: &CubicBezier<f64>, precision: Precision) -> EarlyOut {
    let margin = precision.reach();
    if a.finite_control_box().is_apart_from(&b.finite_control_box(), margin) {
        return EarlyOut::Disjoint;
    }
    if Scale::moderate(precision.magnitude).factor != 1.0 {
        return EarlyOut::Undecided;
    }
    let joined = |place: [f64; 2]| EarlyOut::Joined(Hit::contact(place, place.map(Interval::at)));
    if a.p3 == b.p0 && part_at_start(&a.reverse(), b, margin) {
        joined([1.0, 0.0])
    } else if a.p0 == b.p3 && part_at_start(a, &b.reverse(), margin) {
        joined([0.0, 1.0])
    } else if is_beside(a, b, margin) | is_beside(b, a, margin) {
        EarlyOut::Disjoint
    } else {
        EarlyOut::Undecided
    }
}

/// Whether two curves leave their common start to either side of a line through it.
#[inline(always)]
fn part_at_start(a: &CubicBezier<f64>, b: &CubicBezier<f64>, margin: f64) -> bool {
    let (first, second) = (a.p3 - a.p0, b.p3 - b.p0);
    let apart = first * taxicab(second) - second * taxicab(first);
    let margin = margin * taxicab(apart) + f64::MIN_POSITIVE;
    let leaves = |curve: &CubicBezier<f64>, towards: Vector| {
        let is_ahead = |point: Vector| (point - curve.p0).dot(towards) > margin;
        let is_ahead_or_retracted = |point: Vector| is_ahead(point) | (point == curve.p0);
        is_ahead_or_retracted(curve.p1) & is_ahead_or_retracted(curve.p2) & is_ahead(curve.p3)
    };
    leaves(a, apart) & leaves(b, -apart)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn curves_part_only_by_more_than_the_margin() {
        let arm = |side: f64, gap: f64| CubicBezier::new((0.0, 0.0), (side * gap, 1.0), (side, 1.0), (side, 2.0));
        let part = |gap: f64| part_at_start(&arm(-1.0, gap), &arm(1.0, gap), 1e-12);
        assert!(part(1.1e-12) && !part(0.9e-12));
    }

    #[test]
    fn curves_part_from_their_common_start_and_not_from_the_origin() {
        let hook = CubicBezier::new((0.0, 0.0), (5.0, 1.0), (-1.0, 1.0), (-1.0, 2.0));
        for x in [-9.0, 0.0, 9.0] {
            let moved = |curve: CubicBezier<f64>| curve.map(|point| point + Vector::new(x, 0.0));
            let line = moved(CubicBezier::line((0.0, 0.0), (1.0, 2.0)));
            assert!(!part_at_start(&moved(hook), &line, 1e-12));
            assert!(part_at_start(&moved(CubicBezier { p1: hook.p0, ..hook }), &line, 1e-12));
        }
    }
}
