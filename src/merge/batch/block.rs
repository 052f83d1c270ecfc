//! The stages of a pair's merge that have no loop, with one pair in each vector lane.
//!
//! Each loop over the lanes calls the functions that `pair` calls, certificate included, and the compiler vectorises
//! it. Several short loops overlap their divisions and roots better than one long one.

use num_traits::Float;

use crate::curve::CubicBezier;
use crate::error::MergeError;
use crate::merge::refusal::{self, Fault};
use crate::merge::search::closed_form;
use crate::merge::{Merged, joint};
use crate::numeric::{Lanes, Point, vectorized};

/// Enough vectors in flight to hide their divisions, and one bit of a `u32` for each.
pub(super) const LANES: usize = 32;

pub(super) type OwnedPair<T, const D: usize> = (CubicBezier<T, D>, CubicBezier<T, D>);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    ClosedForm,
    EarlyOut,
    FullProofs,
}

/// One point for each lane, kept whole. Parting the axes takes a few shuffles in a stage, but twice the stores here.
#[derive(Clone, Copy)]
struct Column<T, const D: usize>([Point<T, D>; LANES]);

impl<T: Float, const D: usize> Column<T, D> {
    fn zero() -> Self {
        Self([Point::zero(); LANES])
    }

    // Axis by axis, because the compiler does not vectorise the copy of a whole point.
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

/// What is known of the pair in each lane. Aligned so that no vector straddles two cache lines.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Outcomes<T, const D: usize> {
    handles: [Column<T, D>; 2],
    ts: Lanes<T, LANES>,
    errors: Lanes<T, LANES>,
    /// The two parts of a [`Fault`].
    distances: Lanes<T, LANES>,
    orders: [u32; LANES],
    /// One bit for each lane. A lane with neither is still open.
    pub(super) merged: u32,
    pub(super) refused: u32,
}

impl<T: Float, const D: usize> Outcomes<T, D> {
    pub(super) fn new() -> Self {
        let (handles, zero) = ([Column::zero(); 2], Lanes::zero());
        Self { handles, ts: zero, errors: zero, distances: zero, orders: [0; LANES], merged: 0, refused: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn merged_at(&self, lane: usize, pair: &OwnedPair<T, D>) -> Merged<T, D> {
        // The remainder spares a check of the index.
        let lane = lane % LANES;
        Merged { curve: self.candidate(lane, pair), t: self.ts[lane], error: self.errors[lane] }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn refusal_at(&self, lane: usize) -> MergeError {
        Fault { order: self.orders[lane % LANES], distance: self.distances[lane % LANES] }.at(0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn candidate(&self, lane: usize, (left, right): &OwnedPair<T, D>) -> CubicBezier<T, D> {
        // Whole points would go to the caller's results by way of the stack.
        let mut curve = CubicBezier::default();
        for axis in 0..D {
            (curve.p0[axis], curve.p3[axis]) = (left.p0[axis], right.p3[axis]);
            (curve.p1[axis], curve.p2[axis]) = (self.handles[0].0[lane][axis], self.handles[1].0[lane][axis]);
        }
        curve
    }
}

/// The control points of the pair in each lane. Lanes that are not loaded keep their last pair, which does no harm.
#[repr(C, align(64))]
pub(super) struct Block<T, const D: usize> {
    points: [Column<T, D>; 7],
}

impl<T: Float, const D: usize> Block<T, D> {
    pub(super) fn new() -> Self {
        Self { points: [Column::zero(); 7] }
    }

    /// Loads up to [`LANES`] pairs.
    #[inline(never)]
    pub(super) fn load(&mut self, pairs: &[OwnedPair<T, D>]) {
        for (lane, (left, right)) in (0..LANES).zip(pairs) {
            // A NaN for a gap leaves the pair open, and saves storing both sides of the joint.
            let joint = left.p3.zip(right.p0, |end, start| if end == start { end } else { T::nan() });
            let points = [left.p0, left.p1, left.p2, joint, right.p1, right.p2, right.p3];
            for index in 0..7 {
                self.points[index].0[lane] = points[index];
            }
            // Vectorising this loop would take gather instructions, which are several times slower than moves.
            core::hint::black_box(());
        }
    }

    /// Runs a stage on every lane, and sets that stage's bits of `outcomes`.
    #[inline(never)]
    pub(super) fn run(&self, stage: Stage, tolerance: T, outcomes: &mut Outcomes<T, D>) {
        vectorized(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || {
                self.find_parameters(outcomes);
                match stage {
                    Stage::EarlyOut => self.refuse::<false>(tolerance, outcomes),
                    Stage::FullProofs => self.refuse::<true>(tolerance, outcomes),
                    // With the tolerance a constant 0, the tests that only a tolerance needs drop out.
                    Stage::ClosedForm if tolerance == T::zero() => self.closed_form(T::zero(), outcomes),
                    Stage::ClosedForm => self.closed_form(tolerance, outcomes),
                }
            },
        );
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pair(&self, lane: usize) -> OwnedPair<T, D> {
        let [a0, a1, a2, joint, b1, b2, b3] = &self.points;
        (
            CubicBezier { p0: a0.get(lane), p1: a1.get(lane), p2: a2.get(lane), p3: joint.get(lane) },
            CubicBezier { p0: joint.get(lane), p1: b1.get(lane), p2: b2.get(lane), p3: b3.get(lane) },
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_parameters(&self, outcomes: &mut Outcomes<T, D>) {
        for lane in 0..LANES {
            let (left, right) = self.pair(lane);
            outcomes.ts[lane] = joint::parameter((&left, &right));
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn closed_form(&self, tolerance: T, outcomes: &mut Outcomes<T, D>) {
        for lane in 0..LANES {
            let (left, right) = self.pair(lane);
            let curve = closed_form::candidate((&left, &right), outcomes.ts[lane]);
            outcomes.handles[0].set(lane, curve.p1);
            outcomes.handles[1].set(lane, curve.p2);
        }
        let mut merged = 0;
        for lane in 0..LANES {
            let pair = self.pair(lane);
            let (error, is_accepted) =
                closed_form::accept((&pair.0, &pair.1), &outcomes.candidate(lane, &pair), outcomes.ts[lane], tolerance);
            outcomes.errors[lane] = error;
            merged |= u32::from(is_accepted) << lane;
        }
        outcomes.merged = merged;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refuse<const IN_FULL: bool>(&self, tolerance: T, outcomes: &mut Outcomes<T, D>) {
        let mut refused = 0;
        for lane in 0..LANES {
            let (left, right) = self.pair(lane);
            let (pair, t) = ((&left, &right), outcomes.ts[lane]);
            let (fault, is_proved) =
                if IN_FULL { refusal::examine(pair, t, tolerance) } else { refusal::early_out(pair, t, tolerance) };
            (outcomes.orders[lane], outcomes.distances[lane]) = (fault.order, fault.distance);
            refused |= u32::from(is_proved) << lane;
        }
        outcomes.refused = refused;
    }
}
