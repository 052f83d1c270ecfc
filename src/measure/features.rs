//! Extrema, inflections and area.

use num_traits::Float;

use crate::curve::CubicBezier;
use crate::numeric::{Point, Scalar, Scale, sign_changes, sign_changes_beyond};

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// The parameters in (0, 1) where some coordinate turns back, in order and without repeats.
    ///
    /// Between them the curve is monotone on every axis, to rounding. A coordinate that only pauses does not turn back.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let arch = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// assert!(arch.extrema().eq([0.5]));
    /// ```
    #[doc(alias = "extrema_ranges", alias = "for_each_monotonic")]
    pub fn extrema(&self) -> impl Iterator<Item = T> + Clone + use<T, D> {
        let sides = self.scaled(T::half()).sides();
        let roots: [[T; 2]; D] = core::array::from_fn(|axis| sign_changes(sides.map(|side| side[axis])));
        let after = move |last: T| {
            let next = roots.as_flattened().iter().filter(|&&t| t > last).fold(T::one(), |least, &t| least.lesser(t));
            (next < T::one()).then_some(next)
        };
        core::iter::successors(after(T::zero()), move |&last| after(last))
    }

    /// The parts of an interval between the extrema in it, as their starts and ends.
    pub(crate) fn monotone_parts(&self, start: T, end: T) -> impl Iterator<Item = (T, T)> + use<T, D> {
        let turns = self.extrema().filter(move |&t| start < t && t < end);
        core::iter::once(start).chain(turns.clone()).zip(turns.chain([end]))
    }
}

impl<T: Float> CubicBezier<T, 2> {
    /// The parameters in (0, 1) where the curvature changes sign, in order. There are at most two.
    ///
    /// A curve that is straight to within rounding has none, and a cusp is not an inflection.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let wave = CubicBezier::new((0.0, 0.0), (2.0, 4.0), (4.0, -4.0), (6.0, 0.0));
    /// assert!(wave.inflections().eq([0.5]));
    /// ```
    #[doc(alias = "for_each_inflection_t")]
    pub fn inflections(&self) -> impl Iterator<Item = T> + Clone + use<T> {
        let curve = self.scaled(Scale::of(self.magnitude()).factor);
        let [a, b, c] = curve.sides();
        // The Bernstein coefficients of B′ × B″.
        let turning = [a.cross(b), a.cross(c) * T::half(), b.cross(c)];
        let noise = curve.rounding_allowance() * curve.longest_side();
        let is_bent = turning.iter().any(|value| value.abs() > noise);
        // Each of the two products of rounded sides errs by 3·u, and their difference by u more.
        let rounding =
            |u: Point<T>, v: Point<T>| T::two() * T::epsilon() * ((u.x() * v.y()).abs() + (u.y() * v.x()).abs());
        let roundings = [rounding(a, b), rounding(a, c) * T::half(), rounding(b, c)];
        sign_changes_beyond(turning, roundings).into_iter().filter(move |&t| is_bent && t < T::one())
    }

    /// The area between the curve and the line from its end back to its start.
    ///
    /// **It is taken from the chord, not from the origin**, so the areas of a path's segments do not add up to the
    /// path's, as kurbo's do. `Spline::signed_area` gives that.
    ///
    /// It is positive where the boundary runs around to the [left](Point::left), which is anticlockwise
    /// with y up. A region wound twice counts twice.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let arch = CubicBezier::new((10.0, 0.0), (10.0, 5.0), (0.0, 5.0), (0.0, 0.0));
    /// assert_eq!(arch.signed_area(), 30.0);
    /// ```
    #[inline]
    #[must_use]
    pub fn signed_area(&self) -> T {
        let (a, b, c) = (self.p1 - self.p0, self.p2 - self.p0, self.p3 - self.p0);
        (a.cross(b + c) + T::two() * b.cross(c)) * T::three() / T::of(20.0)
    }
}
