//! The input, as every candidate is measured against it.

use alloc::vec::Vec;

use num_traits::Float;

use crate::curve::{Bezier, CubicBezier};
use crate::error::{Error, in_range};
use crate::numeric::{Point, Scalar, Scale, diagonal, is_certifiable};
use crate::spline::{Location, Spline};

pub(super) type Curve<const D: usize> = CubicBezier<f64, D>;
pub(super) type Place = Location<f64>;

/// The least measure of a segment, which keeps the measures of its two ends apart in any sum.
const LEAST_MEASURE: f64 = 1e-6;

/// The input's own rounding, in units of ε·M.
const NOISE: f64 = 2.0;

/// A chain of segments in `f64`, rescaled, with its lines at constant speed. Its nodes are called *vertices*, to
/// tell them from those of the result.
///
/// Its *measure* gives each segment the root of its length. Samples at equal measure then find both a long
/// segment among many short ones and a short one beside a long one.
pub(super) struct Source<const D: usize> {
    pub(super) curves: Vec<Curve<D>>,
    is_line: Vec<bool>,
    /// The measure at each vertex.
    measures: Vec<f64>,
    pub(super) scale: Scale<f64>,
    pub(super) magnitude: f64,
    /// The sides of the box around the control points, and its diagonal.
    pub(super) extent: Point<f64, D>,
    pub(super) size: f64,
    /// ε·M in the caller's type.
    pub(super) ulp: f64,
    /// To the nearest value of the caller's type.
    round: fn(f64) -> f64,
}

impl<const D: usize> Source<D> {
    pub(super) fn of_spline<T: Float>(spline: &Spline<T, D>) -> Result<Self, Error> {
        Self::new(spline.segments(), spline.magnitude())
    }

    /// There must be at least one segment, and `magnitude` must be their largest absolute coordinate.
    pub(super) fn new<T: Float>(
        segments: impl Iterator<Item = CubicBezier<T, D>> + Clone,
        magnitude: T,
    ) -> Result<Self, Error> {
        let magnitude = in_range(magnitude.widen())?;
        if !is_certifiable(magnitude) {
            return Err(Error::OutOfRange);
        }
        let scale = Scale::of(magnitude);
        let is_line = segments.clone().map(|segment| segment.is_line()).collect();
        let curves: Vec<_> = segments.map(|segment| steady(&segment.cast().scaled(scale.factor))).collect();
        let mut measures = Vec::with_capacity(curves.len() + 1);
        let (mut measure, mut low, mut high) = (0.0, curves[0].p0, curves[0].p0);
        for curve in &curves {
            measures.push(measure);
            measure += Float::sqrt(curve.polygon_length()).max(LEAST_MEASURE);
            low = low.lower(curve.p1).lower(curve.p2).lower(curve.p3);
            high = high.upper(curve.p1).upper(curve.p2).upper(curve.p3);
        }
        measures.push(measure);
        let magnitude = magnitude * scale.factor;
        let (size, ulp) = ((high - low).length(), T::epsilon().widen().max(f64::EPSILON) * magnitude);
        Ok(Self {
            curves,
            is_line,
            measures,
            scale,
            magnitude,
            extent: high - low,
            size,
            ulp,
            round: |x| T::of(x).widen(),
        })
    }

    /// A segment as it was given.
    pub(super) fn segment(&self, index: usize) -> Curve<D> {
        let curve = self.curves[index];
        if self.is_line[index] { Curve::line(curve.p0, curve.p3) } else { curve }
    }

    pub(super) fn is_line(&self, segment: usize) -> bool {
        self.is_line[segment]
    }

    #[inline]
    pub(super) fn vertex(&self, index: usize) -> Point<f64, D> {
        self.curves.get(index).map_or_else(|| self.curves[index - 1].p3, |curve| curve.p0)
    }

    pub(super) fn place_of(&self, vertex: usize) -> Place {
        if vertex < self.curves.len() {
            Place { segment: vertex, t: 0.0 }
        } else {
            Place { segment: vertex - 1, t: 1.0 }
        }
    }

    #[inline]
    pub(super) fn measure(&self, Place { segment, t }: Place) -> f64 {
        self.measures[segment] + (self.measures[segment + 1] - self.measures[segment]) * t
    }

    /// The place at a measure, on one of the segments from `start` to `end`.
    #[inline]
    pub(super) fn place(&self, measure: f64, start: Place, end: Place) -> Place {
        let segment = start.segment + self.measures[start.segment + 1..=end.segment].partition_point(|&m| m <= measure);
        let t = (measure - self.measures[segment]) / (self.measures[segment + 1] - self.measures[segment]);
        Place { segment, t: t.within_unit() }
    }

    #[inline]
    pub(super) fn point(&self, Place { segment, t }: Place) -> Point<f64, D> {
        self.curves[segment].eval(t)
    }

    /// The directions at the ends of a curve as one sees them, or zeros for a point.
    pub(super) fn directions(&self, curve: &Curve<D>) -> [Point<f64, D>; 2] {
        let negligible = curve.negligible_handle(f64::INFINITY, self.noise());
        let visible = curve.with_handles_retracted(negligible).end_directions();
        visible.or_else(|| curve.end_directions()).unwrap_or([Point::zero(); 2])
    }

    /// What is shorter than this is the rounding of the input.
    pub(super) fn noise(&self) -> f64 {
        NOISE * self.ulp
    }

    /// How far the rounding of a check can put a curve from the input, for coordinates up to `magnitude`.
    ///
    /// Two subsegments round by 7.5·ε·M each, and converting the input and steadying its lines by under 3.
    pub(super) fn rounding(&self, magnitude: f64) -> f64 {
        18.0 * f64::EPSILON * diagonal::<f64, D>() * self.magnitude.max(magnitude)
    }

    /// The nearest point that the caller's type can hold.
    pub(super) fn rounded(&self, point: Point<f64, D>) -> Point<f64, D> {
        Point(point.0.map(|x| (self.round)(x * self.scale.unit) * self.scale.factor))
    }

    /// A [`rounded`](Self::rounded) point in the caller's type and units.
    pub(super) fn restore<T: Float>(&self, point: Point<f64, D>) -> Point<T, D> {
        (point * self.scale.unit).cast()
    }
}

/// The same curve, and at constant speed if it is a line.
#[inline]
pub(super) fn steady<const D: usize>(curve: &Curve<D>) -> Curve<D> {
    if curve.is_line() { Bezier { points: [curve.p0, curve.p3] }.to_cubic() } else { *curve }
}

/// The vertex at a place, if there is one.
pub(super) fn vertex_at(Place { segment, t }: Place) -> Option<usize> {
    (t == 0.0 || t == 1.0).then_some(segment + usize::from(t == 1.0))
}

/// The point of the line from the origin to `chord` that is nearest to `offset`.
#[inline]
pub(super) fn foot_on_chord<const D: usize>(offset: Point<f64, D>, chord: Point<f64, D>) -> Point<f64, D> {
    chord * (offset.dot(chord) / chord.square()).within_unit()
}

/// The angle between two unit vectors.
pub(super) fn angle_between<const D: usize>(a: Point<f64, D>, b: Point<f64, D>) -> f64 {
    2.0 * Float::atan2((b - a).norm(), (b + a).norm())
}
