//! Arc length along a spline.

use alloc::vec::Vec;

use num_traits::Float;

use crate::error::{Error, check_tolerance, in_range, require};
use crate::measure::{Hodograph, LENGTHS_SHARE, LOOK_UP_SHARE, RuleBatch};
use crate::numeric::{Point, Scalar, Twofold, vectorized};
use crate::spline::chain::segment_of;
use crate::spline::{Location, Spline};

/// For how many segments the rules of quadrature are chosen at once, in vector lanes.
const LANES: usize = 8;

/// A spline measured once, for many look-ups by arc length. [`Spline::length_table`] makes one.
///
/// ```
/// use casteljau::{Point, Spline};
///
/// let rail = Spline::builder((0.0, 0.0, 0.0)).line_to((3.0, 4.0, 0.0)).line_to((3.0, 4.0, 5.0)).finish()?;
/// let table = rail.length_table(1e-9)?;
/// let camera = rail.eval(table.t_at_length(0.75 * table.length())?);
/// assert!(camera.distance(Point([3.0, 4.0, 2.5])) < 1e-8);
/// # Ok::<(), casteljau::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LengthTable<T, const D: usize = 2> {
    rows: Vec<MeasuredSegment<T, D>>,
    accuracy: T,
}

#[derive(Clone, Copy, Debug)]
struct MeasuredSegment<T, const D: usize> {
    hodograph: Hodograph<T, D>,
    length: T,
    /// The length from the start of the spline to the end of this segment.
    end: T,
}

impl<T: Float, const D: usize> LengthTable<T, D> {
    /// The whole length, within the table's accuracy. It is measured more finely than by [`Spline::length`].
    #[must_use]
    pub fn length(&self) -> T {
        self.rows.last().map_or(T::zero(), |row| row.end)
    }

    /// The location at an arc length from the start, as [`Spline::t_at_length`] gives it, in logarithmic time.
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] if `length` is NaN, and [`Error::Empty`] without segments.
    pub fn t_at_length(&self, length: T) -> Result<Location<T>, Error> {
        require(!length.is_nan(), "length", "a number")?;
        self.locate(length).ok_or(Error::Empty)
    }

    pub(crate) fn locate(&self, length: T) -> Option<Location<T>> {
        let last = self.rows.len().checked_sub(1)?;
        // Passing over segments of length 0 leaves a location that has a tangent.
        let length = length.within(T::zero(), self.length());
        let segment = self.rows.partition_point(|row| row.end < length || row.end == T::zero()).min(last);
        let (row, start) =
            (&self.rows[segment], segment.checked_sub(1).map_or(T::zero(), |before| self.rows[before].end));
        let t = if length >= row.end && length > start {
            T::one()
        } else {
            row.hodograph.t_at_length(length - start, row.length, self.accuracy * T::of(LOOK_UP_SHARE))
        };
        Some(Location { segment, t })
    }
}

impl<T: Float, const D: usize> Spline<T, D> {
    /// The arc length, within `accuracy`, plus [ρ] for each segment.
    ///
    /// # Errors
    ///
    /// [`Error::BadTolerance`], and [`Error::OutOfRange`] if the length overflows.
    ///
    /// [ρ]: crate#numerical-rules
    #[doc(alias = "perimeter", alias = "arclen", alias = "approximate_length")]
    pub fn length(&self, accuracy: T) -> Result<T, Error> {
        check_tolerance(accuracy)?;
        let share = self.share_of(accuracy);
        in_range(vectorized(
            #[inline(always)]
            || self.add_up(share),
        ))
    }

    /// The sum of the segments' lengths, each within `accuracy`.
    #[inline(always)]
    fn add_up(&self, accuracy: T) -> T {
        let (mut total, mut rules) = (CompensatedSum::new(), RuleBatch::<T, D, LANES>::new());
        for first in (0..self.segment_count()).step_by(LANES) {
            let (points, count) = (&self.points[3 * first..], LANES.min(self.segment_count() - first));
            for lane in 0..count {
                rules.load(lane, &segment_of(points, lane));
            }
            rules.choose(accuracy);
            for lane in 0..count {
                let curve = segment_of(points, lane);
                let quick = if curve.is_line() { Some(curve.p0.distance(curve.p3)) } else { rules.length(lane) };
                total.add(quick.unwrap_or_else(|| Hodograph::of(&self.segment(first + lane)).length(accuracy)));
            }
        }
        total.value()
    }

    /// The location at which the arc length from the start is `length`, as accurately as by [`length`](Self::length).
    ///
    /// A length below 0 gives the start, and one beyond the end gives the end, passing over segments of length 0. For
    /// more than one look-up, keep a [`length_table`](Self::length_table).
    ///
    /// # Errors
    ///
    /// As for `length`, [`Error::BadArgument`] if the argument is NaN, and [`Error::Empty`] without segments.
    #[doc(alias = "inv_arclen")]
    pub fn t_at_length(&self, length: T, accuracy: T) -> Result<Location<T>, Error> {
        self.length_table(accuracy)?.t_at_length(length)
    }

    /// Measures every segment once, for look-ups within `accuracy`.
    ///
    /// # Errors
    ///
    /// As for [`length`](Self::length).
    pub fn length_table(&self, accuracy: T) -> Result<LengthTable<T, D>, Error> {
        check_tolerance(accuracy)?;
        let (share, mut total) = (self.share_of(accuracy * T::of(LENGTHS_SHARE)), CompensatedSum::new());
        let rows = self.segments().map(|segment| {
            let hodograph = Hodograph::of(&segment);
            let length = if segment.is_line() { segment.p0.distance(segment.p3) } else { hodograph.length(share) };
            total.add(length);
            MeasuredSegment { hodograph, length, end: total.value() }
        });
        let table = LengthTable { rows: rows.collect(), accuracy };
        in_range(table.length()).map(|_| table)
    }

    /// `count` points at equal arc lengths, each placed as accurately as by [`t_at_length`](Self::t_at_length).
    ///
    /// The first is the start. On an open spline the last of two or more is the end; on a closed one the gap
    /// back to the start is like the others.
    ///
    /// ```
    /// use casteljau::{Point, Spline};
    ///
    /// let path = Spline::builder((0.0, 0.0)).line_to((6.0, 0.0)).line_to((6.0, 2.0)).finish()?;
    /// let beads: Vec<_> = path.evenly_spaced(3, 1e-9)?.collect();
    /// assert!(beads[1].distance(Point([4.0, 0.0])) <= 1e-9);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`length`](Self::length).
    pub fn evenly_spaced(
        &self,
        count: usize,
        accuracy: T,
    ) -> Result<impl ExactSizeIterator<Item = Point<T, D>>, Error> {
        let table = self.length_table(accuracy)?;
        let gaps = T::of_count(if self.closed { count } else { count.max(2) - 1 });
        Ok((0..count).map(move |index| {
            // The last segments may be too short to add to the length.
            if !self.closed && index > 0 && index + 1 == count {
                return self.end();
            }
            let location = table.locate(table.length() * (T::of_count(index) / gaps));
            location.map_or(self.start(), |location| self.eval(location))
        }))
    }

    /// The accuracy for each segment, so that the errors sum to at most `accuracy`.
    fn share_of(&self, accuracy: T) -> T {
        accuracy / T::of_count(self.segment_count().max(1))
    }
}

/// A sum that keeps what its roundings lose, which would otherwise grow with every segment.
struct CompensatedSum<T> {
    sum: Point<T, 1>,
    lost: Point<T, 1>,
}

impl<T: Float> CompensatedSum<T> {
    #[inline(always)]
    fn new() -> Self {
        Self { sum: Point::zero(), lost: Point::zero() }
    }

    #[inline(always)]
    fn add(&mut self, length: T) {
        let step = Twofold::sum(self.sum, Point([length]));
        (self.sum, self.lost) = (step.value, self.lost + step.error);
    }

    #[inline(always)]
    fn value(&self) -> T {
        (self.sum + self.lost)[0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::assert_same_on_every_instruction_set;

    /// More segments than lanes, with lines, gentle curves and sharp ones.
    fn lengths<T: Float>() -> [Result<T, Error>; 3] {
        let points = (0..64).map(|i: i32| Point([f64::from(i * i % 23), f64::from(i) * 0.7]).cast::<T>());
        let mut spline = Spline::from_points(points).unwrap();
        spline.close_exactly();
        [1e-1, 1e-6, 0.0].map(|accuracy| spline.length(T::of(accuracy)))
    }

    #[test]
    fn every_instruction_set_gives_the_same_length() {
        assert_same_on_every_instruction_set(|| (lengths::<f32>(), lengths::<f64>()));
    }
}
