//! Taking out segments that are far below the tolerance, whatever their joints.
//!
//! A neighbour's end moves across the sliver, with its handle. The sliver is then matched to that end, and the
//! neighbour to its old self, from which no control point has moved further than the sliver reaches.

use alloc::vec::Vec;
use core::ops::Range;

use crate::distance::control_distance;
use crate::numeric::{Point, round_up};
use crate::reduce::fitter::piece::{Origin, Piece};
use crate::reduce::fitter::span::Anchor;
use crate::reduce::source::Source;

/// Of the tolerance: what is smaller is a sliver.
const SLIVER: f64 = 0.1;

/// Of the tolerance: slivers in a row that reach further are a dense polyline, and are fitted like one.
const LONGEST_ROW: f64 = 0.5;

/// Slivers are this many times smaller than a neighbour. Else they are only the shorter steps of a polyline, and
/// taking them out would gather their turns into a corner.
const LEAST_CONTRAST: f64 = 4.0;

/// Of the input's size: a greater tolerance makes no more slivers, so the corners of a drawing outlast any.
const GREATEST_TOLERANCE: f64 = 0.1;

/// The segments of the input as pieces, without slivers. The `pinned` vertices and the two ends stay.
pub(in crate::reduce) fn pieces_without_slivers<const D: usize>(
    source: &Source<D>,
    pinned: &[usize],
    tolerance: f64,
) -> Vec<Piece<D>> {
    let (count, tolerance) = (source.curves.len(), tolerance.min(GREATEST_TOLERANCE * source.size));
    let is_fixed = |vertex: usize| vertex == 0 || vertex == count || pinned.binary_search(&vertex).is_ok();
    let is_sliver = |segment: usize| is_sliver(source, segment..segment + 1, tolerance);
    let mut pieces: Vec<Piece<D>> = Vec::with_capacity(count);
    let mut first = 0;
    while first < count {
        let end = (first..count).find(|&next| !is_sliver(next) || next > first && is_fixed(next)).unwrap_or(count);
        // Where there is a choice a curve gives way, so that a level line stays level.
        let goes_to_next = !is_fixed(end) && (is_fixed(first) || source.is_line(first - 1) && !source.is_line(end));
        let kept = if goes_to_next { first } else { end };
        let error = reach(source, first..end, source.vertex(kept));
        let moved = |anchor| Anchor { point: source.vertex(kept), place: source.place_of(kept), ..anchor };
        // Rounding the moved handle must fit in as well.
        let is_short = end > first && error + source.noise() + source.rounding(0.0) <= LONGEST_ROW * tolerance;
        let dwarfs = |neighbour: usize| LEAST_CONTRAST * error <= source.curves[neighbour].polygon_length();
        let may_go = is_short && (first > 0 && dwarfs(first - 1) || end < count && dwarfs(end));
        match pieces.last_mut() {
            _ if may_go && goes_to_next => {
                let next = Piece::of_segment(source, end);
                pieces.push(stretched(source, &next, moved(next.span.start), next.span.end, error));
                first = end + 1;
            }
            Some(last) if may_go && !is_fixed(first) => {
                *last = stretched(source, last, last.span.start, moved(last.span.end), error);
                first = end;
            }
            _ => {
                let end = end.max(first + 1);
                pieces.extend((first..end).map(|segment| Piece::of_segment(source, segment)));
                first = end;
            }
        }
    }
    pieces
}

/// Whether some segments in a row are together no larger than a sliver.
pub(in crate::reduce) fn is_sliver<const D: usize>(
    source: &Source<D>,
    mut segments: Range<usize>,
    tolerance: f64,
) -> bool {
    let (start, most) = (source.vertex(segments.start), SLIVER * tolerance.min(GREATEST_TOLERANCE * source.size));
    segments.all(|segment| reach(source, segment..segment + 1, start) <= most)
}

/// A bound on the distance of some segments from a point.
fn reach<const D: usize>(source: &Source<D>, segments: Range<usize>, from: Point<f64, D>) -> f64 {
    let points = source.curves[segments].iter().flat_map(|curve| curve.points());
    let square = points.map(|point| (point - from).square()).fold(0.0, f64::max);
    round_up::<f64, D>(num_traits::Float::sqrt(square))
}

/// A piece with one end moved across slivers that are within `reach` of it.
fn stretched<const D: usize>(
    source: &Source<D>,
    piece: &Piece<D>,
    start: Anchor<D>,
    end: Anchor<D>,
    reach: f64,
) -> Piece<D> {
    let (old, mut span) = (piece.span.curve, piece.span);
    let carried = |handle, from, to| if handle == from { to } else { source.rounded(handle + (to - from)) };
    if start.point != old.p0 {
        (span.curve.p0, span.curve.p1) = (start.point, carried(old.p1, old.p0, start.point));
    }
    if end.point != old.p3 {
        (span.curve.p3, span.curve.p2) = (end.point, carried(old.p2, old.p3, end.point));
    }
    // An earlier move was at the other end, and touched other control points.
    span.error = span.error.max(reach.max(control_distance(&old, &span.curve)) + source.rounding(0.0));
    // The anchors keep their directions, so that the move makes no corner of a smooth joint.
    (span.start, span.end) = (start, end);
    Piece { span, origin: Origin::Placed, ..*piece }
}
