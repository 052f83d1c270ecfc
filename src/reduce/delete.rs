//! Deleting nodes, and keeping the shape as well as one cubic for each gap can.

use alloc::vec::Vec;

use num_traits::Float;

use super::Reduced;
use super::certificate::tightened;
use super::fitter::{Anchor, Draft, Fitter, assemble};
use super::options::DEFAULT_CORNER_ANGLE;
use super::source::{Source, angle_between};
use crate::curve::CubicBezier;
use crate::error::{Error, in_range, require};
use crate::numeric::{Point, Scalar, round_up};
use crate::spline::Spline;

/// At a corner, a handle or a segment under this share of the error is passed over for the direction.
const UNSEEN: f64 = 0.1;

impl<T: Float, const D: usize> Spline<T, D> {
    /// The spline without one node, and a guaranteed bound on how far that moves it.
    ///
    /// The node's two segments become one cubic that keeps the tangent directions at their outer ends, so smooth
    /// neighbours stay smooth. Shape comes before distance: it is the closest found that has no loop, spike or notch of
    /// its own, or has the mildest where none can be avoided. If the node came from a split, the original comes back
    /// with its handles, to rounding.
    ///
    /// A handle under a thousandth of its segment counts as retracted, and at a corner so does one under a tenth of the
    /// error. A smooth ring that becomes a single segment gets a corner, since it would else be flat.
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
            let (curve, error) = if to == from + 1 {
                (self.segment(from % count), T::zero())
            } else {
                one_for_all(&part(from, to)?, || [from, to].map(|node| self.is_smooth_at(node % self.node_count())))?
            };
            reduced.spline.push(&curve);
            reduced.error = reduced.error.greater(error);
        }
        reduced.spline.closed = self.closed;
        Ok(reduced)
    }

    /// A doubled node has no direction between its halves, so this looks past segments that are points.
    fn is_smooth_at(&self, node: usize) -> bool {
        let count = self.segment_count();
        let (back, ahead) = if self.closed { (count, count) } else { (node, count - node) };
        let with_extent = |index: usize| Some(self.segment(index % count)).filter(|segment| !segment.is_point());
        let before = (1..=back).find_map(|steps| with_extent(node + count - steps));
        let after = (0..ahead).find_map(|steps| with_extent(node + steps));
        let Some(pair) = before.zip(after).map(<[_; 2]>::from) else { return false };
        Source::new(pair.into_iter(), pair[0].magnitude().greater(pair[1].magnitude())).is_ok_and(|source| {
            let [[_, incoming], [outgoing, _]] = [0, 1].map(|index| source.directions(&source.segment(index)));
            angle_between(incoming, outgoing) <= DEFAULT_CORNER_ANGLE
        })
    }
}

fn distance_from_dot<T: Float, const D: usize>(dropped: &Spline<T, D>, dot: CubicBezier<T, D>) -> Result<T, Error> {
    let reach = dropped.points.iter().fold(T::zero(), |reach, point| reach.greater(point.distance(dot.p0)));
    Ok(tightened(dropped, &[dot], in_range(round_up::<T, D>(reach))?))
}

/// One segment for a whole spline, and its error. `are_smooth` says whether its two ends were smooth joints.
fn one_for_all<T: Float, const D: usize>(
    gap: &Spline<T, D>,
    are_smooth: impl Fn() -> [bool; 2],
) -> Result<(CubicBezier<T, D>, T), Error> {
    let segments: Vec<_> = gap.segments().collect();
    let are_lines = segments.iter().all(CubicBezier::is_line);
    // Cleanup would retract the handles of a straight cubic, so the inverse of split comes first.
    if !are_lines && let Ok(merged) = CubicBezier::merge_all(&segments, T::zero()) {
        return Ok((merged.curve, merged.error));
    }
    let lossless = gap.merge_segments(T::zero())?;
    if lossless.spline.segment_count() == 1 {
        return Ok((lossless.spline.segment(0), lossless.error));
    }
    let source = Source::of_spline(gap)?;
    let draft = if are_lines {
        let [start, end] = [0, segments.len()].map(|vertex| Anchor::at_vertex(&source, vertex, None));
        Draft::line(&source, start, end, f64::INFINITY)
    } else {
        closest(&source, are_smooth)
    };
    let draft = draft.ok_or(Error::OutOfRange)?;
    let curve = assemble(&source, &[draft], |index| segments[index]).segment(0);
    Ok((curve, tightened(gap, &[curve], source.total_error(T::zero(), draft.error)?)))
}

/// The best cubic with the outer directions of the source.
fn closest<const D: usize>(source: &Source<D>, are_smooth: impl Fn() -> [bool; 2]) -> Option<Draft<D>> {
    let mut fitter = Fitter::new(source, f64::MAX);
    let mut along = |[first, last]: [Point<f64, D>; 2]| {
        fitter.closest([
            Anchor::at_vertex(source, 0, Some(first)),
            Anchor::at_vertex(source, source.curves.len(), Some(last)),
        ])
    };
    let longest = source.curves.iter().max_by(|a, b| a.longest_side().total_cmp(&b.longest_side()))?;
    let negligible = longest.negligible_handle(f64::INFINITY, source.noise());
    let drawn = outer_directions(source, negligible)?;
    let draft = along(drawn)?;
    // Following a handle that is far below the error would make a hook, or throw the whole cubic off.
    let seen = outer_directions(source, negligible.max(UNSEEN * draft.error)).filter(|&seen| seen != drawn);
    let directions =
        seen.map_or(drawn, |seen| [0, 1].map(|end| if are_smooth()[end] { drawn[end] } else { seen[end] }));
    if directions == drawn { Some(draft) } else { along(directions) }
}

/// The directions at the ends of the source, each to the first control point that is further than `reach` from it.
fn outer_directions<const D: usize>(source: &Source<D>, reach: f64) -> Option<[Point<f64, D>; 2]> {
    let mut points = (0..source.curves.len()).flat_map(|index| source.segment(index).points());
    let (start, end) = (source.vertex(0), source.vertex(source.curves.len()));
    let ahead = points.clone().find(|&point| (point - start).norm() > reach)?;
    let behind = points.rfind(|&point| (point - end).norm() > reach)?;
    Some([(ahead - start).normalize()?, (end - behind).normalize()?])
}
