//! What the steps of a pair and of a run have in common.

use crate::curve::CubicBezier;
use crate::merge::certificate::Arithmetic;
use crate::merge::search::pins::Pins;

/// Moves the knots, in working memory of its own.
pub(in crate::merge) trait Steps<T, const D: usize> {
    /// Finds the step of each knot, allowing for the handles to follow.
    fn find(
        &mut self,
        curve: &CubicBezier<T, D>,
        knots: &[T],
        pieces: &[CubicBezier<T, D>],
        pins: &Pins<D>,
        arithmetic: Arithmetic,
    );

    /// Writes the knots after a fraction of that step. At 0 they are exactly where they were.
    ///
    /// They stay in order within [0, 1], without which the bound would not be one on the Fréchet distance.
    fn take(&mut self, fraction: T, knots: &mut [T]);
}
