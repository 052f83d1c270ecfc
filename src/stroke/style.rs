//! How a stroke looks.

use alloc::vec::Vec;

use num_traits::Float;

use crate::numeric::Scalar;

/// The shape of the ends of an open spline or a dash.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cap {
    /// Cut straight across at the end point.
    #[default]
    Butt,
    /// Cut straight across, half the width beyond the end point.
    Square,
    /// A half disc around the end point.
    Round,
}

/// The shape of the outside of a corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Join {
    /// The two sides run on until they meet, or are bevelled if that is past the miter limit.
    #[default]
    Miter,
    /// A straight cut between the two sides.
    Bevel,
    /// An arc around the node.
    Round,
}

/// The style of [`Spline::stroke`](crate::Spline::stroke), with the meaning and the defaults of SVG.
///
/// The values are checked when it is used.
///
/// ```
/// use casteljau::{Cap, Join, Stroke};
///
/// let dotted = Stroke::new(2.0).with_cap(Cap::Round).with_join(Join::Round).with_dashes([0.0, 5.0], 0.0);
/// assert_eq!(dotted.width, 2.0);
/// ```
#[doc(alias = "StrokeOptions")]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stroke<T> {
    /// The full width: finite and not negative.
    pub width: T,
    /// The shape of the ends.
    pub cap: Cap,
    /// The shape of the corners.
    pub join: Join,
    /// The longest miter, from its inner corner to its tip, in widths: finite and not negative. Below 1,
    /// every corner is bevelled.
    pub miter_limit: T,
    /// The lengths of dashes and gaps in turn, as for [`Spline::dash`](crate::Spline::dash). Empty or all
    /// 0 means solid.
    pub dash_pattern: Vec<T>,
    /// How far into the pattern the spline starts.
    pub dash_offset: T,
}

impl<T: Float> Stroke<T> {
    /// A solid stroke with butt caps and miter joins, with a miter limit of 4.
    #[must_use]
    pub fn new(width: T) -> Self {
        Self {
            width,
            cap: Cap::Butt,
            join: Join::Miter,
            miter_limit: T::of(4.0),
            dash_pattern: Vec::new(),
            dash_offset: T::zero(),
        }
    }

    /// The same with other caps.
    #[must_use]
    pub fn with_cap(self, cap: Cap) -> Self {
        Self { cap, ..self }
    }

    /// The same with other joins.
    #[must_use]
    pub fn with_join(self, join: Join) -> Self {
        Self { join, ..self }
    }

    /// The same with another miter limit.
    #[must_use]
    pub fn with_miter_limit(self, miter_limit: T) -> Self {
        Self { miter_limit, ..self }
    }

    /// The same with dashes.
    #[must_use]
    pub fn with_dashes(self, pattern: impl AsRef<[T]>, offset: T) -> Self {
        Self { dash_pattern: pattern.as_ref().to_vec(), dash_offset: offset, ..self }
    }
}

/// SVG's initial values: [`Stroke::new`] with a width of 1.
impl<T: Float> Default for Stroke<T> {
    fn default() -> Self {
        Self::new(T::one())
    }
}
