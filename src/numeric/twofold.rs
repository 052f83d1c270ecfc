//! Points that carry their own rounding error, by error-free transforms.

use num_traits::Float;

use super::point::Point;
use super::scalar::Scalar;

/// The unevaluated sum `value + error`. Coordinates must stay below `T::max_value()`·√ε.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Twofold<T, const D: usize> {
    pub(crate) value: Point<T, D>,
    pub(crate) error: Point<T, D>,
}

impl<T: Float, const D: usize> Twofold<T, D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn exact(value: Point<T, D>) -> Self {
        Self { value, error: Point::zero() }
    }

    /// `a + b`, exactly (Knuth).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn sum(a: Point<T, D>, b: Point<T, D>) -> Self {
        let value = a + b;
        let from_b = value - a;
        Self { value, error: (a - (value - from_b)) + (b - from_b) }
    }

    /// `a * t`, exactly (Dekker). `mul_add` would be a library call on a default x86-64 build.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn product(a: Point<T, D>, t: T) -> Self {
        let value = a * t;
        let (a_high, t_high) = (a.zip(a, |x, _| high_half(x)), high_half(t));
        let (a_low, t_low) = (a - a_high, t - t_high);
        let error = ((a_high * t_high - value) + a_high * t_low + a_low * t_high) + a_low * t_low;
        Self { value, error }
    }

    /// `self + (other − self)·t`. Only the arithmetic on the error terms rounds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn toward(self, other: Self, t: T) -> Self {
        let difference = Self::sum(other.value, -self.value);
        let step = Self::product(difference.value, t);
        let sum = Self::sum(self.value, step.value);
        let inherited = self.error + (other.error - self.error + difference.error) * t;
        Self { value: sum.value, error: inherited + (step.error + sum.error) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rounded(self) -> Point<T, D> {
        self.value + self.error
    }

    /// `point − self`, with a relative error of 2u and an absolute one of second order.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn offset_to(self, point: Point<T, D>) -> Point<T, D> {
        (point - self.value) - self.error
    }
}

impl<T: Float> Twofold<T, 2> {
    /// The cross product, with an error of second order in the two products that it is the difference of.
    pub(crate) fn cross(self, other: Self) -> Twofold<T, 1> {
        let first = Twofold::product(Point([self.value.x()]), other.value.y());
        let second = Twofold::product(Point([self.value.y()]), other.value.x());
        let inherited = self.value.cross(other.error) + self.error.cross(other.value);
        let leading = Twofold::sum(first.value, -second.value);
        Twofold::sum(leading.value, leading.error + (first.error - second.error) + Point([inherited]))
    }
}

/// The leading half of the significand (Veltkamp).
#[cfg_attr(not(debug_assertions), inline(always))]
fn high_half<T: Float>(x: T) -> T {
    let (significand, exponent, _) = T::epsilon().integer_decode();
    let precision = 1 - (i32::from(exponent) + significand.max(1).ilog2() as i32);
    let stretched = x * (T::of((1u64 << ((precision + 1) / 2).clamp(0, 63)) as f64) + T::one());
    stretched - (stretched - x)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `f64` holds every product of two `f32`. Significands of nearly all ones or all zeros are the hardest to split.
    #[test]
    fn halves_are_short_enough_for_exact_products() {
        let spread = (0..300).map(|i: u32| i.wrapping_mul(2_654_435_761) >> 9);
        let values = spread
            .chain(0..20)
            .chain(0x7f_f7f0..0x7f_f810)
            .chain(0x7f_ffe0..0x80_0000)
            .map(|bits| f32::from_bits(0x3f80_0000 | bits));
        for a in values.clone() {
            assert!(high_half(a).to_bits().trailing_zeros() >= 12);
            for t in values.clone() {
                let product = Twofold::product(Point([a]), t);
                assert_eq!(f64::from(product.value[0]) + f64::from(product.error[0]), f64::from(a) * f64::from(t));
            }
        }
    }
}
