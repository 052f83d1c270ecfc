//! De Casteljau's algorithm: a point of a curve is found by interpolating between its control points, then between
//! the results, until one is left. The points on the way are the control points of the curve's two halves.
//!
//! This file is the arithmetic alone. `ends` adds what makes t = 0 and t = 1 exact, without slowing the rest.
//!
//! # Rounding
//!
//! One operation errs by u = ε/2, relative.
//! Let C bound a coordinate of the control points and Δ ≤ 2C its differences between neighbours. Every level
//! holds convex combinations of both, so the bounds hold on every level. One step a + (b − a)·t rounds the
//! difference and the product by u·t·Δ each, and the sum by u·C. Earlier errors pass through a convex
//! combination and do not grow. A level therefore adds ε·(t·Δ + C/2) ≤ 2.5·ε·C, and a cubic has three.
//!
//! In twofold precision the error terms are at most 15·u·C. A step rounds them six times, at sizes that sum
//! to under 100·u·C, so three levels err by under 300·u²·C = 75·ε²·C.

use num_traits::Float;

use crate::numeric::{Point, Scalar, Twofold};

/// The three levels of interpolation of a cubic. The last is the point at `t`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn levels<T: Float, P: Lerp<T>>([p0, p1, p2, p3]: [P; 4], t: T) -> ([P; 3], [P; 2], P) {
    let (a, b, c) = (p0.step(p1, t), p1.step(p2, t), p2.step(p3, t));
    let (d, e) = (a.step(b, t), b.step(c, t));
    ([a, b, c], [d, e], d.step(e, t))
}

/// The control points of the cubic from `start` to `end`. The i-th takes i of its three levels at `end`, and the others
/// at `start`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn blossoms<T: Float, P: Lerp<T>>(points: [P; 4], start: T, end: T) -> [P; 4] {
    let (_, [a, b], first) = levels(points, start);
    let (_, [c, d], last) = levels(points, end);
    [first, a.step(b, end), c.step(d, start), last]
}

/// The two halves at `t`, for any number of control points.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn split<T: Float, P: Lerp<T>, const N: usize>(points: [P; N], t: T) -> ([P; N], [P; N]) {
    let (mut left, mut right) = (points, points);
    for count in (1..N).rev() {
        // One level. Its first point belongs to the left half, and its last stays behind for the right half.
        for i in 0..count {
            right[i] = right[i].step(right[i + 1], t);
        }
        left[N - count] = right[0];
    }
    (left, right)
}

/// The point at `t`, for any number of control points.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn eval<T: Float, P: Lerp<T>, const N: usize>(points: [P; N], t: T) -> P {
    split(points, t).1[0]
}

/// [`eval`] with errors in proportion to Σ|pᵢ|·Bᵢ(t) rather than to the largest control point.
///
/// For t ≤ 1/2, |a| + t·|b − a| ≤ 3·((1 − t)·|a| + t·|b|), so a step rounds in proportion to its weighted inputs.
/// Above that, 1 − t is exact and the ends swap.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn eval_from_nearer_end<T: Float, P: Lerp<T>, const N: usize>(mut points: [P; N], t: T) -> P {
    if t > T::half() && t <= T::two() {
        points.reverse();
        return eval(points, T::one() - t);
    }
    eval(points, t)
}

/// A bound on the rounding of one coordinate after three levels at parameters in [0, 1].
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn cubic_rounding<T: Float>(largest_difference: T, magnitude: T) -> T {
    T::epsilon() * (T::three() * largest_difference + T::of(1.5) * magnitude)
}

/// The same in twofold precision, raised from 75·ε²·C to cover [`Twofold::offset_to`] and underflow.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn twofold_rounding<T: Float>(magnitude: T) -> T {
    T::of(128.0) * T::epsilon().squared() * magnitude
}

/// The control values of one axis.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn axis_values<T: Float, const N: usize, const D: usize>(points: &[Point<T, D>; N], axis: usize) -> [T; N] {
    let mut values = [T::zero(); N];
    for i in 0..N {
        values[i] = points[i][axis];
    }
    values
}

/// What the algorithm runs on: one coordinate, a point, or a point in twofold precision.
pub(crate) trait Lerp<T>: Copy {
    /// self + (other − self)·t.
    fn step(self, other: Self, t: T) -> Self;
}

impl<T: Float> Lerp<T> for T {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(self, other: Self, t: T) -> Self {
        self + (other - self) * t
    }
}

impl<T: Float, const D: usize> Lerp<T> for Point<T, D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(self, other: Self, t: T) -> Self {
        self.toward(other, t)
    }
}

impl<T: Float, const D: usize> Lerp<T> for Twofold<T, D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(self, other: Self, t: T) -> Self {
        self.toward(other, t)
    }
}
