//! Where splines meet, and what they enclose.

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
