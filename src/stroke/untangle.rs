//! Cutting the loops out of a raw offset.
//!
//! The raw offset follows every normal, so it overshoots at an inside corner, folds in a tight bend, and passes
//! through itself where the shape is narrow. No part of it enters the region that is further from the spline than the
//! distance, and it has that region on its left. So the region's boundary is made of whole `circuits`. Those are kept.
//! The others lie nearer to the spline, or run against it.

use alloc::vec::Vec;

use super::circuits::Tangle;
use super::frame::Curve;
use super::judge::{Judge, Source, Standing};
use super::tips::without_tips;
use crate::error::Error;
use crate::spline::Spline;

/// Where a segment at an end of an open circuit is judged.
const END_SAMPLES: [f64; 3] = [0.1, 0.5, 0.9];

/// The parts of a raw offset that are the true offset of `source`, all at the working scale.
pub(super) fn untangle(raw: &Spline<f64>, source: &Source) -> Result<Vec<Spline<f64>>, Error> {
    if raw.segment_count() == 0 {
        return Ok(Vec::new());
    }
    let tangle = Tangle { raw, frame: &source.frame };
    let crossings = tangle.crossings()?;
    // Between two circuits that are both kept, as where the spline crosses itself, the branches stay as they are.
    let mut cuts_loop = alloc::vec![false; crossings.len()];
    for circuit in tangle.circuits(&crossings)? {
        if kept(circuit.path, source)?.is_none() {
            circuit.turns.into_iter().for_each(|crossing| cuts_loop[crossing] = true);
        }
    }
    let cuts: Vec<_> = crossings.into_iter().zip(cuts_loop).filter_map(|(at, cuts)| cuts.then_some(at)).collect();
    tangle.circuits(&cuts)?.into_iter().filter_map(|circuit| kept(circuit.path, source).transpose()).collect()
}

/// What is kept of a circuit.
fn kept(mut path: Spline<f64>, source: &Source) -> Result<Option<Spline<f64>>, Error> {
    let judge = Judge::of(&path, source);
    if !path.closed {
        // A loop that an end of the spline leaves unfinished has no crossing to cut it at.
        let is_clear = |segment: Curve| END_SAMPLES.iter().any(|&t| judge.standing(&segment, t) == Standing::Clear);
        let ends = path.segments().position(is_clear).zip(path.segments().rposition(is_clear));
        let Some((first, last)) = ends else { return Ok(None) };
        path.points = path.points[3 * first..3 * last + 4].to_vec();
    }
    if !judge.is_boundary(&path)? {
        return Ok(None);
    }
    without_tips(path, &judge, &source.frame).map(Some)
}
