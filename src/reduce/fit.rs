//! Curves from points.

use alloc::vec::Vec;

use num_traits::Float;

use super::Reduced;
use super::fitter::{Anchor, Draft, Fitter, assemble, largest_error};
use super::points::{Polyline, corners, curves_along, direction_at_seam};
use super::simplify::{reduce, smooth};
use super::source::Source;
use crate::curve::CubicBezier;
use crate::error::{Error, check_points, check_tolerance};
use crate::numeric::{Point, Scalar};
use crate::spline::Spline;

/// The most curves that a window of the reducer becomes. Three would save a few percent of the segments in twice the
/// time.
const WIDEST: usize = 2;

impl<T: Float, const D: usize> Spline<T, D> {
    /// A few curves within `tolerance` of the polyline through some points, as from a pencil, a tracer or a GPS
    /// receiver.
    ///
    /// `error` is a guaranteed bound on the Fréchet distance from that polyline, at most tolerance + [ρ]. The spline
    /// starts on the first point and ends on the last.
    ///
    /// **The points should be dense.** The result follows the straight edges between them too, so points that are far
    /// apart give a polygon. For a smooth curve through a few points, use [`through`](Self::through).
    ///
    /// Corners and directions are judged at the scale of the tolerance, so there is nothing else to set. Jitter of up
    /// to half the tolerance gives no corner, kink or hook. A turn stays a corner, on one of the points, if its
    /// sides are long enough to show it: about 10 tolerances for a right angle, 20 for 45° and 35 for 30°. So does a
    /// tight tip at the end of a long side. What is straight from corner to corner becomes a line.
    ///
    /// Equal points in a row count once, and a single point gives a spline without segments. The result is always open.
    /// If the last point is the first, the two ends meet smoothly unless there is a corner, and
    /// [`into_closed`](Self::into_closed) adds no segment. Time grows as n·log n and memory as n.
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
    let drafts = drafts_within(&source, source.limit(tolerance, magnitude, T::zero()));
    Ok(Reduced {
        spline: assemble(&source, &drafts, edge),
        error: source.total_error(T::zero(), largest_error(&drafts))?,
    })
}

/// Fits the polyline from corner to corner.
fn drafts_within<const D: usize>(source: &Source<D>, limit: f64) -> Vec<Draft<D>> {
    let last = source.curves.len();
    let corner = |vertex: usize| Anchor::at_vertex(source, vertex, None);
    let edge = |index: usize| Draft::new(source.segment(index), corner(index), corner(index + 1), 0.0);
    if limit <= source.rounding(0.0) {
        return (0..last).map(edge).collect();
    }
    let polyline = Polyline { source, limit };
    let polygon = polyline.polygon(0, last);
    let seam = (source.vertex(0) == source.vertex(last)).then(|| direction_at_seam(polyline, &polygon)).flatten();
    let (mut fitter, mut drafts) = (Fitter::new(source, limit), Vec::new());
    let mut from = Anchor::at_vertex(source, 0, seam);
    for to in corners(polyline, &polygon).into_iter().map(corner).chain([Anchor::at_vertex(source, last, seam)]) {
        let (edges, first) = (from.vertex()..to.vertex(), curves_along(&mut fitter, [from, to]));
        let curves = reduce(&mut fitter, first, WIDEST, 1);
        if curves.len() < edges.len() {
            drafts.extend(smooth(&mut fitter, &curves, curves.len()));
        } else {
            // The curves are no fewer than the edges, so keep the edges, which are exact.
            drafts.extend(edges.map(edge));
        }
        from = to;
    }
    drafts
}
