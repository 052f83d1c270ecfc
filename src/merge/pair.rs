//! Merging two pieces.

use num_traits::Float;

use super::joint::find_fault;
use super::newton::Row;
use super::search::{Search, budget_for};
use super::{MergeError, Merged, MergedUnordered, quick};
use crate::curve::CubicBezier;
use crate::numeric::{Scalar, error_limit};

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
    /// The result's `error` is a guaranteed bound, at most tolerance + ρ: see [`Merged`]. A retracted or level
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
    #[inline]
    pub fn merge_within(&self, right: &Self, tolerance: T) -> Result<Merged<T, D>, MergeError> {
        let (curve, t) = quick::propose(self, right);
        match quick::certify((self, right), &curve, t, tolerance) {
            (error, true) if tolerance >= T::zero() => Ok(Merged { curve, t, error }),
            _ => merge_by_search(self, right, tolerance),
        }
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

/// Everything that the closed form does not settle.
#[inline(never)]
pub(super) fn merge_by_search<T: Float, const D: usize>(
    left: &CubicBezier<T, D>,
    right: &CubicBezier<T, D>,
    tolerance: T,
) -> Result<Merged<T, D>, MergeError> {
    // Most joints are plain corners, and at everyday scales those can be refused without rescaling.
    let magnitude = left.reach().upper(right.reach()).reduce(T::greater);
    let everyday = magnitude >= T::epsilon() && magnitude * T::epsilon() <= T::one();
    if everyday
        && tolerance >= T::zero()
        && let Some(fault) = find_fault(left, right, error_limit(tolerance, magnitude), magnitude)
        && left.is_finite() & right.is_finite()
    {
        return Err(fault.at(0, T::one()));
    }
    merge_by_fit(left, right, tolerance)
}

#[inline(never)]
fn merge_by_fit<T: Float, const D: usize>(
    left: &CubicBezier<T, D>,
    right: &CubicBezier<T, D>,
    tolerance: T,
) -> Result<Merged<T, D>, MergeError> {
    let budget = budget_for(&[*left, *right], tolerance)?;
    let pieces = [left.scaled(budget.scale.factor), right.scaled(budget.scale.factor)];
    let mut knots = [T::zero()];
    let mut search = Search { pieces: &pieces, knots: &mut knots, rows: &mut [Row::zero()], budget: &budget };
    let fit = search.run_or_explain()?;
    let curve = budget.restore(&fit.curve, left, right).ok_or(MergeError::OutOfRange)?;
    Ok(Merged { curve, t: knots[0], error: fit.error * budget.scale.unit })
}
