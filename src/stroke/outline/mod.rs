//! Drawing outlines.

mod curved;
mod evolute;
mod pen;
mod step;
mod stroker;
mod turn;
mod walk;

pub(super) use pen::{Side, is_in_line};
pub(super) use stroker::Stroker;
pub(super) use turn::{Corners, Turn};
