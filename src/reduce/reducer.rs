//! Removing one segment at a time, cheapest first, after Wang, Liu, Zorin and Jacobson (2023).

use alloc::boxed::Box;
use alloc::vec::Vec;

use num_traits::Float;

use super::fit::{Candidate, Fitter};
use super::shape::{End, MAX_CURVES};
use super::source::{Curve, Place, Source};
use super::verify::{look_up, verify};
use crate::curve::{Bezier, CubicBezier};
use crate::error::Error;
use crate::numeric::{Point, Queue, Scalar};
use crate::spline::Spline;

const SAMPLES_PER_PIECE: usize = 8;

/// A fit that misses the limit by this factor is not tried again from other starts.
const HOPELESS: f64 = 8.0;

/// How far rounding to the caller's type may turn a handle at a smooth joint, in radians.
const MAX_KINK: f64 = 0.004;

/// A segment of the current spline. Replaced pieces stay in the list, so an index always means one curve.
#[derive(Clone, Copy)]
struct Piece<T, const D: usize> {
    output: CubicBezier<T, D>,
    ends: [End<D>; 2],
    /// Its stretch of the input.
    range: [Place; 2],
    error: f64,
    /// The pieces before and after.
    links: [Option<usize>; 2],
    /// Whether the node at its start must stay.
    starts_fixed: bool,
    /// Whether its stretch of the input is all lines.
    is_polyline: bool,
    alive: bool,
}

/// `count + 1` neighbouring pieces that might become `count`.
struct Window<const D: usize> {
    pieces: [usize; MAX_CURVES + 1],
    count: usize,
    /// Fitted only when its turn comes, since most windows are overtaken before then.
    candidate: Option<Box<Candidate<D>>>,
}

pub(super) struct Reducer<T, const D: usize> {
    source: Source<D>,
    fitter: Fitter<D>,
    pieces: Vec<Piece<T, D>>,
    queue: Queue<Window<D>>,
    first: usize,
    count: usize,
    closed: bool,
    /// The segments of the input that verification may still walk along. It keeps the time to n·log n.
    work_left: usize,
}

impl<T: Float, const D: usize> Reducer<T, D> {
    /// The spline must have no segments of length 0.
    pub(super) fn new(spline: &Spline<T, D>, corner_angle: f64, pinned: &[usize]) -> Result<Self, Error> {
        let (source, count) = (Source::new(spline)?, spline.segment_count());
        let mut pieces: Vec<_> = (0..count)
            .map(|segment| Piece {
                output: spline.segment(segment),
                ends: [0.0, 1.0].map(|t| End {
                    point: source.point(Place { segment, t }),
                    direction: spline.segment(segment).cast().tangent(t).unwrap_or_default(),
                    free: true,
                }),
                range: [0.0, 1.0].map(|t| Place { segment, t }),
                error: 0.0,
                links: [segment.checked_sub(1), Some(segment + 1).filter(|&next| next < count)],
                starts_fixed: true,
                is_polyline: spline.segment(segment).is_line(),
                alive: true,
            })
            .collect();
        for node in usize::from(!spline.closed)..count {
            let before = (node + count - 1) % count;
            let (incoming, outgoing) = (pieces[before].ends[1].direction, pieces[node].ends[0].direction);
            if 2.0 * Float::atan2((outgoing - incoming).norm(), (outgoing + incoming).norm()) <= corner_angle {
                // New curves on either side share one direction, so a gentle joint can only get smoother.
                let direction = (incoming + outgoing).normalize().unwrap_or(outgoing);
                pieces[node].ends[0] = End { direction, free: false, ..pieces[node].ends[0] };
                pieces[before].ends[1] = pieces[node].ends[0];
                pieces[node].starts_fixed = node == 0 || pinned.binary_search(&node).is_ok();
            }
        }
        let (fitter, queue, closed) = (Fitter::new(), Queue::new(), spline.closed);
        Ok(Self { source, fitter, pieces, queue, first: 0, count, closed, work_left: 0 })
    }

    pub(super) fn reduce_within(&mut self, tolerance: f64) {
        let limit = (tolerance * self.source.scale.factor).min(1e30);
        if limit > 16.0 * f64::EPSILON * self.source.magnitude {
            self.pass(limit, 1);
        }
    }

    /// Raises the tolerance step by step, so that the wider windows get their chance at each level.
    pub(super) fn reduce_to(&mut self, count: usize) {
        let mut limit = 1024.0 * self.source.ulp;
        while self.count > count && limit < 1e30 {
            limit = (self.pass(limit, count) / HOPELESS).max(1.4 * limit);
        }
    }

    /// The spline, and its error in the caller's units.
    pub(super) fn finish(self) -> (Spline<T, D>, f64) {
        let mut spline = Spline { closed: self.closed, ..Spline::point(self.pieces[self.first].output.p0) };
        self.in_order().for_each(|piece| spline.push(&self.pieces[piece].output));
        (spline, self.in_order().map(|piece| self.pieces[piece].error).fold(0.0, f64::max) * self.source.scale.unit)
    }

    fn in_order(&self) -> impl Iterator<Item = usize> {
        core::iter::successors(Some(self.first), |&piece| self.pieces[piece].links[1])
    }

    /// Removes what it can within `limit`, down to `goal` pieces. Returns the least cost that it refused.
    fn pass(&mut self, limit: f64, goal: usize) -> f64 {
        let segments = self.source.curves.len();
        self.work_left = 64 * segments * (1 + segments.ilog2() as usize);
        self.queue = Queue::new();
        for piece in self.in_order().collect::<Vec<_>>() {
            (1..=MAX_CURVES).for_each(|count| self.offer(piece, count));
        }
        let mut least_refused = f64::INFINITY;
        while let Some((key, mut window)) = self.queue.pop().filter(|_| self.count > goal && self.work_left > 0) {
            let members = &window.pieces[..=window.count];
            if !members.iter().all(|&piece| self.pieces[piece].alive) {
                continue;
            }
            let cost = match &window.candidate {
                Some(candidate) if self.replace(members, candidate, limit).is_some() => continue,
                Some(_) => limit,
                None => {
                    let candidate = self.fit(members, limit);
                    if candidate.cost <= limit {
                        let key = key - candidate.cost / limit;
                        window.candidate = Some(Box::new(candidate));
                        self.queue.push(key, window);
                        continue;
                    }
                    candidate.cost.min(1e29)
                }
            };
            least_refused = least_refused.min(cost);
        }
        if self.work_left == 0 { limit } else { least_refused }
    }

    /// Queues the window of `count + 1` pieces from `first`, if its inner nodes may go.
    fn offer(&mut self, first: usize, count: usize) {
        let mut pieces = [first; MAX_CURVES + 1];
        for index in 0..count {
            let next = self.pieces[pieces[index]].links[1].filter(|&next| !self.pieces[next].starts_fixed);
            let Some(next) = next else { return };
            pieces[index + 1] = next;
        }
        // Narrow windows come first. Long stretches come in order of length, so that a long piece does not grow
        // by one short one at a time and get verified again each time.
        let span = self.pieces[pieces[count]].range[1].segment - self.pieces[first].range[0].segment;
        let key = -(256.0 * count as f64 + 2.0 * f64::from((span / 32 + 1).ilog2()));
        self.queue.push(key, Window { pieces, count, candidate: None });
    }

    fn fit(&mut self, members: &[usize], limit: f64) -> Candidate<D> {
        let (count, first, last) =
            (members.len() - 1, self.pieces[members[0]], self.pieces[members[members.len() - 1]]);
        let mut places = [last.range[1]; MAX_CURVES + 2];
        for (place, &member) in places.iter_mut().zip(members) {
            *place = self.pieces[member].range[0];
        }
        let fitter = &mut self.fitter;
        fitter.sample(&self.source, &places[..count + 2], [first.ends[0], last.ends[1]], SAMPLES_PER_PIECE);

        let even = [1.0, 2.0].map(|node| node / count as f64);
        let by_pieces = even.map(|part| fitter.share_at(part));
        let goal = 0.9 * limit..limit;
        let mut best = fitter.fit(&by_pieces[..count - 1], [1.0 / 3.0; 2], goal.clone());
        // There are often several local minima, so a miss that is not hopeless gets other starts.
        let proportion = |curve: Curve<D>| {
            let lengths = curve.sides().map(Point::norm);
            (lengths[0] / lengths.iter().sum::<f64>()).within(0.05, 0.9)
        };
        let own = [first.output, last.output.reverse()].map(|c| proportion(c.cast().scaled(self.source.scale.factor)));
        let starts = [(own, HOPELESS), ([0.6, 0.1], HOPELESS / 2.0), ([0.1, 0.6], HOPELESS / 2.0)];
        for &(handles, hopeless) in &starts[..if count == 1 { 3 } else { 1 }] {
            if best.cost > limit && best.cost <= hopeless * limit {
                let other = fitter.fit(&even[..count - 1], handles, goal.clone());
                best = if other.cost < best.cost { other } else { best };
            }
        }
        best
    }

    /// Puts the candidate in the members' place if it is verified.
    fn replace(&mut self, members: &[usize], candidate: &Candidate<D>, limit: f64) -> Option<()> {
        let (count, first, last) =
            (members.len() - 1, self.pieces[members[0]], self.pieces[members[members.len() - 1]]);
        self.work_left = self.work_left.saturating_sub(1 + last.range[1].segment - first.range[0].segment);
        let mut curves = candidate.shape.curves();
        let is_polyline = members.iter().all(|&member| self.pieces[member].is_polyline);
        let mut new = [first; MAX_CURVES];
        let mut start = (first.ends[0], first.range[0]);
        for index in 0..count {
            let node = candidate.shape.nodes[index + 1];
            let end = if index + 1 == count {
                (last.ends[1], last.range[1])
            } else {
                let range = [start.1, last.range[1]];
                let guess = self.source.place(look_up(&candidate.guide, 1, (index + 1) as f64), range);
                let point = self.source.rounded::<T>(&curves[index]).1.p3;
                (End { point, direction: node.direction, free: false }, self.source.project(point, guess, range))
            };
            let (ends, range) = ([start.0, end.0], [start.1, end.1]);
            let check = |curve: &Curve<D>| verify(&self.source, range, candidate, (index, curve), limit);
            // Lines between two corners stay a line if that is close enough.
            let chord = Bezier { points: ends.map(|end| end.point) }.to_cubic();
            let straight = (is_polyline && ends[0].free && ends[1].free).then(|| check(&chord)).flatten();
            if straight.is_some() {
                curves[index] = CubicBezier::line(chord.p0, chord.p3);
            }
            let (output, rounded) = self.source.rounded(&curves[index]);
            let keeps =
                |end: End<D>, side: Point<f64, D>| end.free || (side / side.norm() - end.direction).norm() <= MAX_KINK;
            (keeps(ends[0], rounded.sides()[0]) && keeps(ends[1], rounded.sides()[2])).then_some(())?;
            let error = straight.or_else(|| check(&rounded))?;
            new[index] = Piece {
                output,
                ends,
                range,
                error,
                is_polyline,
                starts_fixed: index == 0 && first.starts_fixed,
                ..first
            };
            start = end;
        }
        (new[0].output.p0, new[count - 1].output.p3) = (first.output.p0, last.output.p3);
        members.iter().for_each(|&member| self.pieces[member].alive = false);
        self.splice(&new[..count], [first.links[0], last.links[1]]);
        Some(())
    }

    /// Links new pieces in between two others, and queues the windows that they are in.
    fn splice(&mut self, new: &[Piece<T, D>], [before, after]: [Option<usize>; 2]) {
        let (start, end) = (self.pieces.len(), self.pieces.len() + new.len());
        for (index, piece) in (start..).zip(new) {
            let links = [
                if index > start { Some(index - 1) } else { before },
                if index + 1 < end { Some(index + 1) } else { after },
            ];
            self.pieces.push(Piece { links, ..*piece });
        }
        match before {
            Some(before) => self.pieces[before].links[1] = Some(start),
            None => self.first = start,
        }
        if let Some(after) = after {
            self.pieces[after].links[0] = Some(end - 1);
        }
        self.count -= 1;
        let mut first = Some(end - 1);
        for back in 0..new.len() + MAX_CURVES {
            let Some(piece) = first else { break };
            ((back + 1).saturating_sub(new.len()).max(1)..=MAX_CURVES).for_each(|count| self.offer(piece, count));
            first = self.pieces[piece].links[0];
        }
    }
}
