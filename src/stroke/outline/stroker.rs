//! Which outlines make up the stroke of an open spline, a closed one, a dash or a dot.

use alloc::vec::Vec;

use num_traits::Float;

use super::pen::{Folds, Pen};
use super::turn::Corners;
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
const X_AXIS: Point<f64> = Point([1.0, 0.0]);

pub(crate) struct Stroker<T> {
    cap: Cap,
    corners: Corners,
    pen: Pen,
    pieces: Vec<RegularPiece>,
    outlines: Vec<Spline<T>>,
}

impl<T: Float> Stroker<T> {
    /// The outlines of a spline that has a segment or is closed.
    pub(crate) fn outlines(
        spline: &Spline<T>,
        pattern: Option<Pattern<T>>,
        cap: Cap,
        corners: Corners,
        frame: Frame,
    ) -> Result<Vec<Spline<T>>, Error> {
        let expected = if pattern.is_some() { 1 } else { spline.segment_count() };
        let mut stroker = Self {
            cap,
            corners,
            pen: Pen::new(frame, SEGMENTS_PER_SEGMENT * (expected + 1)),
            pieces: Vec::with_capacity(expected),
            outlines: Vec::new(),
        };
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
        let first = self.pieces[0];
        self.pen.along(&self.pieces, self.corners, false);
        self.reverse_pieces();
        self.pen.cap(self.pieces[0].curve.p0, -self.pieces[0].start.tangent, self.cap);
        self.pen.along(&self.pieces, self.corners, false);
        self.pen.cap(first.curve.p0, -first.start.tangent, self.cap);
        self.finish_outline()
    }

    fn add_loop(&mut self, extent: impl Fn() -> f64) -> Result<(), Error> {
        let is_round = self.corners.join == Join::Round || !self.has_corner();
        self.pen.folds = if is_round { Folds::Bypassed } else { Folds::Unwound };
        self.add_left_of_loop()?;
        self.reverse_pieces();
        self.add_left_of_loop()?;

        // With folds bypassed, each local minimum of the distance from a point to the loop counts 1 and each local
        // maximum −1. If the whole loop is within the radius of the point, they cancel. Every such point is within
        // the radius of the start, so a disc there fills the hole.
        let (first, limit) = (&self.pieces[0], SMALL_LOOP * self.pen.frame.radius);
        let are_nodes_near =
            self.pieces.iter().all(|piece| (piece.curve.p3 - first.curve.p0).square() <= limit * limit);
        if is_round && are_nodes_near && extent() <= limit {
            self.pen.start_beside(first);
            self.pen.cap(first.curve.p0, first.start.tangent, Cap::Round);
            self.pen.cap(first.curve.p0, -first.start.tangent, Cap::Round);
            self.finish_outline()?;
        }
        Ok(())
    }

    fn add_left_of_loop(&mut self) -> Result<(), Error> {
        self.pen.start_beside(&self.pieces[0]);
        self.pen.along(&self.pieces, self.corners, true);
        self.finish_outline()
    }

    /// Whether a joint of the loop needs a join. If none does, the stroke is the same as with round ones.
    fn has_corner(&self) -> bool {
        let (frame, following) = (&self.pen.frame, self.pieces.iter().cycle().skip(1));
        let mut joints = self.pieces.iter().zip(following);
        joints.any(|(piece, next)| !frame.is_negligible((next.start.tangent - piece.end.tangent) * frame.radius))
    }

    fn reverse_pieces(&mut self) {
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
