//! The closed-form merge of a pair, simple enough to run in vector lanes. Any input is safe.

use num_traits::Float;

use super::estimate::fit_handles;
use super::pins::{pinned, shared_coordinates};
use crate::curve::CubicBezier;
use crate::numeric::{Point, Scalar, allowance, error_limit, round_up};

/// The candidate and its split parameter.
#[inline(always)]
pub(super) fn propose<T: Float, const D: usize>(
    left: &CubicBezier<T, D>,
    right: &CubicBezier<T, D>,
) -> (CubicBezier<T, D>, T) {
    let t = parameter(left, right);
    (candidate(left, right, t), t)
}

/// The joint divides the line between its handles in the ratio t : 1 − t.
#[inline(always)]
pub(super) fn parameter<T: Float, const D: usize>(left: &CubicBezier<T, D>, right: &CubicBezier<T, D>) -> T {
    let span = right.p1 - left.p2;
    (left.p3 - left.p2).dot(span) / span.square()
}

#[inline(always)]
pub(super) fn candidate<T: Float, const D: usize>(
    left: &CubicBezier<T, D>,
    right: &CubicBezier<T, D>,
    t: T,
) -> CubicBezier<T, D> {
    pinned(fit_handles(left, right, t), &shared_coordinates(left, right))
}

/// The candidate's error, and whether it is certified and good enough to return.
///
/// This is the certificate of `certificate.rs`, taken axis by axis. It splits by (1 − t)·a + t·b, which has the
/// shorter chain of operations. With C the candidate's largest coordinate, rounding 1 − t, the two products
/// and the sum costs at most u·C each, and three levels 4.5·ε·C.
#[inline(always)]
pub(super) fn certify<T: Float, const D: usize>(
    (left, right): (&CubicBezier<T, D>, &CubicBezier<T, D>),
    curve: &CubicBezier<T, D>,
    t: T,
    tolerance: T,
) -> (T, bool) {
    let s = T::one() - t;
    let mut errors = Point::<T, D>::zero();
    let (mut magnitudes, mut connected) = (errors, true);
    for axis in 0..D {
        let (p0, p1, p2, p3) = (curve.p0[axis], curve.p1[axis], curve.p2[axis], curve.p3[axis]);
        let (a1, middle, b2) = (p0 * s + p1 * t, p1 * s + p2 * t, p2 * s + p3 * t);
        let (a2, b1) = (a1 * s + middle * t, middle * s + b2 * t);
        let joint = a2 * s + b1 * t;
        let outer = (a1 - left.p1[axis]).abs().greater((b2 - right.p2[axis]).abs());
        let inner = (a2 - left.p2[axis]).abs().greater((b1 - right.p1[axis]).abs());
        // A NaN or an overflow anywhere reaches the joint, and `greater` passes a NaN in its argument on.
        let residual = outer.greater(inner).greater((joint - left.p3[axis]).abs());
        let ends = p0.abs().greater(p3.abs());
        errors[axis] = residual + T::of(4.5) * T::epsilon() * ends.greater(p1.abs().greater(p2.abs()));
        // Leaving out some of the points can only lower M, and with it the limit.
        magnitudes[axis] = ends.greater(left.p1[axis].abs().greater(right.p2[axis].abs()));
        connected &= left.p3[axis] == right.p0[axis];
    }
    let (error, magnitude) = (round_up::<T, D>(errors.norm()), magnitudes.reduce(T::greater));

    // From this size up, what underflows in the squares is covered by `round_up`.
    let in_range = magnitude >= T::epsilon();
    let inside = s * t;
    // Strictly, so that an infinite error is not within an infinite allowance.
    let good = error < allowance(magnitude)
        || tolerance > T::zero() && {
            // At a slow or lopsided joint a generous tolerance could hide a much better fit.
            let (span, handles) = (right.p1 - left.p2, (left.p1 - left.p0).square() + (right.p2 - right.p3).square());
            let well_posed = (inside * T::of(1024.0) >= T::one()) & (span.square() * T::of(256.0) >= handles);
            well_posed & (error <= error_limit(tolerance, magnitude))
        };
    (error, connected & in_range & (inside > T::zero()) & good)
}
