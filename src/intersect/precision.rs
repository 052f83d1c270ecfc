//! The distances that count as meeting. `curves/pair.rs` derives them.

use num_traits::Float;

use crate::error::{Error, in_range};
use crate::numeric::Scalar;

/// The margin, in units of ε·M, before the noise of `f64` is added. A rounded subsegment is within 7.5·√2 of its
/// curve, and must be found to lie on it.
pub(super) const MARGIN: f64 = 12.0;

/// Pieces are ruled out beyond the margin, and accepted within this many. The two overlap, so that every small enough
/// pair is one or the other.
pub(super) const CONTACT_PER_MARGIN: f64 = 1.5;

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

    /// A distance beyond which nothing is reported: the greatest `contact_distance`.
    #[inline]
    pub(crate) fn max_contact_distance(self) -> f64 {
        CONTACT_PER_MARGIN * (MARGIN * self.epsilon + 35.0 * f64::EPSILON) * self.magnitude
    }

    /// 7·ρ. A loop within this of a tip is the tip itself. The rest of δ covers the rounding of that test.
    #[inline]
    pub(crate) fn tip_radius(self) -> f64 {
        112.0 * self.epsilon * self.magnitude
    }
}

/// Refuses a magnitude at which the points of a curve may overflow.
#[inline]
pub(crate) fn checked_precision<T: Float>(magnitude: T) -> Result<Precision, Error> {
    in_range(magnitude * T::of(4.0))?;
    in_range(magnitude.widen() * 4.0)?;
    Ok(Precision::of(magnitude))
}
