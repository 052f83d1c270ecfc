//! When a handle is too short to mean a direction.
//!
//! Editors save handles that miss their node by a last digit. Such a handle points anywhere, while the curve that
//! one sees leaves towards the next control point. So whatever needs the direction at an end first retracts it.

use super::CubicBezier;
use crate::numeric::Point;

/// Of the curve's size. The curve follows a shorter handle for under a millionth of its length.
const SHARE_OF_SIZE: f64 = 1.0 / 1024.0;

/// Of the tolerance. Retracting a handle moves the curve by less than half the handle's length.
const SHARE_OF_TOLERANCE: f64 = 1.0 / 16.0;

/// Of the curve's size: a curve that is itself little more than rounding still keeps its shape.
const MOST_FOR_ROUNDING: f64 = 1.0 / 8.0;

impl<const D: usize> CubicBezier<f64, D> {
    /// The length up to which a handle of this rescaled curve counts as retracted.
    ///
    /// `tolerance` is how far the curve may move, and is infinite if only directions are wanted. `noise` is the
    /// rounding of the coordinates.
    #[inline]
    pub(crate) fn negligible_handle(&self, tolerance: f64, noise: f64) -> f64 {
        let size = self.longest_side();
        (tolerance * SHARE_OF_TOLERANCE).min(size * SHARE_OF_SIZE).max(noise.min(size * MOST_FOR_ROUNDING))
    }

    /// The curve with each handle that lies within `negligible` of an end moved onto that end.
    #[inline]
    pub(crate) fn with_handles_retracted(&self, negligible: f64) -> Self {
        let settle = |handle: Point<f64, D>, ends: [Point<f64, D>; 2]| {
            ends.into_iter().find(|&end| (handle - end).square() <= negligible * negligible).unwrap_or(handle)
        };
        Self { p1: settle(self.p1, [self.p0, self.p3]), p2: settle(self.p2, [self.p3, self.p0]), ..*self }
    }

    /// The unit directions of travel at the start and the end of a rescaled curve, unless it is a point.
    #[inline]
    pub(crate) fn end_directions(&self) -> Option<[Point<f64, D>; 2]> {
        let lead = |from: Point<f64, D>, points: [Point<f64, D>; 3]| {
            let step = points.into_iter().map(|point| point - from).find(|step| step.square() > f64::MIN_POSITIVE)?;
            Some(step / step.norm())
        };
        Some([lead(self.p0, [self.p1, self.p2, self.p3])?, -lead(self.p3, [self.p2, self.p1, self.p0])?])
    }
}
