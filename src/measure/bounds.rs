//! Boxes around a curve, and other bounds from its control points.

use num_traits::Float;

use crate::curve::{CubicBezier, casteljau};
use crate::numeric::{Point, Scalar, sign_changes};

/// A box with sides along the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BoundingBox<T, const D: usize = 2> {
    /// The least coordinate on each axis.
    pub min: Point<T, D>,
    /// The greatest coordinate on each axis.
    pub max: Point<T, D>,
}

impl<T: Float, const D: usize> BoundingBox<T, D> {
    /// The extent on each axis.
    #[inline]
    #[must_use]
    pub fn size(&self) -> Point<T, D> {
        self.max - self.min
    }

    /// Whether the point is inside the box or on its boundary.
    #[inline]
    #[must_use]
    pub fn contains(&self, point: impl Into<Point<T, D>>) -> bool {
        let point = point.into();
        (0..D).all(|axis| self.min[axis] <= point[axis] && point[axis] <= self.max[axis])
    }

    /// The smallest box around the corners of both. A NaN in either is passed on.
    #[inline]
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self {
            min: self.min.zip(other.min, |a, b| if a.is_nan() { a } else { a.lesser(b) }),
            max: self.max.zip(other.max, |a, b| if a.is_nan() { a } else { a.greater(b) }),
        }
    }

    /// Whether the two have a point in common. Boxes that only touch do, and a box with a NaN does not.
    #[doc(alias = "overlaps")]
    #[inline]
    #[must_use]
    pub fn intersects(&self, other: &Self) -> bool {
        (0..D).fold(true, |all, axis| {
            let reaches = |a: &Self, b: &Self| a.max[axis].is_at_least(b.min[axis]);
            all & reaches(self, other) & reaches(other, self) & reaches(self, self) & reaches(other, other)
        })
    }

    /// The box with every side moved outwards by `margin`, or inwards if that is negative.
    ///
    /// A box that shrinks past nothing has `min` above `max`, and neither contains nor intersects anything.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let left = CubicBezier::line((0.0, 0.0), (4.0, 3.0)).bounding_box();
    /// let right = CubicBezier::line((5.0, 0.0), (9.0, 3.0)).bounding_box();
    /// assert!(!left.intersects(&right) && left.inflate(1.0).intersects(&right));
    /// ```
    #[inline]
    #[must_use]
    pub fn inflate(&self, margin: T) -> Self {
        Self { min: self.min - Point([margin; D]), max: self.max + Point([margin; D]) }
    }

    /// Whether boxes without a NaN are more than `margin` apart on some axis.
    #[inline(always)]
    pub(crate) fn is_apart_from(&self, other: &Self, margin: T) -> bool {
        (self.min - other.max).upper(other.min - self.max).reduce(T::greater) > margin
    }

    /// [`union`](Self::union) for boxes without a NaN.
    #[inline(always)]
    pub(crate) fn finite_union(&self, other: &Self) -> Self {
        Self { min: self.min.lower(other.min), max: self.max.upper(other.max) }
    }

    #[inline(always)]
    pub(crate) fn between(a: Point<T, D>, b: Point<T, D>) -> Self {
        Self { min: a.lower(b), max: a.upper(b) }
    }

    /// The vector from the box to the point: zero inside it.
    #[inline(always)]
    pub(crate) fn offset_to(&self, point: Point<T, D>) -> Point<T, D> {
        point - point.upper(self.min).lower(self.max)
    }
}

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// The box around the four control points, which contains the curve.
    #[inline]
    #[must_use]
    pub fn control_box(&self) -> BoundingBox<T, D> {
        let [a, b, c, d] = self.points().map(|point| BoundingBox { min: point, max: point });
        a.union(&b).union(&c.union(&d))
    }

    /// [`control_box`](Self::control_box) for a curve without a NaN.
    #[inline(always)]
    pub(crate) fn finite_control_box(&self) -> BoundingBox<T, D> {
        BoundingBox::between(self.p0, self.p1).finite_union(&BoundingBox::between(self.p2, self.p3))
    }

    /// The largest distance between corresponding control points. It bounds the distance at every common parameter.
    #[inline]
    pub(crate) fn control_distance(&self, other: &Self) -> T {
        let inner = (self.p1 - other.p1).square().greater((self.p2 - other.p2).square());
        inner.greater((self.p0 - other.p0).square()).greater((self.p3 - other.p3).square()).sqrt()
    }

    /// The tight box around the curve. Each side is within [ρ] of the true one, and exact at an end point.
    ///
    /// ```
    /// use casteljau::{CubicBezier, Point};
    ///
    /// let arch = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// assert_eq!(arch.bounding_box().max, Point([8.0, 6.0]));
    /// assert_eq!(arch.control_box().max, Point([8.0, 8.0]));
    /// ```
    ///
    /// [ρ]: crate#numerical-rules
    #[inline]
    #[must_use]
    pub fn bounding_box(&self) -> BoundingBox<T, D> {
        // Squares of the sides must not overflow, nor underflow while a side is above ε·M. A NaN fails both tests.
        let square = |point: Point<T, D>| point.zip(point, T::mul);
        let size = ((square(self.p0) + square(self.p1)) + (square(self.p2) + square(self.p3))).reduce(T::add);
        let least = T::min_positive_value() / (T::epsilon() * T::epsilon().squared());
        if !(size.is_at_least(least) && size <= least.recip()) {
            return self.bounding_box_at_any_scale();
        }
        // No branch depends on the shape, for a third of real curves turn and no pattern says which.
        let mut bounds = BoundingBox::between(self.p0, self.p3);
        let [a, b, c] = self.sides();
        let discriminant = square(b) - a.zip(c, T::mul);
        // As in `sign_changes`, the roots in the odds t / (1 − t) are q/c and a/q.
        let q = discriminant.zip(b, |discriminant, b| -(b + discriminant.greater(T::zero()).sqrt().copysign(b)));
        for t in [q.zip(q + c, T::div), a.zip(a + q, T::div)] {
            let t = t.zip(discriminant, |t, discriminant| {
                let turns = discriminant.exceeds(T::zero()) & (t > T::zero()) & (t < T::one());
                if turns { t } else { T::zero() }
            });
            // At a turn, de Casteljau's last two points are level with the curve's. With no turn this is the start.
            let value = self.p0 + t.zip((a + a) + t.zip(b - a, T::mul), T::mul);
            bounds = BoundingBox { min: value.lower(bounds.min), max: value.upper(bounds.max) };
        }
        bounds
    }

    #[cold]
    #[inline(never)]
    fn bounding_box_at_any_scale(&self) -> BoundingBox<T, D> {
        let mut bounds = BoundingBox::between(self.p0, self.p3);
        let mut handles_inside = true;
        for axis in 0..D {
            let (low, high) = (bounds.min[axis], bounds.max[axis]);
            let (p1, p2) = (self.p1[axis], self.p2[axis]);
            handles_inside &= (low <= p1) & (p1 <= high) & (low <= p2) & (p2 <= high) & !self.p0[axis].is_nan();
        }
        if handles_inside {
            return bounds;
        }
        for axis in 0..D {
            let values @ [a, b, c, d] = casteljau::axis_values(&self.points(), axis);
            // Halves, because the sides of a finite curve may overflow.
            let halves @ [a, b, c, d] = [a * T::half(), b * T::half(), c * T::half(), d * T::half()];
            for t in sign_changes([b - a, c - b, d - c]) {
                // A missing root is evaluated at 0, which passes a NaN on and changes nothing else.
                let value = casteljau::eval(halves, if t < T::one() { t } else { T::zero() }) * T::two();
                let value = if t < T::one() || value.is_nan() { value } else { values[0] };
                bounds.min[axis] = bounds.min[axis].lesser(value);
                bounds.max[axis] = bounds.max[axis].greater(value);
            }
        }
        bounds
    }
}
