//! Cutting a cubic into pieces.

use core::ops::Range;

use num_traits::Float;

use super::{CubicBezier, casteljau, ends};
use crate::numeric::Scalar;

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// The pieces before and after `t`. [`merge`](Self::merge) is the inverse.
    ///
    /// The outer end points are this curve's and the shared one is [`eval(t)`](Self::eval), bit for bit. A
    /// retracted handle stays retracted and a constant coordinate stays constant. For t in [0, 1] every
    /// coordinate is within 7.5·ε·M of the true one.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let curve = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// let (left, right) = curve.split(0.3);
    /// assert_eq!((left.p0, left.p3), (curve.p0, curve.eval(0.3)));
    /// assert_eq!((right.p0, right.p3), (curve.eval(0.3), curve.p3));
    /// ```
    #[doc(alias = "before_split", alias = "after_split")]
    #[inline]
    #[must_use]
    pub fn split(&self, t: T) -> (Self, Self) {
        let (left, right) = ends::split(|| self.points(), t);
        (left.into(), right.into())
    }

    /// The two halves, by six midpoints: the same bits as [`split(0.5)`](Self::split).
    #[doc(alias = "subdivide")]
    #[inline]
    #[must_use]
    pub fn split_half(&self) -> (Self, Self) {
        // A midpoint is a + (b − a)/2. The shorter (a + b)/2 would not always give `eval(0.5)`.
        let (left, right) = casteljau::split(self.points(), T::half());
        (left.into(), right.into())
    }

    /// The `ts.len() + 1` pieces between 0, each of `ts` in turn, and 1.
    ///
    /// Each is a [`subsegment`](Self::subsegment) of this curve, so rounding does not build up, and
    /// neighbours share their end point. Where `ts` decreases, the piece runs backwards.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let curve = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// let pieces: Vec<_> = curve.split_many(&[0.25, 0.5]).collect();
    /// assert_eq!(pieces.len(), 3);
    /// assert_eq!(pieces[1], curve.subsegment(0.25..0.5));
    /// ```
    pub fn split_many<'a>(
        &self,
        ts: &'a [T],
    ) -> impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + Clone + use<'a, T, D> {
        let curve = *self;
        (0..ts.len() + 1).map(move |piece| curve.subsegment(piece_range(ts, piece)))
    }

    /// The part of the curve from `range.start` to `range.end`.
    ///
    /// Its end points are [`eval`](Self::eval) of the two parameters, bit for bit. An empty range gives a
    /// single point, and a reversed range the part run backwards. Rounding is as for [`split`](Self::split).
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let curve = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// assert_eq!(curve.subsegment(0.0..0.3), curve.split(0.3).0);
    /// assert_eq!(curve.subsegment(1.0..0.0), curve.reverse());
    /// ```
    #[doc(alias = "split_range")]
    #[inline]
    #[must_use]
    pub fn subsegment(&self, range: Range<T>) -> Self {
        ends::subsegment(self.points(), range.start, range.end).into()
    }
}

/// The parameters of a piece, given the knots between the pieces.
#[inline(always)]
pub(crate) fn piece_range<T: Float>(knots: &[T], piece: usize) -> Range<T> {
    let start = if piece == 0 { T::zero() } else { knots[piece - 1] };
    start..knots.get(piece).copied().unwrap_or_else(T::one)
}
