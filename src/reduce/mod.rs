//! Fewer segments: lossless cleanup, simplifying, deleting, fitting points and quadratics.
//!
//! Simplifying, deleting and fitting share one `fitter`, which replaces a stretch of the `source` by a few cubics
//! and bounds their distance from the source itself, so errors never add up. They differ in what they ask of it:
//!
//! | call | first pieces | then |
//! |---|---|---|
//! | `simplify` | the `outline`: the segments without `slivers`, with their `lines` and `extrema` marked | `reducer`, `smoothing` |
//! | `fit` | a `seed` between each two corners of the `trace` | `reducer`, `smoothing` |
//! | `delete_nodes` | | the closest cubic for each gap |
//!
//! Towards a `count`, `simplify` repeats this where its first guess at the tolerance was far off.
//!
//! All of it works in `f64`, on curves that are rounded to the caller's type.

mod budget;
mod cleanup;
mod delete;
mod fit;
mod fitter;
mod options;
mod points;
mod quadratics;
mod simplify;
mod simplify_with;
mod source;
mod to_quadratics;

pub use cleanup::Reduced;
pub use options::Simplify;
