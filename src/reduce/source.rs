//! The input, as every new curve is measured against it, and the way from the caller's type and units and back.

use alloc::vec::Vec;

use num_traits::Float;

use crate::curve::{Bezier, CubicBezier};
use crate::error::{Error, in_range};
use crate::numeric::{Point, Scalar, Scale, diagonal, error_limit, is_certifiable};
use crate::spline::{Location, Spline};

pub(super) type Curve<const D: usize> = CubicBezier<f64, D>;
pub(super) type Position = Location<f64>;

/// Every segment advances the centripetal parameter by at least this, so that no sum rounds it away.
const LEAST_INTERVAL: f64 = 1e-6;

/// A chain of segments in `f64`, rescaled, with its lines at constant speed. Its nodes are called *vertices*, to
/// tell them from those of the result.
///
/// One parameter s runs along all of it. It is centripetal: each segment takes the square root of its length. Samples
/// at equal steps of s then find both a long segment among many short ones and a short one beside a long one.
pub(super) struct Source<const D: usize> {
    pub(super) curves: Vec<Curve<D>>,
    pub(super) is_line: Vec<bool>,
    /// The s of each vertex.
    knots: Vec<f64>,
    pub(super) scale: Scale<f64>,
    magnitude: f64,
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
        let curves: Vec<_> = segments.map(|segment| at_constant_speed(&segment.cast().scaled(scale.factor))).collect();
        let mut knots = Vec::with_capacity(curves.len() + 1);
        let (mut s, mut low, mut high) = (0.0, curves[0].p0, curves[0].p0);
        for curve in &curves {
            knots.push(s);
            s += Float::sqrt(curve.polygon_length()).max(LEAST_INTERVAL);
            low = low.lower(curve.p1).lower(curve.p2).lower(curve.p3);
            high = high.upper(curve.p1).upper(curve.p2).upper(curve.p3);
        }
        knots.push(s);
        let (magnitude, extent) = (magnitude * scale.factor, high - low);
        let (size, ulp) = (extent.length(), T::epsilon().widen().max(f64::EPSILON) * magnitude);
        Ok(Self { curves, is_line, knots, scale, magnitude, extent, size, ulp, round: |x| T::of(x).widen() })
    }

    /// A segment as it was given.
    pub(super) fn segment(&self, index: usize) -> Curve<D> {
        let curve = self.curves[index];
        if self.is_line[index] { Curve::line(curve.p0, curve.p3) } else { curve }
    }

    #[inline]
    pub(super) fn vertex(&self, index: usize) -> Point<f64, D> {
        self.curves.get(index).map_or_else(|| self.curves[index - 1].p3, |curve| curve.p0)
    }

    pub(super) fn place_of(&self, vertex: usize) -> Position {
        if vertex < self.curves.len() {
            Position { segment: vertex, t: 0.0 }
        } else {
            Position { segment: vertex - 1, t: 1.0 }
        }
    }

    /// The s of a place.
    #[inline]
    pub(super) fn parameter(&self, Position { segment, t }: Position) -> f64 {
        self.knots[segment] + (self.knots[segment + 1] - self.knots[segment]) * t
    }

    /// The place at a share of the way in s from `start` to `end`.
    #[inline]
    pub(super) fn place_between(&self, start: Position, end: Position, share: f64) -> Position {
        let s = self.parameter(start) + (self.parameter(end) - self.parameter(start)) * share;
        let segment = start.segment + self.knots[start.segment + 1..=end.segment].partition_point(|&knot| knot <= s);
        let t = (s - self.knots[segment]) / (self.knots[segment + 1] - self.knots[segment]);
        Position { segment, t: t.within_unit() }
    }

    #[inline]
    pub(super) fn point(&self, Position { segment, t }: Position) -> Point<f64, D> {
        self.curves[segment].eval(t)
    }

    /// The directions at the ends of a curve as one sees them, or zeros for a point.
    pub(super) fn directions(&self, curve: &Curve<D>) -> [Point<f64, D>; 2] {
        let negligible = curve.negligible_handle(f64::INFINITY, self.noise());
        let visible = curve.with_handles_retracted(negligible).end_directions();
        visible.or_else(|| curve.end_directions()).unwrap_or([Point::zero(); 2])
    }

    /// Anything shorter than this may be the rounding of the input: ε·M at either end.
    pub(super) fn noise(&self) -> f64 {
        2.0 * self.ulp
    }

    /// How far the rounding of a check can put a curve from the input, for coordinates up to `magnitude`.
    ///
    /// Two subsegments round by 7.5·ε·M each. Converting the input and giving its lines constant speed add under 3·ε·M.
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

    /// The *limit*: what is left of tolerance + ρ once `spent` is gone, in the units of the source.
    pub(super) fn limit<T: Float>(&self, tolerance: T, magnitude: T, spent: T) -> f64 {
        let left = error_limit(tolerance, magnitude) / margin::<T>().squared() - spent;
        (left.widen() * self.scale.factor).within(0.0, self.greatest_limit())
    }

    /// Every stretch has a cubic that is no further from it than `size`, so a limit well above that changes nothing.
    pub(super) fn greatest_limit(&self) -> f64 {
        4.0 * self.size + 2.0 * self.rounding(0.0)
    }

    /// The sum of `spent`, in the caller's units, and an `error` in those of the source.
    pub(super) fn total_error<T: Float>(&self, spent: T, error: f64) -> Result<T, Error> {
        in_range(if error > 0.0 { (spent + T::of(error * self.scale.unit)) * margin() } else { spent })
    }
}

/// Covers the rounding of an error's conversion, and of its sum with another.
fn margin<T: Float>() -> T {
    T::one() + T::two() * T::epsilon()
}

/// The same curve, and at constant speed if it is a line.
#[inline]
pub(super) fn at_constant_speed<const D: usize>(curve: &Curve<D>) -> Curve<D> {
    if curve.is_line() { Bezier { points: [curve.p0, curve.p3] }.to_cubic() } else { *curve }
}

/// The angle between two unit vectors.
pub(super) fn angle_between<const D: usize>(a: Point<f64, D>, b: Point<f64, D>) -> f64 {
    2.0 * Float::atan2((b - a).norm(), (b + a).norm())
}

/// 2·tan(θ/2) for the turn θ of a polyline between the ways back and ahead from a vertex, or 0 if either is 0.
///
/// That is about θ for a gentle turn, and has no bound at a cusp.
pub(super) fn turn<const D: usize>([back, ahead]: [Point<f64, D>; 2]) -> f64 {
    let (product, dot) = (Float::sqrt(back.square() * ahead.square()), -back.dot(ahead));
    2.0 * Float::sqrt((product - dot).greater(0.0) / (product + dot).greater(f64::MIN_POSITIVE))
}
