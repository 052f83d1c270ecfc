//! Testing the edges of a curve at any tolerance, and finding a long one that passes.

use num_traits::Float;

use super::edge::{FLOOR_SHARE, FlatEdge};
use crate::curve::{CubicBezier, CubicPolynomial};
use crate::measure::distance_from_chord;
use crate::numeric::{Scalar, Scale, allowance, error_limit};

/// At the least tolerance, a step of this many √ε passes on any curve: |m| ≤ 12·M on each axis, so it strays by ε·M/20.
const SAFE_STEP: f64 = 0.125;

/// A refused step is cut to this share of what the square law allows, since the law is only nearly right.
const SHRINK_MARGIN: f64 = 0.99;

/// A step that would shrink to less than this share is too far off for that law, and is bisected.
const MIN_SHRINK: f64 = 0.8;

/// Bisection ends once the step is known to this share. It costs at most as much in edges.
const STEP_PRECISION: f64 = 0.02;

/// More than the halvings from 1 to that share of a safe step in `f64`, which are 35.
const MAX_BISECTIONS: usize = 64;

/// The test of an edge, on the rescaled curve.
#[derive(Clone, Debug)]
pub(super) struct EdgeTest<T, const D: usize> {
    pub(super) curve: CubicBezier<T, D>,
    pub(super) polynomial: CubicPolynomial<T, D>,
    pub(super) tolerance: T,
    /// Tolerance + ρ, for the one edge whose vertices are both exact.
    limit: T,
}

impl<T: Float, const D: usize> EdgeTest<T, D> {
    #[inline(always)]
    pub(super) fn new(curve: &CubicBezier<T, D>, tolerance: T) -> Self {
        let factor = Scale::of(curve.magnitude()).factor;
        let (curve, tolerance) = (curve.scaled(factor), (tolerance * factor).lesser(T::epsilon().recip().squared()));
        let (magnitude, polynomial) = (curve.magnitude(), curve.to_polynomial());
        let floor = allowance(magnitude).greater(T::epsilon().squared()) * T::of(FLOOR_SHARE);
        Self { curve, polynomial, tolerance: tolerance.greater(floor), limit: error_limit(tolerance, magnitude) }
    }

    #[inline(always)]
    fn edge(&self, start: T, end: T) -> FlatEdge<T> {
        let CubicPolynomial { c1, c2, c3, .. } = self.polynomial;
        FlatEdge::new([c1, c2, c3], start, end, T::zero())
    }

    #[inline(always)]
    pub(super) fn accepts(&self, start: T, end: T) -> bool {
        self.edge(start, end).is_within(self.tolerance)
    }

    /// An end for the edge from `start`, nearly as far towards the refused `end` as can be.
    #[inline(never)]
    pub(super) fn furthest(&self, start: T, end: T) -> T {
        if start == T::zero() && end == T::one() && self.follows_chord(start, end) {
            return end;
        }
        // A slight miss is mended by the law that the bound grows with the square of the step.
        let (bound, allowed) = self.edge(start, end).excess(self.tolerance);
        let shrink = (allowed / bound).sqrt().sqrt() * T::of(SHRINK_MARGIN);
        let shorter = start + (end - start) * shrink;
        if shrink > T::of(MIN_SHRINK) && shorter > start && shorter < end && self.accepts(start, shorter) {
            return shorter;
        }
        let mut good = (start + T::epsilon().sqrt() * T::of(SAFE_STEP)).lesser(T::one());
        let mut bad = end.greater(good);
        if self.follows_chord(start, bad) {
            return bad;
        }
        for _ in 0..MAX_BISECTIONS {
            let middle = (good + bad) * T::half();
            if bad - good <= (good - start) * T::of(STEP_PRECISION) || middle <= good || middle >= bad {
                break;
            }
            (good, bad) = if self.accepts(start, middle) || self.follows_chord(start, middle) {
                (middle, bad)
            } else {
                (good, middle)
            };
        }
        good
    }

    /// A slower test that sees through any speed along a straight stretch.
    fn follows_chord(&self, start: T, end: T) -> bool {
        let limit = if start == T::zero() && end == T::one() { self.limit } else { self.tolerance };
        distance_from_chord(&[self.curve.subsegment(start..end)], limit) <= limit
    }
}
