//! Roots in the unit interval.

use num_traits::Float;

use super::scalar::Scalar;

/// In units of ε·b². With coefficients that are rounded once and scaled once, b² and a·c each err by 5·u.
const DISCRIMINANT_ROUNDING: f64 = 6.0;

/// Where the quadratic with these Bernstein coefficients changes sign in (0, 1), in order, padded with 1.
///
/// Two roots that rounding cannot tell from a double one are no change of sign. Between them the quadratic's
/// integral goes back by less than (6·ε)^1.5 of its largest coefficient.
#[inline(always)]
pub(crate) fn sign_changes<T: Float>(coefficients: [T; 3]) -> [T; 2] {
    sign_changes_where(coefficients, |[_, b, _], _| T::of(DISCRIMINANT_ROUNDING) * T::epsilon() * (b * b))
}

/// [`sign_changes`] for coefficients that may each be off by their `noise`.
#[inline(always)]
pub(crate) fn sign_changes_beyond<T: Float>(coefficients: [T; 3], noise: [T; 3]) -> [T; 2] {
    sign_changes_where(coefficients, |[a, b, c], inverse| {
        let inherited = (T::two() * b.abs() * noise[1] + a.abs() * noise[2] + c.abs() * noise[0]) * inverse;
        inherited + T::of(DISCRIMINANT_ROUNDING) * T::epsilon() * (b * b)
    })
}

/// `floor` gives what the discriminant must exceed, from the scaled coefficients and their factor.
#[inline(always)]
fn sign_changes_where<T: Float>([a, b, c]: [T; 3], floor: impl Fn([T; 3], T) -> T) -> [T; 2] {
    let inverse = a.abs().greater(b.abs()).greater(c.abs()).greater(T::min_positive_value()).recip();
    let (a, b, c) = (a * inverse, b * inverse, c * inverse);
    let discriminant = b * b - a * c;
    let are_apart = discriminant.exceeds(floor([a, b, c], inverse));
    // In the odds t / (1 − t) the roots are q/c and a/q. Nothing cancels, even without a term in t².
    let root = discriminant.greater(T::zero()).sqrt();
    let q = if b < T::zero() { root - b } else { -root - b };
    let inside = |t: T| if are_apart & (t > T::zero()) & (t < T::one()) { t } else { T::one() };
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
