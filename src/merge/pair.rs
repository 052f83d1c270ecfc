//! Merging two pieces. The stages run from the cheapest to the dearest, and the first that can decide does.
//!
//! 1. The closed form gives a candidate, which the certificate accepts for nearly all splits.
//! 2. An early out refuses an obvious corner or jump of the second derivative. That is most joints of real paths.
//! 3. The full proofs refuse what no cubic can fit.
//! 4. Gauss-Newton steps settle the near misses.
//! 5. The search takes what is left: gaps, slow joints, extreme scales and bad input.
//!
//! What a proof refuses no certificate accepts, so the first three stages give the same result in any order.

use num_traits::Float;

use super::budget::budget_for;
use super::joint::{self, Pair, is_connected};
use super::refusal::{self, Fault};
use super::search::near_miss::{self, Verdict};
use super::search::{closed_form, search_pair};
use super::{Merged, MergedUnordered};
use crate::curve::CubicBezier;
use crate::error::MergeError;
use crate::numeric::{Scalar, vectorized};

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// The curve that this one and `right` were split from: [`merge_within`](Self::merge_within) at
    /// tolerance 0, which allows for rounding only.
    ///
    /// Whatever [`split`](Self::split) returns for t in [0, 1] merges.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let curve = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// let (left, right) = curve.split(0.25);
    /// let merged = left.merge(&right)?;
    /// assert_eq!((merged.curve, merged.t), (curve, 0.25));
    /// assert!(merged.error < 1e-13);
    /// # Ok::<(), casteljau::MergeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A [`MergeError`] that says why the pieces are not parts of one cubic, and by how much.
    #[inline]
    pub fn merge(&self, right: &Self) -> Result<Merged<T, D>, MergeError> {
        self.merge_within(right, T::zero())
    }

    /// One cubic that splits into this curve and `right`, to within `tolerance`.
    ///
    /// The result's `error` is a guaranteed bound, at most tolerance + [ρ]: see [`Merged`]. An outer handle that
    /// is retracted, or parallel to an axis, stays so unless the fit needs it moved.
    ///
    /// ```
    /// use casteljau::{CubicBezier, Point};
    ///
    /// let curve = CubicBezier::new((0.0, 0.0), (1.0, 8.0), (7.0, 9.0), (8.0, 0.0));
    /// let (left, right) = curve.split(0.37);
    /// let saved = |p: Point<f64>| Point(p.0.map(|x| (x * 1000.0).round() / 1000.0));
    /// let (left, right) = (left.map(saved), right.map(saved));
    ///
    /// assert!(left.merge(&right).is_err());
    /// assert!(left.merge_within(&right, 0.002)?.error <= 0.002);
    /// # Ok::<(), casteljau::MergeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A [`MergeError`] if no cubic is found within the tolerance, a coordinate is not finite, the
    /// tolerance is negative or NaN, or the scale is far outside the supported range.
    ///
    /// [ρ]: crate#numerical-rules
    #[inline]
    pub fn merge_within(&self, right: &Self, tolerance: T) -> Result<Merged<T, D>, MergeError> {
        let _ = &PRECOMPILED;
        // The wider instruction sets have three operands and blends, which helps even one pair.
        vectorized(
            #[cfg_attr(not(debug_assertions), inline(always))]
            move || merge_easy_pair((self, right), tolerance),
        )
    }

    /// [`merge_within`](Self::merge_within) for two pieces of which either may come first.
    ///
    /// Both must run in the same direction. If both orders merge, the given one wins unless the other is
    /// closer.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let curve = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// let (left, right) = curve.split(0.25);
    /// let found = right.merge_unordered(&left, 0.0)?;
    /// assert!(found.swapped);
    /// assert_eq!(found.merged.curve, curve);
    /// # Ok::<(), casteljau::MergeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `merge_within`, from the order in which the pieces connect or come nearer to it.
    pub fn merge_unordered(&self, other: &Self, tolerance: T) -> Result<MergedUnordered<T, D>, MergeError> {
        let gap = |error: &MergeError| match *error {
            MergeError::NotConnected { distance, .. } => distance,
            _ => 0.0,
        };
        let (given, swapped) = (self.merge_within(other, tolerance), other.merge_within(self, tolerance));
        let swap = match (&given, &swapped) {
            (Ok(given), Ok(swapped)) => swapped.error < given.error,
            (Err(given), Err(swapped)) => gap(swapped) < gap(given),
            _ => swapped.is_ok(),
        };
        (if swap { swapped } else { given }).map(|merged| MergedUnordered { merged, swapped: swap })
    }
}

type Outcome<T, const D: usize> = Result<Merged<T, D>, MergeError>;

/// Stages 1 and 2, which have no loop. The first is skipped when `looks_refused` expects it to fail.
#[cfg_attr(not(debug_assertions), inline(always))]
fn merge_easy_pair<T: Float, const D: usize>(pair: Pair<'_, T, D>, tolerance: T) -> Outcome<T, D> {
    if !(is_connected(pair) & tolerance.is_at_least(T::zero())) {
        return merge_by_search(pair, tolerance);
    }
    let t = joint::parameter(pair);
    if !(tolerance > T::zero() && refusal::looks_refused(pair, t, tolerance))
        && let Some(merged) = closed_form::merge(pair, t, tolerance)
    {
        return Ok(merged);
    }
    match refusal::early_out(pair, t, tolerance) {
        (fault, true) => Err(fault.at(0)),
        _ => merge_hard_pair(pair, tolerance),
    }
}

/// Stages 3 and 4. The caller may have skipped stage 1 or 2, so this repeats both.
///
/// The tolerance must be valid.
#[inline(never)]
pub(super) fn merge_hard_pair<T: Float, const D: usize>(pair: Pair<'_, T, D>, tolerance: T) -> Outcome<T, D> {
    if !is_connected(pair) {
        return merge_by_search(pair, tolerance);
    }
    let t = joint::parameter(pair);
    let (fault, is_proved) = refusal::examine(pair, t, tolerance);
    if is_proved {
        return Err(fault.at(0));
    }
    if let Some(merged) = closed_form::merge(pair, t, tolerance) {
        return Ok(merged);
    }
    match near_miss::settle(pair, t, tolerance) {
        Verdict::Merged(merged) => Ok(merged),
        Verdict::Refused { error } => Err(Fault { distance: error, ..fault }.at(0)),
        Verdict::Open => merge_by_search(pair, tolerance),
    }
}

/// Stage 5, which alone checks the input and rescales it.
#[cold]
#[inline(never)]
fn merge_by_search<T: Float, const D: usize>((left, right): Pair<'_, T, D>, tolerance: T) -> Outcome<T, D> {
    let budget = budget_for(&[*left, *right], tolerance)?;
    let pieces = [left.scaled(budget.scale.factor), right.scaled(budget.scale.factor)];
    let fault = || refusal::fault_between(&pieces[0], &pieces[1], budget.limit);
    if refusal::rules_out_merge(&pieces[0], &pieces[1], budget.limit, budget.magnitude) {
        return Err(fault().unscaled_at(0, budget.scale.unit));
    }
    let (fit, t) = search_pair(&pieces, &budget);
    if !budget.admits(fit.error) {
        return Err(Fault { distance: fit.error, ..fault() }.unscaled_at(0, budget.scale.unit));
    }
    let curve = budget.restore(&fit.curve, left, right).ok_or(MergeError::OutOfRange)?;
    Ok(Merged { curve, t, error: fit.error * budget.scale.unit })
}

/// Naming these here has them compiled once, with this crate, for the commonest type. A program links to them, and does
/// not compile them again after each edit. That needs `#[inline(never)]` on both, and a mention in public code.
static PRECOMPILED: [PlaneStage; 2] = [merge_hard_pair, merge_by_search];

type PlaneStage = fn(Pair<'_, f64, 2>, f64) -> Outcome<f64, 2>;
