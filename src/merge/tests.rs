//! Each stage on its own. A broken stage would otherwise hide behind the slower one that follows it.

use super::certificate::{Arithmetic, certify_pair, certify_run};
use super::joint;
use super::refusal::{self, Differences, rules_out_merge};
use super::search::closed_form;
use super::search::near_miss::{Verdict, settle};
use crate::curve::CubicBezier;
use crate::numeric::Point;

pub(super) const ARCH: CubicBezier<f64> =
    CubicBezier { p0: Point([0.1, 0.2]), p1: Point([0.3, 1.1]), p2: Point([1.2, 1.4]), p3: Point([1.5, 0.3]) };

fn closed_form_error(left: &CubicBezier<f64>, right: &CubicBezier<f64>, tolerance: f64) -> Option<f64> {
    closed_form::merge((left, right), joint::parameter((left, right)), tolerance).map(|merged| merged.error)
}

#[test]
fn the_closed_form_settles_ordinary_pairs() {
    for t in (1..100).map(|i| f64::from(i) / 100.0) {
        let (mut left, mut right) = ARCH.split(t);
        assert!(closed_form_error(&left, &right, 0.0).is_some_and(|error| error > 4.5 * f64::EPSILON * 2.0));
        left.p3 += ARCH.tangent(t).unwrap().left() * 1e-6;
        right.p0 = left.p3;
        assert!(closed_form_error(&left, &right, 0.0).is_none() && closed_form_error(&left, &right, 1e-8).is_none());
        assert!(closed_form_error(&left, &right, 1e-5).is_some());
    }
}

#[test]
fn the_closed_form_leaves_slow_and_lopsided_joints_to_the_search() {
    let hairpin = |gap: f64| CubicBezier::new((0.0, 0.0), (2.0 - gap, 2.0), (gap, 2.0), (2.0, 0.0));
    for (curve, t, is_settled) in
        [(hairpin(0.2), 0.5, false), (hairpin(0.3), 0.5, true), (ARCH, 8e-4, false), (ARCH, 12e-4, true)]
    {
        let (left, mut right) = curve.map(|p| p * 3.0 + Point([5.0, 7.0])).split(t);
        right.p2[0] += 1e-5;
        assert_eq!(closed_form_error(&left, &right, 1e-3).is_some(), is_settled, "{curve:?} at {t}");
    }
}

#[test]
fn every_order_of_differences_points_to_the_split() {
    for scale in [1.0, 1e-140] {
        let (left, right) = ARCH.map(|p| p * scale).split(0.3);
        assert!((1..=3).all(|order| (Differences::at(&left, &right).parameter(order) - 0.3).abs() < 1e-12));
    }
}

#[test]
fn a_joint_is_refused_only_well_past_the_limit() {
    for t in [0.3, 0.5, 0.7] {
        // Each of these points is the first that a difference of its order depends on.
        for order in 0..4 {
            let (left, right) = ARCH.split(t);
            let moved = |distance: f64| {
                let mut points = right.points();
                points[order] += ARCH.tangent(t).unwrap().left() * distance;
                let right = points.into();
                let (pair, t) = ((&left, &right), joint::parameter((&left, &right)));
                let (at_once, in_full) = (refusal::early_out(pair, t, 1e-6).1, refusal::examine(pair, t, 1e-6).1);
                [rules_out_merge(&left, &right, 1e-6, 1.5), at_once, in_full]
            };
            assert_eq!(moved(0.9e-6), [false; 3]);
            assert_eq!(moved(3e-4), [true, order == 1 || order == 2, order > 0], "order {order} at {t}");
        }
    }
}

#[test]
fn a_gap_is_refused_only_past_the_limit() {
    let (left, right) = ARCH.split(0.5);
    let is_refused = |gap: f64| rules_out_merge(&left, &right.map(|p| p + Point([gap, 0.0])), 1e-3, 1.5);
    assert!(!is_refused(0.99e-3) && is_refused(1.01e-3));
}

#[test]
fn near_misses_are_settled_either_way() {
    for t in (5..96).map(|i| f64::from(i) / 100.0) {
        let (left, mut right) = ARCH.split(t);
        right.p1 += ARCH.tangent(t).unwrap() * 1e-4;
        let at = |tolerance| settle((&left, &right), joint::parameter((&left, &right)), tolerance);
        let Verdict::Merged(fit) = at(1e-4) else { panic!("no fit at {t}") };
        let twofold = certify_run(&fit.curve, &[fit.t], &[left, right], Arithmetic::Twofold).error;
        assert!(fit.error > twofold && fit.error < twofold + 1e-14);
        assert!(matches!(
            [at(fit.error * 1.001), at(fit.error * 0.999)],
            [Verdict::Merged(_), Verdict::Refused { .. }]
        ));
    }
}

#[test]
fn the_certificate_of_a_pair_takes_no_t_outside_the_curve() {
    for t in [-0.25, 1.25] {
        let (left, right) = ARCH.split(t);
        assert!(!closed_form::accept((&left, &right), &ARCH, t, 0.0).1);
        assert!(matches!(settle((&left, &right), t, 1e-3), Verdict::Open));
    }
}

#[test]
fn the_certificate_of_a_pair_sees_each_point_and_adds_the_derived_rounding() {
    let curve = CubicBezier::new((0.0, 0.0), (-3.0, 4.0), (2.0, 1.0), (1.0, 0.0));
    let (left, right) = curve.split_half();
    let error = certify_pair(&curve, 0.5, (&left, &right));
    assert!((error / 2f64.sqrt() / f64::EPSILON - 4.5 * 4.0).abs() < 1e-9);
    for index in [1, 2, 3, 5, 6] {
        let mut points = [left.points(), right.points()];
        points[index / 4][index % 4] += Point([3.0, -4.0]);
        let error = certify_pair(&curve, 0.5, (&points[0].into(), &points[1].into()));
        assert!(error > 5.0 && error < 5.0 + 1e-13);
    }
}

#[test]
fn the_certificate_of_a_run_adds_the_derived_rounding() {
    // Halving small integers is exact, so nothing but the rounding terms is left.
    let curve = CubicBezier::new((0.0, 0.0), (-2.0, 2.0), (2.0, 1.0), (1.0, 0.0));
    let (left, mut right) = curve.split_half();
    let error =
        |right, arithmetic| certify_run(&curve, &[0.5], &[left, right], arithmetic).error / 2f64.sqrt() / f64::EPSILON;
    assert!((error(right, Arithmetic::Plain) - (3.0 * 4.0 + 1.5 * 2.0)).abs() < 1e-9);
    assert!((error(right, Arithmetic::Twofold) / f64::EPSILON - 128.0 * 2.0).abs() < 1e-9);
    (right.p0, right.p1, right.p2) =
        (right.p0 + Point([1.0, 0.0]), right.p1 + Point([3.0, 4.0]), right.p2 + Point([0.0, 2.0]));
    right.p3 += Point([2.0, 2.0]);
    let backwards: std::vec::Vec<_> = curve.split_many(&[0.5, 0.25]).collect();
    assert_eq!(certify_run(&curve, &[0.5, 0.25], &backwards, Arithmetic::Plain).error, f64::INFINITY);
    let found = certify_run(&curve, &[0.5], &[left, right], Arithmetic::Plain);
    assert!(found.squares == 38.0 && found.error > 5.0 && found.error < 5.0 + 1e-13);
}
