//! What a search finds, in a list of fixed size.

use num_traits::Float;

use super::interval::{Cell, Place, Span, gap, hull};
use super::outcome::{Intersection, IntersectionKind};
use crate::curve::CubicBezier;
use crate::numeric::Scalar;

/// Two cubics have at most nine separate meetings. The rest is room for parts that are not joined yet.
const CAPACITY: usize = 12;

/// An intersection in `f64`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meeting {
    pub(crate) kind: IntersectionKind,
    /// Where the curves are within `touch`.
    pub(crate) place: Place,
    /// Holds the exact common points.
    pub(crate) cell: Cell,
    /// About where the curves are within rounding of each other.
    pub(crate) zone: Cell,
    /// Whether an overlap runs backwards on the second curve.
    pub(crate) is_reversed: bool,
    /// Whether a crossing would remain, and remain single, if the curves moved by `touch`.
    pub(crate) is_clear: bool,
}

impl Meeting {
    #[inline]
    pub(super) fn new(kind: IntersectionKind, place: Place, cell: Cell) -> Self {
        Self { kind, place, cell, zone: cell, is_reversed: false, is_clear: false }
    }

    #[inline]
    pub(super) fn contact(place: Place, cell: Cell) -> Self {
        Self::new(IntersectionKind::Contact, place, cell)
    }

    /// Whether this is a contact that is proved to be one point.
    #[inline]
    pub(crate) fn is_exact(&self) -> bool {
        self.kind == IntersectionKind::Contact && self.cell == self.place.map(Span::at)
    }

    /// The same with the curves changing places. An overlap's place is still its start.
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

#[derive(Clone, Debug)]
pub(crate) struct Meetings {
    /// The first `count` are filled.
    slots: [Option<Meeting>; CAPACITY],
    count: usize,
}

impl Meetings {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { slots: [const { None }; CAPACITY], count: 0 }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.count
    }

    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Meeting> + Clone {
        self.slots[..self.count].iter().flatten()
    }

    #[inline]
    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = &mut Meeting> {
        self.slots[..self.count].iter_mut().flatten()
    }

    /// Adds a meeting, unless it is a crossing that is known. Contacts that touch become one.
    pub(super) fn add(&mut self, mut new: Meeting) {
        let kind = new.kind;
        while let Some(old) = self.take(|old| old.kind == kind && gap(old.cell, new.cell) <= 0.0) {
            if kind == IntersectionKind::Crossing {
                return self.push(old);
            }
            new = old.joined(&new);
        }
        self.push(new);
    }

    /// Adds a meeting as it is. Nothing is dropped from a full list: the two nearest become one contact.
    #[inline]
    pub(super) fn push(&mut self, new: Meeting) {
        self.slots[self.count] = Some(new);
        self.count += 1;
        if self.count == CAPACITY {
            self.join_nearest();
        }
    }

    #[cold]
    fn join_nearest(&mut self) {
        // No two cells are more than 1 apart, so overlaps and crossings come after any two contacts.
        let penalty = |meeting: &Meeting| f64::from(u8::from(meeting.kind != IntersectionKind::Contact));
        let cost = |a: &Meeting, b: &Meeting| gap(a.cell, b.cell).max(0.0) + penalty(a) + penalty(b);
        let pairs = self.iter().enumerate().flat_map(|(i, a)| self.iter().take(i).map(move |b| cost(a, b)));
        let least = pairs.fold(f64::INFINITY, f64::min);
        self.join_first(|a, b| cost(a, b) <= least);
    }

    /// Makes one contact of the first two meetings that `belong_together`, and says whether there were any.
    pub(super) fn join_first(&mut self, belong_together: impl Fn(&Meeting, &Meeting) -> bool) -> bool {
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

    /// Removes the first meeting that `is_wanted`.
    #[inline]
    pub(super) fn take(&mut self, is_wanted: impl Fn(&Meeting) -> bool) -> Option<Meeting> {
        let index = self.iter().position(is_wanted)?;
        self.remove(index)
    }

    fn remove(&mut self, index: usize) -> Option<Meeting> {
        self.count -= 1;
        self.slots.swap(index, self.count);
        self.slots[self.count].take()
    }

    pub(super) fn sort_by_key(&mut self, key: impl Fn(&Meeting) -> [f64; 2]) {
        let key = |slot: &Option<Meeting>| slot.as_ref().map(&key);
        self.slots[..self.count]
            .sort_unstable_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(core::cmp::Ordering::Equal));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::intersect::interval::covers;

    #[test]
    fn a_full_list_loses_no_cell_and_keeps_its_crossings() {
        let cells = (0..40).map(|i| [f64::from(i) / 40.0, f64::from(i * 7 % 40) / 40.0]);
        let mut found = Meetings::new();
        found.add(Meeting::new(IntersectionKind::Crossing, [0.01; 2], [Span::at(0.01); 2]));
        cells.clone().for_each(|place| found.add(Meeting::contact(place, place.map(Span::at))));
        assert!(cells.into_iter().all(|place| found.iter().any(|meeting| covers(meeting.cell, place.map(Span::at)))));
        assert_eq!(found.iter().filter(|meeting| meeting.kind == IntersectionKind::Crossing).count(), 1);
    }

    #[test]
    #[cfg(feature = "alloc")]
    fn cells_and_zones_follow_a_swap_and_a_join() {
        let [early, late] = [Span::between(0.1, 0.2), Span::between(0.7, 0.9)];
        let meeting = Meeting { zone: [Span::WHOLE, late], ..Meeting::contact([0.1, 0.9], [early, late]) };
        let swapped = meeting.swapped();
        assert_eq!((swapped.place, swapped.cell, swapped.zone), ([0.9, 0.1], [late, early], [late, Span::WHOLE]));
        assert_eq!(Meeting { is_reversed: true, ..meeting }.swapped().place, [0.7, 0.2]);
        let both = meeting.joined(&swapped);
        assert_eq!((both.cell, both.zone), ([early.hull(late); 2], [Span::WHOLE; 2]));
    }
}
