//! What every stage asks of the joint of a pair: whether the pieces share it, and at which t it lies.

use num_traits::Float;

use crate::curve::CubicBezier;
use crate::numeric::Scalar;

/// The left piece and the right one.
pub(super) type Pair<'a, T, const D: usize> = (&'a CubicBezier<T, D>, &'a CubicBezier<T, D>);

/// The t at which the joint divides the line between its handles, as it does after a split at t.
///
/// It is in [0, 1] unless it overflows.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn parameter<T: Float, const D: usize>((left, right): Pair<'_, T, D>) -> T {
    let span = right.p1 - left.p2;
    let square = span.square().greater(T::min_positive_value());
    (left.p3 - left.p2).dot(span).within(T::zero(), square) / square
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn is_connected<T: Float, const D: usize>((left, right): Pair<'_, T, D>) -> bool {
    let mut connected = true;
    for axis in 0..D {
        connected &= left.p3[axis] == right.p0[axis];
    }
    connected
}
