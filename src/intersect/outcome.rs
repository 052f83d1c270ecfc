//! The result of an intersection.

use core::ops::Range;

use crate::numeric::Point;

/// How two curves meet. δ = 8·[ρ], for the largest coordinate of either.
///
/// [ρ]: crate#numerical-rules
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IntersectionKind {
    /// The ranges hold exactly one common point, where the curves change sides.
    Crossing,
    /// A tangency, a cusp, or an end on the other curve. The ranges may hold any number of common points, or none
    /// if the curves only come within δ.
    Contact,
    /// The two ranges are within δ of each other all along.
    Overlap,
}

/// A place where two curves meet, from [`CubicBezier::intersections`](crate::CubicBezier::intersections).
///
/// Both ends of each range belong to it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Intersection<T> {
    /// How they meet.
    pub kind: IntersectionKind,
    /// The first curve's [`eval(t)`](crate::CubicBezier::eval).
    pub point: Point<T>,
    /// The best single place on the first curve. For an overlap it is the start.
    pub t: T,
    /// The place on the other curve that is within δ of it.
    pub other_t: T,
    /// All of the meeting on the first curve.
    pub range: Range<T>,
    /// All of it on the other curve. This runs backwards if an overlap does.
    pub other_range: Range<T>,
}
