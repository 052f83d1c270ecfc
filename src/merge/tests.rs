//! Each stage on its own. A broken stage would otherwise hide behind the slower one that follows it.

use std::vec::Vec;

use super::Merged;
use super::certificate::{Precision, misfit};
use super::estimate::{Spacing, guess_run, guess_run_by_spacing};
use super::joint::{Differences, rules_out_merge};
use super::newton::{PairSteps, RunSteps, Steps};
use super::polish::{Round, Verdict, conclude, polish};
use super::quick;
use super::refusal::judge;
use crate::curve::CubicBezier;
use crate::numeric::Point;

const FREE: [[bool; 2]; 2] = [[false; 2]; 2];
const ARCH: CubicBezier<f64> =
    CubicBezier { p0: Point([0.1, 0.2]), p1: Point([0.3, 1.1]), p2: Point([1.2, 1.4]), p3: Point([1.5, 0.3]) };

fn handle_error(a: &CubicBezier<f64>, b: &CubicBezier<f64>) -> f64 {
    a.p1.distance(b.p1).max(a.p2.distance(b.p2))
}

fn quick_error(left: &CubicBezier<f64>, right: &CubicBezier<f64>, tolerance: f64) -> Option<f64> {
    let t = quick::parameter(left, right);
    let curve = quick::candidate(left, right, t);
    let (error, accepted) = quick::certify((left, right), &curve, t, tolerance);
    accepted.then_some(error)
}

#[test]
fn the_closed_form_settles_ordinary_pairs() {
    for t in (1..100).map(|i| f64::from(i) / 100.0) {
        let (mut left, mut right) = ARCH.split(t);
        assert!(quick_error(&left, &right, 0.0).is_some_and(|error| error > 4.5 * f64::EPSILON * 2.0));
        left.p3 += ARCH.tangent(t).unwrap().left() * 1e-6;
        right.p0 = left.p3;
        assert!(quick_error(&left, &right, 0.0).is_none() && quick_error(&left, &right, 1e-8).is_none());
        assert!(quick_error(&left, &right, 1e-5).is_some());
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
        assert_eq!(quick_error(&left, &right, 1e-3).is_some(), is_settled, "{curve:?} at {t}");
    }
}

#[test]
fn every_order_of_differences_points_to_the_split() {
    let (left, right) = ARCH.split(0.3);
    assert!((1..=3).all(|order| (Differences::at(&left, &right).parameter(order) - 0.3).abs() < 1e-12));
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
                let is_refuted = judge((&left, &right), quick::parameter(&left, &right), 1e-6).1;
                (rules_out_merge(&left, &right, 1e-6, 1.5), is_refuted)
            };
            assert_eq!(moved(0.9e-6), (false, false));
            assert_eq!(moved(3e-4), (true, order > 0), "order {order} at {t}");
        }
    }
}

#[test]
fn guesses_are_right_on_true_runs() {
    let cusp = CubicBezier::new((0.0, 0.0), (1.0, 1.0), (0.0, 1.0), (1.0, 0.0)).subsegment(0.1..1.0);
    let standstill = CubicBezier::new((-1.0, -1.0), (1.0, 1.0), (-1.0, -1.0), (1.0, 1.0)).subsegment(0.1..1.0);
    let truth = [0.1, 0.25, 4.0 / 9.0, 0.6, 0.9];
    for curve in [ARCH, cusp, standstill] {
        let (pieces, mut knots) = (curve.split_many(&truth).collect::<Vec<_>>(), [0.0; 5]);
        assert!(handle_error(&guess_run(&pieces, &mut knots, &FREE), &curve) < 1e-9);
        assert!(knots.iter().zip(truth).all(|(knot, truth)| (knot - truth).abs() < 1e-9));
    }
}

#[test]
fn a_guess_gives_a_collapsed_piece_its_share_back() {
    for (curve, t) in
        [(CubicBezier { p1: ARCH.p0, ..ARCH }, 1e-9), (CubicBezier { p1: ARCH.p0, p2: ARCH.p0, ..ARCH }, 1e-6)]
    {
        let (_, rest) = curve.split(t);
        let (pieces, mut knots) = ([CubicBezier::line(curve.p0, curve.p0), rest], [0.0]);
        assert!(handle_error(&guess_run(&pieces, &mut knots, &[[true; 2], [false; 2]]), &curve) < 1e-14);
        assert!((knots[0] / t - 1.0).abs() < 1e-3);
        let reversed = [pieces[1].reverse(), pieces[0]];
        assert!(handle_error(&guess_run(&reversed, &mut knots, &[[false; 2], [true; 2]]), &curve.reverse()) < 1e-14);
        assert!(((1.0 - knots[0]) / t - 1.0).abs() < 1e-3);
    }
    // A standstill far outside the run is no rounding's doing, and a pin must not chase it.
    let rest = CubicBezier { p1: ARCH.p0, ..ARCH }.subsegment(0.01..1.0);
    let (run, mut knots) = ([CubicBezier::line(rest.p0, rest.p0), rest], [1.0]);
    assert_eq!((guess_run(&run, &mut knots, &[[true; 2], [false; 2]]).p3, knots), (rest.p3, [0.0]));
}

#[test]
fn a_piece_of_pure_noise_is_placed_by_its_size() {
    let noise = CubicBezier::from([[-4e-12], [18e-12], [-45e-12], [45e-12]]);
    let rest = CubicBezier::from([[45e-12], [-13e-12], [-23e-12], [-0.33]]);
    let mut knots = [0.0];
    guess_run(&[noise, rest], &mut knots, &[[false]; 2]);
    assert!((knots[0] / (90e-12 / 0.33) - 1.0f64).abs() < 1e-6);
}

#[test]
fn a_gap_is_refused_only_past_the_limit() {
    let (left, right) = ARCH.split(0.5);
    let is_refused = |gap: f64| rules_out_merge(&left, &right.map(|p| p + Point([gap, 0.0])), 1e-3, 1.5);
    assert!(!is_refused(0.99e-3) && is_refused(1.01e-3));
}

#[test]
fn each_spacing_is_right_at_its_own_speeds() {
    let truth: Vec<f64> = (1..300).map(|i| f64::from(i) / 300.0).collect();
    let eased = CubicBezier::new((0.0, 0.0), (0.1, 0.05), (0.6, 0.3), (1.0, 0.5));
    for (curve, spacing) in [(ARCH, Spacing::Even), (eased, Spacing::ByLength([0.3, 1.2]))] {
        let (pieces, mut knots) = (curve.split_many(&truth).collect::<Vec<_>>(), [0.0; 299]);
        assert!(handle_error(&guess_run_by_spacing(&pieces, &mut knots, &FREE, spacing), &curve) < 1e-4);
        assert!(knots.iter().zip(&truth).all(|(knot, truth)| (knot - truth).abs() < 1e-4));
    }
}

#[test]
fn a_newton_step_squares_the_error() {
    let pin_choices = [FREE, [[true, false], [false; 2]], [[false; 2], [false, true]], [[true; 2]; 2]];
    let solvers: [(&[f64], &mut dyn Steps<f64, 2>); 2] =
        [(&[0.15, 0.4, 0.55, 0.8], &mut RunSteps::new()), (&[0.3], &mut PairSteps::new())];
    for (truth, steps) in solvers {
        let pieces: Vec<_> = ARCH.split_many(truth).collect();
        let knots: Vec<_> = truth.iter().zip([1e-6, -2e-6, 3e-6, 1e-6]).map(|(knot, nudge)| knot + nudge).collect();
        for (pins, precision) in pin_choices.into_iter().zip([Precision::Plain, Precision::Twofold].into_iter().cycle())
        {
            let nudge = |end: usize, by: [f64; 2]| Point([0, 1].map(|x| if pins[end][x] { 0.0 } else { by[x] }));
            let curve =
                CubicBezier { p1: ARCH.p1 + nudge(0, [2e-6, -1e-6]), p2: ARCH.p2 + nudge(1, [1e-6, 3e-6]), ..ARCH };
            let step = steps.step(&curve, &knots, &pieces, &pins, precision);
            assert!(
                handle_error(&CubicBezier { p1: curve.p1 + step[0], p2: curve.p2 + step[1], ..curve }, &ARCH) < 1e-9
            );
            assert!(
                (0..truth.len())
                    .all(|i| (steps.knot(i, 1.0) - truth[i]).abs() < 1e-9 && steps.knot(i, 0.0) == knots[i])
            );
            assert!((0..4).all(|i| !pins[i / 2][i % 2] || step[i / 2][i % 2] == 0.0));
        }
    }
}

#[test]
fn polishing_settles_near_misses_either_way() {
    for t in (5..96).map(|i| f64::from(i) / 100.0) {
        let (left, mut right) = ARCH.split(t);
        right.p1 += ARCH.tangent(t).unwrap() * 1e-4;
        let at = |tolerance| polish((&left, &right), Round::first((&left, &right)), tolerance);
        let (fit, verdict) = at(1e-4);
        let searched = misfit(&fit.curve, &[fit.t], &[left, right], Precision::Twofold).error;
        assert!(verdict == Verdict::Merged && fit.error > searched && fit.error < searched + 1e-14);
        assert_eq!([at(fit.error * 1.001).1, at(fit.error * 0.999).1], [Verdict::Merged, Verdict::Refused]);
    }
}

#[test]
fn the_lanes_certificates_take_no_t_outside_the_curve() {
    for t in [-0.25, 1.25] {
        let (left, right) = ARCH.split(t);
        assert!(!quick::certify((&left, &right), &ARCH, t, 0.0).1);
        let extrapolated = Merged { curve: ARCH, t, error: 0.0 };
        assert_eq!(conclude((&left, &right), [true; 2], &extrapolated, 1.0).1, Verdict::Open);
    }
}

#[test]
fn the_lanes_certificates_add_the_derived_rounding() {
    let curve = CubicBezier::new((0.0, 0.0), (-3.0, 4.0), (2.0, 1.0), (1.0, 0.0));
    let (left, right) = curve.split_half();
    let (polished, _) = polish((&left, &right), Round::first((&left, &right)), 1.0);
    for error in [quick_error(&left, &right, 0.0).unwrap(), polished.error] {
        assert!((error / f64::EPSILON - 4.5 * 5.0).abs() < 1e-9);
    }
}

#[test]
fn the_certificate_adds_the_derived_rounding() {
    // Halving small integers is exact, so nothing but the rounding terms is left.
    let curve = CubicBezier::new((0.0, 0.0), (-2.0, 2.0), (2.0, 1.0), (1.0, 0.0));
    let (left, mut right) = curve.split_half();
    let error = |right, precision| misfit(&curve, &[0.5], &[left, right], precision).error / 2f64.sqrt() / f64::EPSILON;
    assert!((error(right, Precision::Plain) - (3.0 * 4.0 + 1.5 * 2.0)).abs() < 1e-9);
    assert!((error(right, Precision::Twofold) / f64::EPSILON - 128.0 * 2.0).abs() < 1e-9);
    (right.p0, right.p1, right.p2) =
        (right.p0 + Point([1.0, 0.0]), right.p1 + Point([3.0, 4.0]), right.p2 + Point([0.0, 2.0]));
    right.p3 += Point([2.0, 2.0]);
    let found = misfit(&curve, &[0.5], &[left, right], Precision::Plain);
    assert!(found.squares == 38.0 && found.error > 5.0 && found.error < 5.0 + 1e-13);
}
