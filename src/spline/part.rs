//! Taking parts of a spline, and putting splines together.

use core::ops::Range;

use num_traits::Float;

use super::chain::carried;
use super::{Location, Spline};
use crate::error::{Error, check_tolerance, require};
use crate::numeric::{Scalar, allowance};

impl<T: Float, const D: usize> Spline<T, D> {
    /// The open spline that runs along this one from one location to another.
    ///
    /// Its ends are [`eval`](Self::eval) of the two, bit for bit. Whole segments keep their bits, and part of a line
    /// is a line. If `to` comes before `from`, the part of a closed spline goes on across its start node, and the
    /// part of an open one runs backwards. From a location to itself it is a single point.
    ///
    /// ```
    /// use casteljau::{Point, Spline};
    ///
    /// let triangle = Spline::builder((0.0, 0.0)).line_to((4.0, 0.0)).line_to((0.0, 6.0)).close()?;
    /// let corner = triangle.part_between((2, 0.5), (0, 0.5))?;
    /// assert!(corner.nodes().eq([Point([0.0, 3.0]), Point([0.0, 0.0]), Point([2.0, 0.0])]));
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] if a t is not in [0, 1].
    ///
    /// # Panics
    ///
    /// If there is no such segment.
    #[doc(alias = "subsegment", alias = "split_range", alias = "trim", alias = "subspline")]
    #[track_caller]
    pub fn part_between(&self, from: impl Into<Location<T>>, to: impl Into<Location<T>>) -> Result<Self, Error> {
        let (from, to) = (from.into(), to.into());
        self.check_location(from)?;
        self.check_location(to)?;
        let (start, end) = (from.past_node(), to.past_node());
        let backwards = end < start && !self.closed;
        let mut part = Self::point(self.eval(if backwards { to } else { from }));
        if start <= end {
            self.append_part(start..end, &mut part);
        } else if backwards {
            self.append_part(end..start, &mut part);
            part.points.reverse();
        } else {
            self.append_part(start..(self.segment_count(), T::zero()).into(), &mut part);
            self.append_part((0, T::zero()).into()..end, &mut part);
        }
        part.in_range()
    }

    fn append_part(&self, Range { start, end }: Range<Location<T>>, part: &mut Self) {
        for segment in start.segment..=end.segment {
            let first = if segment == start.segment { start.t } else { T::zero() };
            let last = if segment == end.segment { end.t } else { T::one() };
            if first < last {
                let curve = self.segment(segment);
                let mut piece = curve.subsegment(first..last);
                if curve.is_line() {
                    (piece.p1, piece.p2) = (piece.p0, piece.p3);
                }
                part.push(&piece);
            }
        }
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
    /// is closed. [`join_within`](Self::join_within) allows a gap.
    #[doc(alias = "extend", alias = "concatenate")]
    pub fn join(&self, next: &Self) -> Result<Self, Error> {
        require(!self.closed && !next.closed, "splines to join", "open")?;
        if self.end() != next.start() {
            return Err(Error::Gap {
                segment: self.segment_count(),
                distance: self.end().distance(next.start()).widen(),
            });
        }
        let mut points = [&self.points, &next.points[1..]].concat();
        if let Some(handle) = points.get_mut(self.points.len()) {
            *handle = carried(*handle, next.start(), self.end());
        }
        Ok(Self { points, closed: false })
    }

    /// [`join`](Self::join) across a gap of at most tolerance + [ρ].
    ///
    /// The start node of `next` moves onto the end of this spline, as [`move_node`](Self::move_node) moves it. No
    /// segment is added, a line stays a line, and no point moves further than the gap.
    ///
    /// ```
    /// use casteljau::Spline;
    ///
    /// let arc = Spline::arc((0.0, 0.0), (5.0, 5.0), 0.0, 0.0, std::f64::consts::PI, 0.01)?;
    /// let line = Spline::builder((-5.0, 0.0)).line_to((-5.0, -8.0)).finish()?;
    /// assert_eq!(arc.join_within(&line, 0.0)?.segment_count(), 3);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Gap`] with the width of a wider gap, [`Error::BadArgument`] if either spline is closed, and
    /// [`Error::BadTolerance`].
    ///
    /// [ρ]: crate#numerical-rules
    pub fn join_within(&self, next: &Self, tolerance: T) -> Result<Self, Error> {
        check_tolerance(tolerance)?;
        let gap = self.end().distance(next.start());
        if gap == T::zero() || gap > tolerance + allowance(self.magnitude().greater(next.magnitude())) {
            return self.join(next);
        }
        let mut moved = next.clone();
        moved.move_node(0, self.end()).map_err(|_| Error::OutOfRange)?;
        self.join(&moved)
    }
}
