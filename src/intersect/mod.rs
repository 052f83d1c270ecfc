//! Where curves meet. Cubics of any scalar type go in, the work is done in `f64`, and nothing allocates.
//!
//! | file | job |
//! |---|---|
//! | `with_curve` | entry points: a cubic with another, and with itself. `curves/` does the search |
//! | `with_line`, `solve` | entry points: a cubic with an infinite line, or a coordinate. `line/` finds the roots |
//! | `winding` | how often a cubic crosses a ray, for the winding numbers of splines |
//! | `precision` | checks the range of the input, and says what distance counts as meeting |
//! | `interval` | intervals of one parameter, and cells of two |
//! | `hit` | a result in `f64`, with what the layers below need to know of it, and a list of them |
//! | `outcome` | the public result, which a hit is rounded to |

mod curves;
mod hit;
mod interval;
mod line;
mod outcome;
mod precision;
mod solve;
#[cfg(feature = "alloc")]
mod winding;
mod with_curve;
mod with_line;

pub use outcome::{Intersection, IntersectionKind};
#[cfg(feature = "alloc")]
pub(crate) use {
    curves::{EarlyOut, beyond_tip, early_out, intersect_curves, intersect_self},
    hit::{Hit, HitList},
    interval::Interval,
    precision::{Precision, checked_precision},
    winding::ray_crossings,
};
