//! Chains of cubics.

mod builder;
mod chain;
mod commands;
mod cut;
mod edit;
mod eval;
mod intersect;
mod joint;
mod location;
mod measure;
mod part;
mod segments;
mod shapes;
mod waypoints;

pub use builder::SplineBuilder;
pub use chain::Spline;
pub use commands::PenCommand;
pub use intersect::{FillRule, SplineIntersection};
pub use joint::Joint;
pub use location::Location;
pub use measure::{LengthTable, SplineNearest};
pub use segments::Segments;
pub(crate) use shapes::Arc;
