//! First guesses for the knots and handles. Nothing here is trusted until it is certified.

use num_traits::Float;

use super::closed_form::fit_handles;
use super::gauss_newton::refit_handles;
use super::pins::{Pins, pinned};
use crate::curve::{CubicBezier, CubicPolynomial};
use crate::merge::certificate::{Arithmetic, certify_run};
use crate::merge::refusal::Differences;
use crate::numeric::{Scalar, rising_root};

/// A guessed knot needs no Newton step after one this short.
const ROUGH_KNOT: f64 = 1e-3;

/// A joint whose handles span less than this share of the longest side is slow, and they tell t poorly.
const SLOW_JOINT: f64 = 0.25;

/// The knot and the curve.
pub(super) type PairGuess<T, const D: usize> = (T, CubicBezier<T, D>);

/// The best closed-form guess for a pair.
pub(super) fn of_pair<T: Float, const D: usize>(pair: &[CubicBezier<T, D>; 2]) -> PairGuess<T, D> {
    let [left, right] = pair;
    let differences = Differences::at(left, right);
    let guess = |t| (t, fit_handles((left, right), t));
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
        let squares = certify_run(&curve, &[t], pair, Arithmetic::Plain).squares;
        if squares < least {
            (best, least) = ((t, curve), squares);
        }
    }
    best
}

/// Guesses the curve of a run and writes its knots, by merging its halves recursively with `merge_pair`.
///
/// Chaining the ratios of neighbouring handles instead would pass the noise of one tiny piece on to every knot after
/// it.
pub(super) fn by_halves<T: Float, const D: usize>(
    pieces: &[CubicBezier<T, D>],
    knots: &mut [T],
    merge_pair: &dyn Fn(&[CubicBezier<T, D>; 2]) -> PairGuess<T, D>,
) -> CubicBezier<T, D> {
    if knots.is_empty() {
        return pieces[0];
    }
    let middle = knots.len() / 2;
    let (before, rest) = knots.split_at_mut(middle);
    let (joint, after) = rest.split_at_mut(1);
    let left = by_halves(&pieces[..=middle], before, merge_pair);
    let right = by_halves(&pieces[middle + 1..], after, merge_pair);
    let (t, curve) = merge_pair(&[left, right]);
    joint[0] = t;
    before.iter_mut().for_each(|knot| *knot = *knot * t);
    after.iter_mut().for_each(|knot| *knot = (t + (T::one() - t) * *knot).within(t, T::one()));
    curve
}

/// A guess that keeps the pins, from a fit with `free_knots` that does not. It writes the knots.
///
/// Next to a retracted handle the curve is so slow that pieces can round to a point and hide their share of the
/// parameter. So that end may move to where the fit stands still, if it suits the pieces better there.
pub(super) fn with_pins<T: Float, const D: usize>(
    pieces: &[CubicBezier<T, D>],
    knots: &mut [T],
    (free, free_knots): (&CubicBezier<T, D>, &[T]),
    pins: &Pins<D>,
) -> CubicBezier<T, D> {
    let between = |start: T, end: T, knots: &mut [T]| {
        for (knot, &free) in knots.iter_mut().zip(free_knots) {
            *knot = ((free - start) / (end - start)).within_unit();
        }
        pinned(CubicBezier { p0: free.p0, p3: free.p3, ..free.subsegment(start..end) }, pins)
    };
    let (starts, ends) = (standstills(free), standstills(&free.reverse()));
    let count = |handle: usize| if pins[handle] == [true; D] { 3 } else { 1 };
    let (mut best, mut least) = ((T::zero(), T::one()), T::infinity());
    for &start in &starts[..count(0)] {
        for end in ends[..count(1)].iter().map(|&from_end| T::one() - from_end).filter(|end| end.exceeds(start)) {
            let squares = certify_run(&between(start, end, knots), knots, pieces, Arithmetic::Plain).squares;
            if squares < least {
                (best, least) = ((start, end), squares);
            }
        }
    }
    between(best.0, best.1, knots)
}

/// 0, and the two parameters at which the curve may stand still.
fn standstills<T: Float, const D: usize>(curve: &CubicBezier<T, D>) -> [T; 3] {
    let CubicPolynomial { c1, c2, c3, .. } = curve.to_polynomial();
    let change = |axis: usize| c2[axis].abs() + c3[axis].abs();
    let axis = (0..D).fold(0, |best, axis| if change(axis) > change(best) { axis } else { best });
    // On the axis where it changes most, the velocity is c + 2·b·t + a·t². Without real roots, q/a is its vertex.
    let (a, b, c) = (T::three() * c3[axis], c2[axis], c1[axis]);
    let q = -(b + (b * b - a * c).greater(T::zero()).sqrt().copysign(b));
    [T::zero(), c / q, q / a]
}

/// How to guess the knots of a run whose handles are mostly noise.
#[derive(Clone, Copy, Debug)]
pub(super) enum KnotSpacing {
    /// As if the pieces had been cut at equal steps of t.
    Even,
    /// In proportion to length, and then eased as a cubic with this speed at each end, in units of its mean speed.
    ByLength([f64; 2]),
}

/// Writes the knots, and returns the curve that fits best at them.
pub(super) fn by_spacing<T: Float, const D: usize>(
    pieces: &[CubicBezier<T, D>],
    knots: &mut [T],
    pins: &Pins<D>,
    spacing: KnotSpacing,
) -> CubicBezier<T, D> {
    let measure = |piece: &CubicBezier<T, D>| match spacing {
        KnotSpacing::Even => 1.0,
        KnotSpacing::ByLength(_) => (piece.p3 - piece.p0).norm().widen(),
    };
    let (total, mut covered) = (pieces.iter().map(measure).sum::<f64>(), 0.0);
    let mut last = T::zero();
    for (knot, piece) in knots.iter_mut().zip(pieces) {
        covered += measure(piece);
        let share = (covered / total).within_unit();
        *knot = T::of(match spacing {
            KnotSpacing::Even => share,
            KnotSpacing::ByLength([start, end]) => {
                let ease = CubicBezier::from([[0.0], [start / 3.0], [1.0 - end / 3.0], [1.0]]);
                rising_root(share, ROUGH_KNOT, |t| (ease.eval(t)[0] - share, ease.derivative(t)[0]))
            }
        })
        .greater(last);
        last = *knot;
    }
    let line = CubicBezier::line(pieces[0].p0, pieces[pieces.len() - 1].p3);
    refit_handles(line, knots, pieces, pins, Arithmetic::Plain)
}
