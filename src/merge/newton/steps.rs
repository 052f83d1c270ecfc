//! What the steps of a pair and of a run have in common.

use crate::curve::CubicBezier;
use crate::merge::certificate::Precision;
use crate::merge::pins::Pins;
use crate::numeric::Point;

/// A value for each coordinate of both handles.
pub(in crate::merge) type Handles<T, const D: usize> = [Point<T, D>; 2];

/// Takes steps, in working memory of its own.
pub(in crate::merge) trait Steps<T, const D: usize> {
    /// Returns the step of the handles, and remembers the knots and their steps.
    fn step(
        &mut self,
        curve: &CubicBezier<T, D>,
        knots: &[T],
        pieces: &[CubicBezier<T, D>],
        pins: &Pins<D>,
        precision: Precision,
    ) -> Handles<T, D>;

    /// Where a knot is after a fraction of the last step. At 0 it is exactly where it was.
    fn knot(&self, joint: usize, fraction: T) -> T;
}
