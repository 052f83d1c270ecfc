//! The search of a cell for common points, by Bézier clipping, halving and Newton's method.
//!
//! A part of a cell is given up only when its pieces are proved more than a margin apart, or to have no common point
//! but one that is recorded. What remains is recorded as a contact once its pieces are within `CONTACT_PER_MARGIN`
//! margins. So every common point ends in a recorded cell, and there is no work limit: each round shrinks or halves a
//! piece, and pieces much smaller than the margin are decided either way.

use super::clip::clip;
use super::crossing::{find_crossing, where_chords_cross};
use super::local::{DirectionCone, Subcurve};
use super::overlap::absorb;
use super::pair::CurvePair;
use super::parallel::{CommonAxis, HEIGHT_PER_DISTANCE};
use crate::intersect::hit::{Hit, HitList};
use crate::intersect::interval::{Cell, Interval, Place, covers};
use crate::intersect::outcome::IntersectionKind;
use crate::intersect::precision::CONTACT_PER_MARGIN;

/// A round that keeps more than this share of the larger piece is followed by halving it.
const SLOW_PROGRESS: f64 = 0.6;

/// In units of the margin: two pieces that reach no further together are one contact if they meet at all.
const TINY: f64 = 8.0;

/// The tangent of the angle between two chords below which matching the pieces is worth its cost, some three clips.
const NEARLY_PARALLEL: f64 = 1.0 / 128.0;

/// Adds to `found` whatever in the cell comes within `margin`, which is at least the pair's noise.
#[inline]
pub(super) fn search(pair: &CurvePair, cell: Cell, margin: f64, found: &mut HitList) {
    let has_overlaps = found.iter().any(|hit| hit.kind == IntersectionKind::Overlap);
    let has_shared_ends = pair.shared_ends != [[false; 2]; 2];
    let mut clipping = Clipping { pair, margin, found, has_overlaps, has_shared_ends };
    let piece = |side: usize| match cell[side] {
        Interval::WHOLE => Subcurve { interval: Interval::WHOLE, curve: pair.curves[side].cubic },
        interval => pair.curves[side].piece(interval),
    };
    // Most real curves that cross do so once, near where their chords do, and need no clipping at all.
    let pieces = [piece(0), piece(1)];
    if has_shared_ends || !where_chords_cross(&pieces).is_some_and(|start| clipping.settle_crossing(start, cell)) {
        clipping.visit(pieces);
    }
}

/// The state of one search. Each `settle_` method says whether it has accounted for all of a cell.
struct Clipping<'a> {
    pair: &'a CurvePair,
    margin: f64,
    found: &'a mut HitList,
    has_overlaps: bool,
    has_shared_ends: bool,
}

#[inline(always)]
fn cell_of(pieces: &[Subcurve; 2]) -> Cell {
    [pieces[0].interval, pieces[1].interval]
}

impl Clipping<'_> {
    /// Narrows the pieces round by round, and halves the larger whenever a round gains little.
    fn visit(&mut self, mut pieces: [Subcurve; 2]) {
        loop {
            let before = cell_of(&pieces);
            if self.narrow(&mut pieces).is_none() {
                return;
            }
            let reaches = [pieces[0].reach(), pieces[1].reach()];
            if reaches[0] + reaches[1] <= TINY * self.margin && self.settle_tiny(&pieces, reaches[0] + reaches[1]) {
                return;
            }
            let larger = usize::from(reaches[1] > reaches[0]);
            let interval = pieces[larger].interval;
            if interval.width() <= f64::EPSILON {
                return self.settle_indivisible(&pieces, reaches[0] + reaches[1]);
            }
            if interval.width() > SLOW_PROGRESS * before[larger].width() {
                let [first, second] = interval.halves();
                pieces[larger] = self.pair.curves[larger].piece(first);
                self.visit(pieces);
                pieces[larger] = self.pair.curves[larger].piece(second);
            }
        }
    }

    /// One round. It cuts the pieces down to what is still open, and gives `None` if nothing is.
    #[inline(always)]
    fn narrow(&mut self, pieces: &mut [Subcurve; 2]) -> Option<()> {
        let [a, b] = &*pieces;
        let shared_end = if self.has_shared_ends { self.pair.shared_end_in(cell_of(pieces)) } else { None };
        if a.curve.finite_control_box().is_apart_from(&b.curve.finite_control_box(), self.margin)
            || shared_end.is_some_and(|place| self.settle_shared_end(place, cell_of(pieces)))
            || (self.has_overlaps && self.is_in_overlap(cell_of(pieces)))
        {
            return None;
        }
        // Each is clipped by the other as it was, so that neither has to wait for the other.
        let shares = [clip(&a.curve, &b.curve, self.margin)?, clip(&b.curve, &a.curve, self.margin)?];
        let [first, second] = &self.pair.curves;
        *pieces = [first.piece(a.interval.part(shares[0])), second.piece(b.interval.part(shares[1]))];

        // Newton's method is worth its cost only if the crossing that it finds is likely to settle the cell.
        let cell = cell_of(pieces);
        let start = if shared_end.is_none() { where_chords_cross(pieces) } else { None };
        if start
            .is_some_and(|start| self.is_only_common_point(start, [0.0; 2], cell) && self.settle_crossing(start, cell))
        {
            return None;
        }
        self.common_axis(pieces).map_or(Some(()), |axis| self.narrow_side_by_side(&axis, pieces))
    }

    /// An axis to compare the pieces over, if they are so nearly parallel or so short that clipping gains little.
    #[inline(always)]
    fn common_axis(&self, pieces @ [a, b]: &[Subcurve; 2]) -> Option<CommonAxis> {
        let chords = [a.curve.p3 - a.curve.p0, b.curve.p3 - b.curve.p0];
        let spread = chords[0].cross(chords[1]).abs();
        let is_stalled = spread <= TINY * self.margin * (chords[0].taxicab() + chords[1].taxicab());
        if !is_stalled && spread > NEARLY_PARALLEL * chords[0].dot(chords[1]).abs() {
            return None;
        }
        // With the cones apart, clipping closes in fast until the margin stalls it.
        let cones = self.cones(cell_of(pieces));
        if is_stalled || !cones[0].is_apart_from(&cones[1]) { CommonAxis::of(&cones) } else { None }
    }

    #[inline(always)]
    fn cones(&self, cell: Cell) -> [DirectionCone; 2] {
        [self.pair.curves[0].cone(cell[0]), self.pair.curves[1].cone(cell[1])]
    }

    fn is_in_overlap(&self, cell: Cell) -> bool {
        self.found.iter().any(|hit| hit.kind == IntersectionKind::Overlap && covers(hit.cell, cell))
    }

    /// Records a shared end if it is all that the cell holds: the chords from it to the two pieces lie to either side
    /// of a line, or are never parallel.
    #[inline(never)]
    fn settle_shared_end(&mut self, place: Place, cell: Cell) -> bool {
        let cone = |side: usize| self.pair.curves[side].chords_from_end(place[side], cell[side]);
        let (mut first, mut second) = (cone(0), cone(1));
        if first.directions.iter().any(|ours| second.directions.iter().any(|&theirs| ours.dot(theirs) > 0.0)) {
            // Pieces with chords that go the same way must part by the margin, or they may overlap. A direction times
            // the width of its piece is a step to a control point.
            first.noise += self.margin / cell[0].width();
            second.noise += self.margin / cell[1].width();
        }
        let (ours, theirs) = (first.axis(), second.axis());
        let apart = ours * theirs.taxicab() - theirs * ours.taxicab();
        let is_alone = first.is_apart_from(&second) || (first.advances_along(apart) && second.advances_along(-apart));
        if is_alone {
            self.add(Hit::contact(place, place.map(Interval::at)));
        }
        is_alone
    }

    /// Records the crossing that Newton's method finds, if the cell can hold no other. It may itself lie outside.
    #[inline(always)]
    fn settle_crossing(&mut self, start: Place, cell: Cell) -> bool {
        let Some(crossing) = find_crossing(self.pair, start) else { return false };
        let is_only_one = self.is_only_common_point(crossing.place, crossing.cell.map(Interval::width), cell);
        if is_only_one {
            self.add(crossing);
        }
        is_only_one
    }

    /// Whether the cell holds no other common point, given one within `uncertainty` of a place. The line between two
    /// would be a chord of both curves.
    #[inline(always)]
    fn is_only_common_point(&self, place: Place, uncertainty: [f64; 2], cell: Cell) -> bool {
        let chords = |side: usize| self.pair.curves[side].chords_from(place[side], uncertainty[side], cell[side]);
        chords(0).is_apart_from(&chords(1))
    }

    /// Cuts the pieces to where both lie along the axis, and decides them by their heights over each other if it can.
    #[inline(never)]
    fn narrow_side_by_side(&mut self, axis: &CommonAxis, pieces: &mut [Subcurve; 2]) -> Option<()> {
        let [a, b] = &*pieces;
        let cell = [axis.part_abreast(a, b, self.margin)?, axis.part_abreast(b, a, self.margin)?];
        *pieces = [self.pair.curves[0].piece(cell[0]), self.pair.curves[1].piece(cell[1])];
        let (heights, level) = (axis.heights(pieces), Interval::at(0.0));
        if heights.gap_to(level) > HEIGHT_PER_DISTANCE * self.margin {
            return None;
        }
        if level.widened(CONTACT_PER_MARGIN * self.margin).covers(heights) {
            let middle = axis.middle(pieces);
            if self.pair.distance_at(middle) <= CONTACT_PER_MARGIN * self.margin {
                self.add_contact(middle, cell);
                return None;
            }
        }
        Some(())
    }

    /// Decides two tiny pieces by the distance between their starts, if that is enough.
    #[inline(never)]
    fn settle_tiny(&mut self, pieces @ [a, b]: &[Subcurve; 2], reach: f64) -> bool {
        let distance = (a.curve.p0 - b.curve.p0).norm();
        if distance - reach > self.margin {
            return true;
        }
        // An overlap can absorb a cell only if the pieces are close all over, and not just at their starts.
        let is_contact = distance <= CONTACT_PER_MARGIN * self.margin
            && (!self.has_overlaps || reach <= (CONTACT_PER_MARGIN - 1.0) * self.margin);
        if is_contact {
            self.add_contact([a.interval.start, b.interval.start], cell_of(pieces));
        }
        is_contact
    }

    /// Decides two pieces of which the larger cannot be halved. They are a contact unless they are proved disjoint.
    ///
    /// In units of ε·M, such a piece is 8.5 long, and rounding puts a control point up to 21.3 further from its start.
    /// So both reach under 60, and the starts of a contact are computed to be within 60 + `noise` < 95. With 23 for
    /// the rounding of those points, and 9 for that of their parameters, that is below δ = 128.
    #[cold]
    fn settle_indivisible(&mut self, pieces @ [a, b]: &[Subcurve; 2], reach: f64) {
        if (a.curve.p0 - b.curve.p0).norm() - reach <= self.pair.noise {
            self.add_contact([a.interval.start, b.interval.start], cell_of(pieces));
        }
    }

    /// Records a cell that is within the margin, unless that is only because it borders on a crossing.
    #[inline(never)]
    fn add_contact(&mut self, place: Place, cell: Cell) {
        if !(self.is_only_common_point(place, [0.0; 2], cell) && self.settle_crossing(place, cell)) {
            self.add(Hit::contact(place, cell));
        }
    }

    #[inline]
    fn add(&mut self, hit: Hit) {
        if !(self.has_overlaps && absorb(self.pair, self.found, hit.cell)) {
            self.found.add(hit);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::CubicBezier;
    use crate::intersect::curves::local::LocalCurve;
    use crate::intersect::precision::Precision;

    fn clipping<'a>(pair: &'a CurvePair, found: &'a mut HitList) -> Clipping<'a> {
        Clipping { pair, margin: 0.01, found, has_overlaps: false, has_shared_ends: false }
    }

    /// A piece that cannot be halved is one rounding error of t wide. This curve is so fast that it is still 0.2 long.
    #[test]
    fn a_piece_that_cannot_be_halved_is_a_contact_unless_it_is_proved_apart() {
        let fast = CubicBezier::from([0.0, 1.0, 2.0, 3.0].map(|x| [x * 0.2 / 3.0 / f64::EPSILON, 0.0]));
        let cell = [Interval::between(0.0, f64::EPSILON), Interval::WHOLE];
        for (x, y, noise, count) in [(0.15, 0.0, 1e-3, 1), (0.2, 0.009, 1e-3, 1), (0.2, 0.009, 1e-4, 0)] {
            let point = CubicBezier::line((x, y), (x, y));
            let curves = [fast, point].map(|curve| LocalCurve::new(&curve, [0.0; 2].into()));
            let (pair, mut found) =
                (CurvePair { curves, noise, ..CurvePair::new(&fast, &point, Precision::of(1.0)) }, HitList::new());
            let mut search = clipping(&pair, &mut found);
            search.visit([0, 1].map(|side| pair.curves[side].piece(cell[side])));
            assert_eq!(found.iter().filter(|hit| covers(hit.cell, cell)).count(), count, "{x} {y} {noise} {found:?}");
        }
    }

    #[test]
    fn tiny_pieces_are_ruled_out_or_recorded_only_by_their_distance() {
        // Each is a point, and the margin is 0.01.
        for (gap, reach, outcome) in [(0.014, 0.08, (true, 1)), (0.016, 0.08, (false, 0)), (0.016, 0.0, (true, 0))] {
            let [a, b] = [0.0, gap].map(|x| CubicBezier::line((x, 0.0), (x, 0.0)));
            let (pair, mut found) = (CurvePair::new(&a, &b, Precision::of(1.0)), HitList::new());
            let mut search = clipping(&pair, &mut found);
            let is_settled = search.settle_tiny(&pair.curves.map(|curve| curve.piece(Interval::WHOLE)), reach);
            assert_eq!((is_settled, found.len()), outcome);
        }
    }
}
