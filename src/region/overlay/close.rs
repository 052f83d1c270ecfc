//! Certificates that two curves stay close together from end to end.
//!
//! Each test pairs the points of one curve with those of the other, at most `width` apart. Sliding one curve onto the
//! other along those pairs passes only over points within `width`/2 of one of them. So that is where the two differ in
//! their winding numbers.

use super::edge::keeps_left;
use crate::curve::CubicBezier;
use crate::numeric::{Point, Scalar};

type Curve = CubicBezier<f64>;

/// For one pair of curves. A slow end takes up to fifty, and a long sliver of unlike curves some hundreds. Curves that
/// need more count as apart, which is right but less tidy.
const MOST_HALVINGS: usize = 500;

/// Whether the curves are proved to stay within `width`.
pub(super) fn stay_close(a: &Curve, b: &Curve, width: f64) -> bool {
    a == b || Pairing::new(width).holds([a, b], [[0.0; 2], [1.0; 2]])
}

/// The same for two chains. At each step one of the two current segments ends, at its nearest point on the other.
pub(super) fn chains_stay_close(chains: [&[Curve]; 2], width: f64) -> bool {
    let (mut rest, mut from) = (chains, [0.0; 2]);
    loop {
        let curves = rest.map(|chain| &chain[0]);
        let end_of = |side: usize| {
            let mut to = [1.0; 2];
            to[1 - side] = nearest_between(curves[1 - side], from[1 - side], 1.0, curves[side].p3);
            Pairing::new(width).holds(curves, [from, to]).then_some((side, to))
        };
        match (0..2).filter(|&side| rest[side].len() > 1).find_map(end_of) {
            Some((side, to)) => (rest[side], from[side], from[1 - side]) = (&rest[side][1..], 0.0, to[1 - side]),
            None => return rest.map(<[_]>::len) == [1; 2] && Pairing::new(width).holds(curves, [from, [1.0; 2]]),
        }
    }
}

struct Pairing {
    width: f64,
    halvings_left: usize,
}

impl Pairing {
    fn new(width: f64) -> Self {
        Self { width, halvings_left: MOST_HALVINGS }
    }

    /// Whether the curves stay close from one pair of parameters to another.
    fn holds(&mut self, [a, b]: [&Curve; 2], [from, to]: [[f64; 2]; 2]) -> bool {
        let (first, second) = (a.subsegment(from[0]..to[0]), b.subsegment(from[1]..to[1]));
        let is_close = |offset: Point<f64>| offset.square() <= self.width.squared();
        if !is_close(first.p0 - second.p0) || !is_close(first.p3 - second.p3) {
            return false;
        }
        // Curves are no further apart than their control points.
        if is_close(first.p1 - second.p1) && is_close(first.p2 - second.p2) {
            return true;
        }
        // If each stays between two copies of the other that are moved to either side, lines along that move pair them.
        if let Some(along) = (first.p3 - first.p0).normalize() {
            let shift = along.left() * self.width;
            let is_between =
                |a: &Curve, b: &Curve| keeps_left(a, shift, b) && keeps_left(&a.reverse(), -shift, &b.reverse());
            if is_between(&first, &second) && is_between(&second, &first) {
                return true;
            }
        }
        if self.halvings_left == 0 {
            return false;
        }
        self.halvings_left -= 1;
        let t = from[0].midpoint(to[0]);
        let middle = [t, nearest_between(b, from[1], to[1], a.eval(t))];
        self.holds([a, b], [from, middle]) && self.holds([a, b], [middle, to])
    }
}

/// The parameter in a range at which the curve is nearest to a point.
pub(super) fn nearest_between(curve: &Curve, from: f64, to: f64, point: Point<f64>) -> f64 {
    from + (to - from) * curve.subsegment(from..to).nearest_t(point)
}
