//! The heuristics that propose a cubic for given pieces. They need no proof: changing one can cost speed or a merge,
//! but cannot make a bound false.
//!
//! - `closed_form` solves for the handles of a pair at a known t, and `near_miss` improves on that.
//! - `attempts` is the search for everything else, and for every run. Each attempt starts from a `guess`, which
//!   `descent` improves by the steps of `gauss_newton/`. `fitter` holds its working memory.
//! - `pins` keeps retracted and level handles as they are, for all of these.

mod attempts;
pub(super) mod closed_form;
mod descent;
#[cfg(feature = "alloc")]
mod fitter;
mod gauss_newton;
mod guess;
pub(super) mod near_miss;
mod pins;
#[cfg(all(test, feature = "alloc"))]
mod tests;

pub(super) use attempts::search_pair;
#[cfg(feature = "alloc")]
pub(crate) use {
    descent::Fit,
    fitter::{RunFitter, longest_run},
};
