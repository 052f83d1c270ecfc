//! The scale that a merge works at, and the error that it may have there.

use num_traits::Float;

use super::certificate::Arithmetic;
use crate::curve::CubicBezier;
use crate::error::MergeError;
use crate::numeric::{Scalar, Scale, allowance, error_limit, is_certifiable};

/// In units of ρ. The plain certificate's own rounding can reach ρ·√D/2, which a lower limit cannot spare.
const PLAIN_LIMIT: f64 = 8.0;

/// In units of ρ. Rounding alone can give a true split this certified error.
const LOSSLESS: f64 = 2.0;

/// The error that a fit may have. The pieces are rescaled so that M is near 1, and these lengths are in those units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget<T> {
    pub(crate) scale: Scale<T>,
    /// M, the largest coordinate.
    pub(crate) magnitude: T,
    /// Tolerance + ρ.
    pub(crate) limit: T,
    /// A fit this close is as good as lossless, and the search stops at it.
    pub(crate) lossless: T,
    /// What a certificate needs in order to reach the limit.
    pub(super) arithmetic: Arithmetic,
}

impl<T: Float> Budget<T> {
    /// `None` if the magnitude is too small for a certificate.
    pub(crate) fn new(tolerance: T, magnitude: T) -> Option<Self> {
        is_certifiable(magnitude).then(|| {
            let scale = Scale::of(magnitude);
            let limit = (error_limit(tolerance, magnitude) * scale.factor).lesser(T::max_value());
            let magnitude = magnitude * scale.factor;
            let rounding = allowance(magnitude);
            let arithmetic =
                if limit < T::of(PLAIN_LIMIT) * rounding { Arithmetic::Twofold } else { Arithmetic::Plain };
            Self { scale, magnitude, limit, lossless: limit.lesser(T::of(LOSSLESS) * rounding), arithmetic }
        })
    }

    pub(crate) fn admits(&self, error: T) -> bool {
        self.limit.is_at_least(error)
    }

    /// Takes the handles of `fitted` back to the caller's units, between the caller's own end points.
    pub(crate) fn restore<const D: usize>(
        &self,
        fitted: &CubicBezier<T, D>,
        first: &CubicBezier<T, D>,
        last: &CubicBezier<T, D>,
    ) -> Option<CubicBezier<T, D>> {
        let mut curve = CubicBezier { p0: first.p0, p3: last.p3, ..fitted.scaled(self.scale.unit) };
        // A coordinate far below the largest may have underflowed, but must still equal its end point's.
        for axis in 0..D {
            if fitted.p1[axis] == fitted.p0[axis] {
                curve.p1[axis] = curve.p0[axis];
            }
            if fitted.p2[axis] == fitted.p3[axis] {
                curve.p2[axis] = curve.p3[axis];
            }
        }
        curve.is_finite().then_some(curve)
    }
}

/// Checks the input of a merge.
#[inline]
pub(super) fn budget_for<T: Float, const D: usize>(
    pieces: &[CubicBezier<T, D>],
    tolerance: T,
) -> Result<Budget<T>, MergeError> {
    if !tolerance.is_at_least(T::zero()) {
        return Err(MergeError::BadTolerance);
    }
    if let Some(piece) = pieces.iter().position(|piece| !piece.is_finite()) {
        return Err(MergeError::NonFinite { piece });
    }
    let magnitude = pieces.iter().fold(T::zero(), |largest, piece| largest.greater(piece.magnitude()));
    Budget::new(tolerance, magnitude).ok_or(MergeError::OutOfRange)
}
