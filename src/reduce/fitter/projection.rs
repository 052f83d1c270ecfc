//! Finding the foot of each sample on a chain, in order, and the residuals that are left.
//!
//! As in the certificate, a place on the chain is u: a curve's index plus its parameter.

use alloc::vec::Vec;

use super::chain::{Chain, MAX_CURVES};
use super::samples::{BLOCK, Points, Samples, Values};
use crate::curve::CubicPolynomial;
use crate::numeric::{Lanes, vectorized};
use crate::reduce::certificate::{LONGEST_NEWTON_STEP, put_in_order};

/// The feet start near their goal, so that more steps than these save no segment.
const NEWTON_STEPS: usize = 2;

/// How a block of samples misses the chain.
#[derive(Clone, Copy, Debug)]
pub(super) struct Residuals<const D: usize> {
    /// From the feet to the samples.
    pub(super) offsets: Points<D>,
    pub(super) squares: Values,
    /// The chain's unit tangent, or 0 where the foot cannot slide along it: at an end, or held back by the order.
    pub(super) tangents: Points<D>,
}

#[derive(Default)]
pub(super) struct Projection<const D: usize> {
    /// The u of each sample, block by block.
    pub(super) feet: Vec<[f64; BLOCK]>,
    pub(super) residuals: Vec<Residuals<D>>,
    /// The largest distance of a sample from its foot.
    pub(super) distance: f64,
    /// The feet before they were put in order.
    nearest: Vec<[f64; BLOCK]>,
}

impl<const D: usize> Projection<D> {
    /// First feet, in proportion to length, for a chain whose nodes are at some `lengths` along the samples.
    pub(super) fn spread(&mut self, samples: &Samples<D>, lengths: &[f64]) {
        self.feet.clear();
        for block in samples.list[1..].chunks_exact(BLOCK) {
            let own = Values::from_fn(|lane| block[lane].length);
            let parts = lengths.windows(2).map(|ends| ((own - ends[0]) / (ends[1] - ends[0])).within(0.0, 1.0));
            self.feet.push(parts.fold(Values::zero(), |sum, part| sum + part).0);
        }
    }

    /// Moves the feet from where they are onto a chain, and measures.
    pub(super) fn project(&mut self, chain: &Chain<D>, samples: &Samples<D>) {
        let curves = core::array::from_fn(|index| chain.curve(index).to_polynomial());
        let chain = Polynomials { curves, count: chain.count };
        vectorized(
            #[inline(always)]
            || {
                for _ in 0..NEWTON_STEPS {
                    for (feet, &points) in self.feet.iter_mut().zip(&samples.blocks) {
                        *feet = chain.newton_step(points, Lanes(*feet)).0;
                    }
                }
                self.nearest.clone_from(&self.feet);
                if let [inner @ .., last] = self.feet.as_flattened_mut() {
                    put_in_order(inner);
                    *last = chain.count as f64;
                }
                self.residuals.clear();
                let (mut largest, mut sum) = (Values::zero(), Values::zero());
                for ((&feet, &nearest), &points) in self.feet.iter().zip(&self.nearest).zip(&samples.blocks) {
                    let residuals = chain.residuals(points, Lanes(feet), Lanes(nearest));
                    (largest, sum) = (largest.greater(residuals.squares), sum + residuals.squares);
                    self.residuals.push(residuals);
                }
                // Only the sum keeps a NaN.
                self.distance = if sum.sum().is_finite() { largest.sqrt().greatest() } else { f64::INFINITY };
            },
        );
    }

    /// The weighted mean of the squared distances.
    pub(super) fn mean_square(&self, weights: &[Values]) -> f64 {
        let terms = self.residuals.iter().zip(weights).map(|(residuals, &weights)| residuals.squares * weights);
        terms.fold(Values::zero(), |sum, term| sum + term).sum() / (BLOCK * weights.len()) as f64
    }
}

/// A chain, ready for evaluation.
struct Polynomials<const D: usize> {
    curves: [CubicPolynomial<f64, D>; MAX_CURVES],
    count: usize,
}

impl<const D: usize> Polynomials<D> {
    /// The position, the velocity and half the acceleration.
    #[inline(always)]
    fn at(&self, u: Values) -> [Points<D>; 3] {
        let first = &self.curves[0];
        let (mut c0, mut c1) = (Points::splat(first.c0), Points::splat(first.c1));
        let (mut c2, mut c3, mut t) = (Points::splat(first.c2), Points::splat(first.c3), u);
        for index in 1..self.count {
            let (curve, past) = (&self.curves[index], u - index as f64);
            c0 = Points::splat(curve.c0).where_positive(past, c0);
            c1 = Points::splat(curve.c1).where_positive(past, c1);
            c2 = Points::splat(curve.c2).where_positive(past, c2);
            c3 = Points::splat(curve.c3).where_positive(past, c3);
            t = past.if_positive(past, t);
        }
        // Horner's rule, and again on its partial sums for the derivatives.
        let lead = c3 * t;
        let linear = lead + c2;
        let quadratic = linear * t + c1;
        [quadratic * t + c0, (lead + linear) * t + quadratic, lead + lead + linear]
    }

    /// One of Newton's steps on the squared distance, kept from running uphill or far.
    #[inline(always)]
    fn newton_step(&self, points: Points<D>, u: Values) -> Values {
        let [position, velocity, half_acceleration] = self.at(u);
        let offsets = position - points;
        let first = offsets.dot(velocity);
        let second = velocity.dot(velocity) + offsets.dot(half_acceleration) * 2.0;
        let safe_second = second.greater(first.abs() * (1.0 / LONGEST_NEWTON_STEP) + f64::MIN_POSITIVE);
        (u - first / safe_second).within(0.0, self.count as f64)
    }

    #[inline(always)]
    fn residuals(&self, points: Points<D>, u: Values, nearest: Values) -> Residuals<D> {
        let [position, velocity, _] = self.at(u);
        let offsets = points - position;
        let (is_inside, is_held_back) = (u * (Values::splat(self.count as f64) - u), (u - nearest).abs());
        let slides =
            is_held_back.if_positive(Values::zero(), is_inside.if_positive(Values::splat(1.0), Values::zero()));
        let tangents = velocity * (slides / (velocity.dot(velocity) + f64::MIN_POSITIVE).sqrt());
        Residuals { offsets, squares: offsets.dot(offsets), tangents }
    }
}
