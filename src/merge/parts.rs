//! A guess for a run from fits of its parts: a core, and the pieces before and after it.
//!
//! A piece that is little larger than its noise barely tells how much of t it takes. Several together tell more, and
//! a pair's step keeps what a run's normal equations lose to rounding. So each part is made one piece, and those are
//! paired.

use core::ops::RangeInclusive;
use core::slice;

use num_traits::Float;

use super::pins::{Pins, pinned};
use crate::curve::CubicBezier;
use crate::numeric::Scalar;

/// A piece below this share of the longest is a speck. Much smaller, and `f32` would have none above its rounding.
const SPECK: f64 = 1.0 / 256.0;

/// The core of a run that has specks at an end, as when a slow end is cut several times.
pub(super) fn between_specks<T: Float, const D: usize>(pieces: &[CubicBezier<T, D>]) -> Option<RangeInclusive<usize>> {
    let least = pieces.iter().map(CubicBezier::longest_side).fold(T::zero(), T::greater) * T::of(SPECK);
    let has_size = |piece: &CubicBezier<T, D>| piece.longest_side() > least;
    let (first, last) = (pieces.iter().position(has_size)?, pieces.iter().rposition(has_size)?);
    (first > 0 || last + 1 < pieces.len()).then_some(first..=last)
}

pub(super) fn first_half<P>(pieces: &[P]) -> RangeInclusive<usize> {
    0..=pieces.len() / 2 - 1
}

/// Guesses the curve and writes its knots. `fit` does that for a shorter run.
pub(super) fn guess_from_parts<T: Float, const D: usize>(
    pieces: &[CubicBezier<T, D>],
    knots: &mut [T],
    pins: &Pins<D>,
    core: RangeInclusive<usize>,
    mut fit: impl FnMut(&[CubicBezier<T, D>], &mut [T], &Pins<D>) -> CubicBezier<T, D>,
) -> CubicBezier<T, D> {
    let ((first, last), free) = (core.into_inner(), [false; D]);
    let mut curve = fit(&pieces[first..=last], &mut knots[first..last], &[free; 2]);
    if let (before, [joint, after @ ..]) = knots[..last].split_at_mut(first.checked_sub(1).unwrap_or(last)) {
        let pins = [pins[0], free];
        let pair = [fit(&pieces[..first], before, &pins), curve];
        curve = fit(&pair, slice::from_mut(joint), &pins);
        place_around(*joint, before, after);
    }
    if let (before, [joint, after @ ..]) = knots.split_at_mut(last) {
        let pair = [curve, fit(&pieces[last + 1..], after, &[free, pins[1]])];
        curve = fit(&pair, slice::from_mut(joint), pins);
        place_around(*joint, before, after);
    }
    pinned(curve, pins)
}

/// Takes the knots of two parts to the curve that they make when joined at `t`.
fn place_around<T: Float>(t: T, before: &mut [T], after: &mut [T]) {
    before.iter_mut().for_each(|knot| *knot = *knot * t);
    after.iter_mut().for_each(|knot| *knot = (t + (T::one() - t) * *knot).within(t, T::one()));
}
