//! Where a stroke gets its caps and joins.
//!
//! Their shape follows from the directions of the path, however short the segment that gives them. So a bound on how
//! far a path moves says nothing about them, and they are compared apart.

use casteljau::{Point, Spline};

/// The cosine of the least turn that is a corner: 5°. Saving a smooth joint with few decimals can turn it by nearly that.
const CORNER_COSINE: f64 = 0.9962;

/// The cosine of the most that a direction may change at an end or a corner: half a degree. That moves the edge of a
/// cap by under a two-hundredth of the stroke's width.
const SAME_COSINE: f64 = 0.999_962;

/// A node, and the directions into it and out of it. An end has only one of them.
pub struct Corner {
    pub node: usize,
    point: Point<f64>,
    directions: [Option<Point<f64>>; 2],
}

/// The ends and corners of a spline. Segments of length 0 have no direction, and are passed over.
pub fn corners(spline: &Spline<f64>) -> Vec<Corner> {
    let ends_of = |segment| Some((segment, spline.tangent((segment, 0.0))?, spline.tangent((segment, 1.0))?));
    let segments: Vec<_> = (0..spline.segment_count()).filter_map(ends_of).collect();
    let Some(&(.., last)) = segments.last() else { return Vec::new() };
    let (mut corners, mut arriving) = (Vec::new(), spline.is_closed().then_some(last));
    for (node, start, end) in segments {
        if arriving.is_none_or(|arriving| arriving.dot(start) < CORNER_COSINE) {
            corners.push(Corner { node, point: spline.node(node), directions: [arriving, Some(start)] });
        }
        arriving = Some(end);
    }
    if !spline.is_closed() {
        corners.push(Corner { node: spline.segment_count(), point: spline.end(), directions: [arriving, None] });
    }
    corners
}

/// Whether two splines get the same caps and joins, each within `distance` of its place.
pub fn have_same_corners(old: &Spline<f64>, new: &Spline<f64>, distance: f64) -> bool {
    let is_same = |(old, new): (&Corner, &Corner)| {
        let is_parallel = |side: usize| match (old.directions[side], new.directions[side]) {
            (Some(old), Some(new)) => old.dot(new) >= SAME_COSINE,
            (old, new) => old == new,
        };
        old.point.distance(new.point) <= distance && is_parallel(0) && is_parallel(1)
    };
    let (old, new) = (corners(old), corners(new));
    old.len() == new.len() && old.iter().zip(&new).all(is_same)
}
