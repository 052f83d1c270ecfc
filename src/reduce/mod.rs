//! Fewer segments: lossless cleanup, simplifying and deleting.

mod cleanup;
mod delete;
mod fit;
mod options;
mod quadratics;
mod reducer;
mod shape;
mod simplify;
mod source;
mod verify;

pub use cleanup::Reduced;
pub use options::Simplify;
