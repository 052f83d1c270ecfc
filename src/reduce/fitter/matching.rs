//! Matching samples to a shape, in order, and measuring both ways.
//!
//! A place on a shape is u: a curve's index plus its parameter. Each sample goes to its foot on the shape. That
//! alone would not see a shape that shoots out between two feet and comes back. So the point midway between the
//! feet is measured too, from the line between their samples, and the worse of the two counts.

use alloc::vec::Vec;

use super::lanes::{Lanes, Points, WIDTH};
use super::samples::{Block, Samples};
use super::shape::{MAX_CURVES, Shape};
use crate::curve::CubicPolynomial;
use crate::numeric::{Scalar, vectorized};

/// The longest step in u towards a foot. A longer one could pass over a bend to another foot.
pub(super) const LONGEST_FOOT_STEP: f64 = 0.25;

/// The least weight of a sample, where the mean is 1. It lets one that fell out of count come back.
const LEAST_WEIGHT: f64 = 1e-3;

/// A step in u from one foot to the next that is suspect.
const LEAP: f64 = 0.15;

/// The places on a cubic among which feet are chosen anew.
const STATIONS: usize = 32;

/// How eight samples miss the shape.
#[derive(Clone, Copy, Debug)]
pub(super) struct Misses<const D: usize> {
    /// Where on the shape.
    pub(super) u: Lanes,
    /// From there to the input.
    pub(super) offsets: Points<D>,
    /// The unit vector along which the shape may slide at no cost, or 0 if it may not.
    pub(super) slides: Points<D>,
    distances: Lanes,
}

#[derive(Default)]
pub(super) struct Matching<const D: usize> {
    /// The u of each sample.
    pub(super) feet: Vec<[f64; WIDTH]>,
    pub(super) misses: Vec<Misses<D>>,
    /// The weighted mean of the squared distances.
    pub(super) mean_square: f64,
    pub(super) largest: f64,
    /// Whether a foot was out of order or far from the last, as when one is caught on the wrong strand of a hairpin.
    pub(super) is_tangled: bool,
    ordered: Vec<[f64; WIDTH]>,
    /// For `untangle`: the least sums, sample by sample.
    sums: Vec<[f64; STATIONS]>,
}

impl<const D: usize> Matching<D> {
    /// Spreads the samples by their lengths over curves that end at the lengths `cuts`.
    pub(super) fn spread(&mut self, samples: &Samples<D>, cuts: &[f64]) {
        self.feet.clear();
        for block in samples.list.chunks_exact(WIDTH) {
            let lengths = Lanes(core::array::from_fn(|lane| block[lane].length));
            let parts = cuts.windows(2).map(|cut| ((lengths - cut[0]) / (cut[1] - cut[0])).within(0.0, 1.0));
            self.feet.push(parts.fold(Lanes::ZERO, |sum, part| sum + part).0);
        }
    }

    /// Chooses the feet on a single cubic anew, with no regard to the old: the stations, in order, with the least
    /// sum of squared distances.
    pub(super) fn untangle(&mut self, shape: &Shape<D>, samples: &Samples<D>) {
        let curve = shape.curve(0).to_polynomial();
        let parameter = |station: usize| (station as f64 + 0.5) / STATIONS as f64;
        let stations: [_; STATIONS] = core::array::from_fn(|station| curve.eval(parameter(station)));
        self.sums.clear();
        let mut sums = [0.0; STATIONS];
        for sample in &samples.list {
            let mut least = f64::INFINITY;
            for (sum, &station) in sums.iter_mut().zip(&stations) {
                least = sum.lesser(least);
                *sum = least + (station - sample.point).square();
            }
            self.sums.push(sums);
        }
        self.feet.resize(samples.blocks.len(), [0.0; WIDTH]);
        let mut station = STATIONS - 1;
        for (foot, sums) in self.feet.as_flattened_mut().iter_mut().zip(&self.sums).rev() {
            station = (0..station).fold(station, |best, other| if sums[other] < sums[best] { other } else { best });
            *foot = parameter(station);
        }
    }

    /// Moves the feet by `rounds` Newton steps, and measures.
    pub(super) fn project(&mut self, shape: &Shape<D>, samples: &Samples<D>, weights: &[Lanes], rounds: usize) {
        let chain = Chain { curves: shape.curves().map(|curve| curve.to_polynomial()), count: shape.count };
        vectorized(
            #[inline(always)]
            || {
                for _ in 0..rounds {
                    for (feet, block) in self.feet.iter_mut().zip(&samples.blocks) {
                        *feet = chain.towards_feet(block.points, Lanes(*feet)).0;
                    }
                }
                self.order(shape.count);
                self.misses.clear();
                let mut previous = 0.0;
                for ((feet, ordered), block) in self.feet.iter_mut().zip(&self.ordered).zip(&samples.blocks) {
                    let u = Lanes(*ordered);
                    self.misses.push(chain.misses(block, u, u.shifted(previous), (u - Lanes(*feet)).abs()));
                    (*feet, previous) = (u.0, u.last());
                }
                self.weigh(weights);
            },
        );
    }

    #[inline(always)]
    fn order(&mut self, count: usize) {
        self.ordered.clone_from(&self.feet);
        let ordered = self.ordered.as_flattened_mut();
        ordered[ordered.len() - 1] = count as f64;
        let (mut previous, mut fall, mut rise) = (0.0, Lanes::ZERO, Lanes::ZERO);
        for &feet in &self.feet {
            let steps = Lanes(feet) - Lanes(feet).shifted(previous);
            (fall, rise, previous) = (fall.greater(Lanes::ZERO - steps), rise.greater(steps), Lanes(feet).last());
        }
        self.is_tangled = fall.greatest() > 0.0 || rise.greatest().greater(count as f64 - previous) > LEAP;
        if fall.greatest() > 0.0 {
            let last = ordered.len() - 1;
            put_in_order(&self.feet.as_flattened()[..last], &mut ordered[..last]);
        }
    }

    #[inline(always)]
    fn weigh(&mut self, weights: &[Lanes]) {
        let (mut squares, mut largest) = (Lanes::ZERO, Lanes::ZERO);
        for (misses, &weights) in self.misses.iter().zip(weights) {
            squares = squares + weights * misses.distances * misses.distances;
            largest = largest.greater(misses.distances);
        }
        self.mean_square = squares.sum() / (WIDTH * weights.len()) as f64;
        self.largest = if self.mean_square.is_finite() { largest.greatest() } else { f64::INFINITY };
    }

    /// Multiplies each weight by its sample's distance. Repeated, this turns least squares into the least
    /// largest distance (Lawson).
    pub(super) fn reweight(&mut self, weights: &mut [Lanes]) {
        let mut total = Lanes::ZERO;
        for (weights, misses) in weights.iter_mut().zip(&self.misses) {
            *weights = *weights * misses.distances;
            total = total + *weights;
        }
        let factor = (WIDTH * weights.len()) as f64 / total.sum();
        for weights in weights.iter_mut() {
            *weights = (*weights * factor).greater(Lanes::all(LEAST_WEIGHT));
        }
        self.weigh(weights);
    }
}

/// The rising sequence that is nearest to `values` at its worst: midway between the greatest value so far and
/// the least to come. Where the input steps back, this waits in the middle, as the Fréchet distance would.
pub(super) fn put_in_order(values: &[f64], ordered: &mut [f64]) {
    let (mut greatest, mut least) = (f64::NEG_INFINITY, f64::INFINITY);
    for (slot, &value) in ordered.iter_mut().zip(values) {
        greatest = value.greater(greatest);
        *slot = greatest;
    }
    for (slot, &value) in ordered.iter_mut().zip(values).rev() {
        least = value.lesser(least);
        *slot = (*slot + least) / 2.0;
    }
}

/// A shape, ready for evaluation.
struct Chain<const D: usize> {
    curves: [CubicPolynomial<f64, D>; MAX_CURVES],
    count: usize,
}

struct Motion<const D: usize> {
    position: Points<D>,
    velocity: Points<D>,
    half_acceleration: Points<D>,
}

impl<const D: usize> Chain<D> {
    #[inline(always)]
    fn at(&self, u: Lanes) -> Motion<D> {
        let first = &self.curves[0];
        let (mut c0, mut c1) = (Points::all(first.c0), Points::all(first.c1));
        let (mut c2, mut c3, mut t) = (Points::all(first.c2), Points::all(first.c3), u);
        for index in 1..self.count {
            let (curve, past) = (&self.curves[index], u - index as f64);
            c0 = Points::all(curve.c0).where_positive(past, c0);
            c1 = Points::all(curve.c1).where_positive(past, c1);
            c2 = Points::all(curve.c2).where_positive(past, c2);
            c3 = Points::all(curve.c3).where_positive(past, c3);
            t = past.if_positive(past, t);
        }
        // Horner's rule, and again on its partial sums for the derivatives.
        let lead = c3 * t;
        let linear = lead + c2;
        let quadratic = linear * t + c1;
        Motion {
            position: quadratic * t + c0,
            velocity: (lead + linear) * t + quadratic,
            half_acceleration: lead + lead + linear,
        }
    }

    /// One of Newton's steps, kept from running uphill or far.
    #[inline(always)]
    fn towards_feet(&self, points: Points<D>, u: Lanes) -> Lanes {
        let Motion { position, velocity, half_acceleration } = self.at(u);
        let offsets = position - points;
        let value = offsets.dot(velocity);
        let slope = velocity.dot(velocity) + offsets.dot(half_acceleration) * 2.0;
        let safe_slope = slope.greater(value.abs() * (1.0 / LONGEST_FOOT_STEP) + f64::MIN_POSITIVE);
        (u - value / safe_slope).within(0.0, self.count as f64)
    }

    /// `held_back` is positive where the order keeps a sample from its foot.
    #[inline(always)]
    fn misses(&self, block: &Block<D>, u: Lanes, previous: Lanes, held_back: Lanes) -> Misses<D> {
        let Motion { position, velocity, .. } = self.at(u);
        let offsets = block.points - position;
        let distances = offsets.dot(offsets).sqrt();
        let is_inside = u * (Lanes::all(self.count as f64) - u);
        let may_slide = held_back.if_positive(Lanes::ZERO, is_inside.if_positive(Lanes::ONE, Lanes::ZERO));
        let slides = velocity * (may_slide / (velocity.dot(velocity) + f64::MIN_POSITIVE).sqrt());

        let midway = (u + previous) * 0.5;
        let from_sample = self.at(midway).position - block.points;
        let along = (from_sample.dot(block.back) * block.inverse_square_gap).within(0.0, 1.0);
        let to_gap = block.back * along - from_sample;
        let gap_distances = to_gap.dot(to_gap).sqrt();
        let strays = gap_distances - block.bulge;
        let is_stray = strays - distances;
        Misses {
            u: is_stray.if_positive(midway, u),
            offsets: (to_gap * (strays / gap_distances)).where_positive(is_stray, offsets),
            slides: Points::ZERO.where_positive(is_stray, slides),
            distances: strays.greater(distances),
        }
    }
}
