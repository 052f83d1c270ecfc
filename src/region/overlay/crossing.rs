//! The height at which two neighbours in the sweep must change places.
//!
//! The heights that two rising edges share are halved until, in each slab, one of these holds:
//!
//! - the left edge is proved to stay left, but for the rounding ρ;
//! - no tangent of one is parallel to a tangent of the other, so they cross at most once, and the ends tell;
//! - the slab is no higher than ρ. Its top then tells, for an edge that passes a point within the slab is that near it.
//!
//! So neighbours that change places when told are never the wrong way round by more than 2·ρ. Tangencies and overlaps
//! need no case of their own: edges that never come apart the wrong way are not told to change.
//!
//! The slabs, and the crossing in each, have the same bits whichever edge is on the left, and do not depend on how far
//! the sweep has come. At any height, therefore, at most one of the two orders is told to change, and the sweep ends.

use super::edge::{Edge, keeps_left, point_and_derivative};
use crate::curve::CubicBezier;
use crate::numeric::Scalar;

/// Newton's method needs three or four from a good start. Where it needs more, halving the slab gives a better start.
const MOST_NEWTON_STEPS: usize = 7;

/// Both edges at one height.
#[derive(Clone, Copy)]
struct Section {
    y: f64,
    t: [f64; 2],
    x: [f64; 2],
}

impl Section {
    /// How far the left edge is to the right of the other.
    fn excess(&self) -> f64 {
        self.x[0] - self.x[1]
    }
}

struct Neighbours<'a> {
    edges: [&'a Edge; 2],
    now: f64,
    rounding: f64,
}

/// The first height, from `now` on, at which `left` belongs to the right of `right`.
#[inline]
pub(super) fn next_crossing(left: &Edge, right: &Edge, now: f64, rounding: f64) -> Option<f64> {
    if left.x_range()[1] <= right.x_range()[0] {
        return None;
    }
    Neighbours { edges: [left, right], now, rounding }.next_crossing()
}

impl Neighbours<'_> {
    fn next_crossing(&self) -> Option<f64> {
        let [left, right] = self.edges.map(|edge| &edge.curve);
        let top = self.section(left.p3.y().lesser(right.p3.y()));
        let below = || self.search(&self.section(left.p0.y().greater(right.p0.y())), &top);
        // A level edge has no slab, and a nearly level one is within ρ of the other all along. The top is exact for
        // both.
        (self.now < top.y).then(below).flatten().or(self.is_clear(top.excess()).then_some(top.y))
    }

    fn section(&self, y: f64) -> Section {
        let [left, right] = self.edges;
        let t = [left.t_at_height(y), right.t_at_height(y)];
        Section { y, t, x: [left.eval(t[0]).x(), right.eval(t[1]).x()] }
    }

    /// Whether a difference in x is positive beyond its rounding.
    fn is_clear(&self, difference: f64) -> bool {
        difference > self.rounding / 2.0
    }

    fn search(&self, low: &Section, high: &Section) -> Option<f64> {
        if high.y <= self.now || !self.is_clear(low.x[0].greater(high.x[0]) - low.x[1].lesser(high.x[1])) {
            return None;
        }
        let start = low.y.greater(self.now);
        let [starts_wrong, ends_wrong] = [low, high].map(|section| self.is_clear(section.excess()));
        if high.y - low.y <= self.rounding {
            return ends_wrong.then_some(start);
        }

        let are_lines = self.edges[0].is_line && self.edges[1].is_line;
        let pieces =
            (!are_lines).then(|| [0, 1].map(|side| self.edges[side].curve.subsegment(low.t[side]..high.t[side])));
        let cross_once = pieces.as_ref().is_none_or(are_transversal);
        if cross_once && !starts_wrong && !ends_wrong
            || pieces.as_ref().is_some_and(|pieces| self.stay_in_order(pieces))
        {
            return None;
        }
        if cross_once {
            if !self.is_clear(-low.excess()) && !self.is_clear(-high.excess()) {
                return Some(start);
            }
            let share = low.excess() / (low.excess() - high.excess());
            let crossing = match &pieces {
                None => Some(low.y + (high.y - low.y) * share),
                Some(pieces) => newton(pieces, share, self.rounding / 4.0),
            };
            if let Some(y) = crossing {
                let y = y.within(start, high.y);
                return if ends_wrong { Some(y) } else { (start < y).then_some(start) };
            }
        }
        let middle = self.section(low.y.midpoint(high.y));
        self.search(low, &middle).or_else(|| self.search(&middle, high))
    }

    /// Whether the left piece is proved to stay left once it is moved by ρ on each axis, away from the other.
    fn stay_in_order(&self, [left, right]: &[CubicBezier<f64>; 2]) -> bool {
        let shift = |side: usize| self.edges[side].diagonal().left() * self.rounding;
        keeps_left(left, shift(1), right) || keeps_left(&right.reverse(), -shift(0), &left.reverse())
    }
}

/// Whether every tangent of one curve turns the same way to every tangent of the other.
fn are_transversal([a, b]: &[CubicBezier<f64>; 2]) -> bool {
    let (mut least, mut most) = (0.0, 0.0);
    for first in a.sides() {
        for second in b.sides() {
            let turn = first.cross(second);
            (least, most) = (turn.lesser(least), turn.greater(most));
        }
    }
    least == 0.0 || most == 0.0
}

/// The height of a place where the curves are within `accuracy` on each axis, if one is found from the parameter
/// `start`.
fn newton([a, b]: &[CubicBezier<f64>; 2], start: f64, accuracy: f64) -> Option<f64> {
    let (mut s, mut t) = (start, start);
    for _ in 0..MOST_NEWTON_STEPS {
        let [(on_a, along_a), (on_b, along_b)] = [point_and_derivative(a, s), point_and_derivative(b, t)];
        let offset = on_a - on_b;
        if offset.magnitude() <= accuracy {
            return Some(on_a.y().midpoint(on_b.y()));
        }
        let turn = along_a.cross(along_b);
        s = (s - offset.cross(along_b) / turn).within_unit();
        t = (t - offset.cross(along_a) / turn).within_unit();
    }
    None
}
