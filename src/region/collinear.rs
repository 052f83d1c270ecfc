//! Making one line of two that run straight on.
//!
//! An offset has such a pair where two of its parts grow together, and where it starts beside a miter.

use num_traits::Float;

use crate::numeric::{Point, Scalar, Scale, allowance};
use crate::spline::Spline;

/// Removes each node between two lines that is on the way from one neighbour to the other, but for rounding.
pub(super) fn join_collinear_lines<T: Float>(spline: &mut Spline<T>) {
    let magnitude = spline.magnitude();
    let factor = Scale::of(magnitude.widen()).factor;
    let rounding = allowance(magnitude).widen() * factor / 4.0;
    // Of the control points of a segment, and of the one after it.
    let runs_on = |first: &[Point<T>], second: &[Point<T>]| {
        let is_line = |points: &[Point<T>]| points[0] == points[1] && points[2] == points[3];
        is_line(first) && is_line(second) && {
            let [before, after] = [first, second].map(|line| (line[3] - line[0]).cast::<f64>() * factor);
            before.dot(after) > 0.0 && before.cross(after).abs() <= rounding * (before + after).norm()
        }
    };

    let points = &mut spline.points;
    // The index of the last point that is kept.
    let mut end = 0;
    for start in (0..points.len() - 1).step_by(3) {
        if end > 0 && runs_on(&points[end - 3..], &points[start..]) {
            points.copy_within(start + 2..=start + 3, end - 1);
        } else {
            points.copy_within(start + 1..=start + 3, end + 1);
            end += 3;
        }
    }
    if spline.closed && end > 3 && runs_on(&points[end - 3..], points) {
        end -= 3;
        (points[0], points[1]) = (points[end], points[end]);
    }
    points.truncate(end + 1);
}
