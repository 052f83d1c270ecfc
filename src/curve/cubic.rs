//! The cubic curve type and what treats it as four points.

use core::array::TryFromSliceError;
use core::fmt;

use num_traits::Float;

use crate::error::{Error, check_points};
use crate::numeric::{Point, Scalar, write_list};

/// A cubic Bézier curve in `D` dimensions.
///
/// It runs from `p0` at t = 0 to `p3` at t = 1. `p1` and `p2` are its *handles*, and a handle that lies on its
/// end point is *retracted*.
///
/// ```
/// use casteljau::{CubicBezier, Point};
///
/// let arch = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
/// assert_eq!(arch.eval(0.5), Point([4.0, 6.0]));
///
/// let rise = CubicBezier::<f32, 3>::from([[0., 0., 0.], [1., 0., 0.], [1., 1., 0.], [1., 1., 1.]]);
/// assert_eq!(rise.eval(1.0).z(), 1.0);
/// ```
#[doc(alias = "CubicBez", alias = "CubicBezierSegment")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct CubicBezier<T, const D: usize = 2> {
    /// The start point.
    pub p0: Point<T, D>,
    /// The handle of the start point.
    pub p1: Point<T, D>,
    /// The handle of the end point.
    pub p2: Point<T, D>,
    /// The end point.
    pub p3: Point<T, D>,
}

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// A curve from its four control points.
    #[inline]
    #[must_use]
    pub fn new(
        p0: impl Into<Point<T, D>>,
        p1: impl Into<Point<T, D>>,
        p2: impl Into<Point<T, D>>,
        p3: impl Into<Point<T, D>>,
    ) -> Self {
        Self { p0: p0.into(), p1: p1.into(), p2: p2.into(), p3: p3.into() }
    }

    /// A curve from the coordinates of its four control points, also as a constant.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// const EASE: CubicBezier<f32> = CubicBezier::from_array([[0.0, 0.0], [0.25, 0.1], [0.25, 1.0], [1.0, 1.0]]);
    /// assert_eq!(EASE.to_string(), "[(0, 0), (0.25, 0.1), (0.25, 1), (1, 1)]");
    /// ```
    #[inline]
    #[must_use]
    pub const fn from_array([p0, p1, p2, p3]: [[T; D]; 4]) -> Self {
        Self { p0: Point(p0), p1: Point(p1), p2: Point(p2), p3: Point(p3) }
    }

    /// A straight line: a cubic with both handles retracted. It eases in and out as t runs.
    #[inline]
    #[must_use]
    pub fn line(start: impl Into<Point<T, D>>, end: impl Into<Point<T, D>>) -> Self {
        let (start, end) = (start.into(), end.into());
        Self { p0: start, p1: start, p2: end, p3: end }
    }

    /// The four control points in order.
    #[inline(always)]
    #[must_use]
    pub fn points(&self) -> [Point<T, D>; 4] {
        [self.p0, self.p1, self.p2, self.p3]
    }

    /// Whether both handles are retracted, as [`line`](Self::line) makes them.
    #[inline]
    #[must_use]
    pub fn is_line(&self) -> bool {
        self.p0 == self.p1 && self.p2 == self.p3
    }

    /// Whether no coordinate is infinite or NaN.
    #[inline]
    #[must_use]
    pub fn is_finite(&self) -> bool {
        // Zero times an infinity or a NaN is NaN, which takes one branch to see instead of one per coordinate.
        let zero = T::zero();
        ((self.p0 * zero + self.p1 * zero) + (self.p2 * zero + self.p3 * zero)).reduce(T::add) == zero
    }

    /// The same curve, run from its end to its start.
    #[doc(alias = "flip")]
    #[inline]
    #[must_use]
    pub fn reverse(&self) -> Self {
        Self { p0: self.p3, p1: self.p2, p2: self.p1, p3: self.p0 }
    }

    /// The curve on the mapped control points. An affine map of the points is that map of the whole curve.
    ///
    /// ```
    /// use casteljau::{CubicBezier, Point};
    ///
    /// let flat = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// let tilted = flat.map(|p| Point([p.x(), p.y(), 2.0 * p.y()]));
    /// assert_eq!(tilted.eval(0.5), Point([4.0, 6.0, 12.0]));
    /// ```
    #[doc(alias = "transformed", alias = "Affine")]
    #[inline(always)]
    #[must_use]
    pub fn map<U, const E: usize>(&self, mut f: impl FnMut(Point<T, D>) -> Point<U, E>) -> CubicBezier<U, E> {
        CubicBezier { p0: f(self.p0), p1: f(self.p1), p2: f(self.p2), p3: f(self.p3) }
    }

    /// Converts to another scalar type, as [`Point::cast`] does.
    #[inline]
    #[must_use]
    pub fn cast<U: Float>(&self) -> CubicBezier<U, D> {
        self.map(Point::cast)
    }

    /// The rounding allowance [ρ] = 16·ε·M, where M is the largest absolute coordinate.
    ///
    /// A result for this curve may be off by the tolerance asked for plus this.
    ///
    /// [ρ]: crate#numerical-rules
    #[inline]
    #[must_use]
    pub fn rounding_allowance(&self) -> T {
        crate::numeric::allowance(self.magnitude())
    }

    /// The largest absolute coordinate on each axis.
    #[inline(always)]
    pub(crate) fn reach(&self) -> Point<T, D> {
        self.p0.abs().upper(self.p1.abs()).upper(self.p2.abs().upper(self.p3.abs()))
    }

    /// The largest absolute coordinate. Not a test for NaN.
    #[inline(always)]
    pub(crate) fn magnitude(&self) -> T {
        self.reach().reduce(T::greater)
    }

    /// The sides of the control polygon: the control points of a third of the derivative.
    #[inline(always)]
    pub(crate) fn sides(&self) -> [Point<T, D>; 3] {
        [self.p1 - self.p0, self.p2 - self.p1, self.p3 - self.p2]
    }

    /// The largest absolute coordinate of a side.
    #[inline(always)]
    pub(crate) fn longest_side(&self) -> T {
        let [a, b, c] = self.sides();
        a.abs().upper(b.abs()).upper(c.abs()).reduce(T::greater)
    }

    /// The length of the control polygon, which the curve's does not exceed.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn polygon_length(&self) -> T {
        let [a, b, c] = self.sides();
        a.length() + b.length() + c.length()
    }

    #[inline(always)]
    pub(crate) fn scaled(&self, factor: T) -> Self {
        self.map(|p| p * factor)
    }

    #[inline(always)]
    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.is_finite() { Ok(()) } else { check_points(&self.points()) }
    }

    /// Checks segment `index` of a chain, and that it starts at `start` if that is given.
    #[cfg(feature = "alloc")]
    pub(crate) fn check_in_chain(&self, index: usize, start: Option<Point<T, D>>) -> Result<(), Error> {
        if let Some(point) = self.points().iter().position(|point| !point.is_finite()) {
            return Err(Error::NonFinite { point: 3 * index + point });
        }
        match start {
            Some(start) if start != self.p0 => {
                Err(Error::Gap { segment: index, distance: start.distance(self.p0).widen() })
            }
            _ => Ok(()),
        }
    }

    #[inline]
    pub(crate) fn is_point(&self) -> bool {
        self.is_line() && self.p0 == self.p3
    }
}

impl<T, const D: usize> From<[Point<T, D>; 4]> for CubicBezier<T, D> {
    #[inline(always)]
    fn from([p0, p1, p2, p3]: [Point<T, D>; 4]) -> Self {
        Self { p0, p1, p2, p3 }
    }
}

impl<T, const D: usize> From<[[T; D]; 4]> for CubicBezier<T, D> {
    #[inline(always)]
    fn from([p0, p1, p2, p3]: [[T; D]; 4]) -> Self {
        Self { p0: Point(p0), p1: Point(p1), p2: Point(p2), p3: Point(p3) }
    }
}

impl<T, const D: usize> From<CubicBezier<T, D>> for [[T; D]; 4] {
    #[inline(always)]
    fn from(curve: CubicBezier<T, D>) -> Self {
        [curve.p0.0, curve.p1.0, curve.p2.0, curve.p3.0]
    }
}

/// Fails unless there are four points.
impl<T: Copy, const D: usize> TryFrom<&[Point<T, D>]> for CubicBezier<T, D> {
    type Error = TryFromSliceError;

    fn try_from(points: &[Point<T, D>]) -> Result<Self, TryFromSliceError> {
        <[Point<T, D>; 4]>::try_from(points).map(Self::from)
    }
}

/// The single point at the origin.
impl<T: Float, const D: usize> Default for CubicBezier<T, D> {
    fn default() -> Self {
        [Point::zero(); 4].into()
    }
}

/// Writes the control points as `[(x, y), …]`. A precision or width applies to each coordinate.
impl<T: fmt::Display, const D: usize> fmt::Display for CubicBezier<T, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(f, ["[", "]"], &[&self.p0, &self.p1, &self.p2, &self.p3])
    }
}
