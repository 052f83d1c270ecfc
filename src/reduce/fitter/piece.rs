//! A segment of the result while it is being made, and the spline that such pieces give.

use core::ops::Range;

use num_traits::Float;

use super::span::{Anchor, Span};
use crate::curve::CubicBezier;
use crate::numeric::Point;
use crate::reduce::source::{Source, vertex_at};
use crate::spline::Spline;

#[derive(Clone, Copy, Debug)]
pub(in crate::reduce) struct Piece<const D: usize> {
    pub(in crate::reduce) span: Span<D>,
    pub(in crate::reduce) origin: Origin,
    /// Whether the node at its start must stay.
    pub(in crate::reduce) starts_fixed: bool,
    /// Whether its stretch of the input is all straight edges.
    pub(in crate::reduce) is_polyline: bool,
    /// It is a line that must stay one at tolerances below this.
    pub(in crate::reduce) line_until: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::reduce) enum Origin {
    /// A segment of the input, bit for bit.
    Segment(usize),
    /// Made without regard to the directions of its anchors.
    Placed,
    /// Made to follow its anchors.
    Fitted,
}

impl<const D: usize> Piece<D> {
    /// A segment of the input, between two corners.
    pub(in crate::reduce) fn of_segment(source: &Source<D>, segment: usize) -> Self {
        let curve = source.segment(segment);
        let [first, last] = source.directions(&curve);
        let anchor = |point, t, direction| Anchor { point, place: (segment, t).into(), direction, is_free: true };
        let span = Span { curve, start: anchor(curve.p0, 0.0, first), end: anchor(curve.p3, 1.0, last), error: 0.0 };
        let is_polyline = source.is_line(segment);
        Self { span, origin: Origin::Segment(segment), starts_fixed: true, is_polyline, line_until: 0.0 }
    }

    /// The pieces for some spans of the fitter's, in a row.
    pub(in crate::reduce) fn fitted(
        spans: &[Span<D>],
        starts_fixed: bool,
        is_polyline: bool,
    ) -> impl Iterator<Item = Self> {
        spans.iter().enumerate().map(move |(index, &span)| {
            let starts_fixed = starts_fixed && index == 0;
            Self { span, origin: Origin::Fitted, starts_fixed, is_polyline, line_until: 0.0 }
        })
    }

    /// The segments of the input that it stands for, less the last if it ends within that.
    pub(in crate::reduce) fn segments(&self) -> Range<usize> {
        let vertex = |anchor: Anchor<D>| vertex_at(anchor.place).unwrap_or(anchor.place.segment);
        vertex(self.span.start)..vertex(self.span.end)
    }

    pub(in crate::reduce) fn chord(&self) -> Point<f64, D> {
        self.span.end.point - self.span.start.point
    }
}

/// The open spline of some pieces, and its error in the caller's units.
///
/// Whatever is unchanged comes from `segment`, the input in the caller's type, so that it keeps its bits.
pub(in crate::reduce) fn assemble<T: Float, const D: usize>(
    source: &Source<D>,
    pieces: &[Piece<D>],
    segment: impl Fn(usize) -> CubicBezier<T, D>,
) -> (Spline<T, D>, f64) {
    let node = |anchor: &Anchor<D>| match vertex_at(anchor.place) {
        Some(vertex) if anchor.point == source.vertex(vertex) => {
            vertex.checked_sub(1).map_or_else(|| segment(0).p0, |before| segment(before).p3)
        }
        _ => source.restore(anchor.point),
    };
    let mut spline = Spline::point(node(&pieces[0].span.start));
    spline.points.reserve(3 * pieces.len());
    for Piece { span: Span { curve, end, .. }, origin, .. } in pieces {
        spline.push(&match *origin {
            Origin::Segment(index) => segment(index),
            _ if curve.is_line() => CubicBezier::line(spline.end(), node(end)),
            _ => CubicBezier { p3: node(end), ..curve.map(|point| source.restore(point)) },
        });
    }
    (spline, largest_error(pieces) * source.scale.unit)
}

pub(in crate::reduce) fn largest_error<const D: usize>(pieces: &[Piece<D>]) -> f64 {
    pieces.iter().map(|piece| piece.span.error).fold(0.0, f64::max)
}
