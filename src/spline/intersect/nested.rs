//! Dropping the contacts and overlaps that lie inside an overlap.
//!
//! Where a shared stretch touches itself, or has a sharp corner, each pass also meets the other's copy. The ranges of
//! the overlap hold those points already.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

use num_traits::Float;

use super::outcome::SplineIntersection;
use crate::intersect::IntersectionKind::{Crossing, Overlap};
use crate::spline::Location;

type Stretch<T> = Range<Location<T>>;

/// `wholes` are the ranges that stand for all of each spline. The results are left in another order.
pub(super) fn drop_nested<T: Float>(results: &mut Vec<SplineIntersection<T>>, wholes: [Stretch<T>; 2]) {
    if results.len() < 2 || results.iter().all(|result| result.kind != Overlap) {
        return;
    }
    // An overlap comes before all that it can hold: first those across the start node, then by start, longer first.
    let wraps = |result: &SplineIntersection<T>| result.range.end < result.range.start;
    let rank = |result: &SplineIntersection<T>| {
        (
            result.range != wholes[0],
            !wraps(result),
            result.range.start,
            core::cmp::Reverse(result.range.end),
            result.kind != Overlap,
        )
    };
    results.sort_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(Ordering::Equal));
    let mut open: Vec<[Stretch<T>; 2]> = Vec::new();
    results.retain(|result| {
        let Range { start, end } = result.other_range;
        let ranges = [result.range.clone(), if result.is_reversed { end..start } else { start..end }];
        open.retain(|[range, _]| wraps(result) || range.end < range.start || result.range.start <= range.end);
        let is_inside = |outer: &[Stretch<T>; 2]| {
            (0..2).all(|side| outer[side] == wholes[side] || holds(&outer[side], &ranges[side]))
        };
        let stays = result.kind == Crossing || !open.iter().any(is_inside);
        if stays && result.kind == Overlap {
            open.push(ranges);
        }
        stays
    });
}

fn holds<T: Float>(outer: &Stretch<T>, inner: &Stretch<T>) -> bool {
    let from_outer_start = |location: Location<T>| (location < outer.start, location);
    [inner.start, inner.end, outer.end].map(from_outer_start).is_sorted()
}
