//! Solving for a coordinate.

use num_traits::Float;

use super::line::{Breakpoint, ScalarCubic};
use crate::curve::{CubicBezier, casteljau};
use crate::error::{Error, in_range, require};
use crate::numeric::{Point, Scalar, Scale, Twofold, allowance};

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// Every t in [0, 1] at which the coordinate on an axis has a value, in order and without repeats.
    ///
    /// There are at most three. They are solved in twice the precision of `f64`, so they stay accurate where the
    /// coordinate is flat. A turn that falls short of the value by no more than [ρ] of that axis counts as reaching it,
    /// so a side of the [`bounding_box`](Self::bounding_box) is found. A coordinate that has the value all along
    /// gives 0 and 1.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let arch = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// assert!(arch.solve_coordinate(1, 4.5)?.eq([0.25, 0.75]));
    /// assert!(arch.solve_coordinate(1, 6.0)?.eq([0.5]));
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::NonFinite`] for the curve, and [`Error::BadArgument`] if there is no such axis or the value is not
    /// finite.
    ///
    /// [ρ]: crate#numerical-rules
    #[doc(alias = "solve_t_for_x", alias = "solve_t_for_y", alias = "roots")]
    pub fn solve_coordinate(
        &self,
        axis: usize,
        value: T,
    ) -> Result<impl Iterator<Item = T> + Clone + use<T, D>, Error> {
        self.check()?;
        require(axis < D, "axis", "less than the dimension")?;
        require(value.is_finite(), "value", "finite")?;
        let coordinates = casteljau::axis_values(&self.points(), axis);
        let slack = allowance(Point(coordinates).magnitude());
        let mut ts = solve(coordinates.map(T::widen), value.widen(), slack.widen())?.map(|t| t.map(T::of));
        let mut last = None;
        for t in ts.iter_mut().filter(|t| t.is_some()) {
            if core::mem::replace(&mut last, *t) == *t {
                *t = None;
            }
        }
        Ok(ts.into_iter().flatten())
    }
}

impl<T: Float> CubicBezier<T, 2> {
    /// The y of an easing curve at `x`, as for the CSS function `cubic-bezier`.
    ///
    /// It stays accurate where x is flat and the curve is vertical. Before the start it is the start's y, and after
    /// the end the end's.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let ease_in_out = CubicBezier::<f64>::new((0.0, 0.0), (0.42, 0.0), (0.58, 1.0), (1.0, 1.0));
    /// assert!((ease_in_out.y_at_x(0.25)? - 0.129_162).abs() < 1e-6);
    /// assert_eq!(ease_in_out.y_at_x(1.0)?, 1.0);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::NonFinite`] for the curve, and [`Error::BadArgument`] if `x` is NaN, or the curve does not end to the
    /// right of its start, or goes back on the way by more than [ρ].
    ///
    /// [ρ]: crate#numerical-rules
    #[doc(alias = "ease", alias = "easing", alias = "cubic-bezier", alias = "solve_y_for_x")]
    pub fn y_at_x(&self, x: T) -> Result<T, Error> {
        self.check()?;
        require(!x.is_nan(), "x", "a number")?;
        let [xs, ys] = [0, 1].map(|axis| casteljau::axis_values(&self.points(), axis).map(T::widen));
        let slack = allowance(self.reach().x()).widen();
        require(xs[0] < xs[3] && setback(xs) <= slack, "easing curve", "one whose x rises from start to end")?;
        if x <= self.p0.x() || x >= self.p3.x() {
            return Ok(if x <= self.p0.x() { self.p0.y() } else { self.p3.y() });
        }
        let t = solve(xs, x.widen(), 0.0)?.into_iter().flatten().next().ok_or(Error::OutOfRange)?;
        in_range(T::of(casteljau::eval_from_nearer_end(ys, t)))
    }
}

/// The furthest that a coordinate falls back.
fn setback(values: [f64; 4]) -> f64 {
    let curve = CubicBezier::from(values.map(|value| [value]));
    let (mut furthest, mut setback) = (values[0], 0.0);
    for value in curve.extrema().map(|t| curve.eval_accurate(t)[0]).chain([values[3]]) {
        furthest = furthest.greater(value);
        setback = setback.greater(furthest - value);
    }
    setback
}

/// For each breakpoint, itself if it counts as a root, or else the root after it.
fn solve(coordinates: [f64; 4], value: f64, slack: f64) -> Result<[Option<f64>; 4], Error> {
    let magnitude = in_range(Point(coordinates).magnitude().greater(value.abs()))?;
    let factor = Scale::moderate(magnitude).factor;
    let breakpoints =
        ScalarCubic::new(coordinates.map(|x| Twofold::sum(Point([x * factor]), Point([-value * factor]))))
            .breakpoints();
    let mut ts = [None; 4];
    let mut previous: Option<Breakpoint> = None;
    for (index, breakpoint) in
        breakpoints.iter().enumerate().filter_map(|(index, breakpoint)| Some((index, (*breakpoint)?)))
    {
        // A turn stands in for a root only if the function is no nearer to zero on either side of it.
        let is_further = |other: &Breakpoint| {
            other.value.abs() >= breakpoint.value.abs() && (other.value < 0.0) == (breakpoint.value < 0.0)
        };
        let is_nearest = previous.iter().chain(breakpoints[index + 1..].iter().flatten().take(1)).all(is_further);
        let falls_just_short = !breakpoint.is_end() && is_nearest && breakpoint.value.abs() <= slack * factor;
        ts[index] =
            if breakpoint.value == 0.0 || falls_just_short { Some(breakpoint.t) } else { breakpoint.root_after };
        previous = Some(breakpoint);
    }
    Ok(ts)
}
