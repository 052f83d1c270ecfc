//! Simplifying, deleting and fitting, with every bound checked independently.

mod character;
mod delete;
#[cfg(feature = "svg")]
mod drawings;
mod fit;
#[cfg(feature = "svg")]
mod flaws;
mod simplify;
