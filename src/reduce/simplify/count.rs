//! As close as can be found at a given count: a search over the limit.
//!
//! A smaller limit does not always leave more drafts, nor closer ones, since the reducer is greedy. So a bisection
//! could go far astray. Instead the limit is lowered step by step, until it has clearly become too small.

use alloc::vec::Vec;

use super::joints::Rules;
use super::passes::{LIKENESS, within};
use crate::reduce::fitter::{Draft, largest_error};
use crate::reduce::source::Source;

/// Where a count gives no limit to judge by, slivers and extrema are judged at this share of the size.
pub(crate) const USUAL_LIMIT: f64 = 1e-3;

/// A coarse scan, and a fine one from its last success. Each divides the limit by its ratio, until the failures in a
/// row have left so many drafts too many between them.
const SCANS: [(f64, usize); 2] = [(3.0, 2), (1.1, 10)];

/// A smaller limit keeps more lines and detail, so its result is taken unless it is this many times further off.
const LEEWAY: f64 = 1.1;

/// At most `goal` drafts, if the nodes that must stay allow it.
pub(in crate::reduce) fn down_to<const D: usize>(source: &Source<D>, rules: &Rules, goal: usize) -> Vec<Draft<D>> {
    let fixed = |limit: f64| rules.first_drafts(source, limit).iter().filter(|draft| draft.starts_fixed).count();
    let goal = if fixed(source.size) <= goal { goal } else { goal.max(fixed(USUAL_LIMIT * source.size)) };
    let (mut best, mut least_error, mut last_success) = (None, f64::INFINITY, source.size);
    for (ratio, most_excess) in SCANS {
        let (mut limit, mut excess) = (last_success, 0);
        while excess < most_excess && limit > source.ulp {
            limit /= ratio;
            let drafts = within(source, rules, limit, 1, goal);
            if drafts.len() > goal {
                excess += drafts.len() - goal;
                continue;
            }
            (last_success, excess, least_error) = (limit, 0, largest_error(&drafts).min(least_error));
            if largest_error(&drafts) <= LEEWAY * least_error {
                best = Some((limit, drafts));
            }
        }
    }
    let unlimited = || within(source, rules, source.greatest_limit(), goal, goal);
    let Some((limit, drafts)) = best else { return unlimited() };
    let other = if least_error > LIKENESS * source.size {
        unlimited()
    } else if drafts.len() < goal {
        // Like parts of a drawing merge at one limit. Stopping at the goal leaves some of them as they are.
        within(source, rules, limit, goal, goal)
    } else {
        return drafts;
    };
    if other.len() <= goal && largest_error(&other) <= LEEWAY * least_error { other } else { drafts }
}
