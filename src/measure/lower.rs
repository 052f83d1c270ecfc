//! Lowering a cubic to a quadratic or a line.

use num_traits::Float;

use super::distance_from_chord;
use crate::curve::{Bezier, CubicBezier, LinearBezier, QuadraticBezier};
use crate::error::{Error, check_tolerance, in_range};
use crate::numeric::{Point, Scalar, Scale, allowance, diagonal, error_limit, is_certifiable, round_up};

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

    /// A control point whose quadratic raises to exactly this cubic, with the fewest decimals.
    #[inline]
    pub(crate) fn raised_control(&self) -> Option<Point<T, D>> {
        // Each end gives the control point to within 9·ε·M. Most cubics are turned away here.
        let [from_start, from_end] = [self.p0.toward(self.p1, T::of(1.5)), self.p3.toward(self.p2, T::of(1.5))];
        if !((from_start - from_end).magnitude() <= T::two() * self.rounding_allowance()) {
            return None;
        }
        let mut control = Point::zero();
        for axis in 0..D {
            control[axis] = raised_coordinate([self.p0[axis], self.p1[axis], self.p2[axis], self.p3[axis]])?;
        }
        self.has_handles_of(&Bezier { points: [self.p0, control, self.p3] }.to_cubic()).then_some(control)
    }

    /// Whether the handles are equal, and in the signs of zeros too.
    #[inline]
    pub(crate) fn has_handles_of(&self, other: &Self) -> bool {
        self.p1.has_bits_of(other.p1) && self.p2.has_bits_of(other.p2)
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

/// One coordinate of [`CubicBezier::raised_control`].
fn raised_coordinate<T: Float>([p0, p1, p2, p3]: [T; 4]) -> Option<T> {
    let raise = |x: T| {
        let raised = Bezier { points: [Point([p0]), Point([x]), Point([p3])] }.to_cubic();
        (raised.p1[0], raised.p2[0])
    };
    // The end with the smaller coordinates pins the control point down more finely.
    let size = |end: T, handle: T| end.abs().greater(handle.abs());
    let (end, handle) = if size(p0, p1) <= size(p3, p2) { (p0, p1) } else { (p3, p2) };
    let (estimate, reach) = (end + (handle - end) * T::of(1.5), allowance(size(end, handle)));
    let fits = |x: &T| raise(*x) == (p1, p2);
    // A level handle stays exactly level.
    let level = if p1 == p0 { Some(p1) } else { (p2 == p3).then_some(p2) };
    let decimal = || decimals_near(estimate.widen(), reach.widen()).map(T::of).find(fits);
    level.filter(fits).or_else(decimal).or_else(|| {
        // Raising is monotone in the control point, so bisection finds a solution if there is one.
        let (mut low, mut high) = (estimate - reach, estimate + reach);
        for _ in 0..BISECTIONS {
            let middle = low + (high - low) * T::half();
            let (first, second) = raise(middle);
            if (first, second) == (p1, p2) {
                return Some(middle);
            } else if middle == low || middle == high {
                break;
            }
            (low, high) = if first < p1 || second < p2 { (middle, high) } else { (low, middle) };
        }
        None
    })
}

/// Enough to narrow 32 units in the last place down to one, even beside an end that is 2⁶⁴ times smaller.
const BISECTIONS: usize = 70;

/// The nearest numbers with 0, 1, 2 and more decimals, as far as they are within `reach` and an `f64` can tell.
fn decimals_near(x: f64, reach: f64) -> impl Iterator<Item = f64> {
    /// The last power of ten that is exact in `f64`.
    const LAST_POWER: f64 = 1e22;
    /// Adding this leaves no bits for a fraction, so it rounds anything under a third of it to an integer.
    const SHIFT: f64 = 1.5 / f64::EPSILON;
    core::iter::successors(Some(1.0), |power| Some(power * 10.0))
        .take_while(move |&power| power <= LAST_POWER && x.abs() * power < SHIFT / 3.0)
        .filter_map(move |power| {
            let digits = (x * power + SHIFT) - SHIFT;
            ((digits - x * power).abs() <= reach * power).then(|| digits / power)
        })
}
