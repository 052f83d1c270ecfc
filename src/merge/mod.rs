//! The inverse of split: pieces go in, and out comes one cubic with a guaranteed error, or the reason why there is
//! none.
//!
//! | read | for |
//! |---|---|
//! | `pair` | merging two pieces: the stages, cheapest first |
//! | `run` | merging any number of pieces |
//! | `certificate` | the proof that a cubic is close to its pieces. It decides on every cubic that was fitted |
//! | `joint`, `budget`, `outcome` | the t that a joint tells, the error that a merge may have, and what it returns |
//! | `search/` | the heuristics that propose cubics to the certificate |
//! | `refusal/` | the proofs that the certificate would accept no cubic, and what to report |
//! | `batch/` | the first stages of `pair`, on many pairs at once |
//!
//! - A *joint* is the point where two pieces meet, and its *knot* is the parameter at which the merged cubic passes it.
//!   A pair has one knot, called t.
//! - A joint is *slow* if the curve nearly stands still there. The handles beside it then say little about its knot.
//! - A handle is *retracted* if it lies on its end point, and *level* if it shares a coordinate with it.
//! - ε is the scalar's epsilon, u = ε/2 the relative error of one operation, M the largest absolute coordinate, and
//!   ρ = 16·ε·M the allowance for rounding.

mod batch;
mod budget;
mod certificate;
mod joint;
mod outcome;
mod pair;
mod refusal;
#[cfg(feature = "alloc")]
mod run;
mod search;
#[cfg(test)]
mod tests;

#[cfg(feature = "alloc")]
pub use outcome::MergedRun;
pub use outcome::{Merged, MergedUnordered};
#[cfg(feature = "alloc")]
pub(crate) use {
    budget::Budget,
    refusal::rules_out_merge,
    search::{Fit, RunFitter, longest_run},
};
