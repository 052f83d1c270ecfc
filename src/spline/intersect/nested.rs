//! Dropping the contacts and overlaps that lie inside an overlap.
//!
//! Where a shared stretch touches itself, or has a sharp corner, each pass also meets the other's copy. The ranges of
//! the overlap hold those points already.

use alloc::vec::Vec;
use core::ops::Range;

use num_traits::Float;

use super::outcome::SplineIntersection;
use crate::intersect::IntersectionKind::{Crossing, Overlap};
use crate::numeric::{order, sort};
use crate::spline::Location;

type LocationRange<T> = Range<Location<T>>;

/// `wholes` are the ranges that stand for all of each spline. The results are left in another order.
pub(super) fn drop_nested<T: Float>(results: &mut Vec<SplineIntersection<T>>, wholes: [LocationRange<T>; 2]) {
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
    sort(results, |a, b| order(&rank(a), &rank(b)));
    // The overlaps so far that have not ended on the first spline, listed under each segment that they cover on the
    // other. One list for all would be quadratic where many passes run over one segment.
    let (mut overlaps, segments) = (Vec::<[LocationRange<T>; 2]>::new(), wholes[1].end.segment + 1);
    let mut open = alloc::vec![Vec::<usize>::new(); segments];
    results.retain(|result| {
        let Range { start, end } = result.other_range;
        let ranges = [result.range.clone(), if result.is_reversed { end..start } else { start..end }];
        let (first, last) = (ranges[1].start.segment, ranges[1].end.segment);
        let goes_on = |range: &LocationRange<T>| range.end < range.start || result.range.start <= range.end;
        open[first].retain(|&index| wraps(result) || goes_on(&overlaps[index][0]));
        let is_inside = |outer: &[LocationRange<T>; 2]| {
            (0..2).all(|side| outer[side] == wholes[side] || holds(&outer[side], &ranges[side]))
        };
        let stays = result.kind == Crossing || !open[first].iter().any(|&index| is_inside(&overlaps[index]));
        if stays && result.kind == Overlap {
            let last = if ranges[1].end < ranges[1].start { last + segments } else { last };
            (first..=last).for_each(|segment| open[segment % segments].push(overlaps.len()));
            overlaps.push(ranges);
        }
        stays
    });
}

/// Whether one range lies in another, either of which may go on across the start node.
fn holds<T: Float>(outer: &LocationRange<T>, inner: &LocationRange<T>) -> bool {
    let from_outer_start = |location: Location<T>| (location < outer.start, location);
    [inner.start, inner.end, outer.end].map(from_outer_start).is_sorted()
}
