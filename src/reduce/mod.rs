//! Fewer segments. A spline or some points go in, and a spline with a bound on its distance from them comes out.
//!
//! | entry point | does | with |
//! |---|---|---|
//! | `cleanup` | `merge_segments`, which undoes splits | the crate's `merge` |
//! | `simplify_with`, `options` | `simplify` | `simplify/` |
//! | `fit` | curves from points | `points/`, and then the last two passes of `simplify/` |
//! | `delete` | `delete_nodes` | the closest cubic of `fitter/` |
//! | `to_quadratics` | a cubic as quadratics | `quadratics/` |
//!
//! Simplifying, fitting and deleting first copy their input into a `source`, in `f64`. `fitter/` proposes cubics for a
//! stretch of it, rounded to the caller's type, and the `certificate` bounds their distance from that stretch. Every
//! cubic is measured against the source and none against an earlier result, so errors never add up.
//!
//! `benches/yardstick.rs` shows what each pass and constant earns. Run it before adding one.

mod certificate;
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
