//! Fewer segments within a guaranteed distance, or as close as can be at a given count.

use alloc::vec::Vec;

use num_traits::Float;

use super::Reduced;
use super::certificate::tightened;
use super::fitter::{assemble, largest_error};
use super::options::{Goal, Simplify};
use super::simplify::{Rules, USUAL_LIMIT, down_to, extreme_vertices, within};
use super::source::Source;
use crate::error::Error;
use crate::numeric::Scalar;
use crate::spline::Spline;

impl<T: Float, const D: usize> Spline<T, D> {
    /// A spline of fewer segments within `tolerance` of this one.
    ///
    /// It starts from [`merge_segments(0)`](Self::merge_segments), so it never has more segments than that
    /// leaves. Then it replaces two, three or four segments by one fewer, whatever the speed at which they trace the
    /// outline. `error` is a guaranteed bound on the Fréchet distance from this spline, at most tolerance + [ρ].
    ///
    /// The bound is on the path, not on its stroke. Where a tiny segment or handle goes, the path barely moves, but a
    /// cap or a miter that took its direction from it can turn.
    ///
    /// The drawing keeps its character:
    ///
    /// - The end points, closedness and the start node of a closed spline stay.
    /// - Joints sharper than 0.05 radians stay as nodes. Gentler ones come out smooth, unless both sides are lines
    ///   that stay. Where the tolerance is too small to turn a handle, the node moves or one is added. Only if there
    ///   is no node to spare, or the tolerance is too small even then, does a gentle kink stay.
    /// - A straight edge over 8 tolerances long stays a line, unless it is a step of a polyline that traces a curve.
    /// - Slivers go, whatever their joints: segments under a tenth of the tolerance, a hundredth of the size and half a
    ///   neighbour. A handle as short, and under a twentieth of its segment, is retracted. Joints are judged without them.
    /// - No new cubic has a loop or a sharp bend that the input lacks. Only at a tolerance above the spline's size
    ///   may it bend as it must. A ring that becomes a single segment then gets a corner, since it would else be flat.
    ///
    /// The same input gives the same output. Time grows as n·log n and memory as n.
    /// [`simplify_with`](Self::simplify_with) has more options. For points with jitter, see [`fit`](Self::fit).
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
    ///
    /// [ρ]: crate#numerical-rules
    pub fn simplify(&self, tolerance: T) -> Result<Reduced<T, D>, Error> {
        self.simplify_with(&Simplify::within(tolerance))
    }

    /// [`simplify`](Self::simplify) with a choice of what stays, or with a segment count as the goal.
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
        let extrema = if options.keeps_extrema { self.extreme_nodes(options.goal)? } else { Vec::new() };
        let mut kept = [&pinned[..], &extrema].concat();
        kept.sort_unstable();
        kept.dedup();
        let (lossless, moved) = self.merge_between(T::zero(), &kept)?;
        let input = &lossless.spline;
        let needs_nothing = matches!(options.goal, Goal::Count(count) if count >= input.segment_count());
        if needs_nothing || input.segments().all(|segment| segment.is_point()) {
            return Ok(lossless);
        }
        let [pinned, extrema] = [pinned, extrema].map(|nodes| -> Vec<_> {
            nodes.iter().map(|node| moved[kept.partition_point(|other| other < node)]).collect()
        });
        let rules = Rules {
            closed: self.closed,
            corner_angle: options.corner_angle.widen(),
            keeps_lines: options.keeps_lines,
            pinned: &pinned,
            extrema: options.keeps_extrema.then_some(&extrema),
        };
        let source = Source::of_spline(input)?;
        let drafts = match options.goal {
            Goal::Within(tolerance) => {
                let limit = source.limit(tolerance, self.magnitude(), lossless.error);
                within(&source, &rules, limit, 1, input.segment_count())
            }
            Goal::Count(count) => down_to(&source, &rules, count),
        };
        let spline = Self { closed: self.closed, ..assemble(&source, &drafts, |index| input.segment(index)) };
        let mut error = source.total_error(lossless.error, largest_error(&drafts))?;
        // This far from the input, the certificate can overstate the distance by much.
        if largest_error(&drafts) > source.size / 2.0 {
            error = tightened(self, &spline.segments().collect::<Vec<_>>(), error);
        }
        Ok(Reduced { spline, error })
    }

    fn extreme_nodes(&self, goal: Goal<T>) -> Result<Vec<usize>, Error> {
        if self.segment_count() == 0 {
            return Ok(Vec::new());
        }
        let source = Source::of_spline(self)?;
        let limit = match goal {
            Goal::Within(tolerance) => tolerance.widen() * source.scale.factor,
            Goal::Count(_) => USUAL_LIMIT * source.size,
        };
        Ok(extreme_vertices(&source, self.closed, limit))
    }
}
