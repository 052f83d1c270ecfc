//! Snapping: vertices that are close become one, and an edge that passes close by a vertex is led through it.
//!
//! Every distance is measured before anything moves, so moves do not add up: each end of a new edge is within the snap
//! radius R of the place on the old edge that it stands for, and so then is every other point. Afterwards any two
//! vertices are more than R apart, and a sliver has the same vertices on both of its sides.

use alloc::vec::Vec;
use core::cell::Cell;

use super::edge::{Cut, taxicab};
use super::graph::Graph;
use super::point_tree::PointTree;
use crate::curve::CubicBezier;
use crate::error::Error;
use crate::measure::BoundingBox;
use crate::numeric::{Point, Scalar, sort};

/// In units of R: how close an edge must pass. Below 1/√2, at most one corner of a triangle with sides over R is that
/// close to the opposite side, so a small triangle collapses instead of turning inside out.
const EDGE_REACH: f64 = 0.7;

/// With more vertices than this in the band around a curve, it is quicker to search the narrower bands of its halves.
const CROWD: usize = 8;

impl Graph {
    /// Snaps the vertices from `first_new` on, for any before it have been snapped already.
    ///
    /// The edges must be monotone, and are only nearly so afterwards.
    pub(crate) fn snap(&mut self, first_new: usize) -> Result<(), Error> {
        let used = self.used_vertices();
        let mut new = used[used.partition_point(|&(_, vertex)| vertex < first_new)..].to_vec();
        let mut tree = PointTree::new(new.clone());
        let targets = self.cluster(&used, &tree);
        if new.iter().any(|&(_, vertex)| targets[vertex] != vertex) {
            new.retain(|&(_, vertex)| targets[vertex] == vertex);
            tree = PointTree::new(new);
        }

        let reach = EDGE_REACH * self.snap_radius;
        let (mut nearby, mut cuts) = (Vec::new(), Vec::new());
        for index in 0..self.edges.len() {
            let edge = &self.edges[index];
            let ends = edge.vertices.map(|vertex| targets[vertex]);
            if ends[0] != ends[1] {
                list_nearby(&edge.curve, ends, &tree, reach, &mut nearby);
            }
            cuts.clear();
            cuts.push(Cut { t: 0.0, vertex: ends[0] });
            for vertex in nearby.drain(..) {
                let t = edge.foot(self.vertices[vertex]);
                if 0.0 < t && t < 1.0 && (edge.eval(t) - self.vertices[vertex]).square() <= reach * reach {
                    cuts.push(Cut { t, vertex });
                }
            }
            if cuts.len() > 1 || ends != edge.vertices {
                sort(&mut cuts[1..], |a, b| a.t.total_cmp(&b.t).then(a.vertex.cmp(&b.vertex)));
                cuts.dedup_by_key(|cut| cut.vertex);
                self.count_intersections((cuts.len() - 1) as f64)?;
                cuts.push(Cut { t: 1.0, vertex: ends[1] });
                self.cut(index, &cuts);
            }
        }
        self.edges.retain(|edge| edge.vertices[0] != edge.vertices[1]);
        Ok(())
    }

    /// The vertex that each one snaps to. Earlier vertices stay put, so the input's nodes outrank computed points.
    fn cluster(&self, used: &[(Point<f64>, usize)], tree: &PointTree) -> Vec<usize> {
        let radius = self.snap_radius;
        let mut targets: Vec<_> = (0..self.vertices.len()).collect();
        for &(centre, vertex) in used {
            if targets[vertex] == vertex {
                let reach = BoundingBox { min: centre, max: centre }.inflate(radius);
                tree.visit(&reach, &|_| true, &mut |point, other| {
                    if other > vertex && targets[other] == other && (point - centre).square() <= radius * radius {
                        targets[other] = vertex;
                    }
                });
            }
        }
        targets
    }
}

/// Lists the vertices but its `ends` that a monotone curve may pass within `reach` of, some more than once.
fn list_nearby(curve: &CubicBezier<f64>, ends: [usize; 2], tree: &PointTree, reach: f64, nearby: &mut Vec<usize>) {
    let (around, chord) = (BoundingBox::between(curve.p0, curve.p3).inflate(reach), curve.p3 - curve.p0);
    // A long slanted curve has many vertices in its box, and few in the band along its chord that holds it.
    let [first, second] = [curve.p1, curve.p2].map(|handle| chord.cross(handle - curve.p0));
    let (least, most) = (first.lesser(second).lesser(0.0), first.greater(second).greater(0.0));
    let margin = reach * taxicab(chord);
    let meets_band = |bounds: &BoundingBox<f64, 2>| {
        let [low, high] = [bounds.min, bounds.max].map(|corner| (corner - curve.p0).zip(chord.left(), |a, b| a * b));
        low.lower(high).reduce(|a, b| a + b) <= most + margin && low.upper(high).reduce(|a, b| a + b) >= least - margin
    };

    let (listed, is_crowded) = (nearby.len(), Cell::new(false));
    tree.visit(&around, &|bounds| !is_crowded.get() && meets_band(bounds), &mut |point, vertex| {
        if !ends.contains(&vertex) && meets_band(&BoundingBox { min: point, max: point }) {
            nearby.push(vertex);
            is_crowded.set(nearby.len() > listed + CROWD && most - least > margin);
        }
    });
    if is_crowded.get() {
        nearby.truncate(listed);
        let (first, second) = curve.split_half();
        [first, second].iter().for_each(|half| list_nearby(half, ends, tree, reach, nearby));
    }
}
