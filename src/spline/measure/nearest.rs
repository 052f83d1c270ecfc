//! The nearest point on a spline. For one query, a pass over the segments' boxes is quicker than building a tree.

use num_traits::Float;

use crate::error::{Error, in_range, require};
use crate::numeric::{Point, Scalar, allowance};
use crate::spline::{Location, Spline};

/// Two distances that differ by this share of ρ are equal but for their own rounding.
const TIE_SHARE: f64 = 1.0 / 8.0;

/// The point of a spline that is nearest to another, from [`Spline::nearest`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SplineNearest<T, const D: usize = 2> {
    /// Where it is on the spline.
    pub location: Location<T>,
    /// The point: [`eval(location)`](Spline::eval).
    pub point: Point<T, D>,
    /// Its distance from the query.
    pub distance: T,
}

impl<T: Float, const D: usize> Spline<T, D> {
    /// The point of the spline that is nearest to `to`: the global minimum, with its distance right to [ρ].
    ///
    /// ```
    /// use casteljau::{Point, Spline};
    ///
    /// let mut path = Spline::builder((0.0, 0.0)).line_to((4.0, 0.0)).line_to((4.0, 4.0)).finish()?;
    /// let hit = path.nearest((4.5, 2.0))?;
    /// if hit.distance < 1.0 {
    ///     let node = path.insert_node(hit.location)?;
    ///     assert_eq!(path.node(node), Point([4.0, 2.0]));
    /// }
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] if the point is not finite, and [`Error::Empty`] without segments.
    ///
    /// [ρ]: crate#numerical-rules
    pub fn nearest(&self, to: impl Into<Point<T, D>>) -> Result<SplineNearest<T, D>, Error> {
        let to = to.into();
        require(to.is_finite(), "point", "finite")?;
        if self.segment_count() == 0 {
            return Err(Error::Empty);
        }
        let at = |segment: usize, t: T| {
            let point = self.eval((segment, t));
            SplineNearest { location: Location { segment, t }, point, distance: point.distance(to) }
        };
        let closer = |best: SplineNearest<T, D>, other: SplineNearest<T, D>| {
            if other.distance < best.distance { other } else { best }
        };
        // The nearest node rules out most segments by their boxes.
        let mut best = (0..self.segment_count()).map(|segment| at(segment, T::one())).fold(at(0, T::zero()), closer);
        for (segment, curve) in self.segments().enumerate() {
            if curve.control_box().offset_to(to).length() < best.distance {
                best = closer(best, at(segment, curve.nearest_t(to)));
            }
        }
        in_range(best.distance).map(|_| best)
    }

    /// Inserts a node at the point [`nearest`](Self::nearest) to `to`, and returns its index: an editor's split
    /// at the cursor. If a node is as near, to rounding, nothing is inserted.
    ///
    /// # Errors
    ///
    /// As for `nearest`.
    pub fn insert_node_nearest(&mut self, to: impl Into<Point<T, D>>) -> Result<usize, Error> {
        let to = to.into();
        let SplineNearest { location: Location { segment, t }, distance, .. } = self.nearest(to)?;
        // The distance is flat at its minimum, so rounding can favour a point just beside a node that is as near.
        let curve = self.segment(segment);
        let rounding = allowance(curve.magnitude().greater(distance)) * T::of(TIE_SHARE);
        let ends = [(curve.p0, T::zero()), (curve.p3, T::one())];
        let node = ends.into_iter().find(|(node, _)| node.distance(to) <= distance + rounding);
        self.insert_node((segment, node.map_or(t, |(_, end)| end)))
    }
}
