//! Chains of cubics.

mod builder;
mod chain;
mod cleanup;
mod edit;
mod joint;
mod length;
mod measure;
mod shapes;
mod simplify;

pub use builder::SplineBuilder;
pub use chain::{Location, Spline};
pub use cleanup::Reduced;
pub use joint::Joint;
pub use length::LengthTable;
pub use measure::SplineNearest;
pub(crate) use shapes::Arc;
pub use simplify::Simplify;
