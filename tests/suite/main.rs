//! The tests, layer by layer. They are one binary so that each instance of the generic code is compiled once.

mod cleanup;
mod common;
mod curve;
mod distance;
mod interop;
mod intersect;
mod measure;
mod merge;
mod offset;
mod promises;
mod quadratics;
mod reduce;
mod refusal;
mod region;
mod scalars;
mod smt;
mod spline;
mod stroke;
#[cfg(feature = "svg")]
mod svg;
