//! Topic pages. This module exists only in the documentation.

#[doc = include_str!("evaluation.md")]
pub mod evaluation {}

#[doc = include_str!("merging.md")]
pub mod merging {}
