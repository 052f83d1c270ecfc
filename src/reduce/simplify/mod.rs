//! The machinery of `simplify`.

pub(super) mod count;
pub(super) mod extrema;
mod lines;
pub(super) mod outline;
pub(super) mod reducer;
mod slivers;
mod smoothing;
mod windows;
