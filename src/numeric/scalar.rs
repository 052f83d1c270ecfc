//! Constants and small helpers for any [`Float`], so that formulas read without casts.

use num_traits::Float;

pub(crate) trait Scalar: Float {
    /// The value nearest to `x`. For `f32` and `f64` a constant argument folds away.
    #[inline(always)]
    fn of(x: f64) -> Self {
        Self::from(x).unwrap_or_else(Self::nan)
    }

    #[inline(always)]
    fn of_count(n: usize) -> Self {
        Self::of(n as f64)
    }

    #[inline(always)]
    fn half() -> Self {
        Self::of(0.5)
    }

    #[inline(always)]
    fn two() -> Self {
        Self::of(2.0)
    }

    #[inline(always)]
    fn three() -> Self {
        Self::of(3.0)
    }

    #[inline(always)]
    fn widen(self) -> f64 {
        self.to_f64().unwrap_or(f64::NAN)
    }

    /// `max` as one instruction: `other` when either is NaN.
    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        if self > other { self } else { other }
    }

    /// `min` as one instruction: `other` when either is NaN.
    #[inline(always)]
    fn lesser(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    /// Clamps without a panic, and takes NaN to `low`.
    #[inline(always)]
    fn within(self, low: Self, high: Self) -> Self {
        self.greater(low).lesser(high)
    }

    #[inline(always)]
    fn within_unit(self) -> Self {
        self.within(Self::zero(), Self::one())
    }

    #[inline(always)]
    fn squared(self) -> Self {
        self * self
    }
}

impl<T: Float> Scalar for T {}
