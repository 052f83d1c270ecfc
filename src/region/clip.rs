//! Clipping splines to the inside or the outside of a region.
//!
//! The splines go through the snap and the sweep of a boolean, as edges that add nothing to any winding number. Each
//! part of them then has a winding number of the region, or coincides with its boundary. The splines are cut where that
//! changes from kept to not kept, so the argument of `boolean.rs` holds here too.
//!
//! A sweep also pays for the crossings of the splines with each other, which are of no use here. Where they are many, as
//! in cross-hatching or a scribble, the splines go through in smaller batches.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::Float;

use super::Region;
use super::overlay::{Edge, Graph, INTERSECTIONS_PER_SOURCE, Input, MOST_INTERSECTIONS, piece, point_at, sweep};
use crate::error::{Error, check_tolerance};
use crate::spline::{Location, Spline};

/// The labels that the sweep gives to the parts of a spline.
const INSIDE: i32 = 1;
const OUTSIDE: i32 = 2;

/// A batch is made of *strands*: stretches of a spline of at most this many segments, which cannot cross very often.
const STRAND_LENGTH: usize = 16;

/// Where a part starts, and its label.
type Start = (Location<f64>, i32);

impl<T: Float> Region<T> {
    /// The parts of open or closed splines that lie inside the region or run along its contours.
    ///
    /// The parts come in the order and the direction of the splines, and lie on them to rounding. Lines stay lines and
    /// quadratics stay quadratics. A spline that is kept whole comes back bit for bit, and any other part is open. Every
    /// point of a spline further than tolerance + [δ](Self#what-an-operation-promises) from the contours is on its
    /// true side. Give all lines of a hatching in one call, which is far quicker than a call for each.
    ///
    /// ```
    /// use casteljau::{FillRule, Region, Spline};
    ///
    /// let rings = [Spline::circle((0.0, 0.0), 5.0, 1e-3)?, Spline::circle((0.0, 0.0), 2.0, 1e-3)?];
    /// let washer = Region::new(&rings, FillRule::EvenOdd, 1e-6)?;
    /// let line = Spline::builder((-9.0, 1.0)).line_to((9.0, 1.0)).finish()?;
    ///
    /// assert_eq!(washer.clip([&line], 1e-6)?.len(), 2);
    /// assert_eq!(washer.clip_outside([&line], 1e-6)?.len(), 3);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new). How often the splines cross each other does not matter.
    #[doc(alias = "trim", alias = "hatch", alias = "clip_inside")]
    pub fn clip<'a>(
        &self,
        splines: impl IntoIterator<Item = &'a Spline<T>>,
        tolerance: T,
    ) -> Result<Vec<Spline<T>>, Error>
    where
        T: 'a,
    {
        self.parts_labelled(INSIDE, &splines.into_iter().collect::<Vec<_>>(), tolerance)
    }

    /// The parts of the splines that [`clip`](Self::clip) leaves out, with the same ends.
    ///
    /// # Errors
    ///
    /// As for [`clip`](Self::clip).
    #[doc(alias = "occlude", alias = "mask")]
    pub fn clip_outside<'a>(
        &self,
        splines: impl IntoIterator<Item = &'a Spline<T>>,
        tolerance: T,
    ) -> Result<Vec<Spline<T>>, Error>
    where
        T: 'a,
    {
        self.parts_labelled(OUTSIDE, &splines.into_iter().collect::<Vec<_>>(), tolerance)
    }

    fn parts_labelled(&self, wanted: i32, splines: &[&Spline<T>], tolerance: T) -> Result<Vec<Spline<T>>, Error> {
        check_tolerance(tolerance)?;
        let all_strands: Vec<_> = splines.iter().flat_map(|spline| strands(spline)).collect();
        let mut labelled = self.label_in_batches(&all_strands, tolerance)?.into_iter();
        let mut kept = Vec::new();
        for &spline in splines {
            let mut changes = Vec::new();
            for (first, starts) in strand_starts(spline).zip(&mut labelled) {
                changes.extend(starts.into_iter().map(|(at, label)| ((first + at.segment, at.t).into(), label)));
            }
            changes.dedup_by_key(|&mut (_, label)| label);
            kept.append(&mut parts(spline, &changes, wanted)?);
        }
        Ok(kept)
    }

    /// For each strand, its start and the places where its label changes.
    fn label_in_batches(&self, strands: &[Spline<T>], tolerance: T) -> Result<Vec<Vec<Start>>, Error> {
        let sources = self.contours.iter().chain(strands).map(Spline::segment_count).sum::<usize>();
        let limit = MOST_INTERSECTIONS + INTERSECTIONS_PER_SOURCE * sources;
        let (mut labelled, mut batch_size, mut cuts) = (Vec::with_capacity(strands.len()), strands.len(), 0);
        while labelled.len() < strands.len() {
            let rest = &strands[labelled.len()..];
            let batch = &rest[..batch_size.min(rest.len())];
            match self.label_batch(batch, tolerance) {
                Ok(mut more) => {
                    cuts += more.iter().map(|starts| starts.len() - 1).sum::<usize>();
                    labelled.append(&mut more);
                }
                Err(Error::TooManyIntersections { .. }) if batch.len() > 1 => batch_size = batch.len() / 2,
                Err(error) => return Err(error),
            }
            if cuts > limit {
                return Err(Error::TooManyIntersections { limit });
            }
        }
        Ok(labelled)
    }

    fn label_batch(&self, strands: &[Spline<T>], tolerance: T) -> Result<Vec<Vec<Start>>, Error> {
        let contours: Vec<_> = self.contours.iter().map(|contour| (contour, [1, 0])).collect();
        let (_, mut graph) = Input::read(&contours, strands, tolerance)?;
        if strands.len() > 1 {
            // Past this, the crossings take longer than going over the region once more.
            graph.limit = INTERSECTIONS_PER_SOURCE * graph.sources.len();
        }
        let starts = label_parts(&mut graph)?;

        let mut end = self.contours.iter().map(Spline::segment_count).sum();
        let label = |strand: &Spline<T>| {
            let first = end;
            end += strand.segment_count();
            let [from, to] = [first, end].map(|segment| starts.partition_point(|(at, _)| at.segment < segment));
            if from < to {
                return Ok(changes_of_label(&starts[from..to], first));
            }
            // The whole strand has snapped to one point.
            Ok(vec![((0, 0.0).into(), if self.contains(strand.start())? { INSIDE } else { OUTSIDE })])
        };
        strands.iter().map(label).collect()
    }
}

/// The first segment of each strand. A spline without segments is one strand too.
fn strand_starts<T: Float>(spline: &Spline<T>) -> impl Iterator<Item = usize> + use<T> {
    (0..spline.segment_count().max(1)).step_by(STRAND_LENGTH)
}

fn strands<T: Float>(spline: &Spline<T>) -> impl Iterator<Item = Spline<T>> {
    strand_starts(spline).map(|first| {
        let end = spline.segment_count().min(first + STRAND_LENGTH);
        Spline { points: spline.points[3 * first..=3 * end].to_vec(), closed: false }
    })
}

/// The parts of the edges without a weight, in order.
fn label_parts(graph: &mut Graph) -> Result<Vec<Start>, Error> {
    let is_clipped = |edge: &Edge| edge.weight == [0, 0];
    let start = |edge: &Edge| Location { segment: edge.source, t: edge.range[0].min(edge.range[1]) };
    graph.snap(0)?;

    let mut starts = Vec::new();
    let mut is_on_contour = vec![false; graph.edges.len()];
    for bundle in graph.coincident_edges() {
        if bundle.iter().any(|&edge| !is_clipped(&graph.edges[edge])) {
            for edge in bundle.into_iter().filter(|&edge| is_clipped(&graph.edges[edge])) {
                is_on_contour[edge] = true;
                starts.push((start(&graph.edges[edge]), INSIDE));
            }
        }
    }
    let mut is_on_contour = is_on_contour.into_iter();
    graph.edges.retain(|_| is_on_contour.next() == Some(false));

    let sources = graph.sources.len();
    sweep(graph, &|edge, [winding, _]| match (is_clipped(edge), winding > 0) {
        (false, _) => 0,
        (true, true) => INSIDE,
        (true, false) => OUTSIDE,
    })?;
    // A connector is no part of a spline. A speck between two crossings is not wanted, and has no sure place in the order.
    let parts =
        graph.edges.iter().filter(|edge| edge.source < sources && edge.chord().norm() > graph.snap_radius / 2.0);
    starts.extend(parts.map(|edge| (start(edge), edge.weight[0])));
    starts.sort_by(|(a, _), (b, _)| a.segment.cmp(&b.segment).then(a.t.total_cmp(&b.t)));
    Ok(starts)
}

/// The starts of the parts whose label differs from the one before, counted from the source `first`.
///
/// Snapping leaves out what is shorter than its radius. At a node, that goes to the part that has the rest of its segment.
fn changes_of_label(starts: &[Start], first: usize) -> Vec<Start> {
    let changes = starts.windows(2).filter(|pair| pair[0].1 != pair[1].1).map(|pair| {
        let [(before, _), (at, label)] = [pair[0], pair[1]];
        ((at.segment - first, if before.segment == at.segment { at.t } else { 0.0 }).into(), label)
    });
    core::iter::once(((0, 0.0).into(), starts[0].1)).chain(changes).collect()
}

/// The parts of a spline that have the label `wanted`.
fn parts<T: Float>(spline: &Spline<T>, changes: &[Start], wanted: i32) -> Result<Vec<Spline<T>>, Error> {
    if let [(_, label)] = *changes {
        return Ok((label == wanted).then(|| spline.clone()).into_iter().collect());
    }
    let ends = changes[1..].iter().map(|&(at, _)| at).chain([(spline.segment_count(), 0.0).into()]);
    let ranges = changes.iter().zip(ends).filter(|((_, label), _)| *label == wanted);
    let mut parts = ranges.map(|(&(from, _), to)| part(spline, from, to)).collect::<Result<Vec<_>, _>>()?;
    if spline.is_closed() && changes[0].1 == wanted && changes[changes.len() - 1].1 == wanted {
        let (across_start, last) = (parts.remove(0), parts.len() - 1);
        parts[last].points.extend(&across_start.points[1..]);
    }
    Ok(parts)
}

fn part<T: Float>(spline: &Spline<T>, from: Location<f64>, to: Location<f64>) -> Result<Spline<T>, Error> {
    let mut part = Spline::point(point_at(&spline.segment(from.segment), from.t));
    for index in from.segment..=to.segment {
        let first = if index == from.segment { from.t } else { 0.0 };
        let last = if index == to.segment { to.t } else { 1.0 };
        if first < last {
            let segment = spline.segment(index);
            part.push(&piece(&segment, [first, last], part.end(), point_at(&segment, last)));
        }
    }
    part.in_range()
}
