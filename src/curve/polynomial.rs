//! The polynomial form.
//!
//! # Rounding
//!
//! In units of u·M, per coordinate, for t in [0, 1]. A side of the control polygon is at most 2M and errs by
//! 2. So c1 errs by 3·2 + 6 = 12, c2 by 3·(2 + 2 + 4) + 12 = 36 and c3 by 2 + (3·2 + 6) + 8 = 22. Horner's
//! six operations have results of at most 8M, 12M, 12M, 6M, 2M and M, which adds 41. The sum is 111, below
//! 56·ε·M.

use num_traits::Float;

use super::CubicBezier;
use super::fill::{Form, fill_points};
use crate::numeric::{Point, Scalar};

/// A cubic as c0 + c1·t + c2·t² + c3·t³: the fastest form for many points on one curve.
///
/// For t in [0, 1], each coordinate is within 56·ε·M of the curve that [`CubicBezier::to_polynomial`] was
/// called on. The point at t = 1 need not equal that curve's end point exactly.
///
/// ```
/// use casteljau::{CubicBezier, Point};
///
/// let curve = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
/// let polynomial = curve.to_polynomial();
/// assert_eq!(polynomial.c3, Point([-16.0, 0.0]));
/// assert_eq!(polynomial.eval(0.5), Point([4.0, 6.0]));
/// assert_eq!(polynomial.to_bezier(), curve);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CubicPolynomial<T, const D: usize = 2> {
    /// The constant term.
    pub c0: Point<T, D>,
    /// The coefficient of t.
    pub c1: Point<T, D>,
    /// The coefficient of t².
    pub c2: Point<T, D>,
    /// The coefficient of t³.
    pub c3: Point<T, D>,
}

impl<T: Float, const D: usize> CubicPolynomial<T, D> {
    /// The point at `t`, by Horner's rule.
    #[inline(always)]
    #[must_use]
    pub fn eval(&self, t: T) -> Point<T, D> {
        ((self.c3 * t + self.c2) * t + self.c1) * t + self.c0
    }

    /// Writes [`eval`](Self::eval) of each parameter to `out`: the same bits, with vector instructions.
    ///
    /// # Panics
    ///
    /// If `ts` and `out` differ in length.
    #[inline]
    pub fn eval_many(&self, ts: &[T], out: &mut [Point<T, D>]) {
        fill_points::<Horner, T, D>(|| [self.c0, self.c1, self.c2, self.c3], ts, out);
    }

    /// The control points of this polynomial over t in [0, 1].
    #[inline]
    #[must_use]
    pub fn to_bezier(&self) -> CubicBezier<T, D> {
        CubicBezier {
            p0: self.c0,
            p1: self.c0 + self.c1 / T::three(),
            p2: self.c0 + (self.c1 * T::two() + self.c2) / T::three(),
            p3: self.c0 + (self.c1 + (self.c2 + self.c3)),
        }
    }
}

struct Horner;

impl Form for Horner {
    #[inline(always)]
    fn coordinate<T: Float>([c0, c1, c2, c3]: [T; 4], t: T) -> T {
        ((c3 * t + c2) * t + c1) * t + c0
    }
}

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// The same curve in powers of t.
    #[doc(alias = "polynomial_form")]
    #[inline(always)]
    #[must_use]
    pub fn to_polynomial(&self) -> CubicPolynomial<T, D> {
        let [first, middle, _] = self.sides();
        CubicPolynomial {
            c0: self.p0,
            c1: first * T::three(),
            c2: (middle - first) * T::three(),
            c3: (self.p3 - self.p0) - middle * T::three(),
        }
    }

    /// The point at `t` in polynomial form, within 56·ε·M per coordinate for t in [0, 1].
    ///
    /// For more than one point, keep the result of [`to_polynomial`](Self::to_polynomial).
    #[inline]
    #[must_use]
    pub fn eval_polynomial(&self, t: T) -> Point<T, D> {
        self.to_polynomial().eval(t)
    }
}

impl<T: Float, const D: usize> From<CubicBezier<T, D>> for CubicPolynomial<T, D> {
    fn from(curve: CubicBezier<T, D>) -> Self {
        curve.to_polynomial()
    }
}

impl<T: Float, const D: usize> From<CubicPolynomial<T, D>> for CubicBezier<T, D> {
    fn from(polynomial: CubicPolynomial<T, D>) -> Self {
        polynomial.to_bezier()
    }
}

/// The zero polynomial.
impl<T: Float, const D: usize> Default for CubicPolynomial<T, D> {
    fn default() -> Self {
        CubicBezier::default().to_polynomial()
    }
}
