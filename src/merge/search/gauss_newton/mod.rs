//! Gauss-Newton steps towards the least sum of squared residuals.
//!
//! The residuals are linear in the handles and cubic in the knots. So a step moves the knots as the linear model of
//! both says (`pair` for one knot, `run` for many), and `handles` then solves for the handles exactly.

mod handles;
mod pair;
#[cfg(feature = "alloc")]
mod run;
mod steps;

pub(in crate::merge) use handles::refit_handles;
pub(in crate::merge) use pair::{PairSteps, pair_step};
#[cfg(feature = "alloc")]
pub(in crate::merge) use run::RunSteps;
pub(in crate::merge) use steps::Steps;
