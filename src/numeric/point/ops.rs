//! Indexing points, and arithmetic on them.

use core::iter::Sum;
use core::ops::{Add, AddAssign, Div, DivAssign, Index, IndexMut, Mul, MulAssign, Neg, Sub, SubAssign};

use num_traits::Float;

use super::Point;

/// Panics if the axis is `D` or more.
impl<T, const D: usize> Index<usize> for Point<T, D> {
    type Output = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn index(&self, axis: usize) -> &T {
        &self.0[axis]
    }
}

/// Panics if the axis is `D` or more.
impl<T, const D: usize> IndexMut<usize> for Point<T, D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn index_mut(&mut self, axis: usize) -> &mut T {
        &mut self.0[axis]
    }
}

macro_rules! operator {
    ($Op:ident::$op:ident, $Assign:ident::$assign:ident, $rhs:ident: $Rhs:ty => $operand:expr) => {
        impl<T: Float, const D: usize> $Op<$Rhs> for Point<T, D> {
            type Output = Self;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $op(self, $rhs: $Rhs) -> Self {
                self.zip($operand, T::$op)
            }
        }

        impl<T: Float, const D: usize> $Assign<$Rhs> for Point<T, D> {
            #[cfg_attr(not(debug_assertions), inline(always))]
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn neg(self) -> Self {
        self.zip(self, |x, _| -x)
    }
}

macro_rules! scalar_times_point {
    ($($T:ty),*) => {$(
        impl<const D: usize> Mul<Point<$T, D>> for $T {
            type Output = Point<$T, D>;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn mul(self, point: Point<$T, D>) -> Point<$T, D> {
                point * self
            }
        }
    )*};
}

scalar_times_point!(f32, f64);

impl<T: Float, const D: usize> Sum for Point<T, D> {
    fn sum<I: Iterator<Item = Self>>(points: I) -> Self {
        points.fold(Self::zero(), Self::add)
    }
}

impl<'a, T: Float, const D: usize> Sum<&'a Self> for Point<T, D> {
    fn sum<I: Iterator<Item = &'a Self>>(points: I) -> Self {
        points.copied().sum()
    }
}
