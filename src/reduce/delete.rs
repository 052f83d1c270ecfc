//! Deleting one node and keeping the shape as well as one cubic can.

use num_traits::Float;

use super::Reduced;
use super::fit::Fitter;
use super::shape::End;
use super::source::{Place, Source};
use super::verify::verify;
use crate::curve::CubicBezier;
use crate::error::{Error, in_range, require};
use crate::measure::distance_from_chord;
use crate::numeric::{Scalar, round_up};
use crate::spline::Spline;

impl<T: Float, const D: usize> Spline<T, D> {
    /// The spline without one node, and a guaranteed bound on how far that moves it.
    ///
    /// The node's two segments become the closest cubic found that keeps the tangent directions at their outer
    /// ends, so smooth neighbours stay smooth. If the node came from a split, the original comes back, to rounding.
    ///
    /// As in an editor, two lines become one line, and deleting an end of an open spline drops its segment. If
    /// the start node of a closed spline goes, the next node becomes the start, and `error` compares the two
    /// as loops.
    ///
    /// ```
    /// use casteljau::Spline;
    ///
    /// let circle = Spline::circle((0.0, 0.0), 100.0, 0.1)?;
    /// let edited = circle.delete_node(1)?;
    /// assert_eq!(edited.spline.segment_count(), 3);
    /// assert!(edited.error < 2.0);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] for the only node, or [`Error::OutOfRange`] far outside the supported scale.
    ///
    /// # Panics
    ///
    /// If there is no such node.
    #[track_caller]
    pub fn delete_node(&self, node: usize) -> Result<Reduced<T, D>, Error> {
        let around = self.around(node);
        require(self.node_count() > 1, "node to delete", "one of several")?;
        let (points, closed) = (&self.points[..], self.closed);
        let (Some(before), Some(after)) = around else {
            let (dropped, kept) = if node == 0 {
                (self.segment(0), &points[3..])
            } else {
                (self.segment(node - 1).reverse(), &points[..points.len() - 3])
            };
            let reach =
                dropped.points().into_iter().fold(T::zero(), |reach, point| reach.greater(point.distance(dropped.p3)));
            return Ok(Reduced {
                spline: Self { points: kept.to_vec(), closed },
                error: in_range(round_up::<T, D>(reach))?,
            });
        };
        let (curve, error) = one_for_two(self.segment(before), self.segment(after))?;
        let points = if node == 0 {
            [&points[3..3 * before], &curve.points()].concat()
        } else {
            [&points[..3 * before], &curve.points(), &points[3 * after + 4..]].concat()
        };
        Ok(Reduced { spline: Self { points, closed }, error })
    }
}

fn one_for_two<T: Float, const D: usize>(
    left: CubicBezier<T, D>,
    right: CubicBezier<T, D>,
) -> Result<(CubicBezier<T, D>, T), Error> {
    let pair = Spline::from_segments([left, right])?;
    let lossless = pair.merge_segments(T::zero())?;
    if lossless.spline.segment_count() == 1 {
        return Ok((lossless.spline.segment(0), lossless.error));
    }
    let source = Source::new(&pair)?;
    if left.is_line() && right.is_line() {
        let line = CubicBezier::line(left.p0, right.p3);
        // Converting to `f64` and steadying the lines round by less than the allowance.
        let distance = T::of(distance_from_chord(&source.curves, f64::INFINITY) * source.scale.unit);
        return Ok((line, in_range(round_up::<T, D>(distance + pair.rounding_allowance()))?));
    }

    let places = [(0, 0.0), (1, 0.0), (1, 1.0)].map(Place::from);
    let ends = [places[0], places[2]].map(|place| {
        let curve = source.curves[place.segment];
        let curve = curve.with_handles_retracted(curve.negligible_handle(f64::INFINITY, 2.0 * source.ulp));
        let direction = curve.end_directions().unwrap_or_default()[place.segment];
        End { point: source.point(place), direction, free: false }
    });
    let mut fitter = Fitter::new();
    fitter.sample(&source, &places, ends, 24);
    // The distance has several local minima in the two handle lengths, so the search starts all over.
    let mut best: Option<(CubicBezier<T, D>, f64)> = None;
    for handles in [1.0 / 3.0, 0.08, 0.8].into_iter().flat_map(|first| [1.0 / 3.0, 0.08, 0.8].map(|last| [first, last]))
    {
        let candidate = fitter.fit(&[], handles, 0.0..f64::MAX);
        let (output, rounded) = source.rounded(&candidate.shape.curves()[0]);
        let limit = best.map_or(f64::MAX, |(_, error)| error);
        best = verify(&source, [places[0], places[2]], &candidate, (0, &rounded), limit)
            .map(|error| (output, error))
            .or(best);
    }
    let (curve, error) = best.ok_or(Error::OutOfRange)?;
    Ok((
        CubicBezier { p0: left.p0, p3: right.p3, ..curve },
        in_range(round_up::<T, D>(T::of(error * source.scale.unit)))?,
    ))
}
