//! Which joint of a run to name in a refusal.
//!
//! A joint that no cubic could have is at fault for certain. Failing that, the fault lies within the shortest start of
//! the run that does not merge. There it is the joint that misses far more than any other, or else the last.

use num_traits::Float;

use super::MergeError;
use super::budget::Budget;
use super::fitter::{RunFitter, longest_run};
use super::joint::rules_out_merge;
use super::refusal::{Fault, estimate, fault_between};
use crate::curve::CubicBezier;
use crate::numeric::Scalar;

/// A joint stands out from the noise of the others when it misses by this many times as much.
const STANDING_OUT: f64 = 4.0;

pub(super) fn first_impossible_joint<T: Float, const D: usize>(
    pieces: &[CubicBezier<T, D>],
    budget: &Budget<T>,
) -> Option<usize> {
    pieces.windows(2).position(|pair| rules_out_merge(&pair[0], &pair[1], budget.limit, budget.magnitude))
}

/// The refusal of three or more rescaled pieces whose best fit has this `error`. `impossible` is their
/// [`first_impossible_joint`].
pub(super) fn blame<T: Float, const D: usize>(
    pieces: &[CubicBezier<T, D>],
    impossible: Option<usize>,
    error: T,
    budget: &Budget<T>,
    fitter: &mut RunFitter<T, D>,
) -> MergeError {
    let between = |joint: usize, before| (joint, fault_between(before, &pieces[joint + 1], budget.limit));
    let (joint, fault) = if let Some(joint) = impossible {
        between(joint, &pieces[joint])
    } else {
        let longest = longest_run(2, pieces.len() - 1, |count| fitter.fit(&pieces[..count], budget));
        let (count, start) = longest.map_or((1, pieces[0]), |(count, fit)| (count, fit.curve));
        match outstanding_joint(&pieces[..=count], budget.limit) {
            Some(joint) => between(joint, &pieces[joint]),
            // Pieces beside the joint may be too short to have a direction, so all that came before speaks for them.
            None => (count - 1, fault_between(&start, &pieces[count], budget.limit)),
        }
    };
    let distance = if fault.order > 0 && !budget.admits(error) { error } else { fault.distance };
    Fault { distance, ..fault }.unscaled_at(joint, budget.scale.unit)
}

/// The joint that misses the most, if that is far more than any other does or half of what is allowed.
fn outstanding_joint<T: Float, const D: usize>(pieces: &[CubicBezier<T, D>], limit: T) -> Option<usize> {
    let (mut worst, mut most, mut second) = (0, T::zero(), T::zero());
    for (joint, pair) in pieces.windows(2).enumerate() {
        let miss = estimate(&pair[0], &pair[1], T::zero()).distance;
        second = second.greater(miss.lesser(most));
        (worst, most) = if miss > most { (joint, miss) } else { (worst, most) };
    }
    (most > T::of(STANDING_OUT) * second || most > T::half() * limit).then_some(worst)
}
