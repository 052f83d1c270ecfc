//! Cutting a spline into dashes by arc length.

use alloc::vec::Vec;

use num_traits::Float;

use crate::curve::CubicBezier;
use crate::error::{Error, require};
use crate::numeric::Scalar;
use crate::spline::{Location, Spline};

const MAX_DASHES: f64 = 1e7;

pub(super) fn check_pattern<T: Float>(pattern: &[T], offset: T) -> Result<(), Error> {
    let is_valid = pattern.iter().all(|length| *length >= T::zero() && length.is_finite())
        && (pattern.is_empty() || pattern.iter().any(|&length| length > T::zero()));
    require(is_valid, "dash pattern", "finite lengths, none negative and not all 0")?;
    require(offset.is_finite(), "dash offset", "finite")
}

/// The entry that is under way at the start of the spline, and where it ends. Counting back from the end of the
/// pattern for a negative offset keeps the offset from being lost in a huge gap.
fn first_entry(length: impl Fn(usize) -> f64, entries: usize, phase: f64) -> (usize, f64) {
    let mut left = phase.abs();
    for step in 0..entries {
        let entry = if phase > 0.0 { step } else { entries - 1 - step };
        if left <= length(entry) && (left < length(entry) || phase > 0.0) {
            return (entry, if phase > 0.0 { length(entry) - left } else { left });
        }
        left -= length(entry);
    }
    (entries - 1, 0.0)
}

/// A dash, and where on the spline it starts.
pub(super) type Dash<T, const D: usize> = (Spline<T, D>, Location<T>);

impl<T: Float, const D: usize> Spline<T, D> {
    /// The dashes of this spline, with their ends within `accuracy` of their arc lengths.
    ///
    /// As in SVG, `pattern` gives the lengths of dashes and gaps in turn, an odd number of them is used twice
    /// over, and the spline starts `offset` into it. An empty pattern is solid. A dash of length 0 is one
    /// segment of length 0, which a cap turns into a dot. No dash starts at the very end of the spline.
    /// On a closed spline, a dash that reaches the end goes
    /// on into one that starts at the start, and comes first.
    ///
    /// ```
    /// use casteljau::{Point, Spline};
    ///
    /// let line = Spline::builder((0.0, 0.0)).line_to((10.0, 0.0)).finish()?;
    /// let dashes = line.dash(&[3.0, 1.0], 0.0, 1e-9)?;
    /// assert_eq!(dashes.len(), 3);
    /// assert!(dashes[1].end().distance(Point([7.0, 0.0])) <= 1e-9);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] for a bad pattern or offset, [`Error::BadTolerance`], and
    /// [`Error::TooManyDashes`] past ten million, before anything is allocated.
    pub fn dash(&self, pattern: &[T], offset: T, accuracy: T) -> Result<Vec<Self>, Error> {
        Ok(self.located_dashes(pattern, offset, accuracy)?.into_iter().map(|(dash, _)| dash).collect())
    }

    pub(super) fn located_dashes(&self, pattern: &[T], offset: T, accuracy: T) -> Result<Vec<Dash<T, D>>, Error> {
        check_pattern(pattern, offset)?;
        let entries = pattern.len() << (pattern.len() % 2);
        let length_of = |entry: usize| pattern[entry % pattern.len()].widen();
        let period = (0..entries).map(length_of).sum::<f64>().min(f64::MAX);
        // An accuracy as coarse as the dashes would run them together.
        let accuracy =
            if pattern.is_empty() { accuracy } else { T::of(period / entries as f64 / 16.0).lesser(accuracy) };
        let total = self.length(accuracy / T::of(16.0))?.widen();
        let origin = Location { segment: 0, t: T::zero() };
        if pattern.is_empty() {
            return Ok(alloc::vec![(self.clone(), origin)]);
        }
        if !(total / period * (entries / 2) as f64 <= MAX_DASHES) {
            return Err(Error::TooManyDashes);
        }

        let table = self.length_table(accuracy * T::half())?;
        // An end that only the accuracy takes past a corner would draw a whole join there.
        let snap = accuracy * T::of(0.25) + self.rounding_allowance() * T::half();
        let (near, (first, first_end)) = (snap.widen(), first_entry(length_of, entries, offset.widen() % period));
        let (mut dashes, mut covers) = (Vec::new(), [false; 2]);
        // Each period starts from a product, so that the rounding of the sums does not build up.
        'periods: for round in 0..=(total / period) as usize + 1 {
            let mut end = round as f64 * period + first_end;
            for index in first + usize::from(round > 0)..=first + entries {
                let length = length_of(index);
                let start = if index == first { end - length } else { end };
                end += if index == first { 0.0 } else { length };
                if start >= total - near && start > 0.0 {
                    break 'periods;
                }
                if index % 2 == 1 || start < 0.0 && end <= near.min(length / 2.0) {
                    continue;
                }
                let Some((from, to)) = table.locate(T::of(start)).zip(table.locate(T::of(end))) else { break 'periods };
                let from = self.snapped(from, snap, true);
                dashes
                    .push((self.between(from, if length == 0.0 { from } else { self.snapped(to, snap, false) }), from));
                covers = [covers[0] || start <= near && length > 0.0, end >= total - near && length > 0.0];
            }
        }
        if self.closed
            && covers == [true; 2]
            && let Some((mut last, from)) = dashes.pop()
        {
            match dashes.first_mut() {
                Some(first) if first.0.start() == last.end() => {
                    last.points.extend(&first.0.points[1..]);
                    *first = (last, from);
                }
                Some(_) => dashes.push((last, from)),
                None => dashes.push((self.clone(), origin)),
            }
        }
        Ok(dashes)
    }

    /// Moves a location onto a node within `reach` along the spline. A dash's start goes after the node.
    fn snapped(&self, Location { segment, mut t }: Location<T>, reach: T, is_start: bool) -> Location<T> {
        let (before, after) = self.segment(segment).split(t);
        let is_short = |piece: CubicBezier<T, D>| {
            piece.sides().into_iter().fold(T::zero(), |sum, side| sum + side.length()) <= reach
        };
        if is_short(before) {
            t = T::zero();
        } else if is_short(after) {
            t = T::one();
        }
        if is_start && t == T::one() && segment + 1 < self.segment_count() {
            return Location { segment: segment + 1, t: T::zero() };
        }
        Location { segment, t }
    }

    fn between(&self, from: Location<T>, to: Location<T>) -> Self {
        let mut part = Self::point(self.eval(from));
        for index in from.segment..=to.segment {
            let curve = self.segment(index);
            let start = if index == from.segment { from.t } else { T::zero() };
            let end = if index == to.segment { to.t } else { T::one() };
            if start < end {
                let piece = curve.subsegment(start..end);
                part.push(&if curve.is_line() { CubicBezier::line(piece.p0, piece.p3) } else { piece });
            }
        }
        if part.segment_count() == 0 {
            part.push(&CubicBezier::line(part.start(), part.start()));
        }
        part
    }
}
