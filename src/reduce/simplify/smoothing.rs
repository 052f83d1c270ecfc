//! Making the joints that count as smooth come out smooth.
//!
//! The fitter's curves follow their anchors, but those that are left from the input may not. Turning a handle of length
//! h by θ moves its curve by up to 4/9 of h·θ. Where the limit allows that, it is all that is done. Else the curve is
//! fitted anew: alone, then with its neighbours, whose common nodes can move, and last with a node added near an end,
//! which makes the handle there short.

use alloc::vec::Vec;

use crate::numeric::{Point, round_up};
use crate::reduce::fitter::{Anchor, Draft, Fitter, MAX_KINK};
use crate::reduce::source::Curve;

/// The neighbours before and after a draft that are fitted anew with it, and where along it nodes are added.
const ATTEMPTS: [(usize, usize, &[f64]); 7] =
    [(0, 0, &[]), (1, 0, &[]), (0, 1, &[]), (1, 1, &[]), (0, 0, &[0.2]), (0, 0, &[0.8]), (0, 0, &[0.1, 0.9])];

/// Removes the kink at each smooth joint where the limit allows. No node is added beyond a total of `most` drafts.
pub(in crate::reduce) fn smooth<const D: usize>(
    fitter: &mut Fitter<D>,
    mut rest: &[Draft<D>],
    most: usize,
) -> Vec<Draft<D>> {
    let mut done: Vec<Draft<D>> = Vec::with_capacity(rest.len());
    while let Some((draft, after)) = rest.split_first() {
        rest = after;
        if draft.is_kept_line || draft.follows_anchors(MAX_KINK / 4.0) {
            done.push(*draft);
        } else if let Some(turned) = with_handles_turned(fitter, draft) {
            done.push(turned);
        } else {
            // A kink that rounding could have made is not worth moving a node for.
            let attempts = if draft.follows_anchors(MAX_KINK) { &ATTEMPTS[..1] } else { &ATTEMPTS[..] };
            let spare = most.saturating_sub(done.len() + 1 + rest.len());
            let found =
                attempts.iter().filter(|(.., added)| added.len() <= spare).find_map(|&(before, after, added)| {
                    let window = [&done[done.len().checked_sub(before)?..], &[*draft], rest.get(..after)?].concat();
                    Some((before, after, refit(fitter, &window, added)?))
                });
            let (before, after, new) = found.unwrap_or((0, 0, alloc::vec![*draft]));
            done.truncate(done.len() - before);
            done.extend(new);
            rest = &rest[after..];
        }
    }
    done
}

/// The draft with its handles at their old lengths along its anchors' directions, if that is within the limit.
fn with_handles_turned<const D: usize>(fitter: &Fitter<D>, draft: &Draft<D>) -> Option<Draft<D>> {
    let (source, old) = (fitter.source, draft.curve);
    let turned = |anchor: Anchor<D>, handle: Point<f64, D>, sign: f64| {
        anchor
            .direction
            .map_or(handle, |way| source.rounded(anchor.point + way * (sign * handle.distance(anchor.point))))
    };
    let curve = Curve { p1: turned(draft.start, old.p1, 1.0), p2: turned(draft.end, old.p2, -1.0), ..old };
    // The Bernstein weight of a handle is at most 4/9, and those of both add up to at most 3/4.
    let [first, second] = [curve.p1 - old.p1, curve.p2 - old.p2].map(|shift| round_up::<f64, D>(shift.norm()));
    let moved = (4.0 / 9.0 * (first + second)).min(0.75 * first.max(second));
    let new = Draft { curve, error: draft.error + moved + source.rounding(0.0), ..*draft };
    (new.error <= fitter.limit && new.follows_anchors(MAX_KINK)).then_some(new)
}

/// As many new drafts as there are in the window, and one more for each share of it at which a node is `added`.
fn refit<const D: usize>(fitter: &mut Fitter<D>, window: &[Draft<D>], added: &[f64]) -> Option<Vec<Draft<D>>> {
    if window[1..].iter().any(|draft| draft.starts_fixed) || window.iter().any(|draft| draft.is_kept_line) {
        return None;
    }
    let (start, end) = (window[0].start, window[window.len() - 1].end);
    let added = added.iter().map(|&share| fitter.source.place_between(start.place, end.place, share));
    let inner: Vec<_> = window[1..].iter().map(|draft| draft.start.place).chain(added).collect();
    let mut drafts = fitter.fit_patiently([start, end], &inner, inner.len() + 1)?;
    drafts[0].starts_fixed = window[0].starts_fixed;
    Some(drafts)
}
