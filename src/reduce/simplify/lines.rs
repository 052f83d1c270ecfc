//! Which straight edges are meant as lines, and which are only steps of a polyline that traces a curve.
//!
//! A curve through an edge of length L, which turns by θ at the edge's ends, bulges from it by L·θ/8. If that is
//! about the limit or less, the edge may well be a chord of that curve. If it is more, no curve is near it.

use alloc::vec::Vec;

use crate::measure::distance_from_chord;
use crate::merge::longest_run;
use crate::numeric::Point;
use crate::reduce::fitter::Draft;
use crate::reduce::source::{Source, angle_between};

/// An edge of fewer limits than this may always bend.
const LONG: f64 = 8.0;

/// The handles of a straight cubic may have been rounded. They may be off its chord by the lesser of these shares of
/// its length and of the limit.
const STRAIGHT_BY_LENGTH: f64 = 2e-3;
const STRAIGHT_BY_LIMIT: f64 = 0.25;

/// The greatest bulge of a step, in limits. A curve through the middle of the bulge halves the distance, and the turn
/// at one end may overrate it.
const STEP_BULGE: f64 = 3.0;

/// An edge is no step if it is this many times longer than all around it. The runs of a pixel circle differ by under 3.
const OUTSTANDING: f64 = 5.0;

/// Nor is one of over this share of the drawing's size, across which the polyline turns by under so many radians.
const SIDE: f64 = 0.1;
const SIDE_TURN: f64 = 0.005;

/// The polyline is looked at for this share of an edge's length beyond its ends, which evens out stairs and jitter.
const SURROUNDINGS: f64 = 0.4;

/// Edges that point along their common chord to within this many radians are in line.
const COLLINEAR: f64 = 0.02;

/// Sets `is_kept_line`. The corners must have been marked.
pub(super) fn mark_lines<const D: usize>(source: &Source<D>, drafts: &mut [Draft<D>], limit: f64) {
    let is_long = |draft: &Draft<D>| draft.chord().norm() > LONG * limit;
    let is_edge = |draft: &Draft<D>| is_straight(source, draft, limit);
    for run in drafts.chunk_by_mut(|a, b| b.start.direction.is_some() && is_edge(a) && is_edge(b)) {
        for index in 0..run.len() {
            run[index].is_kept_line =
                is_long(&run[index]) && is_edge(&run[index]) && !is_step(source, run, index, limit);
        }
    }
}

fn is_straight<const D: usize>(source: &Source<D>, draft: &Draft<D>, limit: f64) -> bool {
    let length = draft.chord().norm();
    let allowed = (STRAIGHT_BY_LENGTH * length).min(STRAIGHT_BY_LIMIT * limit) + source.noise().min(length / LONG);
    draft.curve.is_line() || distance_from_chord(&[draft.curve], allowed) <= allowed
}

/// Whether an edge of a smooth run could be a chord of a curve that the run traces. That takes three edges.
fn is_step<const D: usize>(source: &Source<D>, run: &[Draft<D>], index: usize, limit: f64) -> bool {
    let length = run[index].chord().norm();
    let sides = [surroundings(run[..index].iter().rev(), length), surroundings(run[index + 1..].iter(), length)];
    let own = run[index].chord() / length;
    let [before, after] = sides.map(|(chord, _)| chord.normalize().unwrap_or(own));
    let bulge = length * angle_between(before, own).max(angle_between(own, after)) / 8.0;
    let stands_out = sides.iter().all(|&(_, longest)| length > OUTSTANDING * longest);
    let is_straight_side = length > SIDE * source.size && angle_between(before, after) <= SIDE_TURN;
    // A line between cubics was drawn as one, however straight those are.
    let neighbours = [index.wrapping_sub(1), index + 1].map(|other| run.get(other).is_some_and(|d| d.curve.is_line()));
    let is_lone_line = run[index].curve.is_line() && neighbours == [false; 2];
    run.len() >= 3 && !is_lone_line && bulge <= STEP_BULGE * limit && !stands_out && !is_straight_side
}

/// The chord of the edges on one side of an edge of this `length`, and the length of the longest of them.
fn surroundings<'a, const D: usize>(edges: impl Iterator<Item = &'a Draft<D>>, length: f64) -> (Point<f64, D>, f64) {
    let (mut chord, mut longest, mut walked) = (Point::zero(), 0.0, 0.0);
    for edge in edges.map(Draft::chord) {
        (chord, longest, walked) = (chord + edge, edge.norm().max(longest), walked + edge.norm());
        if walked >= SURROUNDINGS * length {
            break;
        }
    }
    (chord, longest)
}

/// Makes one line of each kept line and the edges that are in line with it.
pub(super) fn join_collinear<const D: usize>(source: &Source<D>, mut drafts: &[Draft<D>], limit: f64) -> Vec<Draft<D>> {
    let joined = |run: &[Draft<D>]| {
        let (first, last) = (&run[0], &run[run.len() - 1]);
        let direction = (last.end.point - first.start.point).normalize()?;
        let is_in_line = |draft: &Draft<D>| {
            let [leaving, arriving] = source.directions(&draft.curve);
            let ways = [leaving, draft.chord() / draft.chord().norm(), arriving];
            ways.iter().all(|&way| (way - direction).norm() <= COLLINEAR) && is_straight(source, draft, limit)
        };
        let may_join = !run[1..].iter().any(|draft| draft.starts_fixed)
            && run.iter().any(|draft| draft.is_kept_line)
            && run.iter().all(is_in_line);
        let line = may_join.then(|| Draft::line(source, first.start, last.end, limit))??;
        Some(Draft { starts_fixed: first.starts_fixed, is_kept_line: true, ..line })
    };
    let mut result = Vec::with_capacity(drafts.len());
    while let Some(&first) = drafts.first() {
        let (count, draft) = longest_run(2, drafts.len(), |count| joined(&drafts[..count])).unwrap_or((1, first));
        result.push(draft);
        drafts = &drafts[count..];
    }
    result
}
