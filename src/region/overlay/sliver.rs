//! Contours that are too thin to keep.
//!
//! Snapping cancels the slivers that the graph has. But an edge that was led through a vertex springs back when its
//! pieces are joined, and that can press a narrow contour flat, or turn it inside out.

use num_traits::Float;

use crate::curve::CubicBezier;
use crate::numeric::{Point, Scalar};
use crate::spline::Spline;

/// Whether the contour, once multiplied by `factor`, is found to fit in a straight strip of this width. Every point
/// that it encloses is then within half of that width of it.
pub(super) fn fits_strip<T: Float>(contour: &Spline<T>, factor: f64, width: f64) -> bool {
    let points = || contour.points().iter().map(|point| point.cast::<f64>() * factor);
    let farthest_from = |from: Point<f64>| {
        points().fold(from, |best, point| if (point - from).square() > (best - from).square() { point } else { best })
    };
    let tip = farthest_from(contour.start().cast() * factor);
    let Some(along) = (farthest_from(tip) - tip).normalize() else { return true };
    let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
    contour.segments().all(|segment| {
        let across: CubicBezier<f64, 1> = segment.map(|point| Point([along.cross(point.cast() * factor - tip)]));
        let bounds = across.bounding_box();
        (least, most) = (bounds.min[0].lesser(least), bounds.max[0].greater(most));
        most - least <= width
    })
}
