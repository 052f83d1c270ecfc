//! The measures of one curve, on a whole spline. Each file stands alone.
//!
//! `features` and `nearest` go over the segments one by one. `length` and `flatten` take several at a time, in vector
//! lanes.

mod features;
mod flatten;
mod length;
mod nearest;

pub use length::LengthTable;
pub use nearest::SplineNearest;
