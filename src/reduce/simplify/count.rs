//! As close as can be found at a given count.
//!
//! The reducer raises its limit until the count is reached. But seeds, slivers and lines are judged before that, at
//! a limit that is only a guess. So they are judged again where the guess was far off, and the best result is taken.

use alloc::vec::Vec;

use super::outline::Outline;
use super::reducer::{LINE_PATIENCE, Reducer};
use crate::numeric::Scalar;
use crate::reduce::fitter::piece::{Origin, Piece, largest_error};
use crate::reduce::fitter::span::Anchor;
use crate::reduce::fitter::{Fitter, Stretch};
use crate::reduce::source::Source;

/// Of the size: the tolerance at which slivers and extremes are judged on the way to a count.
pub(in crate::reduce) const USUAL_TOLERANCE: f64 = 1e-3;

/// On the way to a count, polylines are seeded at this share of the size, and then ever finer by `SEED_REFINEMENT`
/// until there are `SEEDS_PER_SEGMENT` times too many pieces. A seed has up to twice the pieces it needs.
const FIRST_SEED: f64 = 1.0 / 256.0;
const SEED_REFINEMENT: f64 = 4.0;
const SEEDS_PER_SEGMENT: usize = 2;

/// Of the size: a single segment that is further off than this no longer shows the drawing.
const FAR_FOR_ONE: f64 = 0.25;

/// Some pieces, and the limit that it took to reach them.
struct Attempt<const D: usize> {
    pieces: Vec<Piece<D>>,
    limit: f64,
}

impl<const D: usize> Attempt<D> {
    /// The other, if that reaches the goal and this one does not, or not as closely.
    fn or_better(self, other: Self, goal: usize) -> Self {
        let is_closer = largest_error(&other.pieces) < largest_error(&self.pieces);
        if other.pieces.len() <= goal && (self.pieces.len() > goal || is_closer) { other } else { self }
    }
}

/// At most `goal` pieces, if the nodes that must stay allow it.
pub(in crate::reduce) fn down_to<const D: usize>(source: &Source<D>, outline: &Outline, goal: usize) -> Vec<Piece<D>> {
    let (mut fitter, usual) = (Fitter::new(source), USUAL_TOLERANCE * source.size);
    let segments = outline.segments(source, usual);
    let mut best = from_segments(&mut fitter, outline, &segments, goal);
    let reached = if best.pieces.len() <= goal { best.limit } else { source.size };
    if reached > usual {
        // Lines that had to be given up go from the start, so that the cheapest merges still come first.
        let (mut coarser, mut has_freed_a_line) = (outline.segments(source, reached), false);
        for piece in coarser.iter_mut().filter(|piece| piece.line_until * LINE_PATIENCE <= best.limit) {
            has_freed_a_line |= core::mem::take(&mut piece.line_until) > usual;
        }
        let may_reach_goal = coarser.iter().filter(|piece| piece.starts_fixed).count() <= goal;
        if may_reach_goal && (has_freed_a_line || coarser.len() < segments.len()) {
            best = best.or_better(from_segments(&mut fitter, outline, &coarser, goal), goal);
        }
    }
    closest_if_alone(&mut fitter, best.pieces)
}

fn from_segments<const D: usize>(
    fitter: &mut Fitter<D>,
    outline: &Outline,
    segments: &[Piece<D>],
    goal: usize,
) -> Attempt<D> {
    let (mut seed_limit, mut best) = (FIRST_SEED * fitter.source.size, None::<Attempt<D>>);
    loop {
        let pieces = outline.pieces(fitter, segments.to_vec(), seed_limit);
        let is_seeded = pieces.len() < segments.len() && seed_limit > fitter.source.noise();
        let is_coarse = is_seeded && pieces.len() < goal.saturating_mul(SEEDS_PER_SEGMENT);
        if is_coarse && pieces.len() > goal {
            seed_limit /= SEED_REFINEMENT;
            continue;
        }
        let (pieces, limit) = Reducer::new(fitter, pieces).down_to(goal);
        // Finer is not always closer: its nodes may take the directions of single stairs.
        let latest = Attempt { pieces, limit };
        let better = best.take().into_iter().fold(latest, |latest, earlier| latest.or_better(earlier, goal));
        // A seed that is coarser than the rest turned out to be would set the error.
        if !is_coarse && (!is_seeded || seed_limit <= limit) {
            return better;
        }
        let finest = seed_limit / if is_coarse { SEED_REFINEMENT } else { SEED_REFINEMENT.squared() };
        (seed_limit, best) = ((limit / 2.0).max(finest), Some(better));
    }
}

/// A whole drawing that has ended as one segment, far from it, becomes the closest cubic instead.
///
/// A ring needs a corner for that: a closed cubic that is smooth at its seam is flat.
pub(in crate::reduce) fn closest_if_alone<const D: usize>(
    fitter: &mut Fitter<D>,
    mut pieces: Vec<Piece<D>>,
) -> Vec<Piece<D>> {
    let source = fitter.source;
    if let [piece] = &mut pieces[..]
        && piece.span.error > FAR_FOR_ONE * source.size
    {
        let own = [piece.span.start, piece.span.end];
        let may_turn = own[0].point == own[1].point || own.iter().all(|anchor| anchor.is_free);
        for [start, end] in [own].into_iter().chain(may_turn.then(|| towards_thirds(source, own))) {
            let stretch = Stretch { start, end, places: &[start.place, end.place], count: 1, handles: None };
            if let Some(span) = fitter.closest(&stretch, f64::INFINITY).filter(|span| span.error < piece.span.error) {
                (piece.span, piece.origin) = (span, Origin::Fitted);
            }
        }
    }
    pieces
}

/// The two ends of the source as corners, with the directions of the drawing as a whole.
fn towards_thirds<const D: usize>(source: &Source<D>, [start, end]: [Anchor<D>; 2]) -> [Anchor<D>; 2] {
    let at = |share: f64| source.point(source.place(share * source.measure(end.place), start.place, end.place));
    [(start, at(1.0 / 3.0) - start.point), (end, end.point - at(2.0 / 3.0))].map(|(anchor, way)| Anchor {
        direction: way.normalize().unwrap_or(anchor.direction),
        is_free: true,
        ..anchor
    })
}
