//! Leading the pen along a run of pieces, from one to the next.

use super::Join;
use super::pieces::{Curve, Piece};
use super::side::Side;
use crate::numeric::Scalar;

impl Side {
    /// Draws along the pieces and their joins, and for a loop the join back to the first.
    pub(super) fn along(&mut self, pieces: impl Iterator<Item = Piece>, join: Join, miter_limit: f64, is_loop: bool) {
        let mut pieces = pieces.peekable();
        let closing = pieces.peek().copied().filter(|_| is_loop);
        while let Some(piece) = pieces.next() {
            if piece.curve.is_line() {
                self.line_to(piece.curve.p3 + piece.tangents[1].left() * self.frame.radius);
            } else {
                self.offset_of(&piece);
            }
            let is_last = pieces.peek().is_none();
            if let Some(next) = pieces.peek().or(closing.as_ref()) {
                let tangents = [piece.tangents[1], next.tangents[0]];
                if piece.cusps[1] {
                    self.cusp(piece.curve.p3, tangents);
                } else if is_last || !self.trim(&piece, next) {
                    self.turn(piece.curve.p3, tangents, join, miter_limit);
                }
            }
        }
    }

    /// Ends a line's side where it crosses the next line's, if this is the inside of their corner.
    ///
    /// What that leaves out is covered by both lines, provided it reaches less than halfway along each.
    fn trim(&mut self, piece: &Piece, next: &Piece) -> bool {
        let (from, to, radius) = (piece.tangents[1], next.tangents[0], self.frame.radius);
        let setback = radius * from.cross(to) / (1.0 + from.dot(to));
        let has_room = |curve: &Curve| {
            curve.is_line() && (curve.p3 - curve.p0).square() >= (2.0 * setback.max(radius * from.cross(to))).squared()
        };
        let trims = setback > 0.0 && has_room(&piece.curve) && has_room(&next.curve);
        if trims && let [.., handle, end] = &mut self.path.points[..] {
            *end -= from * setback;
            *handle = *end;
        }
        trims
    }
}
