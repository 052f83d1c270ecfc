//! Offsets, outlines and dashes.
//!
//! An outline is one closed path along the left side of the spline, around the end cap, and back along the left
//! side of the reversed spline. Its winding number at a point counts the stretches of the spline that pass within
//! half the width, so the non-zero rule fills the stroke without any intersections being computed. `stretch` says
//! how that count is kept from cancelling. Outlines are computed in `f64`.

mod dash;
mod fit;
mod offset;
mod outline;
mod parallel;
mod pieces;
mod side;
mod stretch;
mod style;
mod walk;

pub use style::{Cap, Join, Stroke};
