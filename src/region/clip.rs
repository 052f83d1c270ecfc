//! Clipping splines to the inside or the outside of a region.
//!
//! The splines go through the snap and the sweep of a boolean, as edges that add nothing to any winding number. Each
//! part of them then has a winding number of the region, or coincides with its boundary. The splines are cut where that
//! changes from kept to not kept, so the argument of `boolean.rs` holds here too.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::Float;

use super::Region;
use super::overlay::{Edge, Graph, Input, sweep};
use crate::error::Error;
use crate::spline::{Location, Spline};

/// The labels that the sweep gives to the parts of a spline.
const INSIDE: i32 = 1;
const OUTSIDE: i32 = 2;

/// Where a part of a spline starts, counting all segments of the input, and its label.
type Start = (Location<f64>, i32);

impl<T: Float> Region<T> {
    /// The parts of open or closed splines that lie inside the region or run along its contours.
    ///
    /// The parts come in the order and the direction of the splines, and lie on them to rounding. Lines stay lines and
    /// quadratics stay quadratics. A spline that is kept whole comes back bit for bit, and any other part is open. Every
    /// point of a spline further than tolerance + [δ](Self#what-an-operation-promises) from the contours is on its
    /// right side. Give all lines of a hatching in one call, which then goes over the region once.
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
    /// As for [`new`](Self::new). Crossings among the splines count towards the limit.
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
        let contours: Vec<_> = self.contours.iter().map(|contour| (contour, [1, 0])).collect();
        let (input, mut graph) = Input::read(&contours, splines, tolerance)?;
        let starts = label_parts(&mut graph)?;

        let mut kept = Vec::new();
        let mut first = self.contours.iter().map(Spline::segment_count).sum();
        for &spline in splines {
            let end = first + spline.segment_count();
            let [from, to] = [first, end].map(|segment| starts.partition_point(|(at, _)| at.segment < segment));
            let mut changes = changes_of_label(&starts[from..to], first);
            if changes.is_empty() {
                // The whole spline has snapped to one point.
                let label = if self.contains(spline.start())? { INSIDE } else { OUTSIDE };
                changes.push(((first, 0.0).into(), label));
            }
            if let [(_, label)] = changes[..] {
                kept.extend((label == wanted).then(|| spline.clone()));
            } else {
                let ends = changes[1..].iter().map(|&(at, _)| at).chain([(end, 0.0).into()]);
                let ranges = changes.iter().zip(ends).filter(|((_, label), _)| *label == wanted);
                let parts = ranges.map(|(&(from, _), to)| input.part(&graph, from, to));
                let mut parts = parts.collect::<Result<Vec<_>, _>>()?;
                if spline.is_closed() && changes[0].1 == wanted && changes[changes.len() - 1].1 == wanted {
                    let across_start = parts.remove(0);
                    parts.last_mut().into_iter().for_each(|last| last.points.extend(&across_start.points[1..]));
                }
                kept.append(&mut parts);
            }
            first = end;
        }
        Ok(kept)
    }
}

/// The parts of the edges without a weight, in order.
fn label_parts(graph: &mut Graph) -> Result<Vec<Start>, Error> {
    let is_clipped = |edge: &Edge| edge.weight == [0, 0];
    let start = |edge: &Edge| Location { segment: edge.source, t: edge.range[0].min(edge.range[1]) };
    graph.snap()?;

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

/// The starts of the parts whose label differs from the one before, for a spline that starts at the segment `first`.
///
/// Snapping leaves out what is shorter than its radius. At a node, that goes to the part that has the rest of its segment.
fn changes_of_label(starts: &[Start], first: usize) -> Vec<Start> {
    let changes = starts.windows(2).filter(|pair| pair[0].1 != pair[1].1).map(|pair| {
        let [(before, _), (at, label)] = [pair[0], pair[1]];
        (if before.segment == at.segment { at } else { (at.segment, 0.0).into() }, label)
    });
    starts.first().map(|&(_, label)| ((first, 0.0).into(), label)).into_iter().chain(changes).collect()
}
