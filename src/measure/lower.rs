//! Lowering a cubic to a quadratic or a line.

use num_traits::Float;

use super::straight::distance_from_chord;
use crate::curve::{Bezier, CubicBezier, LinearBezier, QuadraticBezier};
use crate::error::{Error, check_tolerance, in_range};
use crate::numeric::{Point, Scalar, Scale, diagonal, error_limit, is_certifiable, round_up};

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// The quadratic with the same end points that is within tolerance + [ρ] of this curve at every t.
    ///
    /// A raised quadratic gets its own control point back: bit for bit, if that was an integer or a short decimal.
    /// A line is never refused for its speed, nor is any curve that is straight to rounding in two or more
    /// dimensions: where no quadratic keeps its pace, it gets its midpoint. Most other cubics need several quadratics,
    /// which `to_quadratics` finds.
    ///
    /// ```
    /// use casteljau::{CubicBezier, QuadraticBezier};
    ///
    /// let quadratic = QuadraticBezier::new([(0.0, 0.0), (3.0, 6.0), (6.0, 0.0)]);
    /// assert_eq!(quadratic.to_cubic().to_quadratic(0.0)?, quadratic);
    ///
    /// let wave = CubicBezier::new((0.0, 0.0), (2.0, 4.0), (4.0, -4.0), (6.0, 0.0));
    /// assert!(wave.to_quadratic(0.1).is_err());
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::ToleranceExceeded`] with the tolerance needed, a non-finite coordinate or a bad tolerance.
    ///
    /// [ρ]: crate#numerical-rules
    pub fn to_quadratic(&self, tolerance: T) -> Result<QuadraticBezier<T, D>, Error> {
        let control = self.matching_control(tolerance).or_else(|error| {
            // In one dimension every steady curve is straight, and its speed is all there is to it.
            let is_straight = self.is_line() || D > 1 && self.to_linear(T::zero()).is_ok();
            match error {
                Error::ToleranceExceeded { .. } if is_straight => Ok(self.p0 * T::half() + self.p3 * T::half()),
                _ => Err(error),
            }
        })?;
        Ok(Bezier { points: [self.p0, control, self.p3] })
    }

    /// The control point of the quadratic that is within tolerance + ρ of this curve at every t.
    pub(crate) fn matching_control(&self, tolerance: T) -> Result<Point<T, D>, Error> {
        let (curve, scale) = self.lowerable(tolerance)?;
        let [first, middle, last] = curve.sides();
        let control = curve.p1 + (middle * T::half() + (first - last) * T::of(0.25));
        // The curves differ by w·t·(1 − t)·(1 − 2t)/2 for the third difference w, at most |w|·√3/36. The
        // control point rounds by under 8·ε·M and weighs at most 1/2; w rounds by 14·ε·M and weighs 1/20.
        let third = (last - middle) - (middle - first);
        let rounding = T::of(5.0) * T::epsilon() * diagonal::<T, D>() * curve.magnitude();
        self.accept(round_up::<T, D>(third.norm() * T::of(0.048_112_522_432_468_83) + rounding), scale, tolerance)?;
        // Raising rounds the handles by 2.5·ε·M and they weigh at most 3/4, which `rounding` covers too.
        let control = self.raised_control().unwrap_or(control * scale.unit);
        in_range(control.magnitude()).map(|_| control)
    }

    /// The line between the end points, if the curve follows it to within tolerance + [ρ].
    ///
    /// The measure is a bound on the Fréchet distance: the curve may run at any speed, but not double back.
    ///
    /// # Errors
    ///
    /// [`Error::ToleranceExceeded`] with the tolerance needed, a non-finite coordinate or a bad tolerance.
    ///
    /// [ρ]: crate#numerical-rules
    pub fn to_linear(&self, tolerance: T) -> Result<LinearBezier<T, D>, Error> {
        let (curve, scale) = self.lowerable(tolerance)?;
        // The control points of eighths lie close to the curve, but cutting rounds them.
        let whole = distance_from_chord(&[curve], T::infinity());
        let eighths: [Self; 8] =
            core::array::from_fn(|i| curve.subsegment(T::of_count(i) / T::of(8.0)..T::of_count(i + 1) / T::of(8.0)));
        let rounding = T::of(8.0) * T::epsilon() * diagonal::<T, D>() * curve.magnitude();
        self.accept(whole.lesser(distance_from_chord(&eighths, T::infinity()) + rounding), scale, tolerance)?;
        Ok(Bezier { points: [self.p0, self.p3] })
    }

    /// Checks the input, and gives the curve rescaled.
    fn lowerable(&self, tolerance: T) -> Result<(Self, Scale<T>), Error> {
        check_tolerance(tolerance)?;
        self.check()?;
        let scale = Scale::of(self.magnitude());
        if is_certifiable(self.magnitude()) { Ok((self.scaled(scale.factor), scale)) } else { Err(Error::OutOfRange) }
    }

    fn accept(&self, scaled_distance: T, scale: Scale<T>, tolerance: T) -> Result<(), Error> {
        let distance = in_range(scaled_distance * scale.unit)?;
        if distance <= error_limit(tolerance, self.magnitude()) {
            Ok(())
        } else {
            Err(Error::ToleranceExceeded { distance: distance.widen() })
        }
    }
}
