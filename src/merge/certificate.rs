//! The proof that a candidate is close to its pieces.
//!
//! Split the candidate at its knots. In exact arithmetic the difference between a piece and its part is itself
//! a cubic, whose control points are the differences of theirs: the *residuals*. A cubic stays in the convex hull of
//! its control points, so the longest residual bounds the distance for every parameter. The split is rounded, so its
//! own bound (see `curve::casteljau`) is added.
//!
//! [`bound`] is that arithmetic, for a run and for a pair. A block of pairs calls the pair's code in each vector lane.

use core::ops::Range;

use num_traits::Float;

use super::joint::{Pair, is_connected};
use crate::curve::{CubicBezier, casteljau, piece_range};
use crate::numeric::{Point, Scalar, Twofold, diagonal, round_up};

/// How the candidate is split again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Arithmetic {
    /// In the scalar's own precision.
    Plain,
    /// Slower, but its rounding takes nothing from the allowance.
    Twofold,
}

/// How far a candidate is from its pieces. Both numbers are infinite if anything is not finite.
#[derive(Clone, Copy, Debug)]
pub(super) struct Misfit<T> {
    /// The sum of the squared residuals, which the search minimises.
    pub(super) squares: T,
    /// The guaranteed bound.
    pub(super) error: T,
}

/// The bound, from the square of the longest residual. Each coordinate of a residual may be off by `rounding`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn bound<T: Float, const D: usize>(longest_square: T, rounding: T) -> T {
    round_up::<T, D>(longest_square.sqrt() + diagonal::<T, D>() * rounding)
}

/// Certifies a candidate for a run. The pieces must be rescaled. Knots that do not rise from 0 to 1 never pass.
pub(super) fn certify_run<T: Float, const D: usize>(
    curve: &CubicBezier<T, D>,
    knots: &[T],
    pieces: &[CubicBezier<T, D>],
    arithmetic: Arithmetic,
) -> Misfit<T> {
    let (mut squares, mut longest, mut is_in_order) = (T::zero(), T::zero(), true);
    for (index, piece) in pieces.iter().enumerate() {
        let range = piece_range(knots, index);
        is_in_order &= range.end.is_at_least(range.start);
        let [a, b, c, d] = piece_residuals(curve, range, piece, arithmetic).map(Point::square);
        squares = squares + ((a + b) + (c + d));
        longest = longest.greater(a.greater(b).greater(c.greater(d)));
    }
    // A maximum can drop a NaN, but the sum cannot.
    if !(squares.is_finite() && is_in_order) {
        return Misfit { squares: T::infinity(), error: T::infinity() };
    }
    // The pieces are at scale 1, and what underflows in their squares is far below ε² of that.
    let twofold = casteljau::twofold_rounding(curve.magnitude().greater(T::one()));
    let plain = casteljau::cubic_rounding(curve.longest_side(), curve.magnitude());
    let rounding = if arithmetic == Arithmetic::Plain { twofold + plain } else { twofold };
    Misfit { squares, error: bound::<T, D>(longest, rounding) }
}

/// The error of a candidate that has the outer end points of a pair. It has no branch, so it also runs in vector lanes.
///
/// The pair need not be rescaled, but the bound holds only where [`covers_pair`] says so. It may be NaN.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn certify_pair<T: Float, const D: usize>(curve: &CubicBezier<T, D>, t: T, pair: Pair<'_, T, D>) -> T {
    let [a1, a2, joint, b1, b2] = pair_residuals(curve, t, pair);
    // A NaN in the pair reaches t or the candidate, and from there the joint. `greater` passes a NaN in its argument
    // on.
    let longest = a1.square().greater(b2.square()).greater(a2.square().greater(b1.square())).greater(joint.square());
    bound::<T, D>(longest, Weighted::rounding(curve))
}

/// Whether [`certify_pair`] holds: the pieces share their joint, t is inside the curve, and the candidate's
/// largest coordinate, `magnitude`, is at least ε, so that `round_up` covers what underflows in the squares.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn covers_pair<T: Float, const D: usize>(pair: Pair<'_, T, D>, t: T, magnitude: T) -> bool {
    is_connected(pair) & ((T::one() - t) * t).exceeds(T::zero()) & magnitude.is_at_least(T::epsilon())
}

/// The control points of `piece`, less those of the part of `curve` over `range`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn piece_residuals<T: Float, const D: usize>(
    curve: &CubicBezier<T, D>,
    range: Range<T>,
    piece: &CubicBezier<T, D>,
    arithmetic: Arithmetic,
) -> [Point<T, D>; 4] {
    let mut residuals = piece.points();
    if arithmetic == Arithmetic::Plain {
        let part = casteljau::blossoms(curve.points(), range.start, range.end);
        for i in 0..4 {
            residuals[i] -= part[i];
        }
    } else {
        let part = twofold_part(curve, range);
        for i in 0..4 {
            residuals[i] = part[i].offset_to(residuals[i]);
        }
    }
    residuals
}

#[inline(never)]
fn twofold_part<T: Float, const D: usize>(curve: &CubicBezier<T, D>, range: Range<T>) -> [Twofold<T, D>; 4] {
    casteljau::blossoms(curve.points().map(Twofold::exact), range.start, range.end)
}

/// The five inner points of a connected pair, less those of `curve` split at `t`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn pair_residuals<T: Float, const D: usize>(
    curve: &CubicBezier<T, D>,
    t: T,
    (left, right): Pair<'_, T, D>,
) -> [Point<T, D>; 5] {
    let points = [Weighted(curve.p0), Weighted(curve.p1), Weighted(curve.p2), Weighted(curve.p3)];
    let ([a1, _, b2], [a2, b1], joint) = casteljau::levels(points, t);
    [left.p1 - a1.0, left.p2 - a2.0, left.p3 - joint.0, right.p1 - b1.0, right.p2 - b2.0]
}

/// A point that is interpolated as (1 − t)·a + t·b. The two products do not wait for each other, and latency is what
/// limits the speed of one merge.
#[derive(Clone, Copy)]
struct Weighted<T, const D: usize>(Point<T, D>);

impl<T: Float, const D: usize> Weighted<T, D> {
    /// With C the largest coordinate, a level rounds 1 − t, the two products and their sum by at most 3·u·C = 1.5·ε·C.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rounding(curve: &CubicBezier<T, D>) -> T {
        T::of(4.5) * T::epsilon() * curve.magnitude()
    }
}

impl<T: Float, const D: usize> casteljau::Lerp<T> for Weighted<T, D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(self, other: Self, t: T) -> Self {
        Self(self.0 * (T::one() - t) + other.0 * t)
    }
}
