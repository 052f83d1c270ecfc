//! A cubic with an infinite line.

use num_traits::Float;

use super::line::intersect_line;
use super::outcome::Intersection;
use super::precision::checked_precision;
use crate::curve::CubicBezier;
use crate::error::{Error, in_range, require};
use crate::numeric::{Point, Scalar};

impl<T: Float> CubicBezier<T, 2> {
    /// Every place where the curve meets the infinite line through two points, as
    /// [`intersections`](Self::intersections) gives them.
    ///
    /// `other_t` is in proportion to length along the line: 0 at `from`, 1 at `to`, and any number beyond. The two
    /// points count towards δ. A curve that lies on the line is one overlap, whose `other_range` is all that it covers.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let arch = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// let hits = arch.line_intersections((0.0, 4.5), (1.0, 4.5))?;
    /// assert!(hits.map(|hit| (hit.t, hit.other_t)).eq([(0.25, 1.25), (0.75, 6.75)]));
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::NonFinite`] for the curve, [`Error::BadArgument`] unless the points are finite and differ, and
    /// [`Error::OutOfRange`] if a coordinate is beyond a quarter of the type's largest or `other_t` would overflow.
    #[doc(alias = "line_intersections_t", alias = "intersect_line", alias = "ray")]
    pub fn line_intersections<P: Into<Point<T>>, Q: Into<Point<T>>>(
        &self,
        from: P,
        to: Q,
    ) -> Result<impl Iterator<Item = Intersection<T>> + Clone + use<T, P, Q>, Error> {
        let (from, to) = (from.into(), to.into());
        self.check()?;
        require(from.is_finite() && to.is_finite() && from != to, "line", "through two different finite points")?;
        let precision = checked_precision(self.magnitude().greater(from.magnitude()).greater(to.magnitude()))?;
        let mut results = [const { None }; 4];
        for (result, hit) in results.iter_mut().zip(intersect_line(&self.cast(), from.cast(), to.cast(), precision)) {
            *result = hit.map(|hit| hit.to_intersection(self));
        }
        for Intersection { other_range, .. } in results.iter().flatten() {
            in_range(other_range.start).and(in_range(other_range.end))?;
        }
        Ok(results.into_iter().flatten())
    }
}
