//! Chains of cubics.

mod builder;
mod chain;
mod commands;
mod edit;
mod eval;
mod joint;
mod length;
mod location;
mod measure;
mod meeting;
mod part;
mod segments;
mod shapes;
mod waypoints;

pub use builder::SplineBuilder;
pub use chain::Spline;
pub use commands::PenCommand;
pub use joint::Joint;
pub use length::LengthTable;
pub use location::Location;
pub use measure::SplineNearest;
pub use meeting::{FillRule, SplineIntersection};
pub use segments::Segments;
pub(crate) use shapes::Arc;
