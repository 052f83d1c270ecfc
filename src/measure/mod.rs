//! Measuring one curve. Nothing here allocates.

mod bounds;
mod features;
mod flatten;
mod gauss;
mod length;
mod lower;
mod nearest;
mod quadrature;
mod straight;

pub use bounds::BoundingBox;
pub use nearest::Nearest;
pub(crate) use straight::distance_from_chord;
#[cfg(feature = "alloc")]
pub(crate) use {flatten::Flatten, length::Hodograph};
