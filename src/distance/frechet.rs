//! The Fréchet distance.
//!
//! Any matching that keeps both chains in order gives an upper bound, and the Hausdorff distance is a lower one.
//! For chains of nearly one shape a matching by projection closes the gap. Otherwise `free_space` does.

use num_traits::Float;

use super::chains::{Bounds, Chains};
use super::free_space;
use super::hausdorff::{Effort, hausdorff_bounds};
use super::matching::{Curve, SegmentPart, frechet_bound, parts_rounding};
use crate::curve::CubicBezier;
use crate::error::Error;
use crate::numeric::{Point, Queue};

/// The Hausdorff distance may take this many pieces and spare visits, and one more for each segment. It is only a head
/// start, and a poor one for a chain that passes one place again and again.
const HEAD_START_WORK: usize = 1 << 13;

/// It aims at this share of the accuracy, which leaves the rest for the matching to come within.
const HEAD_START_ACCURACY: f64 = 0.9;

/// Bounds on the Fréchet distance: the shortest leash with which two walkers can cover the two chains from
/// start to end, neither stepping back.
///
/// It is never below the [`hausdorff`](super::hausdorff) distance, and exceeds it where one chain doubles back
/// or runs the other way. The bounds are within accuracy + [ρ] of each other unless `converged` is false. Two
/// descriptions of one shape are quick however fine the accuracy. Unlike shapes can take time in proportion to the
/// product of their lengths, up to a work limit of about a second plus an amount for each segment.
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
    let mut matching = OrderedMatching::walk(&chains, chains.goal(lower));
    if matching.upper() > chains.goal(lower) {
        let work = HEAD_START_WORK + chains.segment_count();
        let effort = Effort { accuracy_share: HEAD_START_ACCURACY, pieces: work, spare_visits: work };
        (lower, _) = hausdorff_bounds(&chains, lower, effort);
        matching.refine(chains.goal(lower));
    }
    let (lower, upper) = free_space::narrow(&chains, lower, matching.upper());
    chains.bounds(lower, upper)
}

/// Pairs of pieces that cover both chains in order, by their bounds.
struct OrderedMatching<'a, const D: usize> {
    chains: &'a Chains<D>,
    pairs: Queue<[SegmentPart; 2]>,
}

impl<'a, const D: usize> OrderedMatching<'a, D> {
    /// Walks along both chains. At each step one of the current segments ends, at the best place on the other.
    fn walk(chains: &'a Chains<D>, enough: f64) -> Self {
        let mut matching = Self { chains, pairs: Queue::new() };
        let mut rest = [SegmentPart::whole(0); 2];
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
                    SegmentPart::whole(rest[side].segment + 1)
                } else {
                    SegmentPart { start: best[side].end, ..rest[side] }
                };
            }
        }
    }

    /// The nearest point of a piece, then that of each monotone part, since the piece may pass by more than once.
    fn feet(&self, side: usize, part: SegmentPart, to: Point<f64, D>) -> impl Iterator<Item = f64> + use<D> {
        let curve = self.chains.sides[side][part.segment];
        let parts = core::iter::once((part.start, part.end)).chain(curve.monotone_parts(part.start, part.end));
        parts.map(move |(start, end)| foot(&curve, start, end, to))
    }

    fn curves(&self, [a, b]: [SegmentPart; 2]) -> [Curve<D>; 2] {
        [a.curve(&self.chains.sides[0]), b.curve(&self.chains.sides[1])]
    }

    fn bound(&self, pair: [SegmentPart; 2], enough: f64) -> f64 {
        let [a, b] = self.curves(pair);
        frechet_bound(&a, &b, enough) + parts_rounding::<D>(self.chains.ulp)
    }

    fn upper(&self) -> f64 {
        self.pairs.greatest_key().unwrap_or(0.0)
    }

    /// Halves the worst pair until all are within `goal`, or one cannot be because its ends are too far apart.
    fn refine(&mut self, goal: f64) {
        for _ in 0..self.chains.work_limit() / 4 {
            let Some((bound, pair)) = self.pairs.pop() else { return };
            let parts = self.curves(pair);
            if bound <= goal || parts[0].p0.distance(parts[1].p0).max(parts[0].p3.distance(parts[1].p3)) > goal {
                return self.pairs.push(bound, pair);
            }
            let longer = usize::from(parts[1].longest_side() > parts[0].longest_side());
            let SegmentPart { segment, start, end } = pair[1 - longer];
            let cut = foot(&self.chains.sides[1 - longer][segment], start, end, parts[longer].eval(0.5));
            let [a, b] = [0, 1].map(|side| if side == longer { pair[side].halves() } else { pair[side].split(cut) });
            for half in [[a[0], b[0]], [a[1], b[1]]] {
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
