//! Other crates' traits, one file each.

#[cfg(any(feature = "approx-07", feature = "approx-05"))]
mod approx;
#[cfg(feature = "kurbo-013")]
mod kurbo;
#[cfg(feature = "mint")]
mod mint;
#[cfg(feature = "serde")]
mod serde;
