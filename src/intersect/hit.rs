//! What a search finds, in a list of fixed size.

use num_traits::Float;

use super::interval::{Cell, Interval, Place, gap, hull};
use super::outcome::{Intersection, IntersectionKind};
use crate::curve::CubicBezier;
use crate::numeric::{Scalar, order, sort_few};

/// Two cubics have at most nine separate common points. There is no such bound on the places where they only come
/// within rounding, so a list that fills up joins two of its hits into one contact, and never holds more than eleven.
const CAPACITY: usize = 12;

/// An intersection in `f64`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hit {
    pub(crate) kind: IntersectionKind,
    /// The parameters that stand for it. The curves are within `contact_distance` there.
    pub(crate) place: Place,
    /// Holds the exact common points.
    pub(crate) cell: Cell,
    /// About where the curves are within rounding of each other.
    pub(crate) zone: Cell,
    /// Whether an overlap runs backwards on the second curve.
    pub(crate) is_reversed: bool,
    /// Whether a crossing would remain, and remain single, if the curves moved by `contact_distance`.
    pub(crate) is_transversal: bool,
}

impl Hit {
    #[inline]
    pub(super) fn new(kind: IntersectionKind, place: Place, cell: Cell) -> Self {
        Self { kind, place, cell, zone: cell, is_reversed: false, is_transversal: false }
    }

    #[inline]
    pub(super) fn contact(place: Place, cell: Cell) -> Self {
        Self::new(IntersectionKind::Contact, place, cell)
    }

    #[inline]
    pub(super) fn overlap(from: Place, to: Place) -> Self {
        let cell = [Interval::between(from[0], to[0]), Interval::between(from[1], to[1])];
        Self { is_reversed: to[1] < from[1], ..Self::new(IntersectionKind::Overlap, from, cell) }
    }

    /// Whether this is a contact that is proved to be one point.
    #[inline]
    pub(crate) fn is_single_point(&self) -> bool {
        self.kind == IntersectionKind::Contact && self.cell == self.place.map(Interval::at)
    }

    /// The corners of the cell at which the first curve enters and leaves it: where an overlap starts and ends.
    pub(crate) fn corners(&self) -> [Place; 2] {
        let [first, second] = self.cell;
        let [start, end] = if self.is_reversed { [second.end, second.start] } else { second.ends() };
        [[first.start, start], [first.end, end]]
    }

    /// This hit with the two curves swapped. An overlap's place is still its start.
    #[cfg(feature = "alloc")]
    pub(crate) fn swapped(&self) -> Self {
        let Self { place: [s, t], cell: [first, second], zone, .. } = *self;
        let place = if self.is_reversed { [second.start, first.end] } else { [t, s] };
        Self { place, cell: [second, first], zone: [zone[1], zone[0]], ..*self }
    }

    /// The result for the caller, whose first curve this is.
    #[inline]
    pub(super) fn to_intersection<T: Float>(self, curve: &CubicBezier<T>) -> Intersection<T> {
        let Self { kind, place: [t, other_t], cell, is_reversed, .. } = self;
        let (t, other_t) = (T::of(t), T::of(other_t));
        let point = if t == T::one() { curve.p3 } else { curve.eval(t) };
        Intersection {
            kind,
            point,
            t,
            other_t,
            range: cell[0].to_range(false),
            other_range: cell[1].to_range(is_reversed),
        }
    }

    /// One contact for both.
    pub(super) fn joined(&self, other: &Self) -> Self {
        Self { zone: hull(self.zone, other.zone), ..Self::contact(self.place, hull(self.cell, other.cell)) }
    }
}

/// Hits in no particular order, without allocation.
#[derive(Clone, Debug)]
pub(crate) struct HitList {
    /// The first `count` are filled.
    slots: [Option<Hit>; CAPACITY],
    count: usize,
}

impl HitList {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { slots: [const { None }; CAPACITY], count: 0 }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.count
    }

    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Hit> + Clone {
        self.slots[..self.count].iter().flatten()
    }

    #[inline]
    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = &mut Hit> {
        self.slots[..self.count].iter_mut().flatten()
    }

    /// Adds a hit, unless it is a crossing that is known. Contacts that touch become one.
    pub(super) fn add(&mut self, mut new: Hit) {
        let kind = new.kind;
        while let Some(old) = self.take(|old| old.kind == kind && gap(old.cell, new.cell) <= 0.0) {
            if kind == IntersectionKind::Crossing {
                return self.push(old);
            }
            new = old.joined(&new);
        }
        self.push(new);
    }

    /// Adds a hit as it is. Nothing is dropped from a full list: the two nearest become one contact.
    #[inline]
    pub(super) fn push(&mut self, new: Hit) {
        self.slots[self.count] = Some(new);
        self.count += 1;
        if self.count == CAPACITY {
            self.join_nearest();
        }
    }

    #[cold]
    fn join_nearest(&mut self) {
        // No two cells are more than 1 apart, so overlaps and crossings come after any two contacts.
        let penalty = |hit: &Hit| f64::from(u8::from(hit.kind != IntersectionKind::Contact));
        let cost = |a: &Hit, b: &Hit| gap(a.cell, b.cell).max(0.0) + penalty(a) + penalty(b);
        let pairs = self.iter().enumerate().flat_map(|(i, a)| self.iter().take(i).map(move |b| cost(a, b)));
        let least = pairs.fold(f64::INFINITY, f64::min);
        self.join_first(|a, b| cost(a, b) <= least);
    }

    /// Makes one contact of the first two hits that `belong_together`, and says whether there were any.
    pub(super) fn join_first(&mut self, belong_together: impl Fn(&Hit, &Hit) -> bool) -> bool {
        for later in 1..self.count {
            for earlier in 0..later {
                if let (Some(a), Some(b)) = (&self.slots[earlier], &self.slots[later])
                    && belong_together(a, b)
                {
                    self.slots[earlier] = Some(a.joined(b));
                    self.remove(later);
                    return true;
                }
            }
        }
        false
    }

    /// Removes the first hit that `is_wanted`.
    #[inline]
    pub(super) fn take(&mut self, is_wanted: impl Fn(&Hit) -> bool) -> Option<Hit> {
        let index = self.iter().position(is_wanted)?;
        self.remove(index)
    }

    fn remove(&mut self, index: usize) -> Option<Hit> {
        self.count -= 1;
        self.slots.swap(index, self.count);
        self.slots[self.count].take()
    }

    pub(super) fn sort_by_key(&mut self, key: impl Fn(&Hit) -> [f64; 2]) {
        let key = |slot: &Option<Hit>| slot.as_ref().map(&key);
        sort_few(&mut self.slots[..self.count], |a, b| order(&key(a), &key(b)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::intersect::interval::covers;

    #[test]
    fn a_full_list_loses_no_cell_and_keeps_its_crossings() {
        let cells = (0..40).map(|i| [f64::from(i) / 40.0, f64::from(i * 7 % 40) / 40.0]);
        let mut found = HitList::new();
        found.add(Hit::new(IntersectionKind::Crossing, [0.01; 2], [Interval::at(0.01); 2]));
        cells.clone().for_each(|place| found.add(Hit::contact(place, place.map(Interval::at))));
        assert!(cells.into_iter().all(|place| found.iter().any(|hit| covers(hit.cell, place.map(Interval::at)))));
        assert_eq!(found.iter().filter(|hit| hit.kind == IntersectionKind::Crossing).count(), 1);
    }

    #[test]
    #[cfg(feature = "alloc")]
    fn cells_and_zones_follow_a_swap_and_a_join() {
        let [early, late] = [Interval::between(0.1, 0.2), Interval::between(0.7, 0.9)];
        let hit = Hit { zone: [Interval::WHOLE, late], ..Hit::contact([0.1, 0.9], [early, late]) };
        let swapped = hit.swapped();
        assert_eq!((swapped.place, swapped.cell, swapped.zone), ([0.9, 0.1], [late, early], [late, Interval::WHOLE]));
        assert_eq!(Hit { is_reversed: true, ..hit }.swapped().place, [0.7, 0.2]);
        let both = hit.joined(&swapped);
        assert_eq!((both.cell, both.zone), ([early.hull(late); 2], [Interval::WHOLE; 2]));
    }
}
