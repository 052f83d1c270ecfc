//! The point and vector type.

mod convert;
mod ops;

use core::fmt;

use num_traits::Float;

use super::rounding::Scale;
use super::scalar::Scalar;

/// A point, or a vector, in `D` dimensions.
///
/// ```
/// use casteljau::Point;
///
/// let a = Point::new(1.0, 2.0);
/// let b = Point::from((4.0, 6.0));
/// assert_eq!((b - a).length(), 5.0);
/// assert_eq!((a + b) * 0.5, Point([2.5, 4.0]));
/// assert_eq!((b.x(), b[1]), (4.0, 6.0));
/// assert_eq!(format!("{:.1}", [a, b].iter().sum::<Point<f64>>()), "(5.0, 8.0)");
/// ```
#[doc(alias = "Vec2", alias = "Vector")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(transparent)]
pub struct Point<T, const D: usize = 2>(pub [T; D]);

impl<T: Float, const D: usize> Point<T, D> {
    /// The origin.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn zero() -> Self {
        Self([T::zero(); D])
    }

    /// The dot product.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn dot(self, other: Self) -> T {
        self.zip(other, T::mul).reduce(T::add)
    }

    /// The Euclidean length, free of overflow and underflow in the squares.
    #[doc(alias = "hypot")]
    #[inline]
    #[must_use]
    pub fn length(self) -> T {
        let square = self.square();
        if square > T::min_positive_value() / T::epsilon() && square < T::infinity() {
            return square.sqrt();
        }
        let scale = Scale::of(self.magnitude());
        (self * scale.factor).norm() * scale.unit
    }

    /// The Euclidean distance to `other`.
    #[inline]
    #[must_use]
    pub fn distance(self, other: Self) -> T {
        (self - other).length()
    }

    /// The vector of length 1 in this direction, or `None` if this one is zero or not finite.
    #[inline]
    #[must_use]
    pub fn normalize(self) -> Option<Self> {
        let scaled = self * Scale::of(self.magnitude()).factor;
        let length = scaled.norm();
        (length > T::zero() && length < T::infinity()).then(|| scaled / length)
    }

    /// The point a fraction `t` of the way to `other`: exactly `self` at 0 and `other` at 1.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn lerp(self, other: Self, t: T) -> Self {
        if t == T::zero() {
            if T::is_plain() { self } else { self.toward(other, t) }
        } else if t == T::one() {
            if T::is_plain() { other } else { other.toward(self, T::one() - t) }
        } else {
            self.toward(other, t)
        }
    }

    /// Whether no coordinate is infinite or NaN.
    #[inline]
    #[must_use]
    pub fn is_finite(self) -> bool {
        self.0.iter().fold(true, |finite, x| finite & x.is_finite())
    }

    /// Whether the two are equal, also in the signs of their zeros.
    #[inline]
    pub(crate) fn has_bits_of(self, other: Self) -> bool {
        self == other && (0..D).all(|axis| self[axis].is_sign_negative() == other[axis].is_sign_negative())
    }

    /// Converts to another scalar type, rounding to nearest. A value too large becomes infinite.
    #[inline]
    #[must_use]
    pub fn cast<U: Float>(self) -> Point<U, D> {
        Point(self.0.map(|x| U::from(x).unwrap_or_else(U::nan)))
    }

    /// [`lerp`](Self::lerp) without its care for the ends. This form keeps a shared coordinate exact.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn toward(self, other: Self, t: T) -> Self {
        self + (other - self) * t
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn square(self) -> T {
        self.dot(self)
    }

    /// [`length`](Self::length) for callers that have rescaled already.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn norm(self) -> T {
        self.square().sqrt()
    }

    /// The largest absolute coordinate. Not a test for NaN.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn magnitude(self) -> T {
        self.abs().reduce(T::greater)
    }

    /// The sum of the absolute coordinates: at least the length, and at most √D times it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn taxicab(self) -> T {
        self.abs().reduce(T::add)
    }

    /// The multiple of `direction` that is nearest to this vector, or 0 if that is too short to tell.
    #[cfg(feature = "alloc")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn projection_on(self, direction: Self) -> T {
        if direction.square() > T::min_positive_value() { self.dot(direction) / direction.square() } else { T::zero() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn abs(self) -> Self {
        self.zip(self, |x, _| x.abs())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn upper(self, other: Self) -> Self {
        self.zip(other, T::greater)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn lower(self, other: Self) -> Self {
        self.zip(other, T::lesser)
    }

    /// The cross product of two vectors' shadows on the plane of two axes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn minor(self, other: Self, i: usize, j: usize) -> T {
        self[i] * other[j] - self[j] * other[i]
    }

    /// The squared area of the parallelogram on two vectors, from minors to stay accurate when thin.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn wedge_square(self, other: Self) -> T {
        let mut sum = T::zero();
        for i in 1..D {
            for j in 0..i {
                sum = sum + self.minor(other, i, j).squared();
            }
        }
        sum
    }

    // Plain loops rather than `array::map`: these must inline into the vector kernels.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn zip(mut self, other: Self, f: impl Fn(T, T) -> T) -> Self {
        for axis in 0..D {
            self.0[axis] = f(self.0[axis], other.0[axis]);
        }
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn reduce(self, f: impl Fn(T, T) -> T) -> T {
        let mut result = if D == 0 { T::zero() } else { self.0[0] };
        for axis in 1..D {
            result = f(result, self.0[axis]);
        }
        result
    }
}

impl<T> Point<T, 2> {
    /// A point in the plane. In any dimension, write `Point([x, y, z])`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub const fn new(x: T, y: T) -> Self {
        Self([x, y])
    }
}

impl<T: Float> Point<T, 2> {
    /// The first coordinate.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn x(self) -> T {
        self.0[0]
    }

    /// The second coordinate.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn y(self) -> T {
        self.0[1]
    }

    /// The cross product: positive when `other` points to the [`left`](Self::left) of `self`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn cross(self, other: Self) -> T {
        self.x() * other.y() - self.y() * other.x()
    }

    /// The vector turned a quarter to the left: (x, y) becomes (−y, x).
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn left(self) -> Self {
        Self([-self.y(), self.x()])
    }
}

impl<T: Float> Point<T, 3> {
    /// The first coordinate.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn x(self) -> T {
        self.0[0]
    }

    /// The second coordinate.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn y(self) -> T {
        self.0[1]
    }

    /// The third coordinate.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn z(self) -> T {
        self.0[2]
    }

    /// The cross product in space: at right angles to both, by the right-hand rule.
    ///
    /// ```
    /// use casteljau::Point;
    ///
    /// assert_eq!(Point([1.0, 0.0, 0.0]).cross_3d(Point([0.0, 1.0, 0.0])), Point([0.0, 0.0, 1.0]));
    /// ```
    // A second method called `cross` would make the path `Point::cross` ambiguous in users' programs.
    #[doc(alias = "cross")]
    #[inline]
    #[must_use]
    pub fn cross_3d(self, other: Self) -> Self {
        Self([self.minor(other, 1, 2), self.minor(other, 2, 0), self.minor(other, 0, 1)])
    }
}

impl<T: Float, const D: usize> Default for Point<T, D> {
    fn default() -> Self {
        Self::zero()
    }
}

/// Writes `(x, y)`. A precision or width applies to each coordinate.
impl<T: fmt::Display, const D: usize> fmt::Display for Point<T, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(f, ["(", ")"], &self.0)
    }
}

/// Writes the items between brackets, each with the formatter's options.
pub(crate) fn write_list(
    f: &mut fmt::Formatter<'_>,
    [open, close]: [&str; 2],
    items: &[impl fmt::Display],
) -> fmt::Result {
    f.write_str(open)?;
    for (index, item) in items.iter().enumerate() {
        f.write_str(if index == 0 { "" } else { ", " })?;
        item.fmt(f)?;
    }
    f.write_str(close)
}
