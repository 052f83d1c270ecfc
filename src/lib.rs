#![doc = include_str!("guide/overview.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(clippy::print_stdout, clippy::print_stderr, unreachable_pub)]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![cfg_attr(docsrs, doc(auto_cfg(hide(feature = "std", feature = "libm"))))]

// Everything below needs one of the two as well, so that this is the only error.
#[cfg(not(any(feature = "std", feature = "libm")))]
compile_error!("casteljau needs the `std` or the `libm` feature for its floating-point functions");

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(test, feature = "std"))]
extern crate std;

#[cfg(any(feature = "std", feature = "libm"))]
mod error;
#[cfg(any(feature = "std", feature = "libm"))]
mod numeric;

#[cfg(any(feature = "std", feature = "libm"))]
mod curve;
#[cfg(any(feature = "std", feature = "libm"))]
pub mod matrix;

#[cfg(any(feature = "std", feature = "libm"))]
mod merge;

#[cfg(any(feature = "std", feature = "libm"))]
mod measure;

#[cfg(any(feature = "std", feature = "libm"))]
mod intersect;

#[cfg(all(feature = "alloc", any(feature = "std", feature = "libm")))]
pub mod distance;

#[cfg(all(feature = "alloc", any(feature = "std", feature = "libm")))]
mod spline;

#[cfg(all(feature = "alloc", any(feature = "std", feature = "libm")))]
mod reduce;

#[cfg(all(feature = "alloc", any(feature = "std", feature = "libm")))]
mod stroke;

#[cfg(any(feature = "std", feature = "libm"))]
mod interop;
#[cfg(all(feature = "alloc", any(feature = "std", feature = "libm")))]
pub mod smt;
#[cfg(all(feature = "svg", any(feature = "std", feature = "libm")))]
pub mod svg;

#[cfg(any(doc, doctest))]
pub mod guide;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExamples;

#[cfg(feature = "approx-07")]
pub use approx_07 as approx;
#[cfg(any(feature = "std", feature = "libm"))]
pub use {
    curve::{Bezier, Construction, CubicBezier, CubicPolynomial, LinearBezier, QuadraticBezier},
    error::{Error, MergeError},
    intersect::{Intersection, IntersectionKind},
    measure::{BoundingBox, Nearest},
    merge::{Merged, MergedUnordered},
    num_traits::Float,
    numeric::Point,
};
#[cfg(all(feature = "alloc", any(feature = "std", feature = "libm")))]
pub use {
    merge::MergedRun,
    reduce::{Reduced, Simplify},
    spline::{
        FillRule, Joint, LengthTable, Location, PenCommand, Segments, Spline, SplineBuilder, SplineIntersection,
        SplineNearest,
    },
    stroke::{Cap, Join, Stroke},
};
