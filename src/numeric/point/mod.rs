//! The point and vector type.

use core::ops::{Add, AddAssign, Div, DivAssign, Index, IndexMut, Mul, MulAssign, Neg, Sub, SubAssign};

use num_traits::Float;

use super::rounding::Scale;
use super::scalar::Scalar;

/// A point, or a vector, in `D` dimensions.
///
/// ```
/// use casteljau::Point;
///
/// let a = Point([1.0, 2.0]);
/// let b = Point::from((4.0, 6.0));
/// assert_eq!((b - a).length(), 5.0);
/// assert_eq!((a + b) * 0.5, Point([2.5, 4.0]));
/// assert_eq!((b.x(), b[1]), (4.0, 6.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(transparent)]
pub struct Point<T, const D: usize = 2>(pub [T; D]);

impl<T: Float, const D: usize> Point<T, D> {
    /// The origin.
    #[inline(always)]
    #[must_use]
    pub fn zero() -> Self {
        Self([T::zero(); D])
    }

    /// The dot product.
    #[inline(always)]
    #[must_use]
    pub fn dot(self, other: Self) -> T {
        self.zip(other, T::mul).reduce(T::add)
    }

    /// The Euclidean length, free of overflow and underflow in the squares.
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
    #[inline(always)]
    #[must_use]
    pub fn lerp(self, other: Self, t: T) -> Self {
        if t == T::zero() {
            self
        } else if t == T::one() {
            other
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

    /// Converts to another scalar type, rounding to nearest. A value too large becomes infinite.
    #[inline]
    #[must_use]
    pub fn cast<U: Float>(self) -> Point<U, D> {
        Point(self.0.map(|x| U::from(x).unwrap_or_else(U::nan)))
    }

    /// [`lerp`](Self::lerp) without its care for the ends. This form keeps a shared coordinate exact.
    #[inline(always)]
    pub(crate) fn toward(self, other: Self, t: T) -> Self {
        self + (other - self) * t
    }

    #[inline(always)]
    pub(crate) fn square(self) -> T {
        self.dot(self)
    }

    /// [`length`](Self::length) for callers that have rescaled already.
    #[inline(always)]
    pub(crate) fn norm(self) -> T {
        self.square().sqrt()
    }

    /// The largest absolute coordinate. Not a test for NaN.
    #[inline(always)]
    pub(crate) fn magnitude(self) -> T {
        self.abs().reduce(T::greater)
    }

    #[inline(always)]
    pub(crate) fn abs(self) -> Self {
        self.zip(self, |x, _| x.abs())
    }

    #[inline(always)]
    pub(crate) fn upper(self, other: Self) -> Self {
        self.zip(other, T::greater)
    }

    #[inline(always)]
    pub(crate) fn lower(self, other: Self) -> Self {
        self.zip(other, T::lesser)
    }

    /// The squared area of the parallelogram on two vectors, from minors to stay accurate when thin.
    #[inline(always)]
    pub(crate) fn wedge_square(self, other: Self) -> T {
        let mut sum = T::zero();
        for i in 1..D {
            for j in 0..i {
                sum = sum + (self[i] * other[j] - self[j] * other[i]).squared();
            }
        }
        sum
    }

    // Plain loops rather than `array::map`: these must inline into the vector kernels.
    #[inline(always)]
    pub(crate) fn zip(mut self, other: Self, f: impl Fn(T, T) -> T) -> Self {
        for axis in 0..D {
            self.0[axis] = f(self.0[axis], other.0[axis]);
        }
        self
    }

    #[inline(always)]
    pub(crate) fn reduce(self, f: impl Fn(T, T) -> T) -> T {
        let mut result = if D == 0 { T::zero() } else { self.0[0] };
        for axis in 1..D {
            result = f(result, self.0[axis]);
        }
        result
    }
}

impl<T: Float> Point<T, 2> {
    /// The first coordinate.
    #[inline(always)]
    #[must_use]
    pub fn x(self) -> T {
        self.0[0]
    }

    /// The second coordinate.
    #[inline(always)]
    #[must_use]
    pub fn y(self) -> T {
        self.0[1]
    }

    /// The cross product: positive when `other` points to the [`left`](Self::left) of `self`.
    #[inline(always)]
    #[must_use]
    pub fn cross(self, other: Self) -> T {
        self.x() * other.y() - self.y() * other.x()
    }

    /// The vector turned a quarter to the left: (x, y) becomes (−y, x).
    #[inline(always)]
    #[must_use]
    pub fn left(self) -> Self {
        Self([-self.y(), self.x()])
    }
}

impl<T: Float> Point<T, 3> {
    /// The first coordinate.
    #[inline(always)]
    #[must_use]
    pub fn x(self) -> T {
        self.0[0]
    }

    /// The second coordinate.
    #[inline(always)]
    #[must_use]
    pub fn y(self) -> T {
        self.0[1]
    }

    /// The third coordinate.
    #[inline(always)]
    #[must_use]
    pub fn z(self) -> T {
        self.0[2]
    }
}

impl<T: Float, const D: usize> Default for Point<T, D> {
    fn default() -> Self {
        Self::zero()
    }
}

impl<T, const D: usize> From<[T; D]> for Point<T, D> {
    #[inline(always)]
    fn from(coordinates: [T; D]) -> Self {
        Self(coordinates)
    }
}

impl<T, const D: usize> From<Point<T, D>> for [T; D] {
    #[inline(always)]
    fn from(point: Point<T, D>) -> Self {
        point.0
    }
}

macro_rules! tuple_conversions {
    ($dimension:literal, $tuple:ty) => {
        impl<T> From<$tuple> for Point<T, $dimension> {
            #[inline(always)]
            fn from(coordinates: $tuple) -> Self {
                Self(coordinates.into())
            }
        }

        impl<T> From<Point<T, $dimension>> for $tuple {
            #[inline(always)]
            fn from(point: Point<T, $dimension>) -> Self {
                point.0.into()
            }
        }
    };
}

tuple_conversions!(1, (T,));
tuple_conversions!(2, (T, T));
tuple_conversions!(3, (T, T, T));
tuple_conversions!(4, (T, T, T, T));

/// Panics if the axis is `D` or more.
impl<T, const D: usize> Index<usize> for Point<T, D> {
    type Output = T;

    #[inline(always)]
    fn index(&self, axis: usize) -> &T {
        &self.0[axis]
    }
}

/// Panics if the axis is `D` or more.
impl<T, const D: usize> IndexMut<usize> for Point<T, D> {
    #[inline(always)]
    fn index_mut(&mut self, axis: usize) -> &mut T {
        &mut self.0[axis]
    }
}

macro_rules! operator {
    ($Op:ident::$op:ident, $Assign:ident::$assign:ident, $rhs:ident: $Rhs:ty => $operand:expr) => {
        impl<T: Float, const D: usize> $Op<$Rhs> for Point<T, D> {
            type Output = Self;

            #[inline(always)]
            fn $op(self, $rhs: $Rhs) -> Self {
                self.zip($operand, T::$op)
            }
        }

        impl<T: Float, const D: usize> $Assign<$Rhs> for Point<T, D> {
            #[inline(always)]
            fn $assign(&mut self, $rhs: $Rhs) {
                *self = $Op::$op(*self, $rhs);
            }
        }
    };
}

operator!(Add::add, AddAssign::add_assign, other: Self => other);
operator!(Sub::sub, SubAssign::sub_assign, other: Self => other);
operator!(Mul::mul, MulAssign::mul_assign, factor: T => Self([factor; D]));
operator!(Div::div, DivAssign::div_assign, divisor: T => Self([divisor; D]));

impl<T: Float, const D: usize> Neg for Point<T, D> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self.zip(self, |x, _| -x)
    }
}

macro_rules! scalar_times_point {
    ($($T:ty),*) => {$(
        impl<const D: usize> Mul<Point<$T, D>> for $T {
            type Output = Point<$T, D>;

            #[inline(always)]
            fn mul(self, point: Point<$T, D>) -> Point<$T, D> {
                point * self
            }
        }
    )*};
}

scalar_times_point!(f32, f64);
