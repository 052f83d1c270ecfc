//! A cubic with an infinite line, which is a question about the roots of one cubic function.
//!
//! `height` makes that function from the curve and the line, `roots` solves it, and `height` turns the roots into hits.

mod height;
mod roots;

pub(super) use height::intersect_line;
pub(super) use roots::{Breakpoint, ScalarCubic};
