//! A cubic with an infinite line, which is a question about the roots of one cubic function.

mod height;
mod roots;

pub(super) use height::intersect_line;
pub(super) use roots::{Breakpoint, ScalarCubic};
