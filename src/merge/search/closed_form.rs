//! The closed-form merge of a pair at a known t. It has no branch, so it also runs in vector lanes. Any input is safe.

use num_traits::Float;

use super::pins::{pinned, pins_of};
use crate::curve::CubicBezier;
use crate::merge::Merged;
use crate::merge::certificate::{certify_pair, covers_pair};
use crate::merge::joint::Pair;
use crate::numeric::{Scalar, allowance, error_limit};

/// Below this t·(1 − t), the shorter piece may share coordinates with its end point by rounding alone.
const LOPSIDED: f64 = 1.0 / 1024.0;

/// A joint is slow when the line between its handles is below this share of the outer handles. Noise in that line
/// then reaches the fit magnified by the inverse.
pub(super) const SLOW: f64 = 1.0 / 16.0;

/// The merge at `t`, if it is certified and good enough to return.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::merge) fn merge<T: Float, const D: usize>(
    pair: Pair<'_, T, D>,
    t: T,
    tolerance: T,
) -> Option<Merged<T, D>> {
    let curve = candidate(pair, t);
    let (error, is_accepted) = accept(pair, &curve, t, tolerance);
    is_accepted.then_some(Merged { curve, t, error })
}

/// The cubic that splits at `t` into the pieces, if any does, with the pins of their outer handles.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::merge) fn candidate<T: Float, const D: usize>(pair: Pair<'_, T, D>, t: T) -> CubicBezier<T, D> {
    pinned(fit_handles(pair, t), &pins_of(pair))
}

/// The curve through the outer end points that splits at `t` into the pieces, if any does.
///
/// With s = 1 − t and the handle vectors h1 = p1 − p0 and h2 = p2 − p3, the outer handles of the pieces are
/// t·h1 and s·h2, and the middle point of the construction gives s·h1 + t·h2. Adding these in pairs leaves a
/// system whose determinant, 1 − s·t, is at least 3/4. Dividing by t instead magnifies rounding without limit.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn fit_handles<T: Float, const D: usize>((left, right): Pair<'_, T, D>, t: T) -> CubicBezier<T, D> {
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

/// The candidate's error, and whether it is certified and good enough to return.
///
/// A fit within ρ always is. One that needs the tolerance is only where t is well determined: elsewhere a generous
/// tolerance could hide a much better fit.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::merge) fn accept<T: Float, const D: usize>(
    pair: Pair<'_, T, D>,
    curve: &CubicBezier<T, D>,
    t: T,
    tolerance: T,
) -> (T, bool) {
    let (error, magnitude) = (certify_pair(curve, t, pair), outer_magnitude(pair));
    // Strictly, so that an infinite error is not within an infinite allowance.
    let is_good = allowance(magnitude).exceeds(error)
        || tolerance > T::zero() && tells_t(pair, t, SLOW) & error_limit(tolerance, magnitude).is_at_least(error);
    (error, is_good & covers_pair(pair, t, curve.magnitude()) & tolerance.is_at_least(T::zero()))
}

/// At most M. Leaving out the points around the joint can only lower the limit on the error.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn outer_magnitude<T: Float, const D: usize>((left, right): Pair<'_, T, D>) -> T {
    left.p0.abs().upper(right.p3.abs()).upper(left.p1.abs().upper(right.p2.abs())).reduce(T::greater)
}

/// Whether the handles at the joint determine t: the split is not lopsided, and the line between them is longer than
/// `least_share` of the outer handles.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn tells_t<T: Float, const D: usize>((left, right): Pair<'_, T, D>, t: T, least_share: f64) -> bool {
    let (span, handles) = (right.p1 - left.p2, (left.p1 - left.p0).square() + (right.p2 - right.p3).square());
    ((T::one() - t) * t >= T::of(LOPSIDED)) & (span.square() > handles * T::of(least_share * least_share))
}
