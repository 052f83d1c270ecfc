//! First pieces for a polyline, from the top down: one cubic if it fits, and else two halves.
//!
//! A fit looks at a fixed number of samples, and only one that passes them walks along the edges. So the time is
//! linear, and the reducer starts from a few pieces for each that it will leave instead of one for each edge.

use alloc::vec::Vec;

use super::trace::Trace;
use crate::numeric::round_up;
use crate::reduce::fitter::piece::{Origin, Piece};
use crate::reduce::fitter::span::{Anchor, Span};
use crate::reduce::fitter::{Fitter, Stretch};
use crate::reduce::source::{Curve, Source};

/// Appends pieces within `limit` of a trace, from the anchor at its `start` to that at its `end`.
pub(in crate::reduce) fn seed<const D: usize>(
    fitter: &mut Fitter<D>,
    trace: &Trace<D>,
    [start, end]: [Anchor<D>; 2],
    limit: f64,
    pieces: &mut Vec<Piece<D>>,
) {
    let source = fitter.source;
    let mut from = Stop { vertex: trace.first_vertex(), anchor: start };
    let mut ahead = alloc::vec![Stop { vertex: trace.last_vertex(), anchor: end }];
    while let Some(&to) = ahead.last() {
        if let Some((span, origin)) = one_piece(fitter, from, to, limit) {
            let starts_fixed = from.vertex == trace.first_vertex();
            pieces.push(Piece { span, origin, starts_fixed, is_polyline: true, line_until: 0.0 });
            from = to;
            ahead.pop();
        } else {
            let (start, end) = (from.anchor.place, to.anchor.place);
            let middle = source.place((source.measure(start) + source.measure(end)) / 2.0, start, end);
            let vertex = (middle.segment + usize::from(middle.t > 0.5)).clamp(from.vertex + 1, to.vertex - 1);
            ahead.push(Stop { vertex, anchor: trace.node(vertex) });
        }
    }
}

/// A vertex, and the node that stands for it.
#[derive(Clone, Copy)]
struct Stop<const D: usize> {
    vertex: usize,
    anchor: Anchor<D>,
}

/// It never fails for a single edge.
fn one_piece<const D: usize>(
    fitter: &mut Fitter<D>,
    from: Stop<D>,
    to: Stop<D>,
    limit: f64,
) -> Option<(Span<D>, Origin)> {
    let (start, end) = (from.anchor, to.anchor);
    if to.vertex == from.vertex + 1 {
        return Some((edge(fitter.source, from, to), Origin::Placed));
    } else if let Some(line) = (start.is_free && end.is_free).then(|| fitter.line(start, end, limit).ok()).flatten() {
        return Some((line, Origin::Fitted));
    }
    let stretch = Stretch { start, end, places: &[start.place, end.place], count: 1, handles: None };
    fitter.within(&stretch, limit).ok().map(|spans| (spans[0], Origin::Fitted))
}

/// The line for one edge. Two lines are no further apart than their ends.
fn edge<const D: usize>(source: &Source<D>, from: Stop<D>, to: Stop<D>) -> Span<D> {
    let shift = |stop: Stop<D>| stop.anchor.point.distance(source.vertex(stop.vertex));
    let shift = shift(from).max(shift(to));
    let error = if shift > 0.0 { round_up::<f64, D>(shift) + source.rounding(0.0) } else { 0.0 };
    Span { curve: Curve::line(from.anchor.point, to.anchor.point), start: from.anchor, end: to.anchor, error }
}
