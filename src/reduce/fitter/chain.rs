//! What a fit solves for: up to three cubics in a row, which are smooth because each node has one direction.

use alloc::vec::Vec;

use num_traits::Float;

use super::draft::Anchor;
use super::samples::Samples;
use crate::numeric::{Point, Scalar};
use crate::reduce::source::Curve;

pub(crate) const MAX_CURVES: usize = 3;

/// The floor under the handles is at least this share of the stretch, so that they mean a direction, and at most this
/// share of a curve.
const LEAST_FLOOR: f64 = 0.01;
const GREATEST_FLOOR: f64 = 0.2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node<const D: usize> {
    pub(super) point: Point<f64, D>,
    pub(super) direction: Point<f64, D>,
    pub(super) handle_before: f64,
    pub(super) handle_after: f64,
    may_turn: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Chain<const D: usize> {
    /// The number of cubics.
    pub(super) count: usize,
    pub(super) nodes: [Node<D>; MAX_CURVES + 1],
    pub(super) shortest_handle: f64,
}

/// One number of a chain. Raising it by 1 moves a node and its two handles, each by its multiple of `vector`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unknown<const D: usize> {
    pub(super) node: usize,
    pub(super) vector: Point<f64, D>,
    pub(super) moves_handle_before: f64,
    pub(super) moves_node: f64,
    pub(super) moves_handle_after: f64,
    kind: Kind,
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    Position,
    Direction,
    HandleBefore,
    HandleAfter,
}

impl<const D: usize> Chain<D> {
    /// A first guess, with its nodes at some `lengths` along the samples and handles of a third of their curves.
    ///
    /// At a corner it heads where the samples do at the scale of `limit`. No handle will go far below `floor`.
    pub(super) fn guess(samples: &Samples<D>, ends: [Anchor<D>; 2], lengths: &[f64], limit: f64, floor: f64) -> Self {
        let (count, length) = (lengths.len() - 1, samples.length());
        let shortest_handle = floor.within(LEAST_FLOOR * length, GREATEST_FLOOR * length / count as f64);
        let node =
            |point, direction, may_turn| Node { point, direction, handle_before: 0.0, handle_after: 0.0, may_turn };
        let [start, end] = [0, 1].map(|side| match ends[side].direction {
            Some(direction) => node(ends[side].point, direction, false),
            None => node(ends[side].point, samples.end_directions(limit)[side], true),
        });
        let mut nodes = [end; MAX_CURVES + 1];
        nodes[0] = start;
        for index in 1..count {
            let (point, direction) = samples.at_length(lengths[index]);
            nodes[index] = node(point, direction, true);
        }
        for index in 0..count {
            let handle = ((lengths[index + 1] - lengths[index]) / 3.0).max(shortest_handle);
            (nodes[index].handle_after, nodes[index + 1].handle_before) = (handle, handle);
        }
        Self { count, nodes, shortest_handle }
    }

    /// A single cubic, with other lengths of its handles.
    pub(super) fn with_handles(mut self, handles: [f64; 2]) -> Self {
        [self.nodes[0].handle_after, self.nodes[1].handle_before] = handles.map(|h| h.max(self.shortest_handle));
        self
    }

    #[inline(always)]
    pub(super) fn curve(&self, index: usize) -> Curve<D> {
        let (from, to) = (&self.nodes[index], &self.nodes[index + 1]);
        let (p1, p2) = (from.point + from.direction * from.handle_after, to.point - to.direction * to.handle_before);
        Curve { p0: from.point, p1, p2, p3: to.point }
    }

    /// Lists the unknowns, node by node.
    pub(super) fn unknowns(&self, list: &mut Vec<Unknown<D>>) {
        list.clear();
        let axis = |axis: usize| Point(core::array::from_fn(|i| f64::from(u8::from(i == axis))));
        for (index, node) in self.nodes[..=self.count].iter().enumerate() {
            let mut add = |kind, vector, [moves_handle_before, moves_node, moves_handle_after]: [f64; 3]| {
                list.push(Unknown { node: index, vector, moves_handle_before, moves_node, moves_handle_after, kind });
            };
            if index > 0 {
                add(Kind::HandleBefore, node.direction, [-1.0, 0.0, 0.0]);
            }
            if index < self.count {
                add(Kind::HandleAfter, node.direction, [0.0, 0.0, 1.0]);
            }
            if index > 0 && index < self.count {
                (0..D).for_each(|i| add(Kind::Position, axis(i), [1.0; 3]));
            }
            if node.may_turn {
                // The Householder reflection that takes the first axis to the direction takes the others across it.
                let mirror = node.direction + axis(0) * Float::signum(node.direction[0]);
                for i in 1..D {
                    let across = axis(i) - mirror * (2.0 * mirror[i] / mirror.square());
                    add(Kind::Direction, across, [-node.handle_before, 0.0, node.handle_after]);
                }
            }
        }
    }

    /// The chain after a step in each unknown.
    pub(super) fn stepped(mut self, unknowns: &[Unknown<D>], steps: &[f64]) -> Self {
        for (unknown, &step) in unknowns.iter().zip(steps) {
            let node = &mut self.nodes[unknown.node];
            match unknown.kind {
                Kind::Position => node.point += unknown.vector * step,
                Kind::Direction => node.direction += unknown.vector * step,
                Kind::HandleBefore => node.handle_before = (node.handle_before + step).greater(self.shortest_handle),
                Kind::HandleAfter => node.handle_after = (node.handle_after + step).greater(self.shortest_handle),
            }
        }
        for node in self.nodes[..=self.count].iter_mut().filter(|node| node.may_turn) {
            node.direction /= node.direction.norm();
        }
        self
    }
}
