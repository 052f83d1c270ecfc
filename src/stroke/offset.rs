//! The parallel curve on one side.

use alloc::vec::Vec;

use num_traits::Float;

use super::Join;
use super::pieces::{Frame, cut};
use super::side::{Folds, Side};
use crate::curve::CubicBezier;
use crate::error::{Error, require};
use crate::spline::Spline;

impl<T: Float> CubicBezier<T, 2> {
    /// The curve at `distance` to the [left](crate::Point::left) of this one, or to the right if that is
    /// negative, as one unbroken spline.
    ///
    /// Where this curve bends tighter than the distance, the offset has cusps and runs backwards between them:
    /// nothing is trimmed. It goes around a cusp in a half circle. The error is estimated from samples and held
    /// within tolerance + ρ. A handle far shorter than both the tolerance and the curve counts as retracted.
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
        let mut pieces = Vec::new();
        cut(&frame.curve(self), &frame, &mut pieces);
        require(!pieces.is_empty(), "curve to offset", "more than a point")?;
        let (mut side, last) = (Side::beside(&pieces[0], &frame, Folds::Traced, 4), pieces[pieces.len() - 1]);
        side.along(pieces.into_iter(), Join::Round, 1.0, false);
        side.end_at(last.curve.p3 + last.tangents[1].left() * frame.radius);
        frame.restore(side.path)
    }
}
