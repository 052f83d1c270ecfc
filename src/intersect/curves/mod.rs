//! The common points of two cubics, or of one with itself. Finite curves in `f64` go in, and a `HitList` comes out.
//!
//! | file | job |
//! |---|---|
//! | `early_out` | settles disjoint, consecutive and identical curves before any search |
//! | `pair`, `local` | put both curves in one frame, bound its rounding, and cut pieces and cones of directions |
//! | `classify` | runs `search`, `overlap` and `contact`, and decides between crossing, contact and overlap |
//! | `search` | subdivides until every part of the parameter square is ruled out or recorded |
//! | `clip`, `parallel` | its two ways to shrink pieces: fat lines, and heights over a common axis |
//! | `crossing` | Newton's method, and the certificate that a crossing is there |
//! | `overlap` | finds and certifies the stretches that the curves share |
//! | `contact` | picks the place that stands for a contact |
//! | `loops` | cuts one curve into pieces that cannot meet themselves, and intersects those |
//! | `magnify` | tells a sharp tip, which is no self-intersection, from a thin loop |

mod classify;
mod clip;
mod contact;
mod crossing;
mod early_out;
mod local;
mod loops;
mod magnify;
mod overlap;
mod pair;
mod parallel;
mod search;

pub(crate) use classify::intersect_curves;
pub(crate) use early_out::{EarlyOut, early_out};
pub(crate) use loops::intersect_self;
#[cfg(feature = "alloc")]
pub(crate) use magnify::beyond_tip;
