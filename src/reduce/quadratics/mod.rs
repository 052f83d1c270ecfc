//! The machinery of `to_quadratics`: a cubic and a count go in, and a chain of that many quadratics or none comes out.
//!
//! `placement` puts the control points of a chain of any count, and `certificate` says whether each quadratic is
//! close enough. `chain` runs the two, piece by piece.

mod certificate;
mod chain;
mod placement;

pub(super) use chain::Conversion;
