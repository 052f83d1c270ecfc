//! Measuring one curve. Nothing here allocates, and each measure stands alone.
//!
//! | file | gives |
//! |---|---|
//! | `bounds` | boxes |
//! | `features` | extrema, inflections and area |
//! | `nearest` | the nearest point |
//! | `straight` | a certificate of how far curves are from their chord |
//! | `lower` | the quadratic or line that a cubic is close to |
//! | `raised` | the quadratic that a cubic was raised from, bit for bit |
//! | `length/` | arc length and its inverse |
//! | `flatten/` | polylines |

mod bounds;
mod features;
mod flatten;
mod length;
mod lower;
mod nearest;
mod raised;
mod straight;

pub use bounds::BoundingBox;
pub use nearest::Nearest;
pub(crate) use straight::distance_from_chord;
#[cfg(feature = "alloc")]
pub(crate) use {
    flatten::{AdaptiveFlattener, BatchFlattener, Parameters},
    length::{Hodograph, LENGTHS_SHARE, LOOK_UP_SHARE, RuleBatch},
};
