//! Filled shapes: booleans, clipping, and what rests on them.

mod boolean;
mod clip;
mod components;
mod overlay;
mod shape;

pub use shape::Region;
