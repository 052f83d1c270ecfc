//! Removing one segment at a time, after Wang, Liu, Zorin and Jacobson (2023).
//!
//! A *window* of two, three or four drafts becomes one fewer if the fitter finds that within the limit. Narrow windows
//! come first, since they are cheaper and move no node. A sweep does not reuse what it has made, so long runs are
//! halved again and again, and no long draft is certified anew for each short one that it swallows.

use alloc::vec::Vec;

use crate::reduce::fitter::{Anchor, Draft, Fitter, MAX_CURVES};

/// The most sweeps for each halving of the count. Only a draft that grows by one neighbour at a time would need more.
const SWEEPS_PER_HALVING: u32 = 16;

/// As few drafts as it can find, down to `goal`. A window becomes at most `widest` curves.
pub(in crate::reduce) fn reduce<const D: usize>(
    fitter: &mut Fitter<D>,
    drafts: Vec<Draft<D>>,
    widest: usize,
    goal: usize,
) -> Vec<Draft<D>> {
    sweep(drafts, widest, goal, |window| {
        let inner: [_; MAX_CURVES] = core::array::from_fn(|i| window[i.min(window.len() - 1)].end.place);
        fitter.fit(ends(window), &inner[..window.len() - 1], window.len() - 1)
    })
}

/// Goes on down to `goal` with the closest cubics, even where they have flaws.
pub(super) fn force<const D: usize>(fitter: &mut Fitter<D>, drafts: Vec<Draft<D>>, goal: usize) -> Vec<Draft<D>> {
    sweep(drafts, 1, goal, |pair| fitter.closest(ends(pair)).map(|draft| alloc::vec![draft]))
}

fn ends<const D: usize>(window: &[Draft<D>]) -> [Anchor<D>; 2] {
    [window[0].start, window[window.len() - 1].end]
}

/// Offers each window to `replace` once, and always goes back to the narrowest after a sweep that has changed anything.
fn sweep<const D: usize>(
    drafts: Vec<Draft<D>>,
    widest: usize,
    goal: usize,
    mut replace: impl FnMut(&[Draft<D>]) -> Option<Vec<Draft<D>>>,
) -> Vec<Draft<D>> {
    // The sweep that made each draft, and the last sweep that looked at the windows for each count of curves.
    let (mut made_in, mut swept_in) = (alloc::vec![0; drafts.len()], [0; MAX_CURVES + 1]);
    let (mut drafts, mut count) = (drafts, 1);
    for sweep in 1..=SWEEPS_PER_HALVING * (1 + drafts.len().ilog2()) {
        let (total, mut read, mut written) = (drafts.len(), 0, 0);
        while read < total {
            let window = drafts.get(read..=read + count).filter(|window| {
                let is_new = made_in[read..=read + count].iter().any(|&made| made >= swept_in[count]);
                let may_go = !window[1..].iter().any(|d| d.starts_fixed) && !window.iter().any(|d| d.is_kept_line);
                is_new && may_go && written + total - read > goal
            });
            if let Some(mut fewer) = window.and_then(&mut replace) {
                fewer[0].starts_fixed = drafts[read].starts_fixed;
                drafts[written..written + count].copy_from_slice(&fewer);
                made_in[written..written + count].fill(sweep);
                (read, written) = (read + count + 1, written + count);
            } else {
                (drafts[written], made_in[written]) = (drafts[read], made_in[read]);
                (read, written) = (read + 1, written + 1);
            }
        }
        drafts.truncate(written);
        swept_in[count] = sweep;
        count = if written < total { 1 } else { count + 1 };
        if count > widest {
            break;
        }
    }
    drafts
}
