//! Cutting a spline into dashes by arc length.

use num_traits::Float;

use super::pattern::{Pattern, Stretch};
use crate::curve::CubicBezier;
use crate::error::Error;
use crate::numeric::Scalar;
use crate::spline::{LengthTable, Location, Spline};

/// The coarsest accuracy, as a share of the pattern's mean entry. One as coarse as the dashes would run them together.
const COARSEST_ACCURACY: f64 = 1.0 / 16.0;

pub(crate) struct Dash<T, const D: usize> {
    pub(crate) spline: Spline<T, D>,
    /// Where on the whole spline it starts.
    pub(crate) start: Location<T>,
}

/// A spline that is measured for cutting.
pub(crate) struct Dasher<'a, T, const D: usize> {
    spline: &'a Spline<T, D>,
    table: LengthTable<T, D>,
    /// An end this near a node moves onto it. Past a corner, it would draw a whole join there.
    snap: T,
}

impl<'a, T: Float, const D: usize> Dasher<'a, T, D> {
    /// `rounding` is how far the rounding of the input can have moved an end from a node that it was meant to hit.
    pub(crate) fn new<U: Float>(
        spline: &'a Spline<T, D>,
        accuracy: T,
        rounding: T,
        pattern: &Pattern<U>,
    ) -> Result<Self, Error> {
        // Half of the accuracy goes to finding an end, and a quarter to moving it.
        let accuracy = T::of(pattern.mean_entry() * COARSEST_ACCURACY).lesser(accuracy);
        Ok(Self { spline, table: spline.length_table(accuracy * T::half())?, snap: accuracy * T::of(0.25) + rounding })
    }

    /// The number of dashes, and the dashes, each made when it is asked for.
    pub(crate) fn cut<U: Float>(
        self,
        pattern: Pattern<U>,
    ) -> Result<(usize, impl Iterator<Item = Result<Dash<T, D>, Error>>), Error> {
        let (total, near) = (self.table.length().widen(), self.snap.widen());
        let entries = pattern.dashes(total, near)?;
        let (count, last) = entries.clone().fold((0, None), |(count, _), entry| (count + 1, Some(entry)));
        let covers_start = entries.clone().next().is_some_and(|first| first.length > 0.0 && first.start <= near);
        let over_seam =
            last.filter(|last| self.spline.closed && covers_start && last.length > 0.0 && last.end >= total - near);
        let is_whole = over_seam.is_some() && count == 1;
        let count =
            if self.spline.segment_count() == 0 { 0 } else { count - usize::from(over_seam.is_some() && !is_whole) };
        let dashes = entries.take(count).enumerate().map(move |(index, entry)| match over_seam {
            Some(_) if is_whole => Ok(Dash { spline: self.spline.clone(), start: (0, T::zero()).into() }),
            Some(last) if index == 0 => self.dash(&[last, entry]),
            _ => self.dash(&[entry]),
        });
        Ok((count, dashes))
    }

    /// One dash over entries that follow on from each other.
    fn dash(&self, entries: &[Stretch]) -> Result<Dash<T, D>, Error> {
        let start = self.start_of(&entries[0])?;
        let mut dash = Spline::point(self.spline.eval(start));
        for (index, entry) in entries.iter().enumerate() {
            let from = if index == 0 { start } else { (0, T::zero()).into() };
            let to = if entry.length == 0.0 { from } else { self.locate(entry.end)? };
            if from < to {
                let part = self.spline.part_between(from, to)?;
                dash.points = [&dash.points, &part.points[1..]].concat();
            }
        }
        if dash.segment_count() == 0 {
            dash.points = CubicBezier::line(dash.start(), dash.start()).points().to_vec();
        }
        Ok(Dash { spline: dash, start })
    }

    /// A dash that starts on a node takes its direction from the segment after it.
    fn start_of(&self, entry: &Stretch) -> Result<Location<T>, Error> {
        let start = self.locate(entry.start)?;
        let has_next = start.segment + 1 < self.spline.segment_count();
        Ok(if start.t == T::one() && has_next { Location { segment: start.segment + 1, t: T::zero() } } else { start })
    }

    /// The location at an arc length, or a node within `snap` of it along the spline.
    fn locate(&self, length: f64) -> Result<Location<T>, Error> {
        let Location { segment, t } = self.table.t_at_length(T::of(length))?;
        let (before, after) = self.spline.segment(segment).split(t);
        let snapped =
            [(before, T::zero()), (after, T::one())].into_iter().find(|(piece, _)| piece.polygon_length() <= self.snap);
        Ok(Location { segment, t: snapped.map_or(t, |(_, node)| node) })
    }
}
