//! Removing the nodes that the shape does not need.

use alloc::vec::Vec;
use core::ops::Range;

use num_traits::Float;

use crate::curve::CubicBezier;
use crate::error::{Error, check_tolerance};
use crate::measure::distance_from_chord;
use crate::merge::{Budget, Fit, RunFitter, longest_run, rules_out_merge};
use crate::numeric::{Point, Scalar};
use crate::spline::Spline;

/// A spline with fewer segments, and how far it is from the one it was made from.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
#[non_exhaustive]
pub struct Reduced<T, const D: usize = 2> {
    /// The result.
    pub spline: Spline<T, D>,
    /// A guaranteed bound on the Fréchet distance from the input, and so on the Hausdorff distance too.
    pub error: T,
}

impl<T: Float, const D: usize> Spline<T, D> {
    /// Removes the nodes that the shape does not need.
    ///
    /// - Runs that are pieces of one cubic become that cubic.
    /// - Straight runs that go one way become one line, whatever their handles. A line never becomes part of a cubic,
    ///   unless it is as short as 4 tolerances or the rounding.
    /// - Segments of length 0 go, but a lone dot stays.
    ///
    /// A stretch that doubles back by more than the tolerance stays, and so does the start node of a closed
    /// spline. Segments left alone keep their bits. Every run is fitted to the input itself, so `error` is at
    /// most tolerance + [ρ] however many nodes go. Memory is linear in the number of segments; time is too, but
    /// for a logarithmic factor where the end of a long run must be searched for.
    ///
    /// The bound is on the path, not on its stroke. Where a tiny segment goes, the path barely moves, but a cap or a
    /// miter that took its direction from it can turn.
    ///
    /// Hundreds of pieces that are each little larger than their own noise may come back as several cubics. For
    /// pieces that follow one outline at different speeds, see [`simplify`](Self::simplify).
    ///
    /// ```
    /// use casteljau::{CubicBezier, Spline};
    ///
    /// let curve = CubicBezier::new((0.0, 0.0), (1.0, 8.0), (7.0, 9.0), (8.0, 0.0));
    /// let cluttered = Spline::from_segments(curve.split_many(&[0.1, 0.5, 0.6]))?;
    /// let cleaned = cluttered.merge_segments(0.0)?;
    /// assert_eq!(cleaned.spline.segment_count(), 1);
    /// assert!(cleaned.error < 1e-13);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadTolerance`], or [`Error::OutOfRange`] for coordinates far below the supported scale.
    ///
    /// [ρ]: crate#numerical-rules
    pub fn merge_segments(&self, tolerance: T) -> Result<Reduced<T, D>, Error> {
        self.merge_between(tolerance, &[]).map(|(reduced, _)| reduced)
    }

    /// Merges without removing the nodes `kept`, which must be in order, and says where those are afterwards.
    pub(super) fn merge_between(&self, tolerance: T, kept: &[usize]) -> Result<(Reduced<T, D>, Vec<usize>), Error> {
        check_tolerance(tolerance)?;
        let budget = Budget::new(tolerance, self.magnitude()).ok_or(Error::OutOfRange)?;
        let mut cleanup = Cleanup::new(budget, self.start());
        let (mut from, mut moved) = (0, Vec::with_capacity(kept.len()));
        for &to in kept.iter().chain(&[self.segment_count()]) {
            cleanup.append(self, from..to);
            moved.push(cleanup.reduced.spline.segment_count());
            from = to;
        }
        moved.pop();
        let mut reduced = cleanup.reduced;
        if reduced.spline.segment_count() == 0 && self.segment_count() > 0 {
            reduced.spline.push(&self.segment(0));
        }
        reduced.spline.closed = self.closed;
        Ok((reduced, moved))
    }
}

/// The state of one pass over a spline.
struct Cleanup<T, const D: usize> {
    budget: Budget<T>,
    fitter: RunFitter<T, D>,
    reduced: Reduced<T, D>,
}

/// A number of pieces, and what can take their place.
type Replacement<T, const D: usize> = (usize, Fit<T, D>);

impl<T: Float, const D: usize> Cleanup<T, D> {
    fn new(budget: Budget<T>, start: Point<T, D>) -> Self {
        Self { budget, fitter: RunFitter::new(), reduced: Reduced { spline: Spline::point(start), error: T::zero() } }
    }

    /// Appends the segments, taking the longest run each time. A part of a run is a run, so that is optimal.
    fn append(&mut self, spline: &Spline<T, D>, segments: Range<usize>) {
        let Budget { scale, limit, magnitude, lossless, .. } = self.budget;
        // A line stands still at both ends, so a cubic could take it in only with a hook. Only a piece of a cubic that
        // is a few roundings long looks like a line.
        let longest_rounded = (T::of(4.0) * (limit - lossless)).greater(limit);
        let is_drawn_line =
            |piece: &CubicBezier<T, D>| piece.is_line() && (piece.p3 - piece.p0).norm() > longest_rounded;
        let mut indices = Vec::with_capacity(segments.len());
        indices.extend(segments.filter(|&index| !spline.segment(index).is_point()));
        let original = |piece: usize| spline.segment(indices[piece]);
        let pieces: Vec<_> = (0..indices.len()).map(|piece| original(piece).scaled(scale.factor)).collect();
        // Up to `stretch_end`, no joint rules out a merge by itself.
        let (mut start, mut stretch_end) = (0, 0);
        while start < pieces.len() {
            let is_new_stretch = start >= stretch_end;
            if is_new_stretch {
                let joints = pieces[start..].windows(2);
                let may_merge =
                    |p: &&[_]| !p.iter().any(is_drawn_line) && !rules_out_merge(&p[0], &p[1], limit, magnitude);
                stretch_end = start + 1 + joints.take_while(may_merge).count();
            }
            let line = self.straight_run(&pieces[start..]);
            let mut cubic = self.cubic_run(&pieces[start..stretch_end], is_new_stretch, line);
            let (whole, span) = (stretch_end - start, indices[start]..indices[stretch_end - 1] + 1);
            if is_new_stretch && span.len() > whole && cubic.or(line).is_none_or(|(count, _)| count < whole) {
                // Where a curve is slow, a piece that rounds to a point can still stand for a share of its parameter.
                let with_points: Vec<_> = span.map(|index| spline.segment(index).scaled(scale.factor)).collect();
                cubic = self.fitter.fit(&with_points, &self.budget).map(|fit| (whole, fit)).or(cubic);
            }
            let merged = cubic.or(line).and_then(|(count, fit)| {
                let curve = self.budget.restore(&fit.curve, &original(start), &original(start + count - 1))?;
                Some((count, curve, fit.error * scale.unit))
            });
            let (count, curve, error) = merged.unwrap_or((1, original(start), T::zero()));
            self.reduced.spline.push(&curve);
            self.reduced.error = self.reduced.error.greater(error);
            start += count;
        }
    }

    fn straight_run(&self, pieces: &[CubicBezier<T, D>]) -> Option<Replacement<T, D>> {
        longest_run(2, pieces.len(), |count| {
            let error = distance_from_chord(&pieces[..count], self.budget.limit);
            // Rescaling may have rounded away a coordinate far below the largest.
            let error = error + T::epsilon().squared() * self.budget.magnitude;
            (error <= self.budget.limit)
                .then(|| Fit { curve: CubicBezier::line(pieces[0].p0, pieces[count - 1].p3), error })
        })
    }

    /// The longest cubic run, if it beats `line`: by its length, or by being lossless where the line is not.
    fn cubic_run(
        &mut self,
        pieces: &[CubicBezier<T, D>],
        try_whole: bool,
        line: Option<Replacement<T, D>>,
    ) -> Option<Replacement<T, D>> {
        let lossless = self.budget.lossless;
        let shortest = line.map_or(2, |(count, fit)| count + usize::from(fit.error <= lossless));
        let mut fit = |count| self.fitter.fit(&pieces[..count], &self.budget);
        // Trying all of a long stretch from each of its runs would take quadratic time.
        let (count, fit) = if pieces.len() >= shortest && (try_whole || pieces.len() <= 4) {
            fit(pieces.len())
                .map(|whole| (pieces.len(), whole))
                .or_else(|| longest_run(shortest, pieces.len() - 1, fit))
        } else {
            longest_run(shortest, pieces.len(), fit)
        }?;
        line.is_none_or(|(line_count, _)| count > line_count || fit.error <= lossless).then_some((count, fit))
    }
}
