//! One Gauss-Newton step of a shape towards its samples.
//!
//! The samples find their feet anew after each step, so a move along the shape changes no distance at first
//! order, and only the outline decides. That leaves some unknowns nearly free. So sliding keeps a small weight,
//! the *damping*, which is 1 for a fit at fixed parameters. Beyond 1 it shortens the step instead.

use alloc::vec::Vec;

use super::lanes::{Lanes, Points};
use super::matching::Misses;
use super::shape::{Frame, Shape, Unknown};
use crate::numeric::{Scalar, solve_symmetric, vectorized};

/// How far one unknown moves the shape at eight samples.
#[derive(Clone, Copy)]
struct Effect {
    /// In multiples of the unknown's vector.
    whole: Lanes,
    /// The part of it that only slides.
    sliding: Lanes,
}

/// Working memory.
#[derive(Default)]
pub(super) struct Stepper<const D: usize> {
    unknowns: Vec<Unknown<D>>,
    /// For each unknown, one for each block.
    effects: Vec<Effect>,
    /// The normal equations, and the copies of them that get solved.
    matrix: Vec<f64>,
    pulls: Vec<f64>,
    factors: Vec<f64>,
    steps: Vec<f64>,
}

impl<const D: usize> Stepper<D> {
    pub(super) fn step(
        &mut self,
        shape: &Shape<D>,
        frame: &Frame<D>,
        misses: &[Misses<D>],
        weights: &[Lanes],
        damping: f64,
    ) -> Shape<D> {
        shape.unknowns(frame, &mut self.unknowns);
        self.matrix.clear();
        self.matrix.resize(self.unknowns.len().pow(2), 0.0);
        vectorized(
            #[inline(always)]
            || {
                self.find_effects(misses, weights, damping.greater(1.0).recip());
                self.fill_matrix(weights, 1.0 - damping.lesser(1.0));
            },
        );
        self.solve();
        if self.hold_at_bounds(shape, frame) {
            self.solve();
        }
        shape.stepped(&self.unknowns, &self.steps, frame)
    }

    fn solve(&mut self) {
        self.factors.clone_from(&self.matrix);
        self.steps.clone_from(&self.pulls);
        solve_symmetric(&mut self.factors, &mut self.steps);
    }

    /// Fixes each step that goes too far at its bound, since the others counted on all of it. Says if there was one.
    fn hold_at_bounds(&mut self, shape: &Shape<D>, frame: &Frame<D>) -> bool {
        let (count, mut is_any_held) = (self.unknowns.len(), false);
        for (held, unknown) in self.unknowns.iter().enumerate() {
            let step = shape.allowed_step(unknown, self.steps[held], frame);
            if step != self.steps[held] {
                for other in 0..count {
                    let entry = &mut self.matrix[other.min(held) * count + other.max(held)];
                    self.pulls[other] -= core::mem::take(entry) * step;
                }
                (self.matrix[held * count + held], self.pulls[held], is_any_held) = (1.0, step, true);
            }
        }
        is_any_held
    }

    /// Also finds the `pulls`, times `stride`.
    #[inline(always)]
    fn find_effects(&mut self, misses: &[Misses<D>], weights: &[Lanes], stride: f64) {
        self.effects.clear();
        self.pulls.clear();
        for unknown in &self.unknowns {
            let (vector, mut pull) = (Points::all(unknown.vector), Lanes::ZERO);
            for (misses, &weights) in misses.iter().zip(weights) {
                // The Bernstein weights of a node and of its handle, which are alike on both sides of it.
                let past = misses.u - unknown.node as f64;
                let far = past.abs().within(0.0, 1.0);
                let near = Lanes::ONE - far;
                let handle =
                    past.if_positive(Lanes::all(unknown.moves_handle_after), Lanes::all(unknown.moves_handle_before));
                let whole = near * near * (near * unknown.moves_node + far * handle * 3.0);
                let sliding = whole * vector.dot(misses.slides);
                pull =
                    pull + weights * (whole * vector.dot(misses.offsets) - sliding * misses.slides.dot(misses.offsets));
                self.effects.push(Effect { whole, sliding });
            }
            self.pulls.push(pull.sum() * stride);
        }
    }

    /// The upper half of the normal equations. Only the unknowns of neighbouring nodes share a curve.
    #[inline(always)]
    fn fill_matrix(&mut self, weights: &[Lanes], freedom_to_slide: f64) {
        let (count, blocks) = (self.unknowns.len(), weights.len());
        for (row, unknown) in self.unknowns.iter().enumerate() {
            let effects = &self.effects[row * blocks..][..blocks];
            for (column, other) in self.unknowns.iter().enumerate().skip(row) {
                if other.node > unknown.node + 1 {
                    break;
                }
                let others = &self.effects[column * blocks..][..blocks];
                let (mut whole, mut sliding) = (Lanes::ZERO, Lanes::ZERO);
                for block in 0..blocks {
                    whole = whole + weights[block] * effects[block].whole * others[block].whole;
                    sliding = sliding + weights[block] * effects[block].sliding * others[block].sliding;
                }
                let entry = whole * unknown.vector.dot(other.vector) - sliding * freedom_to_slide;
                self.matrix[row * count + column] = entry.sum();
            }
        }
    }
}
