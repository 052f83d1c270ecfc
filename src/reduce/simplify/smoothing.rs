//! Making the joints that count as smooth come out smooth.
//!
//! Turning a handle of length h by θ moves its curve by about 0.44·h·θ. Where the limit allows that, it is all that is
//! done. Else the curve is fitted anew with its neighbours, whose common nodes can move and share the distance. Only
//! if that fails too is a node added, which makes the handle short.

use alloc::vec::Vec;

use crate::reduce::fitter::piece::{Origin, Piece};
use crate::reduce::fitter::span::{MAX_KINK, UNSEEN_KINK};
use crate::reduce::fitter::{Fitter, Handles, MAX_CURVES, Stretch};

/// Of a piece: the tips that are tried, in this order, for a node that is added. A shorter one would be a sliver.
const TIPS: [f64; 3] = [0.5, 0.2, 0.05];

pub(in crate::reduce) struct Smoother<'a, 's, const D: usize> {
    pub(in crate::reduce) fitter: &'a mut Fitter<'s, D>,
    pub(in crate::reduce) limit: f64,
    /// A piece whose `line_until` is above this stays a line.
    pub(in crate::reduce) lines_stay_above: f64,
}

impl<const D: usize> Smoother<'_, '_, D> {
    /// Turns the handles of each piece that does not follow its anchors, if it can do that alone.
    pub(in crate::reduce) fn turn_handles(&mut self, pieces: &mut [Piece<D>]) {
        for piece in pieces {
            if self.is_kinked(piece, UNSEEN_KINK) || self.is_loose(piece) && !piece.span.is_as_level_as_anchors() {
                let aligned = self.fitter.aligned(&piece.span, self.limit);
                *piece = aligned.map_or(*piece, |span| Piece { span, origin: Origin::Fitted, ..*piece });
            }
        }
    }

    /// Fits each piece that is still kinked together with a neighbour, or with both.
    pub(in crate::reduce) fn move_nodes(&mut self, pieces: &mut [Piece<D>]) {
        for index in 0..pieces.len() {
            for (before, after) in [(1, 0), (0, 1), (1, 1)] {
                if self.is_kinked(&pieces[index], MAX_KINK)
                    && let Some(window) = index.checked_sub(before).and_then(|i| pieces.get_mut(i..=index + after))
                    && window[1..].iter().all(|piece| !piece.starts_fixed)
                    && window.iter().all(|piece| piece.line_until <= self.lines_stay_above)
                {
                    let nodes: Vec<_> = window[1..].iter().map(|piece| self.start_of(piece)).collect();
                    if let Some(new) = self.refit(window, &nodes) {
                        window.copy_from_slice(&new);
                    }
                }
            }
        }
    }

    /// Cuts off the tips that are still kinked, as long as that leaves no more than `most` pieces.
    pub(in crate::reduce) fn add_nodes(&mut self, pieces: Vec<Piece<D>>, most: usize) -> Vec<Piece<D>> {
        let mut spare = most.saturating_sub(pieces.len());
        if spare == 0 || !pieces.iter().any(|piece| self.is_kinked(piece, MAX_KINK)) {
            return pieces;
        }
        let mut result = Vec::with_capacity(pieces.len());
        for piece in pieces {
            let parts = self.with_tips(&piece, spare).unwrap_or_else(|| alloc::vec![piece]);
            spare -= parts.len() - 1;
            result.extend(parts);
        }
        result
    }

    fn with_tips(&mut self, piece: &Piece<D>, spare: usize) -> Option<Vec<Piece<D>>> {
        if spare == 0 || !self.is_kinked(piece, MAX_KINK) {
            return None;
        }
        let (start, end) = (self.start_of(piece), self.fitter.source.measure(piece.span.end.place));
        let [follows_start, follows_end] = piece.span.follows_each_anchor(MAX_KINK);
        let needs_two = !follows_start && !follows_end && spare >= 2;
        let one = TIPS.map(|tip| if follows_start { 1.0 - tip } else { tip });
        let at = |share: f64| start + (end - start) * share;
        one.into_iter().find_map(|share| self.refit(&[*piece], &[at(share)])).or_else(|| {
            let tips = TIPS[1..].iter().filter(|_| needs_two);
            tips.copied().find_map(|tip| self.refit(&[*piece], &[at(tip), at(1.0 - tip)]))
        })
    }

    /// New pieces for some old ones, whose inner nodes start out at the measures `nodes`.
    fn refit(&mut self, old: &[Piece<D>], nodes: &[f64]) -> Option<Vec<Piece<D>>> {
        let (source, first, last) = (self.fitter.source, &old[0].span, &old[old.len() - 1].span);
        let (start, end) = (first.start, last.end);
        // Each part is halved for twice the samples: these fits are close calls.
        let mut places = [end.place; 2 * MAX_CURVES + 1];
        let mut from = source.measure(start.place);
        for (part, to) in nodes.iter().copied().chain([source.measure(end.place)]).enumerate() {
            places[2 * part] = if part == 0 { start.place } else { source.place(from, start.place, end.place) };
            places[2 * part + 1] = source.place((from + to) / 2.0, start.place, end.place);
            from = to;
        }
        let (count, handles) = (nodes.len() + 1, Some(Handles::of(&first.curve, &last.curve)));
        let stretch = Stretch { start, end, places: &places[..=2 * count], count, handles };
        let spans = self.fitter.within(&stretch, self.limit).ok()?;
        let is_polyline = old.iter().all(|piece| piece.is_polyline);
        Some(Piece::fitted(&spans[..count], old[0].starts_fixed, is_polyline).collect())
    }

    fn start_of(&self, piece: &Piece<D>) -> f64 {
        self.fitter.source.measure(piece.span.start.place)
    }

    /// Whether a piece was made without regard to its anchors, and may bend to follow them.
    fn is_loose(&self, piece: &Piece<D>) -> bool {
        piece.origin != Origin::Fitted && piece.line_until <= self.lines_stay_above
    }

    fn is_kinked(&self, piece: &Piece<D>, kink: f64) -> bool {
        self.is_loose(piece) && !piece.span.follows_anchors(kink)
    }
}
