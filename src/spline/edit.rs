//! Moving and inserting nodes.

use num_traits::Float;

use super::{Location, Spline};
use crate::error::Error;
use crate::numeric::Point;

impl<T: Float, const D: usize> Spline<T, D> {
    /// Moves one of the [`points`](Self::points) and nothing else, as when a handle is dragged.
    ///
    /// Node i is point 3·i, between its two handles. In a closed spline the first and the last point are one.
    ///
    /// # Errors
    ///
    /// [`Error::NonFinite`]. The spline is then unchanged.
    ///
    /// # Panics
    ///
    /// If there is no such point.
    #[track_caller]
    pub fn move_point(&mut self, index: usize, to: impl Into<Point<T, D>>) -> Result<(), Error> {
        let (to, last) = (to.into(), self.points.len() - 1);
        assert!(index <= last, "no point {index} in a spline of {}", last + 1);
        if !to.is_finite() {
            return Err(Error::NonFinite { point: index });
        }
        self.points[index] = to;
        if self.closed && (index == 0 || index == last) {
            self.points[last - index] = to;
        }
        Ok(())
    }

    /// Moves a node together with its handles, as when it is dragged. Lines stay lines.
    ///
    /// ```
    /// use casteljau::{Point, Spline};
    ///
    /// let mut ring = Spline::circle((0.0, 0.0), 10.0, 0.1)?;
    /// ring.move_node(0, (14.0, 0.0))?;
    /// assert_eq!((ring.start(), ring.end()), (Point([14.0, 0.0]), Point([14.0, 0.0])));
    /// assert_eq!(ring.tangent((0, 0.0)), Some(Point([0.0, 1.0])));
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::NonFinite`] if the node or a handle would not be finite. The spline is then unchanged.
    ///
    /// # Panics
    ///
    /// If there is no such node.
    #[track_caller]
    pub fn move_node(&mut self, node: usize, to: impl Into<Point<T, D>>) -> Result<(), Error> {
        let ((before, after), to) = (self.around(node), to.into());
        let indices = [Some(3 * node), before.map(|segment| 3 * segment + 2), after.map(|segment| 3 * segment + 1)];
        let moves = indices.map(|index| index.map(|index| (index, to + (self.points[index] - self.points[3 * node]))));
        if let Some((point, _)) = moves.into_iter().flatten().find(|(_, point)| !point.is_finite()) {
            return Err(Error::NonFinite { point });
        }
        moves.into_iter().flatten().try_for_each(|(index, point)| self.move_point(index, point))
    }

    /// Splits a segment in two without changing the shape, and returns the index of the new node.
    ///
    /// A line becomes two lines. At t = 0 or 1 nothing is inserted, and the node there is returned. The
    /// segments after it count one higher: [`insert_node_tracking`](Self::insert_node_tracking) updates locations.
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] if t is not in [0, 1]. The spline is then unchanged.
    ///
    /// # Panics
    ///
    /// If there is no such segment.
    #[track_caller]
    pub fn insert_node(&mut self, location: impl Into<Location<T>>) -> Result<usize, Error> {
        let Location { segment, t } = location.into();
        self.check_location(Location { segment, t })?;
        let curve = self.segment(segment);
        if t == T::zero() || t == T::one() {
            return Ok((segment + usize::from(t == T::one())) % self.node_count());
        }
        let (mut left, mut right) = curve.split(t);
        if !(left.is_finite() && right.is_finite()) {
            return Err(Error::OutOfRange);
        }
        if curve.is_line() {
            (left.p2, right.p1) = (left.p3, right.p0);
        }
        self.points.splice(3 * segment + 1..3 * segment + 3, [left.p1, left.p2, left.p3, right.p1, right.p2]);
        Ok(segment + 1)
    }

    /// [`insert_node`](Self::insert_node), which also updates the locations that you hold on this spline, so that
    /// each stays at its point to within [ρ].
    ///
    /// ```
    /// use casteljau::{Location, Spline};
    ///
    /// let mut path = Spline::builder((0.0, 0.0)).line_to((4.0, 0.0)).line_to((4.0, 3.0)).finish()?;
    /// let mut selection = [Location::from((0, 0.8)), Location::from((1, 0.5))];
    /// let before = selection.map(|location| path.eval(location));
    /// path.insert_node_tracking((0, 0.3), &mut selection)?;
    /// assert!(path.eval(selection[0]).distance(before[0]) < 1e-14);
    /// assert_eq!(selection[1], Location { segment: 2, t: 0.5 });
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] if any t is not in [0, 1]. The spline and the locations are then unchanged.
    ///
    /// # Panics
    ///
    /// If one of the locations has no segment.
    ///
    /// [ρ]: crate#numerical-rules
    #[track_caller]
    pub fn insert_node_tracking(
        &mut self,
        location: impl Into<Location<T>>,
        held: &mut [Location<T>],
    ) -> Result<usize, Error> {
        let location = location.into();
        for &place in &*held {
            self.check_location(place)?;
        }
        let (count, is_line) = (self.segment_count(), self.segment(location.segment).is_line());
        let node = self.insert_node(location)?;
        if self.segment_count() > count {
            held.iter_mut().for_each(|place| *place = place.after_split(location, is_line));
        }
        Ok(node)
    }
}
