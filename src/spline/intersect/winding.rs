//! Inside or outside.

use num_traits::Float;

use crate::curve::CubicBezier;
use crate::error::{Error, require};
use crate::intersect::ray_crossings;
use crate::numeric::Point;
use crate::spline::Spline;

/// Which winding numbers are inside a shape, as SVG's `fill-rule`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FillRule {
    /// Any but 0. A hole must run the other way than its outline.
    #[default]
    NonZero,
    /// The odd ones. A hole may run either way.
    EvenOdd,
}

impl FillRule {
    /// Whether a point is inside the shape that the splines bound together, by the sum of their
    /// [`winding`](Spline::winding) numbers.
    ///
    /// ```
    /// use casteljau::{FillRule, Spline};
    ///
    /// let rings = [Spline::circle((0.0, 0.0), 5.0, 1e-3)?, Spline::circle((0.0, 0.0), 2.0, 1e-3)?];
    /// assert!(FillRule::NonZero.contains(&rings, (1.0, 0.0))?);
    /// assert!(!FillRule::EvenOdd.contains(&rings, (1.0, 0.0))?);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] if the point is not finite.
    #[doc(alias = "hit_test", alias = "hit_test_path", alias = "is_inside")]
    pub fn contains<'a, T: Float + 'a>(
        self,
        splines: impl IntoIterator<Item = &'a Spline<T>>,
        point: impl Into<Point<T>>,
    ) -> Result<bool, Error> {
        let point = point.into();
        require(point.is_finite(), "point", "finite")?;
        Ok(self.fills(splines.into_iter().map(|spline| i64::from(spline.turns_around(point))).sum()))
    }

    pub(crate) fn fills(self, winding: i64) -> bool {
        match self {
            Self::NonZero => winding != 0,
            Self::EvenOdd => winding % 2 != 0,
        }
    }
}

impl<T: Float> Spline<T, 2> {
    /// How many times the spline goes round a point: +1 inside a ring that turns [left](Point::left), −1 inside one
    /// that turns right, and 0 outside.
    ///
    /// It is exact wherever the point is further than [ρ] from the outline, also level with nodes and extrema. An open
    /// spline counts as closed by a line, as in SVG. [`FillRule::contains`] tests a shape of several splines.
    ///
    /// ```
    /// use casteljau::Spline;
    ///
    /// let triangle = Spline::builder((0.0, 0.0)).line_to((4.0, 2.0)).line_to((0.0, 4.0)).close()?;
    /// assert_eq!((triangle.winding((1.0, 2.0))?, triangle.winding((-1.0, 2.0))?), (1, 0));
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] if the point is not finite.
    ///
    /// [ρ]: crate#numerical-rules
    #[doc(alias = "contains", alias = "winding_number", alias = "path_winding_number_at_position")]
    #[inline]
    pub fn winding(&self, point: impl Into<Point<T>>) -> Result<i32, Error> {
        let point = point.into();
        require(point.is_finite(), "point", "finite")?;
        Ok(self.turns_around(point))
    }

    fn turns_around(&self, point: Point<T>) -> i32 {
        let (mut start, mut turns) = (self.start(), 0);
        for &[p1, p2, p3] in self.points[1..].as_chunks().0 {
            turns += ray_crossings(&CubicBezier { p0: start, p1, p2, p3 }, point);
            start = p3;
        }
        if self.is_closed() { turns } else { turns + ray_crossings(&CubicBezier::line(start, self.start()), point) }
    }
}
