//! Proofs that the certificate would accept no cubic, and what to tell the caller. They save a search. One refusal is a
//! rule and no proof: a gap wider than the tolerance is never bridged.
//!
//! - `conditions` states what holds at the joint of a true split.
//! - `proofs` shows that a pair is too far from that, names the fault and estimates its size. It is fast and works at
//!   any scale, but needs a joint with no gap.
//! - `differences` is a weaker proof that allows a gap. It guards the search, and each joint of a run.
//! - `blame` picks the joint to name when a run is refused.
//! - `fault` turns their findings into a `MergeError`.

#[cfg(feature = "alloc")]
mod blame;
mod conditions;
mod differences;
mod fault;
mod proofs;

#[cfg(feature = "alloc")]
pub(super) use blame::{first_impossible_joint, joint_at_fault};
pub(super) use conditions::looks_refused;
pub(super) use differences::Differences;
pub(crate) use differences::rules_out_merge;
pub(super) use fault::Fault;
pub(super) use proofs::{early_out, examine, fault_between};
