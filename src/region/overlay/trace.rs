//! Following the edges of a boundary round to contours.
//!
//! As many edges leave a vertex as enter it, so any pairing of them closes, and gives the same winding numbers. The one
//! taken here follows each wedge of the shape and then splits a path that comes back to a vertex. Contours then touch
//! themselves nowhere, and cross no other.

use alloc::vec;
use alloc::vec::Vec;

use super::edge::{Run, common_radius};
use super::graph::Graph;
use super::join::{BoundaryEdge, input_order, join};
use crate::numeric::sort;

/// The contours of the edges' first weights, in the order of the input, with a run for each of their segments.
pub(crate) fn trace(graph: &Graph) -> Vec<Vec<Run>> {
    let mut steps = Vec::with_capacity(graph.edges.len());
    for edge in &graph.edges {
        steps.extend((0..edge.weight[0].abs()).map(|_| BoundaryEdge(edge)));
    }
    let mut successors = successors(&steps, graph.vertices.len());

    let mut contours = Vec::new();
    // The path so far, and where in it each vertex is left.
    let (mut path, mut visits) = (Vec::with_capacity(steps.len()), vec![None; graph.vertices.len()]);
    for mut index in 0..steps.len() {
        while let Some(next) = successors[index].take() {
            let [start, end] = steps[index].run().vertices;
            visits[start] = Some(path.len());
            path.push(steps[index]);
            if let Some(first) = visits[end] {
                path[first..].iter().for_each(|step| visits[step.run().vertices[0]] = None);
                contours.push(join(graph, &mut path[first..]));
                path.truncate(first);
            }
            index = next;
        }
    }
    sort(&mut contours, |(a, _), (b, _)| input_order(a, b));
    contours.into_iter().map(|(_, contour)| contour).collect()
}

/// The step that follows each one: the first that leaves clockwise from where it came in, so the shape stays on the
/// left.
fn successors(steps: &[BoundaryEdge], vertex_count: usize) -> Vec<Option<usize>> {
    // For each vertex, how many steps leave it, and one of them.
    let mut leaving = vec![(0, 0); vertex_count];
    for (index, step) in steps.iter().enumerate() {
        let start = step.run().vertices[0];
        leaving[start] = (leaving[start].0 + 1, index);
    }
    let mut successors: Vec<_> = steps.iter().map(|step| Some(leaving[step.run().vertices[1]].1)).collect();

    let mut spokes = Vec::with_capacity(leaving.iter().map(|&(count, _)| if count > 1 { 2 * count } else { 0 }).sum());
    for (index, step) in steps.iter().enumerate() {
        for (vertex, arrives) in step.run().vertices.into_iter().zip([false, true]) {
            if leaving[vertex].0 > 1 {
                spokes.push(Spoke { vertex, bearing: 0.0, arrives, step: index });
            }
        }
    }
    spokes.sort_unstable_by_key(|spoke| (spoke.vertex, spoke.step));
    let mut waiting = Vec::new();
    for junction in spokes.chunk_by_mut(|a, b| a.vertex == b.vertex) {
        sort_clockwise(junction, steps);
        // They alternate, unless snapping has made edges cross. Matching them as brackets pairs them all even then.
        let depths = junction.iter().scan(0, |depth, spoke| {
            *depth += if spoke.arrives { 1 } else { -1 };
            Some(*depth)
        });
        let outermost = depths.zip(1..).min().map_or(0, |(_, count)| count);
        junction.rotate_left(outermost);
        for spoke in junction {
            if spoke.arrives {
                waiting.push(spoke.step);
            } else if let Some(arrival) = waiting.pop() {
                successors[arrival] = Some(spoke.step);
            }
        }
    }
    successors
}

/// The end of a step at a junction.
struct Spoke {
    vertex: usize,
    bearing: f64,
    arrives: bool,
    step: usize,
}

fn sort_clockwise(junction: &mut [Spoke], steps: &[BoundaryEdge]) {
    let radius = common_radius(junction.iter().map(|spoke| steps[spoke.step].0));
    for spoke in junction.iter_mut() {
        let edge = steps[spoke.step].0;
        spoke.bearing = if edge.vertices[0] == spoke.vertex { *edge } else { edge.reverse() }.bearing(radius);
    }
    sort(junction, |a, b| a.bearing.total_cmp(&b.bearing));
}
