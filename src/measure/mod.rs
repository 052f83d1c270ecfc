//! Measuring one curve. Nothing here allocates.

mod bounds;
mod features;
mod flatten;
mod length;
mod lower;
mod nearest;
mod straight;

pub use bounds::BoundingBox;
pub use nearest::Nearest;
pub(crate) use straight::distance_from_chord;
#[cfg(feature = "alloc")]
pub(crate) use {
    flatten::{AdaptiveFlattener, BatchFlattener, Parameters},
    length::{Hodograph, LENGTHS_SHARE, LOOK_UP_SHARE, Rules},
};
