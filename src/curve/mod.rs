//! The curve types, their evaluation forms and split.

pub(crate) mod casteljau;
mod cubic;
mod derivative;
mod eval;
mod polynomial;
mod split;

pub use cubic::CubicBezier;
pub use eval::Construction;
pub use polynomial::CubicPolynomial;
pub(crate) use split::piece_range;
