//! The point, the derivatives and the curvature at a location.

use num_traits::Float;

use super::{Location, Spline};
#[cfg(doc)]
use crate::curve::CubicBezier;
use crate::numeric::Point;

impl<T: Float, const D: usize> Spline<T, D> {
    /// The point at a location, as [`CubicBezier::eval`] gives it.
    ///
    /// # Panics
    ///
    /// If there is no such segment.
    #[doc(alias = "sample")]
    #[must_use]
    #[track_caller]
    pub fn eval(&self, location: impl Into<Location<T>>) -> Point<T, D> {
        let Location { segment, t } = location.into();
        self.segment(segment).eval(t)
    }

    /// The unit tangent at a location, as [`CubicBezier::tangent`] gives it.
    ///
    /// # Panics
    ///
    /// If there is no such segment.
    #[must_use]
    #[track_caller]
    pub fn tangent(&self, location: impl Into<Location<T>>) -> Option<Point<T, D>> {
        let Location { segment, t } = location.into();
        self.segment(segment).tangent(t)
    }

    /// The first derivative by the segment's own t, as [`CubicBezier::derivative`] gives it.
    ///
    /// It is zero at the ends of a line, and its length may jump at a smooth joint. For the direction of travel, use
    /// [`tangent`](Self::tangent).
    ///
    /// # Panics
    ///
    /// If there is no such segment.
    #[doc(alias = "deriv", alias = "velocity")]
    #[must_use]
    #[track_caller]
    pub fn derivative(&self, location: impl Into<Location<T>>) -> Point<T, D> {
        let Location { segment, t } = location.into();
        self.segment(segment).derivative(t)
    }

    /// The second derivative by the segment's own t, as [`CubicBezier::second_derivative`] gives it.
    ///
    /// # Panics
    ///
    /// If there is no such segment.
    #[must_use]
    #[track_caller]
    pub fn second_derivative(&self, location: impl Into<Location<T>>) -> Point<T, D> {
        let Location { segment, t } = location.into();
        self.segment(segment).second_derivative(t)
    }

    /// The curvature at a location, as [`CubicBezier::curvature`] gives it. At a node it is that of the location's
    /// own segment.
    ///
    /// # Panics
    ///
    /// If there is no such segment.
    #[must_use]
    #[track_caller]
    pub fn curvature(&self, location: impl Into<Location<T>>) -> Option<T> {
        let Location { segment, t } = location.into();
        self.segment(segment).curvature(t)
    }
}

impl<T: Float> Spline<T, 2> {
    /// [`curvature`](Self::curvature), positive where the spline turns to the [left](Point::left).
    ///
    /// # Panics
    ///
    /// If there is no such segment.
    #[must_use]
    #[track_caller]
    pub fn signed_curvature(&self, location: impl Into<Location<T>>) -> Option<T> {
        let Location { segment, t } = location.into();
        self.segment(segment).signed_curvature(t)
    }
}
