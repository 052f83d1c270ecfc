//! Fitting a few cubics to samples of the input. Nothing here is trusted until it is verified.
//!
//! Gauss-Newton steps minimise the sum of the squared distances. Each sample's parameter is found again by
//! projection after every step, so only the distance across the curve counts and the outline decides. When
//! the result just misses, the samples are weighted by their distances (Lawson), which lowers the largest.

use alloc::vec::Vec;
use core::ops::Range;

use num_traits::Float;

use super::shape::{End, MAX_CURVES, Node, Shape, Unknown};
use super::source::{Curve, Place, Source};
use crate::numeric::{Point, Scalar, solve_symmetric};

const MAX_STEPS: usize = 24;

#[derive(Clone, Copy, Debug)]
struct Sample<const D: usize> {
    measure: f64,
    point: Point<f64, D>,
    /// Along the samples from the start of the window.
    length: f64,
    /// The curve's index plus its parameter.
    u: f64,
    distance: f64,
    weight: f64,
}

/// A proposed replacement.
#[derive(Clone, Debug)]
pub(super) struct Candidate<const D: usize> {
    pub(super) shape: Shape<D>,
    /// The largest distance of a sample: an estimate of the error.
    pub(super) cost: f64,
    /// Measures on the input and the u that they matched, from end to end.
    pub(super) guide: Vec<[f64; 2]>,
}

/// The samples of one window, and working memory that lasts from one to the next.
pub(super) struct Fitter<const D: usize> {
    ends: [End<D>; 2],
    measures: [f64; 2],
    length: f64,
    least_handle: f64,
    samples: Vec<Sample<D>>,
    trial: Vec<Sample<D>>,
    unknowns: Vec<Unknown<D>>,
    matrix: Vec<f64>,
    steps: Vec<f64>,
    row: Vec<(f64, f64)>,
}

impl<const D: usize> Fitter<D> {
    pub(super) fn new() -> Self {
        let end = End { point: Point::zero(), direction: Point::zero(), free: false };
        let (samples, trial, unknowns, matrix, steps, row) = Default::default();
        Self {
            ends: [end; 2],
            measures: [0.0; 2],
            length: 0.0,
            least_handle: 0.0,
            samples,
            trial,
            unknowns,
            matrix,
            steps,
            row,
        }
    }

    /// Takes `density` samples between each pair of `places`.
    pub(super) fn sample(&mut self, source: &Source<D>, places: &[Place], ends: [End<D>; 2], density: usize) {
        self.samples.clear();
        let (mut previous, mut length) = (ends[0].point, 0.0);
        for range in places.windows(2) {
            let (from, to) = (source.measure(range[0]), source.measure(range[1]));
            for index in 0..density {
                let measure = from + (to - from) * (index as f64 + 0.5) / density as f64;
                let point = source.point(source.place(measure, [range[0], range[1]]));
                length += (point - core::mem::replace(&mut previous, point)).norm();
                self.samples.push(Sample { measure, point, length, u: 0.0, distance: 0.0, weight: 1.0 });
            }
        }
        self.ends = ends;
        self.measures = [places[0], places[places.len() - 1]].map(|place| source.measure(place));
        self.length = (length + (ends[1].point - previous).norm()).max(f64::MIN_POSITIVE);
        // Long enough that rounding to the caller's type leaves the direction alone.
        self.least_handle = (400.0 * source.ulp).within(1e-3 * self.length, 0.05 * self.length);
    }

    /// How much of the window's length lies before the sample a given part of the way through them.
    pub(super) fn share_at(&self, part: f64) -> f64 {
        let index = ((part * self.samples.len() as f64) as usize).clamp(1, self.samples.len() - 1);
        (self.samples[index - 1].length + self.samples[index].length) / 2.0 / self.length
    }

    /// Fits from a start with inner nodes at the given `shares` of the length, and with outer handles that are
    /// `handles` times their curve's length. It works on the largest distance while that is above
    /// `goal.start` and could get below `goal.end`.
    pub(super) fn fit(&mut self, shares: &[f64], handles: [f64; 2], goal: Range<f64>) -> Candidate<D> {
        let mut shape = self.start(shares, handles);
        let mut current = project(&shape, &mut self.samples, 3);
        let mut best = self.candidate(shape, current.largest);
        let (mut damping, mut reweighting) = (0.01, false);
        for _ in 0..MAX_STEPS {
            let moved = self.step(&shape, damping);
            self.trial.clone_from(&self.samples);
            let next = project(&moved, &mut self.trial, 2);
            let improved = next.squares < current.squares;
            let settled =
                if improved { next.squares > 0.9 * current.squares && damping < 0.003 } else { damping > 0.05 };
            damping = if improved { damping / 8.0 } else { (damping * 10.0).max(1e-3) };
            if improved {
                core::mem::swap(&mut self.samples, &mut self.trial);
                (shape, current) = (moved, next);
                if current.largest < best.cost {
                    self.update(&mut best, shape, current.largest);
                }
            }
            if settled || reweighting {
                // No shape's largest distance is below the least weighted root mean square.
                if best.cost <= goal.start
                    || !(current.squares < goal.end.squared())
                    || !improved && reweighting && settled
                {
                    break;
                }
                (current.squares, reweighting) = (self.reweight(), true);
            }
        }
        best
    }

    fn start(&mut self, shares: &[f64], handles: [f64; 2]) -> Shape<D> {
        let count = shares.len() + 1;
        let mut cuts = [self.length; MAX_CURVES + 1];
        cuts[0] = 0.0;
        let outer = self.ends.map(|End { point, direction, .. }| Node { point, direction, lengths: [0.0; 2] });
        let mut nodes = [outer[1]; MAX_CURVES + 1];
        nodes[0] = outer[0];
        for (index, share) in shares.iter().enumerate() {
            let cut = share * self.length;
            let after = self.samples.partition_point(|sample| sample.length < cut).clamp(1, self.samples.len() - 1);
            let (a, b) = (self.samples[after - 1], self.samples[after]);
            let point = a.point.toward(b.point, ((cut - a.length) / (b.length - a.length)).within_unit());
            let direction = (b.point - a.point).normalize().unwrap_or(outer[0].direction);
            (cuts[index + 1], nodes[index + 1]) = (cut, Node { point, direction, lengths: [0.0; 2] });
        }
        for index in 0..count {
            let handle = |part: f64| ((cuts[index + 1] - cuts[index]) * part).max(self.least_handle);
            nodes[index].lengths[1] = handle(if index == 0 { handles[0] } else { 1.0 / 3.0 });
            nodes[index + 1].lengths[0] = handle(if index + 1 == count { handles[1] } else { 1.0 / 3.0 });
        }
        for sample in &mut self.samples {
            let index = cuts[1..count].partition_point(|&cut| cut <= sample.length);
            sample.u = index as f64 + ((sample.length - cuts[index]) / (cuts[index + 1] - cuts[index])).within_unit();
            sample.weight = 1.0;
        }
        Shape { count, nodes }
    }

    /// One damped step. `damping` is the weight of a sample's sliding along the curve.
    fn step(&mut self, shape: &Shape<D>, damping: f64) -> Shape<D> {
        shape.unknowns(&self.ends, &mut self.unknowns);
        let (n, curves) = (self.unknowns.len(), shape.curves());
        for (buffer, size) in [(&mut self.matrix, n * n), (&mut self.steps, n)] {
            buffer.clear();
            buffer.resize(size, 0.0);
        }
        let mut firsts = [n; MAX_CURVES + 2];
        for (index, unknown) in self.unknowns.iter().enumerate().rev() {
            firsts[unknown.node] = index;
        }
        for sample in &self.samples {
            let (index, t) = curve_at(sample.u, shape.count);
            let (s, curve) = (1.0 - t, &curves[index]);
            let weights = [[0.0, s * s * s, 3.0 * s * s * t], [3.0 * s * t * t, t * t * t, 0.0]];
            let velocity = curve.derivative(t);
            let tangent = velocity * Float::sqrt((1.0 - damping.min(1.0)) / (velocity.square() + f64::MIN_POSITIVE));
            let residual = (sample.point - curve.eval(t)) * sample.weight;
            let (first, local) = (firsts[index], &self.unknowns[firsts[index]..firsts[index + 2]]);
            self.row.clear();
            self.row.extend(local.iter().map(|unknown| {
                let (w, motion) = (weights[unknown.node - index], unknown.motion);
                (w[0] * motion[0] + w[1] * motion[1] + w[2] * motion[2], unknown.vector.dot(tangent))
            }));
            for (a, (unknown, &(size, along))) in local.iter().zip(&self.row).enumerate() {
                self.steps[first + a] += size * unknown.vector.dot(residual);
                let entries = &mut self.matrix[(first + a) * (n + 1)..];
                for ((entry, other), &(other_size, other_along)) in
                    entries.iter_mut().zip(&local[a..]).zip(&self.row[a..])
                {
                    *entry +=
                        sample.weight * size * other_size * (unknown.vector.dot(other.vector) - along * other_along);
                }
            }
        }
        solve_symmetric(&mut self.matrix, &mut self.steps);
        shape.stepped(&self.unknowns, &self.steps, &self.ends, self.least_handle)
    }

    /// Returns the weighted mean square under the new weights.
    fn reweight(&mut self) -> f64 {
        let mean =
            self.samples.iter().map(|sample| sample.weight * sample.distance).sum::<f64>() / self.samples.len() as f64;
        for sample in &mut self.samples {
            sample.weight = (sample.weight * sample.distance / mean).greater(1e-3);
        }
        Misfit::of(&self.samples).squares
    }

    fn candidate(&self, shape: Shape<D>, cost: f64) -> Candidate<D> {
        let mut candidate = Candidate { shape, cost, guide: Vec::with_capacity(self.samples.len() + 2) };
        self.update(&mut candidate, shape, cost);
        candidate
    }

    fn update(&self, candidate: &mut Candidate<D>, shape: Shape<D>, cost: f64) {
        (candidate.shape, candidate.cost) = (shape, cost);
        candidate.guide.clear();
        candidate.guide.push([self.measures[0], 0.0]);
        candidate.guide.extend(self.samples.iter().map(|sample| [sample.measure, sample.u]));
        candidate.guide.push([self.measures[1], shape.count as f64]);
    }
}

#[derive(Clone, Copy)]
struct Misfit {
    /// The weighted mean of the squared distances.
    squares: f64,
    largest: f64,
}

impl Misfit {
    fn of<const D: usize>(samples: &[Sample<D>]) -> Self {
        let squares =
            samples.iter().map(|sample| sample.weight * sample.distance.squared()).sum::<f64>() / samples.len() as f64;
        let largest = samples.iter().fold(0.0, |largest, sample| sample.distance.greater(largest));
        Self { squares, largest: if squares.is_finite() { largest } else { f64::INFINITY } }
    }
}

#[inline(always)]
fn curve_at(u: f64, count: usize) -> (usize, f64) {
    let index = (u as i32).min(count as i32 - 1);
    (index as usize, u - f64::from(index))
}

/// The step in t towards the foot of a point: Newton's, kept from running uphill or far.
#[inline(always)]
pub(super) fn foot_step<const D: usize>(curve: &Curve<D>, to: Point<f64, D>, t: f64) -> f64 {
    let (value, slope) = curve.distance_slopes(to, t);
    -value / slope.greater(4.0 * value.abs()).greater(f64::MIN_POSITIVE)
}

/// Moves each sample's u towards its foot, keeping them in order, and measures the distances.
fn project<const D: usize>(shape: &Shape<D>, samples: &mut [Sample<D>], rounds: usize) -> Misfit {
    let curves = shape.curves();
    for _ in 0..rounds {
        for sample in samples.iter_mut() {
            let (index, t) = curve_at(sample.u, shape.count);
            sample.u = (sample.u + foot_step(&curves[index], sample.point, t)).within(0.0, shape.count as f64);
        }
    }
    let mut floor = 0.0;
    for sample in samples.iter_mut() {
        floor = sample.u.greater(floor);
        let (index, t) = curve_at(floor, shape.count);
        (sample.u, sample.distance) = (floor, (curves[index].eval(t) - sample.point).norm());
    }
    Misfit::of(samples)
}
