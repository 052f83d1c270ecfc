//! The iterative fit of one cubic to two or more pieces, against the pieces themselves.

use num_traits::Float;

use super::MergeError;
use super::certificate::{Misfit, Precision, misfit};
use super::estimate::{guess_run, guess_run_by_length};
use super::joint::{Fault, find_fault};
use super::newton::{self, Row};
use super::pins::{Pins, pinned, shared_coordinates};
use crate::curve::CubicBezier;
use crate::numeric::{Scalar, Scale, allowance, error_limit, is_certifiable};

const MAX_STEPS: usize = 40;
const LONG_RUN: usize = 16;
const MAX_HALVINGS: usize = 8;

/// The error that a fit may have, in working units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget<T> {
    pub(crate) scale: Scale<T>,
    pub(crate) magnitude: T,
    /// Tolerance + ρ.
    pub(crate) limit: T,
    /// A fit this close is as good as lossless, and the search stops at it.
    pub(crate) lossless: T,
    precision: Precision,
}

impl<T: Float> Budget<T> {
    /// `None` if the magnitude is too small for a certificate.
    pub(crate) fn new(tolerance: T, magnitude: T) -> Option<Self> {
        is_certifiable(magnitude).then(|| {
            let scale = Scale::of(magnitude);
            let limit = (error_limit(tolerance, magnitude) * scale.factor).lesser(T::max_value());
            let magnitude = magnitude * scale.factor;
            let rounding = allowance(magnitude);
            let precision = if limit < T::of(8.0) * rounding { Precision::Twofold } else { Precision::Plain };
            Self { scale, magnitude, limit, lossless: limit.lesser(T::two() * rounding), precision }
        })
    }

    /// Takes the handles of `fitted` back to the caller's units, between the caller's own end points.
    pub(crate) fn restore<const D: usize>(
        &self,
        fitted: &CubicBezier<T, D>,
        first: &CubicBezier<T, D>,
        last: &CubicBezier<T, D>,
    ) -> Option<CubicBezier<T, D>> {
        let unscaled = CubicBezier { p0: first.p0, p3: last.p3, ..fitted.scaled(self.scale.unit) };
        // A coordinate far below the largest may have underflowed, but must still equal its end point's.
        let curve = pinned(unscaled, &shared_coordinates(fitted, fitted));
        curve.is_finite().then_some(curve)
    }
}

/// A candidate and its certified error, which may exceed the limit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fit<T, const D: usize> {
    pub(crate) curve: CubicBezier<T, D>,
    pub(crate) error: T,
}

/// A fit in progress. There is one knot and one row for each joint.
pub(super) struct Search<'a, T, const D: usize> {
    pub(super) pieces: &'a [CubicBezier<T, D>],
    pub(super) knots: &'a mut [T],
    pub(super) rows: &'a mut [Row<T, D>],
    pub(super) budget: &'a Budget<T>,
}

impl<T: Float, const D: usize> Search<'_, T, D> {
    /// The best fit found. If it is within the limit, `knots` are its knots.
    ///
    /// A handle that shares a coordinate with its end point in the outer piece keeps it: that is what keeps
    /// retracted handles retracted and level ones level. But a very short piece can share it by rounding
    /// alone, so such pins are released when they cost the fit.
    pub(super) fn run(&mut self) -> Fit<T, D> {
        let (first, last) = (self.pieces[0], self.pieces[self.pieces.len() - 1]);
        let [start, end] = shared_coordinates(&first, &last);
        let free = [false; D];
        let mut choices = [[start, end], [start, free], [free, end], [free, free]];
        // Release first the end where the pieces of some size have the longer handle.
        let sized = || self.pieces.iter().filter(|piece| !piece.is_point());
        if sized().next().map(|c| (c.p1 - c.p0).square()) > sized().next_back().map(|c| (c.p2 - c.p3).square()) {
            choices.swap(1, 2);
        }

        let mut fallback: Option<(usize, Fit<T, D>)> = None;
        let mut latest = 0;
        for (index, pins) in choices.iter().enumerate() {
            if choices[..index].contains(pins) {
                continue;
            }
            let fit = self.fit(pins);
            if fit.error <= self.budget.lossless {
                return fit;
            }
            // A long run is costly, so its pins are only released when they are what makes it fail.
            if self.pieces.len() > LONG_RUN && index == 0 && *pins != [free; 2] {
                let settles = fit.error <= self.budget.limit || self.fit(&[free; 2]).error > self.budget.limit;
                if settles {
                    return fit;
                }
            }
            latest = index;
            if fallback.is_none_or(|(_, best)| best.error > self.budget.limit && fit.error < best.error) {
                fallback = Some((index, fit));
            }
        }
        match fallback {
            Some((index, fit)) if index == latest || fit.error > self.budget.limit => fit,
            Some((index, _)) => self.fit(&choices[index]),
            None => Fit { curve: first, error: T::infinity() },
        }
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

    fn fit(&mut self, pins: &Pins<D>) -> Fit<T, D> {
        if let Some(fit) = self.sole_curve(pins) {
            return fit;
        }
        let guess = guess_run(self.pieces, self.knots, pins);
        let fit = self.refine(guess, pins);
        // Among hundreds of pieces a near miss has found the right curve, and another start would find it again.
        let is_settled = self.pieces.len() > LONG_RUN * LONG_RUN && fit.error < T::two() * self.budget.limit;
        if fit.error <= self.budget.limit || self.pieces.len() <= LONG_RUN || is_settled {
            return fit;
        }
        let guess = guess_run_by_length(self.pieces, self.knots, pins);
        Some(self.refine(guess, pins)).filter(|second| second.error < fit.error).unwrap_or(fit)
    }

    fn refine(&mut self, mut curve: CubicBezier<T, D>, pins: &Pins<D>) -> Fit<T, D> {
        let mut current = self.certify(&curve);
        for _ in 0..MAX_STEPS {
            if current.error <= self.budget.lossless {
                break;
            }
            let Some((next_curve, next)) = self.improve(&curve, current, pins) else { break };
            // Slow progress is worth waiting for just above the limit, and along a long run, whose first guess
            // can be far off when its pieces are little larger than their noise.
            let hopeful = next.error < T::three() * self.budget.limit || self.pieces.len() > LONG_RUN;
            let patient = hopeful && next.error > self.budget.limit;
            let stalled = next.squares > T::of(if patient { 0.98 } else { 0.8 }) * current.squares;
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
        if misfit.error > T::of(64.0) * self.budget.limit { Precision::Plain } else { self.budget.precision }
    }

    /// Takes as much of a Gauss-Newton step as helps. If none does, the knots are left as they were.
    fn improve(
        &mut self,
        curve: &CubicBezier<T, D>,
        current: Misfit<T>,
        pins: &Pins<D>,
    ) -> Option<(CubicBezier<T, D>, Misfit<T>)> {
        let (limit, precision) = (self.budget.limit, self.precision_at(current));
        let [first, second] = newton::step(curve, self.knots, self.pieces, pins, precision, self.rows);
        let mut fraction = T::one();
        for _ in 0..MAX_HALVINGS {
            let moved = CubicBezier { p1: curve.p1 + first * fraction, p2: curve.p2 + second * fraction, ..*curve };
            self.move_knots(fraction);
            let next = self.certify(&moved);
            let spoils = current.error <= limit && next.error > limit;
            if next.squares < current.squares && !spoils {
                return Some((moved, next));
            }
            if next.squares < T::of(1.02) * current.squares {
                break;
            }
            fraction = fraction * T::half();
        }
        for (knot, row) in self.knots.iter_mut().zip(self.rows.iter()) {
            *knot = row.from;
        }
        None
    }

    /// Keeps the knots in order, without which the bound would not be one on the Fréchet distance.
    fn move_knots(&mut self, fraction: T) {
        let mut floor = T::zero();
        for (knot, row) in self.knots.iter_mut().zip(self.rows.iter()) {
            *knot = (row.from + row.step * fraction).within(floor, T::one());
            floor = *knot;
        }
    }

    /// The fit, or the reason why there is none.
    pub(super) fn run_or_explain(&mut self) -> Result<Fit<T, D>, MergeError> {
        let Budget { scale, limit, .. } = *self.budget;
        if let Some((joint, fault)) = self.first_fault(limit) {
            return Err(fault.at(joint, scale.unit));
        }
        let fit = self.run();
        if fit.error <= limit {
            return Ok(fit);
        }
        // No joint is at fault by itself. Blame the condition that fails first as the limit tightens.
        let blamed = [0.5, 0.25, 0.125, 0.03125].iter().find_map(|&part| self.first_fault(limit * T::of(part)));
        let (joint, order) = blamed.map_or((0, 3), |(joint, fault)| (joint, fault.order));
        Err(Fault { order, distance: fit.error }.at(joint, scale.unit))
    }

    fn first_fault(&self, limit: T) -> Option<(usize, Fault<T>)> {
        let mut joints = self.pieces.windows(2).enumerate();
        joints.find_map(|(joint, pair)| Some((joint, find_fault(&pair[0], &pair[1], limit, self.budget.magnitude)?)))
    }
}

/// Checks the input of a merge.
#[inline]
pub(super) fn budget_for<T: Float, const D: usize>(
    pieces: &[CubicBezier<T, D>],
    tolerance: T,
) -> Result<Budget<T>, MergeError> {
    if !(tolerance >= T::zero()) {
        return Err(MergeError::BadTolerance);
    }
    if let Some(piece) = pieces.iter().position(|piece| !piece.is_finite()) {
        return Err(MergeError::NonFinite { piece });
    }
    let magnitude = pieces.iter().fold(T::zero(), |largest, piece| largest.greater(piece.magnitude()));
    Budget::new(tolerance, magnitude).ok_or(MergeError::OutOfRange)
}
