//! From the caller's splines to a graph, and from runs back to contours.

use alloc::vec::Vec;

use num_traits::Float;

use super::edge::{Edge, Run, Winding};
use super::graph::Graph;
use super::piece::piece;
use super::sliver::is_sliver;
use crate::curve::CubicBezier;
use crate::error::{Error, check_tolerance};
use crate::numeric::{Point, Scalar, Scale, allowance, is_certifiable};
use crate::spline::Spline;

/// The least tolerance in units of the input type's ρ, so that a piece of a segment still coincides with it once
/// rounded.
const LEAST_FOR_INPUT: f64 = 2.5;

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
        splines: &[Spline<T>],
        tolerance: T,
    ) -> Result<(Self, Graph), Error> {
        check_tolerance(tolerance)?;
        let all = contours.iter().map(|&(contour, _)| contour).chain(splines);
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
        let snap_radius = ((tolerance.widen() * scale.factor).max(least) / 3.0).min(3.0 * size);
        Ok((Self { segments, scale }, Graph::new(vertices, sources, snap_radius, allowance(size))))
    }

    /// The closed spline with a segment for each run, unless it is a sliver.
    pub(crate) fn contour(&self, graph: &Graph, runs: &[Run]) -> Option<Spline<T>> {
        let node = |vertex: usize| match self.segments.get(vertex) {
            Some(segment) => segment.p0,
            None => (graph.vertices[vertex] * self.scale.unit).cast(),
        };
        let mut points = Vec::with_capacity(3 * runs.len() + 1);
        points.push(node(runs[0].vertices[0]));
        let mut contour = Spline { points, closed: true };
        for run in runs {
            let [start, end] = run.vertices.map(node);
            contour.push(&match self.segments.get(run.source) {
                Some(segment) => piece(segment, run.range, start, end),
                None => CubicBezier::line(start, end),
            });
        }
        (!is_sliver(&contour, self.scale.factor, graph.sliver_width())).then_some(contour)
    }
}
