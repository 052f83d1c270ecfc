//! Fewer segments within a guaranteed distance.
//!
//! `reducer` removes one segment at a time, cheapest first. `fit` proposes the replacement for a window of
//! segments, and `verify` bounds its distance from the input itself, so errors never add up. All of it works in
//! `f64`, on candidates rounded to the caller's type.

use num_traits::Float;

use super::Reduced;
use super::options::{Goal, Simplify};
use super::reducer::Reducer;
use crate::error::{Error, in_range};
use crate::numeric::{Scalar, error_limit};
use crate::spline::Spline;

impl<T: Float, const D: usize> Spline<T, D> {
    /// A spline of fewer segments within `tolerance` of this one.
    ///
    /// It starts from [`merge_segments(0)`](Self::merge_segments), so it never has more segments than that
    /// leaves. Then it replaces two, three or four segments by one fewer, cheapest first,
    /// whatever the speed at which they trace the outline. `error` is a guaranteed bound on the Fréchet distance
    /// from this spline, at most tolerance + ρ.
    ///
    /// The end points, closedness and the start node of a closed spline stay, and smooth joints stay smooth. Joints
    /// sharper than 0.05 radians stay as nodes, even in a jog smaller than the tolerance, which `merge_segments`
    /// would take out. The same input gives the same output. Time grows as n·log n and memory as n.
    /// [`simplify_with`](Self::simplify_with) has more options.
    ///
    /// ```
    /// use casteljau::Spline;
    ///
    /// let circle = Spline::circle((0.0, 0.0), 100.0, 1e-6)?;
    /// assert_eq!(circle.segment_count(), 24);
    /// let simpler = circle.simplify(0.05)?;
    /// assert!(simpler.spline.segment_count() <= 4 && simpler.error <= 0.05);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadTolerance`], or [`Error::OutOfRange`] for coordinates far outside the supported scale.
    pub fn simplify(&self, tolerance: T) -> Result<Reduced<T, D>, Error> {
        self.simplify_with(&Simplify::within(tolerance))
    }

    /// [`simplify`](Self::simplify) with a corner angle, pinned nodes, or a segment count as the goal.
    ///
    /// ```
    /// use casteljau::{Simplify, Spline};
    ///
    /// let mut pen = Spline::builder((0.0, 0.0));
    /// for x in (1..=60).map(|i| f64::from(i) / 10.0) {
    ///     pen.line_to((x, x.sin()));
    /// }
    /// let smooth = pen.finish()?.simplify_with(&Simplify::to_count(3).with_corner_angle(0.5))?;
    /// assert!(smooth.spline.segment_count() == 3 && smooth.error < 0.02);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `simplify`, and [`Error::BadArgument`] for a bad corner angle, count or pinned node.
    pub fn simplify_with(&self, options: &Simplify<T>) -> Result<Reduced<T, D>, Error> {
        let pinned = options.checked_pins(self.node_count())?;
        let (lossless, pinned) = self.merge_between(T::zero(), &pinned)?;
        if lossless.spline.segment_count() < 2 {
            return Ok(lossless);
        }
        let mut reducer = Reducer::new(&lossless.spline, options.corner_angle.widen(), &pinned)?;
        // The sum of the two errors, and its conversion, are each rounded.
        let margin = T::one() + T::two() * T::epsilon();
        match options.goal {
            Goal::Within(tolerance) => {
                let left = error_limit(tolerance, self.magnitude()) / (margin * margin) - lossless.error;
                reducer.reduce_within(left.widen());
            }
            Goal::Count(count) => reducer.reduce_to(count),
        }
        let (spline, error) = reducer.finish();
        let error = if error > 0.0 { (lossless.error + T::of(error)) * margin } else { lossless.error };
        Ok(Reduced { spline, error: in_range(error)? })
    }
}
