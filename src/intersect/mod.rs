//! Where curves meet. Nothing here allocates.

mod clip;
mod contact;
mod crossing;
mod curves;
mod glance;
mod level;
mod line;
mod meeting;
mod outcome;
mod overlap;
mod pair;
mod parallel;
mod search;
mod solve;
mod span;
mod track;
#[cfg(feature = "alloc")]
mod winding;

pub use outcome::{Intersection, IntersectionKind};
#[cfg(feature = "alloc")]
pub(crate) use {
    curves::{checked_precision, meet_other, meet_self},
    glance::{Glance, glance},
    meeting::{Meeting, Meetings},
    pair::Precision,
    span::Span,
    winding::ray_crossings,
};
