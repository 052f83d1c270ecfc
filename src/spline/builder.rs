//! Drawing a spline as with a pen.

use num_traits::Float;

use super::Spline;
use crate::curve::{Bezier, CubicBezier};
use crate::error::{Error, check_points};
use crate::numeric::Point;

/// Draws a spline one segment at a time. [`Spline::builder`] makes one.
///
/// ```
/// use casteljau::Spline;
///
/// let mut pen = Spline::builder((0.0, 0.0));
/// pen.line_to((4.0, 0.0)).quadratic_to((8.0, 0.0), (8.0, 4.0));
/// for x in [6.0, 4.0] {
///     pen.line_to((x, 4.0));
/// }
/// assert_eq!(pen.finish()?.segment_count(), 4);
/// assert_eq!(pen.close()?.segment_count(), 5);
/// # Ok::<(), casteljau::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SplineBuilder<T, const D: usize = 2> {
    /// Not yet checked to be finite.
    drawn: Spline<T, D>,
}

impl<T: Float, const D: usize> Spline<T, D> {
    /// Starts drawing a spline at `start`.
    #[doc(alias = "move_to", alias = "begin")]
    #[must_use]
    pub fn builder(start: impl Into<Point<T, D>>) -> SplineBuilder<T, D> {
        SplineBuilder { drawn: Self::point(start.into()) }
    }
}

impl<T: Float, const D: usize> SplineBuilder<T, D> {
    /// Adds a line, stored as a cubic with both handles retracted.
    pub fn line_to(&mut self, end: impl Into<Point<T, D>>) -> &mut Self {
        self.drawn.push(&CubicBezier::line(self.drawn.end(), end));
        self
    }

    /// Adds a quadratic, stored degree-raised.
    #[doc(alias = "quad_to", alias = "quadratic_bezier_to")]
    pub fn quadratic_to(&mut self, control: impl Into<Point<T, D>>, end: impl Into<Point<T, D>>) -> &mut Self {
        self.drawn.push(&Bezier::new([self.drawn.end(), control.into(), end.into()]).to_cubic());
        self
    }

    /// Adds a cubic.
    #[doc(alias = "curve_to", alias = "cubic_bezier_to")]
    pub fn cubic_to(
        &mut self,
        first_handle: impl Into<Point<T, D>>,
        second_handle: impl Into<Point<T, D>>,
        end: impl Into<Point<T, D>>,
    ) -> &mut Self {
        self.drawn.push(&CubicBezier::new(self.drawn.end(), first_handle, second_handle, end));
        self
    }

    /// The open spline drawn so far.
    ///
    /// # Errors
    ///
    /// [`Error::NonFinite`], naming the first stored point that is not finite.
    #[doc(alias = "build")]
    pub fn finish(&self) -> Result<Spline<T, D>, Error> {
        check_points(&self.drawn.points)?;
        Ok(self.drawn.clone())
    }

    /// The spline drawn so far, closed as [`Spline::into_closed`] does it.
    ///
    /// # Errors
    ///
    /// As for [`finish`](Self::finish).
    #[doc(alias = "close_path")]
    pub fn close(&self) -> Result<Spline<T, D>, Error> {
        self.finish().map(Spline::into_closed)
    }
}
