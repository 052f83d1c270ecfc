//! Circles, ellipses and arcs.
//!
//! A cubic over an angle 4φ of the unit circle, with handles of length (4/3)·tan φ, has
//! 0 ≤ |B|² − 1 ≤ (4/27)·sin⁶φ / cos²φ. Its radial error is at most half of that, which for φ ≤ π/8 is below
//! 1.004·(2/27)·φ⁶. An ellipse is an affine image, and stretches the error by its larger radius at most.

use core::f64::consts::{FRAC_PI_2, TAU};

use num_traits::Float;

use super::Spline;
use crate::curve::CubicBezier;
use crate::error::{Error, check_tolerance, require};
use crate::numeric::{Point, Scalar};

/// The radial error of one cubic on the unit circle, over φ⁶.
const ERROR_PER_SIXTH_POWER: f64 = 1.004 * (2.0 / 27.0);

/// Bounds the loop for a type far finer than `f64`, in which a full turn takes under 500.
const MOST_SEGMENTS: f64 = 1e6;

/// An elliptical arc, described from its start so that a huge radius costs no accuracy.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc<T> {
    /// From the centre to the start.
    pub(crate) radial: Point<T>,
    /// From the centre to the point a positive quarter turn on.
    pub(crate) conjugate: Point<T>,
    pub(crate) larger_radius: T,
    /// At most a full turn either way.
    pub(crate) sweep: T,
    pub(crate) end: Point<T>,
}

impl<T: Float> Arc<T> {
    /// Draws the arc from the end of `spline`.
    pub(crate) fn append_to(&self, spline: &mut Spline<T>, tolerance: T) {
        let start = spline.end();
        let count = self.segment_count(tolerance, start);
        let step = self.sweep / T::of_count(count);
        let handle = T::of(4.0) / T::three() * (step / T::of(4.0)).tan();
        let mut from = (start, self.conjugate * handle);
        for index in 1..=count {
            let (half_sin, half_cos) = (step * T::of_count(index) * T::half()).sin_cos();
            let (sin, versine) = (T::two() * half_sin * half_cos, T::two() * half_sin * half_sin);
            // After whole quarter turns the handles should be exactly level.
            let snap = |x: T| if x.abs() < T::of(4.0) * T::epsilon() * self.sweep.abs() { T::zero() } else { x };
            let node = if index == count { self.end } else { start + (self.conjugate * sin - self.radial * versine) };
            let to = (node, (self.conjugate * snap(T::one() - versine) - self.radial * snap(sin)) * handle);
            spline.push(&CubicBezier { p0: from.0, p1: from.0 + from.1, p2: to.0 - to.1, p3: to.0 });
            from = to;
        }
    }

    fn segment_count(&self, tolerance: T, start: Point<T>) -> usize {
        let angle = self.sweep.abs().widen();
        // Rounding sets a floor: the arc's coordinates are at least as large as its ends and its bulge.
        let bulge = (angle * angle).min(8.0) / 32.0;
        let ends = (start.magnitude().greater(self.end.magnitude()) / self.larger_radius).widen();
        let relative = (tolerance / self.larger_radius).widen().max(4.0 * T::epsilon().widen() * bulge.max(ends));
        // The slack keeps a rounded quarter turn in one piece.
        let quarters = Float::ceil(angle / FRAC_PI_2 * (1.0 - 1e-6));
        let excess = |count: f64| ERROR_PER_SIXTH_POWER * Float::powi(angle / (4.0 * count), 6) / relative;
        let count = quarters.max(1.0);
        if excess(count) > 1.0 {
            Float::ceil(Float::powf(excess(1.0), 1.0 / 6.0)).min(MOST_SEGMENTS) as usize
        } else {
            count as usize
        }
    }
}

impl<T: Float> Spline<T, 2> {
    /// A closed spline within tolerance + [ρ] of a circle, from its rightmost point towards positive y.
    ///
    /// The four extreme points are nodes. From a tolerance of 2.8e-4·r up there are no others, and the handles
    /// have the classic length 4·(√2 − 1)/3·r.
    ///
    /// ```
    /// use casteljau::Spline;
    ///
    /// assert_eq!(Spline::circle((0.0, 0.0), 100.0, 0.03)?.segment_count(), 4);
    /// assert_eq!(Spline::circle((0.0, 0.0), 100.0, 0.001)?.segment_count(), 8);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] for a negative radius or anything not finite, [`Error::BadTolerance`], and
    /// [`Error::OutOfRange`] if a point overflows.
    ///
    /// [ρ]: crate#numerical-rules
    #[doc(alias = "add_circle")]
    pub fn circle(center: impl Into<Point<T>>, radius: T, tolerance: T) -> Result<Self, Error> {
        Self::ellipse(center, [radius, radius], T::zero(), tolerance)
    }

    /// An ellipse whose first axis is turned by `rotation` radians, as accurately as a [`circle`](Self::circle).
    ///
    /// # Errors
    ///
    /// As for [`circle`](Self::circle).
    #[doc(alias = "add_ellipse")]
    pub fn ellipse(
        center: impl Into<Point<T>>,
        radii: impl Into<Point<T>>,
        rotation: T,
        tolerance: T,
    ) -> Result<Self, Error> {
        let (center, radii) = (center.into(), radii.into());
        let [mut radial, mut conjugate] = axes(center, radii, rotation, tolerance)?;
        let mut spline = Self::point(center + radial);
        // One floor for all quarters keeps them alike.
        let reach = center.abs() + radial.abs().upper(conjugate.abs());
        let tolerance = tolerance.greater(T::of(4.0) * T::epsilon() * reach.magnitude());
        for _ in 0..4 {
            let (larger_radius, end) = (radii.magnitude(), center + conjugate);
            Arc { radial, conjugate, larger_radius, sweep: T::of(FRAC_PI_2), end }.append_to(&mut spline, tolerance);
            (radial, conjugate) = (conjugate, -radial);
        }
        spline.in_range().map(Self::into_closed)
    }

    /// An open spline along part of an [`ellipse`](Self::ellipse), and as accurate.
    ///
    /// It starts at the angle `start` and turns by `sweep`, in radians. The point at an angle θ is
    /// (rx·cos θ, ry·sin θ), rotated and moved to the centre. A full turn ends exactly where it starts.
    ///
    /// ```
    /// use casteljau::{Point, Spline};
    ///
    /// let half = Spline::arc((0.0, 0.0), (5.0, 5.0), 0.0, 0.0, std::f64::consts::PI, 0.01)?;
    /// assert!(half.end().distance(Point([-5.0, 0.0])) < 1e-14);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`circle`](Self::circle), and for a sweep of more than a full turn.
    #[doc(alias = "to_cubic_beziers", alias = "for_each_cubic_bezier")]
    pub fn arc(
        center: impl Into<Point<T>>,
        radii: impl Into<Point<T>>,
        rotation: T,
        start: T,
        sweep: T,
        tolerance: T,
    ) -> Result<Self, Error> {
        let (center, radii) = (center.into(), radii.into());
        let [major, minor] = axes(center, radii, rotation, tolerance)?;
        require(start.is_finite(), "start angle", "finite")?;
        require(sweep.abs() <= T::of(TAU), "sweep", "at most a full turn, in radians")?;
        let (sin, cos) = start.sin_cos();
        let (radial, conjugate) = (major * cos + minor * sin, minor * cos - major * sin);
        let is_full_turn = sweep.abs() == T::of(TAU);
        let end = center + if is_full_turn { radial } else { radial * sweep.cos() + conjugate * sweep.sin() };
        let mut spline = Self::point(center + radial);
        Arc { radial, conjugate, larger_radius: radii.magnitude(), sweep, end }.append_to(&mut spline, tolerance);
        spline.in_range()
    }
}

/// Checks the arguments of an ellipse and returns its two semi-axes.
fn axes<T: Float>(center: Point<T>, radii: Point<T>, rotation: T, tolerance: T) -> Result<[Point<T>; 2], Error> {
    check_tolerance(tolerance)?;
    require(center.is_finite(), "center", "finite")?;
    require(
        radii.is_finite() && radii.x() >= T::zero() && radii.y() >= T::zero(),
        "radius",
        "finite and not negative",
    )?;
    require(rotation.is_finite(), "rotation", "finite")?;
    let direction = Point([rotation.cos(), rotation.sin()]);
    Ok([direction * radii.x(), direction.left() * radii.y()])
}
