//! One Gauss-Newton step on the knots and handles, towards the least squares of the control point differences.

mod handles;
mod pair;
#[cfg(feature = "alloc")]
mod run;
mod steps;

pub(super) use handles::refit_handles;
pub(super) use pair::{PairSteps, pair_step};
#[cfg(feature = "alloc")]
pub(super) use run::RunSteps;
pub(super) use steps::Steps;
