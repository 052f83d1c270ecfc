//! The search: a list of starts, and a loop that returns the first whose descent is certified.

use num_traits::Float;

use super::descent::{Descent, Fit};
use super::gauss_newton::PairSteps;
use super::guess::{self, KnotSpacing};
use super::pins::{Pins, pin_choices, pinned, pins_of};
use crate::curve::CubicBezier;
use crate::merge::budget::Budget;
use crate::merge::certificate::Arithmetic;
use crate::numeric::Scalar;

/// Where a descent begins.
#[derive(Clone, Copy)]
enum Start {
    /// Merges halves of the run, each pair of them in closed form. This is right for nearly every true split.
    Halves,
    /// The same with a search for each pair, which places a crowd of tiny pieces at a slow end.
    SearchedHalves,
    /// Ignores the handles, for pieces that are little larger than their noise.
    Spaced(KnotSpacing),
}

/// A gentle arc is nearly traced by several cubics that run along it at different speeds. A descent finds the one whose
/// speed is most like its start's. So the last starts are slow at one end and fast at the other.
const STARTS: [Start; 6] = [
    Start::Halves,
    Start::Spaced(KnotSpacing::Even),
    Start::Spaced(KnotSpacing::ByLength([1.0, 1.0])),
    Start::SearchedHalves,
    Start::Spaced(KnotSpacing::ByLength([0.3, 1.7])),
    Start::Spaced(KnotSpacing::ByLength([1.7, 0.3])),
];

/// Errors within this factor of each other are taken for the same fit.
const SAME_ERROR: f64 = 1.1;

/// The search gives up when two starts reach the same fit, and that misses by more than this factor. Trying the other
/// starts too would make refusals half as slow again, and save one run in 200,000.
const CLOSE_MISS: f64 = 3.0;

/// The best fit found for a pair, and its t.
pub(in crate::merge) fn search_pair<T: Float, const D: usize>(
    pieces: &[CubicBezier<T, D>; 2],
    budget: &Budget<T>,
) -> (Fit<T, D>, T) {
    let (mut knots, mut spare_knots) = ([T::zero()], [T::zero()]);
    let fit =
        search(&mut Descent { pieces, knots: &mut knots, steps: &mut PairSteps::new(), budget }, &mut spare_knots);
    (fit, knots[0])
}

/// The best fit found. If it is within the limit, the descent holds its knots.
///
/// A fit with free handles decides whether the pieces merge. It then gets back as many pins as leave it within the
/// limit, or lossless if it was.
pub(super) fn search<T: Float, const D: usize>(descent: &mut Descent<'_, T, D>, spare_knots: &mut [T]) -> Fit<T, D> {
    let (pieces, budget) = (descent.pieces, descent.budget);
    let free = sole_curve(descent).unwrap_or_else(|| first_certified(descent, &[[false; D]; 2], budget.limit));
    let pins = pins_of((&pieces[0], &pieces[pieces.len() - 1]));
    if !budget.admits(free.error) {
        return free;
    }
    let goal = if free.error <= budget.lossless { budget.lossless } else { budget.limit };
    spare_knots.copy_from_slice(descent.knots);
    for pins in pin_choices(&free.curve, pins).take_while(|pins| pinned(free.curve, pins) != free.curve) {
        let guess = guess::with_pins(pieces, descent.knots, (&free.curve, spare_knots), &pins);
        let mut fit = descent.run(guess, &pins);
        if fit.error > goal && may_reach_goal(fit.error, goal, pieces.len()) {
            fit = first_certified(descent, &pins, goal);
        }
        if fit.error <= goal {
            return fit;
        }
    }
    descent.knots.copy_from_slice(spare_knots);
    free
}

/// The fit of the first start that comes within `goal`, or else the best.
fn first_certified<T: Float, const D: usize>(descent: &mut Descent<'_, T, D>, pins: &Pins<D>, goal: T) -> Fit<T, D> {
    let (pieces, budget) = (descent.pieces, descent.budget);
    let mut best = Fit { curve: pieces[0], error: T::infinity() };
    let mut is_confirmed = false;
    for start in STARTS {
        let guess = match start {
            Start::Halves => guess::by_halves(pieces, descent.knots, &guess::of_pair),
            Start::SearchedHalves if pieces.len() == 2 => continue,
            Start::SearchedHalves => guess::by_halves(pieces, descent.knots, &|pair| closest_pair_fit(pair, budget)),
            Start::Spaced(spacing) => guess::by_spacing(pieces, descent.knots, pins, spacing),
        };
        let fit = descent.run(pinned(guess, pins), pins);
        if fit.error <= goal {
            return fit;
        }
        is_confirmed |= fit.error.greater(best.error) < T::of(SAME_ERROR) * fit.error.lesser(best.error);
        best = if fit.error < best.error { fit } else { best };
        let is_clear_miss = is_confirmed && best.error > T::of(CLOSE_MISS) * goal;
        let is_hopeless = is_clear_miss || !may_reach_goal(best.error, goal, pieces.len());
        // Near rounding no start is left out, as every split must merge.
        if is_hopeless && budget.arithmetic == Arithmetic::Plain {
            break;
        }
    }
    best
}

/// Whether another start might reach `goal`. On saved artwork, a descent that stopped short of a fit to n pieces is at
/// most about n² times the goal from it.
fn may_reach_goal<T: Float>(error: T, goal: T, piece_count: usize) -> bool {
    error <= T::of_count(piece_count).squared() * goal
}

/// The t and the curve of a pair, fitted as closely as they can be so that the errors of many do not add up.
fn closest_pair_fit<T: Float, const D: usize>(
    pieces: &[CubicBezier<T, D>; 2],
    budget: &Budget<T>,
) -> (T, CubicBezier<T, D>) {
    let (mut knots, budget) = ([T::zero()], &Budget { lossless: T::zero(), ..*budget });
    let guess = guess::by_halves(pieces, &mut knots, &guess::of_pair);
    let fit = Descent { pieces, knots: &mut knots, steps: &mut PairSteps::new(), budget }.run(guess, &[[false; D]; 2]);
    (knots[0], fit.curve)
}

/// The exact answer when all pieces but one are single points on its ends, as after a split at 0 or 1. Nothing is
/// fitted, so it needs no certificate.
fn sole_curve<T: Float, const D: usize>(descent: &mut Descent<'_, T, D>) -> Option<Fit<T, D>> {
    let pieces = descent.pieces;
    let index = pieces.iter().position(|piece| !piece.is_point()).unwrap_or(0);
    let curve = pieces[index];
    let rests_on = |pieces: &[CubicBezier<T, D>], end| pieces.iter().all(|p| p.is_point() && p.p0 == end);
    (rests_on(&pieces[..index], curve.p0) && rests_on(&pieces[index + 1..], curve.p3)).then(|| {
        descent.knots[..index].fill(T::zero());
        descent.knots[index..].fill(T::one());
        // Not 0, because rescaling may have rounded away a coordinate far below the largest.
        Fit { curve, error: T::epsilon().squared() * descent.budget.magnitude }
    })
}
