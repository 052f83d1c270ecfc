//! A tree of bounds over many segments.
//!
//! Rescaled curves in `f64` go in. `build` makes the tree, with a box and a `capsule` around each node. `nearest`
//! searches it for the point nearest to another, and `pairs` for the segments that may meet.

mod build;
mod capsule;
mod nearest;
mod pairs;

pub(crate) use build::Tree;
pub(crate) use nearest::Foot;
