//! A bound that turns with what it holds.
//!
//! A box around a slanted stretch is loose by its length, so a search near it must open every box within that. A
//! capsule is loose only by the stretch's bend, or by the width of a bundle of parallel lines.

use num_traits::Float;

use crate::curve::CubicBezier;
use crate::numeric::{Point, Scalar};

/// The points within `radius` of the line from one end to the other.
#[derive(Clone, Copy)]
pub(super) struct Capsule<const D: usize> {
    ends: [Point<f64, D>; 2],
    radius: f64,
}

impl<const D: usize> Capsule<D> {
    /// `rounding` must cover that of a distance from the axis, here and in any query.
    pub(super) fn around(curve: &CubicBezier<f64, D>, rounding: f64) -> Self {
        let axis = Self { ends: [curve.p0, curve.p3], radius: 0.0 };
        Self { radius: axis.reach([curve.p1, curve.p2]) + rounding, ..axis }
    }

    /// A capsule around both, along the two of their ends that are furthest apart.
    pub(super) fn union(&self, other: &Self, rounding: f64) -> Self {
        let ([a, b], [c, d]) = (self.ends, other.ends);
        let length = |[from, to]: [Point<f64, D>; 2]| (to - from).square();
        let longer = |best, ends| if length(ends) > length(best) { ends } else { best };
        let axis =
            Self { ends: [[c, d], [a, c], [a, d], [b, c], [b, d]].into_iter().fold([a, b], longer), radius: 0.0 };
        let radius = (axis.reach(self.ends) + self.radius).greater(axis.reach(other.ends) + other.radius);
        Self { radius: radius + rounding, ..axis }
    }

    /// A lower bound on the distance from a point to anything inside.
    #[inline]
    pub(super) fn distance_to(&self, point: Point<f64, D>) -> f64 {
        Float::sqrt(self.square_from_axis(point)) - self.radius
    }

    /// The distance from the axis of the further of two points.
    fn reach(&self, [a, b]: [Point<f64, D>; 2]) -> f64 {
        Float::sqrt(self.square_from_axis(a).greater(self.square_from_axis(b)))
    }

    #[inline]
    fn square_from_axis(&self, point: Point<f64, D>) -> f64 {
        let (axis, offset) = (self.ends[1] - self.ends[0], point - self.ends[0]);
        (offset - axis * offset.projection_on(axis).within_unit()).square()
    }
}

impl Capsule<2> {
    /// Whether the other lies more than `margin` to one side of this one.
    #[inline]
    pub(super) fn is_beside(&self, other: &Self, margin: f64) -> bool {
        let axis = self.ends[1] - self.ends[0];
        let [a, b] = other.ends.map(|end| axis.cross(end - self.ends[0]));
        let clearance = a.lesser(b).greater(-a.greater(b)).greater(0.0);
        clearance.squared() > (self.radius + other.radius + margin).squared() * axis.square() + f64::MIN_POSITIVE
    }
}
