//! Regions: booleans, clipping and components.

#[cfg(feature = "svg")]
mod artwork;
#[cfg(feature = "svg")]
mod cases;
pub mod contract;
mod grids;
