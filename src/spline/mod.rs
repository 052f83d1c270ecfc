//! Chains of cubics.

mod builder;
mod chain;
mod edit;
mod joint;
mod length;
mod measure;
mod meeting;
mod shapes;

pub use builder::SplineBuilder;
pub use chain::{Location, Spline};
pub use joint::Joint;
pub use length::*;
pub use measure::*;
#[allow(unused_imports, unreachable_pub, reason = "the module chooses its exports")]
pub use meeting::*;
pub(crate) use shapes::Arc;
