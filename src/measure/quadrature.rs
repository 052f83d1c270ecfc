//! The length of a cubic by Gauss-Legendre quadrature, with a derived error bound.
//!
//! On x in [−1, 1] the velocity is v = v0 + v1·x + v2·x² and the speed is √Q for the quartic Q = v · v. Take an
//! ellipse with foci ±1 and semi-axes summing to r ≤ 1.8. If Q has no root inside, the speed is analytic there,
//! and at most F = 2.1·√(|v0|² + |v1|² + |v2|²) since |x| < 1.18. Its Chebyshev coefficients are then at most
//! 2·F·r⁻ᵏ. A rule of n points is exact below degree 2n and on odd degrees, and errs by at most 32/15 on any
//! other Chebyshev polynomial. Summing gives (64/15)·F·r^(2 − 2n)/(r² − 1).
//!
//! Where no rule is good enough the curve is halved. Next to a cusp that goes on until the chord and the
//! control polygon, between which the length lies, agree.

use num_traits::Float;

use super::gauss::GaussRule;
use crate::curve::casteljau;
use crate::point::Point;
use crate::scalar::Scalar;
use crate::simd::vectorized;

/// The values of r.
const ELLIPSES: [f64; 4] = [1.15, 1.3, 1.5, 1.8];

/// Nine real curves in ten clear this ellipse. A wider one saves points, but mispredicted branches cost more.
const USUAL: usize = 2;

/// Bounds the loop. Two cusps need about 200 in `f64`.
const MAX_SPLITS: u32 = 1024;

/// The sizes of the rules.
const POINTS: [i32; 5] = [8, 16, 24, 32, 40];

/// For each ellipse and rule, the squared error of the length over |v0|² + |v1|² + |v2|².
const SQUARED_ERRORS: [[f64; 5]; 4] = {
    let mut table = [[0.0; 5]; 4];
    let mut entry = 0;
    while entry < 20 {
        let r = ELLIPSES[entry / 5];
        // The length is 3/2 of the integral, since v is a third of the derivative in t.
        let error = 1.5 * (64.0 / 15.0) * 2.1 / (power(r, 2 * POINTS[entry % 5] - 2) * (r * r - 1.0));
        table[entry / 5][entry % 5] = error * error;
        entry += 1;
    }
    table
};

const fn power(base: f64, exponent: i32) -> f64 {
    if exponent == 0 { 1.0 } else { base * power(base, exponent - 1) }
}

/// The length of the rescaled cubic whose control polygon has these sides, within `budget`.
#[inline(always)]
pub(super) fn length<T: Float, const D: usize>(sides: [Point<T, D>; 3], budget: T) -> T {
    vectorized(
        #[inline(always)]
        || {
            let velocity = Velocity::new(sides);
            velocity
                .is_clear(USUAL)
                .then(
                    #[inline(always)]
                    || velocity.integrate(USUAL, budget),
                )
                .flatten()
        },
    )
    .unwrap_or_else(|| by_any_means(sides, budget, &mut 0))
}

#[inline(never)]
fn by_any_means<T: Float, const D: usize>(sides: [Point<T, D>; 3], budget: T, splits: &mut u32) -> T {
    let by_one_rule = vectorized(
        #[inline(always)]
        || {
            let velocity = Velocity::new(sides);
            let clear = [velocity.is_clear(0), velocity.is_clear(1), velocity.is_clear(2), velocity.is_clear(3)];
            velocity.integrate(clear.iter().rposition(|&clear| clear)?, budget)
        },
    );
    by_one_rule.unwrap_or_else(|| {
        let [a, b, c] = sides;
        let (chord, polygon) = ((a + b + c).norm(), a.norm() + b.norm() + c.norm());
        *splits += 1;
        if polygon - chord <= T::two() * budget + T::epsilon() * polygon || *splits > MAX_SPLITS {
            return (chord + polygon) * T::half();
        }
        let (left, right) = casteljau::split_inner(sides.map(|side| side * T::half()), T::half());
        by_any_means(left, budget * T::half(), splits) + by_any_means(right, budget * T::half(), splits)
    })
}

struct Velocity<T, const D: usize> {
    sides: [Point<T, D>; 3],
    /// v0, v1 and v2.
    v: [Point<T, D>; 3],
}

impl<T: Float, const D: usize> Velocity<T, D> {
    #[inline(always)]
    fn new(sides @ [a, b, c]: [Point<T, D>; 3]) -> Self {
        let (mean, half_b) = ((a + c) * T::of(0.25), b * T::half());
        Self { sides, v: [mean + half_b, (c - a) * T::half(), mean - half_b] }
    }

    /// Whether Q is known to have no root in an ellipse.
    #[inline(always)]
    fn is_clear(&self, ellipse: usize) -> bool {
        if D == 2 {
            let [a, b, c] = self.sides;
            is_clear_by_roots(
                [Point([a[0], a[D - 1]]), Point([b[0], b[D - 1]]), Point([c[0], c[D - 1]])],
                ELLIPSES[ellipse],
            )
        } else {
            is_clear_by_size(self.v, ELLIPSES[ellipse])
        }
    }

    /// The length by the smallest rule that a clear ellipse puts within the budget.
    #[inline(always)]
    fn integrate(&self, ellipse: usize, budget: T) -> Option<T> {
        let size = (self.v[0].square() + self.v[1].square() + self.v[2].square()).widen();
        // The nodes and weights are `f64`, whatever `T` is.
        let allowed = budget.widen().squared().greater(size * (f64::EPSILON / 8.0).squared());
        Some(match SQUARED_ERRORS[ellipse].iter().position(|error| error * size <= allowed)? {
            0 => self.apply::<8>(),
            1 => self.apply::<16>(),
            2 => self.apply::<24>(),
            3 => self.apply::<32>(),
            _ => self.apply::<40>(),
        })
    }

    #[inline(always)]
    fn apply<const N: usize>(&self) -> T {
        let (GaussRule { nodes, weights }, [v0, v1, v2]) = (&GaussRule::<N>::RULE, self.v);
        let mut terms = [T::zero(); N];
        for i in 0..N {
            let x = T::of(nodes[i]);
            terms[i] = (v0 + (v1 + v2 * x) * x).norm() * T::of(weights[i]);
        }
        // Summing in lanes keeps the whole computation in vectors.
        let mut sums = [T::zero(); 8];
        for i in 0..N {
            sums[i % 8] = sums[i % 8] + terms[i];
        }
        (((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))) * T::of(1.5)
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
    odd + even < v0.square() + q2 * T::half() + q4 * T::of(0.375)
}

/// In the plane the roots of Q are those of v as a complex quadratic, and their conjugates. A retracted handle
/// is a double root at an end, whose square root is still analytic.
#[inline(always)]
fn is_clear_by_roots<T: Float>([a, b, c]: [Point<T>; 3], r: f64) -> bool {
    let discriminant = (b * b.x() + b.left() * b.y()) - (c * a.x() + c.left() * a.y());
    let larger = ((discriminant.norm() + discriminant.x().abs()) * T::half()).sqrt().greater(T::min_positive_value());
    let smaller = discriminant.y() * T::half() / larger;
    let (negative, zero) = (discriminant.x() < T::zero(), Point::zero());
    let root = Point([if negative { smaller } else { larger }, if negative { larger } else { smaller }]);
    let q = b + root * T::one().copysign(root.dot(b));
    let (major, minor) = ((r + 1.0 / r) / 2.0, (r - 1.0 / r) / 2.0);
    // The roots are x = (a + q)/(a − q) and (q + c)/(q − c). One at infinity is outside.
    let mut clear = true;
    for side in [a, c] {
        let (above, below) = (q + side, q - side);
        let reach =
            (above.dot(below) * T::of(1.0 / major)).squared() + (above.cross(below) * T::of(1.0 / minor)).squared();
        clear &= reach > below.square().squared() || side == zero || below == zero;
    }
    clear
}
