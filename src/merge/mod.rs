//! The inverse of split: pieces go in, and out comes one cubic with a guaranteed error, or the reason why there is none.
//!
//! | read | for |
//! |---|---|
//! | `pair` | merging two pieces: the stages, cheapest first |
//! | `run` | merging any number of pieces |
//! | `certificate` | the proof that a cubic is close to its pieces. Nothing else accepts a merge |
//! | `budget`, `outcome` | the error that a merge may have, and what it returns |
//! | `search/` | the heuristics that propose cubics to the certificate |
//! | `refusal/` | the proofs that no cubic fits, and what to report |
//! | `batch/` | the first stages of `pair`, on many pairs at once |
//!
//! A *joint* is the point where two pieces meet, and its *knot* is the parameter at which the merged cubic passes it.
//! A pair has one knot, called t. ε, M and ρ are those of the crate's numerical rules.

mod batch;
mod budget;
mod certificate;
mod outcome;
mod pair;
mod refusal;
#[cfg(feature = "alloc")]
mod run;
mod search;
#[cfg(test)]
mod tests;

use crate::curve::CubicBezier;
#[cfg(feature = "alloc")]
pub use outcome::MergedRun;
pub use outcome::{Merged, MergedUnordered};
#[cfg(feature = "alloc")]
pub(crate) use {
    budget::Budget,
    refusal::rules_out_merge,
    search::{Fit, RunFitter, longest_run},
};

/// The left piece and the right one.
type Pair<'a, T, const D: usize> = (&'a CubicBezier<T, D>, &'a CubicBezier<T, D>);
