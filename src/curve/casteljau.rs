//! De Casteljau's algorithm for any number of control points, in plain or twofold precision.
//!
//! # Rounding
//!
//! Let C bound a coordinate of the control points and Δ ≤ 2C its differences between neighbours. Every level
//! holds convex combinations of both, so the bounds hold on every level. One step a + (b − a)·t rounds the
//! difference and the product by u·t·Δ each, and the sum by u·C. Earlier errors pass through a convex
//! combination and do not grow. A level therefore adds ε·(t·Δ + C/2) ≤ 2.5·ε·C, and a cubic has three.
//!
//! In twofold precision the error terms are at most 15·u·C. A step rounds them six times, at sizes that sum
//! to under 100·u·C, so three levels err by under 300·u²·C = 75·ε²·C.

use core::hint::select_unpredictable;

use num_traits::Float;

use crate::numeric::{Point, Scalar, Twofold};

/// What the algorithm runs on.
pub(crate) trait Lerp<T>: Copy {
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

/// Whether 0 < t < 1. Comparing the bits leaves the floating-point units to the arithmetic.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_inside<T: Float>(t: T) -> bool {
    if size_of::<T>() == size_of::<f32>() {
        t.to_f32().is_some_and(|t| t.to_bits().wrapping_sub(1) < 1f32.to_bits() - 1)
    } else {
        t.widen().to_bits().wrapping_sub(1) < 1f64.to_bits() - 1
    }
}

/// One level: the first `count` entries become the points between their neighbours.
#[cfg_attr(not(debug_assertions), inline(always))]
fn descend<T: Float, P: Lerp<T>, const N: usize>(mut points: [P; N], count: usize, t: T) -> [P; N] {
    for i in 0..count {
        points[i] = points[i].step(points[i + 1], t);
    }
    points
}

/// [`descend`], exact at t = 0 and t = 1.
///
/// A scalar that carries a derivative gets there by a step of length 0 from that end, which keeps the derivative.
#[cfg_attr(not(debug_assertions), inline(always))]
fn descend_exact<T: Float, P: Lerp<T>, const N: usize>(mut points: [P; N], count: usize, t: T) -> [P; N] {
    if t == T::one() {
        for i in 0..count {
            points[i] = if T::is_plain() { points[i + 1] } else { points[i + 1].step(points[i], T::one() - t) };
        }
    } else if t != T::zero() || !T::is_plain() {
        points = descend(points, count, t);
    }
    points
}

/// The point at `t`, with no care for the ends.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn eval_inner<T: Float, P: Lerp<T>, const N: usize>(mut points: [P; N], t: T) -> P {
    for count in (1..N).rev() {
        points = descend(points, count, t);
    }
    points[0]
}

/// `inner`, unless `t` is 0 or 1. Free of branches.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn exact_at_ends<T: Float, const D: usize>(
    inner: Point<T, D>,
    start: Point<T, D>,
    end: Point<T, D>,
    t: T,
) -> Point<T, D> {
    inner
        .zip(start, |x, start| if t == T::zero() { start } else { x })
        .zip(end, |x, end| if t == T::one() { end } else { x })
}

/// One coordinate of [`eval`], in a form for vector lanes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn eval_without_branches<T: Float>(values: [T; 4], t: T) -> T {
    if !T::is_plain() {
        return eval(|| values.map(|value| Point([value])), t)[0];
    }
    // One test for both ends. The compiler would turn two tests for equality into branches.
    let end = select_unpredictable(t > T::half(), values[3], values[0]);
    select_unpredictable(t * (T::one() - t) == T::zero(), end, eval_inner(values, t))
}

/// The control values of one axis.
///
/// [`eval`] and [`split`] work axis by axis and patch the rare cases afterwards. Moving whole points, or
/// branching first, makes the compiler pack `f32` pairs into integers and runs at half the speed.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn axis_values<T: Float, const N: usize, const D: usize>(points: &[Point<T, D>; N], axis: usize) -> [T; N] {
    let mut values = [T::zero(); N];
    for i in 0..N {
        values[i] = points[i][axis];
    }
    values
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn eval<T: Float, const N: usize, const D: usize>(
    points: impl Fn() -> [Point<T, D>; N],
    t: T,
) -> Point<T, D> {
    let mut point = Point::zero();
    for axis in 0..D {
        point[axis] = eval_inner(axis_values(&points(), axis), t);
    }
    if !is_inside(t) {
        let (left, _) = split_anywhere(points, t);
        for axis in 0..D {
            point[axis] = left[N - 1][axis];
        }
    }
    point
}

/// Both halves at `t`, with no care for the ends.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn split_inner<T: Float, P: Lerp<T>, const N: usize>(points: [P; N], t: T) -> ([P; N], [P; N]) {
    let (mut left, mut right) = (points, points);
    for count in (1..N).rev() {
        right = descend(right, count, t);
        left[N - count] = right[0];
    }
    (left, right)
}

type Halves<T, const N: usize, const D: usize> = ([Point<T, D>; N], [Point<T, D>; N]);

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn split<T: Float, const N: usize, const D: usize>(
    points: impl Fn() -> [Point<T, D>; N],
    t: T,
) -> Halves<T, N, D> {
    let mut halves = (points(), points());
    let mut store = |axis: usize, (left, right): ([T; N], [T; N])| {
        for i in 1..N {
            (halves.0[i][axis], halves.1[i - 1][axis]) = (left[i], right[i - 1]);
        }
        halves.1[0][axis] = left[N - 1];
    };
    for axis in 0..D {
        store(axis, split_inner(axis_values(&points(), axis), t));
    }
    if !is_inside(t) {
        let (left, right) = split_anywhere(points, t);
        for axis in 0..D {
            store(axis, (axis_values(&left, axis), axis_values(&right, axis)));
        }
    }
    halves
}

/// Takes a closure so that the caller need not copy its points to memory for a call that rarely comes.
#[cold]
#[inline(never)]
fn split_anywhere<T: Float, const N: usize, const D: usize>(
    points: impl Fn() -> [Point<T, D>; N],
    t: T,
) -> Halves<T, N, D> {
    let points = points();
    if !T::is_plain() {
        let (mut left, mut right) = (points, points);
        for count in (1..N).rev() {
            right = descend_exact(right, count, t);
            left[N - count] = right[0];
        }
        (left, right)
    } else if t == T::zero() {
        ([points[0]; N], points)
    } else if t == T::one() {
        (points, [points[N - 1]; N])
    } else {
        split_inner(points, t)
    }
}

/// The cubic from `start` to `end`, as the blossom's values. Its ends are [`eval`]'s, bit for bit.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn subsegment<T: Float, P: Lerp<T>>(points: [P; 4], start: T, end: T) -> [P; 4] {
    let near = descend_exact(descend_exact(points, 3, start), 2, start);
    let far = descend_exact(descend_exact(points, 3, end), 2, end);
    [
        descend_exact(near, 1, start)[0],
        descend_exact(near, 1, end)[0],
        descend_exact(far, 1, start)[0],
        descend_exact(far, 1, end)[0],
    ]
}

/// [`eval`] with errors in proportion to Σ|pᵢ|·Bᵢ(t) rather than to the largest control point.
///
/// For t ≤ 1/2, |a| + t·|b − a| ≤ 3·((1 − t)·|a| + t·|b|). Above that, 1 − t is exact and the ends swap.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn eval_from_nearer_end<T: Float, P: Lerp<T>, const N: usize>(mut points: [P; N], t: T) -> P {
    if t > T::half() && t <= T::two() {
        points.reverse();
        return eval_inner(points, T::one() - t);
    }
    eval_inner(points, t)
}
