//! Improves one guess by Gauss-Newton steps, until it is lossless or stalls.

use num_traits::Float;

use super::gauss_newton::{Steps, refit_handles};
use super::pins::Pins;
use crate::curve::CubicBezier;
use crate::merge::budget::Budget;
use crate::merge::certificate::{Arithmetic, Misfit, certify_run};
use crate::numeric::Scalar;

/// Bounds one descent. Most take under five steps, and one along a flat valley some twenty.
const MAX_STEPS: usize = 40;

/// The fractions of a step to try. One that is no good at the last points the wrong way.
const STEP_FRACTIONS: [f64; 4] = [1.0, 0.5, 0.125, 0.015625];

/// A descent has stalled when a step takes less than this share of the squared error from the sum of squares. The sum
/// itself is no yardstick: in a long run it is mostly noise that no step can remove.
const STALLED_GAIN: f64 = 1.0 / 16.0;

/// Further than this many limits from a fit, the plain certificate's rounding cannot matter.
const FAR_OFF: f64 = 64.0;

/// A candidate and its certified error, which may exceed the limit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fit<T, const D: usize> {
    pub(crate) curve: CubicBezier<T, D>,
    pub(crate) error: T,
}

/// Rescaled pieces, and the knots and working memory to fit them with. There is one knot for each joint.
pub(super) struct Descent<'a, T, const D: usize> {
    pub(super) pieces: &'a [CubicBezier<T, D>],
    pub(super) knots: &'a mut [T],
    pub(super) steps: &'a mut dyn Steps<T, D>,
    pub(super) budget: &'a Budget<T>,
}

impl<T: Float, const D: usize> Descent<'_, T, D> {
    /// Descends from `curve` at the present knots, and leaves the knots of the fit.
    pub(super) fn run(&mut self, mut curve: CubicBezier<T, D>, pins: &Pins<D>) -> Fit<T, D> {
        let mut misfit = self.certify(&curve);
        for _ in 0..MAX_STEPS {
            if misfit.error <= self.budget.lossless {
                break;
            }
            let Some((next_curve, next)) = self.step(&curve, misfit, pins) else { break };
            let gain = misfit.squares - next.squares;
            (curve, misfit) = (next_curve, next);
            // A fit within the limit goes on only while the squares halve, as they do on the way to a lossless one.
            let needed = if self.budget.admits(misfit.error) {
                misfit.squares
            } else {
                T::of(STALLED_GAIN) * misfit.error.squared()
            };
            if gain < needed {
                break;
            }
        }
        Fit { curve, error: misfit.error }
    }

    /// Takes as much of a step as helps. If none does, the knots are left as they were.
    fn step(
        &mut self,
        curve: &CubicBezier<T, D>,
        misfit: Misfit<T>,
        pins: &Pins<D>,
    ) -> Option<(CubicBezier<T, D>, Misfit<T>)> {
        let arithmetic = self.arithmetic_at(misfit);
        self.steps.find(curve, self.knots, self.pieces, pins, arithmetic);
        for fraction in STEP_FRACTIONS {
            self.steps.take(T::of(fraction), self.knots);
            let moved = refit_handles(*curve, self.knots, self.pieces, pins, arithmetic);
            let next = self.certify(&moved);
            // Least squares can raise the largest residual, and must not lose a fit that way.
            if next.squares < misfit.squares && (self.budget.admits(next.error) || !self.budget.admits(misfit.error)) {
                return Some((moved, next));
            }
            // A step that changes next to nothing has found the floor, and a shorter one would too.
            if (next.squares - misfit.squares).abs() < T::of(STALLED_GAIN) * misfit.error.squared() {
                break;
            }
        }
        self.steps.take(T::zero(), self.knots);
        None
    }

    /// The plain certificate, and the twofold one where the difference can matter.
    fn certify(&self, curve: &CubicBezier<T, D>) -> Misfit<T> {
        let plain = certify_run(curve, self.knots, self.pieces, Arithmetic::Plain);
        if plain.error > self.budget.lossless && self.arithmetic_at(plain) == Arithmetic::Twofold {
            return certify_run(curve, self.knots, self.pieces, Arithmetic::Twofold);
        }
        plain
    }

    fn arithmetic_at(&self, misfit: Misfit<T>) -> Arithmetic {
        if misfit.error > T::of(FAR_OFF) * self.budget.limit { Arithmetic::Plain } else { self.budget.arithmetic }
    }
}
