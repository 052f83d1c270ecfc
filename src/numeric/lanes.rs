//! Vector lanes: plain arrays, in loops that the compiler turns into vector instructions.
//!
//! A kernel either computes with whole [`Lanes`], or runs scalar code in a loop over the lanes that it reads and
//! writes. Each lane does its own arithmetic and sums go in one fixed order, so the bits do not depend on the CPU.
#![cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "some methods serve only the layers that allocate"))]

use core::ops::{Add, Div, Index, IndexMut, Mul, Neg, Sub};

use num_traits::Float;

use super::point::Point;
use super::scalar::Scalar;

/// One number in each of `N` lanes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lanes<T, const N: usize>(pub(crate) [T; N]);

impl<T: Float, const N: usize> Lanes<T, N> {
    /// The same value in every lane.
    #[inline(always)]
    pub(crate) fn splat(value: T) -> Self {
        Self([value; N])
    }

    #[inline(always)]
    pub(crate) fn zero() -> Self {
        Self::splat(T::zero())
    }

    // A plain loop, because `array::from_fn` does not always inline into a kernel.
    #[inline(always)]
    pub(crate) fn from_fn(mut f: impl FnMut(usize) -> T) -> Self {
        let mut lanes = Self::zero();
        for lane in 0..N {
            lanes.0[lane] = f(lane);
        }
        lanes
    }

    #[inline(always)]
    pub(crate) fn zip(mut self, other: Self, f: impl Fn(T, T) -> T) -> Self {
        for lane in 0..N {
            self.0[lane] = f(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    pub(crate) fn map(self, f: impl Fn(T) -> T) -> Self {
        self.zip(self, |x, _| f(x))
    }

    #[inline(always)]
    pub(crate) fn abs(self) -> Self {
        self.map(T::abs)
    }

    #[inline(always)]
    pub(crate) fn sqrt(self) -> Self {
        self.map(T::sqrt)
    }

    /// `other` where either is NaN.
    #[inline(always)]
    pub(crate) fn greater(self, other: Self) -> Self {
        self.zip(other, T::greater)
    }

    /// `other` where either is NaN.
    #[inline(always)]
    pub(crate) fn lesser(self, other: Self) -> Self {
        self.zip(other, T::lesser)
    }

    /// Clamps, and takes NaN to `low`.
    #[inline(always)]
    pub(crate) fn within(self, low: T, high: T) -> Self {
        self.greater(Self::splat(low)).lesser(Self::splat(high))
    }

    /// `then` in the lanes that are positive, and `otherwise` in the rest.
    #[inline(always)]
    pub(crate) fn if_positive(mut self, then: Self, otherwise: Self) -> Self {
        for lane in 0..N {
            self.0[lane] = if self.0[lane] > T::zero() { then.0[lane] } else { otherwise.0[lane] };
        }
        self
    }

    /// Each lane's predecessor, with `first` in lane 0.
    #[inline(always)]
    pub(crate) fn shifted(self, first: T) -> Self {
        Self::from_fn(|lane| if lane == 0 { first } else { self.0[lane - 1] })
    }

    #[inline(always)]
    pub(crate) fn last(self) -> T {
        self.0[N - 1]
    }

    /// Combines the upper half with the lower until one lane is left, as vector instructions do.
    #[inline(always)]
    pub(crate) fn reduce(mut self, f: impl Fn(T, T) -> T) -> T {
        const { assert!(N.is_power_of_two()) };
        for level in (0..N.ilog2()).rev() {
            for lane in 0..1 << level {
                self.0[lane] = f(self.0[lane], self.0[lane + (1 << level)]);
            }
        }
        self.0[0]
    }

    #[inline(always)]
    pub(crate) fn sum(self) -> T {
        self.reduce(T::add)
    }

    #[inline(always)]
    pub(crate) fn greatest(self) -> T {
        self.reduce(T::greater)
    }
}

impl<T: Float, const N: usize> Default for Lanes<T, N> {
    #[inline(always)]
    fn default() -> Self {
        Self::zero()
    }
}

impl<T, const N: usize> Index<usize> for Lanes<T, N> {
    type Output = T;

    #[inline(always)]
    fn index(&self, lane: usize) -> &T {
        &self.0[lane]
    }
}

impl<T, const N: usize> IndexMut<usize> for Lanes<T, N> {
    #[inline(always)]
    fn index_mut(&mut self, lane: usize) -> &mut T {
        &mut self.0[lane]
    }
}

macro_rules! operators {
    ($($Op:ident::$op:ident),*) => {$(
        impl<T: Float, const N: usize> $Op for Lanes<T, N> {
            type Output = Self;

            #[inline(always)]
            fn $op(self, other: Self) -> Self {
                self.zip(other, T::$op)
            }
        }

        impl<T: Float, const N: usize> $Op<T> for Lanes<T, N> {
            type Output = Self;

            #[inline(always)]
            fn $op(self, other: T) -> Self {
                self.zip(Self::splat(other), T::$op)
            }
        }
    )*};
}

operators!(Add::add, Sub::sub, Mul::mul, Div::div);

impl<T: Float, const N: usize> Neg for Lanes<T, N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self.map(T::neg)
    }
}

/// One point in each of `N` lanes, stored axis by axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PointLanes<T, const N: usize, const D: usize = 2>(pub(crate) [Lanes<T, N>; D]);

impl<T: Float, const N: usize, const D: usize> PointLanes<T, N, D> {
    #[inline(always)]
    pub(crate) fn zero() -> Self {
        Self([Lanes::zero(); D])
    }

    /// The same point in every lane.
    #[inline(always)]
    pub(crate) fn splat(point: Point<T, D>) -> Self {
        let mut points = Self::zero();
        for axis in 0..D {
            points.0[axis] = Lanes::splat(point[axis]);
        }
        points
    }

    #[inline(always)]
    pub(crate) fn get(&self, lane: usize) -> Point<T, D> {
        let mut point = Point::zero();
        for axis in 0..D {
            point[axis] = self.0[axis].0[lane];
        }
        point
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, lane: usize, point: Point<T, D>) {
        for axis in 0..D {
            self.0[axis].0[lane] = point[axis];
        }
    }

    /// Combines the two, axis by axis.
    #[inline(always)]
    pub(crate) fn zip(mut self, other: Self, f: impl Fn(Lanes<T, N>, Lanes<T, N>) -> Lanes<T, N>) -> Self {
        for axis in 0..D {
            self.0[axis] = f(self.0[axis], other.0[axis]);
        }
        self
    }

    #[inline(always)]
    pub(crate) fn dot(self, other: Self) -> Lanes<T, N> {
        let mut sum = if D == 0 { Lanes::zero() } else { self.0[0] * other.0[0] };
        for axis in 1..D {
            sum = sum + self.0[axis] * other.0[axis];
        }
        sum
    }

    /// These points where `test` is positive, and `otherwise` in the rest.
    #[inline(always)]
    pub(crate) fn where_positive(mut self, test: Lanes<T, N>, otherwise: Self) -> Self {
        for axis in 0..D {
            self.0[axis] = test.if_positive(self.0[axis], otherwise.0[axis]);
        }
        self
    }
}

impl<T: Float, const N: usize, const D: usize> Default for PointLanes<T, N, D> {
    #[inline(always)]
    fn default() -> Self {
        Self::zero()
    }
}

impl<T: Float, const N: usize, const D: usize> Add for PointLanes<T, N, D> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, Lanes::add)
    }
}

impl<T: Float, const N: usize, const D: usize> Sub for PointLanes<T, N, D> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, Lanes::sub)
    }
}

impl<T: Float, const N: usize, const D: usize> Mul<Lanes<T, N>> for PointLanes<T, N, D> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: Lanes<T, N>) -> Self {
        self.zip(Self([factor; D]), Lanes::mul)
    }
}
