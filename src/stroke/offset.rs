//! The parallel of one cubic, with its loops left in.

use alloc::vec::Vec;

use num_traits::Float;

use super::frame::Frame;
use super::outline::{Corners, Pen};
use super::parallel::{cut, try_closed_forms};
use crate::curve::CubicBezier;
use crate::error::{Error, require};
use crate::numeric::{Point, allowance};
use crate::spline::Spline;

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
    /// or so large that the curve is lost in its rounding, or the curve is a single point, which has no sides.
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
        let mut pieces = Vec::new();
        cut(&frame.curve(self), &frame, &mut pieces);
        require_sides(!pieces.is_empty(), &self.points())?;
        try_closed_forms(&mut pieces, &frame);
        let mut pen = Pen::new(frame, 2 * pieces.len());
        pen.draw_open(&pieces, Corners::ROUND);
        frame.restore(&pen.path)
    }
}

/// Refuses a curve that has no sides, and blames the distance if its control `points` have a size without that.
pub(crate) fn require_sides<T: Float>(has_sides: bool, points: &[Point<T>]) -> Result<(), Error> {
    let has_size = || points.iter().any(|&point| (point - points[0]).magnitude() > allowance(points[0].magnitude()));
    require(has_sides || !has_size(), "distance", "small enough that the curve is not lost in its rounding")?;
    require(has_sides, "curve to offset", "more than a point")
}
