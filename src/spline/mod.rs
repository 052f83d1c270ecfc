//! Chains of cubics. `chain` has the type and `location` a place on it. Each other file adds its methods.
//!
//! | to | files |
//! |---|---|
//! | make one | `builder`, `commands`, `shapes`, `waypoints` |
//! | read one | `segments`, `eval` |
//! | edit one | `edit`, `joint` |
//! | take apart and put together | `part`, `cut` |
//! | measure one | `measure/` |
//! | find where it meets, and what it encloses | `intersect/` |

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
