//! Merging any number of pieces.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::Float;

use super::newton::Row;
use super::search::{Budget, Fit, Search, budget_for};
use super::{MergeError, MergedRun, quick};
use crate::curve::CubicBezier;

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// One cubic that splits into all of `pieces`, to within `tolerance`.
    ///
    /// The curve is fitted to the pieces themselves, so the error does not build up as it does when pairs are
    /// merged one after another. Time and memory are linear in the number of pieces.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let curve = CubicBezier::new((0.0, 0.0), (1.0, 8.0), (7.0, 9.0), (8.0, 0.0));
    /// let pieces: Vec<_> = curve.split_many(&[0.1, 0.35, 0.8]).collect();
    /// let run = CubicBezier::<f64>::merge_all(&pieces, 0.0)?;
    /// assert!((run.knots[1] - 0.35).abs() < 1e-14);
    /// assert!(run.curve.p1.distance(curve.p1) < 1e-13);
    /// # Ok::<(), casteljau::MergeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`merge_within`](Self::merge_within), naming the joint or piece at fault, and
    /// [`MergeError::NoPieces`] for an empty run.
    pub fn merge_all(pieces: &[Self], tolerance: T) -> Result<MergedRun<T, D>, MergeError> {
        if let [left, right] = pieces {
            let merged = left.merge_within(right, tolerance)?;
            return Ok(MergedRun { curve: merged.curve, knots: vec![merged.t], error: merged.error });
        }
        let budget = budget_for(pieces, tolerance)?;
        let (first, last) = match pieces {
            [] => return Err(MergeError::NoPieces),
            [curve] => return Ok(MergedRun { curve: *curve, knots: Vec::new(), error: T::zero() }),
            [first, .., last] => (first, last),
        };
        let scaled: Vec<_> = pieces.iter().map(|piece| piece.scaled(budget.scale.factor)).collect();
        let mut knots = vec![T::zero(); pieces.len() - 1];
        let rows = &mut vec![Row::zero(); knots.len()];
        let fit = Search { pieces: &scaled, knots: &mut knots, rows, budget: &budget }.run_or_explain()?;
        let curve = budget.restore(&fit.curve, first, last).ok_or(MergeError::OutOfRange)?;
        Ok(MergedRun { curve, knots, error: fit.error * budget.scale.unit })
    }
}

/// Fits one run after another with the same working memory.
pub(crate) struct RunFitter<T, const D: usize> {
    knots: Vec<T>,
    rows: Vec<Row<T, D>>,
}

impl<T: Float, const D: usize> RunFitter<T, D> {
    pub(crate) fn new() -> Self {
        Self { knots: Vec::new(), rows: Vec::new() }
    }

    /// The cubic within the budget of two or more rescaled pieces, if one is found.
    pub(crate) fn fit(&mut self, pieces: &[CubicBezier<T, D>], budget: &Budget<T>) -> Option<Fit<T, D>> {
        if let [left, right] = pieces {
            let (curve, t) = quick::propose(left, right);
            if let (error, true) = quick::certify((left, right), &curve, t, budget.limit)
                && error <= budget.limit
            {
                return Some(Fit { curve, error });
            }
        }
        self.knots.resize(pieces.len() - 1, T::zero());
        self.rows.resize(pieces.len() - 1, Row::zero());
        let fit = Search { pieces, knots: &mut self.knots, rows: &mut self.rows, budget }.run();
        (fit.error <= budget.limit).then_some(fit)
    }
}
