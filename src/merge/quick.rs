//! The closed-form merge of a pair, simple enough to run in vector lanes. Any input is safe.

use num_traits::Float;

use super::estimate::fit_handles;
use super::pins::{pinned, shared_coordinates};
use crate::curve::CubicBezier;
use crate::numeric::{Point, Scalar, allowance, error_limit, round_up};

/// Below this t·(1 − t), the shorter piece may share coordinates with its end point by rounding alone.
const LOPSIDED: f64 = 1.0 / 1024.0;

/// A joint is slow when the line between its handles is below this share of the outer handles. Noise in that line
/// then reaches the fit magnified by the inverse.
pub(super) const SLOW: f64 = 1.0 / 16.0;

pub(super) type Pair<'a, T, const D: usize> = (&'a CubicBezier<T, D>, &'a CubicBezier<T, D>);

/// The joint divides the line between its handles in the ratio t : 1 − t. The result is in [0, 1] unless it overflows.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn parameter<T: Float, const D: usize>(left: &CubicBezier<T, D>, right: &CubicBezier<T, D>) -> T {
    let span = right.p1 - left.p2;
    let square = span.square().greater(T::min_positive_value());
    (left.p3 - left.p2).dot(span).within(T::zero(), square) / square
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn candidate<T: Float, const D: usize>(
    left: &CubicBezier<T, D>,
    right: &CubicBezier<T, D>,
    t: T,
) -> CubicBezier<T, D> {
    pinned(fit_handles(left, right, t), &shared_coordinates(left, right))
}

/// The five inner points of the pieces, less those of `curve` split at `t`.
///
/// It splits by (1 − t)·a + t·b, which has the shorter chain of operations.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn residuals<T: Float, const D: usize>(
    (left, right): Pair<'_, T, D>,
    curve: &CubicBezier<T, D>,
    t: T,
) -> [Point<T, D>; 5] {
    let s = T::one() - t;
    let mut residuals = [left.p1, left.p2, left.p3, right.p1, right.p2];
    for axis in 0..D {
        let (p0, p1, p2, p3) = (curve.p0[axis], curve.p1[axis], curve.p2[axis], curve.p3[axis]);
        let (a1, middle, b2) = (p0 * s + p1 * t, p1 * s + p2 * t, p2 * s + p3 * t);
        let (a2, b1) = (a1 * s + middle * t, middle * s + b2 * t);
        let split = [a1, a2, a2 * s + b1 * t, b1, b2];
        for i in 0..5 {
            residuals[i][axis] = residuals[i][axis] - split[i];
        }
    }
    residuals
}

/// The rounding of the split in [`residuals`], for t in [0, 1].
///
/// With C the curve's largest coordinate on an axis, rounding 1 − t, the two products and the sum costs at most u·C
/// each, and three levels 4.5·ε·C.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn split_rounding<T: Float, const D: usize>(reach: Point<T, D>) -> Point<T, D> {
    reach * (T::of(4.5) * T::epsilon())
}

/// The candidate's error, and whether it is certified and good enough to return.
///
/// This is the certificate of `certificate.rs`, taken axis by axis.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn certify<T: Float, const D: usize>(
    pair: Pair<'_, T, D>,
    curve: &CubicBezier<T, D>,
    t: T,
    tolerance: T,
) -> (T, bool) {
    let [a1, a2, joint, b1, b2] = residuals(pair, curve, t);
    // A NaN or an overflow anywhere reaches the joint, and `upper` passes a NaN in its argument on.
    let largest = a1.abs().upper(b2.abs()).upper(a2.abs().upper(b1.abs())).upper(joint.abs());
    let reach = curve.p0.abs().upper(curve.p3.abs()).upper(curve.p1.abs().upper(curve.p2.abs()));
    let (error, magnitude) = (round_up::<T, D>((largest + split_rounding(reach)).norm()), magnitude(pair));
    // Strictly, so that an infinite error is not within an infinite allowance.
    let is_good = allowance(magnitude).exceeds(error)
        || tolerance > T::zero() && is_well_posed(pair, t, SLOW) & is_within(error, tolerance, magnitude);
    (error, is_in_scope(pair, t, magnitude) & is_good)
}

/// At most M. Leaving out some of the points can only lower the limit.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn magnitude<T: Float, const D: usize>((left, right): Pair<'_, T, D>) -> T {
    left.p0.abs().upper(right.p3.abs()).upper(left.p1.abs().upper(right.p2.abs())).reduce(T::greater)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn is_within<T: Float>(error: T, tolerance: T, magnitude: T) -> bool {
    error_limit(tolerance, magnitude).is_at_least(error)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn is_connected<T: Float, const D: usize>((left, right): Pair<'_, T, D>) -> bool {
    let mut connected = true;
    for axis in 0..D {
        connected &= left.p3[axis] == right.p0[axis];
    }
    connected
}

/// Whether the certificate holds. From a magnitude of ε up, what underflows in its squares is covered by `round_up`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn is_in_scope<T: Float, const D: usize>(pair: Pair<'_, T, D>, t: T, magnitude: T) -> bool {
    is_connected(pair) & magnitude.is_at_least(T::epsilon()) & ((T::one() - t) * t).exceeds(T::zero())
}

/// Whether the handles at the joint tell t. If not, a generous tolerance could hide a much better fit.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn is_well_posed<T: Float, const D: usize>((left, right): Pair<'_, T, D>, t: T, slow: f64) -> bool {
    let (span, handles) = (right.p1 - left.p2, (left.p1 - left.p0).square() + (right.p2 - right.p3).square());
    ((T::one() - t) * t >= T::of(LOPSIDED)) & (span.square() > handles * T::of(slow * slow))
}
