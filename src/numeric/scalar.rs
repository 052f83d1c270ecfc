//! Constants and small helpers for any [`Float`], so that formulas read without casts.

use core::cmp::Ordering;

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

    /// Whether the type holds a value and nothing else. A dual number also holds a derivative, which is lost
    /// wherever a result is picked instead of computed. This folds to a constant.
    #[inline(always)]
    fn is_plain() -> bool {
        size_of::<Self>() <= if Self::epsilon().widen() > f64::EPSILON { size_of::<f32>() } else { size_of::<f64>() }
    }

    /// Whether either is a NaN that the type gives a place in its order, as `OrderedFloat` does. For `f32` and
    /// `f64` this folds to `false`.
    #[inline(always)]
    fn has_ordered_nan(self, other: Self) -> bool {
        Self::nan().partial_cmp(&Self::zero()).is_some() && (self.is_nan() || other.is_nan())
    }

    /// `>`, and false for NaN in any type.
    #[inline(always)]
    fn exceeds(self, other: Self) -> bool {
        (self > other) & !self.has_ordered_nan(other)
    }

    /// `>=`, and false for NaN in any type.
    #[inline(always)]
    fn is_at_least(self, other: Self) -> bool {
        (self >= other) & !self.has_ordered_nan(other)
    }

    /// `max` as one instruction: `other` when either is NaN.
    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        if self.exceeds(other) { self } else { other }
    }

    /// `min` as one instruction: `other` when either is NaN.
    #[inline(always)]
    fn lesser(self, other: Self) -> Self {
        if other.exceeds(self) { self } else { other }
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

/// The order of two values that hold no NaN, for sorting.
#[inline]
pub(crate) fn order<K: PartialOrd>(a: &K, b: &K) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}
