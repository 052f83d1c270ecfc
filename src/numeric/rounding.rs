//! The rounding allowance and exact rescaling.
//!
//! Derivations in this crate write u = ε/2 for the relative error of one operation.

use num_traits::Float;

use super::scalar::Scalar;

/// ρ = 16·ε·M for inputs whose largest absolute coordinate is `magnitude`.
#[inline(always)]
pub(crate) fn allowance<T: Float>(magnitude: T) -> T {
    T::of(16.0) * T::epsilon() * magnitude
}

/// The largest error a result may report: tolerance + ρ, rounded down and finite.
#[inline(always)]
pub(crate) fn error_limit<T: Float>(tolerance: T, magnitude: T) -> T {
    ((tolerance + allowance(magnitude)) * (T::one() - T::epsilon())).lesser(T::max_value())
}

/// Raises a computed length past the rounding of its own computation.
///
/// A difference, `D` squares, their sum and a root err by under (D/2 + 3)·u, relative. The factor
/// 1 + (D + 16)·ε leaves over 28·u more for the few sums and products that a bound is made of, and for the
/// terms of second order that the derivations drop.
#[inline(always)]
pub(crate) fn round_up<T: Float, const D: usize>(length: T) -> T {
    length * (T::one() + T::of_count(D + 16) * T::epsilon())
}

/// √D: the length of a vector is at most this times its largest coordinate.
#[inline(always)]
pub(crate) fn diagonal<T: Float, const D: usize>() -> T {
    T::of_count(D).sqrt()
}

/// Whether errors as small as ε²·M are normal numbers, which the certificates rely on.
#[inline]
pub(crate) fn is_certifiable<T: Float>(magnitude: T) -> bool {
    magnitude == T::zero() || magnitude >= T::min_positive_value() / T::epsilon().squared()
}

/// A power of two that brings a magnitude near 1, so that squares neither overflow nor underflow.
///
/// Multiplying by it is exact, but for coordinates so far below the largest that they underflow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale<T> {
    /// Takes the caller's lengths to working lengths.
    pub(crate) factor: T,
    /// Takes them back.
    pub(crate) unit: T,
}

impl<T: Float> Scale<T> {
    /// Takes `magnitude` into [1, 2), or at the very ends of the type's range into [ε, 8/ε].
    #[inline(always)]
    pub(crate) fn of(magnitude: T) -> Self {
        let epsilon = T::epsilon();
        let clamped = magnitude.within(T::min_positive_value(), T::max_value() * epsilon / T::of(4.0));
        // The gap below (1/ε + 1)·x is the leading bit of x.
        let stretched = clamped * (epsilon.recip() + T::one());
        let unit = stretched - stretched * (T::one() - epsilon * T::half());
        if !T::is_plain() && unit.widen().is_normal() {
            // A power of two is a constant, and must not pass on a derivative of the magnitude.
            return Self { factor: T::of(unit.widen().recip()), unit: T::of(unit.widen()) };
        }
        Self { factor: unit.recip(), unit }
    }

    /// 1 for a magnitude within ε^±½, which saves the wait for a division; [`of`](Self::of) for any other.
    #[inline(always)]
    pub(crate) fn moderate(magnitude: T) -> Self {
        let square = magnitude * magnitude;
        if square.is_at_least(T::epsilon()) && square <= T::epsilon().recip() {
            Self { factor: T::one(), unit: T::one() }
        } else {
            Self::of(magnitude)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_is_never_above_tolerance_plus_allowance() {
        for step in 1..1000u16 {
            let (tolerance, magnitude) = (f32::from(step) / 977.0, 3.0 + f32::from(step) * 1.37);
            let exact = f64::from(tolerance) + f64::from(allowance(magnitude));
            let limit = f64::from(error_limit(tolerance, magnitude));
            assert!(limit <= exact && limit > exact * (1.0 - 3.0 * f64::from(f32::EPSILON)));
        }
    }

    #[test]
    fn only_moderate_magnitudes_go_unscaled() {
        let units =
            [2f32.powi(-12), 2f32.powi(-11), 3.0, 2048.0, 4096.0].map(|magnitude| Scale::moderate(magnitude).unit);
        assert_eq!(units, [2f32.powi(-12), 1.0, 1.0, 1.0, 4096.0]);
    }

    #[test]
    fn scale_is_the_leading_bit() {
        for exponent in -1000..960 {
            let power = 2f64.powi(exponent);
            for mantissa in [1.0, 1.0 + f64::EPSILON, 1.5, 2.0 - f64::EPSILON] {
                let scale = Scale::of(power * mantissa);
                assert_eq!((scale.unit, scale.factor), (power, 1.0 / power));
            }
        }
        for extreme in [0.0, 1e-45, f32::MAX, f32::INFINITY, f32::NAN] {
            let scale = Scale::of(extreme);
            assert_eq!(scale.unit * scale.factor, 1.0);
        }
    }
}
