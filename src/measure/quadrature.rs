//! The length of a cubic by Gauss-Legendre quadrature, with a derived error bound.
//!
//! On x in [−1, 1] the velocity is v = v0 + v1·x + v2·x² and the speed is √Q for the quartic Q = v · v. Take an
//! ellipse with foci ±1 and semi-axes summing to r ≤ 1.8. If Q has no root inside, the speed is analytic there,
//! and at most F = 2.1·√(|v0|² + |v1|² + |v2|²) since |x| < 1.18. Its Chebyshev coefficients are then at most
//! 2·F·r⁻ᵏ. A rule of n points is exact below degree 2n and on odd degrees, and errs by at most 32/15 on any
//! other Chebyshev polynomial. Summing gives (64/15)·F·r^(2 − 2n)/(r² − 1).
//!
//! Where no rule is good enough the curve is split. Next to a cusp that goes on until the chord and the
//! control polygon, between which the length lies, agree.

use num_traits::Float;

use super::gauss::GaussRule;
use crate::curve::{CubicBezier, casteljau};
use crate::numeric::{Point, Scalar, vectorized};

/// The values of r. Nine real curves in ten clear the first; the second reaches the rounding of `f64`.
const ELLIPSES: [f64; 2] = [1.5, 1.8];

/// The sizes of the rules. Few and far apart, so that one accuracy mostly picks one rule.
const POINTS: [i32; RULES] = [12, 20, 32, 40];
const RULES: usize = 4;

/// Bounds the loop. Two cusps need about 200 in `f64`.
const MAX_SPLITS: u32 = 1024;

/// For each ellipse and rule, the squared error of the length over |v0|² + |v1|² + |v2|².
const SQUARED_ERRORS: [[f64; RULES]; 2] = {
    let mut table = [[0.0; RULES]; 2];
    let mut entry = 0;
    while entry < 2 * RULES {
        let (r, points) = (ELLIPSES[entry / RULES], POINTS[entry % RULES]);
        // The length is 3/2 of the integral, since v is a third of the derivative in t.
        let error = 1.5 * (64.0 / 15.0) * 2.1 / (power(r, 2 * points - 2) * (r * r - 1.0));
        table[entry / RULES][entry % RULES] = error * error;
        entry += 1;
    }
    table
};

const fn power(base: f64, exponent: i32) -> f64 {
    if exponent == 0 { 1.0 } else { base * power(base, exponent - 1) }
}

/// The length within `budget` if one rule gives it. Any input is safe: overflow and underflow give `None`.
#[inline(always)]
pub(super) fn quick_length<T: Float, const D: usize>(curve: &CubicBezier<T, D>, budget: T) -> Option<T> {
    let length = vectorized(
        #[inline(always)]
        move || by_one_rule(curve.sides(), budget, false).unwrap_or(T::nan()),
    );
    (length < T::infinity()).then_some(length)
}

/// The length of the rescaled cubic whose control polygon has these sides, within `budget`.
#[inline(always)]
pub(super) fn length<T: Float, const D: usize>(sides: [Point<T, D>; 3], budget: T) -> T {
    add_up(sides[0], sides[1], sides[2], budget, &mut 0)
}

fn add_up<T: Float, const D: usize>(a: Point<T, D>, b: Point<T, D>, c: Point<T, D>, budget: T, splits: &mut u32) -> T {
    vectorized(
        #[inline(always)]
        move || {
            let (mut sides, mut budget, mut total) = ([a, b, c], budget, T::zero());
            loop {
                let t = match by_one_rule(sides, budget, true) {
                    Ok(length) => return total + length,
                    Err(t) => t,
                };
                let [a, b, c] = sides;
                let (chord, polygon) = ((a + b + c).norm(), a.norm() + b.norm() + c.norm());
                *splits += 1;
                if polygon - chord <= T::two() * budget + T::epsilon() * polygon || *splits > MAX_SPLITS {
                    return total + (chord + polygon) * T::half();
                }
                let ([a, b, c], [d, e, f]) = casteljau::split_inner(sides, t);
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
fn by_one_rule<T: Float, const D: usize>(sides: [Point<T, D>; 3], budget: T, thorough: bool) -> Result<T, T> {
    let v = velocity(sides);
    let size = (v[0].square() + v[1].square() + v[2].square()).widen();
    let (mut allowed, mut ellipse, mut moving) = (budget.widen().squared(), 0, v);
    if thorough {
        // The nodes and weights are `f64`, whatever `T` is.
        allowed = allowed.greater(size * (f64::EPSILON / 8.0).squared());
        ellipse = usize::from(SQUARED_ERRORS[0][RULES - 1] * size > allowed);
        moving = velocity(without_retracted(sides));
    }
    match if D <= 2 { clear_in_plane(moving, ellipse) } else { [is_clear_by_size(moving, ELLIPSES[ellipse]); 2] } {
        [true, true] => {}
        // A root near one end is reached sooner by cutting near that end.
        [false, true] => return Err(T::of(0.25)),
        [true, false] => return Err(T::of(0.75)),
        [false, false] => return Err(T::half()),
    }
    Ok(match SQUARED_ERRORS[ellipse].iter().position(|error| error * size < allowed).ok_or(T::half())? {
        0 => apply::<T, D, 12>(v),
        1 => apply::<T, D, 20>(v),
        2 => apply::<T, D, 32>(v),
        _ => apply::<T, D, 40>(v),
    })
}

#[inline(always)]
fn apply<T: Float, const D: usize, const N: usize>([v0, v1, v2]: [Point<T, D>; 3]) -> T {
    let GaussRule { nodes, weights } = &GaussRule::<N>::RULE;
    let mut terms = [T::zero(); N];
    for i in 0..N {
        let x = T::of(nodes[i]);
        terms[i] = (v0 + (v1 + v2 * x) * x).norm() * T::of(1.5 * weights[i]);
    }
    // Summing in lanes keeps the whole computation in vectors.
    let mut sums = [terms[0], terms[1], terms[2], terms[3]];
    for i in 4..N {
        sums[i % 4] = sums[i % 4] + terms[i];
    }
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}

/// v0, v1 and v2.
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

/// In any dimension: write Q = Σ cₖ·Tₖ in Chebyshev polynomials. On the ellipse |Tₖ| ≤ (rᵏ + r⁻ᵏ)/2, so it is
/// enough that with those bounds the other terms sum to less than c₀.
#[inline(always)]
fn is_clear_by_size<T: Float, const D: usize>([v0, v1, v2]: [Point<T, D>; 3], r: f64) -> bool {
    let (q1, q2) = (T::two() * v0.dot(v1), v1.square() + T::two() * v0.dot(v2));
    let (q3, q4) = (T::two() * v1.dot(v2), v2.square());
    let term = |c: T, power: f64| c.abs() * T::of((power + 1.0 / power) / 2.0);
    let odd = term(q1 + q3 * T::of(0.75), r) + term(q3 * T::of(0.25), r * r * r);
    let even = term((q2 + q4) * T::half(), r * r) + term(q4 * T::of(0.125), r * r * r * r);
    odd + even + T::min_positive_value().sqrt() < v0.square() + q2 * T::half() + q4 * T::of(0.375)
}

/// In the plane the roots of Q are those of v as a complex quadratic, and their conjugates.
///
/// For the semi-major axis A, the two discs around ±1/(2A) that reach to ±A cover the ellipse. A quadratic
/// f0 + f1·z + f2·z² has no root in the unit disc if |f0|² − |f2|² > |f̄0·f1 − f̄1·f2| (Schur and Cohn).
#[inline(always)]
fn clear_in_plane<T: Float, const D: usize>(v: [Point<T, D>; 3], ellipse: usize) -> [bool; 2] {
    let disc = |r: f64| ((r + 1.0 / r).recip(), (r + 1.0 / r) / 2.0 - (r + 1.0 / r).recip());
    let (offset, radius) = if ellipse == 0 { disc(ELLIPSES[0]) } else { disc(ELLIPSES[1]) };
    // Each `Point` below holds one real number for both discs.
    let (centers, radius) = (Point([T::of(-offset), T::of(offset)]), T::of(radius));
    let times = |a: Point<T>, b: Point<T>| a.zip(b, T::mul);
    let mut f = [[Point::zero(); 3]; 2];
    for axis in 0..D.min(2) {
        let [v0, v1, v2] = [Point([v[0][axis]; 2]), Point([v[1][axis]; 2]), Point([v[2][axis]; 2])];
        let (turn, last) = (times(v2, centers), v2 * (radius * radius));
        let first = v0 + times(v1 + turn, centers);
        f[axis] = [first - last, (v1 + turn + turn) * radius, first + last];
    }
    let [[minus_x, x, plus_x], [minus_y, y, plus_y]] = f;
    let gap = (times(minus_x, plus_x) + times(minus_y, plus_y)).upper(Point::zero());
    let (real, imaginary) = (times(minus_x, x) + times(minus_y, y), times(plus_x, y) - times(plus_y, x));
    let margins = times(gap, gap) - (times(real, real) + times(imaginary, imaginary));
    // A margin near underflow proves nothing.
    [margins[0] > T::min_positive_value(), margins[1] > T::min_positive_value()]
}
