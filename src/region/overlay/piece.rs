//! Cutting a piece from one of the caller's segments, so that it keeps its degree.
//!
//! Parameters are those of an edge, so a line is run through at an even pace.

use num_traits::Float;

use super::edge::with_ends;
use crate::curve::{Bezier, CubicBezier};
use crate::numeric::{Point, Scalar};

/// In units of ρ: a cubic counts as a quadratic if its two handles agree this well on the control point.
const QUADRATIC_MISMATCH: f64 = 2.0;

pub(crate) fn point_at<T: Float>(segment: &CubicBezier<T>, t: f64) -> Point<T> {
    let curve: CubicBezier<f64> = segment.cast();
    if segment.is_line() { curve.p0.lerp(curve.p3, t) } else { curve.eval(t) }.cast()
}

/// The piece over a range of parameters, which may fall, with its ends moved to `start` and `end`.
pub(crate) fn piece<T: Float>(
    segment: &CubicBezier<T>,
    range: [f64; 2],
    start: Point<T>,
    end: Point<T>,
) -> CubicBezier<T> {
    let whole = if range[0] < range[1] { *segment } else { segment.reverse() };
    let is_node = range.map(|t| t == 0.0 || t == 1.0);
    if is_node == [true; 2] && whole.p0.has_bits_of(start) && whole.p3.has_bits_of(end) {
        return whole;
    }
    if segment.is_line() {
        return CubicBezier::line(start, end);
    }
    let curve: CubicBezier<f64> = segment.cast();
    let piece = curve.subsegment(range[0]..range[1]);
    let [from_start, from_end] = quadratic_controls(&curve);
    if (from_start - from_end).magnitude() <= QUADRATIC_MISMATCH * segment.rounding_allowance().widen() {
        // An end that is a node of the input keeps a level or upright tangent exactly.
        let control = quadratic_controls(&piece)[usize::from(!is_node[0])];
        return Bezier { points: [start, control.cast(), end] }.to_cubic();
    }
    let moved = with_ends(&piece, start.cast(), end.cast());
    CubicBezier { p0: start, p1: moved.p1.cast(), p2: moved.p2.cast(), p3: end }
}

/// The control point of the quadratic that this cubic would be, as told from its start and from its end.
fn quadratic_controls(curve: &CubicBezier<f64>) -> [Point<f64>; 2] {
    [curve.p0.toward(curve.p1, 1.5), curve.p3.toward(curve.p2, 1.5)]
}
