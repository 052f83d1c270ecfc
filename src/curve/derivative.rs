//! Derivatives, tangent and curvature.

use num_traits::Float;

use super::{CubicBezier, casteljau};
use crate::numeric::{Point, Scalar, Scale, Twofold};

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// The first derivative at `t`: the velocity. It is zero at a retracted handle and at a cusp.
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
        let acceleration = curve.second_derivative(t);
        if acceleration != Point::zero() {
            return (if t == T::one() { -acceleration } else { acceleration }).normalize();
        }
        curve.third_derivative().normalize()
    }

    /// The curvature at `t`: one over the radius of the circle that fits there.
    ///
    /// Where the derivative vanishes it is 0 on a straight curve. On any other it is unbounded there, which
    /// gives `None`, as do a single point and anything not finite.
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
        self.curvature_by(t, |tangent, acceleration| {
            let scale = Scale::of(acceleration.magnitude());
            tangent.wedge_square(acceleration * scale.factor).sqrt() * scale.unit
        })
    }

    /// `across` gives the part of the acceleration at right angles to the unit tangent.
    fn curvature_by(&self, t: T, across: impl Fn(Point<T, D>, Point<T, D>) -> T) -> Option<T> {
        let (curve, scale) = self.differentiable();
        let velocity = curve.accurate_velocity(t) * T::three();
        let acceleration = curve.second_derivative(t);
        if velocity == Point::zero() {
            let straight = acceleration.wedge_square(curve.third_derivative()) == T::zero();
            return (straight && !curve.is_point()).then(T::zero);
        }
        let speed = velocity.length();
        let curvature = across(velocity.normalize()?, acceleration) / speed / speed * scale.factor;
        curvature.is_finite().then_some(curvature)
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
        let sides = self.sides();
        let velocity = blend(sides, t);
        let terms = blend([sides[0].abs(), sides[1].abs(), sides[2].abs()], t);
        if velocity.magnitude() * T::of(4.0) >= terms.magnitude() {
            return velocity;
        }
        let p = self.points();
        let exact_sides = [0, 1, 2].map(|i| Twofold::sum(p[i + 1], -p[i]));
        casteljau::eval_from_nearer_end(exact_sides, t).rounded()
    }
}

impl<T: Float> CubicBezier<T, 2> {
    /// [`curvature`](Self::curvature), positive where the curve turns to the [left](Point::left).
    #[must_use]
    pub fn signed_curvature(&self, t: T) -> Option<T> {
        self.curvature_by(t, Point::cross)
    }
}

/// A quadratic by its Bernstein weights, which keeps a tiny value beside a zero end accurate.
#[inline(always)]
fn blend<T: Float, const D: usize>([a, b, c]: [Point<T, D>; 3], t: T) -> Point<T, D> {
    let s = T::one() - t;
    a * (s * s) + b * (T::two() * s * t) + c * (t * t)
}
