//! The parallel curve on one side.

use alloc::vec::Vec;

use num_traits::Float;

use super::frame::{Curve, Frame};
use super::jogs::{drop_jogs, round_off_jogs};
use super::judge::Source;
use super::outline::{Corners, Pen, Turn};
use super::parallel::{RegularPiece, cut, try_closed_forms};
use super::style::Join;
use super::untangle::untangle;
use crate::curve::CubicBezier;
use crate::error::{Error, check_tolerance, require};
use crate::numeric::Scalar;
use crate::spline::Spline;

/// The share of the tolerance for a spline's raw offset. The rest is for the nodes that move where a loop is cut.
const RAW_SHARE: f64 = 0.5;

impl<T: Float> CubicBezier<T, 2> {
    /// The curve at `distance` to the [left](crate::Point::left) of this one, or to the right if that is
    /// negative, as one unbroken spline.
    ///
    /// Where this curve bends tighter than the distance, the offset has cusps and runs backwards between them:
    /// nothing is trimmed, unlike in [`Spline::offset`]. It goes around a cusp in a half circle. The error is estimated
    /// from samples and held within tolerance + [ρ]. A handle far shorter than both the tolerance and the curve counts
    /// as retracted.
    ///
    /// ```
    /// use casteljau::{CubicBezier, Point};
    ///
    /// let arch = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// let outer = arch.offset(1.0, 1e-3)?;
    /// assert_eq!((outer.start(), outer.end()), (Point([-1.0, 0.0]), Point([9.0, 0.0])));
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::NonFinite`], [`Error::BadTolerance`], and [`Error::BadArgument`] if the distance is not finite
    /// or the curve is a single point, which has no sides.
    ///
    /// [ρ]: crate#numerical-rules
    #[doc(alias = "offset_cubic")]
    pub fn offset(&self, distance: T, tolerance: T) -> Result<Spline<T>, Error> {
        self.check()?;
        require(distance.is_finite(), "distance", "finite")?;
        let frame = Frame::new(self.magnitude(), distance.abs(), tolerance)?;
        if distance == T::zero() && !self.is_point() {
            return Spline::try_from(*self);
        }
        if distance < T::zero() {
            return self.reverse().offset(-distance, tolerance).map(|offset| offset.reverse());
        }
        require(!self.is_point(), "curve to offset", "more than a point")?;
        require(
            distance <= self.magnitude() || frame.curve(self).longest_side() > frame.noise,
            "distance",
            "small enough that the curve is not lost in its rounding",
        )?;
        let pieces = pieces_of(core::iter::once(frame.curve(self)), &frame)?;
        frame.restore(&raw_offset(&pieces, false, frame, Corners::ROUND))
    }
}

impl<T: Float> Spline<T, 2> {
    /// The path at `distance` to the [left](crate::Point::left) of this one, or to the right if that is negative: an
    /// editor's inset and outset. Left is inwards where the [`signed_area`](Self::signed_area) is positive.
    ///
    /// The outside of a corner gets the `join`, and a miter longer than `miter_limit` is bevelled, as in a
    /// [`Stroke`](crate::Stroke). The loops that inside corners, tight bends and narrow places would leave are cut out.
    /// So a shape can fall into several, gain a hole, or vanish. The results run the same way as this spline. They are
    /// closed, except that the first of an open spline may be open. That has no caps, and starts and ends where it is
    /// clear of the spline. Lines stay lines. A segment far shorter than the tolerance gets no joins, and a jog under a
    /// hundredth of the distance gets no bevels.
    ///
    /// The error is estimated from samples and held within tolerance + [ρ], where M includes the distance. A loop is
    /// cut only where the offset crosses itself. So it can come nearer than the distance where the spline crosses or
    /// retraces itself, beside a bevel, and where it passes an end of an open spline.
    ///
    /// ```
    /// use casteljau::{Join, Point, Spline};
    ///
    /// let square = Spline::builder((0.0, 0.0)).line_to((8.0, 0.0)).line_to((8.0, 8.0)).line_to((0.0, 8.0)).close()?;
    /// let inset = square.offset(1.0, Join::Miter, 4.0, 0.01)?;
    /// assert_eq!((inset[0].segment_count(), inset[0].signed_area()), (4, 36.0));
    /// let outset = square.offset(-1.0, Join::Round, 4.0, 0.01)?;
    /// assert_eq!(outset[0].bounding_box().max, Point([9.0, 9.0]));
    /// assert!(square.offset(5.0, Join::Miter, 4.0, 0.01)?.is_empty());
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadTolerance`], and [`Error::BadArgument`] if the distance is not finite, the miter limit is negative
    /// or not finite, or the spline is a single point, which has no sides. An offset is refused too if it crosses
    /// itself over 262,144 times before its loops are cut, as that of a retraced curve can at a tolerance near 0.
    ///
    /// [ρ]: crate#numerical-rules
    #[doc(alias = "inset", alias = "outset", alias = "parallel", alias = "buffer")]
    pub fn offset(&self, distance: T, join: Join, miter_limit: T, tolerance: T) -> Result<Vec<Self>, Error> {
        require(distance.is_finite(), "distance", "finite")?;
        let corners = Corners::new(join, miter_limit)?;
        check_tolerance(tolerance)?;
        let frame = Frame::new(self.magnitude(), distance.abs(), tolerance * T::of(RAW_SHARE))?;
        let mut source = self.map(|point| point.cast() * frame.scale.factor)?;
        if distance < T::zero() {
            source.points.reverse();
        }
        let mut pieces = pieces_of(source.segments(), &frame)?;
        drop_jogs(&mut pieces, &frame);
        if join == Join::Bevel {
            round_off_jogs(&mut pieces, self.closed, &frame);
        }
        // A distance that is lost in the rounding has no loops to tell from the path.
        if frame.radius <= frame.tolerance {
            return Ok(alloc::vec![self.clone()]);
        }
        let following = pieces[1..].iter().chain(pieces.first().filter(|_| self.closed));
        let joints = pieces.iter().zip(following).filter(|(piece, _)| !piece.end.is_cusp);
        let bevels =
            joints.map(|(piece, next)| Turn::between(piece, next)).filter(|turn| corners.bevels(turn)).collect();
        let raw = raw_offset(&pieces, self.closed, frame, corners);
        let mut parts = untangle(&raw, &Source::new(source, bevels, frame)?)?;
        if distance < T::zero() {
            parts.iter_mut().for_each(|part| part.points.reverse());
        }
        parts.iter().map(|part| frame.restore(part)).collect()
    }
}

fn pieces_of(segments: impl Iterator<Item = Curve>, frame: &Frame) -> Result<Vec<RegularPiece>, Error> {
    let mut pieces = Vec::new();
    segments.for_each(|segment| cut(&segment, frame, &mut pieces));
    require(!pieces.is_empty(), "curve to offset", "more than a point")?;
    try_closed_forms(&mut pieces, frame);
    Ok(pieces)
}

/// The left side of the pieces with their joins. Nothing is trimmed but between two lines.
fn raw_offset(pieces: &[RegularPiece], is_loop: bool, frame: Frame, corners: Corners) -> Spline<f64> {
    let (mut side, last) = (Pen::new(frame, 2 * pieces.len()), &pieces[pieces.len() - 1]);
    side.start_beside(&pieces[0]);
    side.along(pieces, corners, is_loop);
    if is_loop {
        side.close();
    } else {
        side.end_at(frame.beside(last.curve.p3, last.end.tangent));
    }
    side.path
}
