//! A curve with itself.
//!
//! It is cut into up to three pieces that cannot meet themselves, and each two of those are intersected. Where they
//! join they always meet, which is left out unless a thin loop may hide there.

use super::classify::intersect_pair;
use super::magnify::beyond_tip;
use super::pair::CurvePair;
use crate::curve::CubicBezier;
use crate::intersect::hit::HitList;
use crate::intersect::interval::Interval;
use crate::intersect::outcome::IntersectionKind::Contact;
use crate::intersect::precision::Precision;
use crate::numeric::{Scalar, Scale, Twofold, sign_changes};

/// In units of `contact_distance`: a narrower curve may lie on itself.
const NARROW: f64 = 16.0;

/// Fills an empty list with the intersections of a finite curve with itself.
pub(crate) fn intersect_self(curve: &CubicBezier<f64>, precision: Precision, found: &mut HitList) {
    let whole = CurvePair::new(curve, curve, precision);
    let cone = whole.curves[0].cone(Interval::WHOLE);
    if curve.is_point() || cone.advances_along(cone.axis()) {
        return;
    }
    let [first, second] = turns(&curve.scaled(Scale::moderate(precision.magnitude).factor), whole.contact_distance());
    let pieces = [
        Interval { start: 0.0, end: first },
        Interval { start: first, end: second },
        Interval { start: second, end: 1.0 },
    ];
    for (earlier, later) in [(0, 1), (0, 2), (1, 2)].map(|(i, j)| (pieces[i], pieces[j])) {
        if earlier.width() == 0.0 || later.width() == 0.0 {
            continue;
        }
        let (mut pair, mut between) = (whole, HitList::new());
        (pair.curves[0].domain, pair.curves[1].domain) = (earlier, later);
        let closes = earlier.start == 0.0 && later.end == 1.0 && curve.p0 == curve.p3;
        pair.shared_ends = [[false, closes], [earlier.end == later.start, false]];
        intersect_pair(&pair, &mut between);
        for hit in between.iter() {
            let [a, b] = hit.zone;
            let is_at_tip =
                hit.kind == Contact && whole.curves[0].stays_within(a.end, b.start, 2.0 * whole.contact_distance());
            let kept = if is_at_tip { beyond_tip([curve; 2], hit, curve.eval(a.end), precision) } else { Some(*hit) };
            kept.into_iter().for_each(|hit| found.push(hit));
        }
    }
    found.sort_by_key(|hit| hit.place);
}

/// Parameters that cut a curve into pieces that do not meet themselves, padded with 1.
///
/// A piece that is monotone along any one direction will do. Across its cubic term a curve is a parabola, whose apex is
/// midway between the two passes of a loop, so that the cut stays clear of the crossing. A curve with no width in that
/// direction is cut where it turns along its length.
fn turns(curve: &CubicBezier<f64>, contact_distance: f64) -> [f64; 2] {
    // On a thin curve these products cancel, and an apex that is off would leave a short loop within one piece.
    let [a, b, c] = [0, 1, 2].map(|i| Twofold::sum(curve.points()[i + 1], -curve.points()[i]));
    let [ab, ac, bc] = [a.cross(b), a.cross(c), b.cross(c)].map(|product| product.rounded()[0]);
    // The cross products of the cubic term, a − 2·b + c, with the tangents at the ends.
    let (start, end) = (2.0 * ab - ac, ac - 2.0 * bc);
    let sides @ [a, b, c] = curve.sides();
    if start.abs().greater(end.abs())
        > NARROW * (contact_distance * ((c - b) - (b - a)).taxicab() + f64::EPSILON * ac.abs())
    {
        return [if (start < 0.0) != (end < 0.0) { (start / (start - end)).within_unit() } else { 1.0 }, 1.0];
    }
    let extent = curve.finite_control_box().size();
    sign_changes(sides.map(|side| side[usize::from(extent.y() > extent.x())]))
}
