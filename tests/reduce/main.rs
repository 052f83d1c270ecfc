//! Simplifying, deleting and fitting, with every bound checked independently. They share one fitter, and so one binary.

mod character;
#[path = "../common/mod.rs"]
mod common;
mod delete;
#[cfg(feature = "svg")]
mod drawings;
mod fit;
mod simplify;
