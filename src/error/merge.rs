//! Why a merge is refused.

use core::fmt;

/// Why pieces do not merge.
///
/// `joint` counts from 0: joint i lies between pieces i and i + 1. `distance` is in the units of the
/// coordinates and exceeds the tolerance. For a gap it is its width. Otherwise it is an estimate of the least
/// tolerance at which all the pieces would merge, whichever derivative is named: within a factor of 4 on all but a
/// few in ten thousand real joints.
///
/// ```
/// use casteljau::{CubicBezier, MergeError};
///
/// let left = CubicBezier::new((0.0, 0.0), (0.0, 4.0), (2.0, 6.0), (4.0, 6.0));
/// let right = CubicBezier::new((4.0, 6.0), (6.0, 6.0), (8.0, 4.0), (100.0, -50.0));
/// assert!(matches!(left.merge(&right), Err(MergeError::ThirdDerivativesDiffer { .. })));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum MergeError {
    /// One piece does not start where the one before it ends.
    #[non_exhaustive]
    NotConnected {
        /// Where.
        joint: usize,
        /// By how much.
        distance: f64,
    },
    /// The joint is a corner. Beside a line or a retracted handle, the next control point gives the direction.
    #[non_exhaustive]
    TangentsDiffer {
        /// Where.
        joint: usize,
        /// By how much.
        distance: f64,
    },
    /// The joint is smooth, but the second derivative jumps there.
    #[non_exhaustive]
    SecondDerivativesDiffer {
        /// Where.
        joint: usize,
        /// By how much.
        distance: f64,
    },
    /// The joint is C² within the tolerance, or a cusp, but the pieces belong to different cubics.
    #[non_exhaustive]
    ThirdDerivativesDiffer {
        /// Where.
        joint: usize,
        /// By how much.
        distance: f64,
    },
    /// A coordinate is infinite or NaN.
    #[non_exhaustive]
    NonFinite {
        /// The first such piece, counting from 0.
        piece: usize,
    },
    /// The tolerance is negative or NaN.
    BadTolerance,
    /// The run is empty.
    NoPieces,
    /// The coordinates are so near the ends of the type's range that no result can be certified.
    OutOfRange,
}

impl MergeError {
    /// By how much the pieces miss, for the refusals that are about their shape.
    #[must_use]
    pub fn distance(&self) -> Option<f64> {
        match *self {
            Self::NotConnected { distance, .. }
            | Self::TangentsDiffer { distance, .. }
            | Self::SecondDerivativesDiffer { distance, .. }
            | Self::ThirdDerivativesDiffer { distance, .. } => Some(distance),
            _ => None,
        }
    }
}

impl fmt::Display for MergeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (fault, joint, distance) = match *self {
            Self::NotConnected { joint, distance } => ("the pieces are not connected", joint, distance),
            Self::TangentsDiffer { joint, distance } => ("the tangents differ", joint, distance),
            Self::SecondDerivativesDiffer { joint, distance } => ("the second derivatives differ", joint, distance),
            Self::ThirdDerivativesDiffer { joint, distance } => ("the third derivatives differ", joint, distance),
            Self::NonFinite { piece } => return write!(f, "piece {piece} has a non-finite coordinate"),
            Self::BadTolerance => return f.write_str("the tolerance is negative or NaN"),
            Self::NoPieces => return f.write_str("there are no pieces to merge"),
            Self::OutOfRange => return f.write_str("the coordinates are too large or too small for their type"),
        };
        write!(f, "{fault} at joint {joint}, by a distance of {distance:.3e}")
    }
}

impl core::error::Error for MergeError {}
