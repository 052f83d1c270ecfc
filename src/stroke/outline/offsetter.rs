//! Raw offsets: outlines that still have their loops, but whose winding numbers say what the true offset is.
//!
//! Call the number of normals that reach a point, joins included, its *count*. The outlines of a stroke wind round
//! each point by minus its count. The left side of a closed spline alone winds round it as the spline does, less the
//! count of the left normals. Either way, a point within the radius has a lower winding number than it would without.
//!
//! One side is half the work, and is enough for a spline that does not meet itself. A spline that does may need the
//! other side anywhere: where it turns a corner by a tiny loop, the outside of the corner is on its right.

use alloc::vec::Vec;

use num_traits::Float;

use super::flaws::{cut_without_flaws, round_off_steps};
use super::pen::{Folds, Pen};
use super::side::drop_parts_on_right;
use super::simple::simple_loop;
use super::stroker::{Stroker, X_AXIS};
use super::turn::{Corners, Turn};
use crate::error::Error;
use crate::numeric::Scalar;
use crate::spline::Spline;
use crate::stroke::frame::{Curve, Frame};
use crate::stroke::parallel::try_closed_forms;
use crate::stroke::style::{Cap, Join};

/// A flaw is no larger than this share of the spline's size, so that a speck keeps its shape.
const MAX_FLAW: f64 = 1.0 / 64.0;

/// What is drawn for a closed spline.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sides {
    /// The left side, which is the inside.
    Inner,
    /// The left side, which is the outside.
    Outer,
    /// The outlines of its stroke, since it may meet itself.
    Both,
}

/// Collects the raw offsets of splines at one distance.
pub(crate) struct Offsetter<T> {
    stroker: Stroker<T>,
}

impl<T: Float> Offsetter<T> {
    /// An offsetter with memory for a spline of so many segments.
    pub(crate) fn new(frame: Frame, corners: Corners, segments: usize) -> Self {
        let mut stroker = Stroker::new(frame, Cap::Round, corners, segments);
        // A miter on the right could reach across the left side.
        stroker.right_corners.miter_limit = 0.0;
        stroker.pen.short_fold = frame.tolerance;
        Self { stroker }
    }

    pub(crate) fn into_outlines(self) -> Vec<Spline<T>> {
        self.stroker.outlines
    }

    /// Takes up a spline without its flaws, which are up to `flaw` long at the working scale. Returns whether it is
    /// more than the rounding of its coordinates and the radius.
    pub(crate) fn load(&mut self, spline: &Spline<T>, flaw: f64) -> bool {
        let Stroker { corners, pen: Pen { frame, .. }, pieces, .. } = &mut self.stroker;
        let size = spline.control_box().size().magnitude().widen() * frame.scale.factor;
        let segments = spline.segments().map(|segment| frame.curve(&segment));
        pieces.clear();
        cut_without_flaws(segments, spline.closed, flaw.min(MAX_FLAW * size), frame, pieces);
        try_closed_forms(pieces, frame);
        if corners.join == Join::Bevel {
            round_off_steps(pieces, spline.closed, frame);
        }
        !pieces.is_empty()
    }

    /// Adds the raw offset of the closed spline that is loaded.
    pub(crate) fn add_closed(&mut self, spline: &Spline<T>) -> Result<Sides, Error> {
        let stroker = &mut self.stroker;
        let Some(simple) = simple_loop(&stroker.pieces) else {
            return stroker.add_loaded(spline, || X_AXIS).map(|()| Sides::Both);
        };
        let (frame, corners) = (stroker.pen.frame, stroker.corners);
        let sides = if simple.signed_area() > 0.0 { Sides::Inner } else { Sides::Outer };
        // At a point that has the whole loop within the radius, the counts of the inner side cancel. A loop can have
        // such a point only if it is too narrow to leave any inside, and then nothing is drawn.
        if sides == Sides::Outer || simple.bounding_box().size().reduce(f64::min) > 2.0 * frame.radius {
            stroker.pen.folds = folds_for_left(stroker, stroker.pieces.len());
            stroker.add_left_of_loop(corners)?;
        }
        Ok(sides)
    }

    /// The outline of the stroke of the open spline that is loaded, and how many of its segments, from the first, are
    /// the left side.
    ///
    /// The right side and the round caps are nearer by `margin`, at the working scale. So where the spline retraces
    /// itself, the left side is the one on the boundary.
    pub(crate) fn open(&mut self, margin: f64) -> Result<(Spline<T>, usize), Error> {
        self.stroker.pen.folds = folds_for_left(&self.stroker, self.stroker.pieces.len() - 1);
        let Stroker { corners, right_corners, pen, pieces, .. } = &mut self.stroker;
        let (frame, last) = (pen.frame, pieces[pieces.len() - 1]);
        if pen.folds == Folds::Bypassed {
            *right_corners = Corners::ROUND;
        }
        pen.draw_open(pieces, *corners);
        let mut outline = pen.path.clone();
        let left_count = outline.segment_count();

        pen.frame.radius -= margin.min(frame.radius);
        pen.start_at(pen.frame.beside(last.curve.p3, last.end.tangent));
        self.stroker.add_caps_and_right_side();
        let rest = &self.stroker.pen.path;
        outline.push(&Curve::line(outline.end(), rest.start()));
        outline.points.extend(&rest.points[1..]);
        outline.close_exactly();
        self.stroker.pen.frame = frame;
        self.stroker.reverse_pieces();
        Ok((frame.restore(&outline)?, left_count))
    }

    /// Drops those `parts` of that left side, at the working scale, which only the margin has put on the boundary.
    pub(crate) fn drop_parts_on_right(&self, parts: &mut Vec<Spline<f64>>) {
        drop_parts_on_right(&self.stroker.pieces, &self.stroker.pen.frame, parts);
    }
}

/// Folds can be bypassed unless one of the first `joints` has a bevel on its left.
fn folds_for_left<T: Float>(stroker: &Stroker<T>, joints: usize) -> Folds {
    let is_bevel = |turn: Turn| turn.is_outside() && stroker.corners.bevels(&turn, &stroker.pen.frame);
    if stroker.turns_of_loop().take(joints).any(is_bevel) { Folds::Unwound } else { Folds::Bypassed }
}
