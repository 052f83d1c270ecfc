//! Distances between two chains of cubics.
//!
//! | function | measures |
//! |---|---|
//! | [`hausdorff`] | how far a point of either chain can be from the other |
//! | [`frechet`] | the same, when both must be walked from start to end without stepping back |
//! | [`integrated_squared`] | the squared distance, integrated over a given matching of parameters |
//!
//! The first two return true lower and upper [`Bounds`]. They work in `f64` whatever the scalar type.

// `chains` checks and rescales the input, and rounds the result outwards. `matching` bounds the distance of two pieces,
// which `hausdorff` and `frechet` both choose and halve. `free_space` finishes what `frechet` leaves open.
mod chains;
mod frechet;
mod free_space;
mod hausdorff;
mod integrated;
mod matching;

pub use chains::Bounds;
pub use frechet::frechet;
pub use hausdorff::hausdorff;
pub use integrated::integrated_squared;
pub(crate) use matching::control_distance;
