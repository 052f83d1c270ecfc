//! The matrix form: B(t) = [1 t t² t³] · [`basis`] · [p0 p1 p2 p3]ᵀ.
//!
//! It pays when the same parameters serve many curves. A [`BasisTable`] holds the weights of a set of
//! parameters, and a [`Subdivision`] those of an interval. Matrices are arrays of rows.

mod subdivision;
mod table;

use num_traits::Float;

use crate::curve::CubicBezier;
use crate::numeric::{Point, Scalar};

pub use subdivision::Subdivision;
pub use table::BasisTable;

const BASIS: [[f64; 4]; 4] =
    [[1.0, 0.0, 0.0, 0.0], [-3.0, 3.0, 0.0, 0.0], [3.0, -6.0, 3.0, 0.0], [-1.0, 3.0, -3.0, 1.0]];

/// The matrix that takes control points to the coefficients of 1, t, t² and t³.
///
/// ```
/// assert_eq!(casteljau::matrix::basis::<f64>()[3], [-1.0, 3.0, -3.0, 1.0]);
/// ```
#[must_use]
pub fn basis<T: Float>() -> [[T; 4]; 4] {
    BASIS.map(|row| row.map(T::of))
}

/// The inverse of [`basis`]: it takes the coefficients of 1, t, t² and t³ to control points.
#[must_use]
pub fn inverse_basis<T: Float>() -> [[T; 4]; 4] {
    let thirds = [[3, 0, 0, 0], [3, 1, 0, 0], [3, 2, 1, 0], [3, 3, 3, 3]];
    thirds.map(|row| row.map(|count| T::of_count(count) / T::three()))
}

/// [1 t t² t³] · basis, skipping the zeros above the diagonal.
///
/// In units of u, for t in [0, 1]: t² errs by 1 and t³ by 2. With the products and partial sums the four
/// weights err by at most 15, 28, 16 and 2. Combining adds 4·u·M, so a point errs by 65·u·M < 33·ε·M.
#[inline(always)]
fn weights<T: Float>(t: T) -> [T; 4] {
    let powers = [T::one(), t, t * t, t * t * t];
    let mut weights = powers;
    for column in 0..4 {
        weights[column] = powers[column] * T::of(BASIS[column][column]);
        for row in column + 1..4 {
            weights[column] = weights[column] + powers[row] * T::of(BASIS[row][column]);
        }
    }
    weights
}

#[inline(always)]
fn combine<T: Float, const D: usize>(weights: [T; 4], curve: &CubicBezier<T, D>) -> Point<T, D> {
    (curve.p0 * weights[0] + curve.p1 * weights[1]) + (curve.p2 * weights[2] + curve.p3 * weights[3])
}

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// The point at `t` in [matrix form](crate::matrix), within 33·ε·M per coordinate for t in [0, 1].
    ///
    /// ```
    /// use casteljau::{CubicBezier, Point};
    ///
    /// let curve = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// assert_eq!(curve.eval_matrix(0.5), Point([4.0, 6.0]));
    /// ```
    #[inline]
    #[must_use]
    pub fn eval_matrix(&self, t: T) -> Point<T, D> {
        combine(weights(t), self)
    }
}
