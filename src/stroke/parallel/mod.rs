//! Parallel curves: a segment and a radius go in, and cubics that follow the curve at that distance come out.
//!
//! `pieces` cuts the segment at its cusps and halves its wide turns. Most pieces then get one cubic from a
//! `closed_form`. For the others, `sample` evaluates the true parallel over an interval of t, and `fit` looks for a
//! cubic through those samples. Both ways estimate the error from samples, and neither proves it.

mod closed_form;
mod fit;
mod pieces;
mod sample;

pub(super) use closed_form::{closed_form_parallel, try_closed_forms};
pub(super) use fit::{Travel, fit};
pub(super) use pieces::{MAX_TURN_COSINE, RegularPiece, cut};
pub(super) use sample::{Parallel, ParallelPoint, ParallelSamples, STEPS};
