//! Dashes: a spline and a pattern of lengths go in, and the parts of the spline that are inked come out.
//!
//! `pattern` lays the dashes out along a length, and `dasher` finds their ends on the spline and cuts it there.

mod dasher;
mod pattern;

pub(super) use dasher::Dasher;
pub(super) use pattern::Pattern;
