//! How often a curve crosses the ray from a point to the right.
//!
//! A point counts as above the ray or not, so one that is level with it needs no special case. A piece that is all to
//! the right crosses as often as its ends say, net, and a piece that is all to the left, above or below does not
//! cross. Any other is halved. The ends of a segment are judged by the stored nodes, and two halves share their middle,
//! so the count is exact for some closed outline near the true one.
//!
//! # Rounding
//!
//! Only a piece whose box holds the point is halved. From that point its coordinates are therefore within its extent,
//! which after k halvings is at most 2·M·(1 − (1 − 2⁻ᵏ)³). These sum to 6.3·M, and a halving rounds by 3·u, with u =
//! ε/2, of the extent. With ε·M for moving the origin that is 10.5·ε·M on each axis, and a distance under ρ.

use num_traits::Float;

use crate::curve::CubicBezier;
use crate::numeric::{Point, Scalar, Scale};

/// A piece is then far smaller than ρ, so the point is on the outline and either count will do.
const MOST_HALVINGS: u32 = 56;

/// The upward crossings less the downward ones, for a finite curve and point.
#[inline(always)]
pub(crate) fn ray_crossings<T: Float>(curve: &CubicBezier<T>, from: Point<T>) -> i32 {
    let bounds = curve.finite_control_box();
    if (bounds.min.y() > from.y()) | (bounds.max.y() <= from.y()) | (bounds.max.x() <= from.x()) {
        return 0;
    }
    let ends_above = [curve.p0.y() > from.y(), curve.p3.y() > from.y()];
    if bounds.min.x() > from.x() {
        net_rise(ends_above)
    } else {
        crossings_nearby(&curve.cast(), from.cast(), ends_above)
    }
}

#[inline(always)]
fn net_rise([start_above, end_above]: [bool; 2]) -> i32 {
    i32::from(end_above) - i32::from(start_above)
}

#[inline(never)]
fn crossings_nearby(curve: &CubicBezier<f64>, from: Point<f64>, ends_above: [bool; 2]) -> i32 {
    let factor = Scale::moderate(curve.magnitude()).factor;
    let moved = curve.map(|point| point * factor - from * factor);
    if curve.is_line() {
        // A wrong sign takes a point within 4·u of the line's length from it.
        let rise = net_rise(ends_above);
        return if moved.p0.cross(moved.p3) * f64::from(rise) > 0.0 { rise } else { 0 };
    }
    crossings_of_halves(&moved, ends_above, MOST_HALVINGS)
}

/// The ray starts at the origin.
fn crossings_of_halves(curve: &CubicBezier<f64>, [start_above, end_above]: [bool; 2], halvings_left: u32) -> i32 {
    let between = |a: Point<f64>, b: Point<f64>| (a + b) * f64::half();
    let CubicBezier { p0, p1, p2, p3 } = *curve;
    let (first, inner, last) = (between(p0, p1), between(p1, p2), between(p2, p3));
    let (before, after) = (between(first, inner), between(inner, last));
    let middle = between(before, after);
    let count = |half: CubicBezier<f64>, ends_above: [bool; 2]| {
        let bounds = half.finite_control_box();
        let is_level = (bounds.min.y() <= 0.0) & (bounds.max.y() > 0.0) | (ends_above[0] != ends_above[1]);
        if !is_level | (bounds.max.x() <= 0.0) {
            0
        } else if bounds.min.x() > 0.0 || halvings_left == 0 {
            net_rise(ends_above)
        } else {
            crossings_of_halves(&half, ends_above, halvings_left - 1)
        }
    };
    count([p0, first, before, middle].into(), [start_above, middle.y() > 0.0])
        + count([middle, after, last, p3].into(), [middle.y() > 0.0, end_above])
}
