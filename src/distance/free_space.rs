//! Narrowing bounds on the Fréchet distance in the free-space diagram of two polylines.
//!
//! Each edge knows a bound δ on its Fréchet distance from its piece of the curve. A walk through the diagram
//! (Alt and Godau) with a leash of r − δ − δ′ in each cell proves that the curves are within r. If there is no
//! walk with r + δ + δ′, they are not. When neither test decides, the edges on which the walk with the longer leash
//! needs more than r − δ − δ′ are halved, so the polylines grow fine only where the distance is settled.

use alloc::vec::Vec;

use num_traits::Float;

use super::chains::Chains;
use super::matching::{Curve, SegmentPart, parts_rounding};
use crate::measure::distance_from_chord;
use crate::numeric::Point;

/// How many cells all walks together may visit, which takes about a second.
const CELL_BUDGET: usize = 1 << 25;

/// Halving an edge takes about as long as visiting this many cells.
const CELLS_PER_HALVING: usize = 32;

/// How many cells one walk may keep, at 56 bytes each.
const CELL_MEMORY: usize = 1 << 22;

/// Brings true bounds closer, until they are as close as was asked or the work limit is reached.
///
/// Each step tests two leashes, a third and two thirds of the way into a window above the lower bound.
pub(super) fn narrow<const D: usize>(chains: &Chains<D>, mut lower: f64, mut upper: f64) -> (f64, f64) {
    if upper <= chains.goal(lower) {
        return (lower, upper);
    }
    let edges = |curves: &Vec<Curve<D>>| {
        (0..curves.len()).map(|i| PolylineEdge::new(chains, curves, SegmentPart::whole(i))).collect()
    };
    let mut diagram = Diagram { edges: chains.sides.each_ref().map(edges), cells: Vec::new(), budget: CELL_BUDGET };
    // The lower bound is often the answer, and short leashes visit few cells, so the first try is just above it.
    let (mut window, mut resolution) = (chains.goal(lower) - lower, 0.0);
    while upper > chains.goal(lower) && upper - lower > resolution {
        let (short, long) = (lower + window / 3.0, lower + 2.0 * window / 3.0);
        match diagram.walk(short, 1.0) {
            None => break,
            Some(false) => lower = short,
            Some(true) => {
                if diagram.walk(long, -1.0) == Some(true) {
                    upper = long;
                } else if diagram.halve(chains, &diagram.coarse_edges(long)) {
                    continue;
                } else {
                    // Rounding alone leaves this window undecided, so only a wider one can be.
                    resolution = 1.5 * window;
                }
            }
        }
        // While the lower bound keeps rising the window grows quickly, so that a distant answer takes few steps.
        window = (upper - lower).min(if lower == short { (8.0 * window).max(lower) } else { window.max(resolution) });
    }
    (lower, upper)
}

/// The chord of an interval of a segment.
#[derive(Clone, Copy)]
struct PolylineEdge<const D: usize> {
    part: SegmentPart,
    from: Point<f64, D>,
    to: Point<f64, D>,
    /// δ, with half the rounding of a cell's arithmetic.
    slack: f64,
}

impl<const D: usize> PolylineEdge<D> {
    fn new(chains: &Chains<D>, curves: &[Curve<D>], part: SegmentPart) -> Self {
        let piece = part.curve(curves);
        let bend = if curves[part.segment].is_line() { 0.0 } else { distance_from_chord(&[piece], f64::INFINITY) };
        let slack = bend + 2.0 * parts_rounding::<D>(chains.ulp);
        Self { part, from: piece.p0, to: piece.p3, slack }
    }

    fn at(&self, u: f64) -> Point<f64, D> {
        self.from.toward(self.to, u)
    }

    fn project(&self, point: Point<f64, D>) -> f64 {
        (point - self.from).projection_on(self.to - self.from)
    }

    /// The part of the edge, from `floor` on, that is within `radius` of a point.
    fn free_interval(&self, point: Point<f64, D>, radius: f64, floor: f64) -> FreeInterval {
        let center = self.project(point);
        let across = ((point - self.from) - (self.to - self.from) * center).norm();
        if !(across <= radius) {
            return None;
        }
        let length = (self.to - self.from).square();
        let half =
            if length > f64::MIN_POSITIVE { Float::sqrt((radius - across) * (radius + across) / length) } else { 1.0 };
        let (low, high) = ((center - half).max(floor), (center + half).min(1.0));
        (low <= high).then_some([low, high])
    }
}

/// The shares of an edge between which the leash reaches, if it does at all.
type FreeInterval = Option<[f64; 2]>;

/// A cell that a walk can enter. `entries[side]` is the part of that side's edge on which it can, while the
/// other side is at the start of its edge.
#[derive(Clone, Copy)]
struct ReachedCell {
    at: [u32; 2],
    entries: [FreeInterval; 2],
}

struct Diagram<const D: usize> {
    edges: [Vec<PolylineEdge<D>>; 2],
    /// The cells of the latest walk with the longer leash, in order.
    cells: Vec<ReachedCell>,
    budget: usize,
}

impl<const D: usize> Diagram<D> {
    /// Whether the far corner can be reached with the leash radius + sign·(δ + δ′), or `None` past the limit.
    fn walk(&mut self, radius: f64, sign: f64) -> Option<bool> {
        let [a, b] = &self.edges;
        let leash = |i: usize, j: usize| radius + sign * (a[i].slack + b[j].slack);
        self.budget = self.budget.checked_sub(a.len() + b.len())?;
        let keeps_cells = sign > 0.0;
        if keeps_cells {
            self.cells.clear();
        }
        if !(a[0].from.distance(b[0].from) <= leash(0, 0)) {
            return Some(false);
        }
        // The entries into the next column from the one before, by row.
        let (mut entering, mut entered) = (alloc::vec![(0, [0.0, 0.0])], Vec::new());
        for i in 0..a.len() {
            if entering.is_empty() {
                break;
            }
            core::mem::swap(&mut entering, &mut entered);
            let mut waiting = entered.drain(..).peekable();
            let (mut j, mut from_below): (usize, FreeInterval) = (0, None);
            loop {
                if from_below.is_none() {
                    let Some(&(row, _)) = waiting.peek() else { break };
                    j = row;
                }
                let from_left = waiting.next_if(|&(row, _)| row == j).map(|(_, interval)| interval);
                self.budget = self.budget.checked_sub(1).filter(|_| self.cells.len() < CELL_MEMORY)?;
                if keeps_cells {
                    self.cells.push(ReachedCell { at: [i as u32, j as u32], entries: [from_below, from_left] });
                }
                // The free space of a cell is convex, so only the entry on the opposite side limits an exit.
                let floor = |opposite: FreeInterval, adjacent: FreeInterval| {
                    opposite.filter(|_| adjacent.is_none()).map_or(0.0, |entry| entry[0])
                };
                if i + 1 < a.len() {
                    let exit =
                        b[j].free_interval(a[i].to, leash(i, j).min(leash(i + 1, j)), floor(from_left, from_below));
                    entering.extend(exit.map(|interval| (j, interval)));
                }
                if j + 1 == b.len() {
                    if i + 1 == a.len() {
                        return Some(a[i].to.distance(b[j].to) <= leash(i, j));
                    }
                    break;
                }
                from_below =
                    a[i].free_interval(b[j].to, leash(i, j).min(leash(i, j + 1)), floor(from_below, from_left));
                j += 1;
            }
        }
        Some(false)
    }

    /// Traces the latest kept walk back, with the leash as short as it allows. Where that does not prove the distance
    /// to be within `radius`, it marks both edges of the cell, but for one whose δ is far below the other's.
    fn coarse_edges(&self, radius: f64) -> [Vec<bool>; 2] {
        let mut marked = self.edges.each_ref().map(|edges| alloc::vec![false; edges.len()]);
        let (mut at, mut exit) = (self.edges.each_ref().map(|edges| edges.len() - 1), [1.0; 2]);
        let mut earlier = self.cells.iter().rev();
        while let Some(cell) = earlier.find(|cell| cell.at == [at[0] as u32, at[1] as u32]) {
            let edges = [&self.edges[0][at[0]], &self.edges[1][at[1]]];
            let length = |u: [f64; 2]| (edges[0].at(u[0]) - edges[1].at(u[1])).norm();
            let entry_by = |side: usize| {
                let [low, high] = cell.entries[side].filter(|entry| entry[0] <= exit[side])?;
                let mut entry = [0.0; 2];
                entry[side] = edges[side].project(edges[1 - side].from).min(high.min(exit[side])).max(low);
                Some((side, entry))
            };
            let Some((side, entry)) = (0..2).filter_map(entry_by).min_by(|a, b| length(a.1).total_cmp(&length(b.1)))
            else {
                break;
            };
            if length(entry).max(length(exit)) + edges[0].slack + edges[1].slack > radius {
                for side in 0..2 {
                    marked[side][at[side]] |= 4.0 * edges[side].slack >= edges[1 - side].slack;
                }
            }
            let Some(before) = at[1 - side].checked_sub(1) else { break };
            (at[1 - side], exit) = (before, entry);
            exit[1 - side] = 1.0;
        }
        marked
    }

    /// Halves the marked edges that can still get closer to their curves, and says whether there were any.
    fn halve(&mut self, chains: &Chains<D>, marked: &[Vec<bool>; 2]) -> bool {
        let mut changed = false;
        for side in (0..2).filter(|&side| marked[side].contains(&true)) {
            let count = self.edges[side].len() + marked[side].iter().filter(|&&marked| marked).count();
            let old = core::mem::replace(&mut self.edges[side], Vec::with_capacity(count));
            for (edge, &marked) in old.into_iter().zip(&marked[side]) {
                // The slack of a straight edge is 2 roundings.
                if marked && edge.slack > 2.5 * parts_rounding::<D>(chains.ulp) && edge.part.can_be_halved() {
                    let halves = edge.part.halves().map(|half| PolylineEdge::new(chains, &chains.sides[side], half));
                    self.edges[side].extend(halves);
                    self.budget = self.budget.saturating_sub(CELLS_PER_HALVING);
                    changed = true;
                } else {
                    self.edges[side].push(edge);
                }
            }
        }
        changed
    }
}
