//! Merging any number of pieces.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::Float;

use super::blame::{blame, first_impossible_joint};
use super::budget::budget_for;
use super::fitter::RunFitter;
use super::{MergeError, MergedRun};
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
        let mut fitter = RunFitter::new();
        let impossible = first_impossible_joint(&scaled, &budget);
        let fit =
            if impossible.is_none() { fitter.search(&scaled, &budget) } else { fitter.estimate(&scaled, &budget) };
        if impossible.is_some() || !budget.admits(fit.error) {
            return Err(blame(&scaled, impossible, fit.error, &budget, &mut fitter));
        }
        let curve = budget.restore(&fit.curve, first, last).ok_or(MergeError::OutOfRange)?;
        Ok(MergedRun { curve, knots: fitter.into_knots(), error: fit.error * budget.scale.unit })
    }
}
