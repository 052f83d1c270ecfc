//! Reading a drawing's character before it is simplified: its corners, its lines and the direction at each joint.

use alloc::vec::Vec;
use core::ops::Range;

use super::extrema::{is_along_an_axis, levelled};
use super::lines::mark_lines;
use super::slivers::pieces_without_slivers;
use crate::reduce::fitter::Fitter;
use crate::reduce::fitter::piece::Piece;
use crate::reduce::points::seed::seed;
use crate::reduce::points::trace::Trace;
use crate::reduce::source::{Curve, Source, angle_between, vertex_at};

/// Fewer steps than this are merged one by one, which is as quick as seeding them.
const FEWEST_TO_SEED: usize = 4;

/// Of a curve's length: about the handle that one which is retracted must be drawn out to, if it is to turn.
const LEAST_LEVER: f64 = 0.1;

/// In radians. A sliver that turns further is a rounded corner, and becomes a sharp one.
const MOST_SLIVER_TURN: f64 = 0.3;

/// What must be kept of the input.
pub(in crate::reduce) struct Outline<'a> {
    pub(in crate::reduce) closed: bool,
    pub(in crate::reduce) corner_angle: f64,
    pub(in crate::reduce) keeps_lines: bool,
    /// The vertices that stay, in order.
    pub(in crate::reduce) pinned: &'a [usize],
    /// Those of them that are extremes, in order, if extremes are kept.
    pub(in crate::reduce) extremes: Option<&'a [usize]>,
}

impl Outline<'_> {
    /// The input's segments, without the slivers at a tolerance, and with corners and lines marked.
    pub(in crate::reduce) fn segments<const D: usize>(&self, source: &Source<D>, tolerance: f64) -> Vec<Piece<D>> {
        let mut pieces = pieces_without_slivers(source, self.pinned, tolerance);
        for (before, after) in self.joints(pieces.len()) {
            if self.is_smooth(source, &pieces[before], &pieces[after]) {
                (pieces[before].span.end.is_free, pieces[after].span.start.is_free) = (false, false);
                pieces[after].starts_fixed = after == 0 || starts_at(&pieces[after], self.pinned);
            }
        }
        if self.keeps_lines {
            mark_lines(source, &mut pieces, tolerance);
        }
        pieces
    }

    /// Pieces to start reducing from: those [`segments`](Self::segments), with one direction at each smooth joint,
    /// and with a seed within `limit` for each polyline that traces a curve.
    pub(in crate::reduce) fn pieces<const D: usize>(
        &self,
        fitter: &mut Fitter<D>,
        mut segments: Vec<Piece<D>>,
        limit: f64,
    ) -> Vec<Piece<D>> {
        let polylines = polylines(fitter.source, &segments, limit);
        for (steps, trace) in &polylines {
            segments[steps.start].span.start.direction = trace.start().direction;
            segments[steps.end - 1].span.end.direction = trace.end().direction;
        }
        self.share_directions(&mut segments, limit);
        if polylines.is_empty() {
            return segments;
        }
        let (mut pieces, mut done) = (Vec::new(), 0);
        for (steps, trace) in polylines {
            pieces.extend(&segments[done..steps.start]);
            let (first, last, before) = (&segments[steps.start], &segments[steps.end - 1], pieces.len());
            seed(fitter, &trace, [first.span.start, last.span.end], limit, &mut pieces);
            pieces[before].starts_fixed = first.starts_fixed;
            done = steps.end;
            if pieces.len() - before >= steps.len() {
                pieces.truncate(before);
                done = steps.start;
            }
        }
        pieces.extend(&segments[done..]);
        pieces
    }

    /// A sliver that has gone leaves its own turn at the joint, which makes no corner of what was smooth throughout.
    fn is_smooth<const D: usize>(&self, source: &Source<D>, before: &Piece<D>, after: &Piece<D>) -> bool {
        let turn = angle_between(before.span.end.direction, after.span.start.direction);
        let was_smooth = || {
            let segments = before.segments().chain(after.segments());
            let ends = segments.map(|segment| source.directions(&source.segment(segment)));
            ends.clone().zip(ends.skip(1)).all(|([_, from], [to, _])| angle_between(from, to) <= self.corner_angle)
        };
        turn <= self.corner_angle || turn <= MOST_SLIVER_TURN && was_smooth()
    }

    /// The pieces before and after each joint.
    fn joints(&self, count: usize) -> impl Iterator<Item = (usize, usize)> + use<> {
        (usize::from(!self.closed)..count).map(move |after| ((after + count - 1) % count, after))
    }

    /// A line that stays gives its direction. Else an extreme is level, and elsewhere each side counts by its leverage.
    fn share_directions<const D: usize>(&self, pieces: &mut [Piece<D>], limit: f64) {
        for (before, after) in self.joints(pieces.len()) {
            let (a, b) = (pieces[before], pieces[after]);
            if b.span.start.is_free {
                continue;
            }
            let (incoming, outgoing) = (a.span.end.direction, b.span.start.direction);
            let mean = incoming * leverage(&a.span.curve.reverse()) + outgoing * leverage(&b.span.curve);
            let mean = mean.normalize().unwrap_or(outgoing);
            let along_line = |piece: &Piece<D>| piece.chord().normalize().filter(|_| piece.span.curve.is_line());
            let direction = match (a.line_until > limit, b.line_until > limit) {
                (true, false) => along_line(&a).unwrap_or(incoming),
                (false, true) => along_line(&b).unwrap_or(outgoing),
                _ if self.extremes.is_some_and(|extremes| starts_at(&b, extremes)) => levelled(mean),
                _ => mean,
            };
            (pieces[before].span.end.direction, pieces[after].span.start.direction) = (direction, direction);
        }
        // A level handle at a corner or an end stays level too.
        for piece in pieces.iter_mut().filter(|piece| self.extremes.is_some() && !piece.is_polyline) {
            for anchor in [&mut piece.span.start, &mut piece.span.end] {
                anchor.is_free &= !is_along_an_axis(anchor.direction);
            }
        }
    }
}

/// How far a curve moves when its direction at the start turns, but for a factor.
fn leverage<const D: usize>(curve: &Curve<D>) -> f64 {
    (curve.p1 - curve.p0).norm() + LEAST_LEVER * curve.polygon_length()
}

fn starts_at<const D: usize>(piece: &Piece<D>, vertices: &[usize]) -> bool {
    vertex_at(piece.span.start.place).is_some_and(|vertex| vertices.binary_search(&vertex).is_ok())
}

/// The runs of pieces that are steps of a polyline at `limit`.
fn polylines<'a, const D: usize>(
    source: &'a Source<D>,
    pieces: &[Piece<D>],
    limit: f64,
) -> Vec<(Range<usize>, Trace<'a, D>)> {
    let is_step = |piece: &Piece<D>| piece.line_until <= limit && piece.segments().all(|i| source.is_line(i));
    let (mut found, mut start) = (Vec::new(), 0);
    for run in pieces.chunk_by(|a, b| !b.starts_fixed && is_step(a) && is_step(b)) {
        if run.len() >= FEWEST_TO_SEED {
            let segments = run[0].segments().start..run[run.len() - 1].segments().end;
            found.push((start..start + run.len(), Trace::new(source, segments, limit)));
        }
        start += run.len();
    }
    found
}
