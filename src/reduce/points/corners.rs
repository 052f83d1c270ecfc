//! The corners of a polyline, as against its bends and its jitter.
//!
//! An arc that turns by θ bulges by L·θ/8 from its chord L. So on a smooth curve, whatever its radius, arms of length L
//! meet at an angle θ with θ·L ≤ 8 limits. At a corner θ·L has no such bound. Only the vertices of the Douglas-Peucker
//! polygon are tested, since that has one at the tip of each corner.

use alloc::vec::Vec;

use super::polyline::{Polyline, SHORTEST_ARM, tangent};
use crate::numeric::Point;
use crate::reduce::source::turn;

/// The least θ·L of a corner, in limits. It is twice that of a smooth curve, which leaves room for jitter.
const LEAST_STRENGTH: f64 = 16.0;

/// The least turn of a corner, in radians.
const LEAST_TURN: f64 = 0.05;

/// A `turn`, 2·tan(θ/2), of about 58°. No jitter turns so far beside a long arm, so the other arm may then be short.
const SHARP_TURN: f64 = 1.1;

/// A corner keeps `CONCENTRATION` of its turn θ on short arms, of `NEAR_STRENGTH`/θ limits but at least `SHORTEST_ARM`.
/// A rounded bend between straight sides has less.
const CONCENTRATION: f64 = 0.65;
const NEAR_STRENGTH: f64 = 2.5;

/// The way from a vertex to one side: its next two vertices on the polygon.
#[derive(Clone, Copy)]
struct Side {
    vertex: usize,
    next: usize,
    second: usize,
}

/// The inner vertices of the polyline's `polygon` that are corners, in order.
pub(in crate::reduce) fn corners<const D: usize>(polyline: Polyline<D>, polygon: &[usize]) -> Vec<usize> {
    let inner = (1..polygon.len() - 1).filter(|&i| is_corner(polyline, [behind(polygon, i), ahead(polygon, i)]));
    inner.map(|index| polygon[index]).collect()
}

/// The direction in which a polyline that ends where it starts runs through that point, unless it is a corner.
pub(in crate::reduce) fn direction_at_seam<const D: usize>(
    polyline: Polyline<D>,
    polygon: &[usize],
) -> Option<Point<f64, D>> {
    let sides = [behind(polygon, polygon.len() - 1), ahead(polygon, 0)];
    let arms = sides.map(|side| polyline.arm_towards(side.vertex, side.second));
    let has_arms = arms.iter().all(|arm| arm.norm() >= SHORTEST_ARM * polyline.limit);
    tangent(arms).filter(|_| has_arms && !is_corner(polyline, sides))
}

fn behind(polygon: &[usize], index: usize) -> Side {
    Side { vertex: polygon[index], next: polygon[index - 1], second: polygon[index.saturating_sub(2)] }
}

fn ahead(polygon: &[usize], index: usize) -> Side {
    Side { vertex: polygon[index], next: polygon[index + 1], second: polygon[(index + 2).min(polygon.len() - 1)] }
}

fn is_corner<const D: usize>(polyline: Polyline<D>, sides: [Side; 2]) -> bool {
    let arms = sides.map(|side| polyline.arm(side.vertex, side.next, side.second));
    let (angle, [a, b]) = (turn(arms), arms.map(Point::norm));
    // A straight side must not count in full beside an arc that it runs into smoothly.
    let length = if angle >= SHARP_TURN { a.max(b) } else { a.min(b) };
    let has_near_turn = || {
        let near = (NEAR_STRENGTH / angle).max(SHORTEST_ARM) * polyline.limit;
        let near_arms = sides.map(|side| polyline.chord(side.vertex, polyline.reach(side.vertex, side.next, near)));
        // Beyond a right angle, more makes no difference.
        turn(near_arms) >= CONCENTRATION * angle.min(2.0)
    };
    angle >= LEAST_TURN && angle * length >= LEAST_STRENGTH * polyline.limit && has_near_turn()
}
