//! The vertices and edges that each step of an overlay rewrites.

use alloc::vec::Vec;
use core::ops::Range;

use super::edge::{Cut, Edge, Run};
use crate::curve::CubicBezier;
use crate::error::Error;
use crate::numeric::{Point, sign_changes, sort_few};

/// The most intersections of one operation. A million take about 600 MB.
pub(crate) fn intersection_limit(sources: usize) -> usize {
    1_000_000 + 8 * sources
}

/// In units of ρ: a coordinate that turns back by less than this is taken as monotone.
const NEGLIGIBLE_TURN: f64 = 0.125;

/// For each operand, as much weight enters a vertex as leaves it. Every step keeps that so, whatever the rounding does,
/// and that is why contours always close.
pub(crate) struct Graph {
    /// The input's nodes in order, and then what the steps add. Some are no longer the end of an edge.
    pub(crate) vertices: Vec<Point<f64>>,
    /// The vertices that are extrema of the sources.
    pub(super) extrema: Range<usize>,
    pub(crate) edges: Vec<Edge>,
    /// The input's segments as they were, and then the sweep's connectors.
    pub(crate) sources: Vec<Edge>,
    /// For each merged edge, all the stretches of the input that it stands for, by source.
    pub(super) bundles: Vec<Vec<Run>>,
    /// R: how far a snap may move a point.
    pub(crate) snap_radius: f64,
    /// ρ in `f64`, whatever type the input has.
    pub(super) rounding: f64,
    /// Crossings, and edges that are led through a vertex, count towards this.
    pub(crate) limit: usize,
    intersections: f64,
}

impl Graph {
    pub(super) fn new(vertices: Vec<Point<f64>>, sources: Vec<Edge>, snap_radius: f64, rounding: f64) -> Self {
        let mut edges = Vec::with_capacity(2 * sources.len());
        edges.extend_from_slice(&sources);
        let (nodes, limit) = (vertices.len(), intersection_limit(sources.len()));
        let (extrema, bundles) = (0..0, Vec::new());
        let mut graph =
            Self { vertices, extrema, edges, sources, bundles, snap_radius, rounding, limit, intersections: 0.0 };
        graph.cut_at_extrema();
        graph.extrema = nodes..graph.vertices.len();
        graph
    }

    /// Two snaps can open a gap this wide, or close one.
    pub(super) fn sliver_width(&self) -> f64 {
        2.0 * self.snap_radius
    }

    pub(super) fn add_vertex(&mut self, point: Point<f64>) -> usize {
        self.vertices.push(point);
        self.vertices.len() - 1
    }

    pub(super) fn count_intersections(&mut self, count: f64) -> Result<(), Error> {
        self.intersections += count;
        if self.intersections <= self.limit as f64 {
            Ok(())
        } else {
            Err(Error::TooManyIntersections { limit: self.limit })
        }
    }

    /// The vertices that some edge ends on, in order.
    pub(super) fn used_vertices(&self) -> Vec<(Point<f64>, usize)> {
        let mut is_used = alloc::vec![false; self.vertices.len()];
        self.edges.iter().flat_map(|edge| edge.vertices).for_each(|vertex| is_used[vertex] = true);
        let mut used = Vec::with_capacity(self.vertices.len());
        used.extend(self.vertices.iter().copied().zip(0..).filter(|&(_, vertex)| is_used[vertex]));
        used
    }

    /// Replaces an edge by its pieces from each cut to the next. The first takes its place and the others go to the
    /// end.
    pub(super) fn cut(&mut self, index: usize, cuts: &[Cut]) {
        let edge = self.edges[index];
        let mut pieces = cuts.windows(2).map(|pair| edge.piece(pair[0], pair[1], &self.vertices));
        self.edges[index] = pieces.next().unwrap_or(edge);
        self.edges.extend(pieces);
    }

    /// Makes every edge monotone in x and y.
    pub(super) fn cut_at_extrema(&mut self) {
        let mut cuts = Vec::new();
        for index in 0..self.edges.len() {
            let edge = &self.edges[index];
            if edge.is_line {
                continue;
            }
            let mut turns = [0, 1].map(|axis| turns(&edge.curve, axis, NEGLIGIBLE_TURN * self.rounding));
            let turns = turns.as_flattened_mut();
            if turns.iter().any(|&t| t < 1.0) {
                sort_few(turns, f64::total_cmp);
                let edge = *edge;
                cuts.clear();
                cuts.push(edge.start());
                for &t in turns.iter().filter(|&&t| t < 1.0) {
                    cuts.push(Cut { t, vertex: self.add_vertex(edge.eval(t)) });
                }
                cuts.push(edge.end());
                self.cut(index, &cuts);
            }
        }
    }
}

/// Where a coordinate turns back by more than `negligible`, padded with 1.
#[inline]
fn turns(curve: &CubicBezier<f64>, axis: usize, negligible: f64) -> [f64; 2] {
    let sides = curve.sides().map(|side| side[axis]);
    if sides.iter().all(|&side| side >= -negligible) || sides.iter().all(|&side| side <= negligible) {
        return [1.0; 2];
    }
    let roots = sign_changes(sides);
    let values = [curve.p0[axis], curve.eval(roots[0])[axis], curve.eval(roots[1])[axis], curve.p3[axis]];
    let stands_out =
        |turn: usize| [turn, turn + 2].iter().all(|&next| (values[turn + 1] - values[next]).abs() > negligible);
    [0, 1].map(|turn| if stands_out(turn) { roots[turn] } else { 1.0 })
}
