//! The distances that count as meeting. `curves/pair.rs` derives them.

use num_traits::Float;

use crate::error::{Error, in_range};
use crate::numeric::Scalar;

/// In units of ε·M. A rounded subsegment is within 7.5·√2 of its curve, and must be found to lie on it.
pub(super) const NEAR: f64 = 12.0;

/// How much further apart pieces may be to be accepted than to be ruled out. Every small piece is one or the other.
pub(super) const LEEWAY: f64 = 1.5;

/// M, and ε of the caller's type.
#[derive(Clone, Copy)]
pub(crate) struct Precision {
    pub(crate) magnitude: f64,
    pub(crate) epsilon: f64,
}

impl Precision {
    #[inline]
    pub(crate) fn of<T: Float>(magnitude: T) -> Self {
        Self { magnitude: magnitude.widen(), epsilon: T::epsilon().widen().greater(f64::EPSILON) }
    }

    /// A distance beyond which nothing is reported: the greatest `touch`.
    #[inline]
    pub(crate) fn reach(self) -> f64 {
        LEEWAY * (NEAR * self.epsilon + 35.0 * f64::EPSILON) * self.magnitude
    }
}

/// Refuses a magnitude at which the points of a curve may overflow.
#[inline]
pub(crate) fn checked_precision<T: Float>(magnitude: T) -> Result<Precision, Error> {
    in_range(magnitude * T::of(4.0))?;
    in_range(magnitude.widen() * 4.0)?;
    Ok(Precision::of(magnitude))
}
