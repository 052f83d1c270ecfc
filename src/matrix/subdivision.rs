//! Subdivision as a linear map on control points.

use core::ops::Range;

use num_traits::Float;

use super::combine;
use crate::curve::CubicBezier;

/// The matrix that takes the control points of any cubic to those of its part over one interval.
///
/// ```
/// use casteljau::CubicBezier;
/// use casteljau::matrix::Subdivision;
///
/// let first_half = Subdivision::new(0.0..0.5);
/// assert_eq!(first_half.rows()[3], [0.125, 0.375, 0.375, 0.125]);
///
/// let second_quarter = first_half.then(&Subdivision::new(0.5..1.0));
/// let curve = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
/// assert_eq!(second_quarter.apply(&curve), curve.subsegment(0.25..0.5));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Subdivision<T> {
    /// The rows are the control points of the same part of the curve through the four unit vectors.
    rows: CubicBezier<T, 4>,
}

impl<T: Float> Subdivision<T> {
    /// The matrix of `range`, which may be empty, reversed or reach outside [0, 1].
    #[must_use]
    pub fn new(range: Range<T>) -> Self {
        let mut identity = [[T::zero(); 4]; 4];
        for i in 0..4 {
            identity[i][i] = T::one();
        }
        Self { rows: CubicBezier::from(identity).subsegment(range) }
    }

    /// Row i holds the weights of the old control points in the new control point i.
    #[must_use]
    pub fn rows(&self) -> [[T; 4]; 4] {
        self.rows.into()
    }

    /// The part of `curve` over this matrix's interval.
    ///
    /// For a matrix made by [`new`](Self::new) within [0, 1], each coordinate is within 10·ε·M of the true
    /// one. Use [`CubicBezier::subsegment`] where end points must match exactly.
    // Every point of the construction is a row of weights that sum to 1, so a step rounds its four entries by
    // u·(2 + 2 + 1) in sum. Three levels give 7.5·ε·M, and combining adds 2·ε·M.
    #[inline]
    #[must_use]
    pub fn apply<const D: usize>(&self, curve: &CubicBezier<T, D>) -> CubicBezier<T, D> {
        self.rows.map(|row| combine(row.0, curve))
    }

    /// The matrix that applies this one and then `next` to the result.
    #[must_use]
    pub fn then(&self, next: &Self) -> Self {
        Self { rows: next.apply(&self.rows) }
    }
}
