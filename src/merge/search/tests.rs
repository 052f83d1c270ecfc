//! The guesses and the steps on their own. A later start would otherwise cover for a broken one.

use std::vec::Vec;

use super::gauss_newton::{PairSteps, RunSteps, Steps, refit_handles};
use super::guess::{self, KnotSpacing};
use crate::curve::CubicBezier;
use crate::merge::certificate::Arithmetic;
use crate::merge::tests::ARCH;
use crate::numeric::Point;

const FREE: [[bool; 2]; 2] = [[false; 2]; 2];

fn handle_error(a: &CubicBezier<f64>, b: &CubicBezier<f64>) -> f64 {
    a.p1.distance(b.p1).max(a.p2.distance(b.p2))
}

#[test]
fn guesses_are_right_on_true_runs() {
    let cusp = CubicBezier::new((0.0, 0.0), (1.0, 1.0), (0.0, 1.0), (1.0, 0.0)).subsegment(0.1..1.0);
    let standstill = CubicBezier::new((-1.0, -1.0), (1.0, 1.0), (-1.0, -1.0), (1.0, 1.0)).subsegment(0.1..1.0);
    let truth = [0.1, 0.25, 4.0 / 9.0, 0.6, 0.9];
    for curve in [ARCH, cusp, standstill] {
        let (pieces, mut knots) = (curve.split_many(&truth).collect::<Vec<_>>(), [0.0; 5]);
        assert!(handle_error(&guess::by_halves(&pieces, &mut knots, &guess::of_pair), &curve) < 1e-9);
        assert!(knots.iter().zip(truth).all(|(knot, truth)| (knot - truth).abs() < 1e-9));
    }
}

#[test]
fn a_retracted_handle_gives_a_collapsed_piece_its_share_back() {
    let curve = CubicBezier { p1: ARCH.p0, ..ARCH };
    for t in [1e-9, 1e-11] {
        let (_, rest) = curve.split(t);
        let (pieces, mut knots) = ([CubicBezier::line(curve.p0, curve.p0), rest], [0.0]);
        let guess = guess::with_pins(&pieces, &mut knots, (&rest, &[0.0]), &[[true; 2], [false; 2]]);
        assert!(handle_error(&guess, &curve) < 1e-14 && (knots[0] / t - 1.0).abs() < 1e-3);
        let reversed = [rest.reverse(), pieces[0]];
        let guess = guess::with_pins(&reversed, &mut knots, (&rest.reverse(), &[1.0]), &[[false; 2], [true; 2]]);
        assert!(handle_error(&guess, &curve.reverse()) < 1e-14 && ((1.0 - knots[0]) / t - 1.0).abs() < 1e-3);
    }
}

#[test]
fn a_piece_of_pure_noise_is_placed_by_its_size() {
    let noise = CubicBezier::from([[-4e-12], [18e-12], [-45e-12], [45e-12]]);
    let rest = CubicBezier::from([[45e-12], [-13e-12], [-23e-12], [-0.33]]);
    let (knot, _) = guess::of_pair(&[noise, rest]);
    assert!((knot / (90e-12 / 0.33) - 1.0f64).abs() < 1e-6);
}

#[test]
fn each_spacing_is_right_at_its_own_speeds() {
    let truth: Vec<f64> = (1..300).map(|i| f64::from(i) / 300.0).collect();
    let eased = CubicBezier::new((0.0, 0.0), (0.1, 0.05), (0.6, 0.3), (1.0, 0.5));
    for (curve, spacing) in [(ARCH, KnotSpacing::Even), (eased, KnotSpacing::ByLength([0.3, 1.2]))] {
        let (pieces, mut knots) = (curve.split_many(&truth).collect::<Vec<_>>(), [0.0; 299]);
        assert!(handle_error(&guess::by_spacing(&pieces, &mut knots, &FREE, spacing), &curve) < 1e-4);
        assert!(knots.iter().zip(&truth).all(|(knot, truth)| (knot - truth).abs() < 1e-4));
    }
}

#[test]
fn a_step_squares_the_error() {
    let pin_choices = [FREE, [[true, false], [false; 2]], [[false; 2], [false, true]], [[true; 2]; 2]];
    let arithmetics = [Arithmetic::Plain, Arithmetic::Twofold].into_iter().cycle();
    let solvers: [(&[f64], &mut dyn Steps<f64, 2>); 2] =
        [(&[0.15, 0.4, 0.55, 0.8], &mut RunSteps::new()), (&[0.3], &mut PairSteps::new())];
    for (truth, steps) in solvers {
        let pieces: Vec<_> = ARCH.split_many(truth).collect();
        let start: Vec<_> = truth.iter().zip([1e-6, -2e-6, 3e-6, 1e-6]).map(|(knot, nudge)| knot + nudge).collect();
        for (pins, arithmetic) in pin_choices.into_iter().zip(arithmetics.clone()) {
            let nudge = |end: usize, by: [f64; 2]| Point([0, 1].map(|x| if pins[end][x] { 0.0 } else { by[x] }));
            let (p1, p2) = (ARCH.p1 + nudge(0, [2e-6, -1e-6]), ARCH.p2 + nudge(1, [1e-6, 3e-6]));
            let (curve, mut knots) = (CubicBezier { p1, p2, ..ARCH }, start.clone());
            steps.find(&curve, &knots, &pieces, &pins, arithmetic);
            steps.take(1.0, &mut knots);
            assert!(knots.iter().zip(truth).all(|(knot, truth)| (knot - truth).abs() < 1e-9));
            let fitted = refit_handles(curve, &knots, &pieces, &pins, arithmetic);
            assert!(handle_error(&fitted, &ARCH) < 1e-9);
            let moved = [fitted.p1 - p1, fitted.p2 - p2];
            assert!((0..4).all(|i| !pins[i / 2][i % 2] || moved[i / 2][i % 2] == 0.0));
            steps.take(0.0, &mut knots);
            assert_eq!(knots, start);
        }
    }
}

#[test]
fn knots_that_would_pass_each_other_stay_in_order() {
    // The middle piece runs backwards, so the best free knots are out of order.
    let pieces: Vec<_> = ARCH.split_many(&[0.5, 0.48]).collect();
    let (mut steps, mut knots) = (RunSteps::new(), [0.485, 0.495]);
    steps.find(&ARCH, &knots, &pieces, &FREE, Arithmetic::Plain);
    steps.take(1.0, &mut knots);
    assert!(knots[0] == knots[1] && (knots[0] - 0.49).abs() < 2e-3, "{knots:?}");
}
