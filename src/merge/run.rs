//! Merging any number of pieces: rescale them and search for a certified fit, or else name the joint at fault.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::Float;

use super::MergedRun;
use super::budget::budget_for;
use super::refusal::{Fault, fault_between, first_impossible_joint, joint_at_fault};
use super::search::{RunFitter, longest_run};
use crate::curve::CubicBezier;
use crate::error::MergeError;

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// One cubic that splits into all of `pieces`, to within `tolerance`.
    ///
    /// The curve is fitted to the pieces themselves, so the error does not build up as it does when pairs are
    /// merged one after another. Time and memory are linear in the number of pieces; naming the joint at
    /// fault can take a logarithmic factor more.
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
        // A run that is bound to fail is fitted too, to say by how much.
        let fit = fitter.search(&scaled, &budget);
        let (joint, fault) = match first_impossible_joint(&scaled, &budget) {
            Some(joint) => (joint, fault_between(&scaled[joint], &scaled[joint + 1], budget.limit)),
            None if budget.admits(fit.error) => {
                let curve = budget.restore(&fit.curve, first, last).ok_or(MergeError::OutOfRange)?;
                return Ok(MergedRun { curve, knots: fitter.into_knots(), error: fit.error * budget.scale.unit });
            }
            None => {
                let longest = longest_run(2, scaled.len() - 1, |count| fitter.fit(&scaled[..count], &budget));
                let (count, prefix) = longest.map_or((1, scaled[0]), |(count, fit)| (count, fit.curve));
                joint_at_fault(&scaled[..=count], &prefix, budget.limit)
            }
        };
        // A gap reports its own width. Any other fault reports the best fit's error.
        let distance = if fault.order > 0 && !budget.admits(fit.error) { fit.error } else { fault.distance };
        Err(Fault { distance, ..fault }.unscaled_at(joint, budget.scale.unit))
    }
}
