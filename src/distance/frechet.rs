//! The Fréchet distance.
//!
//! Any matching that keeps both chains in order gives an upper bound, and the Hausdorff distance is a lower one.
//! For chains of nearly one shape a matching by projection closes the gap. Otherwise `free_space` does.

use num_traits::Float;

use super::chains::Chains;
use super::hausdorff::{Effort, hausdorff_bounds};
use super::matching::{Curve, frechet_bound, part, parts_rounding};
use super::{Bounds, free_space};
use crate::curve::CubicBezier;
use crate::error::Error;
use crate::numeric::{Point, Queue};

/// The work allowed for the Hausdorff distance, in pieces and in spare visits: a fixed amount, and more for each
/// segment. It is only a head start, and a poor one for a chain that passes one place again and again.
const HEAD_START: (usize, usize) = (1 << 13, 1);

/// Bounds on the Fréchet distance: the shortest leash with which two walkers can cover the two chains from
/// start to end, neither stepping back.
///
/// It is never below the [`hausdorff`](super::hausdorff) distance, and exceeds it where one chain doubles back
/// or runs the other way. The bounds are within accuracy + [ρ] of each other unless `converged` is false. Two
/// descriptions of one shape take a few microseconds for each segment at any accuracy. Unlike shapes can take
/// time in proportion to the product of their lengths, up to a work limit of about a second plus some tens of
/// microseconds for each segment.
///
/// ```
/// use casteljau::{CubicBezier, distance};
///
/// let line = |from: f64, to: f64| CubicBezier::line((from, 0.0), (to, 0.0));
/// let hesitant = [line(0.0, 7.0), line(7.0, 3.0), line(3.0, 10.0)];
/// assert!(distance::hausdorff([line(0.0, 10.0)], hesitant, 1e-9)?.upper <= 1e-9);
///
/// let bounds = distance::frechet([line(0.0, 10.0)], hesitant, 1e-9)?;
/// assert!(bounds.lower <= 2.0 && 2.0 <= bounds.upper && bounds.converged);
/// # Ok::<(), casteljau::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Empty`], [`Error::Gap`] or [`Error::NonFinite`] for either chain, [`Error::BadTolerance`], and
/// [`Error::OutOfRange`] far outside the supported scale.
///
/// [ρ]: crate#numerical-rules
pub fn frechet<T: Float, const D: usize>(
    a: impl IntoIterator<Item = CubicBezier<T, D>>,
    b: impl IntoIterator<Item = CubicBezier<T, D>>,
    accuracy: T,
) -> Result<Bounds<T>, Error> {
    let chains = Chains::new(a, b, accuracy, true)?;
    let [a, b] = &chains.sides;
    let mut lower = a[0].p0.distance(b[0].p0).max(a[a.len() - 1].p3.distance(b[b.len() - 1].p3));
    let mut matching = Matching::walk(&chains, chains.goal(lower));
    if matching.upper() > chains.goal(lower) {
        let work = HEAD_START.0 + HEAD_START.1 * chains.segment_count();
        lower = hausdorff_bounds(&chains, lower, Effort { share: 0.9, pieces: work, spare_visits: work }).0;
        matching.refine(chains.goal(lower));
    }
    let (lower, upper) = free_space::narrow(&chains, lower, matching.upper());
    chains.bounds(lower, upper)
}

/// An interval of one segment.
#[derive(Clone, Copy)]
struct Span {
    segment: usize,
    start: f64,
    end: f64,
}

/// Pairs of spans that cover both chains in order, by their bounds.
struct Matching<'a, const D: usize> {
    chains: &'a Chains<D>,
    pairs: Queue<[Span; 2]>,
}

impl<'a, const D: usize> Matching<'a, D> {
    /// Walks along both chains. At each step one of the current segments ends, at the best place on the other.
    fn walk(chains: &'a Chains<D>, enough: f64) -> Self {
        let mut matching = Self { chains, pairs: Queue::new() };
        let mut rest = [Span { segment: 0, start: 0.0, end: 1.0 }; 2];
        loop {
            let is_last = [0, 1].map(|side| rest[side].segment + 1 == chains.sides[side].len());
            let (mut least, mut best) = (matching.bound(rest, enough), rest);
            for side in (0..2).filter(|&side| !is_last[1 - side]) {
                let node = chains.sides[1 - side][rest[1 - side].segment].p3;
                for end in matching.feet(side, rest[side], node) {
                    if least <= enough {
                        break;
                    }
                    let mut pair = rest;
                    pair[side].end = end;
                    let bound = matching.bound(pair, enough);
                    if bound < least {
                        (least, best) = (bound, pair);
                    }
                }
            }
            matching.pairs.push(least, best);
            if is_last == [true; 2] {
                return matching;
            }
            for side in 0..2 {
                rest[side] = if best[side].end == 1.0 && !is_last[side] {
                    Span { segment: rest[side].segment + 1, start: 0.0, end: 1.0 }
                } else {
                    Span { start: best[side].end, ..rest[side] }
                };
            }
        }
    }

    /// The nearest point of a span, then that of each monotone stretch, since the span may pass by more than once.
    fn feet(&self, side: usize, span: Span, to: Point<f64, D>) -> impl Iterator<Item = f64> + use<D> {
        let curve = self.chains.sides[side][span.segment];
        let turns = curve.extrema().filter(move |&t| t > span.start && t < span.end);
        let stretches = core::iter::once(span.start).chain(turns.clone()).zip(turns.chain([span.end]));
        core::iter::once((span.start, span.end)).chain(stretches).map(move |(start, end)| foot(&curve, start, end, to))
    }

    fn part(&self, side: usize, span: Span) -> Curve<D> {
        part(&self.chains.sides[side][span.segment], span.start, span.end)
    }

    fn bound(&self, [a, b]: [Span; 2], enough: f64) -> f64 {
        frechet_bound(&self.part(0, a), &self.part(1, b), enough) + parts_rounding::<D>(self.chains.ulp)
    }

    fn upper(&self) -> f64 {
        self.pairs.greatest_key().unwrap_or(0.0)
    }

    /// Halves the worst pair until all are within `goal`, or one cannot be because its ends are too far apart.
    fn refine(&mut self, goal: f64) {
        for _ in 0..self.chains.work_limit() / 4 {
            let Some((bound, pair)) = self.pairs.pop() else { return };
            let parts = [self.part(0, pair[0]), self.part(1, pair[1])];
            if bound <= goal || parts[0].p0.distance(parts[1].p0).max(parts[0].p3.distance(parts[1].p3)) > goal {
                return self.pairs.push(bound, pair);
            }
            let longer = usize::from(parts[1].longest_side() > parts[0].longest_side());
            let (other, span) = (&self.chains.sides[1 - longer][pair[1 - longer].segment], pair[1 - longer]);
            let (mut before, mut after) = (pair, pair);
            before[longer].end = (pair[longer].start + pair[longer].end) / 2.0;
            before[1 - longer].end = foot(other, span.start, span.end, parts[longer].eval(0.5));
            (after[0].start, after[1].start) = (before[0].end, before[1].end);
            for half in [before, after] {
                self.pairs.push(self.bound(half, goal), half);
            }
        }
    }
}

/// The parameter between `start` and `end` that is nearest to a point.
fn foot<const D: usize>(curve: &Curve<D>, start: f64, end: f64, to: Point<f64, D>) -> f64 {
    let u = curve.subsegment(start..end).nearest_t(to);
    if u == 1.0 { end } else { (start + (end - start) * u).min(end) }
}
