//! The working scale, and how the tolerance is shared out.

use alloc::vec::Vec;

use num_traits::Float;

use crate::curve::CubicBezier;
use crate::error::{Error, check_tolerance, in_range};
use crate::numeric::{Point, Scalar, Scale, allowance};
use crate::spline::Spline;

pub(super) type Curve = CubicBezier<f64>;

/// The share of the tolerance that a cubic may use at its samples. The rest is for what lies between them, for gaps
/// that are not drawn and for retracted handles.
pub(super) const SAMPLED_SHARE: f64 = 0.7;

/// A gap of up to this share of the tolerance is *negligible*, and is not drawn. With less, nearly smooth joints get
/// joins that nobody can see.
const GAP_SHARE: f64 = 1.0 / 8.0;

/// The tolerance is cut to this share of the radius. A larger one saves few segments, and distorts the stroke.
const MAX_TOLERANCE: f64 = 0.25;

/// The least tolerance, in units of ε·M. It leaves a quarter of ρ for rounding the result.
const MIN_TOLERANCE: f64 = 12.0;

/// The share of ρ that rounding the input can have put between two points that were meant as one.
const NOISE_SHARE: f64 = 1.0 / 8.0;

/// The working scale and the lengths in it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub(crate) scale: Scale<f64>,
    /// How far the side is from the curve.
    pub(crate) radius: f64,
    pub(crate) tolerance: f64,
    /// What is shorter than this is the rounding of the input.
    pub(super) noise: f64,
}

impl Frame {
    pub(crate) fn new<T: Float>(magnitude: T, radius: T, tolerance: T) -> Result<Self, Error> {
        check_tolerance(tolerance)?;
        let reach = in_range(magnitude.widen().max(radius.widen()))?;
        let scale = Scale::of(reach);
        let epsilon = T::epsilon().widen().max(f64::EPSILON);
        let (radius, reach) = (radius.widen() * scale.factor, reach * scale.factor);
        let tolerance =
            (tolerance.widen() * scale.factor).min(MAX_TOLERANCE * radius).max(MIN_TOLERANCE * epsilon * reach);
        let noise = (allowance(magnitude).widen() * scale.factor).max(allowance(reach)) * NOISE_SHARE;
        Ok(Self { scale, radius, tolerance, noise })
    }

    /// Whether the radius is too small for a side to be told from the curve.
    pub(crate) fn is_lost_in_rounding(&self) -> bool {
        self.radius <= self.tolerance
    }

    /// The same frame for curves that are at the working scale already, and stay there.
    pub(crate) fn without_rescaling(self) -> Self {
        Self { scale: Scale::of(1.0), ..self }
    }

    /// The longest gap that is not drawn.
    #[inline(always)]
    pub(super) fn gap(&self) -> f64 {
        GAP_SHARE * self.tolerance
    }

    #[inline(always)]
    pub(super) fn is_negligible(&self, gap: Point<f64>) -> bool {
        gap.square() <= self.gap().squared()
    }

    /// The point of the side at a point of the curve.
    #[inline(always)]
    pub(super) fn beside(&self, point: Point<f64>, tangent: Point<f64>) -> Point<f64> {
        point + tangent.left() * self.radius
    }

    pub(super) fn curve<T: Float>(&self, curve: &CubicBezier<T>) -> Curve {
        curve.cast().scaled(self.scale.factor)
    }

    /// A copy in the caller's units, with no room to spare.
    pub(crate) fn restore<T: Float>(&self, spline: &Spline<f64>) -> Result<Spline<T>, Error> {
        let points: Vec<Point<T>> = spline.points.iter().map(|&point| (point * self.scale.unit).cast()).collect();
        // Zero times an infinity or a NaN is NaN. That is quicker to see than each coordinate.
        let vanished = |point: &Point<T>| *point * T::zero();
        let sums = points[1..].chunks_exact(3).map(|p| vanished(&p[0]) + vanished(&p[1]) + vanished(&p[2]));
        let is_finite = sums.fold(vanished(&points[0]), |total, sum| total + sum).is_finite();
        is_finite.then_some(Spline { points, closed: spline.closed }).ok_or(Error::OutOfRange)
    }
}
