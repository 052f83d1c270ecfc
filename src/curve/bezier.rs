//! Bézier curves of any degree.

use core::fmt;

use num_traits::Float;

use super::{CubicBezier, ends};
use crate::numeric::{Point, Scalar, write_list};

/// A Bézier curve with `N` control points, at least one, in `D` dimensions.
///
/// It evaluates and splits by the same code as [`CubicBezier`], with the same exact end points. Each
/// coordinate is within 2.5·(N − 1)·ε·M of the true one.
///
/// ```
/// use casteljau::{Bezier, Point, QuadraticBezier};
///
/// let quadratic = QuadraticBezier::new([(0.0, 0.0), (3.0, 6.0), (6.0, 0.0)]);
/// assert_eq!(quadratic.eval(0.5), Point([3.0, 3.0]));
/// assert_eq!(quadratic.to_cubic().p1, Point([2.0, 4.0]));
///
/// let quartic: Bezier<f64, 5, 1> = Bezier::new([[0.0], [0.0], [0.0], [0.0], [16.0]]);
/// assert_eq!(quartic.split(0.5).0.points[4], Point([1.0]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bezier<T, const N: usize, const D: usize = 2> {
    /// The control points in order.
    pub points: [Point<T, D>; N],
}

/// A straight line at constant speed.
#[doc(alias = "Line", alias = "LineSegment")]
pub type LinearBezier<T, const D: usize = 2> = Bezier<T, 2, D>;

/// A quadratic Bézier curve.
#[doc(alias = "QuadBez", alias = "QuadraticBezierSegment")]
pub type QuadraticBezier<T, const D: usize = 2> = Bezier<T, 3, D>;

impl<T: Float, const N: usize, const D: usize> Bezier<T, N, D> {
    /// A curve from its control points.
    #[inline]
    #[must_use]
    pub fn new(points: [impl Into<Point<T, D>>; N]) -> Self {
        Self { points: points.map(Into::into) }
    }

    /// The point at `t`, by de Casteljau's algorithm.
    #[inline]
    #[must_use]
    pub fn eval(&self, t: T) -> Point<T, D> {
        const { assert!(N > 0, "a curve needs a control point") };
        ends::eval(|| self.points, t)
    }

    /// The pieces before and after `t`, which share [`eval(t)`](Self::eval).
    #[inline]
    #[must_use]
    pub fn split(&self, t: T) -> (Self, Self) {
        const { assert!(N > 0, "a curve needs a control point") };
        let (left, right) = ends::split(|| self.points, t);
        (Self { points: left }, Self { points: right })
    }

    /// The same curve, run from its end to its start.
    #[inline]
    #[must_use]
    pub fn reverse(&self) -> Self {
        let mut points = self.points;
        points.reverse();
        Self { points }
    }

    /// The curve on the mapped control points.
    #[inline]
    #[must_use]
    pub fn map<U, const E: usize>(&self, f: impl FnMut(Point<T, D>) -> Point<U, E>) -> Bezier<U, N, E> {
        Bezier { points: self.points.map(f) }
    }

    /// Converts to another scalar type, as [`Point::cast`] does.
    #[inline]
    #[must_use]
    pub fn cast<U: Float>(&self) -> Bezier<U, N, D> {
        self.map(Point::cast)
    }
}

impl<T: Float, const D: usize> LinearBezier<T, D> {
    /// The cubic with the same point at every t, to rounding. Its handles lie at the thirds.
    ///
    /// [`CubicBezier::line`] has the same shape with retracted handles, as splines store their lines.
    #[inline]
    #[must_use]
    pub fn to_cubic(&self) -> CubicBezier<T, D> {
        let [p0, p3] = self.points;
        let third = (p3 - p0) / T::three();
        CubicBezier { p0, p1: p0 + third, p2: p3 - third, p3 }
    }
}

impl<T: Float, const D: usize> QuadraticBezier<T, D> {
    /// The cubic with the same point at every t, to rounding. Its handles lie two thirds of the way from each
    /// end to the control point.
    #[doc(alias = "raise")]
    #[inline]
    #[must_use]
    pub fn to_cubic(&self) -> CubicBezier<T, D> {
        let [p0, control, p3] = self.points;
        let handle = |end: Point<T, D>| end + (control - end) / T::of(1.5);
        CubicBezier { p0, p1: handle(p0), p2: handle(p3), p3 }
    }
}

impl<T: Float, const D: usize> From<LinearBezier<T, D>> for CubicBezier<T, D> {
    fn from(line: LinearBezier<T, D>) -> Self {
        line.to_cubic()
    }
}

impl<T: Float, const D: usize> From<QuadraticBezier<T, D>> for CubicBezier<T, D> {
    fn from(quadratic: QuadraticBezier<T, D>) -> Self {
        quadratic.to_cubic()
    }
}

impl<T, const D: usize> From<Bezier<T, 4, D>> for CubicBezier<T, D> {
    fn from(curve: Bezier<T, 4, D>) -> Self {
        curve.points.into()
    }
}

impl<T, const D: usize> From<CubicBezier<T, D>> for Bezier<T, 4, D> {
    fn from(CubicBezier { p0, p1, p2, p3 }: CubicBezier<T, D>) -> Self {
        Self { points: [p0, p1, p2, p3] }
    }
}

/// The single point at the origin.
impl<T: Float, const N: usize, const D: usize> Default for Bezier<T, N, D> {
    fn default() -> Self {
        Self { points: [Point::zero(); N] }
    }
}

/// Writes the control points as `[(x, y), …]`. A precision or width applies to each coordinate.
impl<T: fmt::Display, const N: usize, const D: usize> fmt::Display for Bezier<T, N, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(f, ["[", "]"], &self.points)
    }
}
