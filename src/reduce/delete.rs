//! Deleting nodes, and keeping the shape as well as one cubic for each gap can.

use alloc::vec::Vec;

use num_traits::Float;

use super::Reduced;
use super::budget::total_error;
use super::fitter::piece::Piece;
use super::fitter::span::{Anchor, Span};
use super::fitter::{Fitter, Stretch};
use super::source::{Source, angle_between};
use crate::curve::CubicBezier;
use crate::distance::frechet;
use crate::error::{Error, in_range, require};
use crate::measure::distance_from_chord;
use crate::numeric::{Scalar, round_up};
use crate::spline::Spline;

/// Up to this many segments of a gap get their own samples. More share them by measure.
const MOST_SAMPLED_APART: usize = 16;

/// At a corner of over this many radians a small loop can reach further into the tip than a cusp can. It is taken if
/// it is `LOOP_GAIN` times closer.
const SHARP_CORNER: f64 = 0.5;
const LOOP_GAIN: f64 = 1.12;

/// Of the first bound: the accuracy to which the distance is then measured. The first matches each point with its
/// foot, which is not the best matching for curves that are far apart.
const ACCURACY: f64 = 1.0 / 32.0;

/// The same where a thin spike goes whole. The distance is then nearly the size, which the bound should not pass.
const FINE_ACCURACY: f64 = 1.0 / 4096.0;

impl<T: Float, const D: usize> Spline<T, D> {
    /// The spline without one node, and a guaranteed bound on how far that moves it.
    ///
    /// The node's two segments become the closest cubic found that keeps the tangent directions at their outer
    /// ends, so smooth neighbours stay smooth. A handle under a thousandth of its segment counts as retracted. The
    /// cubic has no loop unless the two segments had one, or met in a corner that a loop follows much more closely. If
    /// the node came from a split, the original comes back, to rounding.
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
        self.around(node);
        self.delete_nodes([node])
    }

    /// The spline without a selection of nodes, and a guaranteed bound on how far that moves it.
    ///
    /// Each run of selected nodes is treated as [`delete_node`](Self::delete_node) treats one, and is fitted and
    /// bounded against this spline itself. Deleting them one by one would fit each cubic to the last, and the errors
    /// would add up. Neither the order of the nodes nor repeats matter. If the start node of a closed spline goes,
    /// the first that stays becomes the start.
    ///
    /// ```
    /// use casteljau::Spline;
    ///
    /// let circle = Spline::circle((0.0, 0.0), 100.0, 1e-6)?;
    /// let edited = circle.delete_nodes((0..24).filter(|node| node % 6 != 0))?;
    /// assert_eq!(edited.spline.segment_count(), 4);
    /// assert!(edited.error < 0.03);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] if there is no such node or none would be left, or [`Error::OutOfRange`] far outside
    /// the supported scale.
    pub fn delete_nodes(&self, nodes: impl IntoIterator<Item = usize>) -> Result<Reduced<T, D>, Error> {
        let mut stays = alloc::vec![true; self.node_count()];
        for node in nodes {
            require(node < stays.len(), "nodes to delete", "nodes of the spline")?;
            stays[node] = false;
        }
        let mut kept: Vec<_> = (0..stays.len()).filter(|&node| stays[node]).collect();
        require(!kept.is_empty(), "node to delete", "one of several, of which one stays")?;

        let (count, first, last) = (self.segment_count(), kept[0], kept[kept.len() - 1]);
        let part = |from: usize, to: usize| Self::from_segments((from..to).map(|index| self.segment(index % count)));
        let mut reduced = Reduced { spline: Self::point(self.node(first)), error: T::zero() };
        if self.closed && count > 0 {
            kept.push(first + count);
        } else {
            for (from, to, end) in
                [(0, first, first), (last, count, last)].into_iter().filter(|(from, to, _)| from < to)
            {
                let dot = CubicBezier::line(self.node(end), self.node(end));
                reduced.error = reduced.error.greater(distance_from_dot(&part(from, to)?, dot)?);
            }
        }
        for (&from, &to) in kept.iter().zip(&kept[1..]) {
            let (curve, error) =
                if to == from + 1 { (self.segment(from % count), T::zero()) } else { one_for_all(&part(from, to)?)? };
            reduced.spline.push(&curve);
            reduced.error = reduced.error.greater(error);
        }
        reduced.spline.closed = self.closed;
        Ok(reduced)
    }
}

fn distance_from_dot<T: Float, const D: usize>(dropped: &Spline<T, D>, dot: CubicBezier<T, D>) -> Result<T, Error> {
    let reach = dropped.points.iter().fold(T::zero(), |reach, point| reach.greater(point.distance(dot.p0)));
    Ok(tightened(dropped, dot, in_range(round_up::<T, D>(reach))?))
}

/// One segment for a whole spline, and its error.
fn one_for_all<T: Float, const D: usize>(gap: &Spline<T, D>) -> Result<(CubicBezier<T, D>, T), Error> {
    let lossless = gap.merge_segments(T::zero())?;
    if lossless.spline.segment_count() == 1 {
        return Ok((lossless.spline.segment(0), lossless.error));
    }
    let source = Source::of_spline(gap)?;
    let (curve, error) = if gap.segments().all(|segment| segment.is_line()) {
        let distance = distance_from_chord(&source.curves, f64::INFINITY) + source.rounding(0.0);
        (CubicBezier::line(gap.start(), gap.end()), distance)
    } else {
        let span = closest(&source).ok_or(Error::OutOfRange)?;
        (CubicBezier { p0: gap.start(), p3: gap.end(), ..span.curve.map(|point| source.restore(point)) }, span.error)
    };
    Ok((curve, tightened(gap, curve, total_error(T::zero(), error * source.scale.unit)?)))
}

/// The closest cubic with the outer directions of the source. A segment as short as a negligible handle has none.
fn closest<const D: usize>(source: &Source<D>) -> Option<Span<D>> {
    let count = source.curves.len();
    let longest = source.curves.iter().max_by(|a, b| a.longest_side().total_cmp(&b.longest_side()))?;
    let negligible = longest.negligible_handle(f64::INFINITY, source.noise());
    let mut drawn = (0..count).filter(|&segment| source.curves[segment].longest_side() > negligible);
    let first = drawn.next()?;
    let [first, last] =
        [first, drawn.next_back().unwrap_or(first)].map(|segment| Piece::of_segment(source, segment).span);
    let anchor = |vertex, direction| Anchor {
        point: source.vertex(vertex),
        place: source.place_of(vertex),
        direction,
        is_free: false,
    };
    let (start, end) = (anchor(0, first.start.direction), anchor(count, last.end.direction));
    let parts = count.min(MOST_SAMPLED_APART);
    let places: Vec<_> = (0..=parts).map(|part| source.place_of(part * count / parts)).collect();
    let loop_gain = if has_sharp_corner(source) { LOOP_GAIN } else { f64::INFINITY };
    Fitter::new(source).closest(&Stretch { start, end, places: &places, count: 1, handles: None }, loop_gain)
}

fn has_sharp_corner<const D: usize>(source: &Source<D>) -> bool {
    let ends = (0..source.curves.len()).map(|segment| source.directions(&source.segment(segment)));
    ends.clone()
        .zip(ends.skip(1))
        .any(|([_, incoming], [outgoing, _])| angle_between(incoming, outgoing) > SHARP_CORNER)
}

/// The lesser of a bound and what measuring the distance gives.
fn tightened<T: Float, const D: usize>(before: &Spline<T, D>, after: CubicBezier<T, D>, bound: T) -> T {
    let measured = |bound: T, accuracy: f64| {
        frechet(before.segments(), [after], bound * T::of(accuracy)).map_or(bound, |bounds| bounds.upper.lesser(bound))
    };
    let bound = measured(bound, ACCURACY);
    if bound > before.bounding_box().size().length() { measured(bound, FINE_ACCURACY) } else { bound }
}
