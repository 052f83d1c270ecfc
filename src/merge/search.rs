//! The iterative fit of one cubic to two or more pieces, against the pieces themselves.

use num_traits::Float;

use super::budget::Budget;
use super::certificate::{Misfit, Precision, misfit};
use super::estimate::{Spacing, guess_run, guess_run_by_spacing, with_pins};
use super::newton::{PairSteps, Steps};
use super::parts::{between_specks, first_half, guess_from_parts};
use super::pins::{Pins, pin_choices, pinned};
use crate::curve::CubicBezier;
use crate::numeric::Scalar;

/// Bounds one descent. Most take under five steps, and one along a flat valley some twenty.
const MAX_STEPS: usize = 40;

/// A step that is no good at 1/128 of its length points the wrong way.
const MAX_HALVINGS: usize = 8;

/// Up to this many pieces, the first guess is seldom far off, and one more start can confirm a miss by more than
/// [`CLOSE_MISS`] limits. Trying all starts there would halve the speed of `merge_segments`.
const SHORT_RUN: usize = 8;
const CLOSE_MISS: f64 = 1.5;

/// Beyond this many pieces a fit is costly, and its first guess can be far off.
const LONG_RUN: usize = 16;

/// A descent stalls when a step leaves more than this share of the squares. It is patient where going on may
/// decide the outcome: along a long run, or within [`NEAR_MISS`] limits.
const STALLED: f64 = 0.8;
const STALLED_PATIENTLY: f64 = 0.98;
const NEAR_MISS: f64 = 3.0;

/// A step that leaves the squares within this factor has found the floor, and a shorter one would too.
const LEVEL: f64 = 1.02;

/// Further than this many limits from a fit, the plain certificate's rounding cannot matter.
const FAR_OFF: f64 = 64.0;

/// The starts after the first. One outline has up to three cubics that nearly trace it, at different speeds, and a
/// descent finds the one whose speed is most like its start's.
const STARTS: [Start; 8] = [
    Start::BesideSpecks,
    Start::Spaced(Spacing::Even),
    Start::Spaced(Spacing::ByLength([1.0, 1.0])),
    Start::FromHalves,
    Start::Spaced(Spacing::ByLength([0.3, 1.7])),
    Start::Spaced(Spacing::ByLength([1.7, 0.3])),
    Start::Spaced(Spacing::ByLength([0.3, 0.3])),
    Start::Spaced(Spacing::ByLength([1.7, 1.7])),
];

#[derive(Clone, Copy)]
enum Start {
    Spaced(Spacing),
    BesideSpecks,
    FromHalves,
}

/// When this many more starts end within the factor [`SAME_ERROR`] of the best, there is no better fit to find.
const CONFIRMATIONS: usize = 3;
const SAME_ERROR: f64 = 1.1;

/// A candidate and its certified error, which may exceed the limit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fit<T, const D: usize> {
    pub(crate) curve: CubicBezier<T, D>,
    pub(crate) error: T,
}

/// A fit in progress. There is one knot for each joint.
pub(super) struct Search<'a, T, const D: usize> {
    pub(super) pieces: &'a [CubicBezier<T, D>],
    pub(super) knots: &'a mut [T],
    pub(super) steps: &'a mut dyn Steps<T, D>,
    pub(super) budget: &'a Budget<T>,
}

impl<T: Float, const D: usize> Search<'_, T, D> {
    /// The best fit found. If it is within the limit, `knots` are its knots.
    ///
    /// A handle that shares a coordinate with its end point in the outer piece keeps it: that is what keeps
    /// retracted handles retracted and level ones level. But a very short piece can share it by rounding
    /// alone, so such pins are released when they cost the fit.
    pub(super) fn run(&mut self) -> Fit<T, D> {
        let choices = pin_choices(self.pieces);
        let (all, free) = (&choices[0], &choices[3]);
        let mut fit = self.first_fit(all);
        if !self.budget.admits(fit.error) && all != free && self.budget.precision == Precision::Plain {
            // Most runs that fail do so whatever their pins, and one search can show that.
            if !self.pins_may_cost(&fit, self.budget.limit) {
                fit = self.restart(fit, all);
                if self.budget.admits(fit.error) || !self.pins_may_cost(&fit, self.budget.limit) {
                    return fit;
                }
            }
            let released = self.fit(free);
            if !self.budget.admits(released.error) {
                return if released.error < fit.error { released } else { fit };
            }
        }
        fit = self.restart(fit, all);
        let may_be_lossless = self.pieces.len() <= LONG_RUN && self.pins_may_cost(&fit, self.budget.lossless);
        if fit.error <= self.budget.lossless || self.budget.admits(fit.error) && !may_be_lossless {
            return fit;
        }

        // The first choice within the limit wins, unless a later one is lossless.
        let (mut best, mut latest) = (all, all);
        for pins in (1..4).filter(|&index| !choices[..index].contains(&choices[index])).map(|index| &choices[index]) {
            let released = self.fit(pins);
            if released.error <= self.budget.lossless {
                return self.restore_pins(released, all, pins);
            } else if !self.budget.admits(fit.error) && released.error < fit.error {
                (best, fit) = (pins, released);
            }
            latest = pins;
        }
        // The knots are those of the latest fit.
        if best == latest || !self.budget.admits(fit.error) { fit } else { self.fit(best) }
    }

    /// Whether the pins could be all that keeps `fit` from an error of `goal`.
    ///
    /// A pin hides a handle of `goal` over the end piece's share of t, which is no less than its share of the size.
    fn pins_may_cost(&self, fit: &Fit<T, D>, goal: T) -> bool {
        let end_size = self.pieces[0].longest_side().lesser(self.pieces[self.pieces.len() - 1].longest_side());
        let size = self.pieces.iter().fold(T::zero(), |size, piece| size + piece.longest_side());
        (fit.error - goal) * (end_size - goal) <= goal * size.greater(fit.curve.longest_side())
    }

    /// Tries all the pins again from a lossless fit that needed to release some: it may only have lacked this start.
    fn restore_pins(&mut self, released: Fit<T, D>, all: &Pins<D>, kept: &Pins<D>) -> Fit<T, D> {
        let guess = with_pins(released.curve, self.knots, all);
        let fit = self.refine(guess, all);
        if fit.error <= self.budget.lossless { fit } else { self.fit(kept) }
    }

    /// The exact answer when all pieces but one are single points on its ends, as after a split at 0 or 1.
    fn sole_curve(&mut self, pins: &Pins<D>) -> Option<Fit<T, D>> {
        let index = self.pieces.iter().position(|piece| !piece.is_point()).unwrap_or(0);
        let curve = self.pieces[index];
        let rests_on = |pieces: &[CubicBezier<T, D>], end| pieces.iter().all(|p| p.is_point() && p.p0 == end);
        let alone = rests_on(&self.pieces[..index], curve.p0) && rests_on(&self.pieces[index + 1..], curve.p3);
        (alone && pinned(curve, pins) == curve).then(|| {
            self.knots[..index].fill(T::zero());
            self.knots[index..].fill(T::one());
            // Not 0, because rescaling may have rounded away a coordinate far below the largest.
            Fit { curve, error: T::epsilon().squared() * self.budget.magnitude }
        })
    }

    pub(super) fn fit(&mut self, pins: &Pins<D>) -> Fit<T, D> {
        let fit = self.first_fit(pins);
        self.restart(fit, pins)
    }

    fn first_fit(&mut self, pins: &Pins<D>) -> Fit<T, D> {
        self.sole_curve(pins).unwrap_or_else(|| {
            let guess = guess_run(self.pieces, self.knots, pins);
            self.refine(guess, pins)
        })
    }

    /// Tries other starts for as long as the best fit fails and there is hope.
    fn restart(&mut self, mut best: Fit<T, D>, pins: &Pins<D>) -> Fit<T, D> {
        let count = self.pieces.len();
        // On saved artwork, a descent that stopped short of a fit is at most about (count/2)² limits from it.
        let is_near_rounding = self.budget.precision == Precision::Twofold;
        let hope = if is_near_rounding {
            T::infinity()
        } else {
            T::of_count((count / 2).max(2)).squared() * self.budget.limit
        };
        let is_clear = count <= SHORT_RUN && !is_near_rounding && best.error > T::of(CLOSE_MISS) * self.budget.limit;
        let (mut confirmations, enough) = (0, if is_clear { 1 } else { CONFIRMATIONS });
        for start in STARTS {
            if self.budget.admits(best.error) || best.error > hope || confirmations == enough {
                break;
            }
            let Some(guess) = self.guess(start, pins) else { continue };
            let fit = self.refine(guess, pins);
            if fit.error * T::of(SAME_ERROR) < best.error {
                confirmations = 0;
            } else if fit.error < best.error * T::of(SAME_ERROR) {
                confirmations += 1;
            }
            best = if fit.error < best.error { fit } else { best };
        }
        best
    }

    /// The curve of a start, if it applies. It writes the knots.
    fn guess(&mut self, start: Start, pins: &Pins<D>) -> Option<CubicBezier<T, D>> {
        let Self { pieces, knots, steps, .. } = self;
        // Parts are fitted as well as they can be, or their errors would add up past the limit.
        let budget = &Budget { lossless: T::zero(), ..*self.budget };
        let fit_part = |pieces: &[CubicBezier<T, D>], knots: &mut [T], pins: &Pins<D>| match pieces {
            [curve] => *curve,
            [_, _] => Search { pieces, knots, steps: &mut PairSteps::new(), budget }.fit(pins).curve,
            _ => Search { pieces, knots, steps: *steps, budget }.fit(pins).curve,
        };
        let core = match start {
            Start::Spaced(spacing) => return Some(guess_run_by_spacing(pieces, knots, pins, spacing)),
            _ if pieces.len() == 2 => return None,
            Start::BesideSpecks => between_specks(pieces)?,
            Start::FromHalves if pieces.len() > LONG_RUN => return None,
            Start::FromHalves => first_half(pieces),
        };
        Some(guess_from_parts(pieces, knots, pins, core, fit_part))
    }

    fn refine(&mut self, mut curve: CubicBezier<T, D>, pins: &Pins<D>) -> Fit<T, D> {
        let mut current = self.certify(&curve);
        for _ in 0..MAX_STEPS {
            if current.error <= self.budget.lossless {
                break;
            }
            let Some((next_curve, next)) = self.improve(&curve, current, pins) else { break };
            let hopeful = next.error < T::of(NEAR_MISS) * self.budget.limit || self.pieces.len() > LONG_RUN;
            let patient = hopeful && next.error > self.budget.limit;
            let stalled = next.squares > T::of(if patient { STALLED_PATIENTLY } else { STALLED }) * current.squares;
            (curve, current) = (next_curve, next);
            if stalled {
                break;
            }
        }
        Fit { curve, error: current.error }
    }

    /// The plain certificate, and the twofold one where the difference can matter.
    fn certify(&self, curve: &CubicBezier<T, D>) -> Misfit<T> {
        let plain = misfit(curve, self.knots, self.pieces, Precision::Plain);
        if plain.error > self.budget.lossless && self.precision_at(plain) == Precision::Twofold {
            return misfit(curve, self.knots, self.pieces, Precision::Twofold);
        }
        plain
    }

    fn precision_at(&self, misfit: Misfit<T>) -> Precision {
        if misfit.error > T::of(FAR_OFF) * self.budget.limit { Precision::Plain } else { self.budget.precision }
    }

    /// Takes as much of a Gauss-Newton step as helps. If none does, the knots are left as they were.
    fn improve(
        &mut self,
        curve: &CubicBezier<T, D>,
        current: Misfit<T>,
        pins: &Pins<D>,
    ) -> Option<(CubicBezier<T, D>, Misfit<T>)> {
        let (limit, precision) = (self.budget.limit, self.precision_at(current));
        let [first, second] = self.steps.step(curve, self.knots, self.pieces, pins, precision);
        let mut fraction = T::one();
        for _ in 0..MAX_HALVINGS {
            let moved = CubicBezier { p1: curve.p1 + first * fraction, p2: curve.p2 + second * fraction, ..*curve };
            self.move_knots(fraction);
            let next = self.certify(&moved);
            let spoils = current.error <= limit && next.error > limit;
            if next.squares < current.squares && !spoils {
                return Some((moved, next));
            }
            if next.squares < T::of(LEVEL) * current.squares {
                break;
            }
            fraction = fraction * T::half();
        }
        self.move_knots(T::zero());
        None
    }

    /// Keeps the knots in order, without which the bound would not be one on the Fréchet distance.
    fn move_knots(&mut self, fraction: T) {
        let mut floor = T::zero();
        for (joint, knot) in self.knots.iter_mut().enumerate() {
            *knot = self.steps.knot(joint, fraction).within(floor, T::one());
            floor = *knot;
        }
    }
}
