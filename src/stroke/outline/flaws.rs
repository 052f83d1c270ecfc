//! Flaws: segments, handles and hooks that are too small to see.
//!
//! A path with rounded coordinates often closes with a tiny line, or has a handle that misses its node backwards. Those
//! point anywhere, and turn the normals as far as any corner does. A stroke must draw that, but an offset is better
//! without it: the left of a tiny loop is all round it.

use alloc::vec::Vec;

use super::turn::Turn;
use crate::numeric::Point;
use crate::stroke::frame::{Curve, Frame};
use crate::stroke::parallel::{RegularPiece, cut};

/// A handle counts as retracted only up to this share of its segment, so that a small curve does not become a line.
const MAX_HANDLE_SHARE: f64 = 1.0 / 16.0;

/// How often a segment is cut at its extrema. Retracting the handles of a part can give that a new hook.
const MAX_CUTS: u32 = 2;

/// A step in a smooth stretch gets round joins if it is no longer than this share of the radius.
const STEP_SHARE: f64 = 0.01;

/// The cosine of the most that the path may turn across such a step: 8°. Round and bevelled joins then differ by a
/// quarter of the step's greatest length.
const SMOOTH_COSINE: f64 = 0.99;

/// Cuts a spline's segments into pieces, but for the flaws that stay within `reach` of a node. A node moves by up to
/// that and a handle by up to twice that, so the path moves by under 4/3 of it.
pub(super) fn cut_without_flaws(
    segments: impl ExactSizeIterator<Item = Curve>,
    is_loop: bool,
    reach: f64,
    frame: &Frame,
    pieces: &mut Vec<RegularPiece>,
) {
    let mut path = Visible { parts: Vec::with_capacity(segments.len()), node: None, is_loop, reach };
    for (index, segment) in segments.enumerate() {
        path.add(segment, index, 0);
    }
    path.close();

    let mut last_segment = None;
    for (curve, segment) in path.parts {
        let before = pieces.len();
        cut(&curve, frame, pieces);
        // A joint inside a segment is round, whatever the join.
        if last_segment.replace(segment) == Some(segment) && 0 < before && before < pieces.len() {
            (pieces[before - 1].end.is_cusp, pieces[before].start.is_cusp) = (true, true);
        }
    }
}

/// What is left of a path without its flaws.
struct Visible {
    /// Each with the index of the segment that it is, or is a part of.
    parts: Vec<(Curve, usize)>,
    /// The last node that is kept.
    node: Option<Point<f64>>,
    is_loop: bool,
    reach: f64,
}

impl Visible {
    fn add(&mut self, curve: Curve, segment: usize, cuts: u32) {
        let (curve, node) = (self.retracted(&curve), *self.node.get_or_insert(curve.p0));
        if cuts < MAX_CUTS && self.has_hook(&curve) {
            parts_between_turns(&curve).for_each(|part| self.add(part, segment, cuts + 1));
        } else if !self.stays_near(&curve, node) {
            // Closing a gap turns a short segment, and with it the normal at which a part of an open offset may end.
            // The pen can bridge the gap instead, but a loop must be closed to be tested for crossings.
            self.parts.push((if self.is_loop { starting_at(&curve, node) } else { curve }, segment));
            self.node = Some(curve.p3);
        }
    }

    fn close(&mut self) {
        if let Some(start) = self.parts.first().filter(|_| self.is_loop).map(|(first, _)| first.p0)
            && let Some((last, _)) = self.parts.last_mut()
        {
            *last = starting_at(&last.reverse(), start).reverse();
        }
    }

    /// Whether the curve turns back by a flaw, or so nearly stops that it may.
    fn has_hook(&self, curve: &Curve) -> bool {
        curve.sides().iter().any(|side| side.dot(curve.p3 - curve.p0) < 0.0)
            && parts_between_turns(curve).any(|part| self.stays_near(&part, part.p0) || self.retracted(&part) != part)
    }

    fn retracted(&self, curve: &Curve) -> Curve {
        curve.with_handles_retracted(self.reach.min(MAX_HANDLE_SHARE * curve.longest_side()))
    }

    fn stays_near(&self, curve: &Curve, node: Point<f64>) -> bool {
        curve.points().iter().all(|&point| (point - node).square() <= self.reach * self.reach)
    }
}

/// The parts of a curve between its extrema. One that only pauses has none, and is cut where it is slowest.
fn parts_between_turns(curve: &Curve) -> impl Iterator<Item = Curve> {
    let [a, b, c] = curve.sides().map(|side| side.dot(curve.p3 - curve.p0));
    let slowest = Some((a - b) / (a - 2.0 * b + c)).filter(|&t| 0.0 < t && t < 1.0 && curve.extrema().next().is_none());
    let knots = curve.extrema().chain(slowest);
    [0.0].into_iter().chain(knots.clone()).zip(knots.chain([1.0])).map(|(from, to)| curve.subsegment(from..to))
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
        let has_corner = || {
            [[before, step], [step, after]]
                .iter()
                .any(|&[a, b]| !Turn::between(&pieces[a], &pieces[b]).is_slight(frame))
        };
        if is_smooth && has_corner() && pieces[step].curve.longest_side() <= STEP_SHARE * frame.radius {
            (pieces[before].end.is_cusp, pieces[step].end.is_cusp) = (true, true);
        }
    }
}
