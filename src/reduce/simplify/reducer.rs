//! Removing one segment at a time, after Wang, Liu, Zorin and Jacobson (2023).
//!
//! A window of two, three or four pieces becomes one fewer if the fitter finds that within the limit. If not, the
//! window waits for the limit that it would need. So raising the limit step by step takes the cheapest first, and
//! fits little twice.

use alloc::vec::Vec;

use super::lines::LONG;
use super::smoothing::Smoother;
use super::windows::{Window, Windows};
use crate::reduce::fitter::piece::{Origin, Piece, largest_error};
use crate::reduce::fitter::span::{Anchor, Span, UNSEEN_KINK};
use crate::reduce::fitter::{Fitter, Handles, MAX_CURVES, Miss, Stretch};
use crate::reduce::source::angle_between;

/// Of the limit: a first round takes the pairs that merge this closely, so that a worse merge cannot part them.
const FIRST_ROUND: f64 = 0.125;

/// How the limit rises on the way to a count. The error comes out up to this factor above the least.
const LEVEL_RISE: f64 = 1.2;

/// Of the limit that a window seemed to need: a fit that aims at less may get there.
const OPTIMISM: f64 = 0.7;

/// A fit that missed by less than this factor was tried in every way, and does need what it seemed to.
const NEAR_MISS: f64 = 2.0;

/// In units of ε·M: the first limit on the way to a count.
const FIRST_LEVEL: f64 = 1024.0;

/// On the way to a count a line stays this many times longer than it would at a tolerance: until the error is
/// half its length.
pub(in crate::reduce) const LINE_PATIENCE: f64 = LONG / 2.0;

/// In radians: edges that point this nearly along their chord are one line, and a neighbour can turn this far.
const COLLINEAR: f64 = 0.02;

/// The segments that verification may walk along at one limit, for each n·log n of the input.
const WORK: usize = 64;

/// A piece in the chain. Replaced ones stay in the list, so an index always means one curve.
#[derive(Clone, Copy)]
struct Link<const D: usize> {
    piece: Piece<D>,
    previous: Option<usize>,
    next: Option<usize>,
    is_alive: bool,
}

pub(in crate::reduce) struct Reducer<'a, 's, const D: usize> {
    fitter: &'a mut Fitter<'s, D>,
    links: Vec<Link<D>>,
    first: usize,
    last: usize,
    count: usize,
    windows: Windows,
    /// The most curves that a window may become.
    widest: usize,
    limit: f64,
    /// A line stays while the limit is below its `line_until` times this.
    line_patience: f64,
}

impl<'a, 's, const D: usize> Reducer<'a, 's, D> {
    pub(in crate::reduce) fn new(fitter: &'a mut Fitter<'s, D>, pieces: Vec<Piece<D>>) -> Self {
        let count = pieces.len();
        let link = |(index, piece): (usize, _)| {
            let next = Some(index + 1).filter(|&next| next < count);
            Link { piece, previous: index.checked_sub(1), next, is_alive: true }
        };
        let (links, windows) = (pieces.into_iter().enumerate().map(link).collect(), Windows::new());
        Self { fitter, links, first: 0, last: count - 1, count, windows, widest: 0, limit: 0.0, line_patience: 1.0 }
    }

    /// As few pieces as it can find within `limit`.
    pub(in crate::reduce) fn within(mut self, limit: f64) -> Vec<Piece<D>> {
        self.widen(1);
        self.reduce(FIRST_ROUND * limit, 1);
        self.widen(MAX_CURVES);
        self.reduce(limit, 1);
        let most = self.fitter.source.curves.len();
        self.finish_smoothly(limit, most)
    }

    /// Nearly as few in half the time, for pieces that are only a seed: their nodes mean nothing that a first round
    /// could find, and the widest windows cost the most and gain the least.
    pub(in crate::reduce) fn quickly_within(mut self, limit: f64) -> Vec<Piece<D>> {
        self.widen(MAX_CURVES - 1);
        self.reduce(limit, 1);
        self.finish(limit).0
    }

    /// At most `goal` pieces if the fixed nodes allow it, and the limit that this took.
    pub(in crate::reduce) fn down_to(mut self, goal: usize) -> (Vec<Piece<D>>, f64) {
        let fixed = self.links.iter().filter(|link| link.piece.starts_fixed).count();
        // Pairs alone leave up to half as many more free nodes as all windows do, and are much quicker.
        let near_goal = goal.saturating_add(goal.saturating_sub(fixed).div_ceil(2));
        self.line_patience = LINE_PATIENCE;
        for (widest, goal) in [(1, near_goal), (MAX_CURVES, goal)] {
            self.widen(widest);
            while let Some(next) = self.windows.next_limit().filter(|_| self.count > goal.max(fixed)) {
                self.reduce(next.max(LEVEL_RISE * self.limit).max(FIRST_LEVEL * self.fitter.source.ulp), goal);
            }
        }
        let (limit, error) = (self.limit, largest_error(&self.pieces()));
        (self.finish_smoothly(error, goal), limit)
    }

    fn in_order(&self) -> impl Iterator<Item = usize> {
        core::iter::successors(Some(self.first), |&index| self.links[index].next)
    }

    /// The pieces, with the handles turned that can follow their anchors within `limit`, and the means to do more.
    fn finish(self, limit: f64) -> (Vec<Piece<D>>, Smoother<'a, 's, D>) {
        let mut pieces = self.pieces();
        let mut smoother = Smoother { fitter: self.fitter, limit, lines_stay_above: self.limit / self.line_patience };
        smoother.turn_handles(&mut pieces);
        (pieces, smoother)
    }

    /// The pieces, with every smooth joint made so that can be within `limit` and with at `most` so many pieces.
    fn finish_smoothly(self, limit: f64, most: usize) -> Vec<Piece<D>> {
        let (mut pieces, mut smoother) = self.finish(limit);
        smoother.move_nodes(&mut pieces);
        smoother.add_nodes(pieces, most)
    }

    fn pieces(&self) -> Vec<Piece<D>> {
        self.in_order().map(|index| self.links[index].piece).collect()
    }

    fn widen(&mut self, widest: usize) {
        let narrowest = core::mem::replace(&mut self.widest, widest) + 1;
        for first in self.in_order().collect::<Vec<_>>() {
            (narrowest..=widest).for_each(|count| self.offer(first, count));
        }
    }

    /// Queues the window of `count + 1` pieces from `first`, if its inner nodes may go.
    fn offer(&mut self, first: usize, count: usize) {
        let mut members = [first; MAX_CURVES + 1];
        for index in 0..count {
            let next = self.links[members[index]].next.filter(|&next| !self.links[next].piece.starts_fixed);
            let Some(next) = next else { return };
            members[index + 1] = next;
        }
        let segments = self.span(members[count]).end.place.segment - self.span(first).start.place.segment;
        self.windows.push(Window::new(&members[..=count], segments));
    }

    fn span(&self, index: usize) -> &Span<D> {
        &self.links[index].piece.span
    }

    /// Removes what it can within `limit`, down to `goal` pieces.
    fn reduce(&mut self, limit: f64, goal: usize) {
        let segments = self.fitter.source.curves.len();
        let most_work = self.fitter.work().saturating_add(WORK * segments * (1 + segments.ilog2() as usize));
        self.limit = limit;
        self.windows.wake(limit);
        while self.count > goal && self.fitter.work() < most_work {
            let Some(window) = self.windows.pop() else { break };
            if window.members().iter().all(|&member| self.links[member].is_alive)
                && let Err(Miss { needs }) = self.replace(window.members())
                && needs.is_finite()
            {
                self.windows.put_off(window, needs);
            }
        }
    }

    fn replace(&mut self, members: &[usize]) -> Result<(), Miss> {
        let pieces = members.iter().map(|&member| &self.links[member].piece);
        let line_until = pieces.clone().map(|piece| piece.line_until).fold(0.0, f64::max) * self.line_patience;
        let is_polyline = pieces.clone().all(|piece| piece.is_polyline);
        let mut miss = Miss { needs: line_until };
        if let &[first, last] = members
            && is_polyline
            && self.may_straighten(first, last)
        {
            match self.straighten(first, last) {
                Ok(()) => return Ok(()),
                Err(line) => miss.needs = miss.needs.min(line.needs),
            }
        }
        if line_until > self.limit { Err(miss) } else { self.bend(members, is_polyline) }
    }

    /// Whether two pieces may become a line, as far as their smooth joints go.
    fn may_straighten(&self, first: usize, last: usize) -> bool {
        let (a, b) = (&self.links[first].piece, &self.links[last].piece);
        let direction = (a.chord() + b.chord()).normalize().unwrap_or_default();
        let is_along =
            |piece: &Piece<D>| piece.chord().normalize().is_some_and(|own| angle_between(own, direction) <= COLLINEAR);
        let is_one_line = a.line_until.max(b.line_until) > self.limit && is_along(a) && is_along(b);
        let allows = |anchor: &Anchor<D>, neighbour: usize| {
            let can_follow = self.links[neighbour].piece.origin != Origin::Fitted;
            anchor.admits(direction, if is_one_line && can_follow { 2.0 * COLLINEAR } else { UNSEEN_KINK })
        };
        allows(&a.span.start, self.before(first)) && allows(&b.span.end, self.after(last))
    }

    /// The neighbours of a piece, across the seam too. At the ends of an open chain the anchors are free.
    fn before(&self, index: usize) -> usize {
        self.links[index].previous.unwrap_or(self.last)
    }

    fn after(&self, index: usize) -> usize {
        self.links[index].next.unwrap_or(self.first)
    }

    /// Puts a line in the place of two pieces. Neighbours that are still to be aligned take its direction.
    fn straighten(&mut self, first: usize, last: usize) -> Result<(), Miss> {
        let (a, b) = (self.links[first].piece, self.links[last].piece);
        let mut span = self.fitter.line(a.span.start, b.span.end, self.limit)?;
        let chord = span.end.point - span.start.point;
        if let Some(direction) = chord.normalize() {
            let (before, after) = (self.before(first), self.after(last));
            if !span.start.admits(direction, UNSEEN_KINK) {
                (span.start.direction, self.links[before].piece.span.end.direction) = (direction, direction);
            }
            if !span.end.admits(direction, UNSEEN_KINK) {
                (span.end.direction, self.links[after].piece.span.start.direction) = (direction, direction);
            }
        }
        let line_until = (a.line_until + b.line_until).min(chord.norm() / LONG);
        self.splice(first, last, [Piece { span, origin: Origin::Placed, line_until, ..a }].into_iter());
        Ok(())
    }

    /// Puts one cubic fewer in the place of the members.
    fn bend(&mut self, members: &[usize], is_polyline: bool) -> Result<(), Miss> {
        let (count, first, last) = (members.len() - 1, members[0], members[members.len() - 1]);
        let (start, end) = (self.span(first).start, self.span(last).end);
        let mut places = [end.place; MAX_CURVES + 2];
        places.iter_mut().zip(members).for_each(|(place, &member)| *place = self.span(member).start.place);
        let handles = Some(Handles::of(&self.span(first).curve, &self.span(last).curve));
        let stretch = Stretch { start, end, places: &places[..count + 2], count, handles };
        let starts_fixed = self.links[first].piece.starts_fixed;

        let spans = if self.limit < self.fitter.source.size {
            let hope = |needs: f64| if needs < NEAR_MISS * self.limit { needs } else { OPTIMISM * needs };
            self.fitter.within(&stretch, self.limit).map_err(|miss| Miss { needs: hope(miss.needs) })?
        } else {
            // Anything is within the limit, so a count is reached here at the latest.
            let is_final = starts_fixed && self.links[self.after(last)].piece.starts_fixed;
            let quick = (count > 1 || !is_final).then(|| self.fitter.within(&stretch, self.limit).ok()).flatten();
            let closest = || Some([(count == 1).then(|| self.fitter.closest(&stretch, f64::INFINITY))??; MAX_CURVES]);
            let spans = quick.or_else(closest).ok_or(Miss { needs: f64::INFINITY })?;
            if spans[0].error > self.limit {
                return Err(Miss { needs: spans[0].error });
            }
            spans
        };
        self.splice(first, last, Piece::fitted(&spans[..count], starts_fixed, is_polyline));
        Ok(())
    }

    /// Links new pieces in for those from `first` to `last`, and queues the windows that they are in.
    fn splice(&mut self, first: usize, last: usize, pieces: impl Iterator<Item = Piece<D>>) {
        let (mut previous, after, oldest) = (self.links[first].previous, self.links[last].next, self.links.len());
        let mut replaced = Some(first);
        while let Some(index) = replaced.filter(|_| replaced != after) {
            (self.links[index].is_alive, replaced) = (false, self.links[index].next);
        }
        for piece in pieces {
            let index = self.links.len();
            self.links.push(Link { piece, previous, next: after, is_alive: true });
            match previous.replace(index) {
                Some(previous) => self.links[previous].next = Some(index),
                None => self.first = index,
            }
        }
        match after {
            Some(after) => self.links[after].previous = previous,
            None => self.last = self.links.len() - 1,
        }
        self.count -= 1;

        let added = self.links.len() - oldest;
        for steps_back in 0..added + self.widest {
            let Some(index) = previous else { break };
            let narrowest = (steps_back + 1).saturating_sub(added).max(1);
            (narrowest..=self.widest).for_each(|count| self.offer(index, count));
            previous = self.links[index].previous;
        }
    }
}
