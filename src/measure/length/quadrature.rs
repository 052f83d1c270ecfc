//! The length of a cubic by Gauss-Legendre quadrature, with a derived error bound.
//!
//! On x in [−1, 1] the velocity is v = v0 + v1·x + v2·x². In a clear `ellipse` with r ≤ 1.8 the speed is analytic,
//! and at most F = 2.1·√(|v0|² + |v1|² + |v2|²) since |x| < 1.18. Its Chebyshev coefficients are then at most
//! 2·F·r⁻ᵏ. A rule of n points is exact below degree 2n and on odd degrees, and errs by at most 32/15 on any
//! other Chebyshev polynomial. Summing gives (64/15)·F·r^(2 − 2n)/(r² − 1).
//!
//! Where no rule is good enough the curve is split. Next to a cusp that goes on until the chord and the
//! control polygon, between which the length lies, agree.

use num_traits::Float;

use super::ellipse::{NARROW, WIDE, is_wide_clear, narrow_halves_clear};
use super::gauss::GaussRule;
use crate::curve::{CubicBezier, casteljau};
#[cfg(feature = "alloc")]
use crate::numeric::PointLanes;
use crate::numeric::{Lanes, Point, Scalar, vectorized};

/// The sizes of the rules. Few and far apart, so that one accuracy mostly picks one rule.
const POINTS: [usize; RULES] = [16, 24, 32, 48];
const RULES: usize = 4;

/// v is a third of the derivative in t, and t is half of x.
const LENGTH_PER_INTEGRAL: f64 = 1.5;

/// Where only one half is not clear, the curve is split this near to its end, which leaves the root behind sooner.
const END_SPLIT: f64 = 0.25;

/// Bounds the loop. Two cusps need about 200 in `f64`.
const MAX_SPLITS: u32 = 1024;

/// The least error that is asked of a rule, over the size of the velocity. The nodes and weights are `f64`, whatever
/// `T` is, so more points would gain nothing.
const RULE_ROUNDING: f64 = f64::EPSILON / 8.0;

const WIDE_ERRORS: [f64; RULES] = squared_errors(WIDE);
const NARROW_ERRORS: [f64; RULES] = squared_errors(NARROW);

/// For each rule, the squared error of the length over |v0|² + |v1|² + |v2|².
const fn squared_errors(r: f64) -> [f64; RULES] {
    let (mut errors, mut rule) = ([0.0; RULES], 0);
    while rule < RULES {
        let error = LENGTH_PER_INTEGRAL * (64.0 / 15.0) * 2.1 / (power(r, 2 * POINTS[rule] - 2) * (r * r - 1.0));
        errors[rule] = error * error;
        rule += 1;
    }
    errors
}

const fn power(base: f64, exponent: usize) -> f64 {
    if exponent == 0 { 1.0 } else { base * power(base, exponent - 1) }
}

/// The length within `budget` if the curve is a line or one rule gives it. Any input is safe: overflow and underflow
/// give `None`. It belongs in a [`vectorized`] kernel.
#[inline(always)]
pub(super) fn quick_length<T: Float, const D: usize>(curve: &CubicBezier<T, D>, budget: T) -> Option<T> {
    if curve.is_line() {
        return Some(curve.p0.distance(curve.p3)).filter(|length| length.is_finite());
    }
    let v = velocity(curve.sides());
    let errors = errors_for(v).ok()?;
    by_rule(v, first_rule_within(errors, size(v), budget.widen().squared())).filter(|length| length.is_finite())
}

/// Chooses the rules for several curves at once, in vector lanes. For one curve at a time the CPU would wait long for
/// each choice, only to mispredict the branch on it.
#[cfg(feature = "alloc")]
pub(crate) struct RuleBatch<T, const D: usize, const LANES: usize> {
    velocities: [PointLanes<T, LANES, D>; 3],
    rules: [usize; LANES],
}

#[cfg(feature = "alloc")]
impl<T: Float, const D: usize, const LANES: usize> RuleBatch<T, D, LANES> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { velocities: [PointLanes::zero(); 3], rules: [RULES; LANES] }
    }

    #[inline(always)]
    pub(crate) fn load(&mut self, lane: usize, curve: &CubicBezier<T, D>) {
        let v = velocity(curve.sides());
        for power in 0..3 {
            self.velocities[power].set(lane, v[power]);
        }
    }

    #[inline(always)]
    fn velocity(&self, lane: usize) -> [Point<T, D>; 3] {
        let [v0, v1, v2] = &self.velocities;
        [v0.get(lane), v1.get(lane), v2.get(lane)]
    }

    #[inline(always)]
    pub(crate) fn choose(&mut self, budget: T) {
        let allowed = budget.widen().squared();
        for lane in 0..LANES {
            let v = self.velocity(lane);
            let (start, end) = narrow_halves_clear(v);
            let wide = if is_wide_clear(v) { first_rule_within(&WIDE_ERRORS, size(v), allowed) } else { RULES };
            let narrow = if start & end { first_rule_within(&NARROW_ERRORS, size(v), allowed) } else { RULES };
            self.rules[lane] = wide.min(narrow);
        }
    }

    /// The length within the budget, if one rule gives it. Overflow and underflow give `None`.
    #[inline(always)]
    pub(crate) fn length(&self, lane: usize) -> Option<T> {
        by_rule(self.velocity(lane), self.rules[lane]).filter(|length| length.is_finite())
    }
}

/// The length of the rescaled cubic whose control polygon has these sides, within `budget`.
#[inline(always)]
pub(super) fn length<T: Float, const D: usize>(sides: [Point<T, D>; 3], budget: T) -> T {
    add_up(sides[0], sides[1], sides[2], budget, &mut 0)
}

/// Splits until every piece has a rule. Each side of a split gets half of the budget.
fn add_up<T: Float, const D: usize>(a: Point<T, D>, b: Point<T, D>, c: Point<T, D>, budget: T, splits: &mut u32) -> T {
    vectorized(
        #[inline(always)]
        move || {
            let (mut sides, mut budget, mut total) = ([a, b, c], budget, T::zero());
            loop {
                let t = match by_one_rule(sides, budget) {
                    Ok(length) => return total + length,
                    Err(t) => t,
                };
                let [a, b, c] = sides;
                let (chord, polygon) = ((a + b + c).norm(), a.norm() + b.norm() + c.norm());
                *splits += 1;
                if polygon - chord <= T::two() * budget + T::epsilon() * polygon || *splits > MAX_SPLITS {
                    return total + (chord + polygon) * T::half();
                }
                let ([a, b, c], [d, e, f]) = casteljau::split(sides, t);
                let s = T::one() - t;
                budget = budget * T::half();
                total = total + add_up(a * t, b * t, c * t, budget, splits);
                sides = [d * s, e * s, f * s];
            }
        },
    )
}

/// The length, or else where to split.
#[inline(always)]
fn by_one_rule<T: Float, const D: usize>(sides: [Point<T, D>; 3], budget: T) -> Result<T, T> {
    let (v, errors) = (velocity(sides), errors_for(velocity(without_retracted(sides)))?);
    let allowed = budget.widen().squared().greater(size(v) * RULE_ROUNDING.squared());
    by_rule(v, first_rule_within(errors, size(v), allowed)).ok_or(T::half())
}

/// The errors of the rules on the wider ellipse that is clear, or else where to split.
#[inline(always)]
fn errors_for<T: Float, const D: usize>(v: [Point<T, D>; 3]) -> Result<&'static [f64; RULES], T> {
    if is_wide_clear(v) {
        return Ok(&WIDE_ERRORS);
    }
    match narrow_halves_clear(v) {
        (true, true) => Ok(&NARROW_ERRORS),
        (false, true) => Err(T::of(END_SPLIT)),
        (true, false) => Err(T::of(1.0 - END_SPLIT)),
        (false, false) => Err(T::half()),
    }
}

/// |v0|² + |v1|² + |v2|².
#[inline(always)]
fn size<T: Float, const D: usize>([v0, v1, v2]: [Point<T, D>; 3]) -> f64 {
    (v0.square() + v1.square() + v2.square()).widen()
}

/// The first rule whose squared error is less than `allowed`, or `RULES` if there is none. The errors fall.
#[inline(always)]
fn first_rule_within(errors: &[f64; RULES], size: f64, allowed: f64) -> usize {
    let mut rule = RULES;
    for error in errors {
        rule -= usize::from(error * size < allowed);
    }
    rule
}

#[inline(always)]
fn by_rule<T: Float, const D: usize>(v: [Point<T, D>; 3], rule: usize) -> Option<T> {
    match rule {
        0 => Some(apply::<T, D, { POINTS[0] }>(v)),
        1 => Some(apply::<T, D, { POINTS[1] }>(v)),
        2 => Some(apply::<T, D, { POINTS[2] }>(v)),
        3 => Some(apply::<T, D, { POINTS[3] }>(v)),
        _ => None,
    }
}

#[inline(always)]
fn apply<T: Float, const D: usize, const N: usize>([v0, v1, v2]: [Point<T, D>; 3]) -> T {
    let GaussRule { nodes, weights } = &GaussRule::<N>::RULE;
    let mut terms = Lanes::<T, N>::zero();
    for i in 0..N {
        let x = T::of(nodes[i]);
        terms[i] = (v0 + (v1 + v2 * x) * x).norm() * T::of(LENGTH_PER_INTEGRAL * weights[i]);
    }
    // Four running sums keep the whole computation in vectors.
    let mut sums = Lanes([terms[0], terms[1], terms[2], terms[3]]);
    for i in 4..N {
        sums[i % 4] = sums[i % 4] + terms[i];
    }
    sums.sum()
}

/// v0, v1 and v2, from the sides of the control polygon.
#[inline(always)]
fn velocity<T: Float, const D: usize>([a, b, c]: [Point<T, D>; 3]) -> [Point<T, D>; 3] {
    let (mean, half_b) = ((a + c) * T::of(0.25), b * T::half());
    [mean + half_b, (c - a) * T::half(), mean - half_b]
}

/// Divides the velocity by t or 1 − t where a handle is retracted. Such a factor leaves the speed analytic.
#[inline(always)]
fn without_retracted<T: Float, const D: usize>([a, b, c]: [Point<T, D>; 3]) -> [Point<T, D>; 3] {
    match (a == Point::zero(), c == Point::zero()) {
        (false, false) => [a, b, c],
        (true, false) => [b * T::two(), b + c * T::half(), c],
        (false, true) => [a, a * T::half() + b, b * T::two()],
        (true, true) => [b; 3],
    }
}
