//! Cutting the loops that are too thin to cross.
//!
//! A loop that is thinner than the tolerance may not cross at all. It is then a *zigzag*: on to a tip, back to a second
//! tip, and on again. One tip lies beside the far branch, and that place serves for the crossing. Where a
//! crossing has cut off half of it, one tip is left: a *whisker*, which is cut where it stops being too near.

use alloc::vec::Vec;
use core::ops::Range;

use super::circuits::{Circuit, Crossing, Tangle};
use super::frame::{Frame, SAMPLED_SHARE};
use super::judge::{Judge, Standing};
use crate::error::Error;
use crate::spline::{Location, Spline};

/// The cosine of the least turn at a tip: 135°. A fold turns by 180°, less what a crossing has cut off.
const TIP_COSINE: f64 = -0.7;

/// How far a zigzag's tip may be from the far branch, in tolerances: one for the error of each.
const ZIGZAG_WIDTH: f64 = 2.0;

/// How many segments of the far branch are searched. The cubics beside a fold are short, but few.
const ZIGZAG_SEGMENTS: usize = 8;

/// A whisker is cut where it is too near by this share of the tolerance, found in this many steps along a segment.
const WHISKER_SHARE: f64 = 0.5;
const WHISKER_STEPS: usize = 16;

/// A circuit without its zigzags and whiskers.
pub(super) fn without_tips(mut path: Spline<f64>, judge: &Judge, frame: &Frame) -> Result<Spline<f64>, Error> {
    for _ in 0..path.segment_count() {
        let tangle = Tangle { raw: &path, frame };
        let mut cuts = zigzags(&tangle, judge).into_iter().chain(whiskers(&tangle, judge));
        let Some(rest) = cuts.find_map(|cut| without_loop(&tangle, cut).transpose()) else { break };
        path = rest?;
    }
    Ok(path)
}

/// The main one of the two circuits at a crossing, unless the other is empty.
fn without_loop(tangle: &Tangle, crossing: Crossing) -> Result<Option<Spline<f64>>, Error> {
    let mut circuits = tangle.circuits(&[crossing])?;
    circuits.retain(|circuit| circuit.path.segment_count() > 0);
    let Ok([a, b]) = <[Circuit; 2]>::try_from(circuits) else { return Ok(None) };
    let rank = |path: &Spline<f64>| (!path.closed, path.control_box().size().square());
    Ok(Some(if rank(&a.path) >= rank(&b.path) { a.path } else { b.path }))
}

fn zigzags(tangle: &Tangle, judge: &Judge) -> Vec<Crossing> {
    let (path, count) = (tangle.raw, tangle.raw.segment_count());
    let tips: Vec<usize> = (0..count).filter(|&node| is_tip(path, node)).collect();
    let over_seam = tips.first().filter(|_| path.closed && tips.len() > 1).map(|first| first + count);
    tips.iter()
        .copied()
        .zip(tips.iter().copied().skip(1).chain(over_seam))
        .filter(|(first, second)| second - first <= ZIGZAG_SEGMENTS)
        .filter_map(|(first, second)| {
            // Segments are counted on past the seam, and from `count` so that those before `first` need no sign.
            let (first, second) = (first + count, second + count);
            let (lowest, highest) = if path.closed { (second - count, first + count) } else { (count, 2 * count) };
            let is_backwards = |index: usize| judge.standing(&path.segment(index % count), 0.5) == Standing::Backwards;
            let depth = |node: usize| judge.depth(path.node(node % count));
            if !(first..second).any(is_backwards) && depth(first).max(depth(second)) <= tangle.frame.tolerance {
                None
            } else if depth(first) <= depth(second) {
                beside(tangle, (first % count, 0.0).into(), second..highest.min(second + ZIGZAG_SEGMENTS))
            } else {
                beside(tangle, (second % count, 0.0).into(), lowest.max(first.saturating_sub(ZIGZAG_SEGMENTS))..first)
            }
        })
        .collect()
}

fn whiskers(tangle: &Tangle, judge: &Judge) -> Vec<Crossing> {
    let (path, count, tolerance) = (tangle.raw, tangle.raw.segment_count(), tangle.frame.tolerance);
    let is_whisker = |&node: &usize| is_tip(path, node) && judge.depth(path.node(node)) > SAMPLED_SHARE * tolerance;
    (0..count)
        .filter(is_whisker)
        .filter_map(|tip| {
            let (room_before, room_after) = if path.closed { (count / 2, count / 2) } else { (tip, count - tip) };
            let before = tip + count - room_before.min(ZIGZAG_SEGMENTS)..tip + count;
            let after = tip..tip + room_after.min(ZIGZAG_SEGMENTS);
            let places = |segments: Range<usize>| {
                (segments.start * WHISKER_STEPS..segments.end * WHISKER_STEPS).map(|step| Location {
                    segment: step / WHISKER_STEPS % count,
                    t: (step % WHISKER_STEPS) as f64 / WHISKER_STEPS as f64,
                })
            };
            let is_root = |&place: &Location<f64>| judge.depth(path.eval(place)) <= WHISKER_SHARE * tolerance;
            let going_on = places(after.clone()).find(is_root).and_then(|root| beside(tangle, root, before.clone()));
            going_on.or_else(|| places(before).rfind(is_root).and_then(|root| beside(tangle, root, after)))
        })
        .collect()
}

fn is_tip(path: &Spline<f64>, node: usize) -> bool {
    let directions = |segment: Option<usize>| path.segment(segment?).end_directions();
    let (before, after) = path.around(node);
    directions(before).zip(directions(after)).is_some_and(|([_, from], [to, _])| from.dot(to) < TIP_COSINE)
}

/// A place and the nearest one on some segments, if they are near enough to stand for a crossing.
fn beside(tangle: &Tangle, at: Location<f64>, segments: Range<usize>) -> Option<Crossing> {
    let (path, point) = (tangle.raw, tangle.raw.eval(at));
    let places = segments.map(|index| index % path.segment_count()).map(|segment| {
        let place = Location { segment, t: path.segment(segment).nearest_t(point) };
        (place, path.eval(place).distance(point))
    });
    let (place, distance) = places.min_by(|a, b| a.1.total_cmp(&b.1))?;
    (distance <= ZIGZAG_WIDTH * tangle.frame.tolerance).then_some([at, place])
}
