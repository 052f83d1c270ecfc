//! Intersections, winding and solving, against exact rationals and known values.

#[path = "../common/mod.rs"]
mod common;

mod contract;
mod curves;
mod oracle;
mod solving;
mod splines;
mod winding;
