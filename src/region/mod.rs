//! Filled shapes: booleans, clipping, and what rests on them.

mod boolean;
mod clip;
mod collinear;
mod components;
mod inflate;
mod offset;
mod overlay;
mod shape;

pub use shape::Region;
