//! First guesses for the knots and handles. Nothing here is trusted until it is certified.

use num_traits::Float;

use super::certificate::{Precision, misfit};
use super::joint::Differences;
use super::newton::refit_handles;
use super::pins::{Pins, pinned};
use crate::curve::CubicBezier;
use crate::numeric::{Scalar, rising_root};

/// A guessed knot needs no Newton step after one this short.
const ROUGH_KNOT: f64 = 1e-3;

/// A joint whose handles span less than this share of the longest side is slow, and they tell t poorly.
const SLOW_JOINT: f64 = 0.25;

/// In units of ε·M: what rounding leaves of the velocity at a retracted handle, three times a side's 2·ε·M.
const STANDSTILL_SPEED: f64 = 6.0;

/// In units of ε. A curve that stands still moves by t³ at least, and more than this would not have been hidden.
const HIDDEN_MOTION: f64 = 1024.0;

/// The curve through the outer end points that splits at `t` into the pieces, if any does.
///
/// With s = 1 − t and the handle vectors h1 = p1 − p0 and h2 = p2 − p3, the outer handles of the pieces are
/// t·h1 and s·h2, and the middle point of the construction gives s·h1 + t·h2. Adding these in pairs leaves a
/// system whose determinant, 1 − s·t, is at least 3/4. Dividing by t instead magnifies rounding without limit.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn fit_handles<T: Float, const D: usize>(
    left: &CubicBezier<T, D>,
    right: &CubicBezier<T, D>,
    t: T,
) -> CubicBezier<T, D> {
    let s = T::one() - t;
    let (first, last) = (left.p1 - left.p0, right.p2 - right.p3);
    let from_start = (left.p2 - left.p1) + (right.p1 - left.p0);
    let from_end = (right.p1 - right.p2) + (left.p2 - right.p3);
    let middle = from_start * s + from_end * t;
    let determinant = T::one() - s * t;
    CubicBezier {
        p0: left.p0,
        p1: left.p0 + ((first - last * t) + middle * s) / determinant,
        p2: right.p3 + ((last - first * s) + middle * t) / determinant,
        p3: right.p3,
    }
}

/// The best closed-form guess for a pair: the knot and the curve.
fn guess_pair<T: Float, const D: usize>(pair: &[CubicBezier<T, D>; 2]) -> (T, CubicBezier<T, D>) {
    let [left, right] = pair;
    let differences = Differences::at(left, right);
    let guess = |t| (t, fit_handles(left, right, t));
    // The first differences fix t well unless the curve is slow at the joint.
    let (left_size, right_size) = (left.longest_side(), right.longest_side());
    let mut best = guess(differences.parameter(1));
    if (right.p1 - left.p2).magnitude() > left_size.greater(right_size) * T::of(SLOW_JOINT) {
        return best;
    }
    // All differences are noise in a piece that is itself no larger than the noise, but its size still tells.
    let by_size = (left_size / (left_size + right_size)).within_unit();
    let mut least = T::infinity();
    for (t, curve) in [best, guess(differences.parameter(2)), guess(differences.parameter(3)), guess(by_size)] {
        let squares = misfit(&curve, &[t], pair, Precision::Plain).squares;
        if squares < least {
            (best, least) = ((t, curve), squares);
        }
    }
    best
}

/// Guesses the curve of a run and writes its knots.
///
/// Halves are merged recursively. Chaining the ratios of neighbouring handles instead would pass the noise of
/// one tiny piece on to every knot after it.
pub(super) fn guess_run<T: Float, const D: usize>(
    pieces: &[CubicBezier<T, D>],
    knots: &mut [T],
    pins: &Pins<D>,
) -> CubicBezier<T, D> {
    let curve = guess_halves(pieces, knots);
    spread(knots, T::zero(), T::one());
    with_pins(curve, knots, pins)
}

/// A guess that keeps the pins, from one that does not.
///
/// Next to a retracted handle the curve is so slow that a piece can round to a point and hide its share of the
/// parameter. This gives it back, by moving that end to where the curve stands still.
pub(super) fn with_pins<T: Float, const D: usize>(
    mut curve: CubicBezier<T, D>,
    knots: &mut [T],
    pins: &Pins<D>,
) -> CubicBezier<T, D> {
    let start = if pins[0] == [true; D] { standstill(&curve) } else { T::zero() };
    let end = T::one() - if pins[1] == [true; D] { standstill(&curve.reverse()) } else { T::zero() };
    if start != T::zero() || end != T::one() {
        curve = CubicBezier { p0: curve.p0, p3: curve.p3, ..curve.subsegment(start..end) };
        for knot in knots {
            *knot = ((*knot - start) / (end - start)).within_unit();
        }
    }
    pinned(curve, pins)
}

/// The parameter near 0 where the velocity vanishes, or else 0.
fn standstill<T: Float, const D: usize>(curve: &CubicBezier<T, D>) -> T {
    let (velocity, acceleration) = (curve.derivative(T::zero()), curve.second_derivative(T::zero()));
    if velocity.magnitude() <= T::of(STANDSTILL_SPEED) * T::epsilon() * curve.magnitude() {
        return T::zero();
    }
    let jerk = curve.third_derivative();
    let simple_root = -velocity.dot(acceleration) / acceleration.square();
    let double_root = -acceleration.dot(jerk) / jerk.square();
    let (mut best, mut least) = (T::zero(), velocity.square());
    for t in [simple_root, double_root] {
        let speed = curve.derivative(t).square();
        if speed < least && (t * t * t).abs() < T::of(HIDDEN_MOTION) * T::epsilon() {
            (best, least) = (t, speed);
        }
    }
    best
}

/// How to guess the knots of a run whose handles are mostly noise.
#[derive(Clone, Copy, Debug)]
pub(super) enum Spacing {
    /// As if the pieces had been cut at equal steps of t.
    Even,
    /// In proportion to length, and then eased as a cubic with this speed at each end, in units of its mean speed.
    ByLength([f64; 2]),
}

/// Writes the knots, and returns the curve that fits best at them.
pub(super) fn guess_run_by_spacing<T: Float, const D: usize>(
    pieces: &[CubicBezier<T, D>],
    knots: &mut [T],
    pins: &Pins<D>,
    spacing: Spacing,
) -> CubicBezier<T, D> {
    let measure = |piece: &CubicBezier<T, D>| match spacing {
        Spacing::Even => 1.0,
        Spacing::ByLength(_) => (piece.p3 - piece.p0).norm().widen(),
    };
    let (total, mut covered) = (pieces.iter().map(measure).sum::<f64>(), 0.0);
    for (knot, piece) in knots.iter_mut().zip(pieces) {
        covered += measure(piece);
        let share = (covered / total).within_unit();
        *knot = T::of(match spacing {
            Spacing::Even => share,
            Spacing::ByLength([start, end]) => {
                let ease = CubicBezier::from([[0.0], [start / 3.0], [1.0 - end / 3.0], [1.0]]);
                rising_root(share, ROUGH_KNOT, |t| (ease.eval(t)[0] - share, ease.derivative(t)[0]))
            }
        });
    }
    let line = CubicBezier::line(pieces[0].p0, pieces[pieces.len() - 1].p3);
    refit_handles(line, knots, pieces, pins, Precision::Plain)
}

/// Leaves in each knot its parameter within the part that it halves.
fn guess_halves<T: Float, const D: usize>(pieces: &[CubicBezier<T, D>], knots: &mut [T]) -> CubicBezier<T, D> {
    if knots.is_empty() {
        return pieces[0];
    }
    let middle = knots.len() / 2;
    let left = guess_halves(&pieces[..=middle], &mut knots[..middle]);
    let right = guess_halves(&pieces[middle + 1..], &mut knots[middle + 1..]);
    let (t, curve) = guess_pair(&[left, right]);
    knots[middle] = t;
    curve
}

fn spread<T: Float>(knots: &mut [T], start: T, end: T) {
    if knots.is_empty() {
        return;
    }
    let middle = knots.len() / 2;
    let knot = (start + (end - start) * knots[middle]).within(start, end);
    knots[middle] = knot;
    spread(&mut knots[..middle], start, knot);
    spread(&mut knots[middle + 1..], knot, end);
}
