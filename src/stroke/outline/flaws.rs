//! Flaws: segments and hooks that are too small to see.
//!
//! A path with rounded coordinates often closes with a tiny line, or has a handle that misses its node backwards. Those
//! point anywhere, and turn the normals as far as any corner does. A stroke must draw that, but an offset is better
//! without it: the left of a tiny loop is all round it.

use alloc::vec::Vec;

use crate::numeric::Point;
use crate::stroke::frame::{Curve, Frame};
use crate::stroke::parallel::{RegularPiece, cut};

/// A step in a smooth stretch gets round joins if it is no longer than this share of the radius.
const STEP_SHARE: f64 = 0.01;

/// The cosine of the most that the path may turn across such a step: 8°. Round and bevelled joins then differ by a
/// quarter of the step's greatest length.
const SMOOTH_COSINE: f64 = 0.99;

/// A handle counts as retracted only up to this share of its segment, so that a small curve does not become a line.
const MAX_HANDLE_SHARE: f64 = 1.0 / 16.0;

/// A segment without flaws, or a part of one.
struct Part {
    curve: Curve,
    /// Whether it goes on from another part of its segment. Such a joint is round, like a cusp.
    is_continuation: bool,
}

/// Cuts the segments into pieces, but for the segments, hooks and handles that stay within `reach` of a node. A node moves
/// by up to that and a handle by up to twice that, so the path moves by under 4/3 of it.
pub(super) fn cut_without_flaws(
    segments: impl ExactSizeIterator<Item = Curve>,
    is_loop: bool,
    reach: f64,
    frame: &Frame,
    pieces: &mut Vec<RegularPiece>,
) {
    for Part { curve, is_continuation } in visible_parts(segments, is_loop, reach) {
        let before = pieces.len();
        cut(&curve, frame, pieces);
        if is_continuation && 0 < before && before < pieces.len() {
            (pieces[before - 1].end.is_cusp, pieces[before].start.is_cusp) = (true, true);
        }
    }
}

/// Drops what stays within `reach` of the last node that is kept, and closes the gaps.
fn visible_parts(segments: impl ExactSizeIterator<Item = Curve>, is_loop: bool, reach: f64) -> Vec<Part> {
    let is_near =
        |curve: &Curve, node: Point<f64>| curve.points().iter().all(|&p| (p - node).square() <= reach * reach);
    let mut parts: Vec<Part> = Vec::with_capacity(segments.len());
    let mut segments = segments.peekable();
    let Some(start) = segments.peek().map(|first| first.p0) else { return parts };
    for segment in segments {
        let segment = segment.with_handles_retracted(reach.min(MAX_HANDLE_SHARE * segment.longest_side()));
        let before = parts.len();
        let mut add = |curve: Curve| {
            let node = parts.last().map_or(start, |last| last.curve.p3);
            if !is_near(&curve, node) {
                // An open end leaves no gap to close.
                let curve = if parts.is_empty() && !is_loop { curve } else { starting_at(&curve, node) };
                parts.push(Part { curve, is_continuation: parts.len() > before });
            }
        };
        if turns_back(&segment) && monotone_parts(&segment).any(|part| is_near(&part, part.p0)) {
            monotone_parts(&segment).for_each(add);
        } else {
            add(segment);
        }
    }
    if is_loop && let Some(Part { curve, .. }) = parts.last_mut() {
        *curve = starting_at(&curve.reverse(), start).reverse();
    }
    parts
}

fn turns_back(curve: &Curve) -> bool {
    curve.sides().iter().any(|side| side.dot(curve.p3 - curve.p0) < 0.0)
}

fn monotone_parts(curve: &Curve) -> impl Iterator<Item = Curve> {
    curve.extrema().chain([1.0]).scan(0.0, |from, to| Some(curve.subsegment(core::mem::replace(from, to)..to)))
}

/// A retracted handle goes with the node, so that a line stays a line.
fn starting_at(curve: &Curve, node: Point<f64>) -> Curve {
    let moved = |point| if point == curve.p0 { node } else { point };
    Curve { p0: node, p1: moved(curve.p1), p2: moved(curve.p2), p3: curve.p3 }
}

/// Gives round joins to each small step in a smooth stretch. Two bevels would leave a crack as deep as the radius.
pub(super) fn round_off_steps(pieces: &mut [RegularPiece], is_loop: bool, frame: &Frame) {
    let count = pieces.len();
    for step in if is_loop { 0..count } else { 1..count.saturating_sub(1) } {
        let (before, after) = ((step + count - 1) % count, (step + 1) % count);
        let is_smooth = pieces[before].end.tangent.dot(pieces[after].start.tangent) >= SMOOTH_COSINE;
        if is_smooth && pieces[step].curve.longest_side() <= STEP_SHARE * frame.radius {
            (pieces[before].end.is_cusp, pieces[step].end.is_cusp) = (true, true);
        }
    }
}
