//! The stroke of a spline.

use alloc::vec::Vec;

use num_traits::Float;

use super::dash::Pattern;
use super::frame::Frame;
use super::outline::{Corners, Stroker};
use super::style::Stroke;
use crate::error::{Error, require};
use crate::numeric::Scalar;
use crate::spline::Spline;

impl<T: Float> Spline<T, 2> {
    /// Closed outlines that, filled together by the **non-zero** rule, cover the stroke of this spline.
    ///
    /// The stroke is that of SVG. An open spline or a dash gives one outline, and a closed spline two. With round
    /// joins or no corners, one that is smaller than the width gets a third, which fills its middle. They may cross
    /// themselves and each other. A spline of length 0 gives a dot if the cap is round or square; an open one without
    /// segments, or a width of 0, gives nothing.
    ///
    /// The error of the boundary is estimated from samples and held within tolerance + [ρ], where M includes half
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
    /// and [`Error::TooManyDashes`] past ten million. The outline of a straight dash with butt caps takes 240 bytes in
    /// `f64`, so that limit stands for 2.4 GB, and for more with round caps. Dashes are outlined one at a time.
    ///
    /// [ρ]: crate#numerical-rules
    pub fn stroke(&self, style: &Stroke<T>, tolerance: T) -> Result<Vec<Self>, Error> {
        require(style.width >= T::zero() && style.width.is_finite(), "width", "finite and not negative")?;
        let corners = Corners::new(style.join, style.miter_limit)?;
        let pattern = Pattern::new(&style.dash_pattern, style.dash_offset)?;
        let frame = Frame::new(self.magnitude(), style.width * T::half(), tolerance)?;
        if style.width == T::zero() || self.segment_count() == 0 && !self.closed {
            return Ok(Vec::new());
        }
        Stroker::outlines(self, pattern, style.cap, corners, frame)
    }
}
