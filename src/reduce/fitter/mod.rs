//! The fitter: a few cubics for a stretch of the input, with a bound on how far they are from it.
//!
//! A `shape` starts on `samples` of the stretch. A `descent` moves it `step` by step, `matching` the samples to it
//! anew each time. Nothing of that is trusted: the shape is looked over for `faults`, rounded to the caller's type,
//! and only then does `verify` bound its distance. Where that fails, a sample moves to the place, and the descent
//! goes on.

mod descent;
mod faults;
mod lanes;
mod matching;
pub(super) mod piece;
mod samples;
mod shape;
pub(super) mod span;
mod step;
mod verify;

use alloc::vec::Vec;

use descent::{Aim, Candidate, Descent};
use faults::{advances, has_new_bend, has_new_loop, wildness};
pub(super) use samples::Handles;
pub(super) use shape::MAX_CURVES;
use shape::{Frame, Shape};
use verify::{Breach, Claim, Hint, Verifier};

use super::source::{Curve, Place, Source, steady};
use crate::numeric::{Point, Scalar};
use span::{Anchor, MAX_KINK, Span};

/// Of the stretch's length. A handle must be long enough to mean a direction, and no cubic near the stretch has a
/// handle much longer than it.
const SHORTEST_HANDLE: f64 = 0.002;
const LONGEST_HANDLE: f64 = 2.0;

/// In units of ε·M: rounding turns a handle this long by less than `MAX_KINK`.
const STEADY_HANDLE: f64 = 400.0;
/// The same for the closest cubic, which puts distance first: this one turns by less than the default corner angle.
const FIRM_HANDLE: f64 = 32.0;
/// Of the stretch's length: the most that is asked of a handle for the sake of rounding.
const MOST_FOR_ROUNDING: f64 = 0.05;

/// Of the limit: on a stretch this short nearly any cubic is within the limit, so the distance does not shape it. Its
/// handles are kept to `FULL_HANDLE` of their curve's length, which spreads the turn and leaves no hook.
const SMALL: f64 = 6.0;
const FULL_HANDLE: f64 = 0.2;

/// Of the limit: room for what lies between the samples.
const AIM: f64 = 0.9;

/// The steps of a descent, and of a first look from one of many starts.
const MOST_STEPS: usize = 24;
const ROUGH_STEPS: usize = 5;

/// The damping at which a descent gives up. A shape that may be far needs short steps, which take a high one.
const PATIENCE: f64 = 0.05;
const CLOSEST_PATIENCE: f64 = 10.0;

/// How often a sample may move to where a candidate failed.
const EXCHANGES: usize = 2;

/// A fit that misses the limit by this factor is not tried from its second start, nor by half of it from more.
const HOPELESS: f64 = 8.0;

/// Starts for one cubic that turns mostly near one end.
const LOPSIDED: [Handles; 2] = [Handles { first: 0.6, last: 0.1 }, Handles { first: 0.1, last: 0.6 }];

/// The distance has several local minima in the two handles, so the closest cubic starts from each pair of these.
const HANDLE_GRID: [f64; 4] = [1.0 / 3.0, 0.02, 0.6, 1.1];

/// A start that ends within this factor of the best so far is searched around.
const PROMISING: f64 = 2.0;

/// A cubic that is this many times further off than its samples say has found a way between them.
const OVERLOOKED: f64 = 1.1;

/// Blocks of samples for the closest cubic.
const CLOSEST_BLOCKS: usize = 8;

/// Of the limit: the level at which a stretch whose fit had a fault is worth another try.
const AFTER_FAULT: f64 = 3.0;

/// A stretch of the input that is to become `count` cubics.
pub(super) struct Stretch<'a, const D: usize> {
    pub(super) start: Anchor<D>,
    pub(super) end: Anchor<D>,
    /// From the start's place to the end's. Each part gets equally many samples.
    pub(super) places: &'a [Place],
    pub(super) count: usize,
    /// The outer handles of what stands there so far. Without them only one start is tried.
    pub(super) handles: Option<Handles>,
}

/// Spans in order, of which the first `count` of the stretch are meant.
pub(super) type Spans<const D: usize> = [Span<D>; MAX_CURVES];

/// That nothing was found within the limit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Miss {
    /// An estimate of the limit that would do.
    pub(super) needs: f64,
}

pub(super) struct Fitter<'a, const D: usize> {
    pub(super) source: &'a Source<D>,
    descent: Descent<D>,
    verifier: Verifier,
    hints: Vec<Hint>,
}

impl<'a, const D: usize> Fitter<'a, D> {
    pub(super) fn new(source: &'a Source<D>) -> Self {
        Self { source, descent: Descent::default(), verifier: Verifier::default(), hints: Vec::new() }
    }

    /// How many segments of the input it has walked along so far.
    pub(super) fn work(&self) -> usize {
        self.verifier.work
    }

    /// Cubics within `limit` that have no fault.
    pub(super) fn within(&mut self, stretch: &Stretch<D>, limit: f64) -> Result<Spans<D>, Miss> {
        let mut frame = self.sample(stretch, if stretch.places.len() > 2 { 1 } else { 2 });
        let (samples, count) = (&self.descent.samples, stretch.count);
        if samples.length() <= SMALL * limit {
            let full_handle = FULL_HANDLE * samples.length() / count as f64;
            frame = Frame { is_small: true, shortest_handle: frame.shortest_handle.max(full_handle), ..frame };
        }
        let (by_count, by_length) = (samples.cuts_by_count(count), samples.cuts_by_length(count));
        let mut result = self.attempt(&frame, &by_count[..=count], Handles::EVEN, limit);
        let Some(own) = stretch.handles else { return result };
        let lopsided = LOPSIDED.into_iter().filter(|_| count == 1).map(|handles| (handles, HOPELESS / 2.0));
        for (handles, hopeless) in [(own, HOPELESS)].into_iter().chain(lopsided) {
            match result {
                Err(miss) if miss.needs <= hopeless * limit => {
                    let other = self.attempt(&frame, &by_length[..=count], handles, limit);
                    result = other.map_err(|other| Miss { needs: other.needs.min(miss.needs) });
                }
                _ => break,
            }
        }
        result
    }

    fn attempt(&mut self, frame: &Frame<D>, cuts: &[f64], handles: Handles, limit: f64) -> Result<Spans<D>, Miss> {
        let aim = Aim { enough: AIM * limit, useless: limit, steps: MOST_STEPS, patience: PATIENCE };
        let mut candidate = self.descent.start(frame, cuts, handles, aim);
        let mut exchanges = 0..EXCHANGES;
        loop {
            if !(candidate.cost <= limit) {
                return Err(Miss { needs: candidate.cost.lesser(self.source.size) });
            } else if has_new_bend(
                &candidate.shape,
                frame,
                &self.descent.samples,
                self.descent.feet.as_flattened(),
                candidate.cost,
            ) {
                return Err(Miss { needs: AFTER_FAULT * limit });
            }
            match self.prove(frame, &candidate, limit) {
                Ok(spans) if spans[..cuts.len() - 1].iter().all(|span| span.follows_anchors(MAX_KINK)) => {
                    return Ok(spans);
                }
                Ok(_) => return Err(Miss { needs: AFTER_FAULT * limit }),
                Err(breach) if exchanges.next().is_some() => {
                    let moved = self.descent.samples.include(self.source, frame.start.place, breach.place);
                    candidate = self.descent.resume(frame, candidate.shape, moved, aim);
                }
                Err(breach) => return Err(Miss { needs: breach.distance.lesser(self.source.size) }),
            }
        }
    }

    /// The closest single cubic that it can find, however sharply it bends. `None` if the caller's type cannot hold
    /// it. It gains a loop only if that makes it `loop_gain` times closer.
    pub(super) fn closest(&mut self, stretch: &Stretch<D>, loop_gain: f64) -> Option<Span<D>> {
        let frame = self.sample(stretch, CLOSEST_BLOCKS.div_ceil(stretch.places.len() - 1));
        let must_advance = advances(&self.descent.samples, frame.end.point - frame.start.point);
        let shortest_handle = self.shortest_handle(self.descent.samples.length(), FIRM_HANDLE);
        let without_loops = Frame { may_be_far: true, must_advance, shortest_handle, ..frame };
        let (first, shape) = self.closest_in(&Frame { allows_loops: loop_gain.is_finite(), ..without_loops })?;
        if !has_new_loop(&shape, &without_loops, &self.descent.samples) {
            return Some(first);
        }
        let plain = self.closest_in(&without_loops).map(|(span, _)| span);
        plain.filter(|plain| plain.error <= loop_gain * first.error).or(Some(first))
    }

    fn closest_in(&mut self, frame: &Frame<D>) -> Option<(Span<D>, Shape<D>)> {
        let length = self.descent.samples.length();
        let aim = |steps, useless| Aim { enough: 0.0, useless, steps, patience: CLOSEST_PATIENCE };
        // The chord is nowhere further from the input than the input's size.
        let chord = self.descent.start(frame, &[0.0, length], Handles { first: 0.0, last: 0.0 }, aim(0, 0.0));
        let limits = [self.source.size + 2.0 * self.source.rounding(0.0), f64::MAX];
        let proved = limits.into_iter().find_map(|limit| self.prove(frame, &chord, limit).ok());
        let mut best = proved.map(|spans| (spans[0], chord.shape));

        // Steps can all lead to a wild cubic that ties with a tame one, so the best start is also searched as it is.
        let grid = HANDLE_GRID.into_iter().flat_map(|first| HANDLE_GRID.map(|last| Handles { first, last }));
        let mut from_grid = |steps| {
            let start = |handles| self.descent.start(frame, &[0.0, length], handles, aim(steps, f64::MAX));
            let mut starts: Vec<_> = grid.clone().map(start).collect();
            starts.sort_by(|a, b| a.rank(length).total_cmp(&b.rank(length)));
            starts
        };
        let (as_it_is, rough) = (from_grid(0)[0], from_grid(ROUGH_STEPS));
        let is_new =
            |&(index, start): &(usize, &Candidate<D>)| !rough[..index].iter().any(|other| start.is_like(other, length));
        let starts = rough.iter().enumerate().filter(is_new).map(|(_, &start)| (start, MOST_STEPS));
        for (start, steps) in starts.chain([(as_it_is, 0)]) {
            let to_beat = best.map_or(f64::MAX, |(span, _)| span.error * wildness(&span.curve, length));
            if start.cost / PROMISING < to_beat {
                let settled = self.descent.restart(frame, start.shape, aim(steps, to_beat));
                let found = self.search_truly(frame, settled, to_beat);
                let limit = to_beat / wildness(&found.shape.curve(0), length);
                let proved = (found.cost < limit).then(|| self.prove(frame, &found, limit).ok()).flatten();
                best = proved.map(|spans| (spans[0], found.shape)).or(best);
            }
        }
        best
    }

    /// Searches around a single cubic, and again with a sample moved wherever the samples hide its distance.
    fn search_truly(&mut self, frame: &Frame<D>, start: Candidate<D>, to_beat: f64) -> Candidate<D> {
        let mut found = self.descent.search(frame, start);
        for _ in 0..EXCHANGES {
            let limit = OVERLOOKED * found.cost + 2.0 * self.source.rounding(0.0);
            let Some(breach) = (found.cost < to_beat).then(|| self.prove(frame, &found, limit).err()).flatten() else {
                break;
            };
            self.descent.samples.include(self.source, frame.start.place, breach.place);
            let aim = Aim { enough: 0.0, useless: 0.0, steps: 0, patience: 0.0 };
            let again = self.descent.restart(frame, found.shape, aim);
            found = self.descent.search(frame, again);
        }
        found
    }

    /// The line between two anchors, if it is within `limit`.
    pub(super) fn line(&mut self, start: Anchor<D>, end: Anchor<D>, limit: f64) -> Result<Span<D>, Miss> {
        self.check(Span { curve: Curve::line(start.point, end.point), start, end, error: 0.0 }, limit)
    }

    /// A curve for the same stretch as `span` that follows its anchors, if there is one within `limit`.
    ///
    /// Handles that are drawn out only turn. Failing that the curve is fitted anew, and failing that the handles
    /// shrink until their turning moves the curve little enough.
    pub(super) fn aligned(&mut self, span: &Span<D>, limit: f64) -> Option<Span<D>> {
        let Span { curve, start, end, .. } = *span;
        let shortest = self.shortest_handle(curve.polygon_length(), STEADY_HANDLE);
        let [first, _, last] = steady(&curve).sides();
        let source = self.source;
        let turned = |share: f64| {
            let handle = |anchor: Anchor<D>, side: Point<f64, D>, sign: f64| {
                let length = (share * side.norm()).max(shortest);
                source.rounded(anchor.point + if anchor.is_free { side } else { anchor.direction * length } * sign)
            };
            let curve = Curve { p1: handle(start, first, 1.0), p2: handle(end, last, -1.0), ..curve };
            Some(Span { curve, ..*span }).filter(|span| span.follows_anchors(MAX_KINK))
        };
        let is_drawn_out = |anchor: Anchor<D>, length: f64| anchor.is_free || length >= shortest;
        let may_only_turn = !curve.is_line() && is_drawn_out(start, first.norm()) && is_drawn_out(end, last.norm());
        if let Some(span) = turned(1.0).filter(|_| may_only_turn).and_then(|span| self.check(span, limit).ok()) {
            return Some(span);
        }
        let handles = Some(Handles::of(&curve, &curve));
        let stretch = Stretch { start, end, places: &[start.place, end.place], count: 1, handles };
        self.within(&stretch, limit).ok().map(|spans| spans[0]).or_else(|| {
            let shares = core::iter::successors(Some(1.0), |share| Some(share / 2.0));
            shares.take_while(|&share| share > SHORTEST_HANDLE).find_map(|share| self.check(turned(share)?, limit).ok())
        })
    }

    fn sample(&mut self, stretch: &Stretch<D>, blocks: usize) -> Frame<D> {
        self.descent.samples.take(self.source, stretch.places, blocks);
        let length = self.descent.samples.length();
        let (shortest_handle, longest_handle) = (self.shortest_handle(length, STEADY_HANDLE), LONGEST_HANDLE * length);
        Frame {
            start: stretch.start,
            end: stretch.end,
            shortest_handle,
            longest_handle,
            allows_loops: false,
            may_be_far: false,
            must_advance: false,
            is_small: false,
        }
    }

    fn shortest_handle(&self, length: f64, ulps: f64) -> f64 {
        (ulps * self.source.ulp).within(SHORTEST_HANDLE * length, MOST_FOR_ROUNDING * length)
    }

    /// Rounds the latest candidate and bounds its distance.
    fn prove(&mut self, frame: &Frame<D>, candidate: &Candidate<D>, limit: f64) -> Result<Spans<D>, Breach> {
        let (source, shape, Frame { start, end, .. }) = (self.source, &candidate.shape, *frame);
        let mut curves = shape.curves();
        for curve in &mut curves[..shape.count] {
            *curve = curve.map(|point| source.rounded(point));
        }
        (curves[0].p0, curves[shape.count - 1].p3) = (start.point, end.point);
        self.hints.clear();
        self.hints.push(Hint { measure: source.measure(start.place), u: 0.0 });
        let matched = self.descent.samples.list.iter().zip(self.descent.feet.as_flattened());
        self.hints.extend(matched.map(|(sample, &u)| Hint { measure: sample.measure, u }));
        let claim = Claim {
            curves: &curves[..shape.count],
            start: start.place,
            end: end.place,
            hints: &self.hints,
            estimate: candidate.cost,
            limit,
        };
        let proof = self.verifier.verify(source, &claim)?;
        let anchor = |node: usize| match node {
            0 => start,
            _ if node >= shape.count => end,
            _ => {
                let (point, direction) = (curves[node].p0, shape.nodes[node].direction);
                Anchor { point, place: proof.ends[node - 1], direction, is_free: false }
            }
        };
        Ok(core::array::from_fn(|i| Span {
            curve: curves[i],
            start: anchor(i),
            end: anchor(i + 1),
            error: proof.errors[i],
        }))
    }

    /// A span with its true error, if that is within `limit`. Its curve must run at about the input's pace.
    fn check(&mut self, span: Span<D>, limit: f64) -> Result<Span<D>, Miss> {
        let (start, end) = (span.start.place, span.end.place);
        let hints = [(start, 0.0), (end, 1.0)].map(|(place, u)| Hint { measure: self.source.measure(place), u });
        let claim = Claim { curves: &[steady(&span.curve)], start, end, hints: &hints, estimate: 0.0, limit };
        match self.verifier.verify(self.source, &claim) {
            Ok(proof) => Ok(Span { error: proof.errors[0], ..span }),
            Err(breach) => Err(Miss { needs: breach.distance }),
        }
    }
}
