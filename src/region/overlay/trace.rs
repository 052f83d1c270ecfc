//! Following the boundary's edges round to contours, and joining the edges that are pieces of one input segment.
//!
//! As many edges leave a vertex as enter it, so any pairing of them closes, and gives the same winding numbers. The one
//! taken here follows each wedge of the shape and then splits a path that comes back to a vertex. Contours then touch
//! themselves nowhere, and cross no other.

use alloc::vec;
use alloc::vec::Vec;

use super::edge::Edge;
use super::graph::Graph;
use crate::numeric::Point;

/// A stretch of an input segment that a contour follows, from one vertex to another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub(super) source: usize,
    pub(super) range: [f64; 2],
    pub(super) vertices: [usize; 2],
    /// The edge that it starts with.
    edge: usize,
}

impl Run {
    /// Orders runs as the input has them.
    fn input_order(&self, other: &Self) -> core::cmp::Ordering {
        let start = |run: &Self| run.range[0].min(run.range[1]);
        self.source.cmp(&other.source).then_with(|| start(self).total_cmp(&start(other)))
    }
}

/// The contours of the edges' first weights, in the order of the input.
pub(crate) fn trace(graph: &Graph) -> Vec<Vec<Run>> {
    let mut runs = Vec::with_capacity(graph.edges.len());
    for (index, edge) in graph.edges.iter().enumerate() {
        let Edge { source, range, vertices, .. } = if edge.weight[0] > 0 { *edge } else { edge.reverse() };
        runs.extend((0..edge.weight[0].abs()).map(|_| Run { source, range, vertices, edge: index }));
    }
    let mut successors = successors(graph, &runs);

    let mut contours = Vec::new();
    // The path so far, and where in it each vertex is left.
    let (mut path, mut visits) = (Vec::with_capacity(runs.len()), vec![None; graph.vertices.len()]);
    for mut index in 0..runs.len() {
        while let Some(next) = successors[index].take() {
            let [start, end] = runs[index].vertices;
            visits[start] = Some(path.len());
            path.push(runs[index]);
            if let Some(first) = visits[end] {
                path[first..].iter().for_each(|run| visits[run.vertices[0]] = None);
                contours.push(join(graph, &mut path[first..]));
                path.truncate(first);
            }
            index = next;
        }
    }
    contours.sort_by(|(a, _), (b, _)| a.input_order(b));
    contours.into_iter().map(|(_, contour)| contour).collect()
}

/// The run that follows each one: the first that leaves clockwise from where it came in, so the shape stays on the left.
fn successors(graph: &Graph, runs: &[Run]) -> Vec<Option<usize>> {
    // For each vertex, how many runs leave it, and one of them.
    let mut leaving = vec![(0, 0); graph.vertices.len()];
    for (index, run) in runs.iter().enumerate() {
        leaving[run.vertices[0]] = (leaving[run.vertices[0]].0 + 1, index);
    }
    let mut successors: Vec<_> = runs.iter().map(|run| Some(leaving[run.vertices[1]].1)).collect();

    let mut spokes = Vec::new();
    for (index, run) in runs.iter().enumerate() {
        for (vertex, arrives) in [(run.vertices[0], false), (run.vertices[1], true)] {
            if leaving[vertex].0 > 1 {
                spokes.push(Spoke { vertex, angle: 0.0, arrives, run: index });
            }
        }
    }
    spokes.sort_by_key(|spoke| spoke.vertex);
    let mut waiting = Vec::new();
    for junction in spokes.chunk_by_mut(|a, b| a.vertex == b.vertex) {
        sort_clockwise(junction, |run| &graph.edges[runs[run].edge]);
        // They alternate, unless snapping has made edges cross. Matching them as brackets pairs them all even then.
        let depths = junction.iter().scan(0, |depth, spoke| {
            *depth += if spoke.arrives { 1 } else { -1 };
            Some(*depth)
        });
        let outermost = depths.zip(1..).min().map_or(0, |(_, count)| count);
        junction.rotate_left(outermost);
        for spoke in junction {
            if spoke.arrives {
                waiting.push(spoke.run);
            } else if let Some(arrival) = waiting.pop() {
                successors[arrival] = Some(spoke.run);
            }
        }
    }
    successors
}

/// The end of a run at a junction.
struct Spoke {
    vertex: usize,
    angle: f64,
    arrives: bool,
    run: usize,
}

/// Sorts by where the edges leave a diamond around the vertex, which also tells edges with the same tangent apart.
fn sort_clockwise<'a>(junction: &mut [Spoke], edge_of: impl Fn(usize) -> &'a Edge) {
    let taxicab = |step: Point<f64>| step.x().abs() + step.y().abs();
    let radius = junction.iter().map(|spoke| taxicab(edge_of(spoke.run).chord())).fold(f64::INFINITY, f64::min) / 2.0;
    for spoke in junction.iter_mut() {
        let edge = edge_of(spoke.run);
        let outward = if edge.vertices[0] == spoke.vertex { *edge } else { edge.reverse() };
        let step = outward.eval(outward.t_at_advance(outward.diagonal(), radius)) - outward.curve.p0;
        let cosine = step.x() / taxicab(step);
        spoke.angle = if step.y() >= 0.0 { cosine } else { 2.0 - cosine };
    }
    junction.sort_by(|a, b| a.angle.total_cmp(&b.angle));
}

/// The first run of a closed path in the order of the input, and the path from there with one run for each segment.
fn join(graph: &Graph, path: &mut [Run]) -> (Run, Vec<Run>) {
    let first = (0..path.len()).min_by(|&a, &b| path[a].input_order(&path[b])).unwrap_or(0);
    let earliest = path[first];
    // A contour that is reversed keeps its start node too.
    path.rotate_left(first + usize::from(earliest.range[0] > earliest.range[1]));

    // Snapping drops short pieces. They are taken in again where they stay near the vertex that they became.
    let is_dropped = |source: usize, [from, to]: [f64; 2], vertex: usize| {
        let is_near = |point: Point<f64>| (point - graph.vertices[vertex]).norm() <= 2.0 * graph.snap_radius;
        from == to || graph.sources[source].curve.subsegment(from..to).points().into_iter().all(is_near)
    };
    let mut joined: Vec<Run> = Vec::with_capacity(path.len());
    for run in path.iter() {
        match joined.last_mut() {
            Some(last)
                if last.source == run.source
                    && is_dropped(run.source, [last.range[1], run.range[0]], run.vertices[0]) =>
            {
                (last.range[1], last.vertices[1]) = (run.range[1], run.vertices[1]);
            }
            _ => joined.push(*run),
        }
    }
    for run in &mut joined {
        let source = &graph.sources[run.source].curve;
        let nodes = [(0.0, source.p0), (1.0, source.p3)];
        let is_forward = run.range[0] < run.range[1];
        for end in 0..2 {
            let (t, node) = nodes[if is_forward { end } else { 1 - end }];
            let vertex = run.vertices[end];
            if graph.vertices[vertex] == node && is_dropped(run.source, [run.range[end], t], vertex) {
                run.range[end] = t;
            }
        }
    }
    (earliest, joined)
}
