//! Whether a curve's speed is analytic in an ellipse around its parameter range, as Gauss quadrature needs.
//!
//! On x in [−1, 1] the velocity is v = v0 + v1·x + v2·x² and the speed is √Q for the quartic Q = v · v. An ellipse with
//! foci ±1 is *clear* if Q has no root inside. It is named by r, the sum of its semi-axes A and B.
//!
//! In the plane the roots of Q are those of v as a complex quadratic, and their conjugates. A quadratic
//! f0 + f1·z + f2·z² has no root in the unit disc if |f0|² − |f2|² > |f̄0·f1 − f̄1·f2| (Schur and Cohn), so the ellipse
//! is covered with discs. From a point c of the axis, the squared distance to the ellipse at x is x²/A² − 2c·x + c² +
//! B². That is convex in x, and for c = (a + b)/(2A²) it is the same at a and b. So the disc around c through those
//! points covers the part of the ellipse between them.

use num_traits::Float;

use crate::numeric::{Point, Scalar};

/// The values of r. Four real curves in five clear the wide one, on which few points reach the rounding of `f64`. Most
/// others clear the narrow one, and need twice the points, which is still quicker than a split.
pub(super) const WIDE: f64 = 1.8;
pub(super) const NARROW: f64 = 1.35;

/// The discs over one half of each ellipse, whose mirror images cover the other. A narrow ellipse needs more of them:
/// cut at these shares of A, each stands out beyond it by about as much.
const WIDE_DISC: Disc = Disc::over(WIDE, 0.0, 1.0);
const NARROW_DISCS: [Disc; 2] = [Disc::over(NARROW, 0.0, 0.6), Disc::over(NARROW, 0.6, 1.0)];

#[derive(Clone, Copy)]
struct Disc {
    center: f64,
    squared_radius: f64,
}

impl Disc {
    const fn over(r: f64, from: f64, to: f64) -> Self {
        let (major, minor) = ((r + 1.0 / r) / 2.0, (r - 1.0 / r) / 2.0);
        let center = (from + to) / (2.0 * major);
        Self { center, squared_radius: from * from - 2.0 * center * from * major + center * center + minor * minor }
    }

    /// Whether its mirror image and the disc itself are clear, for a velocity in the plane.
    #[inline(always)]
    fn are_clear<T: Float, const D: usize>(self, v: [Point<T, D>; 3]) -> (bool, bool) {
        let mut plane = [Point::zero(); 3];
        for power in 0..3 {
            for axis in 0..D.min(2) {
                plane[power][axis] = v[power][axis];
            }
        }
        let (center, squared_radius) = (T::of(self.center), T::of(self.squared_radius));
        (is_clear_disc(plane, -center, squared_radius), is_clear_disc(plane, center, squared_radius))
    }
}

#[inline(always)]
pub(super) fn is_wide_clear<T: Float, const D: usize>(v: [Point<T, D>; 3]) -> bool {
    if D > 2 {
        return is_clear_by_size(v, WIDE);
    }
    let (start, end) = WIDE_DISC.are_clear(v);
    start & end
}

/// Whether the narrow ellipse is clear around the first half of the curve, and around the second.
#[inline(always)]
pub(super) fn narrow_halves_clear<T: Float, const D: usize>(v: [Point<T, D>; 3]) -> (bool, bool) {
    if D > 2 {
        let is_clear = is_clear_by_size(v, NARROW);
        return (is_clear, is_clear);
    }
    let (inner, outer) = (NARROW_DISCS[0].are_clear(v), NARROW_DISCS[1].are_clear(v));
    (inner.0 & outer.0, inner.1 & outer.1)
}

/// The test of Schur and Cohn, on points as complex numbers.
#[inline(always)]
fn is_clear_disc<T: Float>([v0, v1, v2]: [Point<T>; 3], center: T, squared_radius: T) -> bool {
    let slope = v1 + v2 * center;
    // f1 is `f1_over_radius` times the radius, which only enters squared.
    let (f0, f1_over_radius, f2) = (v0 + slope * center, slope + v2 * center, v2 * squared_radius);
    let gap = (f0 - f2).dot(f0 + f2).greater(T::zero());
    let mixed = Point([(f0 - f2).dot(f1_over_radius), (f0 + f2).cross(f1_over_radius)]);
    // A margin near underflow proves nothing.
    (gap * gap - mixed.square() * squared_radius).exceeds(T::min_positive_value())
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
