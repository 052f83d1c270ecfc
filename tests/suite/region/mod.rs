//! Regions: booleans, clipping and components.

#[cfg(feature = "svg")]
mod artwork;
#[cfg(feature = "svg")]
mod cases;
mod contract;
mod grids;
