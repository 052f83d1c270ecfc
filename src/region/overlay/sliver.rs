//! Contours that are too thin to keep.
//!
//! Snapping cancels most slivers. But an edge that was led through a vertex springs back when its pieces are joined,
//! and that can press a narrow contour flat, or turn it inside out. So the finished contours are tested again.

use alloc::vec::Vec;

use num_traits::Float;

use super::close::chains_stay_close;
use super::edge::taxicab;
use crate::curve::CubicBezier;
use crate::numeric::{Point, Scalar, sort};
use crate::spline::Spline;

type Curve = CubicBezier<f64>;

/// Whether the contour, once multiplied by `factor`, is proved to enclose no point further than `width`/2 from it.
pub(super) fn is_sliver<T: Float>(contour: &Spline<T>, factor: f64, width: f64) -> bool {
    let curves = contour.segments().map(|segment| segment.map(|point| point.cast() * factor));
    may_be_thin(curves.clone(), contour.start().cast() * factor, width) && {
        let mut curves: Vec<_> = curves.collect();
        fits_strip(&curves, width) || is_crescent(&mut curves, width)
    }
}

/// Nearly every contour has too much area for its length, which is at most that of its control polygon along the axes.
fn may_be_thin(curves: impl Iterator<Item = Curve>, start: Point<f64>, width: f64) -> bool {
    let (mut area, mut length) = (0.0, 0.0);
    for curve in curves {
        area += curve.signed_area() + (curve.p0 - start).cross(curve.p3 - curve.p0) / 2.0;
        length += curve.sides().into_iter().map(taxicab).sum::<f64>();
    }
    area.abs() <= width * length / 2.0
}

/// Whether the contour is found to fit in a straight strip: along its diameter, as a needle does, or along its longest
/// chord, as a bar does.
fn fits_strip(curves: &[Curve], width: f64) -> bool {
    let longer = |a: Point<f64>, b: Point<f64>| if b.square() > a.square() { b } else { a };
    let reach_from = |from: Point<f64>| {
        curves.iter().flat_map(|curve| [curve.p0 - from, curve.eval(0.5) - from]).fold(Point::zero(), longer)
    };
    let tip = curves[0].p0 + reach_from(curves[0].p0);
    let longest_chord = curves.iter().map(|curve| curve.p3 - curve.p0).fold(Point::zero(), longer);
    let fits = |along: Point<f64>| {
        let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
        curves.iter().all(|curve| {
            let bounds = curve.map(|point| Point([along.cross(point - tip)])).bounding_box();
            (least, most) = (bounds.min[0].lesser(least), bounds.max[0].greater(most));
            most - least <= width
        })
    };
    reach_from(tip).normalize().is_none_or(fits) || longest_chord.normalize().is_some_and(fits)
}

/// Whether the two sides between the two sharpest corners stay close.
fn is_crescent(curves: &mut [Curve], width: f64) -> bool {
    let count = curves.len();
    let cosine = |node: usize| {
        let tangents = curves[(node + count - 1) % count].tangent(1.0).zip(curves[node].tangent(0.0));
        tangents.map_or(1.0, |(before, after)| before.dot(after))
    };
    let mut corners: Vec<_> = (0..count).map(|node| (cosine(node), node)).collect();
    sort(&mut corners, |a, b| a.0.total_cmp(&b.0));
    let [(_, tip), (_, other_tip), ..] = corners[..] else { return false };
    curves.rotate_left(tip);
    let (out, back) = curves.split_at_mut((other_tip + count - tip) % count);
    back.reverse();
    back.iter_mut().for_each(|curve| *curve = curve.reverse());
    chains_stay_close([out, back], width)
}
