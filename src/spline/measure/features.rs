//! Boxes, extrema, inflections and area, each from those of the segments.

use num_traits::Float;

use crate::measure::BoundingBox;
use crate::numeric::{Point, Scalar};
use crate::spline::{Location, Spline};

impl<T: Float, const D: usize> Spline<T, D> {
    /// The box around all control points, which contains the spline.
    #[must_use]
    pub fn control_box(&self) -> BoundingBox<T, D> {
        self.segments().fold(self.start_box(), |bounds, segment| bounds.union(&segment.control_box()))
    }

    /// The tight box around the spline, with each side within [ρ] of the true one.
    ///
    /// [ρ]: crate#numerical-rules
    #[must_use]
    pub fn bounding_box(&self) -> BoundingBox<T, D> {
        self.segments().fold(self.start_box(), |bounds, segment| bounds.union(&segment.bounding_box()))
    }

    fn start_box(&self) -> BoundingBox<T, D> {
        BoundingBox { min: self.start(), max: self.start() }
    }

    /// The [`extrema`](crate::CubicBezier::extrema) inside each segment, in order.
    pub fn extrema(&self) -> impl Iterator<Item = Location<T>> + Clone {
        self.segments().enumerate().flat_map(|(segment, curve)| curve.extrema().map(move |t| Location { segment, t }))
    }
}

impl<T: Float> Spline<T, 2> {
    /// The [`inflections`](crate::CubicBezier::inflections) inside each segment, in order.
    pub fn inflections(&self) -> impl Iterator<Item = Location<T>> + Clone {
        self.segments()
            .enumerate()
            .flat_map(|(segment, curve)| curve.inflections().map(move |t| Location { segment, t }))
    }

    /// The area inside the spline, taking an open one as closed by a line.
    ///
    /// It is positive where the boundary runs around to the [left](Point::left), which is anticlockwise with y
    /// up. A region wound twice counts twice.
    #[doc(alias = "area")]
    #[must_use]
    pub fn signed_area(&self) -> T {
        let fan = |a: Point<T>, b: Point<T>| (a - self.start()).cross(b - a) * T::half();
        self.segments().fold(T::zero(), |area, segment| area + (segment.signed_area() + fan(segment.p0, segment.p3)))
    }
}
