//! The inverse of split.
//!
//! A pair passes up to four stages. `quick` tries the closed form, `refusal` turns down what no cubic can fit, and
//! `polish` settles near misses; `lanes` runs these three on many pairs at once. `search` takes what is left, and
//! every run: it starts from `estimate` and improves by `newton`. Only a certificate accepts.

mod batch;
#[cfg(feature = "alloc")]
mod blame;
mod budget;
mod certificate;
mod estimate;
#[cfg(feature = "alloc")]
mod fitter;
mod joint;
mod lanes;
mod newton;
mod outcome;
mod pair;
mod parts;
mod pins;
mod polish;
mod quick;
mod refusal;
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
    budget::Budget,
    fitter::{RunFitter, longest_run},
    joint::rules_out_merge,
    search::Fit,
};
