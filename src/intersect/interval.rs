//! Intervals of a parameter.

use core::ops::Range;

use num_traits::Float;

use crate::numeric::Scalar;

/// A closed interval with `start` ≤ `end`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub(crate) start: f64,
    pub(crate) end: f64,
}

/// A parameter on each of two curves.
pub(crate) type Place = [f64; 2];

/// An interval on each of two curves: a rectangle in the square of their parameters.
pub(crate) type Cell = [Interval; 2];

impl Interval {
    pub(crate) const WHOLE: Self = Self { start: 0.0, end: 1.0 };

    #[inline]
    pub(crate) fn at(t: f64) -> Self {
        Self { start: t, end: t }
    }

    #[inline]
    pub(super) fn between(a: f64, b: f64) -> Self {
        Self { start: a.lesser(b), end: a.greater(b) }
    }

    #[inline]
    pub(super) fn widened(self, radius: f64) -> Self {
        Self { start: self.start - radius, end: self.end + radius }
    }

    #[inline]
    pub(crate) fn hull(self, other: Self) -> Self {
        Self { start: self.start.lesser(other.start), end: self.end.greater(other.end) }
    }

    #[inline]
    pub(super) fn within(self, limits: Self) -> Self {
        Self { start: self.start.within(limits.start, limits.end), end: self.end.within(limits.start, limits.end) }
    }

    #[inline]
    pub(super) fn ends(self) -> [f64; 2] {
        [self.start, self.end]
    }

    #[inline]
    pub(super) fn width(self) -> f64 {
        self.end - self.start
    }

    #[inline]
    pub(super) fn covers(self, other: Self) -> bool {
        (self.start <= other.start) & (other.end <= self.end)
    }

    /// The space between two intervals, which is not positive if they touch.
    #[inline]
    pub(crate) fn gap_to(self, other: Self) -> f64 {
        (other.start - self.end).greater(self.start - other.end)
    }

    /// The parameter a share of the way along, exact at both ends.
    #[inline]
    pub(super) fn along(self, share: f64) -> f64 {
        if share == 1.0 { self.end } else { (self.start + self.width() * share).lesser(self.end) }
    }

    /// The part between two shares of the way along, rounded outwards.
    #[inline]
    pub(super) fn part(self, shares: Self) -> Self {
        let [start, end] = [self.start + self.width() * shares.start, self.start + self.width() * shares.end];
        Self { start: start * (1.0 - f64::EPSILON), end: end * (1.0 + f64::EPSILON) }.within(self)
    }

    #[inline]
    pub(super) fn halves(self) -> [Self; 2] {
        let middle = self.along(0.5);
        [Self { end: middle, ..self }, Self { start: middle, ..self }]
    }

    /// The interval in `T`, rounded outwards, and from its end to its start if `is_reversed`.
    #[inline]
    pub(crate) fn to_range<T: Float>(self, is_reversed: bool) -> Range<T> {
        // Just over half a unit in the last place, which rounds to the next number.
        let step = |x: T| (x.abs() * T::epsilon() * T::of(0.625)).greater(T::min_positive_value() * T::epsilon());
        let (start, end) = (T::of(self.start), T::of(self.end));
        let start = if start.widen() > self.start { start - step(start) } else { start };
        let end = if end.widen() < self.end { end + step(end) } else { end };
        if is_reversed { end..start } else { start..end }
    }
}

#[inline]
pub(super) fn hull(a: Cell, b: Cell) -> Cell {
    [a[0].hull(b[0]), a[1].hull(b[1])]
}

#[inline]
pub(super) fn covers(outer: Cell, inner: Cell) -> bool {
    outer[0].covers(inner[0]) & outer[1].covers(inner[1])
}

/// The space between two cells, which is not positive if they touch.
#[inline]
pub(super) fn gap(a: Cell, b: Cell) -> f64 {
    a[0].gap_to(b[0]).greater(a[1].gap_to(b[1]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_and_ranges_are_rounded_outwards_and_no_further() {
        let part = Interval::WHOLE.part(Interval::between(0.25, 0.75));
        assert!(part.start < 0.25 && part.end > 0.75 && part.width() < 0.5 + 4.0 * f64::EPSILON);
        for x in (1..1000).map(|step| f64::from(step) / 1001.0) {
            let range = Interval::at(x).to_range::<f32>(false);
            assert!(f64::from(range.start) < x && x < f64::from(range.end) && range.start.next_up() == range.end);
        }
    }
}
