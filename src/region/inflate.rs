//! Growing and shrinking a region.
//!
//! The contours of a region wind once round its points. Their raw offsets to the left wind one time less for each
//! normal that reaches a point, as `stroke/outline/offsetter.rs` explains. So what is left of the region is where
//! their winding number is still positive. Growing is shrinking the outside: with the contours reversed, the grown
//! region is where the winding number is negative.

use alloc::vec::Vec;

use num_traits::Float;

use super::Region;
use super::collinear::join_collinear_lines;
use crate::error::{Error, require};
use crate::numeric::Scalar;
use crate::spline::Spline;
use crate::stroke::{Corners, Frame, Join, Offsetter, Sides};

/// A flaw is up to this share of the tolerance long. Dropping flaws then moves a contour by under 1/3 of the tolerance,
/// the raw offset errs by about 7/8 at most, and the overlay moves it by up to 2/3.
const FLAW_SHARE: f64 = 0.25;

impl<T: Float> Region<T> {
    /// The region grown by `distance` on every side, or shrunk if that is negative.
    ///
    /// Holes close, islands join, and thin parts vanish. Lines stay lines, and the result is as tidy as that of any
    /// operation. The `join` fills the corners that the boundary moves away from:
    ///
    /// - With [`Join::Round`], the boundary is at the distance from the old one. A point further than twice the
    ///   tolerance + [δ](Self#what-an-operation-promises) from that true boundary is on the correct side, where M
    ///   includes the distance. This rests on an estimate from samples, as for a [stroke](Spline::stroke).
    /// - With [`Join::Bevel`], the result lies between this region and the round result.
    /// - With [`Join::Miter`], a miter longer than `miter_limit` is bevelled, as in a [`Stroke`](crate::Stroke).
    ///
    /// Between two lines, a corner so slight that the three are within the tolerance of each other gets a miter, which
    /// adds no node. Flaws far below the tolerance get no joins of their own, as in [`Spline::offset`].
    ///
    /// ```
    /// use casteljau::{FillRule, Join, Region, Spline};
    ///
    /// let square = |r: f64| Spline::builder((-r, -r)).line_to((r, -r)).line_to((r, r)).line_to((-r, r)).close();
    /// let frame = Region::new(&[square(10.0)?, square(4.0)?], FillRule::EvenOdd, 0.01)?;
    ///
    /// let bolder = frame.inflate(1.0, Join::Miter, 4.0, 0.01)?;
    /// assert_eq!(bolder.area(), 22.0 * 22.0 - 6.0 * 6.0);
    /// assert_eq!(frame.inflate(5.0, Join::Round, 4.0, 0.01)?.contours().len(), 1);
    /// assert!(frame.inflate(-4.0, Join::Round, 4.0, 0.01)?.is_empty());
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] if the distance is not finite, or the miter limit is negative or not finite, and as
    /// for [`new`](Self::new).
    #[doc(alias = "offset", alias = "buffer", alias = "inset", alias = "outset", alias = "dilate", alias = "erode")]
    pub fn inflate(&self, distance: T, join: Join, miter_limit: T, tolerance: T) -> Result<Self, Error> {
        require(distance.is_finite(), "distance", "finite")?;
        let corners = Corners::new(join, miter_limit)?;
        let magnitude = self.contours.iter().map(Spline::magnitude).fold(T::zero(), T::greater);
        let frame = Frame::new(magnitude, distance.abs(), tolerance)?;
        if frame.is_lost_in_rounding() {
            return Ok(self.clone());
        }
        let grows = distance > T::zero();
        let most_segments = self.contours.iter().map(Spline::segment_count).max().unwrap_or(0);
        let (mut offsetter, mut stroked) = (Offsetter::new(frame, corners, most_segments), Vec::new());
        for contour in &self.contours {
            let contour = if grows { contour.reverse() } else { contour.clone() };
            offsetter.load(&contour, FLAW_SHARE * frame.tolerance);
            // A stroke has only the count of the normals, so the contour's own winding number is added to it.
            if offsetter.add_closed(&contour)? == Sides::Both {
                stroked.push(contour);
            }
        }
        let is_inside = |winding| if grows { winding < 0 } else { winding > 0 };
        let mut inflated = Self::from_winding(offsetter.into_outlines().iter().chain(&stroked), is_inside, tolerance)?;
        inflated.contours.iter_mut().for_each(join_collinear_lines);
        Ok(inflated)
    }
}
