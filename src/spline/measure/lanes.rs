//! Reading segments inside a vector kernel.

use crate::curve::CubicBezier;
use crate::numeric::Point;

/// A segment of 3n + 1 points. Unlike `Spline::segment` it is always inlined, so the curve stays in registers.
#[inline(always)]
pub(crate) fn segment_of<T: Copy, const D: usize>(points: &[Point<T, D>], index: usize) -> CubicBezier<T, D> {
    let p = &points[3 * index..][..4];
    CubicBezier { p0: p[0], p1: p[1], p2: p[2], p3: p[3] }
}
