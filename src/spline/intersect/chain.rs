//! A spline as the search for intersections sees it.

use alloc::vec::Vec;
use core::ops::Range;

use num_traits::Float;

use crate::curve::CubicBezier;
use crate::numeric::{Point, Scalar};
use crate::spline::{Location, Spline};

/// The segments of a spline in `f64`, without those that are single points, unless all are.
pub(super) struct CurveChain {
    pub(super) curves: Vec<CubicBezier<f64>>,
    /// Each curve's segment of the spline.
    segments: Vec<usize>,
    is_closed: bool,
}

impl CurveChain {
    pub(super) fn new<T: Float>(spline: &Spline<T>) -> Self {
        let mut segments: Vec<_> = (0..spline.segment_count()).filter(|&i| !spline.segment(i).is_point()).collect();
        if segments.is_empty() && spline.segment_count() > 0 {
            segments.push(0);
        }
        let curves = segments.iter().map(|&segment| spline.segment(segment).cast()).collect();
        Self { curves, segments, is_closed: spline.is_closed() }
    }

    pub(super) fn len(&self) -> isize {
        self.curves.len() as isize
    }

    /// The curve at a position, which on a closed chain may count on past either end.
    pub(super) fn curve_at(&self, position: isize) -> Option<usize> {
        let is_inside = (0..self.len()).contains(&position);
        (is_inside || self.is_closed)
            .then(|| if is_inside { position } else { position.rem_euclid(self.len()) } as usize)
    }

    pub(super) fn tangent(&self, position: isize, t: f64) -> Option<Point<f64>> {
        self.curves[self.curve_at(position)?].tangent(t)
    }

    /// A test of whether the chain gets from the end of one curve to the start of another within a path of length
    /// `radius`.
    pub(super) fn short_paths(&self, radius: f64) -> impl Fn(usize, usize) -> bool + use<> {
        // How many radii along the chain each node is. A long curve counts as 2, or the sums would lose the short ones.
        let mut along = alloc::vec![0.0];
        for (index, curve) in self.curves.iter().enumerate() {
            along.push(along[index] + (curve.polygon_length() / radius).lesser(2.0));
        }
        let lap = if self.is_closed { along[self.curves.len()] } else { f64::INFINITY };
        move |from, to| along[to] - along[from + 1] + if to > from { 0.0 } else { lap } <= 1.0
    }

    pub(super) fn whole<T: Float>(&self) -> Range<Location<T>> {
        self.location(0, T::zero())..self.location(self.len() - 1, T::one())
    }

    pub(super) fn location<T>(&self, position: isize, t: T) -> Location<T> {
        Location { segment: self.segments[position.rem_euclid(self.len()) as usize], t }
    }
}
