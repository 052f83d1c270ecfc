//! De Casteljau's algorithm with exact ends, tuned so that other parameters do not pay for them.
//!
//! A step a + (b − a)·t keeps a shared coordinate exact, but at t = 1 it need not give b, and at t = 0 it loses the
//! sign of a zero. So there the control points are picked instead of computed. Everywhere else these functions give the
//! bits of those in `casteljau`.

use num_traits::Float;

use super::casteljau::{self, Lerp, axis_values};
use super::fill::Form;
use crate::numeric::{Point, Scalar};

type Halves<T, const N: usize, const D: usize> = ([Point<T, D>; N], [Point<T, D>; N]);

/// The point at `t`.
///
/// This and [`split`] work axis by axis and patch the rare cases afterwards. Moving whole points, or branching first,
/// makes the compiler pack `f32` pairs into integers and runs at half the speed.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn eval<T: Float, const N: usize, const D: usize>(
    points: impl Fn() -> [Point<T, D>; N],
    t: T,
) -> Point<T, D> {
    let mut point = Point::zero();
    for axis in 0..D {
        point[axis] = casteljau::eval(axis_values(&points(), axis), t);
    }
    if !is_inside(t) {
        let (left, _) = split_with_exact_ends(points, t);
        for axis in 0..D {
            point[axis] = left[N - 1][axis];
        }
    }
    point
}

/// The two halves at `t`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn split<T: Float, const N: usize, const D: usize>(
    points: impl Fn() -> [Point<T, D>; N],
    t: T,
) -> Halves<T, N, D> {
    let mut halves = (points(), points());
    let mut store = |axis: usize, (left, right): ([T; N], [T; N])| {
        for i in 1..N {
            (halves.0[i][axis], halves.1[i - 1][axis]) = (left[i], right[i - 1]);
        }
        // Both halves get the same value for the point that they share.
        halves.1[0][axis] = left[N - 1];
    };
    for axis in 0..D {
        store(axis, casteljau::split(axis_values(&points(), axis), t));
    }
    if !is_inside(t) {
        let (left, right) = split_with_exact_ends(points, t);
        for axis in 0..D {
            store(axis, (axis_values(&left, axis), axis_values(&right, axis)));
        }
    }
    halves
}

/// The cubic from `start` to `end`. Its ends are [`eval`]'s, bit for bit.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn subsegment<T: Float, P: Lerp<T>>(points: [P; 4], start: T, end: T) -> [P; 4] {
    let near = level(level(points, 3, start), 2, start);
    let far = level(level(points, 3, end), 2, end);
    [level(near, 1, start)[0], level(near, 1, end)[0], level(far, 1, start)[0], level(far, 1, end)[0]]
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

/// [`eval`] for blocks of points. Selecting the ends in every lane would take half as long again as the arithmetic.
pub(super) struct ExactEnds;

impl Form for ExactEnds {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn coordinate<T: Float>(values: [T; 4], t: T) -> T {
        if T::is_plain() { casteljau::eval(values, t) } else { eval(|| values.map(|value| Point([value])), t)[0] }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn patch<T: Float, const D: usize>(&[start, .., end]: &[Point<T, D>; 4], ts: &[T], out: &mut [Point<T, D>]) {
        for (&t, point) in ts.iter().zip(out) {
            if T::is_plain() && !is_inside(t) {
                rarely();
                // Without its sign bit, −0 is 0 too.
                if bits(t) & !bits(-T::zero()) == 0 {
                    *point = start;
                } else if bits(t) == bits(T::one()) {
                    *point = end;
                }
            }
        }
    }
}

/// Marks a branch as seldom taken, so that the usual case runs straight on and does not jump over it.
#[cold]
#[inline]
fn rarely() {}

/// Whether 0 < t < 1.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_inside<T: Float>(t: T) -> bool {
    bits(t).wrapping_sub(1) < bits(T::one()) - 1
}

/// The bits of `t`, which rise with it from 0. Comparing them leaves the floating-point units to the arithmetic.
#[cfg_attr(not(debug_assertions), inline(always))]
fn bits<T: Float>(t: T) -> u64 {
    if size_of::<T>() == size_of::<f32>() {
        t.to_f32().unwrap_or(f32::NAN).to_bits().into()
    } else {
        t.widen().to_bits()
    }
}

/// Takes a closure so that the caller need not copy its points to memory for a call that rarely comes.
#[cold]
#[inline(never)]
fn split_with_exact_ends<T: Float, const N: usize, const D: usize>(
    points: impl Fn() -> [Point<T, D>; N],
    t: T,
) -> Halves<T, N, D> {
    let (mut left, mut right) = (points(), points());
    for count in (1..N).rev() {
        right = level(right, count, t);
        left[N - count] = right[0];
    }
    (left, right)
}

/// One level: the first `count` entries become the points between their neighbours.
///
/// A scalar that carries a derivative gets to an end by a step of length 0 from there, which keeps the derivative.
#[cfg_attr(not(debug_assertions), inline(always))]
fn level<T: Float, P: Lerp<T>, const N: usize>(mut points: [P; N], count: usize, t: T) -> [P; N] {
    if t == T::one() {
        for i in 0..count {
            points[i] = if T::is_plain() { points[i + 1] } else { points[i + 1].step(points[i], T::one() - t) };
        }
    } else if t != T::zero() || !T::is_plain() {
        for i in 0..count {
            points[i] = points[i].step(points[i + 1], t);
        }
    }
    points
}
