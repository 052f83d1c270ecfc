//! The parallel curve of one piece.

mod closed_form;
mod fit;
mod pieces;
mod sample;

pub(super) use closed_form::{gentle_offset, mark_gentle};
pub(super) use fit::{Travel, fit};
pub(super) use pieces::{MAX_TURN_COSINE, Piece, cut};
pub(super) use sample::{Offset, STEPS, Station, Stations};
