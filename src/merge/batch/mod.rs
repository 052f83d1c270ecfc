//! Merging many independent pairs in vector lanes, a block of them at a time.
//!
//! `block` runs the first three stages of `pair`, each only while many pairs are still open. One stage usually settles
//! over nine pairs in ten, and the rest go on one by one. The stages agree with each other, so running some or all of
//! them changes no result.

mod block;

use num_traits::Float;

use self::block::{Block, LANES, Outcomes, OwnedPair, Stage};
use super::Merged;
use super::pair::merge_hard_pair;
use crate::curve::CubicBezier;
use crate::error::MergeError;
use crate::numeric::Scalar;

/// A stage on a whole block costs as much as scalar calls do for this many pairs.
const WORTH_A_STAGE: u32 = 6;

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
            merge_in_blocks(pairs, tolerance, out);
        }
    }
}

#[inline(never)]
fn merge_in_blocks<T: Float, const D: usize>(
    pairs: &[OwnedPair<T, D>],
    tolerance: T,
    out: &mut impl Extend<Result<Merged<T, D>, MergeError>>,
) {
    let (mut block, mut outcomes) = (Block::new(), Outcomes::new());
    for pairs in pairs.chunks(LANES) {
        // Pairs tend to be like those before them, so the stage that settled more of the last block goes first.
        let [first, second] = if outcomes.refused.count_ones() > outcomes.merged.count_ones() {
            [Stage::EarlyOut, Stage::ClosedForm]
        } else {
            [Stage::ClosedForm, Stage::EarlyOut]
        };
        (outcomes.merged, outcomes.refused) = (0, 0);
        block.load(pairs);
        for stage in [first, second, Stage::FullProofs] {
            if (outcomes.merged | outcomes.refused).count_zeros() > WORTH_A_STAGE {
                block.run(stage, tolerance, &mut outcomes);
            }
        }
        append(pairs, &outcomes, tolerance, out);
    }
}

/// Appends the results of a block, a stretch of one kind at a time. A loop that chose for each pair would build its
/// result on the stack first.
#[inline(always)]
fn append<T: Float, const D: usize>(
    pairs: &[OwnedPair<T, D>],
    outcomes: &Outcomes<T, D>,
    tolerance: T,
    out: &mut impl Extend<Result<Merged<T, D>, MergeError>>,
) {
    let mut start = 0;
    while let Some((left, right)) = pairs.get(start) {
        let stretch = |mask: u32| start..pairs.len().min(start + (mask >> start).trailing_ones() as usize);
        let (merged, refused) = (stretch(outcomes.merged), stretch(outcomes.refused));
        if !merged.is_empty() {
            start = merged.end;
            out.extend(pairs[merged.clone()].iter().zip(merged).map(|(pair, lane)| Ok(outcomes.merged_at(lane, pair))));
        } else if !refused.is_empty() {
            start = refused.end;
            out.extend(refused.map(|lane| Err(outcomes.refusal_at(lane))));
        } else {
            start += 1;
            out.extend([merge_hard_pair((left, right), tolerance)]);
        }
    }
}
