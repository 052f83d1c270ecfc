//! The unknowns of a fit: up to three cubics that are smooth by construction.

use alloc::vec::Vec;

use num_traits::Float;

use super::source::Curve;
use crate::numeric::Point;

pub(super) const MAX_CURVES: usize = 3;

/// A free end's handle stays within 60° of the input's tangent, which keeps hooks from forming.
const LEAST_COSINE: f64 = 0.5;

/// An end of a window.
#[derive(Clone, Copy, Debug)]
pub(super) struct End<const D: usize> {
    pub(super) point: Point<f64, D>,
    /// The unit direction of travel.
    pub(super) direction: Point<f64, D>,
    /// Whether the direction may change, as at a corner.
    pub(super) free: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node<const D: usize> {
    pub(super) point: Point<f64, D>,
    pub(super) direction: Point<f64, D>,
    /// Of the handle before the node and the one after.
    pub(super) lengths: [f64; 2],
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape<const D: usize> {
    pub(super) count: usize,
    pub(super) nodes: [Node<D>; MAX_CURVES + 1],
}

/// What changing one number does to a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unknown<const D: usize> {
    pub(super) node: usize,
    pub(super) vector: Point<f64, D>,
    /// How far the handle before, the node and the handle after move along `vector`.
    pub(super) motion: [f64; 3],
    kind: Kind,
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    Shift,
    Turn,
    Stretch(usize),
}

impl<const D: usize> Shape<D> {
    #[inline]
    pub(super) fn curves(&self) -> [Curve<D>; MAX_CURVES] {
        core::array::from_fn(|index| {
            let (from, to) = (&self.nodes[index], &self.nodes[index + 1]);
            let (p1, p2) = (from.point + from.direction * from.lengths[1], to.point - to.direction * to.lengths[0]);
            Curve { p0: from.point, p1, p2, p3: to.point }
        })
    }

    /// Lists the unknowns, node by node.
    pub(super) fn unknowns(&self, ends: &[End<D>; 2], list: &mut Vec<Unknown<D>>) {
        list.clear();
        let axis = |axis: usize| Point(core::array::from_fn(|i| f64::from(u8::from(i == axis))));
        for (index, &Node { direction, lengths, .. }) in self.nodes[..=self.count].iter().enumerate() {
            let mut add = |kind, vector, motion| list.push(Unknown { node: index, vector, motion, kind });
            let is_inner = index > 0 && index < self.count;
            if index > 0 {
                add(Kind::Stretch(0), direction, [-1.0, 0.0, 0.0]);
            }
            if index < self.count {
                add(Kind::Stretch(1), direction, [0.0, 0.0, 1.0]);
            }
            if is_inner {
                (0..D).for_each(|i| add(Kind::Shift, axis(i), [1.0; 3]));
            }
            if is_inner || ends[usize::from(index > 0)].free {
                // The mirror that takes the first axis to the direction takes the others across it.
                let mirror = direction + axis(0) * Float::signum(direction[0]);
                for i in 1..D {
                    add(
                        Kind::Turn,
                        axis(i) - mirror * (2.0 * mirror[i] / mirror.square()),
                        [-lengths[0], 0.0, lengths[1]],
                    );
                }
            }
        }
    }

    /// The shape after a step. No handle shrinks below `least_length`, so each keeps its direction.
    pub(super) fn stepped(
        &self,
        unknowns: &[Unknown<D>],
        steps: &[f64],
        ends: &[End<D>; 2],
        least_length: f64,
    ) -> Self {
        let mut shape = *self;
        for (unknown, &step) in unknowns.iter().zip(steps) {
            let node = &mut shape.nodes[unknown.node];
            match unknown.kind {
                Kind::Shift => node.point += unknown.vector * step,
                Kind::Turn => node.direction += unknown.vector * step.clamp(-0.5, 0.5),
                Kind::Stretch(side) => {
                    node.lengths[side] = (node.lengths[side] + step).max(0.1 * node.lengths[side]).max(least_length);
                }
            }
        }
        for node in &mut shape.nodes[..=self.count] {
            node.direction /= node.direction.norm();
        }
        for (end, index) in ends.iter().zip([0, self.count]) {
            if !end.free || !(shape.nodes[index].direction.dot(end.direction) >= LEAST_COSINE) {
                shape.nodes[index].direction = self.nodes[index].direction;
            }
        }
        shape
    }
}
