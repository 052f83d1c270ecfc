//! The nearest point on a long chain, by a tree of boxes.

use alloc::vec::Vec;

use super::matching::Curve;
use crate::measure::BoundingBox;
use crate::numeric::Point;

/// A point on a chain, and its distance from the query that found it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Foot {
    pub(super) segment: usize,
    pub(super) t: f64,
    pub(super) distance: f64,
}

/// Halves the segments at the median again and again. Node i has the children 2i + 1 and 2i + 2.
pub(super) struct Tree<'a, const D: usize> {
    curves: &'a [Curve<D>],
    order: Vec<usize>,
    boxes: Vec<BoundingBox<f64, D>>,
}

impl<'a, const D: usize> Tree<'a, D> {
    pub(super) fn new(curves: &'a [Curve<D>]) -> Self {
        let mut order: Vec<usize> = (0..curves.len()).collect();
        let mut boxes = alloc::vec![curves[0].control_box(); 2 * curves.len().next_power_of_two()];
        build(curves, &mut order, &mut boxes, 0);
        Self { curves, order, boxes }
    }

    /// The nearest point, or any point within `enough`.
    pub(super) fn nearest(&self, to: Point<f64, D>, enough: f64) -> Foot {
        let mut best = Foot { segment: 0, t: 0.0, distance: f64::INFINITY };
        self.search(0, &self.order, to, enough, &mut best);
        best
    }

    fn search(&self, node: usize, segments: &[usize], to: Point<f64, D>, enough: f64, best: &mut Foot) {
        if let [segment] = *segments {
            let t = self.curves[segment].nearest_t(to);
            let distance = self.curves[segment].eval(t).distance(to);
            if distance < best.distance {
                *best = Foot { segment, t, distance };
            }
            return;
        }
        let (low, high) = segments.split_at(segments.len() / 2);
        let mut children = [(2 * node + 1, low), (2 * node + 2, high)]
            .map(|(child, segments)| (self.boxes[child].offset_to(to).norm(), child, segments));
        if children[1].0 < children[0].0 {
            children.swap(0, 1);
        }
        for (floor, child, segments) in children {
            if floor < best.distance && best.distance > enough {
                self.search(child, segments, to, enough, best);
            }
        }
    }
}

fn build<const D: usize>(curves: &[Curve<D>], segments: &mut [usize], boxes: &mut [BoundingBox<f64, D>], node: usize) {
    let bounds = segments.iter().fold(curves[segments[0]].control_box(), |all, &i| all.union(&curves[i].control_box()));
    boxes[node] = bounds;
    if segments.len() > 1 {
        let (size, middle) = (bounds.size(), segments.len() / 2);
        if let Some(axis) = (0..D).max_by(|&a, &b| size[a].total_cmp(&size[b])) {
            let center = |i: usize| curves[i].p0[axis] + curves[i].p3[axis];
            segments.select_nth_unstable_by(middle, |&a, &b| center(a).total_cmp(&center(b)));
        }
        let (low, high) = segments.split_at_mut(middle);
        build(curves, low, boxes, 2 * node + 1);
        build(curves, high, boxes, 2 * node + 2);
    }
}
