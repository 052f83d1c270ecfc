//! Eight samples at a time, in loops that the compiler turns into vector instructions.
//!
//! Each lane does its own arithmetic and sums go in one fixed order, so the bits do not depend on the CPU.

use core::ops::{Add, Div, Mul, Sub};

use num_traits::Float;

use crate::numeric::{Point, Scalar};

pub(super) const WIDTH: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Lanes(pub(super) [f64; WIDTH]);

impl Lanes {
    pub(super) const ZERO: Self = Self::all(0.0);
    pub(super) const ONE: Self = Self::all(1.0);

    #[inline(always)]
    pub(super) const fn all(value: f64) -> Self {
        Self([value; WIDTH])
    }

    #[inline(always)]
    fn zip(mut self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        for lane in 0..WIDTH {
            self.0[lane] = f(self.0[lane], other.0[lane]);
        }
        self
    }

    /// `other` where either is NaN.
    #[inline(always)]
    pub(super) fn greater(self, other: Self) -> Self {
        self.zip(other, f64::greater)
    }

    /// Takes NaN to `low`.
    #[inline(always)]
    pub(super) fn within(self, low: f64, high: f64) -> Self {
        self.greater(Self::all(low)).zip(Self::all(high), f64::lesser)
    }

    #[inline(always)]
    pub(super) fn abs(self) -> Self {
        self.zip(self, |x, _| Float::abs(x))
    }

    #[inline(always)]
    pub(super) fn sqrt(self) -> Self {
        self.zip(self, |x, _| Float::sqrt(x))
    }

    /// `then` in the lanes that are positive, and `otherwise` in the rest.
    #[inline(always)]
    pub(super) fn if_positive(mut self, then: Self, otherwise: Self) -> Self {
        for lane in 0..WIDTH {
            self.0[lane] = if self.0[lane] > 0.0 { then.0[lane] } else { otherwise.0[lane] };
        }
        self
    }

    /// Each lane's predecessor.
    #[inline(always)]
    pub(super) fn shifted(self, first: f64) -> Self {
        let [a, b, c, d, e, f, g, _] = self.0;
        Self([first, a, b, c, d, e, f, g])
    }

    #[inline(always)]
    pub(super) fn last(self) -> f64 {
        self.0[WIDTH - 1]
    }

    #[inline(always)]
    fn fold(self, f: impl Fn(f64, f64) -> f64) -> f64 {
        let x = self.0;
        f(f(f(x[0], x[4]), f(x[2], x[6])), f(f(x[1], x[5]), f(x[3], x[7])))
    }

    #[inline(always)]
    pub(super) fn sum(self) -> f64 {
        self.fold(f64::add)
    }

    #[inline(always)]
    pub(super) fn greatest(self) -> f64 {
        self.fold(f64::greater)
    }
}

macro_rules! operators {
    ($($Trait:ident $method:ident),*) => {$(
        impl $Trait for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, f64::$method)
            }
        }

        impl $Trait<f64> for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.zip(Self::all(other), f64::$method)
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

/// A point in each lane.
#[derive(Clone, Copy, Debug)]
pub(super) struct Points<const D: usize>([Lanes; D]);

impl<const D: usize> Points<D> {
    pub(super) const ZERO: Self = Self([Lanes::ZERO; D]);

    #[inline(always)]
    pub(super) fn all(point: Point<f64, D>) -> Self {
        let mut points = Self::ZERO;
        for axis in 0..D {
            points.0[axis] = Lanes::all(point[axis]);
        }
        points
    }

    #[inline(always)]
    pub(super) fn set(&mut self, lane: usize, point: Point<f64, D>) {
        for axis in 0..D {
            self.0[axis].0[lane] = point[axis];
        }
    }

    #[inline(always)]
    pub(super) fn dot(self, other: Self) -> Lanes {
        let mut sum = self.0[0] * other.0[0];
        for axis in 1..D {
            sum = sum + self.0[axis] * other.0[axis];
        }
        sum
    }

    /// These points where `test` is positive, and `otherwise` in the rest.
    #[inline(always)]
    pub(super) fn where_positive(mut self, test: Lanes, otherwise: Self) -> Self {
        for axis in 0..D {
            self.0[axis] = test.if_positive(self.0[axis], otherwise.0[axis]);
        }
        self
    }
}

impl<const D: usize> Add for Points<D> {
    type Output = Self;

    #[inline(always)]
    fn add(mut self, other: Self) -> Self {
        for axis in 0..D {
            self.0[axis] = self.0[axis] + other.0[axis];
        }
        self
    }
}

impl<const D: usize> Sub for Points<D> {
    type Output = Self;

    #[inline(always)]
    fn sub(mut self, other: Self) -> Self {
        for axis in 0..D {
            self.0[axis] = self.0[axis] - other.0[axis];
        }
        self
    }
}

impl<const D: usize> Mul<Lanes> for Points<D> {
    type Output = Self;

    #[inline(always)]
    fn mul(mut self, factor: Lanes) -> Self {
        for axis in 0..D {
            self.0[axis] = self.0[axis] * factor;
        }
        self
    }
}
