//! Topic pages. This module exists only in the documentation.

#[doc = include_str!("evaluation.md")]
pub mod evaluation {}

#[doc = include_str!("merging.md")]
pub mod merging {}

#[cfg(feature = "alloc")]
#[doc = include_str!("splines.md")]
pub mod splines {}

#[cfg(feature = "alloc")]
#[doc = include_str!("reducing.md")]
#[doc = include_str!("../../examples/pictures/pencil.svg")]
pub mod reducing {}

#[cfg(feature = "alloc")]
#[doc = include_str!("intersections.md")]
pub mod intersections {}

#[cfg(feature = "alloc")]
#[doc = include_str!("strokes.md")]
pub mod strokes {}

#[cfg(feature = "alloc")]
#[doc = include_str!("regions.md")]
#[doc = include_str!("../../examples/pictures/regions.svg")]
pub mod regions {}

#[cfg(feature = "alloc")]
#[doc = include_str!("recipes.md")]
pub mod recipes {}

#[cfg(feature = "alloc")]
#[doc = include_str!("guarantees.md")]
pub mod guarantees {}

#[doc = include_str!("contributing.md")]
pub mod contributing {}
