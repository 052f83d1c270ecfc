//! The stages of a pair's merge, with one pair in each vector lane.

use num_traits::Float;

use super::Merged;
use super::polish::{self, Round, Verdict};
use super::quick::{self, Pair};
use super::refusal::{Fault, judge};
use crate::curve::CubicBezier;
use crate::numeric::{Point, vectorized};

/// Enough vectors in flight to hide their divisions.
pub(super) const LANES: usize = 32;

/// Few pairs need polishing, and a round is long. The compiler vectorises no shorter loop.
pub(super) const POLISHED_LANES: usize = 16;

pub(super) type OwnedPair<T, const D: usize> = (CubicBezier<T, D>, CubicBezier<T, D>);

/// The two stages that need no iteration.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    ClosedForm,
    Refusal,
}

impl Stage {
    pub(super) fn other(self) -> Self {
        if self == Self::ClosedForm { Self::Refusal } else { Self::ClosedForm }
    }
}

/// One point for each lane.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Column<T, const D: usize>([Point<T, D>; LANES]);

impl<T: Float, const D: usize> Column<T, D> {
    // Axis by axis, which the compiler can turn into shuffles. It cannot do so with a copy of a whole point.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self, lane: usize) -> Point<T, D> {
        let mut point = Point::zero();
        for axis in 0..D {
            point[axis] = self.0[lane][axis];
        }
        point
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set(&mut self, lane: usize, point: Point<T, D>) {
        for axis in 0..D {
            self.0[lane][axis] = point[axis];
        }
    }
}

/// What is known of the pair in each lane.
#[derive(Clone, Copy)]
pub(super) struct Outcomes<T, const D: usize> {
    handles: [Column<T, D>; 2],
    pub(super) ts: [T; LANES],
    /// The error of a merge, or the distance of a refusal.
    distances: [T; LANES],
    orders: [u32; LANES],
    /// One bit for each lane. A lane with neither is open.
    merged: u32,
    refused: u32,
}

impl<T: Float, const D: usize> Outcomes<T, D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new() -> Self {
        let (blank, zeros) = (Column([Point::zero(); LANES]), [T::zero(); LANES]);
        Self { handles: [blank; 2], ts: zeros, distances: zeros, orders: [0; LANES], merged: 0, refused: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn verdict(&self, lane: usize) -> Verdict {
        match (self.merged >> lane & 1, self.refused >> lane & 1) {
            (0, 0) => Verdict::Open,
            (0, _) => Verdict::Refused,
            _ => Verdict::Merged,
        }
    }

    /// Gives a verdict to a lane that is open.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn decide(&mut self, lane: usize, verdict: Verdict) {
        self.merged |= u32::from(verdict == Verdict::Merged) << lane;
        self.refused |= u32::from(verdict == Verdict::Refused) << lane;
    }

    /// One bit for each lane that has this verdict.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn mask(&self, verdict: Verdict) -> u32 {
        match verdict {
            Verdict::Open => !(self.merged | self.refused),
            Verdict::Merged => self.merged,
            Verdict::Refused => self.refused,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn merged(&self, lane: usize, (left, right): Pair<'_, T, D>) -> Merged<T, D> {
        let mut curve = CubicBezier::default();
        for axis in 0..D {
            (curve.p0[axis], curve.p3[axis]) = (left.p0[axis], right.p3[axis]);
            (curve.p1[axis], curve.p2[axis]) = (self.handles[0].0[lane][axis], self.handles[1].0[lane][axis]);
        }
        Merged { curve, t: self.ts[lane], error: self.distances[lane] }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fault(&self, lane: usize) -> Fault<T> {
        Fault { order: self.orders[lane], distance: self.distances[lane] }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn set_fit(&mut self, lane: usize, fit: &Merged<T, D>) {
        self.handles[0].set(lane, fit.curve.p1);
        self.handles[1].set(lane, fit.curve.p2);
        (self.ts[lane], self.distances[lane]) = (fit.t, fit.error);
    }

    /// Copies what `stage` wrote to a lane of `other`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take_over(&mut self, lane: usize, stage: Stage, other: &Self, from: usize) {
        self.decide(lane, other.verdict(from));
        self.distances[lane] = other.distances[from];
        if stage == Stage::Refusal {
            self.orders[lane] = other.orders[from];
        } else {
            (self.handles[0].0[lane], self.handles[1].0[lane]) = (other.handles[0].0[from], other.handles[1].0[from]);
            self.ts[lane] = other.ts[from];
        }
    }
}

/// The seven points of the pair in each lane. Lanes that are not loaded keep their last pair, which does no harm.
pub(super) struct Lanes<T, const D: usize>([Column<T, D>; 7]);

impl<T: Float, const D: usize> Lanes<T, D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new() -> Self {
        Self([Column([Point::zero(); LANES]); 7])
    }

    /// Runs a stage on the pairs that are loaded.
    #[inline(never)]
    pub(super) fn run(&self, stage: Stage, tolerance: T, outcomes: &mut Outcomes<T, D>) {
        vectorized(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || {
                self.find_parameters(outcomes);
                match stage {
                    Stage::Refusal => self.refuse(tolerance, outcomes),
                    // With the tolerance a constant 0, the tests that only a tolerance needs drop out.
                    Stage::ClosedForm if tolerance == T::zero() => self.solve(T::zero(), outcomes),
                    Stage::ClosedForm => self.solve(tolerance, outcomes),
                }
            },
        );
    }

    /// Runs one round on each of up to [`POLISHED_LANES`] pairs that are loaded.
    #[inline(never)]
    pub(super) fn polish(&self, rounds: &[Round<T>], tolerance: T, outcomes: &mut Outcomes<T, D>) {
        let mut keeps = [[0; POLISHED_LANES]; 2];
        for (lane, round) in rounds.iter().enumerate() {
            (outcomes.ts[lane], keeps[0][lane], keeps[1][lane]) =
                (round.t, round.keeps[0].into(), round.keeps[1].into());
        }
        vectorized(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || self.polish_each(&keeps, tolerance, outcomes),
        );
    }

    /// Loads up to [`LANES`] pairs.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn load<'a>(&mut self, pairs: impl Iterator<Item = &'a OwnedPair<T, D>>)
    where
        T: 'a,
    {
        for (lane, (left, right)) in (0..LANES).zip(pairs) {
            // A NaN for a gap leaves the pair open, and saves a column.
            let joint = left.p3.zip(right.p0, |end, start| if end == start { end } else { T::nan() });
            for (column, point) in
                self.0.iter_mut().zip([left.p0, left.p1, left.p2, joint, right.p1, right.p2, right.p3])
            {
                column.0[lane] = point;
            }
            // Vectorising this loop would take gather instructions, which are several times slower than moves.
            core::hint::black_box(());
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pair(&self, lane: usize) -> OwnedPair<T, D> {
        let [a0, a1, a2, joint, b1, b2, b3] = &self.0;
        (
            CubicBezier { p0: a0.get(lane), p1: a1.get(lane), p2: a2.get(lane), p3: joint.get(lane) },
            CubicBezier { p0: joint.get(lane), p1: b1.get(lane), p2: b2.get(lane), p3: b3.get(lane) },
        )
    }

    // Short loops overlap their divisions and roots better than one long one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_parameters(&self, outcomes: &mut Outcomes<T, D>) {
        for lane in 0..LANES {
            let (left, right) = self.pair(lane);
            outcomes.ts[lane] = quick::parameter(&left, &right);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn solve(&self, tolerance: T, outcomes: &mut Outcomes<T, D>) {
        let mut flags = 0;
        for lane in 0..LANES {
            let (left, right) = self.pair(lane);
            let curve = quick::candidate(&left, &right, outcomes.ts[lane]);
            outcomes.handles[0].set(lane, curve.p1);
            outcomes.handles[1].set(lane, curve.p2);
        }
        for lane in 0..LANES {
            let (left, right) = self.pair(lane);
            let [first, second] = &outcomes.handles;
            let curve = CubicBezier { p0: left.p0, p1: first.get(lane), p2: second.get(lane), p3: right.p3 };
            let (error, is_accepted) = quick::certify((&left, &right), &curve, outcomes.ts[lane], tolerance);
            outcomes.distances[lane] = error;
            flags |= u32::from(is_accepted) << lane;
        }
        (outcomes.merged, outcomes.refused) = (flags, 0);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refuse(&self, tolerance: T, outcomes: &mut Outcomes<T, D>) {
        let mut flags = 0;
        for lane in 0..LANES {
            let (left, right) = self.pair(lane);
            let (fault, is_refuted) = judge((&left, &right), outcomes.ts[lane], tolerance);
            (outcomes.orders[lane], outcomes.distances[lane]) = (fault.order, fault.distance);
            flags |= u32::from(is_refuted) << lane;
        }
        (outcomes.merged, outcomes.refused) = (0, flags);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn polish_each(&self, [first, last]: &[[u32; POLISHED_LANES]; 2], tolerance: T, outcomes: &mut Outcomes<T, D>) {
        let keeps = |lane: usize| [first[lane] != 0, last[lane] != 0];
        for lane in 0..POLISHED_LANES {
            let (left, right) = self.pair(lane);
            outcomes.set_fit(lane, &polish::start((&left, &right), Round { t: outcomes.ts[lane], keeps: keeps(lane) }));
        }
        for _ in 0..polish::STEPS {
            for lane in 0..POLISHED_LANES {
                let (left, right) = self.pair(lane);
                let fit = polish::step((&left, &right), keeps(lane), &outcomes.merged(lane, (&left, &right)));
                outcomes.set_fit(lane, &fit);
            }
        }
        let (mut merged, mut refused) = (0, 0);
        for lane in 0..POLISHED_LANES {
            let (left, right) = self.pair(lane);
            let fit = outcomes.merged(lane, (&left, &right));
            let (fit, verdict) = polish::conclude((&left, &right), keeps(lane), &fit, tolerance);
            outcomes.set_fit(lane, &fit);
            merged |= u32::from(verdict == Verdict::Merged) << lane;
            refused |= u32::from(verdict == Verdict::Refused) << lane;
        }
        (outcomes.merged, outcomes.refused) = (merged, refused);
    }
}
