//! The curve types, their evaluation forms and split.

mod bezier;
pub(crate) mod casteljau;
mod cubic;
mod derivative;
pub(crate) mod ends;
mod eval;
mod fill;
#[cfg(feature = "alloc")]
pub(crate) mod handles;
mod polynomial;
mod split;

pub use bezier::{Bezier, LinearBezier, QuadraticBezier};
pub use cubic::CubicBezier;
pub use eval::Construction;
pub use polynomial::CubicPolynomial;
pub(crate) use split::piece_range;
