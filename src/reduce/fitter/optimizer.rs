//! Improving a chain step by step, until its largest distance from the samples is within a limit or cannot get there.
//!
//! First come Levenberg-Marquardt steps on the mean of the squared distances. If they settle just short of the limit,
//! each further step multiplies the weight of every sample by its distance. That is Lawson's algorithm, which turns
//! least squares into the least largest distance.

use alloc::vec::Vec;

use num_traits::Float;

use super::chain::Chain;
use super::gauss_newton::GaussNewton;
use super::projection::Projection;
use super::samples::{BLOCK, Samples, Values};
use crate::numeric::Scalar;

/// The most steps in one call of `improve`. Half as many leave 0.3% more segments.
const MOST_STEPS: usize = 24;

/// The damping starts at the first of these. A step that gains divides it by the second, and one that loses multiplies
/// it, to at least the first. A step that loses under a damping above the third is the last.
const FIRST_DAMPING: f64 = 0.01;
const DAMPING_FACTOR: f64 = 8.0;
const MOST_DAMPING: f64 = 0.05;

/// A step that leaves more than this share of the mean square has settled.
const SETTLED: f64 = 0.9;

/// A fit is given up once this many steps, at the rate of the last, would not bring it within the limit.
const PATIENCE: usize = 4;

/// A chain, and its largest distance from a sample: an estimate of its error.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate<const D: usize> {
    pub(super) chain: Chain<D>,
    pub(super) distance: f64,
}

/// The samples of one stretch, and working memory that lasts from one stretch to the next.
#[derive(Default)]
pub(super) struct Optimizer<const D: usize> {
    pub(super) samples: Samples<D>,
    /// The feet of the samples on the latest candidate.
    pub(super) feet: Vec<[f64; BLOCK]>,
    /// Whether it goes on however slowly it gains.
    pub(super) is_patient: bool,
    /// Their mean is 1.
    weights: Vec<Values>,
    current: Projection<D>,
    trial: Projection<D>,
    gauss_newton: GaussNewton<D>,
}

impl<const D: usize> Optimizer<D> {
    /// Starts anew from a chain whose nodes are at some `lengths` along the samples.
    pub(super) fn start(&mut self, chain: Chain<D>, lengths: &[f64]) -> Candidate<D> {
        self.weights.clear();
        self.weights.resize(self.samples.blocks.len(), Values::splat(1.0));
        self.current.spread(&self.samples, lengths);
        self.measure(chain)
    }

    /// Gives a sample that has moved at least the mean weight, whatever it had at its old place.
    pub(super) fn restore_weight(&mut self, sample: usize) {
        let weight = &mut self.weights[sample / BLOCK][sample % BLOCK];
        *weight = weight.greater(1.0);
    }

    /// Goes on from the latest candidate, with its feet and the weights.
    pub(super) fn resume(&mut self, chain: Chain<D>) -> Candidate<D> {
        self.current.feet.clone_from(&self.feet);
        self.measure(chain)
    }

    fn measure(&mut self, chain: Chain<D>) -> Candidate<D> {
        self.current.project(&chain, &self.samples);
        self.feet.clone_from(&self.current.feet);
        Candidate { chain, distance: self.current.distance }
    }

    /// Improves the candidate that was just started or resumed.
    pub(super) fn improve(&mut self, mut best: Candidate<D>, limit: f64) -> Candidate<D> {
        let (mut chain, mut mean_square) = (best.chain, self.current.mean_square(&self.weights));
        let (mut damping, mut has_settled) = (FIRST_DAMPING, false);
        for _ in 0..MOST_STEPS {
            let moved = self.gauss_newton.step(&chain, &self.current, &self.weights, damping);
            self.trial.feet.clone_from(&self.current.feet);
            self.trial.project(&moved, &self.samples);
            let share_left = self.trial.mean_square(&self.weights) / mean_square;
            if !(share_left < 1.0) {
                if damping > MOST_DAMPING {
                    break;
                }
                damping = (damping * DAMPING_FACTOR).max(FIRST_DAMPING);
                continue;
            }
            core::mem::swap(&mut self.current, &mut self.trial);
            (chain, mean_square, damping) = (moved, mean_square * share_left, damping / DAMPING_FACTOR);
            if self.current.distance < best.distance {
                best = Candidate { chain, distance: self.current.distance };
                self.feet.clone_from(&self.current.feet);
            }
            has_settled |= share_left > SETTLED;
            // No chain's largest distance is below the least root mean square.
            let is_out_of_reach = mean_square * Float::powi(share_left, PATIENCE as i32) > limit * limit;
            if is_out_of_reach && !self.is_patient || has_settled && best.distance <= limit {
                break;
            } else if has_settled {
                mean_square = self.reweight();
            }
        }
        best
    }

    /// One round of Lawson's algorithm. It returns the mean square under the new weights.
    fn reweight(&mut self) -> f64 {
        let mut total = Values::zero();
        for (weights, residuals) in self.weights.iter_mut().zip(&self.current.residuals) {
            *weights = *weights * residuals.squares.sqrt();
            total = total + *weights;
        }
        let factor = (BLOCK * self.weights.len()) as f64 / total.sum();
        self.weights.iter_mut().for_each(|weights| *weights = *weights * factor);
        self.current.mean_square(&self.weights)
    }
}
