//! Where splines meet, and what they enclose.
//!
//! `intersections` has the entry points, and `outcome` their result. The files between work in this order:
//!
//! | file | job |
//! |---|---|
//! | `chain` | takes a spline's segments to `f64`, and leaves out those that are points |
//! | `hits` | intersects every two segments that the tree finds close |
//! | `group` | gathers the hits that go on across nodes, and leaves out a spline's own nodes |
//! | `summary` | makes one result of each group, and decides whether it is a crossing |
//! | `nested` | drops the results that an overlap already stands for |
//!
//! `winding` stands alone.

mod chain;
mod group;
mod hits;
mod intersections;
mod nested;
mod outcome;
mod summary;
mod winding;

pub use outcome::SplineIntersection;
pub use winding::FillRule;
