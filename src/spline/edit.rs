//! Moving and inserting nodes, cutting and joining.

use num_traits::Float;

use super::{Location, Spline};
use crate::error::{Error, require};
use crate::numeric::{Point, Scalar};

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
    /// A line becomes two lines. At t = 0 or 1 nothing is inserted, and the node there is returned.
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
        let curve = self.segment(segment);
        require(t >= T::zero() && t <= T::one(), "parameter", "between 0 and 1")?;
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

    /// Cuts the spline at a node.
    ///
    /// An open spline falls into the parts before and after the node, or stays whole if that is an end. A
    /// closed spline becomes one open spline that starts and ends there.
    ///
    /// ```
    /// use casteljau::Spline;
    ///
    /// let path = Spline::builder((0.0, 0.0)).line_to((4.0, 0.0)).line_to((4.0, 3.0)).finish()?;
    /// let (before, after) = path.cut(1);
    /// assert_eq!(before.join(&after.unwrap())?, path);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If there is no such node.
    #[must_use]
    #[track_caller]
    pub fn cut(&self, node: usize) -> (Self, Option<Self>) {
        let open = |points| Self { points, closed: false };
        let (before, after) = self.around(node);
        let (head, tail) = (&self.points[..=3 * node], &self.points[3 * node..]);
        if self.closed {
            (open([tail, &head[1..]].concat()), None)
        } else if before.is_some() && after.is_some() {
            (open(head.to_vec()), Some(open(tail.to_vec())))
        } else {
            (self.clone(), None)
        }
    }

    /// The open spline that runs along this one and then along `next`.
    ///
    /// # Errors
    ///
    /// [`Error::Gap`] unless `next` starts exactly where this one ends, and [`Error::BadArgument`] if either
    /// is closed.
    pub fn join(&self, next: &Self) -> Result<Self, Error> {
        require(!self.closed && !next.closed, "splines to join", "open")?;
        if self.end() != next.start() {
            return Err(Error::Gap {
                segment: self.segment_count(),
                distance: self.end().distance(next.start()).widen(),
            });
        }
        Ok(Self { points: [&self.points, &next.points[1..]].concat(), closed: false })
    }
}
