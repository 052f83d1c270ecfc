//! Many points of one curve, on the vector path.

use num_traits::Float;

use super::casteljau::axis_values;
use crate::numeric::{Point, vectorized};

/// From this many points on, the compiler's own loop repays its set-up.
const LONG: usize = 64;

/// Up to this many points, blocks of four win: they need less set-up than blocks of eight, and repeat fewer points.
const SHORT: usize = 12;

/// One widest vector of `f32`: a loop over a multiple of this leaves no points to take one by one.
const WIDEST: usize = 16;

/// Fills `out` with the point at each parameter. `coordinate` gives one axis of it, from that axis of `points`.
#[inline(always)]
#[track_caller]
pub(super) fn fill_points<T: Float, const D: usize>(
    points: impl Fn() -> [Point<T, D>; 4],
    ts: &[T],
    out: &mut [Point<T, D>],
    coordinate: impl Fn([T; 4], T) -> T,
) {
    assert_eq!(ts.len(), out.len(), "there must be one output point for each parameter");
    let count = ts.len();
    let looped = if count >= LONG { count - count % WIDEST } else { 0 };
    if looped > 0 {
        let (ts, out, points, coordinate) = (&ts[..looped], &mut out[..looped], &points, &coordinate);
        vectorized(
            #[inline(always)]
            move || fill(&points(), ts, out, coordinate),
        );
    }
    vectorized(
        #[inline(always)]
        move || {
            // Blocks of one widest vector of `f64`, or else of half of that.
            if count < 4 {
                fill_blocks::<T, D, 1>(&points(), ts, out, 0, &coordinate);
            } else if count <= SHORT {
                fill_blocks::<T, D, 4>(&points(), ts, out, 0, &coordinate);
            } else {
                fill_blocks::<T, D, 8>(&points(), ts, out, looped, &coordinate);
            }
        },
    );
}

#[inline(always)]
fn fill<T: Float, const D: usize>(
    points: &[Point<T, D>; 4],
    ts: &[T],
    out: &mut [Point<T, D>],
    coordinate: &impl Fn([T; 4], T) -> T,
) {
    for (point, &t) in out.iter_mut().zip(ts) {
        // Axis by axis: a whole point of `f32` would be moved as one integer, which halves the lanes.
        for axis in 0..D {
            point[axis] = coordinate(axis_values(points, axis), t);
        }
    }
}

/// Fills from `start` on. The last block overlaps the one before it, which costs less than its points one by one.
#[inline(always)]
fn fill_blocks<T: Float, const D: usize, const WIDTH: usize>(
    points: &[Point<T, D>; 4],
    ts: &[T],
    out: &mut [Point<T, D>],
    mut start: usize,
    coordinate: &impl Fn([T; 4], T) -> T,
) {
    let count = ts.len().min(out.len());
    while start < count && count >= WIDTH {
        let from = start.min(count - WIDTH);
        // The copy tells the compiler that the parameters cannot change with the points.
        let block: [T; WIDTH] = core::array::from_fn(|index| ts[from..from + WIDTH][index]);
        fill(points, &block, &mut out[from..from + WIDTH], coordinate);
        start += WIDTH;
    }
}
