//! Preparing curves for offsetting: rescaled, in `f64`, and cut at their cusps.

use alloc::vec::Vec;

use num_traits::Float;

use crate::curve::CubicBezier;
use crate::error::{Error, check_tolerance, in_range};
use crate::numeric::{Point, Scalar, Scale, allowance};
use crate::spline::Spline;

pub(super) type Curve = CubicBezier<f64>;

/// The working scale and the lengths in it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub(super) scale: Scale<f64>,
    /// How far the side is from the curve.
    pub(super) radius: f64,
    pub(super) tolerance: f64,
    /// What is shorter than this is the rounding of the input.
    noise: f64,
}

impl Frame {
    pub(super) fn new<T: Float>(magnitude: T, radius: T, tolerance: T) -> Result<Self, Error> {
        check_tolerance(tolerance)?;
        let reach = in_range(magnitude.widen().max(radius.widen()))?;
        let scale = Scale::of(reach);
        let epsilon = T::epsilon().widen().max(f64::EPSILON);
        let (radius, reach) = (radius.widen() * scale.factor, reach * scale.factor);
        // Past a quarter of the radius there is little to gain, and the shape of the stroke is at stake.
        let tolerance = (tolerance.widen() * scale.factor).min(radius / 4.0).max(12.0 * epsilon * reach);
        let noise = (allowance(magnitude).widen() * scale.factor).max(allowance(reach)) / 8.0;
        Ok(Self { scale, radius, tolerance, noise })
    }

    pub(super) fn curve<T: Float>(&self, curve: &CubicBezier<T>) -> Curve {
        curve.cast().scaled(self.scale.factor)
    }

    pub(super) fn restore<T: Float>(&self, spline: Spline<f64>) -> Result<Spline<T>, Error> {
        let points = spline.points.into_iter().map(|point| (point * self.scale.unit).cast()).collect();
        Spline { points, closed: spline.closed }.in_range()
    }
}

/// A curve that does not stop between its ends, or only so briefly that the side's search deals with it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub(super) curve: Curve,
    /// The unit tangents at the start and the end.
    pub(super) tangents: [Point<f64>; 2],
    /// Whether the start and the end are cusps inside a segment, which are round whatever the join.
    pub(super) cusps: [bool; 2],
}

impl Piece {
    pub(super) fn reverse(&self) -> Self {
        Self {
            curve: self.curve.reverse(),
            tangents: [-self.tangents[1], -self.tangents[0]],
            cusps: [self.cusps[1], self.cusps[0]],
        }
    }
}

/// Appends the pieces of a segment: none if it has no length.
pub(super) fn cut(curve: &Curve, frame: &Frame, pieces: &mut Vec<Piece>) {
    let (sides, size) = (curve.sides(), curve.longest_side());
    if size <= frame.noise {
        return;
    }
    // Retracting a handle moves the curve by less than half its length, and spares the side a sharp turn.
    let tiny = (frame.tolerance / 16.0).min(size / 1024.0).max(frame.noise.min(size / 8.0));
    let chord = curve.p3 - curve.p0;
    let advances = sides.iter().all(|side| side.dot(chord) >= 0.0) && chord.square() > tiny * tiny;
    let mut start = 0.0;
    if !advances {
        for t in curve.extrema().filter(|&t| curve.derivative(t).square() <= 9.0 * tiny * tiny) {
            if t - start > 1e-3 && t < 1.0 - 1e-3 {
                push(curve.subsegment(start..t), [start > 0.0, true], tiny, pieces);
                start = t;
            }
        }
    }
    push(if start > 0.0 { curve.subsegment(start..1.0) } else { *curve }, [start > 0.0, false], tiny, pieces);
}

fn push(curve: Curve, cusps: [bool; 2], tiny: f64, pieces: &mut Vec<Piece>) {
    let retracted = |handle: Point<f64>, ends: [Point<f64>; 2]| {
        ends.into_iter().find(|&end| (handle - end).square() <= tiny * tiny)
    };
    let p1 = retracted(curve.p1, [curve.p0, curve.p3]).unwrap_or(curve.p1);
    let curve = Curve { p1, p2: retracted(curve.p2, [curve.p3, curve.p0]).unwrap_or(curve.p2), ..curve };
    let lead = |points: [Point<f64>; 3], from: Point<f64>| {
        let step = points.into_iter().map(|point| point - from).find(|step| step.square() > f64::MIN_POSITIVE)?;
        Some(step / step.norm())
    };
    if let Some((start, end)) =
        lead([curve.p1, curve.p2, curve.p3], curve.p0).zip(lead([curve.p2, curve.p1, curve.p0], curve.p3))
    {
        pieces.push(Piece { curve, tangents: [start, -end], cusps });
    }
}
