//! Regions: booleans, clipping and components.

#[cfg(feature = "svg")]
mod artwork;
mod contract;
mod grids;
