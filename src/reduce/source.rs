//! The input, as every candidate is measured against it.

use alloc::vec::Vec;

use num_traits::Float;

use crate::curve::{Bezier, CubicBezier};
use crate::error::{Error, in_range};
use crate::numeric::{Point, Scalar, Scale, is_certifiable};
use crate::spline::{Location, Spline};

pub(super) type Curve<const D: usize> = CubicBezier<f64, D>;
pub(super) type Place = Location<f64>;

/// A spline in `f64`, rescaled, with its lines at constant speed.
///
/// Its *measure* gives each segment the root of its length. Samples at equal measure then find both a long
/// segment among many short ones and a short one beside a long one.
pub(super) struct Source<const D: usize> {
    pub(super) curves: Vec<Curve<D>>,
    /// The measure at the start of each segment, and at the end.
    measures: Vec<f64>,
    pub(super) scale: Scale<f64>,
    pub(super) magnitude: f64,
    /// ε·M in the caller's type.
    pub(super) ulp: f64,
}

impl<const D: usize> Source<D> {
    pub(super) fn new<T: Float>(spline: &Spline<T, D>) -> Result<Self, Error> {
        let magnitude = in_range(spline.magnitude().widen())?;
        if !is_certifiable(magnitude) {
            return Err(Error::OutOfRange);
        }
        let scale = Scale::of(magnitude);
        let steady = |c: Curve<D>| if c.is_line() { Bezier { points: [c.p0, c.p3] }.to_cubic() } else { c };
        let curves: Vec<_> = spline.segments().map(|segment| steady(segment.cast().scaled(scale.factor))).collect();
        let mut measures = alloc::vec![0.0];
        for curve in &curves {
            let length: f64 = curve.sides().into_iter().map(Point::norm).sum();
            measures.push(measures[measures.len() - 1] + Float::sqrt(length).max(1e-6));
        }
        let magnitude = magnitude * scale.factor;
        Ok(Self { curves, measures, scale, magnitude, ulp: T::epsilon().widen() * magnitude })
    }

    pub(super) fn measure(&self, Place { segment, t }: Place) -> f64 {
        self.measures[segment] + (self.measures[segment + 1] - self.measures[segment]) * t
    }

    /// The place at a measure, within a range.
    pub(super) fn place(&self, measure: f64, [start, end]: [Place; 2]) -> Place {
        let segment = start.segment + self.measures[start.segment + 1..=end.segment].partition_point(|&m| m <= measure);
        let t = (measure - self.measures[segment]) / (self.measures[segment + 1] - self.measures[segment]);
        Place { segment, t: t.within_unit() }
    }

    pub(super) fn point(&self, Place { segment, t }: Place) -> Point<f64, D> {
        self.curves[segment].eval(t)
    }

    /// The place near `guess` that is closest to a point, within a range.
    pub(super) fn project(&self, to: Point<f64, D>, guess: Place, [start, end]: [Place; 2]) -> Place {
        let mut place = guess;
        for _ in 0..64 {
            place.t = self.curves[place.segment].nearest_t(to);
            match place.t {
                1.0 if (guess.segment..end.segment).contains(&place.segment) => place.segment += 1,
                0.0 if (start.segment + 1..=guess.segment).contains(&place.segment) => place.segment -= 1,
                _ => break,
            }
        }
        if place < start {
            start
        } else if place > end {
            end
        } else {
            place
        }
    }

    /// A working curve in the caller's type and units, and the working curve that stands for exactly that.
    pub(super) fn rounded<T: Float>(&self, curve: &Curve<D>) -> (CubicBezier<T, D>, Curve<D>) {
        let output = curve.scaled(self.scale.unit).cast::<T>();
        (output, output.cast().scaled(self.scale.factor))
    }
}
