//! Covering a closed path of edges with as few pieces of input segments as may be.
//!
//! Edges that follow each other along one input segment are joined again, so that a cut which made no junction leaves
//! no node. A merged edge may count for any of its segments. Going on along whichever reaches furthest gives the fewest
//! pieces, provided that the start is a place where the path must have a node.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::edge::{Edge, Run};
use super::graph::Graph;
use super::tip::{is_hairpin, restore_corners};
use crate::numeric::Point;

/// An edge of a boundary, taken in the direction of its first weight.
#[derive(Clone, Copy)]
pub(super) struct BoundaryEdge<'a>(pub(super) &'a Edge);

impl BoundaryEdge<'_> {
    pub(super) fn run(self) -> Run {
        self.turn(&self.0.run())
    }

    fn turn(self, run: &Run) -> Run {
        if self.0.weight[0] > 0 { *run } else { run.reverse() }
    }

    fn bundle(self, graph: &Graph) -> Option<&[Run]> {
        self.0.bundle.map(|bundle| &graph.bundles[bundle as usize][..])
    }

    /// Sets `runs` to all that the step may count for.
    fn choices(self, graph: &Graph, runs: &mut Vec<Run>) {
        runs.clear();
        runs.extend(self.bundle(graph).unwrap_or(&[self.0.run()]).iter().map(|run| self.turn(run)));
    }

    /// The run made longer by this step, if that goes on along the same segment.
    fn extend(self, graph: &Graph, run: &Run) -> Option<Run> {
        let own = [self.0.run()];
        let choices = self.bundle(graph).unwrap_or(&own);
        let from_source = &choices[choices.partition_point(|choice| choice.source < run.source)..];
        let choices = from_source.iter().take_while(|choice| choice.source == run.source);
        let next = choices.map(|choice| self.turn(choice)).find(|next| {
            let gap = [run.range[1], next.range[0]];
            is_within_vertex(graph, run.source, gap, run.vertices[1]) || is_hairpin(graph, run, gap)
        })?;
        Some(Run { range: [run.range[0], next.range[1]], vertices: [run.vertices[0], next.vertices[1]], ..next })
    }
}

pub(super) fn input_order(a: &Run, b: &Run) -> Ordering {
    let start = |run: &Run| run.range[0].min(run.range[1]);
    a.source.cmp(&b.source).then_with(|| start(a).total_cmp(&start(b)))
}

/// The run of the path that comes first in the input, and the runs that cover the path. They start at that one if they
/// can.
pub(super) fn join(graph: &Graph, path: &mut [BoundaryEdge]) -> (Run, Vec<Run>) {
    let first = (0..path.len()).min_by(|&a, &b| input_order(&path[a].run(), &path[b].run())).unwrap_or(0);
    let earliest = path[first].run();
    // A contour that is reversed keeps its start node too.
    path.rotate_left(first + usize::from(earliest.range[0] > earliest.range[1]));
    let mut runs = fewest_runs(graph, path);
    restore_corners(graph, &mut runs);
    (earliest, runs)
}

fn fewest_runs(graph: &Graph, path: &mut [BoundaryEdge]) -> Vec<Run> {
    // The runs that reach from the last node to the current step, and those of them that reach past it.
    let (mut open, mut longer) = (Vec::new(), Vec::new());
    let count = path.len();
    let needs_node = |&step: &usize| {
        path[(step + count - 1) % count].choices(graph, &mut open);
        open.iter().all(|run| path[step].extend(graph, run).is_none())
    };
    let start = (0..count).find(needs_node).unwrap_or(0);
    path.rotate_left(start);

    let mut joined = Vec::with_capacity(count);
    path[0].choices(graph, &mut open);
    for step in &path[1..] {
        longer.clear();
        longer.extend(open.iter().filter_map(|run| step.extend(graph, run)));
        if longer.is_empty() {
            joined.push(out_to_nodes(graph, open[0]));
            step.choices(graph, &mut longer);
        }
        core::mem::swap(&mut open, &mut longer);
    }
    joined.push(out_to_nodes(graph, open[0]));
    joined
}

/// The run with the short ends of its segment that a snap has dropped, where it ends on that segment's node anyway.
fn out_to_nodes(graph: &Graph, mut run: Run) -> Run {
    let source = &graph.sources[run.source].curve;
    let [first, last] = [(0.0, source.p0), (1.0, source.p3)];
    let nodes = if run.range[0] < run.range[1] { [first, last] } else { [last, first] };
    for (end, (t, node)) in nodes.into_iter().enumerate() {
        let vertex = run.vertices[end];
        if graph.vertices[vertex] == node && is_within_vertex(graph, run.source, [run.range[end], t], vertex) {
            run.range[end] = t;
        }
    }
    run
}

/// Whether a stretch of a source stays as close to a vertex as two snaps may have left it.
fn is_within_vertex(graph: &Graph, source: usize, [from, to]: [f64; 2], vertex: usize) -> bool {
    let is_near = |point: Point<f64>| (point - graph.vertices[vertex]).norm() <= 2.0 * graph.snap_radius;
    from == to || graph.sources[source].curve.subsegment(from..to).points().into_iter().all(is_near)
}
