//! Recognising a cubic that was raised from a quadratic, so that it can be written as that quadratic again.
//!
//! Raising rounds, so several control points may give the same cubic. The one with the fewest decimals is most likely
//! the one that a file held.

use num_traits::Float;

use crate::curve::{Bezier, CubicBezier};
use crate::numeric::{Point, Scalar, allowance};

/// Enough to narrow 32 units in the last place down to one, even beside an end that is 2⁶⁴ times smaller.
const BISECTIONS: usize = 70;

impl<T: Float, const D: usize> CubicBezier<T, D> {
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
