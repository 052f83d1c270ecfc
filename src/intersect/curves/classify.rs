//! The intersections of two curves: running the searches, and deciding what kind each result is.
//!
//! The first search finds all that is within the rounding of the caller's type. Usually that is transversal crossings
//! and shared ends, which are final. Anything else may be part of an overlap, so those are looked for. Then a second
//! search, at the noise of `f64`, says which part of a contact can hold exact common points, and whether it is really a
//! shallow crossing.

use super::contact::placed;
use super::overlap::{find_overlaps, stay_together};
use super::pair::CurvePair;
use super::search::search;
use crate::curve::CubicBezier;
use crate::intersect::hit::{Hit, HitList};
use crate::intersect::interval::{gap, hull};
use crate::intersect::outcome::IntersectionKind::{Contact, Crossing, Overlap};
use crate::intersect::precision::Precision;

/// In units of `contact_distance`. A gap that hovers about the margin breaks a contact into parts, which this joins
/// again.
const BRIDGE: f64 = 2.0;

/// Two crossings at a smaller sine than this, with only rounding between them, are a rounded tangency.
const STEEP: f64 = 1.0 / 256.0;

/// Fills an empty list with the intersections of two finite curves.
pub(crate) fn intersect_curves(a: &CubicBezier<f64>, b: &CubicBezier<f64>, precision: Precision, found: &mut HitList) {
    intersect_pair(&CurvePair::new(a, b, precision), found);
}

/// Everything that the two domains have in common, by rising parameter.
#[inline]
pub(super) fn intersect_pair(pair: &CurvePair, found: &mut HitList) {
    search(pair, pair.domain(), pair.margin, found);
    if found.iter().any(|hit| !hit.is_transversal && !hit.is_single_point()) {
        settle_contacts(pair, found);
    }
    if found.len() > 1 {
        // The ranges of a crossing must hold no other common point, even once they are rounded.
        let is_marginal = |hit: &Hit| hit.kind != Overlap && !hit.is_transversal;
        while found.join_first(|a, b| is_marginal(a) && is_marginal(b) && gap(a.cell, b.cell) <= 2.0 * pair.epsilon) {}
    }
    // A contact that was joined from several may have kept the place of another.
    for contact in found.iter_mut().filter(|hit| is_unplaced(hit)) {
        contact.place = pair.shared_end_in(contact.cell).unwrap_or(contact.place);
    }
    if found.len() > 1 {
        found.sort_by_key(|hit| hit.place);
    }
}

/// Whether a hit is a contact that still needs its best place.
#[inline]
fn is_unplaced(hit: &Hit) -> bool {
    hit.kind == Contact && !hit.is_single_point()
}

/// Replaces the raw contacts of the first search by overlaps, shallow crossings and placed contacts.
#[inline(never)]
fn settle_contacts(pair: &CurvePair, found: &mut HitList) {
    let overlaps = find_overlaps(pair);
    let has_overlaps = overlaps.len() > 0;
    if has_overlaps {
        *found = overlaps;
        search(pair, pair.domain(), pair.noise, found);
    }
    while found.join_first(|a, b| are_one_contact(pair, a, b)) {}
    for hit in core::mem::replace(found, HitList::new()).iter() {
        match hit.kind {
            Overlap => found.push(*hit),
            _ if !is_unplaced(hit) => found.add(*hit),
            _ if has_overlaps => found.add(placed(pair, hit, Some(hit.cell))),
            _ => refine_contact(pair, hit, found),
        }
    }
}

/// Whether two hits may be parts of one tangency: they touch, or the curves stay together all the way between them.
fn are_one_contact(pair: &CurvePair, a: &Hit, b: &Hit) -> bool {
    let can_join = |hit: &Hit| hit.kind != Overlap && !hit.is_transversal;
    can_join(a)
        && can_join(b)
        && (gap(a.cell, b.cell) <= 0.0 || stay_together(pair, a.place, b.place, BRIDGE * pair.contact_distance()))
}

/// Adds what a search of a contact at the noise of `f64` shows it to be.
fn refine_contact(pair: &CurvePair, contact: &Hit, found: &mut HitList) {
    let mut inside = HitList::new();
    search(pair, contact.cell, pair.noise, &mut inside);
    let crossings = inside.iter().filter(|hit| hit.kind == Crossing);
    let is_steep = |&Hit { place: [s, t], .. }: &Hit| {
        let (first, second) = (pair.curves[0].velocity(s), pair.curves[1].velocity(t));
        first.cross(second).abs() >= STEEP * first.norm() * second.norm()
    };
    let count = crossings.clone().count();
    let is_resolved = inside.iter().all(|hit| hit.kind == Crossing || pair.shared_end_in(hit.cell).is_some());
    if is_resolved && (count == 1 || (count > 1 && crossings.clone().all(is_steep))) {
        for hit in inside.iter() {
            found.add(if is_unplaced(hit) { placed(pair, hit, Some(hit.cell)) } else { *hit });
        }
    } else {
        found.add(placed(pair, contact, inside.iter().map(|hit| hit.cell).reduce(hull)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::intersect::interval::Interval;

    /// They are 0.02 apart in t, and steep.
    #[test]
    fn crossings_that_rounding_would_put_in_one_range_are_one_contact() {
        let arch = CubicBezier::new((0.0, 0.0), (1.0, 4.0), (2.0, 4.0), (3.0, 0.0));
        let level = arch.map(|point| [point.x(), 3.0 - 12e-4].into());
        for (epsilon, kinds) in [(0.009, &[Crossing; 2][..]), (0.011, &[Contact])] {
            let mut found = HitList::new();
            intersect_pair(&CurvePair::new(&arch, &level, Precision { magnitude: 0.1, epsilon }), &mut found);
            assert!(found.iter().map(|hit| &hit.kind).eq(kinds), "{found:?}");
        }
    }

    #[test]
    fn a_contact_takes_in_no_transversal_crossing_and_nothing_across_a_gap() {
        let arch = CubicBezier::new((0.0, 0.0), (1.0, 0.5), (2.0, 0.5), (3.0, 0.0));
        let pair = CurvePair::new(&arch, &arch.map(|point| [point.x(), 0.0].into()), Precision::of(3.0));
        let [start, end] = [0.0, 1.0].map(|t| Hit::contact([t; 2], [Interval::at(t); 2]));
        let (marginal, overlap) = (Hit { kind: Crossing, ..start }, Hit { kind: Overlap, ..start });
        let others = [start, marginal, Hit { is_transversal: true, ..marginal }, overlap, end];
        let joins =
            others.map(|other| [are_one_contact(&pair, &start, &other), are_one_contact(&pair, &other, &start)]);
        assert_eq!(joins, [true, true, false, false, false].map(|join| [join; 2]));
    }
}
