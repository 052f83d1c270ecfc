#![doc = include_str!("guide/overview.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(clippy::print_stdout, clippy::print_stderr, unreachable_pub)]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![cfg_attr(docsrs, doc(auto_cfg(hide(feature = "std", feature = "libm"))))]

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
mod tree;

#[cfg(feature = "alloc")]
pub mod distance;

#[cfg(feature = "alloc")]
mod spline;

#[cfg(feature = "alloc")]
mod reduce;

#[cfg(feature = "alloc")]
mod stroke;

#[cfg(feature = "alloc")]
mod region;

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
pub use {
    curve::{Bezier, Construction, CubicBezier, CubicPolynomial, LinearBezier, QuadraticBezier},
    error::{Error, MergeError},
    intersect::{Intersection, IntersectionKind},
    measure::{BoundingBox, Nearest},
    merge::{Merged, MergedUnordered},
    num_traits::Float,
    numeric::Point,
};
#[cfg(feature = "alloc")]
pub use {
    merge::MergedRun,
    reduce::{Reduced, Simplify},
    region::Region,
    spline::{
        FillRule, Joint, LengthTable, Location, PenCommand, Segments, Spline, SplineBuilder, SplineIntersection,
        SplineNearest,
    },
    stroke::{Cap, Join, Stroke},
};
