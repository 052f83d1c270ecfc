//! Roots in the unit interval.

use num_traits::Float;

use super::scalar::Scalar;

/// Where the quadratic with these Bernstein coefficients changes sign in (0, 1), in order, padded with 1.
#[inline(always)]
pub(crate) fn sign_changes<T: Float>([a, b, c]: [T; 3]) -> [T; 2] {
    let inverse = a.abs().greater(b.abs()).greater(c.abs()).greater(T::min_positive_value()).recip();
    let (a, b, c) = (a * inverse, b * inverse, c * inverse);
    let discriminant = b * b - a * c;
    // In the odds t / (1 − t) the roots are q/c and a/q. Nothing cancels, even without a term in t².
    let root = discriminant.greater(T::zero()).sqrt();
    let q = if b < T::zero() { root - b } else { -root - b };
    let inside = |t: T| if (discriminant > T::zero()) & (t > T::zero()) & (t < T::one()) { t } else { T::one() };
    let (first, second) = (inside(q / (q + c)), inside(a / (a + q)));
    [first.lesser(second), first.greater(second)]
}

/// The root of a function that rises through zero on [0, 1], by Newton's method inside a bracket.
///
/// `f` gives the value and the slope. The search ends after a Newton step no longer than `last_step`.
#[inline(always)]
pub(crate) fn rising_root<T: Float>(start: T, last_step: T, mut f: impl FnMut(T) -> (T, T)) -> T {
    let (mut low, mut high, mut t) = (T::zero(), T::one(), start.within_unit());
    // A bisection gains one bit, and Newton at a fivefold root a third of one.
    for _ in 0..200 {
        let (value, slope) = f(t);
        if value == T::zero() {
            break;
        }
        (low, high) = if value < T::zero() { (t, high) } else { (low, t) };
        let step = value / slope;
        if step.abs() <= last_step && slope > T::zero() {
            return (t - step).within(low, high);
        }
        t = if t - step > low && t - step < high { t - step } else { (low + high) * T::half() };
        if t <= low || t >= high {
            break;
        }
    }
    t
}
