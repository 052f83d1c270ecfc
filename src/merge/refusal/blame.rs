//! Which joint of a run to name in a refusal.
//!
//! A joint that no cubic could have is at fault for certain. Failing that, the fault lies within the shortest prefix of
//! the run that does not merge. There it is the joint that misses far more than any other, or else the last.

use num_traits::Float;

use super::differences::rules_out_merge;
use super::fault::Fault;
use super::proofs::{fault_at_joint, fault_between};
use crate::curve::CubicBezier;
use crate::merge::budget::Budget;
use crate::numeric::Scalar;

/// A joint stands out from the noise of the others when it misses by this many times as much.
const STANDING_OUT: f64 = 4.0;

pub(in crate::merge) fn first_impossible_joint<T: Float, const D: usize>(
    pieces: &[CubicBezier<T, D>],
    budget: &Budget<T>,
) -> Option<usize> {
    pieces.windows(2).position(|pair| rules_out_merge(&pair[0], &pair[1], budget.limit, budget.magnitude))
}

/// The joint to name among rescaled pieces that merge into `prefix` but for the last.
pub(in crate::merge) fn joint_at_fault<T: Float, const D: usize>(
    pieces: &[CubicBezier<T, D>],
    prefix: &CubicBezier<T, D>,
    limit: T,
) -> (usize, Fault<T>) {
    match outstanding_joint(pieces, limit) {
        Some(joint) => (joint, fault_between(&pieces[joint], &pieces[joint + 1], limit)),
        // Pieces beside the joint may be too short to have a direction, so all that came before speaks for them.
        None => (pieces.len() - 2, fault_between(prefix, &pieces[pieces.len() - 1], limit)),
    }
}

/// The joint that misses the most, if it stands out from all the others or misses by over half the limit.
fn outstanding_joint<T: Float, const D: usize>(pieces: &[CubicBezier<T, D>], limit: T) -> Option<usize> {
    let (mut worst, mut most, mut second) = (0, T::zero(), T::zero());
    for (joint, pair) in pieces.windows(2).enumerate() {
        let miss = fault_at_joint((&pair[0], &pair[1]), T::zero()).distance;
        second = second.greater(miss.lesser(most));
        (worst, most) = if miss > most { (joint, miss) } else { (worst, most) };
    }
    (most > T::of(STANDING_OUT) * second || most > T::half() * limit).then_some(worst)
}
