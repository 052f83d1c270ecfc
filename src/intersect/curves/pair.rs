//! Two curves in one working frame, and the distances that count as meeting.
//!
//! # The derivation of δ
//!
//! All work is in `f64`, from the centre of the box around both curves, so no coordinate exceeds C ≤ M. In units
//! of ε·M, a coordinate of a piece is off by at most 8, so the distance between two pieces by 2·8·√2 < 23. An offset
//! of up to 2·√2·C and its product with a direction round by 2·ε of that, and a test compares two, which is under
//! 12. So `noise` is at most 35, and in `f32` it is next to nothing.
//!
//! Pieces are taken to be disjoint only if they are computed to be more than `margin` = 12 + `noise` apart, so no
//! common point is lost. A result is given only where they are computed to be within `contact_distance` = 1.5·`margin`
//! ≤ 71. Along an overlap, this distance may be measured askew, which allows 1.12 times as much. With `noise` that is
//! 115. Rounding two parameters to `T` moves two points by at most ε/2 each at a speed of 6·√2·M, which is 9 more. The
//! sum is below δ = 8·ρ = 128, and in `f32` below 2·ρ.

use super::local::LocalCurve;
use crate::curve::CubicBezier;
use crate::intersect::interval::{Cell, Place};
use crate::intersect::precision::{CONTACT_PER_MARGIN, MARGIN, Precision};
use crate::numeric::Scale;

/// In units of ε·C: the rounding of a test on two pieces.
const TEST_ROUNDING: f64 = 12.0;

/// What a search works on. All lengths are in the rescaled frame.
#[derive(Clone, Copy)]
pub(super) struct CurvePair {
    pub(super) curves: [LocalCurve; 2],
    /// Whether an end of the first domain, by index, is exactly an end of the second.
    pub(super) shared_ends: [[bool; 2]; 2],
    /// A bound on the rounding of a computed distance between the curves.
    pub(super) noise: f64,
    /// Pieces further apart than this are disjoint even to within the rounding of the caller's type.
    pub(super) margin: f64,
    /// ε of the caller's type.
    pub(super) epsilon: f64,
}

impl CurvePair {
    #[inline]
    pub(super) fn new(a: &CubicBezier<f64>, b: &CubicBezier<f64>, Precision { magnitude, epsilon }: Precision) -> Self {
        let shared_ends = [[a.p0 == b.p0, a.p0 == b.p3], [a.p3 == b.p0, a.p3 == b.p3]];
        let factor = Scale::moderate(magnitude).factor;
        let (a, b, magnitude) = (a.scaled(factor), b.scaled(factor), magnitude * factor);
        let bounds = a.finite_control_box().finite_union(&b.finite_control_box());
        let (origin, radius) = ((bounds.min + bounds.max) * 0.5, bounds.size().magnitude() * 0.5);
        // The centre is itself rounded.
        let radius = radius + f64::EPSILON * magnitude;
        let curves = [LocalCurve::new(&a, origin), LocalCurve::new(&b, origin)];
        let of_pieces = core::f64::consts::SQRT_2 * (curves[0].noise(radius) + curves[1].noise(radius));
        let noise = of_pieces + TEST_ROUNDING * f64::EPSILON * radius;
        Self { curves, shared_ends, noise, margin: MARGIN * epsilon * magnitude + noise, epsilon }
    }

    /// Two curves with coordinates up to 1, each of which may be off by `error` from the curve that is meant.
    pub(super) fn of_inexact(a: &CubicBezier<f64>, b: &CubicBezier<f64>, error: f64) -> Self {
        let mut pair = Self::new(a, b, Precision::of(1.0));
        pair.shared_ends = [[false; 2]; 2];
        pair.curves.iter_mut().for_each(|curve| curve.direction_noise += 2.0 * error);
        pair.noise += 2.0 * core::f64::consts::SQRT_2 * error;
        Self { margin: pair.noise, ..pair }
    }

    /// Pieces within this of each other meet.
    #[inline]
    pub(super) fn contact_distance(&self) -> f64 {
        CONTACT_PER_MARGIN * self.margin
    }

    #[inline]
    pub(super) fn domain(&self) -> Cell {
        [self.curves[0].domain, self.curves[1].domain]
    }

    #[inline]
    pub(super) fn distance_at(&self, [s, t]: Place) -> f64 {
        (self.curves[0].point(s) - self.curves[1].point(t)).norm()
    }

    /// A corner of the cell at which the curves end on exactly one point.
    #[inline]
    pub(super) fn shared_end_in(&self, cell: Cell) -> Option<Place> {
        let [a, b] = self.domain().map(|interval| interval.ends());
        let is_in =
            |i: usize, j: usize| self.shared_ends[i][j] && cell[0].ends()[i] == a[i] && cell[1].ends()[j] == b[j];
        [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().find(|&(i, j)| is_in(i, j)).map(|(i, j)| [a[i], b[j]])
    }

    /// Moves each parameter onto an end that it is within rounding of, as long as the curves still meet there.
    pub(super) fn snapped_to_ends(&self, place: Place) -> Place {
        let snapped = [0, 1].map(|side| {
            let (curve, t) = (&self.curves[side], place[side]);
            let end = curve.domain.ends()[usize::from(t > curve.domain.along(0.5))];
            if curve.stays_within(end, t, self.margin) { end } else { t }
        });
        let choices = [snapped, [snapped[0], place[1]], [place[0], snapped[1]]];
        choices.into_iter().find(|&choice| self.distance_at(choice) <= self.contact_distance()).unwrap_or(place)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_moves_onto_ends_only_where_the_curves_still_meet() {
        let line = |from: f64| CubicBezier::from([0.0, 1.0, 2.0, 3.0].map(|x| [from + x, 0.0]));
        let precision = Precision { magnitude: 1.0, epsilon: 0.01 };
        // `margin` is 0.12 and `contact_distance` 0.18.
        let snapped = |gap: f64| CurvePair::new(&line(0.0), &line(3.0 - gap), precision).snapped_to_ends([0.97, 0.03]);
        assert_eq!([0.17, 0.2].map(snapped), [[1.0, 0.0], [1.0, 0.03]]);
    }
}
