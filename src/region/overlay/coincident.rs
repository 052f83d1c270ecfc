//! Edges that have the same vertices and stay close together become one, with the sum of their weights.
//!
//! This is what removes shared edges, retraced lines and slivers. Two edges *coincide* if they stay within the snap
//! radius R, so that every point which they enclose is within R/2 of one.

use alloc::vec::Vec;

use super::close::{nearest_between, stay_close};
use super::edge::{Edge, Run};
use super::graph::Graph;
use crate::numeric::sort;

/// A piece of a merged edge stands for at most this many other sources, so that a tall stack of copies is cheap to cut.
const MOST_ALTERNATIVES: usize = 4;

impl Graph {
    /// Leaves no edge without a weight.
    pub(crate) fn merge_coincident(&mut self) {
        for mut bundle in self.coincident_edges() {
            sort(&mut bundle, |&a, &b| self.edges[a].source.cmp(&self.edges[b].source));
            let mut weight = [0, 0];
            for &edge in &bundle {
                let [a, b] = core::mem::take(&mut self.edges[edge].weight);
                weight = [weight[0] + a, weight[1] + b];
            }
            let runs = bundle.iter().map(|&edge| self.edges[edge].run()).collect();
            let kept = &mut self.edges[bundle[0]];
            (kept.weight, kept.bundle) = (weight, u32::try_from(self.bundles.len()).ok());
            self.bundles.push(runs);
        }
        self.edges.retain(|edge| edge.weight != [0, 0]);
    }

    /// Gives each piece of a merged edge a bundle of its own, with the runs cut to match.
    pub(crate) fn cut_bundles(&mut self) {
        for index in 0..self.edges.len() {
            let (own, Some(bundle)) = (self.edges[index].run(), self.edges[index].bundle) else { continue };
            let whole = &self.bundles[bundle as usize];
            if whole[0].vertices != own.vertices {
                // The first run is that of the edge which was kept.
                let others =
                    whole[1..].iter().take(MOST_ALTERNATIVES).filter_map(|other| self.cut_to_match(other, &own));
                let runs = core::iter::once(own).chain(others).collect();
                self.edges[index].bundle = u32::try_from(self.bundles.len()).ok();
                self.bundles.push(runs);
            }
        }
    }

    /// The part of a run that may stand in for `model`, if it is as close as a snap would have left it.
    fn cut_to_match(&self, run: &Run, model: &Run) -> Option<Run> {
        let (curve, width) = (&self.sources[run.source].curve, self.sliver_width());
        let ends = model.vertices.map(|vertex| self.vertices[vertex]);
        let range = [0, 1].map(|end| match run.vertices.iter().position(|&vertex| vertex == model.vertices[end]) {
            Some(shared) => run.range[shared],
            None => nearest_between(curve, run.range[0], run.range[1], ends[end]),
        });
        let part = curve.subsegment(range[0]..range[1]);
        let is_close = part.p0.distance(ends[0]).max(part.p3.distance(ends[1])) <= width
            && stay_close(&part, &self.sources[model.source].curve.subsegment(model.range[0]..model.range[1]), width);
        is_close.then_some(Run { range, source: run.source, vertices: model.vertices })
    }

    /// The sets of two or more edges that each coincide with the first. This makes every edge rise.
    pub(crate) fn coincident_edges(&mut self) -> Vec<Vec<usize>> {
        self.edges.iter_mut().for_each(Edge::make_rising);
        let mut order: Vec<_> = self.edges.iter().map(|edge| edge.vertices).zip(0..).collect();
        order.sort_unstable();
        let mut bundles = Vec::new();
        for group in order.chunk_by_mut(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
            // By area they go from one side to the other.
            let area = |edge: usize| self.edges[edge].curve.signed_area();
            sort(group, |a, b| area(a.1).total_cmp(&area(b.1)));
            let mut rest = &*group;
            while let [(_, first), others @ ..] = rest {
                let coincides =
                    |other: usize| stay_close(&self.edges[*first].curve, &self.edges[other].curve, self.snap_radius);
                let count = 1 + others.iter().take_while(|&&(_, other)| coincides(other)).count();
                if count > 1 {
                    bundles.push(rest[..count].iter().map(|&(_, edge)| edge).collect());
                }
                rest = &rest[count..];
            }
        }
        bundles
    }
}
