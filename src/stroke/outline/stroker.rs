//! Which outlines make up the stroke of an open spline, a closed one, a dash or a dot.

use alloc::vec::Vec;

use num_traits::Float;

use super::pen::{Folds, Pen};
use super::turn::{Corners, Turn};
use crate::error::Error;
use crate::numeric::{Point, Scalar};
use crate::spline::Spline;
use crate::stroke::dash::{Dasher, Pattern};
use crate::stroke::frame::{Curve, Frame};
use crate::stroke::parallel::{RegularPiece, cut, try_closed_forms};
use crate::stroke::style::{Cap, Join};

/// The end of a dash is placed to this share of the tolerance. It is small since an error along a tight bend also
/// turns the cap.
const DASH_SHARE: f64 = 1.0 / 64.0;

/// A loop gets a disc if it is no more than this many radii across: 2, and a margin for the errors of its sides.
const SMALL_LOOP: f64 = 2.1;

/// The pen reserves memory for this many segments of outline for each segment of the spline.
const SEGMENTS_PER_SEGMENT: usize = 6;

/// The direction of a dot that has no other, as in SVG.
pub(super) const X_AXIS: Point<f64> = Point([1.0, 0.0]);

pub(crate) struct Stroker<T> {
    cap: Cap,
    pub(super) corners: Corners,
    /// The same as on the left, but for an offset.
    pub(super) right_corners: Corners,
    pub(super) pen: Pen,
    pub(super) pieces: Vec<RegularPiece>,
    pub(super) outlines: Vec<Spline<T>>,
}

impl<T: Float> Stroker<T> {
    /// A stroker with memory for a spline of so many segments.
    pub(super) fn new(frame: Frame, cap: Cap, corners: Corners, segments: usize) -> Self {
        let pen = Pen::new(frame, SEGMENTS_PER_SEGMENT * (segments + 1));
        Self { cap, corners, right_corners: corners, pen, pieces: Vec::with_capacity(segments), outlines: Vec::new() }
    }

    /// The outlines of a spline that has a segment or is closed.
    pub(crate) fn outlines(
        spline: &Spline<T>,
        pattern: Option<Pattern<T>>,
        cap: Cap,
        corners: Corners,
        frame: Frame,
    ) -> Result<Vec<Spline<T>>, Error> {
        let mut stroker = Self::new(frame, cap, corners, if pattern.is_some() { 1 } else { spline.segment_count() });
        match pattern {
            Some(pattern) => stroker.add_dashes(spline, pattern)?,
            None => stroker.add(spline, || X_AXIS)?,
        }
        Ok(stroker.outlines)
    }

    fn add_dashes(&mut self, spline: &Spline<T>, pattern: Pattern<T>) -> Result<(), Error> {
        let mut wide = spline.cast::<f64>()?;
        if wide.segment_count() == 0 {
            wide.push(&Curve::line(wide.start(), wide.start()));
        }
        // The dashes are cut in `f64`, but the nodes and the pattern were rounded to `T`. That adds up from
        // segment to segment, and is made good as far as the tolerance lets it.
        let Frame { scale, noise, .. } = self.pen.frame;
        let drift = (noise * wide.segment_count() as f64).lesser(self.pen.frame.gap()) * scale.unit;
        let rounding = spline.rounding_allowance().widen() / 2.0 + drift;
        let accuracy = DASH_SHARE * self.pen.frame.tolerance * scale.unit;
        let (count, dashes) = Dasher::new(&wide, accuracy, rounding, &pattern)?.cut(pattern)?;
        self.outlines.reserve_exact(count);
        for dash in dashes {
            let dash = dash?;
            self.add(&dash.spline, || wide.tangent(dash.start).unwrap_or(X_AXIS))?;
        }
        // A dot with butt caps has no outline.
        self.outlines.shrink_to_fit();
        Ok(())
    }

    /// Adds the outlines of one spline. `direction` is the direction of a dot.
    fn add<U: Float>(&mut self, spline: &Spline<U>, direction: impl Fn() -> Point<f64>) -> Result<(), Error> {
        let frame = self.pen.frame;
        self.pieces.clear();
        spline.segments().for_each(|segment| cut(&frame.curve(&segment), &frame, &mut self.pieces));
        try_closed_forms(&mut self.pieces, &frame);
        self.add_loaded(spline, direction)
    }

    /// Adds the outlines of the spline whose pieces are loaded.
    pub(super) fn add_loaded<U: Float>(
        &mut self,
        spline: &Spline<U>,
        direction: impl Fn() -> Point<f64>,
    ) -> Result<(), Error> {
        let frame = self.pen.frame;
        if !self.pieces.is_empty() {
            let extent = || spline.bounding_box().size().magnitude().widen() * frame.scale.factor;
            return if spline.closed { self.add_loop(extent) } else { self.add_open() };
        } else if self.cap == Cap::Butt {
            return Ok(());
        }
        let (center, direction) = (spline.start().cast() * frame.scale.factor, direction());
        self.pieces.push(RegularPiece::new(Curve::line(center, center), direction, direction));
        self.add_open()
    }

    fn add_open(&mut self) -> Result<(), Error> {
        let is_round = self.corners.join == Join::Round && self.cap == Cap::Round;
        self.pen.folds = if is_round { Folds::Bypassed } else { Folds::Unwound };
        self.pen.start_beside(&self.pieces[0]);
        self.pen.along(&self.pieces, self.corners, false);
        self.add_caps_and_right_side();
        self.finish_outline()
    }

    /// Draws from the left of the end, round both caps, to the left of the start.
    pub(super) fn add_caps_and_right_side(&mut self) {
        let first = self.pieces[0];
        self.reverse_pieces();
        self.pen.cap(self.pieces[0].curve.p0, -self.pieces[0].start.tangent, self.cap);
        self.pen.along(&self.pieces, self.right_corners, false);
        self.pen.cap(first.curve.p0, -first.start.tangent, self.cap);
    }

    fn add_loop(&mut self, extent: impl Fn() -> f64) -> Result<(), Error> {
        let (frame, start, limit) = (self.pen.frame, self.pieces[0].curve.p0, SMALL_LOOP * self.pen.frame.radius);
        let are_nodes_near = self.pieces.iter().all(|piece| (piece.curve.p3 - start).square() <= limit * limit);
        let is_small = are_nodes_near && extent() <= limit;
        // Without corners, the stroke is the same as with round joins. Without bevels, it covers that one.
        let is_smooth = |turn: Turn| frame.is_negligible((turn.to - turn.from) * frame.radius);
        let is_round = self.corners.join == Join::Round || self.turns_of_loop().all(is_smooth);
        let has_bevel = || self.turns_of_loop().any(|turn| self.right_corners.bevels(&turn, &frame));
        self.pen.folds = if is_round || !is_small && !has_bevel() { Folds::Bypassed } else { Folds::Unwound };
        self.add_left_of_loop(self.corners)?;
        self.reverse_pieces();
        self.add_left_of_loop(self.right_corners)?;

        // With folds bypassed, each local minimum of the distance from a point to the loop counts 1 and each local
        // maximum −1. If the whole loop is within the radius of the point, they cancel. Every such point is within
        // the radius of the start, so a disc there fills the hole.
        if is_round && is_small {
            let first = &self.pieces[0];
            self.pen.start_beside(first);
            self.pen.cap(first.curve.p0, first.start.tangent, Cap::Round);
            self.pen.cap(first.curve.p0, -first.start.tangent, Cap::Round);
            self.finish_outline()?;
        }
        Ok(())
    }

    pub(super) fn add_left_of_loop(&mut self, corners: Corners) -> Result<(), Error> {
        self.pen.start_beside(&self.pieces[0]);
        self.pen.along(&self.pieces, corners, true);
        self.finish_outline()
    }

    /// The turn at the end of each piece of a closed spline.
    pub(super) fn turns_of_loop(&self) -> impl Iterator<Item = Turn> {
        self.pieces.iter().zip(self.pieces.iter().cycle().skip(1)).map(|(piece, next)| Turn::between(piece, next))
    }

    pub(super) fn reverse_pieces(&mut self) {
        let count = self.pieces.len();
        for early in 0..count.div_ceil(2) {
            let late = count - 1 - early;
            (self.pieces[early], self.pieces[late]) = (self.pieces[late].reverse(), self.pieces[early].reverse());
        }
    }

    fn finish_outline(&mut self) -> Result<(), Error> {
        self.pen.close();
        self.outlines.push(self.pen.frame.restore(&self.pen.path)?);
        Ok(())
    }
}
