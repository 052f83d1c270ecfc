//! Offsets, outlines and dashes.
//!
//! An outline is one closed path along the left side of the spline, around the end cap, and back along the left
//! side of the reversed spline. Its winding number at a point counts the stretches of the spline that pass within
//! half the width, so the non-zero rule fills the stroke without any intersections being computed. `stretch` says
//! how that count is kept from cancelling. Outlines are computed in `f64`.
//!
//! The spline is rescaled (`frame`) and cut into `pieces`. A pen (`side`) is led along them (`walk`) and around
//! their corners (`turn`). Most pieces get their offset at once (`gentle`). The others are sampled (`parallel`) and
//! split (`step`) until each `stretch` has a cubic (`fit`) or is a fold (`centers`). The offset of a whole
//! spline is rid of its `jogs` first, and has its loops cut out afterwards (`untangle`, with `circuits`, `judge` and `tips`).

mod circuits;
mod dash;
mod dashing;
mod frame;
mod jogs;
mod judge;
mod offset;
mod outline;
mod parallel;
mod stroking;
mod style;
mod tips;
mod untangle;

pub use style::{Cap, Join, Stroke};
