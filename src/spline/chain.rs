//! The spline type: making one and reading it.

use alloc::vec::Vec;

use num_traits::Float;

use super::Location;
use crate::curve::CubicBezier;
use crate::error::{Error, check_points, require};
use crate::numeric::{Point, Scalar, allowance};

/// An iterator may claim any length and still end in an error, so no more room than this is taken in advance.
const MOST_RESERVED_SEGMENTS: usize = 1 << 22;

/// A chain of n cubics, stored as 3n + 1 finite points, open or closed.
///
/// Every third point is a *node*, shared by the segments on either side. A closed spline ends on its start
/// node. A line is a cubic with both handles retracted, and a quadratic is degree-raised. With n = 0 a spline
/// is a single point.
///
/// ```
/// use casteljau::Spline;
///
/// let mut leaf = Spline::builder((0.0, 0.0)).cubic_to((1.0, 8.0), (7.0, 9.0), (8.0, 0.0)).close()?;
/// assert_eq!(leaf.segment_count(), 2);
///
/// leaf.insert_node((0, 0.3))?;
/// assert_eq!(leaf.segment_count(), 3);
/// assert_eq!(leaf.merge_segments(0.0)?.spline.segment_count(), 2);
/// # Ok::<(), casteljau::Error>(())
/// ```
#[doc(alias = "BezPath", alias = "Path", alias = "subpath", alias = "contour")]
#[derive(Clone, Debug, PartialEq)]
pub struct Spline<T, const D: usize = 2> {
    pub(crate) points: Vec<Point<T, D>>,
    pub(crate) closed: bool,
}

impl<T: Float, const D: usize> Spline<T, D> {
    /// An open spline from its start node and then two handles and a node for each segment.
    ///
    /// These are control points, and the curve passes through only every third. For a smooth curve through all of
    /// your points use [`through`](Self::through), and for one near many samples `fit`.
    ///
    /// # Errors
    ///
    /// [`Error::WrongPointCount`] unless there are 3n + 1 points, and [`Error::NonFinite`].
    pub fn from_points(points: impl IntoIterator<Item = impl Into<Point<T, D>>>) -> Result<Self, Error> {
        let points: Vec<_> = points.into_iter().map(Into::into).collect();
        if points.len() % 3 != 1 {
            return Err(Error::WrongPointCount { count: points.len() });
        }
        check_points(&points)?;
        Ok(Self { points, closed: false })
    }

    /// An open spline from segments that each start exactly where the one before ends.
    ///
    /// It is open even if it ends where it starts: see [`into_closed`](Self::into_closed). `Spline::try_from` takes
    /// the segments as a slice.
    ///
    /// ```
    /// use casteljau::{CubicBezier, Spline};
    ///
    /// let curve = CubicBezier::new((0.0, 0.0), (1.0, 8.0), (7.0, 9.0), (8.0, 0.0));
    /// let spline = Spline::from_segments(curve.split_many(&[0.2, 0.7]))?;
    /// assert_eq!(spline.segments().len(), 3);
    /// assert!(Spline::from_segments([curve, curve]).is_err());
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Empty`], [`Error::Gap`] or [`Error::NonFinite`], naming the place.
    #[doc(alias = "from_path_segments")]
    pub fn from_segments(segments: impl IntoIterator<Item = CubicBezier<T, D>>) -> Result<Self, Error> {
        let mut segments = segments.into_iter().peekable();
        let mut spline = Self::point(segments.peek().ok_or(Error::Empty)?.p0);
        spline.points.reserve(3 * segments.size_hint().0.min(MOST_RESERVED_SEGMENTS));
        for (index, segment) in segments.enumerate() {
            segment.check_in_chain(index, Some(spline.end()))?;
            spline.push(&CubicBezier { p1: carried(segment.p1, segment.p0, spline.end()), ..segment });
        }
        Ok(spline)
    }

    /// This spline closed, with a line back to the start unless it ends there already.
    ///
    /// A gap that is only the rounding of the last segment, within its [ρ], gets no line: the end moves onto the start.
    ///
    /// [ρ]: crate#numerical-rules
    #[doc(alias = "close_path")]
    #[must_use]
    pub fn into_closed(mut self) -> Self {
        let gap = self.end().distance(self.start());
        let is_rounding = |last: CubicBezier<T, D>| {
            gap <= last.rounding_allowance() && last.longest_side() > last.rounding_allowance()
        };
        if self.segments().next_back().is_some_and(is_rounding) {
            self.move_end_to_start();
        }
        self.close_exactly();
        self
    }

    /// Whether the spline is closed. Its start node is then a joint like any other.
    #[must_use]
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// All 3n + 1 points. In a closed spline the last repeats the first.
    #[must_use]
    pub fn points(&self) -> &[Point<T, D>] {
        &self.points
    }

    /// The first node.
    #[must_use]
    pub fn start(&self) -> Point<T, D> {
        self.points[0]
    }

    /// The node where the last segment ends.
    #[must_use]
    pub fn end(&self) -> Point<T, D> {
        self.points[self.points.len() - 1]
    }

    /// The nodes in order: n + 1 in an open spline and n in a closed one, but always at least one.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Point<T, D>> + DoubleEndedIterator + Clone {
        (0..self.node_count()).map(|node| self.points[3 * node])
    }

    /// One of the [`nodes`](Self::nodes).
    ///
    /// # Panics
    ///
    /// If there is no such node.
    #[must_use]
    #[track_caller]
    pub fn node(&self, index: usize) -> Point<T, D> {
        self.assert_node(index);
        self.points[3 * index]
    }

    /// The number of [`nodes`](Self::nodes).
    #[must_use]
    pub fn node_count(&self) -> usize {
        (self.segment_count() + usize::from(!self.closed)).max(1)
    }

    /// The segments in order. Segment i starts at node i. `for segment in &spline` gives the same.
    pub fn segments(&self) -> impl ExactSizeIterator<Item = CubicBezier<T, D>> + DoubleEndedIterator + Clone {
        (0..self.segment_count()).map(|index| self.segment(index))
    }

    /// The number of [`segments`](Self::segments), with the closing one of a closed spline.
    #[must_use]
    pub fn segment_count(&self) -> usize {
        self.points.len() / 3
    }

    /// One segment.
    ///
    /// # Panics
    ///
    /// If there is no such segment.
    #[doc(alias = "get_seg")]
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn segment(&self, index: usize) -> CubicBezier<T, D> {
        self.assert_segment(index);
        segment_of(&self.points, index)
    }

    /// The same spline, run from its end to its start.
    #[doc(alias = "reverse_subpaths", alias = "reversed")]
    #[must_use]
    pub fn reverse(&self) -> Self {
        Self { points: self.points.iter().rev().copied().collect(), closed: self.closed }
    }

    /// The spline on the mapped points. A closed spline stays closed: its start node is mapped once.
    ///
    /// # Errors
    ///
    /// [`Error::NonFinite`] if a mapped point is not finite.
    #[doc(alias = "apply_affine", alias = "transformed")]
    pub fn map<U: Float, const E: usize>(
        &self,
        f: impl FnMut(Point<T, D>) -> Point<U, E>,
    ) -> Result<Spline<U, E>, Error> {
        let repeats = self.closed && self.segment_count() > 0;
        let mut points: Vec<_> =
            self.points[..self.points.len() - usize::from(repeats)].iter().copied().map(f).collect();
        if repeats {
            points.push(points[0]);
        }
        check_points(&points)?;
        Ok(Spline { points, closed: self.closed })
    }

    /// Converts to another scalar type, rounding to nearest.
    ///
    /// # Errors
    ///
    /// [`Error::NonFinite`] if a coordinate is too large for it.
    pub fn cast<U: Float>(&self) -> Result<Spline<U, D>, Error> {
        self.map(Point::cast)
    }

    /// The rounding allowance [ρ] = 16·ε·M, where M is the largest absolute coordinate.
    ///
    /// [ρ]: crate#numerical-rules
    #[must_use]
    pub fn rounding_allowance(&self) -> T {
        allowance(self.magnitude())
    }

    pub(crate) fn magnitude(&self) -> T {
        self.points.iter().fold(Point::zero(), |reach: Point<T, D>, point| reach.upper(point.abs())).reduce(T::greater)
    }

    pub(crate) fn point(start: Point<T, D>) -> Self {
        Self { points: alloc::vec![start], closed: false }
    }

    /// Appends a segment that starts at the end.
    #[inline]
    pub(crate) fn push(&mut self, segment: &CubicBezier<T, D>) {
        self.points.extend([segment.p1, segment.p2, segment.p3]);
    }

    /// Closes the spline without moving a node.
    pub(crate) fn close_exactly(&mut self) {
        if self.end() != self.start() {
            self.push(&CubicBezier::line(self.end(), self.start()));
        }
        let last = self.points.len() - 1;
        if last > 0 {
            self.points[last - 1] = carried(self.points[last - 1], self.end(), self.start());
        }
        self.points[last] = self.points[0];
        self.closed = true;
    }

    /// Moves the end onto the start, across a gap of rounding. There must be a segment. A handle that is retracted, or
    /// lies along an axis, stays so.
    pub(crate) fn move_end_to_start(&mut self) {
        let (last, start, end) = (self.points.len() - 1, self.start(), self.end());
        self.points[last - 1] = carried(self.points[last - 1], end, start);
        for axis in 0..D {
            if self.points[last - 1][axis] == end[axis] && end[axis] != start[axis] {
                self.points[last - 1][axis] = start[axis];
            }
        }
        self.points[last] = start;
    }

    /// Refuses a t outside [0, 1], and panics if there is no such segment.
    #[track_caller]
    pub(crate) fn check_location(&self, Location { segment, t }: Location<T>) -> Result<(), Error> {
        self.assert_segment(segment);
        require(t >= T::zero() && t <= T::one(), "parameter", "between 0 and 1")
    }

    #[inline]
    #[track_caller]
    fn assert_segment(&self, index: usize) {
        assert!(index < self.segment_count(), "no segment {index} in a spline of {}", self.segment_count());
    }

    /// Passes on a computed spline that has not overflowed.
    pub(crate) fn in_range(self) -> Result<Self, Error> {
        check_points(&self.points).map(|()| self).map_err(|_| Error::OutOfRange)
    }

    #[track_caller]
    fn assert_node(&self, node: usize) {
        assert!(node < self.node_count(), "no node {node} in a spline of {}", self.node_count());
    }

    /// The segments that end and start at a node.
    #[track_caller]
    pub(crate) fn around(&self, node: usize) -> (Option<usize>, Option<usize>) {
        self.assert_node(node);
        let count = self.segment_count();
        let before = if node == 0 && self.closed { count.checked_sub(1) } else { node.checked_sub(1) };
        (before, (node < count).then_some(node))
    }
}

impl<T: Float, const D: usize> TryFrom<CubicBezier<T, D>> for Spline<T, D> {
    type Error = Error;

    fn try_from(curve: CubicBezier<T, D>) -> Result<Self, Error> {
        Self::from_segments([curve])
    }
}

/// As [`Spline::from_segments`].
impl<T: Float, const D: usize> TryFrom<&[CubicBezier<T, D>]> for Spline<T, D> {
    type Error = Error;

    fn try_from(segments: &[CubicBezier<T, D>]) -> Result<Self, Error> {
        Self::from_segments(segments.iter().copied())
    }
}

/// A segment of 3n + 1 points. It is always inlined, so that a vector kernel keeps the curve in registers.
#[inline(always)]
pub(super) fn segment_of<T: Copy, const D: usize>(points: &[Point<T, D>], index: usize) -> CubicBezier<T, D> {
    let p = &points[3 * index..][..4];
    CubicBezier { p0: p[0], p1: p[1], p2: p[2], p3: p[3] }
}

/// The handle to keep when its `node` is replaced by an equal `twin`, whose zeros may have other signs. A retracted
/// handle takes the same bits, so that a line is still written as one.
#[inline]
pub(super) fn carried<T: Float, const D: usize>(
    handle: Point<T, D>,
    node: Point<T, D>,
    twin: Point<T, D>,
) -> Point<T, D> {
    if handle.has_bits_of(node) { twin } else { handle }
}
