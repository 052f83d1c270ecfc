//! Where curves meet. Nothing here allocates.

mod clip;
mod contact;
mod crossing;
mod curves;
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

pub use outcome::{Intersection, IntersectionKind};
