//! Curves from points.

use alloc::vec::Vec;

use num_traits::Float;

use super::Reduced;
use super::budget::{limit_after, total_error};
use super::fitter::Fitter;
use super::piece::{Piece, assemble};
use super::reducer::Reducer;
use super::seed::seed;
use super::source::Source;
use super::span::Anchor;
use super::trace::Trace;
use crate::curve::CubicBezier;
use crate::error::{Error, check_points, check_tolerance};
use crate::numeric::{Point, Scalar};
use crate::spline::Spline;

impl<T: Float, const D: usize> Spline<T, D> {
    /// A few curves within `tolerance` of the polyline through some points, as from a pencil, a tracer or a GPS
    /// receiver.
    ///
    /// `error` is a guaranteed bound on the Fréchet distance from that polyline, at most tolerance + [ρ]. The spline
    /// starts on the first point and ends on the last.
    ///
    /// Corners and directions are judged at the scale of the tolerance, so there is nothing else to set. Jitter of up
    /// to half the tolerance gives no corner, kink or hook. A turn of about 30° or more, between sides that are long
    /// beside the tolerance, stays a corner on one of the points. So does any vertex of the polyline that no smooth
    /// curve could round. What is straight from corner to corner becomes a line.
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
    let anchor = |own: Anchor<D>, is_outer: bool| match seam {
        Some(direction) if is_outer => Anchor { direction, is_free: false, ..own },
        _ => own,
    };
    let (mut fitter, mut pieces, mut from) = (Fitter::new(source), Vec::new(), 0);
    for to in whole.corners().into_iter().chain([count]) {
        let side = Trace::new(source, from..to, limit);
        let ends = [anchor(side.start(), from == 0), anchor(side.end(), to == count)];
        seed(&mut fitter, &side, ends, limit, &mut pieces);
        from = to;
    }
    Reducer::new(&mut fitter, pieces).quickly_within(limit)
}
