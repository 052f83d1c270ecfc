//! The runs of short lines that trace a curve. Merging their steps two by two would be slow, and would follow their
//! jitter, so they are read as a whole.

use alloc::vec::Vec;

use crate::reduce::fitter::{Draft, Fitter};
use crate::reduce::points::{Polyline, curves_along};
use crate::reduce::source::Source;

/// Whether two neighbours are steps of one polyline.
fn are_steps<const D: usize>(source: &Source<D>, before: &Draft<D>, after: &Draft<D>) -> bool {
    let is_step = |draft: &Draft<D>| !draft.is_kept_line && source.is_line[draft.segments()].iter().all(|&line| line);
    !after.starts_fixed && after.start.direction.is_some() && is_step(before) && is_step(after)
}

/// Gives the smooth ends of each polyline the direction of its arm there, not that of its last step.
pub(super) fn aim_polylines<const D: usize>(source: &Source<D>, drafts: &mut [Draft<D>], limit: f64) {
    let polyline = Polyline { source, limit };
    for run in drafts.chunk_by_mut(|a, b| are_steps(source, a, b)) {
        if let [Draft { start, .. }, .., Draft { end, .. }] = run {
            let (first, last) = (start.vertex(), end.vertex());
            start.direction = start.direction.map(|own| polyline.arm_towards(first, last).normalize().unwrap_or(own));
            end.direction = end.direction.map(|own| (-polyline.arm_towards(last, first)).normalize().unwrap_or(own));
        }
    }
}

/// Puts curves in the place of each polyline, where they are fewer than its steps.
pub(super) fn replace_polylines<const D: usize>(fitter: &mut Fitter<D>, drafts: &[Draft<D>]) -> Vec<Draft<D>> {
    let (source, mut result) = (fitter.source, Vec::<Draft<D>>::new());
    for run in drafts.chunk_by(|a, b| are_steps(source, a, b)) {
        let curves =
            if let [first, .., last] = run { curves_along(fitter, [first.start, last.end]) } else { Vec::new() };
        let index = result.len();
        result.extend(if (1..run.len()).contains(&curves.len()) { &curves } else { run });
        result[index].starts_fixed = run[0].starts_fixed;
    }
    result
}
