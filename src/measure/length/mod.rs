//! Arc length and its inverse.
//!
//! This file checks the input and shares out the accuracy. `quadrature` integrates the speed with a rule from `gauss`,
//! where `ellipse` proves the speed smooth enough for that rule's error bound, and splits the curve elsewhere.

mod ellipse;
mod gauss;
mod quadrature;

use num_traits::Float;

#[cfg(feature = "alloc")]
pub(crate) use self::quadrature::RuleBatch;
use crate::curve::{CubicBezier, casteljau};
use crate::error::{Error, check_tolerance, in_range, require};
use crate::numeric::{Point, Scalar, Scale, rising_root, vectorized};

/// The share of a look-up's accuracy for the whole length, which decides whether the place is past the end.
const TOTAL_SHARE: f64 = 0.25;

/// Dividing a curve evenly looks up lengths that are themselves measured. This share of its accuracy is for each
/// look-up.
pub(crate) const LOOK_UP_SHARE: f64 = 0.5;

/// And this share is for measuring the lengths, as finely as such a look-up needs its whole length.
pub(crate) const LENGTHS_SHARE: f64 = LOOK_UP_SHARE * TOTAL_SHARE;

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// The arc length, within accuracy + [ρ]. The bound is derived, and holds at cusps and reversals too.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let arch = CubicBezier::<f64>::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// assert!((arch.length(1e-9)? - 16.0).abs() <= 1e-9);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::NonFinite`], [`Error::BadTolerance`], and [`Error::OutOfRange`] if the length overflows.
    ///
    /// [ρ]: crate#numerical-rules
    #[doc(alias = "arclen", alias = "approximate_length")]
    #[inline]
    pub fn length(&self, accuracy: T) -> Result<T, Error> {
        check_tolerance(accuracy)?;
        let quick = vectorized(
            #[inline(always)]
            || quadrature::quick_length(self, accuracy),
        );
        if let Some(length) = quick {
            return Ok(length);
        }
        self.check()?;
        in_range(Hodograph::of(self).length(accuracy))
    }

    /// The parameter at which the arc length from the start is within accuracy + [ρ] of `length`.
    ///
    /// A length below 0 gives 0, and one beyond the end gives 1.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let line = CubicBezier::<f64>::line((0.0, 0.0), (10.0, 0.0));
    /// let t = line.t_at_length(2.5, 1e-9)?;
    /// assert!((line.eval(t).x() - 2.5).abs() <= 1e-9);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`length`](Self::length), and [`Error::BadArgument`] if `length` is NaN.
    ///
    /// [ρ]: crate#numerical-rules
    #[doc(alias = "inv_arclen")]
    pub fn t_at_length(&self, length: T, accuracy: T) -> Result<T, Error> {
        check_tolerance(accuracy)?;
        let total = self.length(accuracy * T::of(TOTAL_SHARE))?;
        require(!length.is_nan(), "length", "a number")?;
        Ok(Hodograph::of(self).t_at_length(length, total, accuracy))
    }

    /// `count` points at equal arc lengths, each within accuracy + [ρ] of its place along the curve.
    ///
    /// The first is `p0` and, if there are two or more, the last is `p3`.
    ///
    /// # Errors
    ///
    /// As for [`length`](Self::length).
    ///
    /// [ρ]: crate#numerical-rules
    pub fn evenly_spaced(
        &self,
        count: usize,
        accuracy: T,
    ) -> Result<impl ExactSizeIterator<Item = Point<T, D>> + use<T, D>, Error> {
        check_tolerance(accuracy)?;
        let total = self.length(accuracy * T::of(LENGTHS_SHARE))?;
        let (curve, hodograph) = (*self, Hodograph::of(self));
        Ok((0..count).map(move |index| {
            let length = total * (T::of_count(index) / T::of_count(count.max(2) - 1));
            let is_last = index > 0 && index + 1 == count;
            curve.eval(if is_last {
                T::one()
            } else {
                hodograph.t_at_length(length, total, accuracy * T::of(LOOK_UP_SHARE))
            })
        }))
    }
}

/// A third of a finite curve's derivative, rescaled. Lengths go in and out in the caller's units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hodograph<T, const D: usize> {
    sides: [Point<T, D>; 3],
    scale: Scale<T>,
    /// ε·M: asking for less gains nothing.
    rounding: T,
}

impl<T: Float, const D: usize> Hodograph<T, D> {
    #[inline(always)]
    pub(crate) fn of(curve: &CubicBezier<T, D>) -> Self {
        let magnitude = curve.magnitude();
        let scale = Scale::moderate(magnitude);
        Self { sides: curve.scaled(scale.factor).sides(), scale, rounding: T::epsilon() * magnitude * scale.factor }
    }

    #[inline(always)]
    pub(crate) fn length(&self, accuracy: T) -> T {
        quadrature::length(self.sides, accuracy * self.scale.factor + self.rounding) * self.scale.unit
    }

    /// `total` is the whole length, to a quarter of the accuracy.
    pub(crate) fn t_at_length(&self, length: T, total: T, accuracy: T) -> T {
        if length <= T::zero() || length >= total {
            return if length <= T::zero() { T::zero() } else { T::one() };
        }
        // Half of the accuracy is for each trial length, and half for how near that must come.
        let (target, budget) = (length * self.scale.factor, accuracy * self.scale.factor * T::half() + self.rounding);
        rising_root(length / total, T::zero(), |t| {
            let (before, _) = casteljau::split(self.sides, t);
            let miss = quadrature::length(before.map(|side| side * t), budget) - target;
            (if miss.abs() <= budget { T::zero() } else { miss }, T::three() * before[2].norm())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::assert_same_on_every_instruction_set;

    /// Between them these curves and accuracies use every rule, both ellipses and the splitting at a cusp.
    fn lengths<T: Float>() -> [[Result<T, Error>; 4]; 5] {
        [0.1, 2.3, 5.9, 7.7, 8.0].map(|x| {
            let curve = CubicBezier::new((0.0, 0.0), (x, 8.0), (8.0 - x, 8.0), (8.0, 0.0)).cast::<T>();
            [1e-2, 1e-7, 1e-11, 0.0].map(|accuracy| curve.length(T::of(accuracy)))
        })
    }

    #[test]
    fn every_instruction_set_gives_the_same_lengths() {
        assert_same_on_every_instruction_set(|| (lengths::<f32>(), lengths::<f64>()));
    }
}
