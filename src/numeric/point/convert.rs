//! Points from and to arrays, slices and tuples.

use core::array::TryFromSliceError;

use super::Point;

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

// The conversions from references let a slice of points go wherever an iterator of points is taken.
impl<T: Copy, const D: usize> From<&Self> for Point<T, D> {
    #[inline(always)]
    fn from(point: &Self) -> Self {
        *point
    }
}

impl<T: Copy, const D: usize> From<&[T; D]> for Point<T, D> {
    #[inline(always)]
    fn from(coordinates: &[T; D]) -> Self {
        Self(*coordinates)
    }
}

/// Fails unless there are `D` coordinates.
impl<T: Copy, const D: usize> TryFrom<&[T]> for Point<T, D> {
    type Error = TryFromSliceError;

    #[inline]
    fn try_from(coordinates: &[T]) -> Result<Self, TryFromSliceError> {
        coordinates.try_into().map(Self)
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

        impl<T: Copy> From<&$tuple> for Point<T, $dimension> {
            #[inline(always)]
            fn from(coordinates: &$tuple) -> Self {
                Self::from(*coordinates)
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
