//! From the caller's splines to a graph, and from pieces of their segments back to splines.

use alloc::vec::Vec;

use num_traits::Float;

use super::edge::{Edge, Run, Winding, with_ends};
use super::graph::Graph;
use super::sliver::fits_strip;
use crate::curve::{Bezier, CubicBezier};
use crate::error::{Error, check_tolerance};
use crate::numeric::{Point, Scalar, Scale, allowance, is_certifiable};
use crate::spline::{Location, Spline};

/// The least tolerance in units of the input type's ρ, so that a piece of a segment still coincides with it once rounded.
const LEAST_FOR_INPUT: f64 = 2.0;

/// The least tolerance in units of the ρ of `f64`, so that a snap takes in all that the sweep cannot tell apart.
const LEAST_FOR_SWEEP: f64 = 16.0;

/// The caller's segments. Segment i is the source i of the graph, and starts at its vertex i.
pub(crate) struct Input<T> {
    segments: Vec<CubicBezier<T>>,
    scale: Scale<f64>,
}

impl<T: Float> Input<T> {
    /// The graph of the `contours`, each closed and with its weight, and then of the `splines` as they are, with none.
    pub(crate) fn read(
        contours: &[(&Spline<T>, Winding)],
        splines: &[&Spline<T>],
        tolerance: T,
    ) -> Result<(Self, Graph), Error> {
        check_tolerance(tolerance)?;
        let all = contours.iter().map(|&(contour, _)| contour).chain(splines.iter().copied());
        let magnitude = all.clone().map(Spline::magnitude).fold(T::zero(), T::greater);
        // The handle of a quadratic piece is computed from differences, which must not overflow.
        if !is_certifiable(magnitude) || !(magnitude * T::of(4.0)).is_finite() {
            return Err(Error::OutOfRange);
        }
        let scale = Scale::moderate(magnitude.widen());
        let rescale = |point: Point<T>| point.cast::<f64>() * scale.factor;

        let most = all.map(|spline| spline.segment_count() + 1).sum();
        let (mut segments, mut sources) = (Vec::with_capacity(most), Vec::with_capacity(most));
        let mut add = |spline: &Spline<T>, closing: Option<CubicBezier<T>>, weight| {
            let first = segments.len();
            segments.extend(spline.segments().chain(closing));
            for index in first..segments.len() {
                let end = if index + 1 < segments.len() { index + 1 } else { first };
                sources.push(Edge::new(segments[index].map(rescale), [index, end], index, weight));
            }
        };
        for &(contour, weight) in contours {
            let (start, end) = (contour.start(), contour.end());
            add(contour, (start != end).then(|| CubicBezier::line(end, start)), weight);
        }
        splines.iter().for_each(|spline| add(spline, None, [0, 0]));

        let mut vertices = Vec::with_capacity(2 * most);
        vertices.extend(sources.iter().map(|source| source.curve.p0));
        for source in &mut sources {
            // The end of an open spline starts no segment.
            if source.curve.p3 != vertices[source.vertices[1]] {
                source.vertices[1] = vertices.len();
                vertices.push(source.curve.p3);
            }
        }

        let size = magnitude.widen() * scale.factor;
        let least = (LEAST_FOR_SWEEP * allowance(size)).max(LEAST_FOR_INPUT * allowance(T::one()).widen() * size);
        // Any two points are within 3·M of each other, so a larger radius would do no more.
        let snap_radius = ((tolerance.widen() * scale.factor).max(least) / 2.5).min(3.0 * size);
        Ok((Self { segments, scale }, Graph::new(vertices, sources, snap_radius, allowance(size))))
    }

    /// The closed spline with a segment for each run, unless it is no wider than the snap radius.
    pub(crate) fn contour(&self, graph: &Graph, runs: &[Run]) -> Option<Spline<T>> {
        let node = |vertex: usize| match self.segments.get(vertex) {
            Some(segment) => segment.p0,
            None => self.narrow(graph.vertices[vertex]),
        };
        let mut points = Vec::with_capacity(3 * runs.len() + 1);
        points.push(node(runs[0].vertices[0]));
        let mut contour = Spline { points, closed: true };
        for run in runs {
            contour.push(&self.piece(graph, run.source, run.range, run.vertices.map(node)));
        }
        (!fits_strip(&contour, self.scale.factor, graph.snap_radius)).then_some(contour)
    }

    /// The open spline between two places, whose segments count over the whole input.
    pub(crate) fn part(&self, graph: &Graph, from: Location<f64>, to: Location<f64>) -> Result<Spline<T>, Error> {
        let point = |source: usize, t: f64| match t {
            0.0 => self.segments[source].p0,
            1.0 => self.segments[source].p3,
            _ => self.narrow(graph.sources[source].eval(t)),
        };
        let mut part = Spline::point(point(from.segment, from.t));
        for source in from.segment..=to.segment {
            let first = if source == from.segment { from.t } else { 0.0 };
            let last = if source == to.segment { to.t } else { 1.0 };
            if first < last {
                part.push(&self.piece(graph, source, [first, last], [part.end(), point(source, last)]));
            }
        }
        part.in_range()
    }

    /// A piece of a source with new ends, and of the same degree.
    fn piece(&self, graph: &Graph, source: usize, range: [f64; 2], [start, end]: [Point<T>; 2]) -> CubicBezier<T> {
        let Some(segment) = self.segments.get(source) else { return CubicBezier::line(start, end) };
        let whole = if range[0] < range[1] { *segment } else { segment.reverse() };
        let is_node = range.map(|t| t == 0.0 || t == 1.0);
        if is_node == [true; 2] && whole.p0.has_bits_of(start) && whole.p3.has_bits_of(end) {
            return whole;
        }
        if segment.is_line() {
            return CubicBezier::line(start, end);
        }
        let curve = graph.sources[source].curve;
        let piece = curve.subsegment(range[0]..range[1]);
        let [from_start, from_end] = quadratic_controls(&curve);
        if (from_start - from_end).magnitude() <= 2.0 * segment.rounding_allowance().widen() * self.scale.factor {
            // An end that is a node of the input keeps a level or upright tangent exactly.
            let control = quadratic_controls(&piece)[usize::from(!is_node[0])];
            return Bezier { points: [start, self.narrow(control), end] }.to_cubic();
        }
        let moved = with_ends(&piece, start.cast() * self.scale.factor, end.cast() * self.scale.factor);
        CubicBezier { p0: start, p1: self.narrow(moved.p1), p2: self.narrow(moved.p2), p3: end }
    }

    fn narrow(&self, point: Point<f64>) -> Point<T> {
        (point * self.scale.unit).cast()
    }
}

/// The control point of the quadratic that this cubic would be, as told from its start and from its end.
fn quadratic_controls(curve: &CubicBezier<f64>) -> [Point<f64>; 2] {
    [curve.p0.toward(curve.p1, 1.5), curve.p3.toward(curve.p2, 1.5)]
}
