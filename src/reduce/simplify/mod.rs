//! The machinery of `simplify`. A source and a limit go in, and drafts within that limit come out. `passes` runs these:
//!
//! 1. `slivers` makes a draft of each segment, without the segments and handles that are far below the limit.
//! 2. `joints` marks the corners, and the nodes that stay, which may be `extrema`.
//! 3. `lines` marks the straight edges that must not bend, and joins those that are in line.
//! 4. `polylines` aims the ends of each run of steps, and `joints` gives each smooth joint one direction.
//! 5. `polylines` puts first curves in the place of the lines that trace a curve.
//! 6. The `reducer` replaces a few drafts by one fewer for as long as it can. At a limit beyond the size of the
//!    drawing it goes on with the closest cubics.
//! 7. `smoothing` makes the drafts that are left from the input follow their directions.
//!
//! For a given `count`, all of this is repeated in a search for the least limit.

mod count;
mod extrema;
mod joints;
mod lines;
mod passes;
mod polylines;
mod reducer;
mod slivers;
mod smoothing;

pub(super) use count::{USUAL_LIMIT, down_to};
pub(super) use extrema::extreme_vertices;
pub(super) use joints::Rules;
pub(super) use passes::within;
pub(super) use reducer::reduce;
pub(super) use smoothing::smooth;
