//! The inverse of split.
//!
//! `quick` tries the closed form on a pair. `joint` refuses what no cubic can fit. `search` takes what is
//! left, and every run: it starts from `estimate` and improves by `newton`. Only `certificate` accepts.

mod batch;
mod certificate;
mod estimate;
mod joint;
mod newton;
mod outcome;
mod pair;
mod pins;
mod quick;
#[cfg(feature = "alloc")]
mod run;
mod search;
#[cfg(test)]
mod tests;

use crate::error::MergeError;
#[cfg(feature = "alloc")]
pub use outcome::MergedRun;
pub use outcome::{Merged, MergedUnordered};
#[cfg(feature = "alloc")]
pub(crate) use {
    joint::find_fault,
    run::RunFitter,
    search::{Budget, Fit},
};
