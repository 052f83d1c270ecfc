//! Approximate comparison, coordinate by coordinate, for both supported versions of `approx`.

#[cfg(feature = "alloc")]
use crate::Spline;
use crate::{Bezier, BoundingBox, CubicBezier, CubicPolynomial, Point};

/// A geometric type as the points that are compared.
trait Points<T, const D: usize> {
    fn compared(&self) -> impl AsRef<[Point<T, D>]>;

    /// Whether what is not a coordinate agrees.
    fn same_shape(&self, _other: &Self) -> bool {
        true
    }

    fn all_pairs(&self, other: &Self, close: impl Fn(&T, &T) -> bool) -> bool {
        let (ours, theirs) = (self.compared(), other.compared());
        let mut pairs = ours.as_ref().iter().zip(theirs.as_ref());
        self.same_shape(other) && pairs.all(|(a, b)| a.0.iter().zip(&b.0).all(|(a, b)| close(a, b)))
    }
}

impl<T: Copy, const D: usize> Points<T, D> for Point<T, D> {
    fn compared(&self) -> impl AsRef<[Point<T, D>]> {
        [*self]
    }
}

impl<T: Copy, const D: usize> Points<T, D> for CubicBezier<T, D> {
    fn compared(&self) -> impl AsRef<[Point<T, D>]> {
        [self.p0, self.p1, self.p2, self.p3]
    }
}

impl<T: Copy, const D: usize> Points<T, D> for CubicPolynomial<T, D> {
    fn compared(&self) -> impl AsRef<[Point<T, D>]> {
        [self.c0, self.c1, self.c2, self.c3]
    }
}

impl<T: Copy, const D: usize> Points<T, D> for BoundingBox<T, D> {
    fn compared(&self) -> impl AsRef<[Point<T, D>]> {
        [self.min, self.max]
    }
}

impl<T, const N: usize, const D: usize> Points<T, D> for Bezier<T, N, D> {
    fn compared(&self) -> impl AsRef<[Point<T, D>]> {
        &self.points
    }
}

#[cfg(feature = "alloc")]
impl<T, const D: usize> Points<T, D> for Spline<T, D> {
    fn compared(&self) -> impl AsRef<[Point<T, D>]> {
        &self.points
    }

    fn same_shape(&self, other: &Self) -> bool {
        self.closed == other.closed && self.points.len() == other.points.len()
    }
}

macro_rules! comparisons {
    ($approx:ident, $Type:ty, [$($size:ident),*], [$($relative_default:ident),*]) => {
        impl<T: $approx::AbsDiffEq<Epsilon: Clone> + Copy, $(const $size: usize),*> $approx::AbsDiffEq for $Type {
            type Epsilon = T::Epsilon;

            fn default_epsilon() -> T::Epsilon {
                T::default_epsilon()
            }

            fn abs_diff_eq(&self, other: &Self, epsilon: T::Epsilon) -> bool {
                self.all_pairs(other, |a, b| a.abs_diff_eq(b, epsilon.clone()))
            }
        }

        impl<T: $approx::RelativeEq<Epsilon: Clone> + Copy, $(const $size: usize),*> $approx::RelativeEq for $Type {
            $(fn $relative_default() -> T::Epsilon {
                T::$relative_default()
            })*

            fn relative_eq(&self, other: &Self, epsilon: T::Epsilon, max_relative: T::Epsilon) -> bool {
                self.all_pairs(other, |a, b| a.relative_eq(b, epsilon.clone(), max_relative.clone()))
            }
        }

        impl<T: $approx::UlpsEq<Epsilon: Clone> + Copy, $(const $size: usize),*> $approx::UlpsEq for $Type {
            fn default_max_ulps() -> u32 {
                T::default_max_ulps()
            }

            fn ulps_eq(&self, other: &Self, epsilon: T::Epsilon, max_ulps: u32) -> bool {
                self.all_pairs(other, |a, b| a.ulps_eq(b, epsilon.clone(), max_ulps))
            }
        }
    };
    ($Type:ty, $sizes:tt) => {
        #[cfg(feature = "approx-07")]
        comparisons!(approx_07, $Type, $sizes, [default_max_relative, default_relative_epsilon]);
        #[cfg(feature = "approx-05")]
        comparisons!(approx_05, $Type, $sizes, [default_max_relative]);
    };
}

comparisons!(Point<T, D>, [D]);
comparisons!(CubicBezier<T, D>, [D]);
comparisons!(CubicPolynomial<T, D>, [D]);
comparisons!(Bezier<T, N, D>, [N, D]);
#[cfg(feature = "alloc")]
comparisons!(Spline<T, D>, [D]);
comparisons!(BoundingBox<T, D>, [D]);
