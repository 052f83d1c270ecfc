//! Many points of one curve, in blocks that the compiler turns into vector instructions.

use num_traits::Float;

use super::casteljau::axis_values;
use crate::numeric::{Point, vectorized};

/// A way to evaluate a cubic from its four coefficients: control points, or those of a polynomial.
pub(super) trait Form {
    /// One coordinate of the point at `t`, from that coordinate of the four.
    fn coordinate<T: Float>(values: [T; 4], t: T) -> T;

    /// Corrects a block of points after they were computed.
    #[inline(always)]
    fn patch<T: Float, const D: usize>(_coefficients: &[Point<T, D>; 4], _ts: &[T], _out: &mut [Point<T, D>]) {}
}

/// Fills `out` with the point at each parameter.
#[inline(always)]
#[track_caller]
pub(super) fn fill_points<F: Form, T: Float, const D: usize>(
    coefficients: impl Fn() -> [Point<T, D>; 4],
    ts: &[T],
    out: &mut [Point<T, D>],
) {
    assert_eq!(ts.len(), out.len(), "there must be one output point for each parameter");
    vectorized(
        #[inline(always)]
        move || fill_blocks::<F, T, D>(&coefficients(), ts, out),
    );
}

/// Eight points fill a few of the widest registers, and two fill one of half the width.
#[inline(always)]
fn fill_blocks<F: Form, T: Float, const D: usize>(coefficients: &[Point<T, D>; 4], ts: &[T], out: &mut [Point<T, D>]) {
    // Saying again that the lengths are equal spares each width a comparison.
    let (ts, out) = fill_whole_blocks::<F, T, D, 8>(coefficients, ts, &mut out[..ts.len()]);
    let (ts, out) = fill_whole_blocks::<F, T, D, 2>(coefficients, ts, out);
    fill_whole_blocks::<F, T, D, 1>(coefficients, ts, out);
}

/// Fills as many blocks of this width as fit, and returns what is left.
#[inline(always)]
fn fill_whole_blocks<'a, F: Form, T: Float, const D: usize, const WIDTH: usize>(
    coefficients: &[Point<T, D>; 4],
    ts: &'a [T],
    out: &'a mut [Point<T, D>],
) -> (&'a [T], &'a mut [Point<T, D>]) {
    let ((blocks, other_ts), (out_blocks, other_out)) = (ts.as_chunks::<WIDTH>(), out.as_chunks_mut::<WIDTH>());
    for (ts, out) in blocks.iter().zip(out_blocks) {
        // The copy tells the compiler that the parameters cannot change with the points.
        let block = *ts;
        for lane in 0..WIDTH {
            // Axis by axis: a whole point of `f32` would be moved as one integer, which halves the lanes.
            for axis in 0..D {
                out[lane][axis] = F::coordinate(axis_values(coefficients, axis), block[lane]);
            }
        }
        // This keeps the compiler from vectorising across blocks instead, which takes shuffles.
        core::hint::black_box(());
        F::patch(coefficients, ts, out);
    }
    (other_ts, other_out)
}
