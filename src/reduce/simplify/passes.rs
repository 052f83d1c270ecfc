//! The passes in their order.

use alloc::vec::Vec;

use super::joints::Rules;
use super::lines::{join_collinear, mark_lines};
use super::polylines::{aim_polylines, replace_polylines};
use super::reducer::{force, reduce};
use super::smoothing::smooth;
use crate::reduce::fitter::{Draft, Fitter, MAX_CURVES};
use crate::reduce::source::Source;

/// Any cubic within this share of the size still looks like the drawing.
pub(super) const LIKENESS: f64 = 0.1;

/// As few drafts as it can find within `limit`, but no fewer than `goal` on purpose. Smoothing adds none beyond `most`.
pub(in crate::reduce) fn within<const D: usize>(
    source: &Source<D>,
    rules: &Rules,
    limit: f64,
    goal: usize,
    most: usize,
) -> Vec<Draft<D>> {
    let mut drafts = rules.first_drafts(source, limit);
    if limit <= source.rounding(0.0) {
        return drafts;
    }
    if rules.keeps_lines {
        mark_lines(source, &mut drafts, limit);
        drafts = join_collinear(source, &drafts, limit);
    }
    aim_polylines(source, &mut drafts, limit);
    rules.share_directions(source, &mut drafts);
    // Once the limit reaches the size of the drawing, even a dot passes. So the closest ones are taken for the last
    // steps.
    let is_unlimited = limit >= source.size;
    let mut fitter = Fitter::new(source, if is_unlimited { LIKENESS * source.size } else { limit });
    drafts = replace_polylines(&mut fitter, &drafts);
    drafts = reduce(&mut fitter, drafts, MAX_CURVES, goal);
    if is_unlimited {
        fitter.limit = limit;
        drafts = force(&mut fitter, drafts, goal);
    }
    smooth(&mut fitter, &drafts, most)
}
