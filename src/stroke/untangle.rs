//! Cutting the loops out of a raw offset.
//!
//! The raw offset follows every normal, so it overshoots at an inside corner, folds in a tight bend, and passes
//! through itself where the shape is narrow. No part of it enters the region that is further from the spline than the
//! distance, and it has that region on its left. So the region's boundary is made of whole `circuits`. Those are kept.
//! The others lie nearer to the spline, or run against it.

use alloc::vec::Vec;

use super::circuits::Tangle;
use super::judge::{Judge, Source, Standing};
use super::tips::without_tips;
use crate::error::Error;
use crate::spline::{Location, Spline};

/// Where each segment of an open circuit is judged.
const END_SAMPLES: [f64; 3] = [0.1, 0.5, 0.9];

/// How often the way from such a sample to the end of its segment is halved, to find where it stops being clear.
const END_HALVINGS: usize = 24;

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
fn kept(path: Spline<f64>, source: &Source) -> Result<Option<Spline<f64>>, Error> {
    let (judge, frame) = (Judge::of(&path, source), &source.frame);
    let boundary = if path.closed {
        judge.is_boundary(&path)?.then_some(path)
    } else {
        clear_part(&Tangle { raw: &path, frame }, &judge)?
    };
    boundary.map(|path| without_tips(path, &judge, frame)).transpose()
}

/// The part of an open circuit between its first and its last clear place: a loop that an end of the spline leaves
/// unfinished has no crossing to cut it at. If most of that is too near, it is the longest run of clear places.
fn clear_part(tangle: &Tangle, judge: &Judge) -> Result<Option<Spline<f64>>, Error> {
    let path = tangle.raw;
    let is_clear = |at: &Location<f64>| judge.standing(&path.segment(at.segment), at.t) == Standing::Clear;
    let last_clear = |mut clear: Location<f64>, end: f64| {
        let mut beyond = end;
        for _ in 0..END_HALVINGS {
            let middle = Location { t: f64::midpoint(clear.t, beyond), ..clear };
            if is_clear(&middle) { clear = middle } else { beyond = middle.t }
        }
        if beyond == end { Location { t: end, ..clear } } else { tangle.snapped(clear) }
    };
    let boundary_between = |first, last| {
        let part = path.part_between(last_clear(first, 0.0), last_clear(last, 1.0))?;
        Ok::<_, Error>(judge.is_boundary(&part)?.then_some(part))
    };
    let places = (0..path.segment_count()).flat_map(|segment| END_SAMPLES.map(|t| Location { segment, t }));
    let Some((first, last)) = places.clone().find(is_clear).zip(places.clone().rfind(is_clear)) else {
        return Ok(None);
    };
    if let Some(part) = boundary_between(first, last)? {
        return Ok(Some(part));
    }
    let places: Vec<_> = places.collect();
    // A single clear place may be no more than the approach to a crossing.
    match places.split(|at| !is_clear(at)).max_by_key(|run| run.len()) {
        Some(&[first, .., last]) => boundary_between(first, last),
        _ => Ok(None),
    }
}
