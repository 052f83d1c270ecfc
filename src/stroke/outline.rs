//! The outline of a stroke.

use alloc::vec::Vec;

use num_traits::Float;

use super::pieces::{Curve, Frame, Piece, cut};
use super::side::{Folds, Side};
use super::{Cap, Join, Stroke};
use crate::error::Error;
use crate::numeric::{Point, Scalar};
use crate::spline::Spline;

impl<T: Float> Spline<T, 2> {
    /// Closed outlines that, filled together by the **non-zero** rule, cover the stroke of this spline.
    ///
    /// The stroke is that of SVG. An open spline or a dash gives one outline and a closed spline two, or three if it
    /// is smaller than the width. They may cross themselves and each other.
    /// A spline of length 0 gives a dot if the cap is round or square; an open
    /// one without segments, or a width of 0, gives nothing.
    ///
    /// The error of the boundary is estimated from samples and held within tolerance + ρ, where M includes half
    /// the width. That covers cusps, reversals and bends tighter than the stroke. A handle far shorter than both
    /// the tolerance and its segment counts as retracted, and where an outline crosses itself a speck as small as
    /// its rounding can be left out.
    ///
    /// ```
    /// use casteljau::{Cap, Join, Spline, Stroke};
    ///
    /// let path = Spline::builder((0.0, 0.0)).line_to((10.0, 0.0)).finish()?;
    /// let outlines = path.stroke(&Stroke::new(2.0).with_cap(Cap::Round).with_join(Join::Round), 1e-4)?;
    /// let area: f64 = outlines[0].signed_area();
    /// assert!((area.abs() - (20.0 + std::f64::consts::PI)).abs() < 1e-3);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] naming the width, miter limit, dash pattern or dash offset, [`Error::BadTolerance`],
    /// and [`Error::TooManyDashes`].
    pub fn stroke(&self, style: &Stroke<T>, tolerance: T) -> Result<Vec<Self>, Error> {
        style.check()?;
        let frame = Frame::new(self.magnitude(), style.width * T::half(), tolerance)?;
        let mut stroker =
            Stroker { style, frame, pieces: Vec::with_capacity(self.segment_count()), outlines: Vec::new() };
        let level = Point([1.0, 0.0]);
        if style.width == T::zero() || self.segment_count() == 0 && !self.closed {
            return Ok(Vec::new());
        } else if style.dash_pattern.is_empty() || self.segment_count() == 0 {
            stroker.add(self, || level)?;
        } else {
            let pattern: Vec<f64> = style.dash_pattern.iter().map(|length| length.widen()).collect();
            // An error along a tight bend turns the cap, so the ends are placed much closer than the tolerance.
            let (wide, accuracy) = (self.cast::<f64>()?, frame.tolerance * frame.scale.unit / 64.0);
            for (dash, start) in wide.located_dashes(&pattern, style.dash_offset.widen(), accuracy)? {
                stroker.add(&dash, || wide.tangent(start).unwrap_or(level))?;
            }
        }
        Ok(stroker.outlines)
    }
}

struct Stroker<'a, T> {
    style: &'a Stroke<T>,
    frame: Frame,
    pieces: Vec<Piece>,
    outlines: Vec<Spline<T>>,
}

impl<T: Float> Stroker<'_, T> {
    /// Adds the outlines of one spline. `heading` is the direction of a dot.
    fn add<U: Float>(&mut self, spline: &Spline<U>, heading: impl Fn() -> Point<f64>) -> Result<(), Error> {
        let (cap, join, frame) = (self.style.cap, self.style.join, &self.frame);
        self.pieces.clear();
        spline.segments().for_each(|segment| cut(&frame.curve(&segment), frame, &mut self.pieces));
        let is_loop = spline.closed && !self.pieces.is_empty();
        if self.pieces.is_empty() {
            if cap == Cap::Butt {
                return Ok(());
            }
            let center = spline.start().cast() * frame.scale.factor;
            self.pieces.push(Piece { curve: Curve::line(center, center), tangents: [heading(); 2], cusps: [false; 2] });
        }

        let is_round = join == Join::Round && (is_loop || cap == Cap::Round);
        let folds = if is_round { Folds::Bypassed } else { Folds::Unwound };
        let (pieces, miter_limit) = (&self.pieces, self.style.miter_limit.widen());
        let (first, last) = (pieces[0], pieces[pieces.len() - 1].reverse());
        let capacity = (8 * pieces.len() + 8) << usize::from(!is_loop);
        let mut side = Side::beside(&first, frame, folds, capacity);
        side.along(pieces.iter().copied(), join, miter_limit, is_loop);
        if is_loop {
            self.outlines.push(frame.restore(side.close())?);
            side = Side::beside(&last, frame, folds, capacity);
        } else {
            side.cap(last.curve.p0, -last.tangents[0], cap);
        }
        side.along(pieces.iter().rev().map(Piece::reverse), join, miter_limit, is_loop);
        if !is_loop {
            side.cap(first.curve.p0, -first.tangents[0], cap);
        }
        self.outlines.push(frame.restore(side.close())?);

        // A point with all of a loop in reach has as many farthest points on it as nearest ones, which cancel.
        // Every such point is in reach of the start.
        let (start, diameter) = (first.curve.p0, 2.1 * frame.radius);
        let fits = || spline.bounding_box().size().magnitude().widen() * frame.scale.factor <= diameter;
        if is_loop && is_round && pieces.iter().all(|piece| (piece.curve.p3 - start).norm() <= diameter) && fits() {
            let mut disc = Side::beside(&first, frame, folds, 13);
            [first.tangents[0], -first.tangents[0]]
                .into_iter()
                .for_each(|heading| disc.cap(start, heading, Cap::Round));
            self.outlines.push(frame.restore(disc.close())?);
        }
        Ok(())
    }
}
