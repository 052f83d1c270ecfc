//! Where curves meet. Nothing here allocates.

mod curves;
mod hit;
mod interval;
mod line;
mod outcome;
mod precision;
mod solve;
#[cfg(feature = "alloc")]
mod winding;
mod with_curve;
mod with_line;

pub use outcome::{Intersection, IntersectionKind};
#[cfg(feature = "alloc")]
pub(crate) use {
    curves::{EarlyOut, early_out, intersect_curves, intersect_self},
    hit::{Hit, HitList},
    interval::Interval,
    precision::{Precision, checked_precision},
    winding::ray_crossings,
};
