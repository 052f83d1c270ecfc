//! A spline with another, and with itself.

use alloc::vec::Vec;

use num_traits::Float;

use super::chain::CurveChain;
use super::group::for_each_group;
use super::hits::SegmentHits;
use super::nested::drop_nested;
use super::outcome::SplineIntersection;
use super::summary::summarize;
use crate::error::Error;
use crate::intersect::checked_precision;
use crate::numeric::{Scalar, order, sort};
use crate::spline::Spline;

impl<T: Float> Spline<T, 2> {
    /// Every place where this spline meets another, by rising `location`.
    ///
    /// It keeps the promises of [`CubicBezier::intersections`](crate::CubicBezier::intersections), with δ for the
    /// largest coordinate of either spline. A meeting at a node comes once, and is a crossing if the splines change
    /// sides there at a clear angle. An overlap that runs over several segments is one. A spline with no segment has
    /// no location, and meets nothing. The time follows the segments plus the pairs of them that are close, as
    /// [the guide](crate::guide::intersections#cost-and-limit) explains.
    ///
    /// ```
    /// use casteljau::{IntersectionKind, Spline};
    ///
    /// let ring = Spline::circle((0.0, 0.0), 5.0, 1e-3)?;
    /// let path = Spline::builder((-9.0, 0.0)).line_to((9.0, 0.0)).finish()?;
    /// let hits = path.intersections(&ring)?;
    /// assert!(hits.len() == 2 && hits.iter().all(|hit| hit.kind == IntersectionKind::Crossing));
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] for coordinates beyond a quarter of the type's largest, and
    /// [`Error::TooManyIntersections`] if single segments meet more than 2,000,000 times, plus 8 for each segment.
    #[doc(alias = "intersect")]
    pub fn intersections(&self, other: &Self) -> Result<Vec<SplineIntersection<T>>, Error> {
        let precision = checked_precision(self.magnitude().greater(other.magnitude()))?;
        Ok(self.results(&SegmentHits::find(&CurveChain::new(self), Some(&CurveChain::new(other)), precision)?))
    }

    /// Every place where the spline meets itself, once each, as [`intersections`](Self::intersections) gives them.
    ///
    /// `location` is the earlier pass. The node between two neighbours is not reported, nor is the start node of a
    /// closed spline, so a simple outline gives nothing. Where the sides of a sharp tip cross again further than δ from
    /// it, however thin the loop, there is a result. A spline that turns and runs back on itself gives an overlap.
    ///
    /// ```
    /// use casteljau::{Point, Spline};
    ///
    /// let bow = Spline::builder((0.0, 0.0)).line_to((4.0, 2.0)).line_to((4.0, 0.0)).line_to((0.0, 2.0)).close()?;
    /// assert!(bow.self_intersections()?.iter().map(|hit| hit.point).eq([Point([2.0, 1.0])]));
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `intersections`.
    #[doc(alias = "is_simple")]
    pub fn self_intersections(&self) -> Result<Vec<SplineIntersection<T>>, Error> {
        Ok(self.results(&SegmentHits::find(&CurveChain::new(self), None, checked_precision(self.magnitude())?)?))
    }

    fn results(&self, hits: &SegmentHits<'_>) -> Vec<SplineIntersection<T>> {
        let mut results = Vec::new();
        for_each_group(hits, |group| results.push(summarize(self, hits, group)));
        if !results.is_empty() {
            drop_nested(&mut results, hits.chains.map(CurveChain::whole));
        }
        let key = |result: &SplineIntersection<T>| (result.location, result.other_location);
        sort(&mut results, |a, b| order(&key(a), &key(b)));
        results
    }
}
