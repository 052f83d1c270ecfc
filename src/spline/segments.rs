//! Iterating over a borrowed spline.

use core::iter::FusedIterator;
use core::ops::Range;

use num_traits::Float;

use super::Spline;
use crate::curve::CubicBezier;

/// The [`segments`](Spline::segments) of a spline, as `for segment in &spline` gives them.
#[derive(Clone, Debug)]
pub struct Segments<'a, T, const D: usize = 2> {
    spline: &'a Spline<T, D>,
    indices: Range<usize>,
}

impl<'a, T: Float, const D: usize> IntoIterator for &'a Spline<T, D> {
    type Item = CubicBezier<T, D>;
    type IntoIter = Segments<'a, T, D>;

    fn into_iter(self) -> Segments<'a, T, D> {
        Segments { spline: self, indices: 0..self.segment_count() }
    }
}

impl<T: Float, const D: usize> Iterator for Segments<'_, T, D> {
    type Item = CubicBezier<T, D>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.indices.next().map(|index| self.spline.segment(index))
    }

    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        self.indices.nth(n).map(|index| self.spline.segment(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<T: Float, const D: usize> DoubleEndedIterator for Segments<'_, T, D> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.indices.next_back().map(|index| self.spline.segment(index))
    }
}

impl<T: Float, const D: usize> ExactSizeIterator for Segments<'_, T, D> {}

impl<T: Float, const D: usize> FusedIterator for Segments<'_, T, D> {}
