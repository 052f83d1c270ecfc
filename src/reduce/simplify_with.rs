//! Fewer segments within a guaranteed distance, or as close as can be at a given count.

use alloc::vec::Vec;

use num_traits::Float;

use super::Reduced;
use super::budget::{limit_after, total_error};
use super::fitter::Fitter;
use super::fitter::piece::{Piece, assemble};
use super::options::{Goal, Simplify};
use super::simplify::count::{USUAL_TOLERANCE, closest_if_alone, down_to};
use super::simplify::extrema::extreme_vertices;
use super::simplify::outline::Outline;
use super::simplify::reducer::Reducer;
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
    /// The drawing keeps its character:
    ///
    /// - The end points, closedness and the start node of a closed spline stay.
    /// - Joints sharper than 0.05 radians stay as nodes. Gentler ones come out smooth, unless both sides are lines
    ///   that stay. Where the tolerance is too small to turn a handle, the node moves or one is added. Only if there
    ///   is no node to spare, or the tolerance is too small even then, does a gentle kink stay.
    /// - A straight edge over 8 tolerances long stays a line, unless it is a step of a polyline that traces a curve.
    /// - Slivers go, whatever their joints: segments under a tenth of the tolerance, a hundredth of the size and a
    ///   quarter of a neighbour.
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
        let mut pinned = options.checked_pins(self.node_count())?;
        let extremes = if options.keeps_extrema { self.extremes(options.goal)? } else { Vec::new() };
        pinned.extend(&extremes);
        pinned.sort_unstable();
        pinned.dedup();
        let (lossless, moved) = self.merge_between(T::zero(), &pinned)?;
        let input = &lossless.spline;
        let needs_nothing = matches!(options.goal, Goal::Count(count) if count >= input.segment_count());
        if needs_nothing || input.segments().all(|segment| segment.is_point()) {
            return Ok(lossless);
        }
        let is_extreme = |node: &usize| extremes.binary_search(node).is_ok();
        let extremes: Vec<_> =
            pinned.iter().zip(&moved).filter(|(old, _)| is_extreme(old)).map(|(_, &new)| new).collect();
        let outline = Outline {
            closed: self.closed,
            corner_angle: options.corner_angle.widen(),
            keeps_lines: options.keeps_lines,
            pinned: &moved,
            extremes: options.keeps_extrema.then_some(&extremes),
        };
        let source = Source::of_spline(input)?;
        let pieces = match options.goal {
            Goal::Within(tolerance) => {
                within(&source, &outline, limit_after(&source, tolerance, self.magnitude(), lossless.error))
            }
            Goal::Count(count) => down_to(&source, &outline, count),
        };
        let (spline, error) = assemble(&source, &pieces, |index| input.segment(index));
        Ok(Reduced { spline: Self { closed: self.closed, ..spline }, error: total_error(lossless.error, error)? })
    }

    fn extremes(&self, goal: Goal<T>) -> Result<Vec<usize>, Error> {
        if self.segment_count() == 0 {
            return Ok(Vec::new());
        }
        let source = Source::of_spline(self)?;
        let tolerance = match goal {
            Goal::Within(tolerance) => tolerance.widen() * source.scale.factor,
            Goal::Count(_) => USUAL_TOLERANCE * source.size,
        };
        Ok(extreme_vertices(&source, self.closed, tolerance))
    }
}

fn within<const D: usize>(source: &Source<D>, outline: &Outline, limit: f64) -> Vec<Piece<D>> {
    let segments = outline.segments(source, limit);
    if limit <= source.rounding(0.0) {
        return segments;
    }
    let mut fitter = Fitter::new(source);
    let pieces = outline.pieces(&mut fitter, segments, limit);
    let pieces = Reducer::new(&mut fitter, pieces).within(limit);
    if limit >= source.size { closest_if_alone(&mut fitter, pieces) } else { pieces }
}
