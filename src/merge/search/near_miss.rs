//! Settles a pair whose closed form is near the tolerance, by a few Gauss-Newton steps on t and the handles.
//!
//! This is the search of `attempts` cut down to one start, for the joints where one start is enough. It needs no
//! rescaling, and takes a quarter of the time.

use num_traits::Float;

use super::closed_form::{SLOW, fit_handles, outer_magnitude, tells_t};
use super::gauss_newton::pair_step;
use super::pins::{Pins, pin_choices, pinned, pins_of};
use crate::curve::CubicBezier;
use crate::merge::Merged;
use crate::merge::certificate::{certify_pair, covers_pair, pair_residuals};
use crate::merge::joint::Pair;
use crate::numeric::{Scalar, allowance, error_limit};

/// The first step settles nearly all real near misses. The search takes those that need more than this.
const MAX_STEPS: usize = 3;

/// A fit has settled when its last step of t took less than this share from the square of its error.
const SETTLED_GAIN: f64 = 1.0 / 16.0;

/// Takes the place of [`SLOW`] for a settled fit, which can be trusted at slower joints than the closed form.
const STANDSTILL: f64 = 1.0 / 1024.0;

/// The tolerance lets t move by δ = 2·tolerance/span, over which the split bends by about δ² times the longest side.
/// With span² above this many times tolerance·side, that is half the tolerance: too little to hide another fit.
const CONFINING_SPAN: f64 = 8.0;

/// In units of ρ. Below this tolerance, pins and refusals need the search's twofold precision.
const LEAST_TOLERANCE: f64 = 64.0;

pub(in crate::merge) enum Verdict<T, const D: usize> {
    Merged(Merged<T, D>),
    /// The best fit is further off than the tolerance.
    Refused {
        error: T,
    },
    /// The search must decide.
    Open,
}

/// Starts from `t`. Any input is safe.
pub(in crate::merge) fn settle<T: Float, const D: usize>(pair: Pair<'_, T, D>, t: T, tolerance: T) -> Verdict<T, D> {
    let start = is_in_scope(pair, tolerance).then(|| fit_handles(pair, t));
    let Some(free) = start.and_then(|curve| descend(pair, curve, t, &[[false; D]; 2])) else { return Verdict::Open };
    if is_refused(pair, &free, tolerance) {
        return Verdict::Refused { error: free.error };
    } else if !(is_within(pair, &free, tolerance) && tells_t(pair, free.t, STANDSTILL)) {
        return Verdict::Open;
    }
    for pins in pin_choices(&free.curve, pins_of(pair)) {
        match descend(pair, pinned(free.curve, &pins), free.t, &pins) {
            Some(fit) if is_within(pair, &fit, tolerance) => return Verdict::Merged(fit),
            Some(_) => {}
            None => return Verdict::Open,
        }
    }
    Verdict::Merged(free)
}

/// The certified fit where the steps settle, if they do.
#[inline(never)]
fn descend<T: Float, const D: usize>(
    pair: Pair<'_, T, D>,
    mut curve: CubicBezier<T, D>,
    mut t: T,
    pins: &Pins<D>,
) -> Option<Merged<T, D>> {
    for _ in 0..MAX_STEPS {
        let (fit, has_settled) = step(pair, &curve, t, pins);
        if has_settled {
            return Some(fit);
        }
        (curve, t) = (fit.curve, fit.t);
    }
    None
}

/// The fit after one step, and whether it has settled. Only then is its error certified.
#[cfg_attr(not(debug_assertions), inline(always))]
fn step<T: Float, const D: usize>(
    pair: Pair<'_, T, D>,
    curve: &CubicBezier<T, D>,
    t: T,
    pins: &Pins<D>,
) -> (Merged<T, D>, bool) {
    let step = pair_step(curve, t, &pair_residuals(curve, t, pair), pins);
    let (curve, t) =
        (CubicBezier { p1: curve.p1 + step.handles[0], p2: curve.p2 + step.handles[1], ..*curve }, t + step.t);
    let error = certify_pair(&curve, t, pair);
    let is_certified = T::infinity().exceeds(error) & covers_pair(pair, t, curve.magnitude());
    (Merged { curve, t, error }, is_certified & (T::of(SETTLED_GAIN) * error * error).exceeds(step.gain))
}

/// Whether the tolerance is well above rounding, and the line between the joint's handles says anything about t.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_in_scope<T: Float, const D: usize>(pair @ (left, right): Pair<'_, T, D>, tolerance: T) -> bool {
    let (span, chord) = ((right.p1 - left.p2).square(), (right.p3 - left.p0).square());
    tolerance.exceeds(T::of(LEAST_TOLERANCE) * allowance(outer_magnitude(pair)))
        & span.exceeds(chord * T::of(STANDSTILL * STANDSTILL))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_within<T: Float, const D: usize>(pair: Pair<'_, T, D>, fit: &Merged<T, D>, tolerance: T) -> bool {
    error_limit(tolerance, outer_magnitude(pair)).is_at_least(fit.error)
}

/// Whether a settled fit misses, and the handles leave no room for another at a different t.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_refused<T: Float, const D: usize>(
    pair @ (left, right): Pair<'_, T, D>,
    fit: &Merged<T, D>,
    tolerance: T,
) -> bool {
    let is_confined = (right.p1 - left.p2).square() > T::of(CONFINING_SPAN) * tolerance * fit.curve.longest_side();
    (fit.error > tolerance) & !is_within(pair, fit, tolerance) & is_confined & tells_t(pair, fit.t, SLOW)
}
