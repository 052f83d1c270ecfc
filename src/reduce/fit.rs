//! Curves from points.

use alloc::vec::Vec;
use core::ops::Range;

use num_traits::Float;

use super::Reduced;
use super::budget::{limit_after, total_error};
use super::fitter::Fitter;
use super::fitter::piece::{Piece, assemble};
use super::fitter::span::Anchor;
use super::points::seed::seed;
use super::points::trace::Trace;
use super::simplify::reducer::Reducer;
use super::source::Source;
use crate::curve::CubicBezier;
use crate::error::{Error, check_points, check_tolerance};
use crate::numeric::{Point, Scalar};
use crate::spline::Spline;

/// Of the tolerance: a smooth piece that is shorter is a sign of a corner whose sides were too short to tell it by.
const STUB: f64 = 4.0;

/// How often a side is cut again at tips. A square end has two, and each round may fit a side once more.
const TIP_ROUNDS: usize = 2;

impl<T: Float, const D: usize> Spline<T, D> {
    /// A few curves within `tolerance` of the polyline through some points, as from a pencil, a tracer or a GPS
    /// receiver.
    ///
    /// `error` is a guaranteed bound on the Fréchet distance from that polyline, at most tolerance + [ρ]. The spline
    /// starts on the first point and ends on the last.
    ///
    /// Corners and directions are judged at the scale of the tolerance, so there is nothing else to set. Jitter of up
    /// to half the tolerance gives no corner, kink or hook. A turn stays a corner, on one of the points, if its
    /// sides are long enough to show it: about 10 tolerances for a right angle, 20 for 45° and 35 for 30°. So does a
    /// tip that smooth curves could round only with more segments. What is straight from corner to corner becomes a
    /// line.
    ///
    /// Repeated points count once, and a single point gives a spline without segments. The result is always open. If
    /// the last point is the first, the two ends meet smoothly unless there is a corner, and
    /// [`into_closed`](Self::into_closed) adds no segment. Time and memory are linear in the number of points.
    ///
    /// ```
    /// use casteljau::Spline;
    ///
    /// // Half a circle, in whole pixels.
    /// let angles = (0..=500).map(|i| f64::from(i) * std::f64::consts::PI / 500.0);
    /// let pixels = angles.map(|a| ((100.0 * a.cos()).round(), (100.0 * a.sin()).round()));
    /// let fitted = Spline::fit(pixels, 2.0)?;
    /// assert!(fitted.spline.segment_count() <= 2 && fitted.error <= 2.0);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Empty`] without points, [`Error::NonFinite`] with the index of the first such point,
    /// [`Error::BadTolerance`], or [`Error::OutOfRange`] for coordinates far outside the supported scale.
    ///
    /// [ρ]: crate#numerical-rules
    #[doc(alias = "fit_curve", alias = "fit_to_bezpath", alias = "trace", alias = "smooth")]
    pub fn fit(points: impl IntoIterator<Item = impl Into<Point<T, D>>>, tolerance: T) -> Result<Reduced<T, D>, Error> {
        fit_polyline(points.into_iter().map(Into::into).collect(), tolerance)
    }
}

fn fit_polyline<T: Float, const D: usize>(mut points: Vec<Point<T, D>>, tolerance: T) -> Result<Reduced<T, D>, Error> {
    check_tolerance(tolerance)?;
    check_points(&points)?;
    points.dedup();
    match points[..] {
        [] => return Err(Error::Empty),
        [point] => return Ok(Reduced { spline: Spline::point(point), error: T::zero() }),
        _ => {}
    }
    let edge = |index: usize| CubicBezier::line(points[index], points[index + 1]);
    let magnitude = points.iter().fold(T::zero(), |magnitude, point| magnitude.greater(point.magnitude()));
    let source = Source::new((0..points.len() - 1).map(edge), magnitude)?;
    let pieces = pieces_within(&source, limit_after(&source, tolerance, magnitude, T::zero()));
    let (spline, error) = assemble(&source, &pieces, edge);
    Ok(Reduced { spline, error: total_error(T::zero(), error)? })
}

fn pieces_within<const D: usize>(source: &Source<D>, limit: f64) -> Vec<Piece<D>> {
    let count = source.curves.len();
    if limit <= source.rounding(0.0) {
        return (0..count).map(|edge| Piece::of_segment(source, edge)).collect();
    }
    let whole = Trace::new(source, 0..count, limit);
    let seam = (source.vertex(0) == source.vertex(count)).then(|| whole.direction_at_seam()).flatten();
    let (mut sides, mut pieces) = (Sides { fitter: Fitter::new(source), limit, seam }, Vec::new());
    sides.fit_between(0..count, &whole.corners(), TIP_ROUNDS, &mut pieces);
    pieces
}

/// Fits the polyline from corner to corner.
struct Sides<'a, const D: usize> {
    fitter: Fitter<'a, D>,
    limit: f64,
    /// The direction at both ends, if they meet smoothly.
    seam: Option<Point<f64, D>>,
}

impl<const D: usize> Sides<'_, D> {
    fn fit_between(&mut self, edges: Range<usize>, corners: &[usize], rounds: usize, pieces: &mut Vec<Piece<D>>) {
        let mut from = edges.start;
        for to in corners.iter().copied().chain([edges.end]) {
            pieces.extend(self.fit_side(from..to, rounds));
            from = to;
        }
    }

    /// Where stubs remain, the tip among them becomes a corner if that takes fewer pieces.
    fn fit_side(&mut self, edges: Range<usize>, rounds: usize) -> Vec<Piece<D>> {
        let (source, limit) = (self.fitter.source, self.limit);
        let trace = Trace::new(source, edges.clone(), limit);
        let anchor = |own: Anchor<D>, is_outer: bool| match self.seam {
            Some(direction) if is_outer => Anchor { direction, is_free: false, ..own },
            _ => own,
        };
        let ends = [anchor(trace.start(), edges.start == 0), anchor(trace.end(), edges.end == source.curves.len())];
        let mut seeds = Vec::new();
        seed(&mut self.fitter, &trace, ends, limit, &mut seeds);
        if seeds.len() == 1 && ends.iter().all(|end| end.is_free) {
            return seeds;
        }
        let smooth = Reducer::new(&mut self.fitter, seeds).quickly_within(limit);
        if smooth.len() == edges.len() {
            // Rounding every vertex gains nothing over the edges themselves.
            return edges.map(|edge| Piece::of_segment(source, edge)).collect();
        }
        let is_stub = |piece: &Piece<D>| rounds > 0 && piece.span.curve.polygon_length() < STUB * limit;
        let crowds = smooth.chunk_by(|a, b| is_stub(a) && is_stub(b)).filter(|crowd| is_stub(&crowd[0]));
        let mut tips: Vec<_> = crowds
            .filter_map(|crowd| trace.tip_near(crowd[0].segments().start..crowd[crowd.len() - 1].segments().end))
            .collect();
        if tips.is_empty() {
            return smooth;
        }
        tips.sort_unstable();
        tips.dedup();
        let mut cornered = Vec::new();
        self.fit_between(edges, &tips, rounds - 1, &mut cornered);
        if cornered.len() < smooth.len() { cornered } else { smooth }
    }
}
