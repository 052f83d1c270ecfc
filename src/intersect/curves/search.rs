//! The search of a cell for common points.
//!
//! A part of a cell is given up only when its pieces are proved more than a margin apart, or to have no common point
//! but one that is recorded. What remains is recorded as a contact once its pieces are within `LEEWAY` margins. So
//! every common point ends in a recorded cell, and there is no work limit: each round shrinks or halves a piece, and
//! pieces much smaller than the margin are decided either way.

use super::clip::{clip, is_beside};
use super::crossing::{find_crossing, where_chords_cross};
use super::local::{Subcurve, TangentCone, taxicab};
use super::overlap::absorb;
use super::pair::Pair;
use super::parallel::{CommonAxis, HEIGHT_PER_DISTANCE};
use crate::intersect::hit::{Hit, HitList};
use crate::intersect::interval::{Cell, Interval, Place, covers, hull};
use crate::intersect::outcome::IntersectionKind;
use crate::intersect::precision::LEEWAY;

/// A round that keeps more than this share of the larger piece is followed by halving it.
const SLOW_PROGRESS: f64 = 0.6;

/// In units of the margin: two pieces that reach no further together are one contact if they meet at all.
const SPECK: f64 = 8.0;

/// The tangent of the angle between two chords below which matching the pieces is worth its cost, some three clips.
const NEARLY_PARALLEL: f64 = 1.0 / 32.0;

/// Adds to `found` whatever in the cell comes within `margin`, which is at least the pair's noise.
#[inline]
pub(super) fn search(pair: &Pair, cell: Cell, margin: f64, found: &mut HitList) {
    let has_overlaps = found.iter().any(|hit| hit.kind == IntersectionKind::Overlap);
    let piece = |side: usize| match cell[side] {
        Interval::WHOLE => Subcurve { interval: Interval::WHOLE, curve: pair.curves[side].curve },
        interval => pair.curves[side].piece(interval),
    };
    let has_shared_ends = pair.shared_ends != [[false; 2]; 2];
    Subdivision { pair, margin, found, has_overlaps, has_shared_ends }.visit([piece(0), piece(1)]);
}

struct Subdivision<'a> {
    pair: &'a Pair,
    margin: f64,
    found: &'a mut HitList,
    has_overlaps: bool,
    has_shared_ends: bool,
}

#[inline(always)]
fn cell_of(pieces: &[Subcurve; 2]) -> Cell {
    [pieces[0].interval, pieces[1].interval]
}

impl Subdivision<'_> {
    fn visit(&mut self, mut pieces: [Subcurve; 2]) {
        loop {
            let before = cell_of(&pieces);
            if self.narrow(&mut pieces).is_none() {
                return;
            }
            let reaches = [pieces[0].reach(), pieces[1].reach()];
            if reaches[0] + reaches[1] <= SPECK * self.margin && self.settle_specks(&pieces, reaches[0] + reaches[1]) {
                return;
            }
            let larger = usize::from(reaches[1] > reaches[0]);
            let interval = pieces[larger].interval;
            if interval.width() <= f64::EPSILON {
                // Neither piece reaches further than the noise, and they were not ruled out.
                return self.add_contact([pieces[0].interval.start, pieces[1].interval.start], cell_of(&pieces));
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
        if a.curve.finite_control_box().is_apart_from(&b.curve.finite_control_box(), self.margin)
            || (self.has_shared_ends && self.settle_shared_end(pieces))
            || (self.has_overlaps && self.is_in_overlap(cell_of(pieces)))
        {
            return None;
        }
        let first = self.pair.curves[0].piece(a.interval.part(clip(&a.curve, &b.curve, self.margin)?));
        let second = self.pair.curves[1].piece(b.interval.part(clip(&b.curve, &first.curve, self.margin)?));
        *pieces = [first, second];

        // Unless the chords cross or are nearly parallel, the next clip is the quickest way on.
        let chords = [first.curve.p3 - first.curve.p0, second.curve.p3 - second.curve.p0];
        let (start, spread) = (where_chords_cross(pieces), chords[0].cross(chords[1]).abs());
        let is_stalled = spread <= SPECK * self.margin * (taxicab(chords[0]) + taxicab(chords[1]));
        let is_side_by_side = is_stalled || spread <= NEARLY_PARALLEL * chords[0].dot(chords[1]).abs();
        if start.is_none() && !is_side_by_side {
            return Some(());
        }
        let cones = self.cones(cell_of(pieces));
        let are_apart = cones[0].is_apart_from(&cones[1]);

        if are_apart && start.is_some_and(|start| self.settle_crossing(start, cell_of(pieces))) {
            return None;
        }
        // With the cones apart, clipping closes in fast until the margin stalls it.
        let axis = if is_stalled || (is_side_by_side && !are_apart) { CommonAxis::of(&cones) } else { None };
        axis.map_or(Some(()), |axis| self.narrow_side_by_side(&axis, pieces))
    }

    #[inline(always)]
    fn cones(&self, cell: Cell) -> [TangentCone; 2] {
        [self.pair.curves[0].cone(cell[0]), self.pair.curves[1].cone(cell[1])]
    }

    fn is_in_overlap(&self, cell: Cell) -> bool {
        self.found.iter().any(|hit| hit.kind == IntersectionKind::Overlap && covers(hit.cell, cell))
    }

    /// Records a shared end if it is all that the cell holds: the pieces leave it to either side of a line, or
    /// their cones are apart. Pieces that leave it together are left to the search, for they may overlap.
    fn settle_shared_end(&mut self, pieces: &[Subcurve; 2]) -> bool {
        let cell = cell_of(pieces);
        let Some(place) = self.pair.shared_end_in(cell) else { return false };
        let cones = self.cones(cell);
        let signs = [0, 1].map(|side| if place[side] == cell[side].start { 1.0 } else { -1.0 });
        let (first, second) = (cones[0].axis() * signs[0], cones[1].axis() * signs[1]);
        let may_end_on_other = |side: usize| {
            let far_end = if signs[side] > 0.0 { pieces[side].curve.p3 } else { pieces[side].curve.p0 };
            !is_beside(&[far_end; 4].into(), &pieces[1 - side].curve, self.margin)
        };
        let tangent = |side: usize| cones[side].directions[if signs[side] > 0.0 { 0 } else { 2 }] * signs[side];
        if first.dot(second).max(tangent(0).dot(tangent(1))) > 0.0 && (may_end_on_other(0) || may_end_on_other(1)) {
            return false;
        }
        let apart = first * taxicab(second) - second * taxicab(first);
        let is_alone = (cones[0].advances_along(apart * signs[0]) && cones[1].advances_along(apart * -signs[1]))
            || cones[0].is_apart_from(&cones[1]);
        if is_alone {
            self.add(Hit::contact(place, place.map(Interval::at)));
        }
        is_alone
    }

    /// Records the one crossing that pieces with cones apart can have. One outside them shows that they have none,
    /// if the cones are apart all the way to it.
    #[inline(always)]
    fn settle_crossing(&mut self, start: Place, cell: Cell) -> bool {
        let Some(crossing) = find_crossing(self.pair, start) else { return false };
        let is_only_one = covers(cell, crossing.cell) || {
            let [first, second] = self.cones(hull(cell, crossing.cell));
            first.is_apart_from(&second)
        };
        if is_only_one {
            self.add(crossing);
        }
        is_only_one
    }

    #[inline(never)]
    fn narrow_side_by_side(&mut self, axis: &CommonAxis, pieces: &mut [Subcurve; 2]) -> Option<()> {
        let [a, b] = &*pieces;
        let cell = [axis.part_abreast(a, b, self.margin)?, axis.part_abreast(b, a, self.margin)?];
        *pieces = [self.pair.curves[0].piece(cell[0]), self.pair.curves[1].piece(cell[1])];
        let (heights, level) = (axis.heights(pieces), Interval::at(0.0));
        if heights.gap_to(level) > HEIGHT_PER_DISTANCE * self.margin {
            return None;
        }
        if level.widened(LEEWAY * self.margin).covers(heights) {
            let middle = axis.middle(pieces);
            if self.pair.distance_at(middle) <= LEEWAY * self.margin {
                self.add_contact(middle, cell);
                return None;
            }
        }
        Some(())
    }

    /// Decides two tiny pieces by the distance between their starts, if that is enough.
    #[inline(never)]
    fn settle_specks(&mut self, pieces @ [a, b]: &[Subcurve; 2], reach: f64) -> bool {
        let distance = (a.curve.p0 - b.curve.p0).norm();
        if distance - reach > self.margin {
            return true;
        }
        // An overlap can take in only a cell that is close all over.
        let intersect_pair =
            distance <= LEEWAY * self.margin && (!self.has_overlaps || reach <= (LEEWAY - 1.0) * self.margin);
        if intersect_pair {
            self.add_contact([a.interval.start, b.interval.start], cell_of(pieces));
        }
        intersect_pair
    }

    /// Records a cell that is within the margin, unless that is only because it borders on a crossing.
    #[inline(never)]
    fn add_contact(&mut self, place: Place, cell: Cell) {
        let [first, second] = self.cones(cell);
        if !(first.is_apart_from(&second) && self.settle_crossing(place, cell)) {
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
    use crate::intersect::precision::Precision;

    #[test]
    fn specks_are_ruled_out_or_recorded_only_by_their_distance() {
        // Each is a point, and the margin is 0.01.
        for (gap, reach, outcome) in [(0.014, 0.08, (true, 1)), (0.016, 0.08, (false, 0)), (0.016, 0.0, (true, 0))] {
            let [a, b] = [0.0, gap].map(|x| CubicBezier::line((x, 0.0), (x, 0.0)));
            let (pair, mut found) = (Pair::new(&a, &b, Precision::of(1.0)), HitList::new());
            let mut search = Subdivision {
                pair: &pair,
                margin: 0.01,
                found: &mut found,
                has_overlaps: false,
                has_shared_ends: false,
            };
            let is_settled = search.settle_specks(&pair.curves.map(|curve| curve.piece(Interval::WHOLE)), reach);
            assert_eq!((is_settled, found.len()), outcome);
        }
    }
}
