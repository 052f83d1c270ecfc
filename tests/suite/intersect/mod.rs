//! Intersections, winding and solving, against exact rationals and known values.

mod contract;
mod curves;
mod oracle;
mod solving;
mod splines;
mod tips;
mod winding;
