//! A spline as the search for intersections sees it.

use alloc::vec::Vec;
use core::ops::Range;

use num_traits::Float;

use crate::curve::CubicBezier;
use crate::spline::{Location, Spline};

/// The segments of a spline in `f64`, without those that are single points, unless all are.
pub(super) struct Chain {
    pub(super) curves: Vec<CubicBezier<f64>>,
    /// Each curve's segment of the spline.
    segments: Vec<usize>,
    is_closed: bool,
}

impl Chain {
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

    /// Whether the chain gets from the end of one curve to the start of another within a path of length `radius`.
    pub(super) fn leads_to(&self, from: usize, to: usize, radius: f64) -> bool {
        let mut length = 0.0;
        for curve in (1..=self.len()).map_while(|steps| self.curve_at(from as isize + steps)) {
            if curve == to || length > radius {
                return length <= radius;
            }
            length += self.curves[curve].polygon_length();
        }
        false
    }

    pub(super) fn whole<T: Float>(&self) -> Range<Location<T>> {
        self.location(0, T::zero())..self.location(self.len() - 1, T::one())
    }

    pub(super) fn location<T>(&self, position: isize, t: T) -> Location<T> {
        Location { segment: self.segments[position.rem_euclid(self.len()) as usize], t }
    }
}
