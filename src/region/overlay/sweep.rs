//! The sweep: a level line moves up over the edges, and keeps those that it meets in order from left to right.
//!
//! The winding numbers beside an edge are the running sums of the weights along that order, and the caller turns them
//! into a *label* for the edge. The order changes only at a vertex, and where two neighbours cross. Neither changes the
//! sums elsewhere, so an event touches only its own edges. An edge is cut only where its label changes.
//!
//! # Why the winding numbers are right
//!
//! Take a point p further than 2·ρ from every edge. No two neighbours are the wrong way round by that much, as
//! `crossing.rs` shows, so no edge to the right of p is directly followed by one to its left. The edges to the left of p
//! are therefore the first in the order, and the running sum after them is the true winding number at p. If a label is
//! the step in some function of the running sums, then the labels to the left of p add up to that function at p.
//!
//! Nothing here needs the order among edges that rounding cannot tell apart, and the steps at a vertex add up to zero
//! in any order. So the labelled edges always close.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::crossing::next_crossing;
use super::edge::{Cut, Edge, Winding, common_radius, sweep_order};
use super::graph::Graph;
use super::skip_list::{HEAD, SkipList};
use crate::curve::CubicBezier;
use crate::error::Error;
use crate::numeric::{Point, Queue, sort};

/// In units of ρ: how far the end of a piece may move to meet a vertex. Neighbours change places within 2·ρ.
const MOST_MOVE: f64 = 3.0;

/// A crossing that cuts no edge takes time but no memory, so it counts for this much towards the graph's limit.
const HIDDEN_CROSSING: f64 = 0.125;

/// Replaces the edges by their pieces whose `label`, given the winding numbers on their left, is not 0. The label
/// becomes the first weight of the piece, which rises.
pub(crate) fn sweep(graph: &mut Graph, label: &dyn Fn(&Edge, Winding) -> i32) -> Result<(), Error> {
    graph.cut_at_extrema();
    graph.edges.iter_mut().for_each(Edge::make_rising);
    let mut vertices = graph.used_vertices();
    vertices
        .sort_unstable_by(|a, b| sweep_order(a.0, a.1).partial_cmp(&sweep_order(b.0, b.1)).unwrap_or(Ordering::Equal));

    let pieces = Vec::with_capacity(2 * graph.edges.len());
    let edges = core::mem::replace(&mut graph.edges, pieces);
    let mut stars = vec![Star::default(); graph.vertices.len()];
    let mut next_leaving = vec![None; edges.len()];
    for (index, edge) in edges.iter().enumerate() {
        next_leaving[index] = stars[edge.vertices[0]].first_leaving.replace(index);
        stars[edge.vertices[1]].arriving += 1;
    }

    let (order, crossings) = (SkipList::new(Active::default()), Queue::new());
    let mut sweep = Sweep { graph, edges: &edges, label, stars, order, crossings, now: f64::NEG_INFINITY };
    let mut leaving = Vec::new();
    for (point, vertex) in vertices {
        sweep.advance_to(point.y())?;
        let indices = core::iter::successors(sweep.stars[vertex].first_leaving, |&edge| next_leaving[edge]);
        leaving.clear();
        leaving.extend(indices.map(|edge| Active { edge, since: edges[edge].start(), ..Active::default() }));
        sweep.pass_vertex(vertex, &mut leaving)?;
    }
    Ok(())
}

/// The edges at a vertex.
#[derive(Clone, Copy, Default)]
struct Star {
    first_leaving: Option<usize>,
    arriving: usize,
    /// Where one of the arriving edges is in the order.
    place: usize,
}

/// An edge in the order.
#[derive(Clone, Copy, Default)]
struct Active {
    edge: usize,
    /// The winding numbers on its right.
    winding: Winding,
    /// Its label, and where that began.
    label: i32,
    since: Cut,
    /// The height at which it crosses the next edge.
    crosses_at: Option<f64>,
}

struct Sweep<'a> {
    graph: &'a mut Graph,
    edges: &'a [Edge],
    label: &'a dyn Fn(&Edge, Winding) -> i32,
    stars: Vec<Star>,
    order: SkipList<Active>,
    /// Places in the order, keyed by −`crosses_at`. An entry that no longer agrees with its place is void.
    crossings: Queue<usize>,
    now: f64,
}

impl Sweep<'_> {
    /// Passes every crossing up to and at a height.
    fn advance_to(&mut self, y: f64) -> Result<(), Error> {
        while self.crossings.greatest_key().is_some_and(|key| -key <= y)
            && let Some((key, place)) = self.crossings.pop()
        {
            if self.order[place].crosses_at == Some(-key) {
                self.now = -key;
                self.swap(place)?;
            }
        }
        self.now = y;
        Ok(())
    }

    /// Lets the edge at a place and the next one cross.
    fn swap(&mut self, first: usize) -> Result<(), Error> {
        let (before, second) = (self.order.previous(first), self.order.next(first));
        let (left, right) = (self.order[first], self.order[second]);
        let mut vertex = None;
        let mut junction = |sweep: &mut Self| *vertex.get_or_insert_with(|| sweep.add_crossing(left.edge, right.edge));
        self.put(first, right, &mut junction);
        self.put(second, left, &mut junction);
        [before, first, second].into_iter().for_each(|place| self.look_ahead(place));
        self.graph.count_intersections(if vertex.is_some() { 1.0 } else { HIDDEN_CROSSING })
    }

    /// Replaces the edges that arrive at a vertex by those that leave it.
    fn pass_vertex(&mut self, vertex: usize, leaving: &mut Vec<Active>) -> Result<(), Error> {
        let (before, mut vacant) = self.span_of(vertex);
        let mut place = before;
        for _ in 0..vacant {
            place = self.order.next(place);
            let active = self.order[place];
            let edge = &self.edges[active.edge];
            if edge.vertices[1] == vertex {
                self.emit(&active, edge.end());
            } else {
                // Rounding has put it between two edges that arrive, so it goes through the vertex too.
                self.graph.count_intersections(1.0)?;
                leaving.push(active);
            }
        }

        self.sort(leaving);
        place = before;
        for &active in leaving.iter() {
            place = if vacant > 0 { self.order.next(place) } else { self.order.insert_after(place, active) };
            vacant = vacant.saturating_sub(1);
            self.put(place, active, &mut |_| vertex);
        }
        for _ in 0..vacant {
            let unused = self.order.next(place);
            self.order[unused].crosses_at = None;
            self.order.remove(unused);
        }

        place = before;
        for _ in 0..=leaving.len() {
            self.look_ahead(place);
            place = self.order.next(place);
        }
        Ok(())
    }

    /// The place before a vertex, and how many follow it up to the last edge that arrives there.
    fn span_of(&self, vertex: usize) -> (usize, usize) {
        let Star { arriving, place, .. } = self.stars[vertex];
        if arriving == 0 {
            let x = self.graph.vertices[vertex].x();
            let is_left = |edge: &Edge| {
                let [least, most] = edge.x_range();
                most < x || least < x && edge.eval(edge.t_at_height(self.now)).x() < x
            };
            return (self.order.last_where(|active| is_left(&self.edges[active.edge])), 0);
        }
        let arrives = |place: usize| place != HEAD && self.edges[self.order[place].edge].vertices[1] == vertex;
        let (mut first, mut found, mut extent) = (place, 1, [0, 0]);
        let (mut left, mut right, mut steps) = (place, place, 0);
        while found < arriving {
            steps += 1;
            left = if left == HEAD { HEAD } else { self.order.previous(left) };
            right = if right == HEAD { HEAD } else { self.order.next(right) };
            if arrives(left) {
                (first, found, extent[0]) = (left, found + 1, steps);
            }
            if arrives(right) {
                (found, extent[1]) = (found + 1, steps);
            }
        }
        (self.order.previous(first), extent[0] + 1 + extent[1])
    }

    /// Orders edges from one vertex by how they first come apart. Any order would be mended by crossings, but those
    /// would leave slivers between edges that start with the same tangent.
    fn sort(&self, leaving: &mut [Active]) {
        // The bearings nearly always have it right, so that the insertion sort only checks them.
        let radius = common_radius(leaving.iter().map(|active| &self.edges[active.edge]));
        let bearing = |active: &Active| self.edges[active.edge].bearing(radius);
        sort(leaving, |a, b| bearing(a).total_cmp(&bearing(b)).then(a.edge.cmp(&b.edge)));
        for unsorted in 1..leaving.len() {
            for index in (1..=unsorted).rev() {
                let (left, right) = (leaving[index - 1].edge, leaving[index].edge);
                let is_wrong = |y: f64| self.crossing(right, left).is_none_or(|other| y < other);
                if !self.crossing(left, right).is_some_and(is_wrong) {
                    break;
                }
                leaving.swap(index - 1, index);
            }
        }
    }

    fn crossing(&self, left: usize, right: usize) -> Option<f64> {
        next_crossing(&self.edges[left], &self.edges[right], self.now, self.graph.rounding)
    }

    /// Notes where the edge at a place crosses the next one.
    fn look_ahead(&mut self, place: usize) {
        let next = self.order.next(place);
        let is_pair = place != HEAD && next != HEAD;
        let crosses_at = is_pair.then(|| self.crossing(self.order[place].edge, self.order[next].edge)).flatten();
        self.order[place].crosses_at = crosses_at;
        if let Some(y) = crosses_at {
            self.crossings.push(-y, place);
        }
    }

    /// Puts an edge at a place. If that changes its label, it is cut at the vertex that `junction` gives.
    fn put(&mut self, place: usize, mut active: Active, junction: &mut impl FnMut(&mut Self) -> usize) {
        let edge = &self.edges[active.edge];
        let left = self.order[self.order.previous(place)].winding;
        let label = (self.label)(edge, left);
        if label != active.label {
            let vertex = junction(self);
            if vertex != active.since.vertex {
                let cut = self.cut_for(edge, vertex, active.label - label);
                self.emit(&active, cut);
                active.since = cut;
            }
        }
        self.order[place] = Active { winding: edge.winding_past(left), label, ..active };
        self.stars[edge.vertices[1]].place = place;
    }

    /// A vertex where two edges cross at this height. Only the steeper one has a well-defined point there.
    fn add_crossing(&mut self, first: usize, second: usize) -> usize {
        let [a, b] = [&self.edges[first], &self.edges[second]];
        let is_steeper = (a.chord().x() * b.chord().y()).abs() <= (b.chord().x() * a.chord().y()).abs();
        let [steep, other] = if is_steeper { [a, b] } else { [b, a] };
        let point = self.point_on(steep);
        self.graph.add_vertex(if self.passing(other, point).is_some() { point } else { self.point_on(other) })
    }

    fn point_on(&self, edge: &Edge) -> Point<f64> {
        Point([edge.eval(edge.t_at_height(self.now)).x(), self.now])
    }

    /// The parameter at which an edge passes through a point, to rounding.
    fn passing(&self, edge: &Edge, point: Point<f64>) -> Option<f64> {
        let t = edge.foot(point);
        ((edge.eval(t) - point).norm() <= MOST_MOVE * self.graph.rounding).then_some(t)
    }

    /// Where to cut an edge that brings this much `weight` to a vertex at this height.
    ///
    /// An edge that misses the vertex is not bent. A level *connector* carries the weight across, which changes no
    /// winding number above or below it. That takes several edges within rounding of a vertex that was not snapped to.
    fn cut_for(&mut self, edge: &Edge, vertex: usize, weight: i32) -> Cut {
        let point = self.graph.vertices[vertex];
        if let Some(t) = self.passing(edge, point) {
            return Cut { t, vertex };
        }
        let start = self.point_on(edge);
        let cut = Cut { t: edge.t_at_height(self.now), vertex: self.graph.add_vertex(start) };
        let source = self.graph.sources.len();
        let connector = Edge::new(CubicBezier::line(start, point), [cut.vertex, vertex], source, [weight, 0]);
        self.graph.sources.push(connector);
        self.graph.edges.push(connector);
        cut
    }

    /// Gives out the piece of an edge from where its label began.
    fn emit(&mut self, active: &Active, end: Cut) {
        if active.label != 0 {
            let edge = &self.edges[active.edge];
            let is_whole = [active.since.vertex, end.vertex] == edge.vertices;
            let piece = if is_whole { *edge } else { edge.piece(active.since, end, &self.graph.vertices) };
            self.graph.edges.push(Edge { weight: [active.label, 0], ..piece });
        }
    }
}
