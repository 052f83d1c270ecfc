//! The bound on how far an edge is from its piece of the curve.
//!
//! Over a step h the curve is P(u) = h·(v·u + a·h·u² + j·h²·u³), and it differs from its chord at the same u by
//! −h²·(1 − x²)/4·(m + d·x), with x = 2u − 1, m = a + 1.5·j·h and d = j·h/2. By Cauchy-Schwarz
//! |m + d·x|² ≤ (|m|² + |d|²/2)·(1 + 2x²), and (1 − x²)²·(1 + 2x²) ≤ 1. So the difference is at most
//! h²/4·√(|m|² + |d|²/2). If both end velocities have between 0 and 3 times the chord's along it, the curve
//! advances along the chord all the way (Fritsch and Carlson), and only the parts of m and d across the chord
//! count. Either way this bounds the Fréchet distance, and so the distance in both directions.
//!
//! End velocities that miss that range by a slack s belong to a piece within s·h/4 of one that advances, since the
//! two Hermite functions of the velocities sum to at most 1/4 in size.

use num_traits::Float;

use crate::numeric::{Point, Scalar};

/// How many edges are placed and checked at once, in vector lanes.
pub(super) const EDGE_LANES: usize = 16;

/// The least tolerance, as a share of ρ. The rest of ρ is for the rounding of the vertices.
pub(super) const FLOOR_SHARE: f64 = 0.25;

/// The chord of a piece of the curve c1·t + c2·t² + c3·t³.
pub(super) struct FlatEdge<T> {
    pub(super) advances: bool,
    /// h²/4.
    weight: T,
    /// (|m|² + |d|²/2), or that of their parts across the chord, is `bend / scale`.
    bend: T,
    scale: T,
}

impl<T: Float> FlatEdge<T> {
    #[inline(always)]
    pub(super) fn new<const D: usize>([c1, c2, c3]: [Point<T, D>; 3], start: T, end: T, slack: T) -> Self {
        let (h, middle) = (end - start, (start + end) * T::half());
        let m = c2 + c3 * (T::three() * middle);
        let d = c3 * (h * T::half());
        // From the velocity in the middle: the chord over h, and what the end velocities add to that.
        let chord = c1 + (c2 + m) * middle + d * (h * T::half());
        let (square, odd, even) = (chord.square(), (m.dot(chord) * h).abs(), d.dot(chord) * h);
        let room = square + slack * chord.magnitude();
        let advances = (odd - even <= room) & (odd + even <= square + room) & (square > T::epsilon().squared());
        let across = m.wedge_square(chord) + d.wedge_square(chord) * T::half();
        let (bend, scale) = if advances { (across, square) } else { (m.square() + d.square() * T::half(), T::one()) };
        Self { advances, weight: h * h * T::of(0.25), bend, scale }
    }

    /// The squared bound over the squared tolerance, as a numerator and a denominator.
    #[inline(always)]
    pub(super) fn excess(&self, tolerance: T) -> (T, T) {
        ((self.weight * tolerance.recip()).squared() * self.bend, self.scale)
    }

    #[inline(always)]
    pub(super) fn is_within(&self, tolerance: T) -> bool {
        let (bound, allowed) = self.excess(tolerance);
        bound <= allowed
    }
}

/// How many edges the curve needs for each unit of t, at a tolerance of 1/4: an estimate.
///
/// A step h leaves its chord by about h²/8 times the acceleration across the curve.
#[inline(always)]
pub(super) fn edge_density<const D: usize>([c1, c2, c3]: [Point<f32, D>; 3], t: f32) -> f32 {
    let bend = c2 + c3 * (3.0 * t);
    let velocity = c1 + (c2 + bend) * t;
    Float::sqrt(Float::sqrt(velocity.wedge_square(bend) / (velocity.square() + f32::MIN_POSITIVE)))
}
