//! Which side of a region each part of a spline is on.
//!
//! The splines go through the snap and the sweep of a boolean, as edges that add nothing to any winding number. Each
//! part of them then has a winding number of the region, or coincides with its boundary. So the argument of
//! `boolean.rs` holds here too.
//!
//! A sweep also pays for the crossings of the splines with each other, which are of no use here. Where they are many,
//! as in cross-hatching or a scribble, the splines go through in smaller batches.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::Float;

use crate::error::{Error, check_tolerance};
use crate::numeric::{order, sort};
use crate::region::Region;
use crate::region::overlay::{Edge, Graph, Input, intersection_limit, sweep};
use crate::spline::{Location, Spline};

/// The labels that the sweep gives to the parts of a spline.
pub(super) const INSIDE: i32 = 1;
pub(super) const OUTSIDE: i32 = 2;

/// A batch is made of *strands*: stretches of a spline of at most this many segments, which cannot cross very often.
const STRAND_LENGTH: usize = 16;

/// With more intersections than this for each source, a batch takes longer than going over the region once more.
const BATCH_INTERSECTIONS: usize = 8;

/// Where a part starts, and its label.
pub(super) type PartStart = (Location<f64>, i32);

impl<T: Float> Region<T> {
    /// For each spline, its start and the places where its label changes.
    pub(super) fn label(&self, splines: &[&Spline<T>], tolerance: T) -> Result<Vec<Vec<PartStart>>, Error> {
        check_tolerance(tolerance)?;
        let all_strands: Vec<_> = splines.iter().flat_map(|spline| strands(spline)).collect();
        let mut labelled = self.label_in_batches(&all_strands, tolerance)?.into_iter();
        let gather = |spline: &&Spline<T>| {
            let mut changes = Vec::new();
            for (first, starts) in strand_starts(spline).zip(&mut labelled) {
                changes.extend(starts.into_iter().map(|(at, label)| ((first + at.segment, at.t).into(), label)));
            }
            changes.dedup_by_key(|&mut (_, label)| label);
            changes
        };
        Ok(splines.iter().map(gather).collect())
    }

    /// The same for each strand. A batch that has too many intersections is halved, and so are all after it.
    fn label_in_batches(&self, strands: &[Spline<T>], tolerance: T) -> Result<Vec<Vec<PartStart>>, Error> {
        let sources = self.contours.iter().chain(strands).map(Spline::segment_count).sum::<usize>();
        let limit = intersection_limit(sources);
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

    fn label_batch(&self, strands: &[Spline<T>], tolerance: T) -> Result<Vec<Vec<PartStart>>, Error> {
        let contours: Vec<_> = self.contours.iter().map(|contour| (contour, [1, 0])).collect();
        let (_, mut graph) = Input::read(&contours, strands, tolerance)?;
        if strands.len() > 1 {
            graph.limit = BATCH_INTERSECTIONS * graph.sources.len();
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
fn label_parts(graph: &mut Graph) -> Result<Vec<PartStart>, Error> {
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
    // A connector is no part of a spline. A speck between two crossings is not wanted, and has no sure place in the
    // order.
    let parts =
        graph.edges.iter().filter(|edge| edge.source < sources && edge.chord().norm() > graph.snap_radius / 2.0);
    starts.extend(parts.map(|edge| (start(edge), edge.weight[0])));
    sort(&mut starts, |(a, _), (b, _)| order(a, b));
    Ok(starts)
}

/// The starts of the parts whose label differs from the one before, counted from the source `first`.
///
/// Snapping leaves out what is shorter than its radius. At a node, that goes to the part that has the rest of its
/// segment.
fn changes_of_label(starts: &[PartStart], first: usize) -> Vec<PartStart> {
    let changes = starts.windows(2).filter(|pair| pair[0].1 != pair[1].1).map(|pair| {
        let [(before, _), (at, label)] = [pair[0], pair[1]];
        ((at.segment - first, if before.segment == at.segment { at.t } else { 0.0 }).into(), label)
    });
    core::iter::once(((0, 0.0).into(), starts[0].1)).chain(changes).collect()
}
