//! Evaluation by de Casteljau's algorithm.

use num_traits::Float;

use super::fill::fill_points;
use super::{CubicBezier, casteljau, ends};
use crate::numeric::{Point, Scalar, Scale, Twofold};

/// The points that de Casteljau's algorithm passes through, from [`CubicBezier::construction`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Construction<T, const D: usize = 2> {
    /// One point on each side of the control polygon.
    pub first: [Point<T, D>; 3],
    /// One point between each pair of those. The line through them is the tangent.
    pub second: [Point<T, D>; 2],
    /// The point on the curve.
    pub point: Point<T, D>,
}

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// The point at `t`, by de Casteljau's algorithm.
    ///
    /// t = 0 and t = 1 give the end points bit for bit, and a coordinate that all control points share stays
    /// exact. In between, each coordinate is within 7.5·ε·M of the true one. Outside [0, 1] the curve is
    /// extrapolated.
    ///
    /// ```
    /// use casteljau::{CubicBezier, Point};
    ///
    /// let curve = CubicBezier::new((40.0, 100.0), (80.0, 20.0), (150.0, 180.0), (260.0, 100.0));
    /// assert_eq!(curve.eval(0.5), Point([123.75, 100.0]));
    /// assert_eq!(curve.eval(1.0), curve.p3);
    /// ```
    #[doc(alias = "sample")]
    #[inline]
    #[must_use]
    pub fn eval(&self, t: T) -> Point<T, D> {
        ends::eval(|| self.points(), t)
    }

    /// Writes [`eval`](Self::eval) of each parameter to `out`: the same bits, with vector instructions.
    ///
    /// ```
    /// use casteljau::{CubicBezier, Point};
    ///
    /// let curve = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// let mut points = [Point::zero(); 3];
    /// curve.eval_many(&[0.0, 0.5, 1.0], &mut points);
    /// assert_eq!(points, [curve.p0, Point([4.0, 6.0]), curve.p3]);
    /// ```
    ///
    /// # Panics
    ///
    /// If `ts` and `out` differ in length.
    #[inline]
    pub fn eval_many(&self, ts: &[T], out: &mut [Point<T, D>]) {
        fill_points::<ends::ExactEnds, T, D>(|| self.points(), ts, out);
    }

    /// The point at `t`, as if computed in twice the precision and then rounded.
    ///
    /// This is de Casteljau's algorithm with its rounding errors carried along. For t in [0, 1] a coordinate x
    /// errs by at most ε/2·|x| + 256·ε²·x̃, where x̃ is the same coordinate of the curve on the absolute values
    /// of the control points. So it keeps its relative accuracy near a multiple root, where
    /// [`eval`](Self::eval) gives noise. It costs about ten times as much.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// // (2t − 1)³, next to its triple root.
    /// let curve = CubicBezier::from([[-1.0], [1.0], [-1.0], [1.0]]);
    /// assert_eq!(curve.eval_accurate(0.5 + 2f64.powi(-31))[0], 2f64.powi(-90));
    /// ```
    // With `eval_from_nearer_end` a step's three roundings add at most 5·u of the level's x̃, so the error
    // terms stay below 15·u·x̃. A step rounds them at sizes that sum to under 200·u·x̃: 150·ε²·x̃ in all.
    #[must_use]
    pub fn eval_accurate(&self, t: T) -> Point<T, D> {
        if t == T::zero() || t == T::one() {
            return self.eval(t);
        }
        // On the curve no value outgrows the control points, so those go near the top of the range. That leaves
        // the most room for a result far below them. A derivative carried along might overflow there.
        let has_headroom = T::is_plain() && t > T::zero() && t < T::one();
        let headroom = if has_headroom { T::epsilon() / T::min_positive_value() } else { T::one() };
        let scales = self.reach().0.map(|reach| Scale::of(reach / headroom));
        let (factors, units) = (Point(scales.map(|scale| scale.factor)), Point(scales.map(|scale| scale.unit)));
        let points = self.points().map(|point| Twofold::exact(point.zip(factors, T::mul)));
        casteljau::eval_from_nearer_end(points, t).rounded().zip(units, T::mul)
    }

    /// The intermediate points of de Casteljau's algorithm at `t`, for drawing it.
    ///
    /// ```
    /// use casteljau::{CubicBezier, Point};
    ///
    /// let curve = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// let steps = curve.construction(0.5);
    /// assert_eq!(steps.second, [Point([2.0, 6.0]), Point([6.0, 6.0])]);
    /// assert_eq!(steps.point, curve.eval(0.5));
    /// ```
    #[must_use]
    pub fn construction(&self, t: T) -> Construction<T, D> {
        let (left, right) = self.split(t);
        Construction {
            first: [left.p1, self.p1.lerp(self.p2, t), right.p2],
            second: [left.p2, right.p1],
            point: left.p3,
        }
    }
}
