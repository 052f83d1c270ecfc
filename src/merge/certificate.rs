//! The proof that a candidate is close to its pieces.
//!
//! Split the candidate at its knots. In exact arithmetic the difference between a piece and its part is itself
//! a cubic, whose control points are the differences of theirs. A cubic stays in the convex hull of its
//! control points, so the longest of those differences bounds the distance for every parameter. The split is
//! rounded, so its own bound (see `curve::casteljau`) is added.

use core::ops::Range;

use num_traits::Float;

use crate::curve::{CubicBezier, casteljau, piece_range};
use crate::numeric::{Point, Scalar, Twofold, diagonal, round_up};

/// How the candidate is split again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Precision {
    Plain,
    /// Slower, but its rounding takes nothing from the allowance.
    Twofold,
}

/// How far a candidate is from its pieces.
#[derive(Clone, Copy, Debug)]
pub(super) struct Misfit<T> {
    /// The sum of the squared control point differences, which the search minimises.
    pub(super) squares: T,
    /// The guaranteed bound, or infinity.
    pub(super) error: T,
}

/// The control points of `piece`, less those of the part of `curve` over `range`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn residuals<T: Float, const D: usize>(
    curve: &CubicBezier<T, D>,
    range: Range<T>,
    piece: &CubicBezier<T, D>,
    precision: Precision,
) -> [Point<T, D>; 4] {
    let mut residuals = piece.points();
    if precision == Precision::Plain {
        let part = curve.subsegment(range).points();
        for i in 0..4 {
            residuals[i] -= part[i];
        }
    } else {
        let part = casteljau::subsegment(curve.points().map(Twofold::exact), range.start, range.end);
        for i in 0..4 {
            residuals[i] = part[i].offset_to(residuals[i]);
        }
    }
    residuals
}

/// Certifies a candidate. The pieces must be rescaled, and the knots in [0, 1].
pub(super) fn misfit<T: Float, const D: usize>(
    curve: &CubicBezier<T, D>,
    knots: &[T],
    pieces: &[CubicBezier<T, D>],
    precision: Precision,
) -> Misfit<T> {
    let (mut squares, mut largest) = (T::zero(), T::zero());
    for (index, piece) in pieces.iter().enumerate() {
        let [a, b, c, d] = residuals(curve, piece_range(knots, index), piece, precision).map(Point::square);
        squares = squares + ((a + b) + (c + d));
        largest = largest.greater(a.greater(b).greater(c.greater(d)));
    }
    if !squares.is_finite() {
        return Misfit { squares: T::infinity(), error: T::infinity() };
    }
    // The pieces are at scale 1, and what underflows in their squares is far below ε² of that.
    let magnitude = curve.magnitude();
    let rounding = casteljau::twofold_rounding(magnitude.greater(T::one()))
        + match precision {
            Precision::Plain => casteljau::cubic_rounding(curve.longest_side(), magnitude),
            Precision::Twofold => T::zero(),
        };
    Misfit { squares, error: round_up::<T, D>(largest.sqrt() + diagonal::<T, D>() * rounding) }
}
