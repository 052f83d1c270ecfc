//! The result of intersecting splines.

use core::ops::Range;

use crate::intersect::IntersectionKind;
use crate::numeric::Point;
use crate::spline::Location;

/// A place where splines meet, from [`Spline::intersections`](crate::Spline::intersections).
///
/// Both ends of each range belong to it. On a closed spline a range may go on across the start node, and then ends
/// at an earlier location than it starts. One that goes all the way round is the whole spline, from start to end.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SplineIntersection<T> {
    /// How they meet.
    pub kind: IntersectionKind,
    /// The first spline's [`eval(location)`](crate::Spline::eval).
    pub point: Point<T>,
    /// The best single place on the first spline. For an overlap it is the start.
    pub location: Location<T>,
    /// The place on the other spline that is within δ of it.
    pub other_location: Location<T>,
    /// All of the meeting on the first spline.
    pub range: Range<Location<T>>,
    /// All of it on the other spline.
    pub other_range: Range<Location<T>>,
    /// Whether this is an overlap whose `other_range` runs backwards. On a closed spline its ends do not tell.
    pub is_reversed: bool,
}
