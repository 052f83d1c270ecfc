//! Outlines: regular pieces go in, and a path along their left side comes out, with its joins and caps.
//!
//! The outline of a stroke runs along the left side of the spline, around the end cap, and back along the left side
//! of the reversed spline. Its winding number at a point counts the normals of the spline that reach the point. So
//! the non-zero rule fills the stroke, and no intersection is computed.
//!
//! Each file uses only those below it.
//!
//! | file | job |
//! |---|---|
//! | `offsetter` | chooses the raw outlines for the offsets of `region/`, with the next three |
//! | `flaws` | takes tiny segments and hooks out of a spline first |
//! | `simple` | tells whether a closed spline is free of loops, so that one side is enough |
//! | `side` | finds the parts of an open spline's offset that lie on its wrong side |
//! | `stroker` | chooses the outlines for an open spline, a closed one, a dash or a dot |
//! | `walk` | leads the pen from piece to piece |
//! | `curved` | draws beside a piece that has no closed form, and keeps its folds from cancelling the count |
//! | `step` | decides for one interval of such a piece: fit a cubic, treat it as a fold, or split it |
//! | `evolute` | draws along the centres of curvature in a fold |
//! | `turn` | draws joins, cusps and caps |
//! | `pen` | holds the path, and appends lines, cubics and arcs |

mod curved;
mod evolute;
mod flaws;
mod offsetter;
mod pen;
mod side;
mod simple;
mod step;
mod stroker;
mod turn;
mod walk;

pub(crate) use offsetter::{Offsetter, Sides};
pub(super) use pen::Pen;
pub(super) use stroker::Stroker;
pub(crate) use turn::Corners;
