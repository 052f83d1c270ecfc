//! Merging many independent pairs in vector lanes.
//!
//! A window of pairs goes through the stages of `pair`. The closed form and the refusal exclude each other, so
//! whichever settled more of the last window runs first, on every pair. Each later stage runs only on the pairs that
//! are still open, packed together.

use num_traits::Float;

use super::lanes::{LANES, Lanes, Outcomes, OwnedPair, POLISHED_LANES, Stage};
use super::pair::merge_by_search;
use super::polish::{Next, Round, Verdict};
use super::quick::is_connected;
use super::{MergeError, Merged};
use crate::curve::CubicBezier;
use crate::numeric::Scalar;

/// Enough pairs that the few percent which stay open fill the lanes, and few enough to stay in the first cache.
const WINDOW: usize = 8 * LANES;

/// In bytes. Lanes of larger points would crowd the stack, and one such point fills a vector by itself.
const LARGEST_POINT: usize = 64;

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// Appends [`merge_within`](Self::merge_within) of each pair to `out`, in order: the same bits, with
    /// vector instructions. It allocates nothing itself.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let curve = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// let pairs = [curve.split(0.2), curve.split(0.7), (curve, curve)];
    /// let mut results = Vec::new();
    /// CubicBezier::merge_many(&pairs, 0.0, &mut results);
    /// assert!(results[0].is_ok() && results[1].is_ok() && results[2].is_err());
    /// ```
    #[inline]
    pub fn merge_many(pairs: &[(Self, Self)], tolerance: T, out: &mut impl Extend<Result<Merged<T, D>, MergeError>>) {
        if D * size_of::<T>() > LARGEST_POINT || pairs.len() < LANES || !tolerance.is_at_least(T::zero()) {
            out.extend(pairs.iter().map(|(left, right)| left.merge_within(right, tolerance)));
        } else {
            merge_in_lanes(pairs, tolerance, out);
        }
    }
}

#[inline(never)]
fn merge_in_lanes<T: Float, const D: usize>(
    pairs: &[OwnedPair<T, D>],
    tolerance: T,
    out: &mut impl Extend<Result<Merged<T, D>, MergeError>>,
) {
    let mut batch = Batch::new(tolerance);
    let mut rest = pairs;
    while !rest.is_empty() {
        let (window, later) = rest.split_at(batch.settle(&rest[..rest.len().min(WINDOW)]));
        for (block, outcomes) in window.chunks(LANES).zip(&batch.outcomes) {
            append(block, outcomes, tolerance, out);
        }
        rest = later;
    }
}

/// Appends a block's results, a stretch of one kind at a time. A loop that chose for each would build it on the stack.
#[inline(always)]
fn append<T: Float, const D: usize>(
    block: &[OwnedPair<T, D>],
    outcomes: &Outcomes<T, D>,
    tolerance: T,
    out: &mut impl Extend<Result<Merged<T, D>, MergeError>>,
) {
    let mut start = 0;
    while start < block.len() {
        let verdict = outcomes.verdict(start);
        let end = block.len().min(start + (outcomes.mask(verdict) >> start).trailing_ones() as usize);
        let stretch = block[start..end].iter().zip((start..end).map(|lane| lane % LANES));
        match verdict {
            Verdict::Merged => {
                out.extend(stretch.map(|((left, right), lane)| Ok(outcomes.merged(lane, (left, right)))));
            }
            Verdict::Refused => out.extend(stretch.map(|(_, lane)| Err(outcomes.fault(lane).at(0)))),
            Verdict::Open => out.extend(stretch.map(|((left, right), _)| merge_by_search(left, right, tolerance))),
        }
        start = end;
    }
}

/// The working state of a batch.
struct Batch<T, const D: usize> {
    tolerance: T,
    first_stage: Stage,
    lanes: Lanes<T, D>,
    /// For the window, block by block.
    outcomes: [Outcomes<T, D>; WINDOW / LANES],
    /// For the pairs that were packed together.
    packed: Outcomes<T, D>,
    /// The first `open_count` are the pairs that the lanes may yet settle.
    open: [OpenPair; WINDOW],
    open_count: usize,
}

#[derive(Clone, Copy, Default)]
struct OpenPair {
    /// Its index in the window.
    place: u16,
    /// The pins that its next round of polishing keeps.
    keeps: [bool; 2],
}

impl OpenPair {
    fn block_and_lane(self) -> (usize, usize) {
        (usize::from(self.place) / LANES, usize::from(self.place) % LANES)
    }
}

impl<T: Float, const D: usize> Batch<T, D> {
    #[inline(always)]
    fn new(tolerance: T) -> Self {
        Self {
            tolerance,
            first_stage: Stage::ClosedForm,
            lanes: Lanes::new(),
            outcomes: [Outcomes::new(); WINDOW / LANES],
            packed: Outcomes::new(),
            open: [OpenPair::default(); WINDOW],
            open_count: 0,
        }
    }

    /// Does what the lanes can for the first block, or for the whole window if that leaves pairs open, and says how
    /// many pairs it took. Results that go out block by block let the memory keep up.
    fn settle(&mut self, window: &[OwnedPair<T, D>]) -> usize {
        self.run_first_stage(window);
        if self.open_count == 0 {
            return window.len().min(LANES);
        }
        let prefers_second = 2 * self.open_count > window.len();
        let second_stage = self.first_stage.other();
        self.run_packed(window, second_stage);
        if prefers_second {
            self.first_stage = second_stage;
        }
        while self.open_count > 0 {
            self.polish(window);
        }
        window.len()
    }

    fn run_first_stage(&mut self, window: &[OwnedPair<T, D>]) {
        self.open_count = 0;
        for (index, block) in window.chunks(LANES).enumerate() {
            self.lanes.load(block.iter());
            self.lanes.run(self.first_stage, self.tolerance, &mut self.outcomes[index]);
            let mut open = self.outcomes[index].mask(Verdict::Open);
            while open != 0 {
                let lane = open.trailing_zeros() as usize;
                open &= open - 1;
                // No stage takes a pair with a gap.
                if block.get(lane).is_some_and(|(left, right)| is_connected((left, right))) {
                    self.keep_open(OpenPair { place: (index * LANES + lane) as u16, keeps: [false; 2] });
                }
            }
            if self.open_count == 0 {
                return;
            }
        }
    }

    fn run_packed(&mut self, window: &[OwnedPair<T, D>], stage: Stage) {
        let count = core::mem::take(&mut self.open_count);
        for start in (0..count).step_by(LANES) {
            let group = start..count.min(start + LANES);
            self.lanes.load(self.open[group.clone()].iter().map(|open| &window[usize::from(open.place)]));
            self.lanes.run(stage, self.tolerance, &mut self.packed);
            for (packed_lane, index) in group.enumerate() {
                let (block, lane) = self.open[index].block_and_lane();
                self.outcomes[block].take_over(lane, stage, &self.packed, packed_lane);
                if self.packed.verdict(packed_lane) == Verdict::Open {
                    self.keep_open(self.open[index]);
                }
            }
        }
    }

    /// Gives each open pair one round. Its outcome holds the t to start from, and later the free fit.
    fn polish(&mut self, window: &[OwnedPair<T, D>]) {
        let count = core::mem::take(&mut self.open_count);
        let pair_of = |open: OpenPair| (&window[usize::from(open.place)].0, &window[usize::from(open.place)].1);
        for start in (0..count).step_by(POLISHED_LANES) {
            let group = start..count.min(start + POLISHED_LANES);
            let mut rounds = [Round { t: T::half(), keeps: [false; 2] }; POLISHED_LANES];
            for (round, &open) in rounds.iter_mut().zip(&self.open[group.clone()]) {
                let (block, lane) = open.block_and_lane();
                *round = Round { t: self.outcomes[block].ts[lane], keeps: open.keeps };
            }
            self.lanes.load(self.open[group.clone()].iter().map(|open| &window[usize::from(open.place)]));
            self.lanes.polish(&rounds[..group.len()], self.tolerance, &mut self.packed);
            for (packed_lane, index) in group.enumerate() {
                let (open, round) = (self.open[index], rounds[packed_lane]);
                let ((block, lane), pair) = (open.block_and_lane(), pair_of(open));
                let found = (self.packed.merged(packed_lane, pair), self.packed.verdict(packed_lane));
                let outcomes = &mut self.outcomes[block];
                if round.is_first() {
                    outcomes.set_fit(lane, &found.0);
                }
                match round.next(pair, &found, &outcomes.merged(lane, pair)) {
                    Next::Round(Round { keeps, .. }) => self.keep_open(OpenPair { keeps, ..open }),
                    Next::Accept(merged) => {
                        outcomes.set_fit(lane, &merged);
                        outcomes.decide(lane, Verdict::Merged);
                    }
                    Next::Refuse => outcomes.decide(lane, Verdict::Refused),
                    Next::Search => {}
                }
            }
        }
    }

    fn keep_open(&mut self, pair: OpenPair) {
        self.open[self.open_count] = pair;
        self.open_count += 1;
    }
}
