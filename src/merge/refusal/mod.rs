//! Proofs that pieces do not merge, and what to tell the caller. They save a search, and never refuse what the
//! certificate could accept.
//!
//! - `conditions` states what holds at the joint of a true split.
//! - `proofs` shows that a connected pair is too far from that, at any scale. It names the fault and estimates its size.
//! - `differences` is the proof for rescaled pieces, across a gap too. It guards the search, and each joint of a run.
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
pub(super) use conditions::{looks_refused, parameter};
pub(super) use differences::Differences;
pub(crate) use differences::rules_out_merge;
pub(super) use fault::Fault;
pub(super) use proofs::{early_out, examine, fault_between};
