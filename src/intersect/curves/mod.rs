//! The search for the common points of two cubics.

mod clip;
mod contact;
mod crossing;
mod early_out;
mod local;
mod loops;
mod overlap;
mod pair;
mod parallel;
mod search;

pub(crate) use contact::intersect_curves;
pub(crate) use early_out::{EarlyOut, early_out};
pub(super) use local::{Vector, taxicab};
pub(crate) use loops::intersect_self;
