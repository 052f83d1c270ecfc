#![doc = include_str!("guide/overview.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(clippy::print_stdout, clippy::print_stderr, unreachable_pub)]

#[cfg(not(any(feature = "std", feature = "libm")))]
compile_error!("casteljau needs the `std` or the `libm` feature for its floating-point functions");

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(test, feature = "std"))]
extern crate std;

mod error;
mod numeric;

mod curve;
pub mod matrix;

mod merge;

mod measure;

mod intersect;

#[cfg(feature = "alloc")]
pub mod distance;

#[cfg(feature = "alloc")]
mod spline;

#[cfg(feature = "alloc")]
mod reduce;

#[cfg(feature = "alloc")]
mod stroke;

mod interop;
#[cfg(feature = "alloc")]
pub mod smt;
#[cfg(feature = "svg")]
pub mod svg;

#[cfg(any(doc, doctest))]
pub mod guide;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExamples;

#[cfg(feature = "approx-07")]
pub use approx_07 as approx;
pub use num_traits::Float;

pub use curve::{Bezier, Construction, CubicBezier, CubicPolynomial, LinearBezier, QuadraticBezier};
pub use error::*;
#[allow(unused_imports, unreachable_pub, reason = "the module chooses its exports")]
pub use intersect::*;
pub use measure::*;
#[cfg(feature = "alloc")]
pub use merge::MergedRun;
pub use merge::{Merged, MergedUnordered};
pub use numeric::Point;
#[cfg(feature = "alloc")]
pub use reduce::*;
#[cfg(feature = "alloc")]
pub use spline::*;
#[cfg(feature = "alloc")]
pub use stroke::*;
