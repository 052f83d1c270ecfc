//! The best single cubic for a stretch, however far from it that is.
//!
//! Shape comes before distance: a cubic's *cost* is its distance times the cube of its sharpness. The optimizer knows
//! only distance, and far from the samples the least distance is often that of a spike that reaches for a bump. But
//! with the directions given, only the lengths of the two handles are unknown. So unless the optimizer finds a cheap
//! cubic, they are searched for directly, on a grid and then by a compass search.

use super::chain::Chain;
use super::flaws::sharpness;
use super::optimizer::{Candidate, Optimizer};
use crate::numeric::Scalar;

// Handles, strides and costs are shares of the length of the stretch.

/// The handles that the optimizer starts from. The distance has up to three local minima: one with handles alike, and
/// one with either far longer than the other.
const STARTS: [[f64; 2]; 3] = [[0.33, 0.33], [0.7, 0.08], [0.08, 0.7]];

/// The last two minima often end in a hook. So those starts are tried again, with the short handle kept this long.
const FULL_HANDLE: f64 = 0.04;

/// The optimizer is asked again and again to bring the distance down to this share, at most so many times.
const GAIN: f64 = 0.9;
const MOST_GAINS: usize = 8;

/// Below this cost the search is left out, since it would take most of the time and gain nothing.
const CHEAP: f64 = 0.03;

const GRID: [f64; 5] = [0.02, 0.15, 0.35, 0.6, 1.0];

/// The compass search takes so many rounds. It halves its stride after each that gains nothing.
const ROUNDS: usize = 8;
const FIRST_STRIDE: f64 = 0.1;
const COMPASS: [[f64; 2]; 8] =
    [[1.0, 0.0], [1.0, -1.0], [0.0, -1.0], [-1.0, -1.0], [-1.0, 0.0], [-1.0, 1.0], [0.0, 1.0], [1.0, 1.0]];

/// A corner of the source excuses no bend whose radius is under this share of the distance: that would be a spike.
const FINEST_TIP: f64 = 0.1;

/// The cheapest cubic found that has the ends of `guess`. The optimizer is left with its feet.
pub(super) fn closest<const D: usize>(optimizer: &mut Optimizer<D>, guess: Chain<D>) -> Candidate<D> {
    let length = optimizer.samples.length();
    let ends = [0, 1].map(|node| guess.nodes[node].point);
    let from_ends = optimizer.samples.list.iter().flat_map(|sample| ends.map(|end| (sample.point - end).norm()));
    let furthest = from_ends.fold(0.0, f64::greater);
    let mut best = BestSoFar { optimizer, furthest, chain: guess.with_handles([0.0; 2]), cost: f64::INFINITY };
    for handles in STARTS {
        best.offer_optimized(guess.with_handles(handles.map(|share| share * length)));
    }
    let held = Chain { shortest_handle: guess.shortest_handle.max(FULL_HANDLE * length), ..guess };
    for handles in &STARTS[1..] {
        best.offer_optimized(held.with_handles(handles.map(|share| share * length)));
    }
    if best.cost > CHEAP * length {
        for handles in GRID.into_iter().flat_map(|first| GRID.map(|last| [first * length, last * length])) {
            best.offer(guess.with_handles(handles));
        }
        best.compass_search(FIRST_STRIDE * length);
    }
    best.measure(best.chain)
}

struct BestSoFar<'a, const D: usize> {
    optimizer: &'a mut Optimizer<D>,
    /// The greatest distance of a sample from either end. Even the chord is that close, so no cubic further off is
    /// kept.
    furthest: f64,
    chain: Chain<D>,
    cost: f64,
}

impl<const D: usize> BestSoFar<'_, D> {
    fn compass_search(&mut self, mut stride: f64) {
        for _ in 0..ROUNDS {
            let cost = self.cost;
            for [first, last] in COMPASS {
                let [start, end, ..] = self.chain.nodes;
                let handles = [start.handle_after + first * stride, end.handle_before + last * stride];
                self.offer(self.chain.with_handles(handles));
            }
            if self.cost == cost {
                stride /= 2.0;
            }
        }
    }

    /// It projects twice, because uneven handles put the feet far from where they start.
    fn measure(&mut self, chain: Chain<D>) -> Candidate<D> {
        self.optimizer.start(chain, &[0.0, self.optimizer.samples.length()]);
        self.optimizer.resume(chain)
    }

    fn offer(&mut self, chain: Chain<D>) {
        let candidate = self.measure(chain);
        self.keep_if_cheaper(candidate);
    }

    /// Offers the fit of least squares, and each closer one on the way to the least largest distance.
    fn offer_optimized(&mut self, chain: Chain<D>) {
        let (mut candidate, mut limit) = (self.measure(chain), f64::INFINITY);
        for _ in 0..MOST_GAINS {
            candidate = self.optimizer.improve(candidate, limit);
            self.keep_if_cheaper(candidate);
            if candidate.distance > limit {
                break;
            }
            (candidate, limit) = (self.optimizer.resume(candidate.chain), GAIN * candidate.distance);
        }
    }

    fn keep_if_cheaper(&mut self, Candidate { chain, distance }: Candidate<D>) {
        if distance < self.cost {
            let (curve, samples) = (chain.curve(0), &self.optimizer.samples.list);
            // The cubic may also shoot out between two feet, where no sample sees it.
            let feet = self.optimizer.feet.as_flattened();
            let midway = core::iter::once(&0.0).chain(feet).zip(feet).map(|(a, b)| curve.eval((a + b) / 2.0));
            let stray = midway.zip(samples.windows(2)).map(|(point, pair)| {
                (point - (pair[0].point + pair[1].point) / 2.0).norm() - (pair[1].length - pair[0].length) / 2.0
            });
            let distance = stray.fold(distance, f64::greater);
            // Far from the samples no bend has its own counterpart, so any of theirs is an excuse.
            let sharpness = sharpness(&curve, samples, f64::INFINITY, FINEST_TIP * distance);
            let cost = distance * sharpness * sharpness * sharpness;
            if cost < self.cost && distance < self.furthest {
                (self.chain, self.cost) = (chain, cost);
            }
        }
    }
}
