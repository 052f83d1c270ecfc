//! A curve with itself.

use super::contact::intersect_pair;
use super::local::taxicab;
use super::pair::Pair;
use crate::curve::CubicBezier;
use crate::intersect::hit::{Hit, HitList};
use crate::intersect::interval::Interval;
use crate::intersect::outcome::IntersectionKind;
use crate::intersect::precision::Precision;
use crate::numeric::{Scalar, sign_changes};

/// In units of `touch`: a narrower curve may lie on itself.
const NARROW: f64 = 16.0;

/// Fills an empty list with the meetings of a finite curve with itself.
pub(crate) fn intersect_self(curve: &CubicBezier<f64>, precision: Precision, found: &mut HitList) {
    let whole = Pair::new(curve, curve, precision);
    let cone = whole.curves[0].cone(Interval::WHOLE);
    if curve.is_point() || cone.advances_along(cone.axis()) {
        return;
    }
    let [first, second] = turns(&whole);
    let legs = [
        Interval { start: 0.0, end: first },
        Interval { start: first, end: second },
        Interval { start: second, end: 1.0 },
    ];
    for (earlier, later) in [(0, 1), (0, 2), (1, 2)].map(|(i, j)| (legs[i], legs[j])) {
        if earlier.width() == 0.0 || later.width() == 0.0 {
            continue;
        }
        let (mut pair, mut between) = (whole, HitList::new());
        (pair.curves[0].domain, pair.curves[1].domain) = (earlier, later);
        let closes = earlier.start == 0.0 && later.end == 1.0 && curve.p0 == curve.p3;
        pair.shared_ends = [[false, closes], [earlier.end == later.start, false]];
        intersect_pair(&pair, &mut between);
        let is_one_pass = |&Hit { kind, zone: [a, b], .. }: &Hit| {
            kind == IntersectionKind::Contact && whole.curves[0].stays_within(a.end, b.start, 2.0 * whole.touch())
        };
        for hit in between.iter().filter(|hit| !is_one_pass(hit)) {
            found.push(*hit);
        }
    }
    found.sort_by_key(|hit| hit.place);
}

/// Parameters that cut a curve into legs that do not meet themselves, padded with 1.
///
/// A leg that is monotone along any one direction will do. Across its cubic term a curve is a parabola, whose apex is
/// midway between the two passes of a loop, so that the cut stays clear of the crossing. A curve with no width in that
/// direction is cut where it turns along its length.
fn turns(pair: &Pair) -> [f64; 2] {
    let sides @ [a, b, c] = pair.curves[0].curve.sides();
    let cubic_term = (c - b) - (b - a);
    let (start, end) = (cubic_term.cross(a), cubic_term.cross(c));
    if start.abs().greater(end.abs()) > NARROW * pair.touch() * taxicab(cubic_term) {
        return [if (start < 0.0) != (end < 0.0) { (start / (start - end)).within_unit() } else { 1.0 }, 1.0];
    }
    let extent = pair.curves[0].curve.finite_control_box().size();
    sign_changes(sides.map(|side| side[usize::from(extent.y() > extent.x())]))
}
