//! Near misses of a pair: a fixed number of Gauss-Newton steps, which can run in vector lanes.
//!
//! A pair gets up to three [`Round`]s. The first leaves both handles free, and so decides whether there is a fit. The
//! others put back the coordinates that the outer handles share with their end points, as far as the fit allows.

use num_traits::Float;

use super::Merged;
use super::estimate::fit_handles;
use super::newton::pair_step;
use super::pins::{Pins, pinned, shared_coordinates};
use super::quick::{self, Pair, split_rounding};
use crate::curve::CubicBezier;
use crate::numeric::{Scalar, allowance, round_up};

/// The second step settles nearly all real near misses, and shows that the first was enough.
pub(super) const STEPS: usize = 2;

/// A fit has settled when its last step of t took less than this share from the square of its error.
const SETTLED_GAIN: f64 = 1.0 / 16.0;

/// A fit is hopeless when this many steps as good as its last would not bring it within the tolerance.
const HOPED_STEPS: f64 = 4.0;

/// A settled fit may be returned down to this [`quick::SLOW`], where the handles still tell an exact split's t.
const STANDSTILL: f64 = 1.0 / 1024.0;

/// The tolerance lets t move by δ = 2·tolerance/span, over which the split bends by about δ² times the longest side.
/// With span² above this many times tolerance·side, that is half the tolerance: too little to hide another fit.
const CONFINING_SPAN: f64 = 8.0;

/// In units of ρ. Below this tolerance, pins and refusals need the search's twofold precision.
const LEAST_TOLERANCE: f64 = 64.0;

/// Where a fit starts, and whether it keeps the pins of each handle.
#[derive(Clone, Copy)]
pub(super) struct Round<T> {
    pub(super) t: T,
    pub(super) keeps: [bool; 2],
}

/// What a stage has made of a pair.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Verdict {
    Open,
    Merged,
    Refused,
}

/// The best fit of a round, whose error is a true bound unless the verdict is open.
pub(super) type Polished<T, const D: usize> = (Merged<T, D>, Verdict);

/// One round. Any input is safe.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn polish<T: Float, const D: usize>(pair: Pair<'_, T, D>, round: Round<T>, tolerance: T) -> Polished<T, D> {
    let mut fit = start(pair, round);
    for _ in 0..STEPS {
        fit = step(pair, round.keeps, &fit);
    }
    conclude(pair, round.keeps, &fit, tolerance)
}

/// A fit under way. In place of an error it holds the gain of its last step.
pub(super) type Unfinished<T, const D: usize> = Merged<T, D>;

#[cfg_attr(not(debug_assertions), inline(always))]
fn kept_pins<T: Float, const D: usize>((left, right): Pair<'_, T, D>, keeps: [bool; 2]) -> Pins<D> {
    let mut pins = shared_coordinates(left, right);
    for axis in 0..D {
        (pins[0][axis], pins[1][axis]) = (pins[0][axis] & keeps[0], pins[1][axis] & keeps[1]);
    }
    pins
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn start<T: Float, const D: usize>(pair: Pair<'_, T, D>, Round { t, keeps }: Round<T>) -> Unfinished<T, D> {
    Merged { curve: pinned(fit_handles(pair.0, pair.1, t), &kept_pins(pair, keeps)), t, error: T::zero() }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn step<T: Float, const D: usize>(
    pair: Pair<'_, T, D>,
    keeps: [bool; 2],
    &Merged { curve, t, .. }: &Unfinished<T, D>,
) -> Unfinished<T, D> {
    let step = pair_step(&curve, t, &quick::residuals(pair, &curve, t), &kept_pins(pair, keeps));
    let curve = CubicBezier { p1: curve.p1 + step.handles[0], p2: curve.p2 + step.handles[1], ..curve };
    Merged { curve, t: t + step.t, error: step.gain }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn conclude<T: Float, const D: usize>(
    pair @ (left, right): Pair<'_, T, D>,
    keeps: [bool; 2],
    &Merged { curve, t, error: gain }: &Unfinished<T, D>,
    tolerance: T,
) -> Polished<T, D> {
    let curve = pinned(curve, &kept_pins(pair, keeps));
    // The certificate of `quick`, point by point, which is tighter by up to √D.
    let [a1, a2, joint, b1, b2] = quick::residuals(pair, &curve, t);
    let largest = a1.square().greater(b2.square()).greater(a2.square().greater(b1.square())).greater(joint.square());
    let error = round_up::<T, D>(largest.sqrt() + split_rounding(curve.reach()).norm());
    let magnitude = quick::magnitude(pair);
    let is_sound = quick::is_in_scope(pair, t, magnitude) & left.is_finite() & right.is_finite();
    // The line between the joint's handles is what tells t.
    let (span, chord) = ((right.p1 - left.p2).square(), (right.p3 - left.p0).square());
    let is_plain = is_sound
        & (tolerance > T::of(LEAST_TOLERANCE) * allowance(magnitude))
        & (span > chord * T::of(STANDSTILL * STANDSTILL));
    let is_well_posed = quick::is_well_posed(pair, t, quick::SLOW);
    let is_settled = (T::of(SETTLED_GAIN) * largest).exceeds(gain);
    let is_best = keeps[0] | keeps[1] | is_well_posed | is_settled & quick::is_well_posed(pair, t, STANDSTILL);
    let is_hopeless = (largest - T::of(HOPED_STEPS) * gain).exceeds(tolerance * tolerance);
    let is_confined = is_well_posed & (span > T::of(CONFINING_SPAN) * tolerance * curve.longest_side());
    let is_refused = is_confined & error.exceeds(tolerance) & (is_settled | is_hopeless);
    let verdict = if is_refused { Verdict::Refused } else { Verdict::Open };
    let verdict = if is_best & quick::is_within(error, tolerance, magnitude) { Verdict::Merged } else { verdict };
    (Merged { curve, t, error }, if is_plain { verdict } else { Verdict::Open })
}

/// What to do after a round.
pub(super) enum Next<T, const D: usize> {
    Round(Round<T>),
    Accept(Merged<T, D>),
    /// No cubic fits, and the free fit is the best.
    Refuse,
    Search,
}

impl<T: Float> Round<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn first<const D: usize>((left, right): Pair<'_, T, D>) -> Self {
        Self { t: quick::parameter(left, right), keeps: [false; 2] }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_first(self) -> bool {
        self.keeps == [false; 2]
    }

    /// `free` is the fit of the first round, which may be this one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next<const D: usize>(
        self,
        (left, right): Pair<'_, T, D>,
        (fit, verdict): &Polished<T, D>,
        free: &Merged<T, D>,
    ) -> Next<T, D> {
        let pins = shared_coordinates(left, right);
        let has_pins = [pins[0].contains(&true), pins[1].contains(&true)];
        match (self.keeps, verdict) {
            ([false, false], Verdict::Refused) => Next::Refuse,
            ([false, false], Verdict::Open) => Next::Search,
            ([false, false], _) if has_pins != [false; 2] => Next::Round(Self { t: free.t, keeps: has_pins }),
            (_, Verdict::Merged) => Next::Accept(*fit),
            ([true, true], _) => {
                // Release the handle that the free fit pulls further from its pins.
                let held = pinned(free.curve, &pins);
                let keeps_first = (held.p1 - free.curve.p1).square() <= (held.p2 - free.curve.p2).square();
                Next::Round(Self { t: free.t, keeps: [keeps_first, !keeps_first] })
            }
            _ => Next::Accept(*free),
        }
    }
}
