//! One damped Gauss-Newton step of a chain towards its samples.
//!
//! The samples find their feet anew after each step, so to first order only the part of a residual across the chain
//! counts. That alone leaves some unknowns nearly free, such as a node's place along the outline. So motion along the
//! tangent is charged too, with a small weight: the *damping*.

use alloc::vec::Vec;

use super::chain::{Chain, Unknown};
use super::projection::Projection;
use super::samples::{Points, Values};
use crate::numeric::{Lanes, solve_symmetric, vectorized};

/// The Jacobian for one unknown and one block: how far the chain moves at the feet.
#[derive(Clone, Copy)]
struct Motion {
    /// In multiples of the unknown's vector.
    whole: Values,
    along_tangent: Values,
}

/// Working memory.
#[derive(Default)]
pub(super) struct GaussNewton<const D: usize> {
    unknowns: Vec<Unknown<D>>,
    /// For each unknown, one for each block.
    motions: Vec<Motion>,
    /// The normal equations. Solving them turns the right side into the steps.
    matrix: Vec<f64>,
    right_side: Vec<f64>,
}

impl<const D: usize> GaussNewton<D> {
    pub(super) fn step(
        &mut self,
        chain: &Chain<D>,
        projection: &Projection<D>,
        weights: &[Values],
        damping: f64,
    ) -> Chain<D> {
        chain.unknowns(&mut self.unknowns);
        self.matrix.clear();
        self.matrix.resize(self.unknowns.len().pow(2), 0.0);
        vectorized(
            #[inline(always)]
            || {
                self.fill_right_side(projection, weights);
                self.fill_matrix(weights, damping);
            },
        );
        solve_symmetric(&mut self.matrix, &mut self.right_side);
        chain.stepped(&self.unknowns, &self.right_side)
    }

    /// Also finds the motions.
    #[inline(always)]
    fn fill_right_side(&mut self, projection: &Projection<D>, weights: &[Values]) {
        self.motions.clear();
        self.right_side.clear();
        for unknown in &self.unknowns {
            let (vector, mut sum) = (Points::splat(unknown.vector), Values::zero());
            let [before, after] =
                [Values::splat(unknown.moves_handle_before), Values::splat(unknown.moves_handle_after)];
            for ((&feet, residuals), &weights) in projection.feet.iter().zip(&projection.residuals).zip(weights) {
                // The Bernstein weights of a node and of its handle, which are alike on both sides of it.
                let past = Lanes(feet) - unknown.node as f64;
                let far = past.abs().within(0.0, 1.0);
                let near = Values::splat(1.0) - far;
                let whole = near * near * (near * unknown.moves_node + far * past.if_positive(after, before) * 3.0);
                let along_tangent = whole * vector.dot(residuals.tangents);
                let offset_along = residuals.tangents.dot(residuals.offsets);
                sum = sum + weights * (whole * vector.dot(residuals.offsets) - along_tangent * offset_along);
                self.motions.push(Motion { whole, along_tangent });
            }
            self.right_side.push(sum.sum());
        }
    }

    /// The upper half. Only the unknowns of neighbouring nodes share a curve.
    #[inline(always)]
    fn fill_matrix(&mut self, weights: &[Values], damping: f64) {
        let (count, blocks) = (self.unknowns.len(), weights.len());
        for (row, unknown) in self.unknowns.iter().enumerate() {
            let motions = &self.motions[row * blocks..][..blocks];
            for (column, other) in self.unknowns.iter().enumerate().skip(row) {
                if other.node > unknown.node + 1 {
                    break;
                }
                let others = &self.motions[column * blocks..][..blocks];
                let (mut whole, mut along) = (Values::zero(), Values::zero());
                for block in 0..blocks {
                    whole = whole + weights[block] * motions[block].whole * others[block].whole;
                    along = along + weights[block] * motions[block].along_tangent * others[block].along_tangent;
                }
                let entry = whole * unknown.vector.dot(other.vector) - along * (1.0 - damping);
                self.matrix[row * count + column] = entry.sum();
            }
        }
    }
}
