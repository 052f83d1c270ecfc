//! From the caller's tolerance to the working limit, and from the working error back.

use num_traits::Float;

use super::source::Source;
use crate::error::{Error, in_range};
use crate::numeric::{Scalar, error_limit};

/// Of the input's size. Some cubic is within its size of any stretch, so a greater limit would change nothing.
const GREATEST_LIMIT: f64 = 4.0;

/// The sum of two errors, and the conversion of one, are each rounded.
fn margin<T: Float>() -> T {
    T::one() + T::two() * T::epsilon()
}

/// The working limit that is left of tolerance + ρ once `spent` is gone, for an input of this `magnitude`.
pub(super) fn limit_after<T: Float, const D: usize>(source: &Source<D>, tolerance: T, magnitude: T, spent: T) -> f64 {
    let left = error_limit(tolerance, magnitude) / margin::<T>().squared() - spent;
    (left.widen() * source.scale.factor).within(0.0, GREATEST_LIMIT * source.size + source.rounding(0.0) * 2.0)
}

/// `spent` and a further error, both in the caller's units.
pub(super) fn total_error<T: Float>(spent: T, error: f64) -> Result<T, Error> {
    in_range(if error > 0.0 { (spent + T::of(error)) * margin() } else { spent })
}
