//! Fewer segments within a guaranteed distance, or as close as can be at a given count.

use alloc::vec::Vec;

use num_traits::Float;

use super::Reduced;
use super::budget::{limit_after, total_error};
use super::extrema::extreme_vertices;
use super::fitter::{Fitter, Stretch};
use super::options::{Goal, Simplify};
use super::outline::Outline;
use super::piece::{Origin, Piece, assemble};
use super::reducer::Reducer;
use super::source::Source;
use super::span::Anchor;
use crate::error::Error;
use crate::numeric::Scalar;
use crate::spline::Spline;

/// Of the size: the tolerance at which slivers and extremes are judged on the way to a count.
const USUAL_TOLERANCE: f64 = 1e-3;

/// On the way to a count, polylines are seeded at this share of the size, and then ever finer by `SEED_REFINEMENT`
/// until there are `SEEDS_PER_SEGMENT` times too many pieces. A seed has up to twice the pieces it needs.
const FIRST_SEED: f64 = 1.0 / 256.0;
const SEED_REFINEMENT: f64 = 4.0;
const SEEDS_PER_SEGMENT: usize = 2;

/// Of the size: a single segment that is further off than this no longer shows the drawing.
const FAR_FOR_ONE: f64 = 0.25;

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

fn down_to<const D: usize>(source: &Source<D>, outline: &Outline, goal: usize) -> Vec<Piece<D>> {
    let segments = outline.segments(source, USUAL_TOLERANCE * source.size);
    let mut fitter = Fitter::new(source);
    let mut seed_limit = FIRST_SEED * source.size;
    loop {
        let pieces = outline.pieces(&mut fitter, segments.clone(), seed_limit);
        let is_seeded = pieces.len() < segments.len() && seed_limit > source.noise();
        if is_seeded && pieces.len() < goal.saturating_mul(SEEDS_PER_SEGMENT) {
            seed_limit /= SEED_REFINEMENT;
            continue;
        }
        let (pieces, limit) = Reducer::new(&mut fitter, pieces).down_to(goal);
        // A seed that is coarser than the rest turned out to be would set the error.
        if !is_seeded || seed_limit <= limit {
            return closest_if_alone(&mut fitter, pieces);
        }
        seed_limit = (limit / 2.0).max(seed_limit / SEED_REFINEMENT.squared());
    }
}

/// A whole drawing that has ended as one segment, far from it, becomes the closest cubic instead.
///
/// A ring needs a corner for that: a closed cubic that is smooth at its seam is flat.
fn closest_if_alone<const D: usize>(fitter: &mut Fitter<D>, mut pieces: Vec<Piece<D>>) -> Vec<Piece<D>> {
    let source = fitter.source;
    if let [piece] = &mut pieces[..]
        && piece.span.error > FAR_FOR_ONE * source.size
    {
        let own = [piece.span.start, piece.span.end];
        let may_turn = own[0].point == own[1].point || own.iter().all(|anchor| anchor.is_free);
        for [start, end] in [own].into_iter().chain(may_turn.then(|| towards_thirds(source, own))) {
            let stretch = Stretch { start, end, places: &[start.place, end.place], count: 1, handles: None };
            if let Some(span) = fitter.closest(&stretch, f64::INFINITY).filter(|span| span.error < piece.span.error) {
                (piece.span, piece.origin) = (span, Origin::Fitted);
            }
        }
    }
    pieces
}

/// The two ends of the source as corners, with the directions of the drawing as a whole.
fn towards_thirds<const D: usize>(source: &Source<D>, [start, end]: [Anchor<D>; 2]) -> [Anchor<D>; 2] {
    let at = |share: f64| source.point(source.place(share * source.measure(end.place), start.place, end.place));
    [(start, at(1.0 / 3.0) - start.point), (end, end.point - at(2.0 / 3.0))].map(|(anchor, way)| Anchor {
        direction: way.normalize().unwrap_or(anchor.direction),
        is_free: true,
        ..anchor
    })
}
