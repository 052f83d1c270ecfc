//! Fitting one run after another with the same working memory.

use alloc::vec::Vec;

use num_traits::Float;

use super::attempts::search;
use super::descent::{Descent, Fit};
use super::gauss_newton::RunSteps;
use crate::curve::CubicBezier;
use crate::merge::budget::Budget;
use crate::numeric::{Scalar, allowance};

/// Fits runs of two or more rescaled pieces.
pub(crate) struct RunFitter<T, const D: usize> {
    knots: Vec<T>,
    spare_knots: Vec<T>,
    steps: RunSteps<T, D>,
}

impl<T: Float, const D: usize> RunFitter<T, D> {
    pub(crate) fn new() -> Self {
        Self { knots: Vec::new(), spare_knots: Vec::new(), steps: RunSteps::new() }
    }

    /// The cubic within the budget, if one is found.
    pub(crate) fn fit(&mut self, pieces: &[CubicBezier<T, D>], budget: &Budget<T>) -> Option<Fit<T, D>> {
        let fit = if let [left, right] = pieces {
            // The pair adds an allowance of its own, which the limit holds already.
            let tolerance = budget.limit - allowance(left.magnitude().greater(right.magnitude()));
            let merged = left.merge_within(right, tolerance.greater(T::zero())).ok()?;
            Fit { curve: merged.curve, error: merged.error }
        } else {
            self.search(pieces, budget)
        };
        budget.admits(fit.error).then_some(fit)
    }

    /// The best fit found, within the budget or not.
    pub(in crate::merge) fn search(&mut self, pieces: &[CubicBezier<T, D>], budget: &Budget<T>) -> Fit<T, D> {
        self.knots.resize(pieces.len() - 1, T::zero());
        self.spare_knots.resize(pieces.len() - 1, T::zero());
        search(&mut Descent { pieces, knots: &mut self.knots, steps: &mut self.steps, budget }, &mut self.spare_knots)
    }

    /// The knots of the last search, if its fit was within the budget.
    pub(in crate::merge) fn into_knots(self) -> Vec<T> {
        self.knots
    }
}

/// The largest count in `least..=most` that `attempt` accepts, by doubling and then bisecting.
pub(crate) fn longest_run<R>(
    least: usize,
    most: usize,
    mut attempt: impl FnMut(usize) -> Option<R>,
) -> Option<(usize, R)> {
    if least > most {
        return None;
    }
    let mut best = (least, attempt(least)?);
    let mut refused = None;
    while best.0 + 1 < refused.unwrap_or(most + 1) {
        let count = refused.map_or((2 * best.0).min(most), |refused| best.0.midpoint(refused));
        match attempt(count) {
            Some(result) => best = (count, result),
            None => refused = Some(count),
        }
    }
    Some(best)
}
