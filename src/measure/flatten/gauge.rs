//! The bound on how far an edge is from its piece of the curve.
//!
//! Over a step h the curve is P(u) = h·(v·u + a·h·u² + j·h²·u³), and it differs from its chord at the same u by
//! −h²·(1 − x²)/4·(m + d·x), with x = 2u − 1, m = a + 1.5·j·h and d = j·h/2. By Cauchy-Schwarz
//! |m + d·x|² ≤ (|m|² + |d|²/2)·(1 + 2x²), and (1 − x²)²·(1 + 2x²) ≤ 1. So the difference is at most
//! h²/4·√(|m|² + |d|²/2). If both end velocities have between 0 and 3 times the chord's along it, the curve
//! advances along the chord all the way (Fritsch and Carlson), and only the parts of m and d across the chord
//! count. Either way this bounds the Fréchet distance, and so the distance in both directions.

use num_traits::Float;

use crate::curve::{CubicBezier, CubicPolynomial};
use crate::measure::distance_from_chord;
use crate::numeric::{Scalar, Scale, allowance, error_limit};

/// The test of an edge, on the rescaled curve.
#[derive(Clone, Debug)]
pub(super) struct Gauge<T, const D: usize> {
    pub(super) curve: CubicBezier<T, D>,
    pub(super) polynomial: CubicPolynomial<T, D>,
    /// At least ρ/4, which leaves the rest of ρ for the rounding of the vertices.
    pub(super) tolerance: T,
    /// Tolerance + ρ, for the one edge whose vertices are both exact.
    limit: T,
}

impl<T: Float, const D: usize> Gauge<T, D> {
    #[inline(always)]
    pub(super) fn new(curve: &CubicBezier<T, D>, tolerance: T) -> Self {
        let factor = Scale::of(curve.magnitude()).factor;
        let (curve, tolerance) = (curve.scaled(factor), (tolerance * factor).lesser(T::epsilon().recip().squared()));
        let (magnitude, polynomial) = (curve.magnitude(), curve.to_polynomial());
        let floor = allowance(magnitude).greater(T::epsilon().squared()) * T::of(0.25);
        Self { curve, polynomial, tolerance: tolerance.greater(floor), limit: error_limit(tolerance, magnitude) }
    }

    /// The squared bound over the squared tolerance, as a fraction.
    #[inline(always)]
    fn excess(&self, start: T, end: T) -> (T, T) {
        let CubicPolynomial { c1, c2, c3, .. } = self.polynomial;
        let (h, middle) = (end - start, (start + end) * T::half());
        let m = c2 + c3 * (T::three() * middle);
        let d = c3 * (h * T::half());
        // From the velocity in the middle: the chord over h, and what the end velocities add to that.
        let chord = c1 + (c2 + m) * middle + d * (h * T::half());
        let (square, odd, even) = (chord.square(), (m.dot(chord) * h).abs(), d.dot(chord) * h);
        let advances = (odd - even <= square) & (odd + even <= square + square) & (square > T::epsilon().squared());
        let weight = (h * h * (T::of(0.25) / self.tolerance)).squared();
        if advances {
            (weight * (m.wedge_square(chord) + d.wedge_square(chord) * T::half()), square)
        } else {
            (weight * (m.square() + d.square() * T::half()), T::one())
        }
    }

    #[inline(always)]
    pub(super) fn accepts(&self, start: T, end: T) -> bool {
        let (bound, allowed) = self.excess(start, end);
        bound <= allowed
    }

    /// An end for the edge from `start`, nearly as far towards the refused `end` as can be.
    #[inline(never)]
    pub(super) fn furthest(&self, start: T, end: T) -> T {
        if start == T::zero() && end == T::one() && self.follows_chord(start, end) {
            return end;
        }
        // A slight miss is mended by the law that the bound grows with the square of the step.
        let (bound, allowed) = self.excess(start, end);
        let shrink = (allowed / bound).sqrt().sqrt() * T::of(0.99);
        let shorter = start + (end - start) * shrink;
        if shrink > T::of(0.8) && shorter > start && shorter < end && self.accepts(start, shorter) {
            return shorter;
        }
        // The tolerance's floor makes a step of √ε/8 safe on any curve.
        let mut good = (start + T::epsilon().sqrt() * T::of(0.125)).lesser(T::one());
        let mut bad = end.greater(good);
        if self.follows_chord(start, bad) {
            return bad;
        }
        for _ in 0..64 {
            let middle = (good + bad) * T::half();
            if bad - good <= (good - start) * T::of(0.02) || middle <= good || middle >= bad {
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
