//! Stretches along which two curves coincide.
//!
//! Polynomial curves that share a stretch share all that they can: an overlap stops only where a curve ends or turns
//! back. Each curve is cut at its extrema into monotone pieces, which pass a point only once. Two of those can overlap
//! only between ends of theirs, which is then certified. Stretches that carry on from one another are joined.

use super::local::{LocalCurve, Subcurve};
use super::pair::CurvePair;
use super::parallel::CommonAxis;
use crate::intersect::hit::{Hit, HitList};
use crate::intersect::interval::{Cell, Interval, Place, covers, gap, hull};
use crate::intersect::outcome::IntersectionKind;
use crate::measure::distance_from_chord;
use crate::numeric::Scalar;

/// How many pieces a certificate may look at. An end at a cusp takes about two for each bit of precision.
const CERTIFICATE_PIECES: u32 = 256;

/// In units of `contact_distance`: a shorter stretch is a contact.
const SHORTEST: f64 = 2.0;

/// A curve counts as turning back where speed²/acceleration, the length of the turn, is below this many
/// `contact_distance`.
const SHARPEST_BEND: f64 = 4.0;

/// In units of `contact_distance`: stretches that are further apart are not tried as one. More would only cost time.
const LONGEST_BREAK: f64 = 16.0;

/// Every overlap that lies in no other.
pub(super) fn find_overlaps(pair: &CurvePair) -> HitList {
    let mut stretches = HitList::new();
    for first in monotone_pieces(&pair.curves[0]) {
        for second in monotone_pieces(&pair.curves[1]) {
            if let Some(mut stretch) = common_stretch(pair, &[first, second]) {
                while let Some(other) = stretches.take(|other| joined(pair, other, &stretch).is_some()) {
                    stretch = joined(pair, &other, &stretch).unwrap_or(stretch);
                }
                stretches.push(stretch);
            }
        }
    }
    stretches.sort_by_key(|stretch| [-stretch.cell[0].width() - stretch.cell[1].width(), stretch.place[0]]);
    let mut overlaps = HitList::new();
    for stretch in stretches.iter().filter(|stretch| stretch.kind == IntersectionKind::Overlap) {
        let [from, to] = stretch.corners().map(|corner| pair.snapped_to_ends(corner));
        let is_long = !pair.curves[0].stays_within(from[0], to[0], SHORTEST * pair.contact_distance());
        if is_long
            && is_end_or_reversal(pair, from)
            && is_end_or_reversal(pair, to)
            && !absorb(pair, &mut overlaps, stretch.cell)
        {
            overlaps.push(Hit::overlap(from, to));
        }
    }
    overlaps
}

/// Makes a cell part of an overlap that it lies in, or sticks out of only while the curves stay together.
pub(super) fn absorb(pair: &CurvePair, found: &mut HitList, cell: Cell) -> bool {
    found.iter_mut().filter(|hit| hit.kind == IntersectionKind::Overlap).any(|overlap| {
        let wider = Hit { cell: hull(overlap.cell, cell), zone: hull(overlap.cell, cell), ..*overlap };
        let mut ends = overlap.corners().into_iter().zip(wider.corners());
        let fits = covers(overlap.cell, cell)
            || ends.all(|(old, new)| control_distance(pair, old, new) <= pair.contact_distance());
        if fits {
            *overlap = wider;
        }
        fits
    })
}

/// Whether the curves are certified to be within `limit` all the way between two places.
pub(super) fn stay_together(pair: &CurvePair, from: Place, to: Place, limit: f64) -> bool {
    let mut pieces_left = CERTIFICATE_PIECES;
    certify(pair, from, to, limit, &mut pieces_left)
}

/// Tries three bounds on the distance between the pieces, cheapest first, and else halves them.
fn certify(pair: &CurvePair, from: Place, to: Place, limit: f64, pieces_left: &mut u32) -> bool {
    let at_ends = pair.distance_at(from).greater(pair.distance_at(to));
    if at_ends > limit || *pieces_left == 0 {
        return false;
    }
    *pieces_left -= 1;
    if control_distance(pair, from, to) <= limit {
        return true;
    }
    // Straight pieces may run at any speeds, and so may graphs over one axis.
    let pieces @ [first, second] = pieces_between(pair, from, to);
    if at_ends + distance_from_chord(&[first.curve], limit) + distance_from_chord(&[second.curve], limit) <= limit {
        return true;
    }
    let axis = CommonAxis::of(&[pair.curves[0].cone(first.interval), pair.curves[1].cone(second.interval)]);
    if axis.is_some_and(|axis| Interval::at(0.0).widened(limit).covers(axis.heights(&pieces))) {
        return true;
    }
    // Halving the shorter piece would gain nothing if it is a single point.
    let longer = usize::from(second.reach() > first.reach());
    let mut middle = [pieces[longer].interval.along(0.5); 2];
    middle[1 - longer] = pieces[1 - longer].foot(pair.curves[longer].point(middle[longer]));
    certify(pair, from, middle, limit, pieces_left) && certify(pair, middle, to, limit, pieces_left)
}

fn pieces_between(pair: &CurvePair, from: Place, to: Place) -> [Subcurve; 2] {
    [0, 1].map(|side| pair.curves[side].piece(Interval::between(from[side], to[side])))
}

/// A bound on the distance between the curves all the way from one place to another, by their control points.
fn control_distance(pair: &CurvePair, from: Place, to: Place) -> f64 {
    let [first, second] = pieces_between(pair, from, to).map(|piece| piece.curve);
    let second = if (from[0] <= to[0]) == (from[1] <= to[1]) { second } else { second.reverse() };
    first.control_distance(&second)
}

/// The one stretch that two make, if either carries on from the other.
///
/// Where a curve nearly stops, its monotone pieces may be too short to count, or be matched with the wrong pass. The
/// pieces between the stretches then differ, but the whole may still be certified.
fn joined(pair: &CurvePair, a: &Hit, b: &Hit) -> Option<Hit> {
    let (earlier, later) = if a.place[0] <= b.place[0] { (a, b) } else { (b, a) };
    let ([start, from], [to, end]) = (earlier.corners(), later.corners());
    let is_next = (0..2)
        .all(|side| pair.curves[side].stays_within(from[side], to[side], LONGEST_BREAK * pair.contact_distance()));
    // A full list makes contacts of stretches, and those are not certified.
    let is_one = (a.kind, a.is_reversed) == (b.kind, b.is_reversed)
        && from[0] < end[0]
        && ((is_next && control_distance(pair, from, to) <= pair.contact_distance())
            || ((is_next || gap(a.cell, b.cell) <= 0.0) && stay_together(pair, start, end, pair.contact_distance())));
    is_one.then(|| Hit::overlap(start, end))
}

fn monotone_pieces(curve: &LocalCurve) -> impl Iterator<Item = Subcurve> {
    let Interval { start, end } = curve.domain;
    curve.cubic.monotone_parts(start, end).map(|(start, end)| curve.piece(Interval { start, end }))
}

/// The overlap of two monotone pieces, between the two furthest of their ends that lie on both.
fn common_stretch(pair: &CurvePair, pieces: &[Subcurve; 2]) -> Option<Hit> {
    let boxes = pieces.map(|piece| piece.curve.finite_control_box().inflate(pair.contact_distance()));
    let anchors = [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(side, end)| {
        let mut place = [pieces[side].interval.ends()[end]; 2];
        let point = pair.curves[side].point(place[side]);
        place[1 - side] = boxes[1 - side].contains(point).then(|| pieces[1 - side].foot(point))?;
        (pair.distance_at(place) <= pair.contact_distance()).then_some(place)
    });
    let by_first = |a: &Place, b: &Place| a[0].total_cmp(&b[0]);
    let (from, to) = (anchors.into_iter().flatten().min_by(by_first)?, anchors.into_iter().flatten().max_by(by_first)?);
    // The direction of a stretch within rounding means nothing.
    let has_direction = (0..2).all(|side| !pair.curves[side].stays_within(from[side], to[side], pair.margin / 2.0));
    (has_direction && stay_together(pair, from, to, pair.contact_distance())).then(|| Hit::overlap(from, to))
}

/// Whether either curve ends or turns back.
fn is_end_or_reversal(pair: &CurvePair, place: Place) -> bool {
    pair.curves.iter().zip(place).any(|(curve, t)| {
        curve.domain.ends().into_iter().any(|end| curve.stays_within(end, t, SHORTEST * pair.contact_distance()))
            || curve.velocity(t).square() <= SHARPEST_BEND * pair.contact_distance() * curve.acceleration(t).norm()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::CubicBezier;
    use crate::intersect::precision::Precision;

    /// Its height is 3/8 in the middle, and 4/9 at two thirds.
    const BUMP: CubicBezier<f64> = CubicBezier::from_array([[0.0, 0.0], [10.0, 0.0], [20.0, 1.0], [30.0, 0.0]]);

    #[test]
    fn curves_that_part_in_one_half_do_not_stay_together() {
        for bump in [BUMP, BUMP.reverse()] {
            let level = bump.map(|point| [point.x(), 0.0].into());
            for [a, b] in [[bump, level], [level, bump]] {
                let pair = CurvePair::new(&a, &b, Precision::of(30.0));
                assert_eq!([0.43, 0.5].map(|limit| stay_together(&pair, [0.0; 2], [1.0; 2], limit)), [false, true]);
            }
        }
    }

    #[test]
    fn control_points_are_matched_in_the_order_of_the_places() {
        let pair = CurvePair::new(&BUMP, &BUMP.reverse(), Precision::of(30.0));
        assert_eq!(control_distance(&pair, [0.0, 1.0], [1.0, 0.0]), 0.0);
        assert_eq!(control_distance(&pair, [0.0, 0.0], [1.0, 1.0]), 30.0);
    }

    fn bump_and_chord() -> CurvePair {
        CurvePair::new(&BUMP, &BUMP.map(|point| [point.x(), 0.0].into()), Precision::of(30.0))
    }

    #[test]
    fn one_outline_does_not_stay_together_with_itself_from_places_apart() {
        let pair = CurvePair::new(&BUMP, &BUMP, Precision::of(30.0));
        assert!(!stay_together(&pair, [0.0, 0.1], [0.9, 1.0], 1.0));
    }

    #[test]
    fn pieces_with_common_ends_overlap_only_if_certified() {
        let pair = bump_and_chord();
        assert!(common_stretch(&pair, &pair.curves.map(|curve| curve.piece(Interval::WHOLE))).is_none());
    }

    #[test]
    fn stretches_join_only_across_what_is_certified() {
        let (before, after) = (Hit::overlap([0.0; 2], [1e-9; 2]), Hit::overlap([1.0 - 1e-15; 2], [1.0; 2]));
        assert!(joined(&bump_and_chord(), &before, &after).is_none());

        // The curves part where these two meet, so neither the break nor the whole is within rounding.
        let (before, after) = (Hit::overlap([0.0; 2], [0.5; 2]), Hit::overlap([0.5; 2], [1.0; 2]));
        assert!(joined(&bump_and_chord(), &before, &after).is_none());
        let same = CurvePair::new(&BUMP, &BUMP, Precision::of(30.0));
        assert_eq!(joined(&same, &after, &before).map(|whole| whole.cell), Some([Interval::WHOLE; 2]));
        let (early, late) = (Hit::overlap([0.0; 2], [0.2; 2]), Hit::overlap([0.7; 2], [1.0; 2]));
        assert!(joined(&same, &early, &late).is_none());
    }

    #[test]
    fn an_overlap_grows_by_a_cell_only_while_the_curves_stay_together() {
        for (pair, end) in [(CurvePair::new(&BUMP, &BUMP, Precision::of(30.0)), 0.5), (bump_and_chord(), 1e-9)] {
            let mut found = HitList::new();
            found.push(Hit::overlap([0.0; 2], [1e-9; 2]));
            assert_eq!(absorb(&pair, &mut found, [Interval::between(1e-9, 0.5); 2]), end == 0.5);
            assert!(found.iter().all(|overlap| [overlap.cell, overlap.zone] == [[Interval::between(0.0, end); 2]; 2]));
        }
    }

    #[test]
    fn an_overlap_stops_only_at_an_end_or_where_a_curve_turns_back() {
        let fold = CubicBezier::from([[0.0, 0.0], [9.0, 0.0], [9.0, 0.0], [0.0, 0.0]]);
        let pair = CurvePair::new(&fold, &BUMP, Precision::of(30.0));
        let places = [[0.3, 0.3], [0.3, 1.0], [0.5, 0.3], [0.501, 0.3], [1e-9, 0.3]];
        assert_eq!(places.map(|place| is_end_or_reversal(&pair, place)), [false, true, true, false, false]);
    }
}
