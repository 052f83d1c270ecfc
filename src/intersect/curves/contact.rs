//! Turning the cells that a search accepted into results.
//!
//! The first search looks for all that is within the rounding of the caller's type. Where that finds more than
//! crossings, a second one at the noise of `f64` says which part of it can hold exact common points, and whether a
//! contact is really a shallow crossing.

use super::overlap::{find_overlaps, stay_together};
use super::pair::Pair;
use super::search::search;
use crate::curve::CubicBezier;
use crate::intersect::hit::{Hit, HitList};
use crate::intersect::interval::{Cell, Interval, Place, covers, gap, hull};
use crate::intersect::outcome::IntersectionKind::{Contact, Crossing, Overlap};
use crate::intersect::precision::Precision;

/// In units of `touch`. A gap that hovers about the margin breaks a contact into parts, which this joins again.
const BRIDGE: f64 = 2.0;

/// Two crossings at a smaller sine than this, with only rounding between them, are a rounded tangency.
const STEEP: f64 = 1.0 / 256.0;

/// Newton's method starts about √ε from a tangency, or further from a flat one, where it is slow and less is needed.
const TANGENCY_STEPS: usize = 6;

/// Fills an empty list with the meetings of two finite curves.
pub(crate) fn intersect_curves(a: &CubicBezier<f64>, b: &CubicBezier<f64>, precision: Precision, found: &mut HitList) {
    intersect_pair(&Pair::new(a, b, precision), found);
}

/// Everything that the two domains have in common, by rising parameter.
#[inline]
pub(super) fn intersect_pair(pair: &Pair, found: &mut HitList) {
    search(pair, pair.domain(), pair.near, found);
    if found.iter().any(|hit| !hit.is_transversal && !hit.is_single_point()) {
        settle_contacts(pair, found);
    }
    if found.len() > 1 {
        // The ranges of a crossing must hold no other common point, even once they are rounded.
        let is_frail = |hit: &Hit| hit.kind != Overlap && !hit.is_transversal;
        while found.join_first(|a, b| is_frail(a) && is_frail(b) && gap(a.cell, b.cell) <= 2.0 * pair.epsilon) {}
    }
    // A contact that was joined from several may have kept the place of another.
    for contact in found.iter_mut().filter(|hit| is_open(hit)) {
        contact.place = pair.shared_end_in(contact.cell).unwrap_or(contact.place);
    }
    if found.len() > 1 {
        found.sort_by_key(|hit| hit.place);
    }
}

#[inline]
fn is_open(hit: &Hit) -> bool {
    hit.kind == Contact && !hit.is_single_point()
}

#[inline(never)]
fn settle_contacts(pair: &Pair, found: &mut HitList) {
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
            _ if !is_open(hit) => found.add(*hit),
            _ if has_overlaps => found.add(placed(pair, hit, Some(hit.cell))),
            _ => look_closer(pair, hit, found),
        }
    }
}

fn are_one_contact(pair: &Pair, a: &Hit, b: &Hit) -> bool {
    let can_join = |hit: &Hit| hit.kind != Overlap && !hit.is_transversal;
    (a.kind == Contact || b.kind == Contact)
        && can_join(a)
        && can_join(b)
        && (gap(a.cell, b.cell) <= 0.0 || stay_together(pair, a.place, b.place, BRIDGE * pair.touch()))
}

/// Adds what a search of a contact at the noise of `f64` shows it to be.
fn look_closer(pair: &Pair, contact: &Hit, found: &mut HitList) {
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
            found.add(if is_open(hit) { placed(pair, hit, Some(hit.cell)) } else { *hit });
        }
    } else {
        found.add(placed(pair, contact, inside.iter().map(|hit| hit.cell).reduce(hull)));
    }
}

/// The contact at its best place, given the cell that holds its exact common points if it can have any.
fn placed(pair: &Pair, contact: &Hit, exact: Option<Cell>) -> Hit {
    let zone = contact.cell;
    let meets = |place: &Place| pair.distance_at(*place) <= pair.touch();
    let middle = || {
        let s = exact.unwrap_or(zone)[0].along(0.5);
        [s, pair.curves[1].piece(zone[1]).foot(pair.curves[0].point(s))]
    };
    let place = pair
        .shared_end_in(zone)
        .or_else(|| nearest_end(pair, zone).filter(meets).map(|place| pair.snapped_to_ends(place)))
        .or_else(|| tangency(pair, middle(), zone).filter(meets))
        .or_else(|| Some(middle()).filter(meets))
        .unwrap_or(contact.place);
    let cell = exact.map_or(place.map(Interval::at), |exact| hull(exact, place.map(Interval::at)));
    Hit { zone: hull(contact.zone, cell), ..Hit::contact(place, cell) }
}

/// Of the curves' ends in a cell, the one that is nearest to the other curve, with its foot.
fn nearest_end(pair: &Pair, cell: Cell) -> Option<Place> {
    let ends = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter_map(|(side, end)| {
        let mut place = [pair.curves[side].domain.ends()[end]; 2];
        (cell[side].ends()[end] == place[side]).then(|| {
            place[1 - side] = pair.curves[1 - side].piece(cell[1 - side]).foot(pair.curves[side].point(place[side]));
            place
        })
    });
    ends.min_by(|&a, &b| pair.distance_at(a).total_cmp(&pair.distance_at(b)))
}

/// The place in a cell where the tangents are parallel and the points are level, by Newton's method.
fn tangency(pair: &Pair, [mut s, mut t]: Place, cell: Cell) -> Option<Place> {
    let [a, b] = &pair.curves;
    for _ in 0..TANGENCY_STEPS {
        let (u, v) = (a.velocity(s), b.velocity(t));
        let (turn, lead) = (u.cross(v), (a.point(s) - b.point(t)).dot(u));
        let (turn_by, lead_by) = ([a.acceleration(s).cross(v), u.cross(b.acceleration(t))], [u.square(), -v.dot(u)]);
        let determinant = turn_by[0] * lead_by[1] - turn_by[1] * lead_by[0];
        s -= (turn * lead_by[1] - lead * turn_by[1]) / determinant;
        t -= (lead * turn_by[0] - turn * lead_by[0]) / determinant;
    }
    covers(cell, [Interval::at(s), Interval::at(t)]).then_some([s, t])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// They are 0.02 apart in t, and steep.
    #[test]
    fn crossings_that_rounding_would_put_in_one_range_are_one_contact() {
        let arch = CubicBezier::new((0.0, 0.0), (1.0, 4.0), (2.0, 4.0), (3.0, 0.0));
        let level = arch.map(|point| [point.x(), 3.0 - 12e-4].into());
        for (epsilon, kinds) in [(0.009, &[Crossing; 2][..]), (0.011, &[Contact])] {
            let mut found = HitList::new();
            intersect_pair(&Pair::new(&arch, &level, Precision { magnitude: 0.1, epsilon }), &mut found);
            assert!(found.iter().map(|hit| &hit.kind).eq(kinds), "{found:?}");
        }
    }

    #[test]
    fn a_contact_takes_in_no_clear_crossing_and_nothing_across_a_gap() {
        let arch = CubicBezier::new((0.0, 0.0), (1.0, 0.5), (2.0, 0.5), (3.0, 0.0));
        let pair = Pair::new(&arch, &arch.map(|point| [point.x(), 0.0].into()), Precision::of(3.0));
        let [start, end] = [0.0, 1.0].map(|t| Hit::contact([t; 2], [Interval::at(t); 2]));
        let (frail, overlap) = (Hit { kind: Crossing, ..start }, Hit { kind: Overlap, ..start });
        let others = [start, frail, Hit { is_transversal: true, ..frail }, overlap, end];
        let joins =
            others.map(|other| [are_one_contact(&pair, &start, &other), are_one_contact(&pair, &other, &start)]);
        assert_eq!(joins, [true, true, false, false, false].map(|join| [join; 2]));
    }
}
