//! Drawing the offset of a curved piece, interval by interval.
//!
//! The normals of a curve sweep its stroke. Where it bends tighter than the radius they cross, the offset runs
//! backwards in a *fold*, and the area beyond the centres of curvature is wound the wrong way. Left alone, that
//! can cancel other parts of the stroke. [`Folds`] lists the remedies.

use super::pen::{Folds, Pen};
use super::step::{Step, runs_backwards};
use super::turn::Turn;
use crate::numeric::vectorized;
use crate::stroke::frame::Curve;
use crate::stroke::parallel::{Parallel, RegularPiece, Sample};

/// The most intervals of one piece that are split. Tolerance 0 takes about a thousand.
const MAX_SPLITS: u32 = 1 << 16;

/// Bounds the stack. Halving reaches the rounding of t in half as many levels.
const MAX_DEPTH: u32 = 96;

impl Pen {
    pub(crate) fn offset_of(&mut self, piece: &RegularPiece) {
        let offset = Parallel::new(piece, self.frame.radius);
        self.splits_left = MAX_SPLITS;
        self.draw_between(&offset, &offset.start(), &offset.end(), 0);
    }

    /// Draws the offset between two samples.
    fn draw_between(&mut self, offset: &Parallel, start: &Sample, end: &Sample, depth: u32) {
        self.splits_left = self.splits_left.saturating_sub(1);
        let step = vectorized(
            #[inline(always)]
            || self.step(offset, start, end),
        );
        match step {
            Step::Skip => {}
            Step::Turn => self.turn_on_the_spot(offset, start, end),
            Step::Fold(_) if self.is_short_fold(end.point) => self.line_to(end.point),
            Step::Fold(_) if self.folds == Folds::Bypassed => self.bypass(offset, start, end),
            Step::Fold(curve) => self.unwind(offset, start, end, curve),
            Step::Draw(curve) => self.curve(&curve),
            Step::Split(_) if self.splits_left == 0 || depth == MAX_DEPTH => self.line_to(end.point),
            Step::Split(middle) => {
                self.draw_between(offset, start, &middle, depth + 1);
                self.draw_between(offset, &middle, end, depth + 1);
            }
        }
    }

    fn turn_on_the_spot(&mut self, offset: &Parallel, start: &Sample, end: &Sample) {
        let turn = Turn { node: offset.foot(end), from: start.tangent, to: end.tangent };
        let is_bypassed_fold = self.folds == Folds::Bypassed && turn.sine() > 0.0 && runs_backwards(start, end);
        if !is_bypassed_fold || self.is_short_fold(end.point) {
            self.cusp(turn);
        } else if !self.is_at(end.point) {
            self.line_inwards(start.point, offset.foot(start));
            self.line_to(end.point);
        }
    }

    /// Draws lines to the piece and back. If the fold goes on past an end of the interval, they go to that end's foot,
    /// so that the triangles of neighbouring intervals leave no gap.
    fn bypass(&mut self, offset: &Parallel, start: &Sample, end: &Sample) {
        let middle = (start.t + end.t) / 2.0;
        match (start.is_in_fold(), end.is_in_fold()) {
            (false, false) => self.line_inwards(start.point, offset.piece.curve.eval(middle)),
            (true, false) => self.line_inwards(start.point, offset.foot(start)),
            (false, true) => self.line_inwards(start.point, offset.foot(end)),
            (true, true) => {
                self.line_inwards(start.point, offset.foot(start));
                self.line_inwards(offset.at(middle).point, offset.foot(end));
            }
        }
        self.line_to(end.point);
    }

    /// Goes to the end by the evolute, back along the offset, and by the evolute again.
    fn unwind(&mut self, offset: &Parallel, start: &Sample, end: &Sample, curve: Option<Curve>) {
        let mut spare = core::mem::take(&mut self.spare);
        let mut evolute = self.branch(offset.center(start), spare.evolute);
        evolute.trace_evolute(offset, start, end);
        let mut back = self.branch(start.point, spare.back);
        match curve {
            Some(curve) => back.curve(&curve),
            None => back.draw_between(offset, start, end, MAX_DEPTH / 2),
        }
        back.end_at(end.point);
        self.splits_left = back.splits_left;

        let by_evolute = |pen: &mut Self| {
            pen.line_inwards(start.point, evolute.path.start());
            pen.path.points.extend_from_slice(&evolute.path.points[1..]);
            pen.line_to(end.point);
        };
        by_evolute(self);
        self.path.points.extend(back.path.points.iter().rev().skip(1));
        by_evolute(self);
        (spare.evolute, spare.back) = (evolute.path.points, back.path.points);
        self.spare = spare;
    }
}
