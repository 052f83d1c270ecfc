//! Merging two pieces.

use num_traits::Float;

use super::budget::budget_for;
use super::joint::rules_out_merge;
use super::newton::PairSteps;
use super::polish::{Next, Round, polish};
use super::refusal::{Fault, bend_jumps, fault_between, judge};
use super::search::Search;
use super::{MergeError, Merged, MergedUnordered, quick};
use crate::curve::CubicBezier;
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
    /// The result's `error` is a guaranteed bound, at most tolerance + [ρ]: see [`Merged`]. A retracted or level
    /// outer handle stays so unless the fit needs it moved.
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
    /// A [`MergeError`] if no cubic is found within the tolerance, a coordinate is not finite, or the
    /// tolerance is negative or NaN.
    ///
    /// [ρ]: crate#numerical-rules
    #[inline]
    pub fn merge_within(&self, right: &Self, tolerance: T) -> Result<Merged<T, D>, MergeError> {
        // The wider instruction sets have more registers, which helps even one pair.
        vectorized(
            #[cfg_attr(not(debug_assertions), inline(always))]
            move || merge_by_stages(self, right, tolerance),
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

/// Every stage in turn, cheapest first.
#[cfg_attr(not(debug_assertions), inline(always))]
fn merge_by_stages<T: Float, const D: usize>(
    left: &CubicBezier<T, D>,
    right: &CubicBezier<T, D>,
    tolerance: T,
) -> Result<Merged<T, D>, MergeError> {
    let t = quick::parameter(left, right);
    // This only chooses the order of two stages that exclude each other.
    if !(tolerance > T::zero() && bend_jumps(left, right, t, tolerance))
        && let Some(merged) = closed_form(left, right, t, tolerance)
    {
        return Ok(merged);
    }
    let (fault, is_refuted) = judge((left, right), t, tolerance);
    if !(quick::is_connected((left, right)) & tolerance.is_at_least(T::zero())) {
        merge_by_search(left, right, tolerance)
    } else if is_refuted {
        Err(fault.at(0))
    } else {
        merge_near_miss(left, right, tolerance, fault.order)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn closed_form<T: Float, const D: usize>(
    left: &CubicBezier<T, D>,
    right: &CubicBezier<T, D>,
    t: T,
    tolerance: T,
) -> Option<Merged<T, D>> {
    let curve = quick::candidate(left, right, t);
    let (error, is_accepted) = quick::certify((left, right), &curve, t, tolerance);
    (is_accepted & tolerance.is_at_least(T::zero())).then_some(Merged { curve, t, error })
}

/// `order` is the derivative to blame if it comes to a refusal.
#[inline(never)]
fn merge_near_miss<T: Float, const D: usize>(
    left: &CubicBezier<T, D>,
    right: &CubicBezier<T, D>,
    tolerance: T,
    order: u32,
) -> Result<Merged<T, D>, MergeError> {
    if let Some(merged) = closed_form(left, right, quick::parameter(left, right), tolerance) {
        return Ok(merged);
    }
    let (mut round, mut free) = (Round::first((left, right)), None);
    loop {
        let found = polish((left, right), round, tolerance);
        let free = free.get_or_insert(found.0);
        match round.next((left, right), &found, free) {
            Next::Round(next) => round = next,
            Next::Accept(merged) => return Ok(merged),
            Next::Refuse => return Err(Fault { order, distance: free.error }.at(0)),
            Next::Search => return merge_by_search(left, right, tolerance),
        }
    }
}

/// What the lanes cannot settle: gaps, slow joints, extreme scales and bad input.
#[cold]
#[inline(never)]
pub(super) fn merge_by_search<T: Float, const D: usize>(
    left: &CubicBezier<T, D>,
    right: &CubicBezier<T, D>,
    tolerance: T,
) -> Result<Merged<T, D>, MergeError> {
    let budget = budget_for(&[*left, *right], tolerance)?;
    let pieces = [left.scaled(budget.scale.factor), right.scaled(budget.scale.factor)];
    let refusal = |fault: Fault<T>| Err(fault.unscaled_at(0, budget.scale.unit));
    if rules_out_merge(&pieces[0], &pieces[1], budget.limit, budget.magnitude) {
        return refusal(fault_between(&pieces[0], &pieces[1], budget.limit));
    }
    let mut knots = [T::zero()];
    let fit = Search { pieces: &pieces, knots: &mut knots, steps: &mut PairSteps::new(), budget: &budget }.run();
    if !budget.admits(fit.error) {
        return refusal(Fault { distance: fit.error, ..fault_between(&pieces[0], &pieces[1], budget.limit) });
    }
    let curve = budget.restore(&fit.curve, left, right).ok_or(MergeError::OutOfRange)?;
    Ok(Merged { curve, t: knots[0], error: fit.error * budget.scale.unit })
}
