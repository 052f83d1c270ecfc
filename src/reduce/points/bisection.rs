//! First curves along a polyline, from the top down: one cubic if it fits, and else two halves.
//!
//! A fit looks at a fixed number of samples, and only one that passes them walks along the edges. So this is quick, and
//! the reducer starts from a few drafts for each that it will leave, instead of one for each edge.

use alloc::vec::Vec;

use super::polyline::{Polyline, tangent};
use crate::reduce::fitter::{Anchor, Draft, Fitter};
use crate::reduce::source::Curve;

/// A stretch of fewer limits than this becomes a line if it is straight and no cubic fits. The directions at its ends
/// are then wrong, as they are around a tight tip, and halving it would only make a crowd of nodes.
const SHORTEST_SPLIT: f64 = 5.0;

/// Drafts within the fitter's limit of the lines between two anchors, which are on vertices.
pub(in crate::reduce) fn curves_along<const D: usize>(
    fitter: &mut Fitter<D>,
    [start, end]: [Anchor<D>; 2],
) -> Vec<Draft<D>> {
    let (source, polyline) = (fitter.source, Polyline { source: fitter.source, limit: fitter.limit });
    let is_between_corners = start.direction.is_none() && end.direction.is_none();
    if let Some(line) = is_between_corners.then(|| Draft::line(source, start, end, fitter.limit)).flatten() {
        return alloc::vec![line];
    }
    let (mut drafts, mut from, mut ahead) = (Vec::new(), start, alloc::vec![end]);
    while let Some(to) = ahead.pop() {
        let (first, last) = (from.vertex(), to.vertex());
        let line = || {
            let is_short = (to.point - from.point).norm() < SHORTEST_SPLIT * polyline.limit;
            is_short.then(|| Draft::line(source, from, to, polyline.limit))?
        };
        let found = if last == first + 1 {
            Some(Draft::new(Curve::line(from.point, to.point), from, to, 0.0))
        } else {
            fitter.fit([from, to], &[], 1).map(|curves| curves[0]).or_else(line)
        };
        if let Some(draft) = found {
            drafts.push(draft);
            from = to;
        } else {
            let middle = source.place_between(from.place, to.place, 0.5);
            let vertex = (middle.segment + usize::from(middle.t > 0.5)).clamp(first + 1, last - 1);
            let arms = [start, end].map(|end| polyline.arm_towards(vertex, end.vertex()));
            let direction = tangent(arms).unwrap_or_else(|| source.directions(&source.curves[vertex])[0]);
            ahead.extend([to, Anchor::at_vertex(source, vertex, Some(direction))]);
        }
    }
    drafts
}
