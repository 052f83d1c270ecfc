//! Leading the pen along a run of pieces, from one to the next.

use super::pen::Pen;
use super::turn::{Corners, Turn};
use crate::numeric::Scalar;
use crate::stroke::frame::Curve;
use crate::stroke::parallel::{RegularPiece, closed_form_parallel};

impl Pen {
    /// Starts a new path, and draws it from beside the start of the pieces to exactly beside their end.
    pub(crate) fn draw_open(&mut self, pieces: &[RegularPiece], corners: Corners) {
        let last = &pieces[pieces.len() - 1];
        self.start_beside(&pieces[0]);
        self.along(pieces, corners, false);
        self.end_at(self.frame.beside(last.curve.p3, last.end.tangent));
    }

    /// Draws along the pieces and their joins, and for a loop the join back to the first.
    pub(super) fn along(&mut self, pieces: &[RegularPiece], corners: Corners, is_loop: bool) {
        for (index, piece) in pieces.iter().enumerate() {
            let is_last = index + 1 == pieces.len();
            let next = &pieces[if is_last { 0 } else { index + 1 }];
            let turn = Turn::between(piece, next);
            if piece.has_closed_form_left {
                self.curve(&closed_form_parallel(piece, &self.frame));
            } else if piece.curve.is_line() {
                if !is_last & !piece.end.is_cusp & next.curve.is_line() & corners.miters(&turn) {
                    // Both lines run straight through to the tip. `line_to` would find that too, in three calls.
                    self.line_to(turn.miter_tip(self.frame.radius));
                    continue;
                }
                self.line_to(self.frame.beside(piece.curve.p3, piece.end.tangent));
            } else {
                self.parallel_of(piece);
            }
            if is_last && !is_loop {
                break;
            } else if self.is_at(self.frame.beside(turn.node, turn.to)) {
                // A smooth joint, as most are, needs no call.
            } else if piece.end.is_cusp {
                self.cusp(turn);
            } else if !(piece.curve.is_line() && next.curve.is_line()) {
                self.join(turn, corners);
            } else if is_last || !self.trim(turn, piece, next) {
                self.join_lines(turn, corners);
            }
        }
    }

    /// Ends a line's side where it crosses the next line's, if this is the inside of their corner.
    ///
    /// The part that this leaves out is covered by the strokes of both lines, if it reaches less than halfway along
    /// each. So the winding number there falls from 2 to 1.
    fn trim(&mut self, turn: Turn, line: &RegularPiece, next: &RegularPiece) -> bool {
        let radius = self.frame.radius;
        let setback = radius * turn.sine() / (1.0 + turn.cosine());
        let reach = setback.greater(radius * turn.sine());
        let has_room = |line: &Curve| (line.p3 - line.p0).square() >= (2.0 * reach).squared();
        // At a reversal the setback is rounding over rounding.
        let trims = !turn.is_outside() & (setback > 0.0) & has_room(&line.curve) & has_room(&next.curve);
        if trims && let [.., handle, end] = &mut self.path.points[..] {
            *end -= turn.from * setback;
            *handle = *end;
        }
        trims
    }
}
