//! Reading a polyline. A run of lines of the source goes in, and its corners and first curves along it come out.
//!
//! `polyline` says how far the run is straight at the scale of the limit, where jitter has no direction. On that rest
//! `corners`, and `bisection`, which covers the run between two corners with curves.

mod bisection;
mod corners;
mod polyline;

pub(super) use bisection::curves_along;
pub(super) use corners::{corners, direction_at_seam};
pub(super) use polyline::Polyline;
