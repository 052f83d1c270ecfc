//! Chains of cubics.

mod builder;
mod chain;
mod edit;
mod joint;
mod length;
mod measure;
mod shapes;

pub use builder::SplineBuilder;
pub use chain::{Location, Spline};
pub use joint::Joint;
pub use length::LengthTable;
pub use measure::SplineNearest;
pub(crate) use shapes::Arc;
