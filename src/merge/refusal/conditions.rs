//! The three conditions that make two connected pieces a split of one cubic.
//!
//! Take the joint as the origin, with a0, a1, a2 before it and b1, b2, b3 after it, and let s = 1 − t. The pieces
//! are a split at t exactly when these are zero:
//!
//! | condition | says that | its absolute weights sum to | scaled by |
//! |---|---|---|---|
//! | s·a2 + t·b1 | the first derivatives agree | 2 | 1/2 |
//! | s²·a1 − s·a2 + t·b1 − t²·b2 | the second do too | 1 + s² + t² ≤ 2 | 2/3 |
//! | 3/2·(s²·a1 + t²·b2) − s³·a0 − t³·b3 | the third do too | (1 + 3·s² + 3·t²)/2 ≤ 2 | 4/5 |
//!
//! Moving each of the inner points (a1, a2, the joint, b1, b2) by e changes a condition by at most e times its sum of
//! weights. The scales are one over those sums at t = 1/2, which makes each condition a distance. F(t) is the three
//! scaled conditions together.

use num_traits::Float;

use crate::merge::joint::Pair;
use crate::numeric::{Lanes, Point, PointLanes, Scalar};

/// The unscaled conditions or their derivatives, at two values of t. Two lanes cost no more than one.
pub(super) type Conditions<T, const D: usize> = [PointLanes<T, 2, D>; 3];

/// A cheap hint that a pair will be refused: the second condition at `t` is beyond the tolerance. It proves nothing.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::merge) fn looks_refused<T: Float, const D: usize>(pair: Pair<'_, T, D>, t: T, tolerance: T) -> bool {
    let (Arms { back: [a2, a1, _], ahead: [b1, b2, _] }, s) = (Arms::of(pair), T::one() - t);
    !(((a1 * s - a2) * s - (b2 * t - b1) * t).magnitude() <= T::two() * tolerance)
}

/// The control points around a joint, with the joint as the origin.
pub(super) struct Arms<T, const D: usize> {
    /// a2, a1, a0.
    pub(super) back: [Point<T, D>; 3],
    /// b1, b2, b3.
    pub(super) ahead: [Point<T, D>; 3],
}

impl<T: Float, const D: usize> Arms<T, D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn of((left, right): Pair<'_, T, D>) -> Self {
        let joint = left.p3;
        Self {
            back: [left.p2 - joint, left.p1 - joint, left.p0 - joint],
            ahead: [right.p1 - joint, right.p2 - joint, right.p3 - joint],
        }
    }

    /// The t that the lengths of the two chords suggest. Taxicab lengths spare two roots.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn parameter_by_chords(&self) -> T {
        let (before, after) = (self.back[2].abs().reduce(T::add), self.ahead[2].abs().reduce(T::add));
        before / (before + after)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn conditions(&self, t: Lanes<T, 2>) -> Conditions<T, D> {
        let ([a2, a1, a0, b1, b2, b3], s) = (self.in_both_lanes(), Lanes::splat(T::one()) - t);
        let (before, after) = (a1 * (s * s), b2 * (t * t));
        let ends = a0 * (s * s * s) + b3 * (t * t * t);
        [a2 * s + b1 * t, (before - after) - (a2 * s - b1 * t), (before + after) * Lanes::splat(T::of(1.5)) - ends]
    }

    /// The derivatives of the conditions in t.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn slopes(&self, t: Lanes<T, 2>) -> Conditions<T, D> {
        let ([a2, a1, a0, b1, b2, b3], s) = (self.in_both_lanes(), Lanes::splat(T::one()) - t);
        let (middle, ends) = (a1 * s + b2 * t, a0 * (s * s) - b3 * (t * t));
        [b1 - a2, (a2 + b1) - (middle + middle), (ends - (a1 * s - b2 * t)) * Lanes::splat(T::three())]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_both_lanes(&self) -> [PointLanes<T, 2, D>; 6] {
        let ([a2, a1, a0], [b1, b2, b3], splat) = (self.back, self.ahead, PointLanes::splat);
        [splat(a2), splat(a1), splat(a0), splat(b1), splat(b2), splat(b3)]
    }
}

/// The dot product of two sets of conditions, each scaled as in the table.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn scaled_dot<T: Float, const D: usize>(f: &Conditions<T, D>, g: &Conditions<T, D>) -> Lanes<T, 2> {
    f[0].dot(g[0]) * T::of(1.0 / 4.0) + f[1].dot(g[1]) * T::of(4.0 / 9.0) + f[2].dot(g[2]) * T::of(16.0 / 25.0)
}
