//! Fitting one run after another with the same working memory.

use alloc::vec::Vec;

use num_traits::Float;

use super::budget::Budget;
use super::newton::RunSteps;
use super::search::{Fit, Search};
use crate::curve::CubicBezier;
use crate::numeric::{Scalar, allowance};

/// Fits runs of two or more rescaled pieces.
pub(crate) struct RunFitter<T, const D: usize> {
    knots: Vec<T>,
    steps: RunSteps<T, D>,
}

impl<T: Float, const D: usize> RunFitter<T, D> {
    pub(crate) fn new() -> Self {
        Self { knots: Vec::new(), steps: RunSteps::new() }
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
    pub(super) fn search(&mut self, pieces: &[CubicBezier<T, D>], budget: &Budget<T>) -> Fit<T, D> {
        self.start(pieces, budget).run()
    }

    /// A quicker fit, for a run that is known to fail and only needs to say by how much.
    pub(super) fn estimate(&mut self, pieces: &[CubicBezier<T, D>], budget: &Budget<T>) -> Fit<T, D> {
        self.start(pieces, budget).fit(&[[false; D]; 2])
    }

    /// The knots of the last search, if its fit was within the budget.
    pub(super) fn into_knots(self) -> Vec<T> {
        self.knots
    }

    fn start<'a>(&'a mut self, pieces: &'a [CubicBezier<T, D>], budget: &'a Budget<T>) -> Search<'a, T, D> {
        self.knots.resize(pieces.len() - 1, T::zero());
        Search { pieces, knots: &mut self.knots, steps: &mut self.steps, budget }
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
