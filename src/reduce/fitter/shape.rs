//! The unknowns of a fit: up to three cubics that are smooth by construction.

use alloc::vec::Vec;

use num_traits::Float;

use super::span::Anchor;
use crate::numeric::{Point, Scalar};
use crate::reduce::source::Curve;

pub(in crate::reduce) const MAX_CURVES: usize = 3;

/// A free end's handle stays within 45° of the input's direction, which keeps hooks from forming.
const LEAST_COSINE: f64 = core::f64::consts::FRAC_1_SQRT_2;

/// The most that one step turns a node, as a tangent. A step is linear, and true only for small turns.
const MOST_TURN: f64 = 0.5;

/// The most that one step shortens a handle by. Near 0 a handle has no lever left to turn its node.
const MOST_SHRINKING: f64 = 10.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node<const D: usize> {
    pub(super) point: Point<f64, D>,
    pub(super) direction: Point<f64, D>,
    pub(super) handle_before: f64,
    pub(super) handle_after: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape<const D: usize> {
    pub(super) count: usize,
    pub(super) nodes: [Node<D>; MAX_CURVES + 1],
}

/// What a shape must keep to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame<const D: usize> {
    pub(super) start: Anchor<D>,
    pub(super) end: Anchor<D>,
    pub(super) shortest_handle: f64,
    pub(super) longest_handle: f64,
    /// Whether a curve may cross itself where the input does not.
    pub(super) allows_loops: bool,
    /// Whether it is one cubic that may be far from the input, so that a foot cannot be trusted to be the right one.
    pub(super) may_be_far: bool,
    /// Whether the input heads along its chord all the way, so that a cubic must not double back either.
    pub(super) must_advance: bool,
    /// Whether the stretch is only a few times as long as the limit.
    pub(super) is_small: bool,
}

/// What changing one number does to a node: it and its handles each move by some multiple of `vector`.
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
    Shift,
    Turn,
    StretchBefore,
    StretchAfter,
}

impl<const D: usize> Shape<D> {
    /// The first `count` of these are the shape.
    #[inline(always)]
    pub(super) fn curves(&self) -> [Curve<D>; MAX_CURVES] {
        [self.curve(0), self.curve(1), self.curve(2)]
    }

    #[inline(always)]
    pub(super) fn curve(&self, index: usize) -> Curve<D> {
        let (from, to) = (&self.nodes[index], &self.nodes[index + 1]);
        let (p1, p2) = (from.point + from.direction * from.handle_after, to.point - to.direction * to.handle_before);
        Curve { p0: from.point, p1, p2, p3: to.point }
    }

    /// Lists the unknowns, node by node.
    pub(super) fn unknowns(&self, frame: &Frame<D>, list: &mut Vec<Unknown<D>>) {
        list.clear();
        let axis = |axis: usize| Point(core::array::from_fn(|i| f64::from(u8::from(i == axis))));
        for (node, &Node { direction, handle_before, handle_after, .. }) in self.nodes[..=self.count].iter().enumerate()
        {
            let mut add = |kind, vector, [moves_handle_before, moves_node, moves_handle_after]: [f64; 3]| {
                list.push(Unknown { node, vector, moves_handle_before, moves_node, moves_handle_after, kind });
            };
            let is_inner = node > 0 && node < self.count;
            if node > 0 {
                add(Kind::StretchBefore, direction, [-1.0, 0.0, 0.0]);
            }
            if node < self.count {
                add(Kind::StretchAfter, direction, [0.0, 0.0, 1.0]);
            }
            if is_inner {
                (0..D).for_each(|i| add(Kind::Shift, axis(i), [1.0; 3]));
            }
            if is_inner || if node == 0 { frame.start.is_free } else { frame.end.is_free } {
                // The mirror that takes the first axis to the direction takes the others across it.
                let mirror = direction + axis(0) * Float::signum(direction[0]);
                for i in 1..D {
                    let across = axis(i) - mirror * (2.0 * mirror[i] / mirror.square());
                    add(Kind::Turn, across, [-handle_before, 0.0, handle_after]);
                }
            }
        }
    }

    /// As much of a step in one unknown as the frame allows.
    #[inline]
    pub(super) fn allowed_step(&self, unknown: &Unknown<D>, step: f64, frame: &Frame<D>) -> f64 {
        let node = &self.nodes[unknown.node];
        let stretch = |length: f64| {
            step.within(
                (length / MOST_SHRINKING).greater(frame.shortest_handle) - length,
                frame.longest_handle - length,
            )
        };
        match unknown.kind {
            Kind::Shift => step,
            Kind::Turn => step.within(-MOST_TURN, MOST_TURN),
            Kind::StretchBefore => stretch(node.handle_before),
            Kind::StretchAfter => stretch(node.handle_after),
        }
    }

    /// The shape after a step in each unknown, as far as the frame lets it go.
    pub(super) fn stepped(&self, unknowns: &[Unknown<D>], steps: &[f64], frame: &Frame<D>) -> Self {
        let mut shape = *self;
        for (unknown, &step) in unknowns.iter().zip(steps) {
            let (node, step) = (&mut shape.nodes[unknown.node], self.allowed_step(unknown, step, frame));
            match unknown.kind {
                Kind::Shift => node.point += unknown.vector * step,
                Kind::Turn => node.direction += unknown.vector * step,
                Kind::StretchBefore => node.handle_before += step,
                Kind::StretchAfter => node.handle_after += step,
            }
        }
        for node in &mut shape.nodes[..=self.count] {
            node.direction /= node.direction.norm();
        }
        for (anchor, index) in [(&frame.start, 0), (&frame.end, self.count)] {
            if !anchor.is_free || !(shape.nodes[index].direction.dot(anchor.direction) >= LEAST_COSINE) {
                shape.nodes[index].direction = self.nodes[index].direction;
            }
        }
        shape
    }
}
