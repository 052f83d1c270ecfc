//! Derivatives, tangent and curvature.

use num_traits::Float;

use super::{CubicBezier, casteljau};
use crate::numeric::{Point, Scalar, Scale, Twofold};

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// The first derivative at `t`: the velocity. It is zero at a retracted handle and at a cusp.
    #[doc(alias = "deriv")]
    #[inline(always)]
    #[must_use]
    pub fn derivative(&self, t: T) -> Point<T, D> {
        blend(self.sides(), t) * T::three()
    }

    /// The second derivative at `t`: the acceleration.
    #[inline]
    #[must_use]
    pub fn second_derivative(&self, t: T) -> Point<T, D> {
        let [first, middle, last] = self.sides();
        (middle - first).lerp(last - middle, t) * T::of(6.0)
    }

    /// The third derivative, which is the same for every t.
    #[inline]
    #[must_use]
    pub fn third_derivative(&self) -> Point<T, D> {
        let [first, middle, last] = self.sides();
        ((last - middle) - (middle - first)) * T::of(6.0)
    }

    /// The unit vector along which the curve travels at `t`.
    ///
    /// Where the derivative vanishes, at a retracted handle or a cusp, this is the limit: from above t, or at
    /// t = 1 from below. `None` if the curve is a single point or anything is not finite.
    ///
    /// ```
    /// use casteljau::{CubicBezier, Point};
    ///
    /// let line = CubicBezier::line((0.0, 0.0), (15.0, 0.0));
    /// assert_eq!(line.derivative(1.0), Point::zero());
    /// assert_eq!(line.tangent(1.0), Some(Point([1.0, 0.0])));
    /// ```
    #[must_use]
    pub fn tangent(&self, t: T) -> Option<Point<T, D>> {
        let (curve, _) = self.differentiable();
        let velocity = curve.accurate_velocity(t);
        if velocity != Point::zero() {
            return velocity.normalize();
        }
        // Near t the velocity is the second derivative times the step, or the third times its square.
        let acceleration = curve.acceleration_at_rest(t);
        if acceleration != Point::zero() {
            return (if t == T::one() { -acceleration } else { acceleration }).normalize();
        }
        curve.third_derivative().normalize()
    }

    /// The curvature at `t`: one over the radius of the circle that fits there.
    ///
    /// It is 0 all along a curve that is straight to within rounding. On any other it is unbounded where the
    /// derivative vanishes, which gives `None`, as do a single point and anything not finite.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let arch = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// assert_eq!(arch.curvature(0.5), Some(1.0 / 3.0));
    /// assert_eq!(arch.signed_curvature(0.5), Some(-1.0 / 3.0));
    /// ```
    #[must_use]
    pub fn curvature(&self, t: T) -> Option<T> {
        self.curvature_by(t, |bend| planes::<D>().fold(T::zero(), |sum, (i, j)| Point([sum, bend(i, j)]).length()))
    }

    /// `across` gives the part of the acceleration at right angles to the tangent, from that part in each plane of
    /// two axes.
    fn curvature_by(&self, t: T, across: impl Fn(&dyn Fn(usize, usize) -> T) -> T) -> Option<T> {
        let (curve, scale) = self.differentiable();
        if !t.is_finite() || !curve.is_finite() || curve.is_point() {
            return None;
        } else if curve.is_straight() {
            return Some(T::zero());
        }
        let ([a, b, c], s) = (curve.sides(), T::one() - t);
        let velocity = curve.accurate_velocity(t) * T::three();
        let (speed, tangent) = (velocity.length(), velocity.normalize()?);
        let across = if cancels(curve.sides(), t) {
            let acceleration = curve.second_derivative(t);
            across(&|i, j| tangent.minor(acceleration, i, j))
        } else {
            // B′ × B″ from its own coefficients. Beside a retracted handle the two are parallel but for noise.
            let weights = [s / speed * s, s / speed * t, t / speed * t].map(|weight| weight * T::of(18.0));
            across(&|i, j| {
                a.minor(b, i, j) * weights[0] + a.minor(c, i, j) * weights[1] + b.minor(c, i, j) * weights[2]
            })
        };
        let curvature = across / speed / speed * scale.factor;
        curvature.is_finite().then_some(curvature)
    }

    /// Whether the sides are parallel, as far as their own rounding lets one tell: 3·u in each product.
    fn is_straight(&self) -> bool {
        let [a, b, c] = self.sides();
        [(a, b), (a, c), (b, c)].into_iter().all(|(u, v)| {
            planes::<D>().all(|(i, j)| u.minor(v, i, j).abs() <= T::three() * T::epsilon() * (u[i] * v[j]).abs())
        })
    }

    /// This curve at a scale where products of its sides are safe.
    fn differentiable(&self) -> (Self, Scale<T>) {
        // The second term keeps the points themselves finite when the curve is tiny and far away.
        let floor = self.magnitude() * T::min_positive_value();
        let scale = Scale::of(self.longest_side().greater(floor));
        (self.scaled(scale.factor), scale)
    }

    /// A third of the derivative, with a reliable direction even where its terms cancel.
    fn accurate_velocity(&self, t: T) -> Point<T, D> {
        if !cancels(self.sides(), t) {
            return blend(self.sides(), t);
        }
        casteljau::eval_from_nearer_end(self.exact_sides(), t).rounded()
    }

    /// A positive multiple of the second derivative where the first is zero, reliable even where its terms cancel.
    ///
    /// One level on the sides gives u and w. The second derivative is 6·(w − u), and the first is 3·((1 − t)·u + t·w).
    /// Where that is zero, w = (1 − t)·(w − u) and u = −t·(w − u).
    fn acceleration_at_rest(&self, t: T) -> Point<T, D> {
        let [a, b, c] = self.exact_sides();
        let level = |pair: [Twofold<T, D>; 2]| casteljau::eval_from_nearer_end(pair, t).rounded();
        if t > T::half() { -level([a, b]) } else { level([b, c]) }
    }

    fn exact_sides(&self) -> [Twofold<T, D>; 3] {
        let p = self.points();
        [0, 1, 2].map(|i| Twofold::sum(p[i + 1], -p[i]))
    }
}

impl<T: Float> CubicBezier<T, 2> {
    /// [`curvature`](Self::curvature), positive where the curve turns to the [left](Point::left).
    #[must_use]
    pub fn signed_curvature(&self, t: T) -> Option<T> {
        self.curvature_by(t, |bend| bend(0, 1))
    }
}

/// Each pair of axes.
fn planes<const D: usize>() -> impl Iterator<Item = (usize, usize)> {
    (1..D).flat_map(|j| (0..j).map(move |i| (i, j)))
}

/// Whether the terms of the velocity cancel by more than two bits, as they do near a cusp.
fn cancels<T: Float, const D: usize>(sides: [Point<T, D>; 3], t: T) -> bool {
    blend(sides, t).magnitude() * T::of(4.0) < blend(sides.map(Point::abs), t).magnitude()
}

/// A quadratic by its Bernstein weights, which keeps a tiny value beside a zero end accurate.
#[inline(always)]
fn blend<T: Float, const D: usize>([a, b, c]: [Point<T, D>; 3], t: T) -> Point<T, D> {
    let s = T::one() - t;
    a * (s * s) + b * (T::two() * s * t) + c * (t * t)
}
