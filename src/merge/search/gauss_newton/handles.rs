//! The best handles for given knots, which is a linear problem with the same weights on every axis.

use num_traits::Float;

use crate::curve::{CubicBezier, piece_range};
use crate::merge::certificate::{Arithmetic, piece_residuals};
use crate::merge::search::pins::Pins;
use crate::numeric::{Point, Scalar, solve_symmetric};

/// The weights of the two handles in each control point of the part from `a` to `b`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn handle_weights<T: Float>(a: T, b: T) -> [[T; 2]; 4] {
    // The blossom at (x, x, y).
    let weights = |x: T, y: T| {
        let (rest_x, rest_y) = (T::one() - x, T::one() - y);
        [rest_x * (T::two() * x * rest_y + rest_x * y), x * (T::two() * rest_x * y + x * rest_y)]
    };
    [weights(a, a), weights(a, b), weights(b, a), weights(b, b)]
}

/// `curve` with the handles that fit the pieces best at these knots. Pinned coordinates stay.
pub(in crate::merge) fn refit_handles<T: Float, const D: usize>(
    mut curve: CubicBezier<T, D>,
    knots: &[T],
    pieces: &[CubicBezier<T, D>],
    pins: &Pins<D>,
    arithmetic: Arithmetic,
) -> CubicBezier<T, D> {
    let (mut gram, mut rhs) = ([T::zero(); 3], [Point::<T, D>::zero(); 2]);
    for (index, piece) in pieces.iter().enumerate() {
        let range = piece_range(knots, index);
        let weights = handle_weights(range.start, range.end);
        for ([first, second], residual) in weights.into_iter().zip(piece_residuals(&curve, range, piece, arithmetic)) {
            gram = [gram[0] + first * first, gram[1] + first * second, gram[2] + second * second];
            rhs = [rhs[0] + residual * first, rhs[1] + residual * second];
        }
    }
    for axis in 0..D {
        // An infinite diagonal entry holds a pinned coordinate.
        let diagonal = |handle: usize| if pins[handle][axis] { T::infinity() } else { gram[2 * handle] };
        let mut step = [rhs[0][axis], rhs[1][axis]];
        solve_symmetric(&mut [diagonal(0), gram[1], gram[1], diagonal(1)], &mut step);
        (curve.p1[axis], curve.p2[axis]) = (curve.p1[axis] + step[0], curve.p2[axis] + step[1]);
    }
    curve
}
