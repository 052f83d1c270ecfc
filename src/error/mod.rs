//! The error of everything but parsing.

mod merge;

use core::fmt;

use num_traits::Float;

use crate::numeric::{Point, Scalar};
pub use merge::MergeError;

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A control point has an infinite or NaN coordinate.
    #[non_exhaustive]
    NonFinite {
        /// The first such point. Segment i of a chain has the points 3·i to 3·i + 3.
        point: usize,
    },
    /// A tolerance or accuracy is negative or NaN.
    BadTolerance,
    /// Another argument is outside its range.
    #[non_exhaustive]
    BadArgument {
        /// Which argument, such as `"width"`.
        name: &'static str,
        /// What it must be.
        expected: &'static str,
    },
    /// There are no segments where at least one is needed.
    Empty,
    /// A spline needs 3n + 1 points.
    #[non_exhaustive]
    WrongPointCount {
        /// How many were given.
        count: usize,
    },
    /// A segment does not start where the one before it ends.
    #[non_exhaustive]
    Gap {
        /// The segment after the gap.
        segment: usize,
        /// The width of the gap.
        distance: f64,
    },
    /// The result would be further from the input than the tolerance allows.
    #[non_exhaustive]
    ToleranceExceeded {
        /// A tolerance that would have been enough.
        distance: f64,
    },
    /// A dash pattern would give more than ten million dashes, which would take over a gigabyte.
    TooManyDashes,
    /// The coordinates, or the result, are beyond what the scalar type can hold or certify.
    OutOfRange,
    /// Pieces do not merge. This lets `?` pass a [`MergeError`] on.
    Merge(MergeError),
    /// A pen command cannot be drawn.
    #[non_exhaustive]
    BadCommand {
        /// Which one, counting from 0.
        command: usize,
        /// What it must be.
        expected: &'static str,
    },
    /// Segments meet, or pass close by one another, more often than the operation's stated limit.
    #[non_exhaustive]
    TooManyIntersections {
        /// That limit.
        limit: usize,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NonFinite { point } => write!(f, "control point {point} has a non-finite coordinate"),
            Self::BadTolerance => f.write_str("the tolerance or accuracy is negative or NaN"),
            Self::BadArgument { name, expected } => write!(f, "the {name} must be {expected}"),
            Self::Empty => f.write_str("there are no segments"),
            Self::WrongPointCount { count } => write!(f, "a spline needs 3n + 1 points, not {count}"),
            Self::Gap { segment, distance } => {
                write!(f, "segment {segment} starts {distance:.3e} away from the end of the one before it")
            }
            Self::ToleranceExceeded { distance } => write!(f, "the result needs a tolerance of {distance:.3e}"),
            Self::BadCommand { command, expected } => write!(f, "pen command {command} must be {expected}"),
            Self::TooManyDashes => f.write_str("the dash pattern would give more than ten million dashes"),
            Self::TooManyIntersections { limit } => {
                write!(f, "the segments meet or nearly meet more than {limit} times")
            }
            Self::OutOfRange => f.write_str("the coordinates are too large or too small for their type"),
            Self::Merge(refusal) => refusal.fmt(f),
        }
    }
}

impl core::error::Error for Error {}

impl From<MergeError> for Error {
    fn from(refusal: MergeError) -> Self {
        Self::Merge(refusal)
    }
}

#[inline]
pub(crate) fn check_tolerance<T: Float>(tolerance: T) -> Result<(), Error> {
    if tolerance.is_at_least(T::zero()) { Ok(()) } else { Err(Error::BadTolerance) }
}

#[inline]
pub(crate) fn check_points<T: Float, const D: usize>(points: &[Point<T, D>]) -> Result<(), Error> {
    points.iter().position(|point| !point.is_finite()).map_or(Ok(()), |point| Err(Error::NonFinite { point }))
}

#[inline]
pub(crate) fn require(holds: bool, name: &'static str, expected: &'static str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::BadArgument { name, expected }) }
}

/// Passes on a result that has not overflowed.
#[inline]
pub(crate) fn in_range<T: Float>(value: T) -> Result<T, Error> {
    if value.is_finite() { Ok(value) } else { Err(Error::OutOfRange) }
}
