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

#[cfg(test)]
mod tests {
    use super::*;

    const ARCH: CubicBezier<f64> = CubicBezier::from_array([[1., 1.], [1., 9.], [9., 9.], [9., 1.]]);

    #[test]
    fn a_negligible_handle_is_small_beside_the_curve_and_the_tolerance_or_is_rounding() {
        assert_eq!(ARCH.negligible_handle(f64::INFINITY, 0.0), 8.0 / 1024.0);
        assert_eq!(ARCH.negligible_handle(0.016, 0.0), 0.001);
        assert_eq!([0.5, 7.0].map(|noise| ARCH.negligible_handle(0.0, noise)), [0.5, 1.0]);
    }

    #[test]
    fn a_retracted_handle_gives_way_to_the_next_point() {
        let hooked = CubicBezier { p1: Point([0.75, 1.0]), p2: Point([9.0, 7.0]), ..ARCH };
        assert_eq!(hooked.with_handles_retracted(0.24), hooked);
        assert_eq!(hooked.end_directions(), Some([Point([-1.0, 0.0]), Point([0.0, -1.0])]));
        assert_eq!(hooked.with_handles_retracted(0.25).end_directions().unwrap()[0], Point([0.8, 0.6]));
        assert_eq!(hooked.reverse().with_handles_retracted(0.25).p2, ARCH.p0);
        assert_eq!(CubicBezier::line(ARCH.p0, ARCH.p0).end_directions(), None);
    }
}
