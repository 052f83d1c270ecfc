//! Small dense linear systems.

use num_traits::Float;

/// Solves normal equations in place: `matrix` holds the rows, and `rhs` becomes the solution.
///
/// An unknown whose pivot is infinite, or not positive because the system does not determine it, comes out 0.
#[inline]
pub(crate) fn solve_symmetric<T: Float>(matrix: &mut [T], rhs: &mut [T]) {
    let n = rhs.len();
    for k in 0..n {
        let pivot = matrix[k * n + k];
        let inverse = if pivot > T::min_positive_value() { pivot.recip() } else { T::zero() };
        matrix[k * n + k] = inverse;
        for i in k + 1..n {
            let factor = matrix[k * n + i] * inverse;
            for j in i..n {
                matrix[i * n + j] = matrix[i * n + j] - factor * matrix[k * n + j];
            }
            rhs[i] = rhs[i] - factor * rhs[k];
        }
    }
    for k in (0..n).rev() {
        for j in k + 1..n {
            rhs[k] = rhs[k] - matrix[k * n + j] * rhs[j];
        }
        rhs[k] = rhs[k] * matrix[k * n + k];
    }
}
