//! Each stage on its own. A broken stage would otherwise hide behind the slower one that follows it.

use std::vec::Vec;

use super::certificate::{Precision, misfit};
use super::estimate::{guess_run, guess_run_by_length};
use super::joint::{Differences, find_fault};
use super::newton::{self, Row};
use super::quick;
use crate::curve::CubicBezier;
use crate::numeric::Point;

const FREE: [[bool; 2]; 2] = [[false; 2]; 2];
const ARCH: CubicBezier<f64> =
    CubicBezier { p0: Point([0.1, 0.2]), p1: Point([0.3, 1.1]), p2: Point([1.2, 1.4]), p3: Point([1.5, 0.3]) };

fn handle_error(a: &CubicBezier<f64>, b: &CubicBezier<f64>) -> f64 {
    a.p1.distance(b.p1).max(a.p2.distance(b.p2))
}

fn quick_error(left: &CubicBezier<f64>, right: &CubicBezier<f64>, tolerance: f64) -> Option<f64> {
    let (curve, t) = quick::propose(left, right);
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
                find_fault(&left, &points.into(), 1e-6, 1.5).map(|fault| fault.order)
            };
            assert_eq!(moved(0.9e-6), None);
            assert!(moved(3e-4).is_some_and(|found| found == order), "order {order} at {t}");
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
    let order = |gap: f64| find_fault(&left, &right.map(|p| p + Point([gap, 0.0])), 1e-3, 1.5).map(|fault| fault.order);
    assert_eq!((order(0.99e-3), order(1.01e-3)), (None, Some(0)));
}

#[test]
fn the_guess_by_length_is_right_at_even_speed() {
    let quarter = CubicBezier::new((3.0, 2.0), (3.0, 2.586), (2.586, 3.0), (2.0, 3.0));
    let truth: Vec<f64> = (1..300).map(|i| f64::from(i) / 300.0).collect();
    let (pieces, mut knots) = (quarter.split_many(&truth).collect::<Vec<_>>(), [0.0; 299]);
    assert!(handle_error(&guess_run_by_length(&pieces, &mut knots, &FREE), &quarter) < 0.12);
    assert!(knots.iter().zip(truth).all(|(knot, truth)| (knot - truth).abs() < 0.02));
}

#[test]
fn a_newton_step_squares_the_error() {
    let truth = [0.15, 0.4, 0.55, 0.8];
    let pieces: Vec<_> = ARCH.split_many(&truth).collect();
    for (pins, precision) in [(FREE, Precision::Plain), ([[true, false], [false; 2]], Precision::Twofold)] {
        let knots = [0.15 + 1e-6, 0.4 - 2e-6, 0.55 + 3e-6, 0.8 + 1e-6];
        let mut curve = CubicBezier { p1: ARCH.p1 + Point([if pins[0][0] { 0.0 } else { 2e-6 }, -1e-6]), ..ARCH };
        curve.p2 += Point([1e-6, 3e-6]);
        let mut rows = [Row::zero(); 4];
        let [first, second] = newton::step(&curve, &knots, &pieces, &pins, precision, &mut rows);
        assert!(handle_error(&CubicBezier { p1: curve.p1 + first, p2: curve.p2 + second, ..curve }, &ARCH) < 1e-9);
        assert!(rows.iter().zip(truth).all(|(row, truth)| (row.from + row.step - truth).abs() < 1e-9));
        assert!(!pins[0][0] || first[0] == 0.0);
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
