//! A dash pattern, laid out along a length.

use num_traits::Float;

use crate::error::{Error, require};
use crate::numeric::Scalar;

/// Keeps a result within a few gigabytes: see [`Spline::dash`](crate::Spline::dash).
const MAX_DASHES: f64 = 1e7;

/// Dashes and gaps in turn, an even number of *entries* that are not all 0.
#[derive(Clone, Copy)]
pub(crate) struct Pattern<'a, T> {
    lengths: &'a [T],
    entries: usize,
    period: f64,
    offset: f64,
}

/// A dash or a gap, between two arc lengths. It may reach beyond the ends of the spline.
#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    pub(crate) start: f64,
    pub(crate) end: f64,
    /// As the pattern gives it, free of the rounding of the ends.
    pub(crate) length: f64,
}

impl<'a, T: Float> Pattern<'a, T> {
    /// `None` for a solid line.
    pub(crate) fn new(lengths: &'a [T], offset: T) -> Result<Option<Self>, Error> {
        let is_valid = lengths.iter().all(|length| *length >= T::zero() && length.is_finite());
        require(is_valid, "dash pattern", "finite lengths, none negative")?;
        require(offset.is_finite(), "dash offset", "finite")?;
        let repeats = 1 + lengths.len() % 2;
        let period = (lengths.iter().map(|length| length.widen()).sum::<f64>() * repeats as f64).min(f64::MAX);
        Ok((period > 0.0).then_some(Self { lengths, entries: lengths.len() * repeats, period, offset: offset.widen() }))
    }

    pub(crate) fn mean_entry(&self) -> f64 {
        self.period / self.entries as f64
    }

    /// The dashes along a `total` length, but for those that reach no more than `near` into it.
    pub(crate) fn dashes(self, total: f64, near: f64) -> Result<impl Iterator<Item = Stretch> + Clone, Error> {
        let periods = total / self.period;
        if !(periods * (self.entries / 2) as f64 <= MAX_DASHES) {
            return Err(Error::TooManyDashes);
        }
        let (first, first_end) = self.first_entry();
        let length = self.length(first);
        let under_way = (first, Stretch { start: first_end - length, end: first_end, length });
        // Each period starts from a product, so that the rounding of the sums does not build up.
        let following = (0..=periods as usize + 1).flat_map(move |round| {
            (first + 1..=first + self.entries).scan(round as f64 * self.period + first_end, move |end, index| {
                let (start, length) = (*end, self.length(index));
                *end += length;
                Some((index, Stretch { start, end: *end, length }))
            })
        });
        let is_behind = move |entry: &Stretch| entry.start < 0.0 && entry.end <= near.min(entry.length / 2.0);
        let is_beyond = move |entry: &Stretch| entry.start > 0.0 && entry.start >= total - near;
        let entries = core::iter::once(under_way).chain(following).take_while(move |(_, entry)| !is_beyond(entry));
        Ok(entries.filter_map(move |(index, entry)| (index % 2 == 0 && !is_behind(&entry)).then_some(entry)))
    }

    fn length(&self, index: usize) -> f64 {
        self.lengths[index % self.lengths.len()].widen()
    }

    /// The index of the entry that is under way at the start of the spline, and where it ends. Counting back from the
    /// end of the pattern for a negative offset keeps the offset from being lost in a huge gap.
    fn first_entry(&self) -> (usize, f64) {
        let phase = self.offset % self.period;
        let mut left = phase.abs();
        for step in 0..self.entries {
            let index = if phase > 0.0 { step } else { self.entries - 1 - step };
            let length = self.length(index);
            if left <= length && (left < length || phase > 0.0) {
                return (index, if phase > 0.0 { length - left } else { left });
            }
            left -= length;
        }
        (self.entries - 1, 0.0)
    }
}
