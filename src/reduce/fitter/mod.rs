//! The fitter. A stretch of the source and a count go in, and that many smooth cubics come out, each a `draft` with a
//! bound on its distance from the source.
//!
//! 1. `samples` are taken along the stretch, and a `chain` of cubics is laid through them.
//! 2. The `optimizer` moves the chain, by turns of `projection` and `gauss_newton`.
//! 3. A chain with `flaws` is dropped.
//! 4. The chain is rounded to the caller's type, and the certificate decides. Where it fails, a sample moves to that
//!    place and the optimizer goes on, as in the exchange algorithm of Remez.
//!
//! Where there must be one cubic at any distance, `closest` takes the place of steps 2 and 3.

mod chain;
mod closest;
mod draft;
mod flaws;
mod gauss_newton;
mod optimizer;
mod projection;
mod samples;

use alloc::vec::Vec;

use chain::Chain;
pub(super) use chain::MAX_CURVES;
pub(super) use draft::{Anchor, Draft, MAX_KINK, assemble, largest_error};
use flaws::sharpness;
use optimizer::{Candidate, Optimizer};
use samples::BLOCK;

use super::certificate::{Claim, certify};
use super::source::{Position, Source};

/// How often a sample may move to where the certificate failed. Without any, polylines leave 2% more segments.
const EXCHANGES: usize = 4;

/// A first start that misses the limit by more than this factor gets no second.
const FAR_MISS: f64 = 2.0;

/// A handle is kept this many limits long, or the optimizer would shorten it into a hook to gain a little distance.
const HANDLE_IN_LIMITS: f64 = 2.0;

/// It is also kept this many ε·M long, so that rounding turns it by less than `MAX_KINK`.
const STEADY_HANDLE: f64 = 400.0;

/// A bend of the source whose radius is under this many times a fit's distance is jitter, or detail that the fit does
/// not follow. It is no excuse for a sharp bend.
const FINEST_DETAIL: f64 = 2.0;

/// But a bend whose radius is at least this share of its stretch always counts as an excuse. Else a stretch of a few
/// limits could never turn, and would be left as a crowd of lines.
const COARSE_DETAIL: f64 = 0.03;

/// The blocks of samples for the closest cubic.
const CLOSEST_BLOCKS: usize = 6;

pub(super) struct Fitter<'a, const D: usize> {
    pub(super) source: &'a Source<D>,
    /// How far a curve may be from the source.
    pub(super) limit: f64,
    optimizer: Optimizer<D>,
}

impl<'a, const D: usize> Fitter<'a, D> {
    pub(super) fn new(source: &'a Source<D>, limit: f64) -> Self {
        Self { source, limit, optimizer: Optimizer::default() }
    }

    /// `count` cubics between two anchors that are within the limit and have no flaw, if it finds them.
    ///
    /// The places `inner` divide the stretch into parts that get equally many samples.
    pub(super) fn fit(&mut self, ends: [Anchor<D>; 2], inner: &[Position], count: usize) -> Option<Vec<Draft<D>>> {
        let mut places = [ends[1].place; MAX_CURVES + 2];
        places[0] = ends[0].place;
        places[1..=inner.len()].copy_from_slice(inner);
        self.optimizer.samples.take(self.source, &places[..inner.len() + 2], if inner.is_empty() { 2 } else { 1 });

        // The curves start with equally many samples, and failing that with equal lengths.
        let samples = &self.optimizer.samples;
        let by_samples = |node: usize| samples.list[(samples.list.len() - 1) * node.min(count) / count].length;
        let by_length = |node: usize| samples.length() * node as f64 / count as f64;
        let starts: [[f64; MAX_CURVES + 1]; 2] = [core::array::from_fn(by_samples), core::array::from_fn(by_length)];
        let floor = (HANDLE_IN_LIMITS * self.limit).max(STEADY_HANDLE * self.source.ulp);
        for lengths in starts.iter().take(count).map(|lengths| &lengths[..=count]) {
            let guess = Chain::guess(&self.optimizer.samples, ends, lengths, self.limit, floor);
            let start = self.optimizer.start(guess, lengths);
            let candidate = self.optimizer.improve(start, self.limit);
            if candidate.distance > FAR_MISS * self.limit {
                break;
            } else if let Some(drafts) = self.accept(ends, candidate) {
                return Some(drafts);
            }
        }
        None
    }

    /// The same as `fit`, without giving up early. That is slow, and pays where a failure would leave a kink.
    pub(super) fn fit_patiently(
        &mut self,
        ends: [Anchor<D>; 2],
        inner: &[Position],
        count: usize,
    ) -> Option<Vec<Draft<D>>> {
        self.optimizer.is_patient = true;
        let drafts = self.fit(ends, inner, count);
        self.optimizer.is_patient = false;
        drafts
    }

    fn accept(&mut self, ends: [Anchor<D>; 2], mut candidate: Candidate<D>) -> Option<Vec<Draft<D>>> {
        let mut exchanges = 0..EXCHANGES;
        while candidate.distance <= self.limit && !self.has_flaw(&candidate) {
            match self.certified(ends, &candidate) {
                Ok(drafts) => return drafts.iter().all(|draft| draft.follows_anchors(MAX_KINK)).then_some(drafts),
                Err(place) => {
                    exchanges.next()?;
                    let moved = self.optimizer.samples.move_nearest_to(self.source, place);
                    self.optimizer.restore_weight(moved);
                    let resumed = self.optimizer.resume(candidate.chain);
                    candidate = self.optimizer.improve(resumed, self.limit);
                }
            }
        }
        None
    }

    /// The best single cubic between two anchors. `None` if even that is beyond the limit, or the caller's type.
    pub(super) fn closest(&mut self, mut ends: [Anchor<D>; 2]) -> Option<Draft<D>> {
        // A closed cubic is flat if it is smooth at its seam, and thin if it nearly is. So a ring gets a corner.
        let is_smooth = ends[0].direction.zip(ends[1].direction).is_some_and(|(first, last)| first.dot(last) > 0.9);
        if is_smooth && ends[0].point == ends[1].point {
            ends = ends.map(|end| Anchor { direction: None, ..end });
        }
        self.optimizer.samples.take(self.source, &ends.map(|end| end.place), CLOSEST_BLOCKS);
        // The distance tends to peak at a corner. A few samples move to vertices, which is all of them after most
        // edits.
        let vertices = ends[0].vertex() + 1..ends[1].vertex();
        for vertex in vertices.clone().step_by(vertices.len() / BLOCK + 1) {
            self.optimizer.samples.move_nearest_to(self.source, self.source.place_of(vertex));
        }
        let samples = &self.optimizer.samples;
        let guess = Chain::guess(samples, ends, &[0.0, samples.length()], self.limit, STEADY_HANDLE * self.source.ulp);
        let candidate = closest::closest(&mut self.optimizer, guess);
        self.certified(ends, &candidate).ok()?.pop()
    }

    /// Compares each curve of the latest candidate with the samples beside it.
    fn has_flaw(&self, Candidate { chain, distance }: &Candidate<D>) -> bool {
        let (samples, feet) = (&self.optimizer.samples.list, self.optimizer.feet.as_flattened());
        (0..chain.count).any(|index| {
            let first = feet.partition_point(|&u| u < index as f64);
            let last = feet.partition_point(|&u| u <= (index + 1) as f64) + 1;
            let beside = &samples[first..=last.min(feet.len())];
            let length = beside[beside.len() - 1].length - beside[0].length;
            sharpness(&chain.curve(index), beside, *distance, (FINEST_DETAIL * distance).min(COARSE_DETAIL * length))
                > 1.0
        })
    }

    /// Rounds the latest candidate and bounds its distance, or says where it is beyond the limit.
    fn certified(&self, [start, end]: [Anchor<D>; 2], candidate: &Candidate<D>) -> Result<Vec<Draft<D>>, Position> {
        let (source, chain) = (self.source, &candidate.chain);
        let curves: [_; MAX_CURVES] = core::array::from_fn(|index| chain.curve(index).map(|p| source.rounded(p)));
        let feet = core::iter::once(&0.0).chain(self.optimizer.feet.as_flattened());
        let hints: Vec<_> = self.optimizer.samples.list.iter().zip(feet).map(|(sample, &u)| (sample.s, u)).collect();
        let (curves, estimate, limit) = (&curves[..chain.count], candidate.distance, self.limit);
        let proofs =
            certify(source, &Claim { curves, start: start.place, end: end.place, hints: &hints, estimate, limit })?;
        let anchor = |node: usize| match node {
            0 => start,
            _ if node == chain.count => end,
            _ => Anchor {
                point: curves[node].p0,
                place: proofs[node - 1].end,
                direction: Some(chain.nodes[node].direction),
            },
        };
        Ok((0..chain.count).map(|i| Draft::new(curves[i], anchor(i), anchor(i + 1), proofs[i].error)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::assert_same_on_every_instruction_set;
    use crate::spline::Spline;

    #[test]
    fn every_instruction_set_gives_the_same_curves() {
        let source = Source::of_spline(&Spline::ellipse((3.0, 4.0), (100.0, 60.0), 0.3, 1e-6).unwrap()).unwrap();
        let ends = [1, source.curves.len() / 2].map(|vertex| Anchor::at_vertex(&source, vertex, None));
        assert_same_on_every_instruction_set(|| {
            let mut fitter = Fitter::new(&source, source.size / 20.0);
            ([1, 2, 3].map(|count| fitter.fit(ends, &[], count).unwrap()), fitter.closest(ends).unwrap())
        });
    }
}
