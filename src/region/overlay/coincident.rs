//! Edges that have the same vertices and stay close together become one, with the sum of their weights.
//!
//! This is what removes shared edges, retraced lines and slivers. Two edges coincide if each stays between two copies of
//! the other that are moved by the snap radius R to either side. A line in the direction of that move then meets each of
//! them once, at most R apart, so every point that they enclose is within R/2 of one.

use alloc::vec::Vec;

use super::edge::{Edge, keeps_left};
use super::graph::Graph;
use crate::curve::CubicBezier;
use crate::numeric::{Point, Scalar};

/// For one pair of edges. A slow end takes up to fifty, and a long sliver of unlike curves some hundreds. Edges that
/// need more stay apart, which is right but less tidy.
const MOST_HALVINGS: usize = 500;

impl Graph {
    /// Leaves no edge without a weight.
    pub(crate) fn merge_coincident(&mut self) {
        for mut bundle in self.coincident_edges() {
            bundle.sort_by_key(|&edge| self.edges[edge].source);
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

    /// The sets of two or more edges that each coincide with the first. This makes every edge rise.
    pub(crate) fn coincident_edges(&mut self) -> Vec<Vec<usize>> {
        self.edges.iter_mut().for_each(Edge::make_rising);
        let mut order: Vec<_> = self.edges.iter().map(|edge| edge.vertices).zip(0..).collect();
        order.sort_unstable();
        let mut bundles = Vec::new();
        for group in order.chunk_by_mut(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
            // By area they go from one side to the other.
            let area = |edge: usize| self.edges[edge].curve.signed_area();
            group.sort_by(|a, b| area(a.1).total_cmp(&area(b.1)));
            let mut rest = &*group;
            while let [(_, first), others @ ..] = rest {
                let coincides = |other: usize| self.coincide(&self.edges[*first], &self.edges[other]);
                let count = 1 + others.iter().take_while(|&&(_, other)| coincides(other)).count();
                if count > 1 {
                    bundles.push(rest[..count].iter().map(|&(_, edge)| edge).collect());
                }
                rest = &rest[count..];
            }
        }
        bundles
    }

    fn coincide(&self, a: &Edge, b: &Edge) -> bool {
        let mut halvings_left = MOST_HALVINGS;
        a.curve == b.curve || self.stay_close([a, b], [[0.0; 2], [1.0; 2]], &mut halvings_left)
    }

    /// Whether the edges coincide between two pairs of parameters, at which they are within R.
    fn stay_close(&self, [a, b]: [&Edge; 2], [from, to]: [[f64; 2]; 2], halvings_left: &mut usize) -> bool {
        let (first, second) = (a.curve.subsegment(from[0]..to[0]), b.curve.subsegment(from[1]..to[1]));
        let is_close = |offset: Point<f64>| offset.square() <= self.snap_radius.squared();
        // Curves are no further apart than their control points.
        if is_close(first.p1 - second.p1) && is_close(first.p2 - second.p2) {
            return true;
        }
        if let Some(along) = (first.p3 - first.p0).normalize() {
            let shift = along.left() * self.snap_radius;
            let is_between = |a: &CubicBezier<f64>, b: &CubicBezier<f64>| {
                keeps_left(a, shift, b) && keeps_left(&a.reverse(), -shift, &b.reverse())
            };
            if is_between(&first, &second) && is_between(&second, &first) {
                return true;
            }
        }
        let t = from[0].midpoint(to[0]);
        let middle = [t, b.foot(a.eval(t))];
        if *halvings_left == 0 || !is_close(a.eval(middle[0]) - b.eval(middle[1])) {
            return false;
        }
        *halvings_left -= 1;
        [[from, middle], [middle, to]].into_iter().all(|half| self.stay_close([a, b], half, halvings_left))
    }
}
