//! Drawing the parallel of a curved piece, interval by interval.
//!
//! The normals of a curve sweep its stroke. Where it bends tighter than the radius they cross, the parallel runs
//! backwards in a *fold*, and the area beyond the centres of curvature is wound the wrong way. Left alone, that
//! can cancel other parts of the stroke. [`Folds`] lists the remedies.

use super::pen::{Folds, Pen};
use super::step::{Step, runs_backwards};
use super::turn::Turn;
use crate::numeric::vectorized;
use crate::stroke::frame::Curve;
use crate::stroke::parallel::{Parallel, ParallelPoint, RegularPiece};

/// The most intervals of one piece that are split. Tolerance 0 takes about a thousand.
const MAX_SPLITS: u32 = 1 << 16;

/// Bounds the stack. Halving reaches the rounding of t in half as many levels.
const MAX_DEPTH: u32 = 96;

impl Pen {
    pub(super) fn parallel_of(&mut self, piece: &RegularPiece) {
        let parallel = Parallel::new(piece, self.frame.radius);
        self.splits_left = MAX_SPLITS;
        self.draw_between(&parallel, &parallel.start(), &parallel.end(), 0);
    }

    /// Draws the parallel between two samples.
    fn draw_between(&mut self, parallel: &Parallel, start: &ParallelPoint, end: &ParallelPoint, depth: u32) {
        self.splits_left = self.splits_left.saturating_sub(1);
        let step = vectorized(
            #[inline(always)]
            || self.step(parallel, start, end),
        );
        match step {
            Step::Skip => {}
            Step::Turn => self.turn_on_the_spot(parallel, start, end),
            Step::Fold(_) if self.is_short_fold(end.point) => self.line_to(end.point),
            Step::Fold(_) if self.folds == Folds::Bypassed => self.bypass(parallel, start, end),
            Step::Fold(curve) => self.unwind(parallel, start, end, curve),
            Step::Draw(curve) => self.curve(&curve),
            Step::Split(_) if self.splits_left == 0 || depth == MAX_DEPTH => self.line_to(end.point),
            Step::Split(middle) => {
                self.draw_between(parallel, start, &middle, depth + 1);
                self.draw_between(parallel, &middle, end, depth + 1);
            }
        }
    }

    fn turn_on_the_spot(&mut self, parallel: &Parallel, start: &ParallelPoint, end: &ParallelPoint) {
        let turn = Turn { node: parallel.foot(end), from: start.tangent, to: end.tangent };
        let is_bypassed_fold = self.folds == Folds::Bypassed && turn.sine() > 0.0 && runs_backwards(start, end);
        if !is_bypassed_fold || self.is_short_fold(end.point) {
            self.cusp(turn);
        } else if !self.is_at(end.point) {
            self.line_inwards(start.point, parallel.foot(start));
            self.line_to(end.point);
        }
    }

    /// Draws lines to the piece and back. If the fold goes on past an end of the interval, they go to that end's foot,
    /// so that the triangles of neighbouring intervals leave no gap.
    fn bypass(&mut self, parallel: &Parallel, start: &ParallelPoint, end: &ParallelPoint) {
        let middle = (start.t + end.t) / 2.0;
        match (start.is_in_fold(), end.is_in_fold()) {
            (false, false) => self.line_inwards(start.point, parallel.piece.curve.eval(middle)),
            (true, false) => self.line_inwards(start.point, parallel.foot(start)),
            (false, true) => self.line_inwards(start.point, parallel.foot(end)),
            (true, true) => {
                self.line_inwards(start.point, parallel.foot(start));
                self.line_inwards(parallel.at(middle).point, parallel.foot(end));
            }
        }
        self.line_to(end.point);
    }

    /// Goes to the end by the evolute, back along the parallel, and by the evolute again.
    fn unwind(&mut self, parallel: &Parallel, start: &ParallelPoint, end: &ParallelPoint, curve: Option<Curve>) {
        let mut spare = core::mem::take(&mut self.spare);
        let mut evolute = self.branch(parallel.center(start), spare.evolute);
        evolute.trace_evolute(parallel, start, end);
        let mut back = self.branch(start.point, spare.back);
        match curve {
            Some(curve) => back.curve(&curve),
            None => back.draw_between(parallel, start, end, MAX_DEPTH / 2),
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
