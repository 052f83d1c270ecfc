//! What the two sides of one joint say about a merge.
//!
//! In a true split at t, the k-th differences of the control points at the joint are t^k·w on the left and
//! (1 − t)^k·w on the right, for one vector w. So with the share λ = t^k / (t^k + (1 − t)^k),
//! (1 − λ)·before − λ·after = 0. If every control point is within e of such a split, that vector is at most
//! 2^k·e long. If it is longer for every t, the certificate would accept nothing.

use num_traits::Float;

use crate::curve::CubicBezier;
use crate::numeric::{Point, Scalar, diagonal};

/// The first, second and third differences on each side of a joint.
pub(in crate::merge) struct Differences<T, const D: usize> {
    before: [Point<T, D>; 3],
    after: [Point<T, D>; 3],
}

impl<T: Float, const D: usize> Differences<T, D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::merge) fn at(left: &CubicBezier<T, D>, right: &CubicBezier<T, D>) -> Self {
        let [l0, l1, l2] = left.sides();
        let [r0, r1, r2] = right.sides();
        Self { before: [l2, l2 - l1, (l2 - l1) - (l1 - l0)], after: [r0, r1 - r0, (r2 - r1) - (r1 - r0)] }
    }

    /// The split parameter that the differences of one order, 1 to 3, point to.
    #[inline]
    pub(in crate::merge) fn parameter(&self, order: usize) -> T {
        let (before, after) = (self.before[order - 1].square(), self.after[order - 1].square());
        let (before, after) = (root(before.sqrt(), order), root(after.sqrt(), order));
        if before == after { T::half() } else { (before / (before + after)).within_unit() }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn root<T: Float>(x: T, order: usize) -> T {
    match order {
        1 => x,
        2 => x.sqrt(),
        _ => cube_root(x),
    }
}

/// The platform's own gives other bits on other platforms.
fn cube_root<T: Float>(x: T) -> T {
    // Each of the first steps takes the error of the exponent to a quarter. Newton's method then starts within 3%.
    let rough = (0..6).fold(T::one(), |root, _| (x * root).sqrt().sqrt());
    if x > T::zero() { (0..4).fold(rough, |root, _| root + (x / (root * root) - root) / T::three()) } else { x }
}

/// λ of the given order at the parameter `t`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn share<T: Float>(t: T, order: usize) -> T {
    let (mut before, mut after) = (t, T::one() - t);
    for _ in 1..order {
        (before, after) = (before * t, after * (T::one() - t));
    }
    before / (before + after)
}

/// Whether the gap is wider than `limit`, or no split has its control points within `limit` of both pieces'. Their
/// coordinates are within `magnitude`.
///
/// Each order narrows the range of t that the next may choose from.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn rules_out_merge<T: Float, const D: usize>(
    left: &CubicBezier<T, D>,
    right: &CubicBezier<T, D>,
    limit: T,
    magnitude: T,
) -> bool {
    let gap = (right.p0 - left.p3).square();
    if gap > limit * limit {
        return true;
    }
    // A k-th difference is at most 2^k·M, and some ten operations round it and the share.
    let rounding = T::of(8.0) * T::epsilon() * diagonal::<T, D>() * magnitude;
    let differences = Differences::at(left, right);
    let (mut low, mut high) = (T::zero(), T::one());
    for order in 1..=3 {
        let weight = T::of_count(1 << order);
        let slack = weight * (limit + rounding);
        let before = differences.before[order - 1];
        let sum = before + differences.after[order - 1];
        let (least, most) = if order == 1 { (low, high) } else { (share(low, order), share(high, order)) };
        let free = before.dot(sum) / sum.square();
        let mismatch = (before - sum * free.within(least, most)).square();
        if mismatch > slack * slack {
            return true;
        }
        if order < 3 {
            // NaN, when the sum is zero, leaves the range as it was.
            let share_slack = slack / sum.norm();
            let parameter = |share: T| root(share, order) / (root(share, order) + root(T::one() - share, order));
            low = parameter((free - share_slack).greater(least).lesser(most));
            high = parameter((free + share_slack).lesser(most).greater(least));
        }
    }
    false
}
