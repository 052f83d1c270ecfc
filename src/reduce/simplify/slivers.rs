//! Taking out the segments and handles that are far below the limit.
//!
//! A neighbour's end moves across a sliver, with its handle. The sliver is then matched to that end, and the neighbour
//! to its old self, from which it is no further than its control points have moved.

use alloc::vec::Vec;
use core::ops::Range;

use crate::distance::control_distance;
use crate::numeric::{Point, round_up};
use crate::reduce::fitter::{Anchor, Draft};
use crate::reduce::source::{Curve, Source};

/// A segment or a handle is a sliver if it is under this share of the limit.
const SLIVER: f64 = 0.1;

/// At any limit it must also be under this share of the size, so that the corners of a drawing stay.
const LARGEST_SLIVER: f64 = 0.01;

/// Slivers in a row that together reach over this many times the bound on one sliver are a dense polyline, and are
/// fitted like one.
const LONGEST_ROW: f64 = 5.0;

/// A row is this many times smaller than a neighbour. Else it is only the shorter steps of a polyline, and taking it
/// out would gather their turns into a corner.
const LEAST_CONTRAST: f64 = 2.0;

/// A handle is no sliver if it is over this share of its own segment.
const LONGEST_SLIVER_HANDLE: f64 = 0.05;

/// A draft for each segment that stays, with `starts_fixed` set and with the directions of its own ends.
///
/// The `pinned` vertices and the two ends stay. Of the two ends of a sliver, one of the `preferred` does.
pub(super) fn without_slivers<const D: usize>(
    source: &Source<D>,
    pinned: &[usize],
    preferred: &[usize],
    limit: f64,
) -> Vec<Draft<D>> {
    let (count, sliver) = (source.curves.len(), (SLIVER * limit).min(LARGEST_SLIVER * source.size));
    let is_pinned = |vertex: usize| vertex == 0 || vertex == count || pinned.binary_search(&vertex).is_ok();
    let is_sliver = |segment: usize| reach(source, segment..segment + 1, segment) <= sliver;
    // Each segment that stays, and the vertex at which it now starts.
    let mut kept: Vec<(usize, usize)> = Vec::with_capacity(count);
    let (mut first, mut start) = (0, 0);
    while first < count {
        let end = (first..count).find(|&next| !is_sliver(next) || next > first && is_pinned(next)).unwrap_or(count);
        // Where there is a choice a curve gives way, so that a level line stays level.
        let rank = |vertex: usize, beyond: usize| {
            (is_pinned(vertex), preferred.binary_search(&vertex).is_ok(), source.is_line.get(beyond) == Some(&true))
        };
        let stays = if end > first && rank(first, first.wrapping_sub(1)) > rank(end, end) { first } else { end };
        let size = reach(source, first..end, stays);
        let dwarfs = |neighbour: usize| {
            source.curves.get(neighbour).is_some_and(|c| LEAST_CONTRAST * size <= c.polygon_length())
        };
        // Rounding the moved handle must fit in as well.
        let is_small = size + source.noise() + source.rounding(0.0) <= LONGEST_ROW * sliver;
        let goes = end > first
            && is_small
            && !(is_pinned(first) && is_pinned(end))
            && (dwarfs(first.wrapping_sub(1)) || dwarfs(end));
        if goes {
            (first, start) = (end, stays);
        } else {
            let end = end.max(first + 1);
            kept.push((first, start));
            kept.extend((first + 1..end).map(|segment| (segment, segment)));
            (first, start) = (end, end);
        }
    }
    let ends = kept.iter().skip(1).map(|&(_, start)| start).chain([count]);
    kept.iter().zip(ends).map(|(&(segment, start), end)| stretched(source, segment, start..end, sliver)).collect()
}

/// A bound on the distance of some segments from a vertex.
fn reach<const D: usize>(source: &Source<D>, segments: Range<usize>, vertex: usize) -> f64 {
    let points = source.curves[segments].iter().flat_map(|curve| curve.points());
    let square = points.map(|point| (point - source.vertex(vertex)).square()).fold(0.0, f64::max);
    round_up::<f64, D>(num_traits::Float::sqrt(square))
}

/// The draft for a segment, with its tiny handles retracted and its ends moved out across the slivers around it.
fn stretched<const D: usize>(source: &Source<D>, segment: usize, vertices: Range<usize>, sliver: f64) -> Draft<D> {
    let old = source.segment(segment);
    let tiny =
        if sliver > source.rounding(0.0) { sliver.min(LONGEST_SLIVER_HANDLE * old.polygon_length()) } else { 0.0 };
    let retracted = |handle, node| if Point::square(handle - node) <= tiny * tiny { node } else { handle };
    let mut curve = Curve { p1: retracted(old.p1, old.p0), p2: retracted(old.p2, old.p3), ..old };
    // The directions are those from before the move, so that it makes no corner of a smooth joint.
    let [first, last] = source.directions(&curve).map(Some);
    let (start, end) =
        (Anchor::at_vertex(source, vertices.start, first), Anchor::at_vertex(source, vertices.end, last));
    for (node, handle, to) in [(&mut curve.p0, &mut curve.p1, start.point), (&mut curve.p3, &mut curve.p2, end.point)] {
        if *node != to {
            (*handle, *node) = (if handle == node { to } else { source.rounded(*handle + (to - *node)) }, to);
        }
    }
    let slivers = reach(source, vertices.start..segment, vertices.start).max(reach(
        source,
        segment + 1..vertices.end,
        vertices.end,
    ));
    let is_unchanged = curve == old && vertices.len() == 1;
    let error = if is_unchanged { 0.0 } else { slivers.max(control_distance(&old, &curve)) + source.rounding(0.0) };
    Draft { starts_fixed: true, ..Draft::new(curve, start, end, error) }
}
