//! Putting back the sharp tips that a snap has pinched off.
//!
//! An extremum is a vertex like any other. Where one lies near a sharp tip, the snap leads the other side through it,
//! and the tip cancels. That is no junction, and a contour that nothing touches must come back whole. So the tip is put
//! back, if it is proved to be thin.

use super::close::stay_close;
use super::edge::Run;
use super::graph::Graph;

/// Leads the runs of a contour out to each corner that was pinched off between two of them.
pub(super) fn restore_corners(graph: &Graph, runs: &mut [Run]) {
    for index in 0..runs.len() {
        let next = (index + 1) % runs.len();
        if let Some((node, [end, start])) = lost_corner(graph, &runs[index], &runs[next]) {
            (runs[index].range[1], runs[index].vertices[1]) = (end, node);
            (runs[next].range[0], runs[next].vertices[0]) = (start, node);
        }
    }
}

/// Whether a stretch of the run's source is a thin tip that was pinched off at the run's end.
pub(super) fn is_hairpin(graph: &Graph, run: &Run, [from, to]: [f64; 2]) -> bool {
    let half = |end: f64| graph.sources[run.source].curve.subsegment(end..from.midpoint(to));
    graph.extrema.contains(&run.vertices[1]) && stay_close(&half(from), &half(to), graph.sliver_width())
}

/// The node, and its parameters on the two sources, of a thin corner that was pinched off between two runs.
fn lost_corner(graph: &Graph, before: &Run, after: &Run) -> Option<(usize, [f64; 2])> {
    if !graph.extrema.contains(&before.vertices[1]) {
        return None;
    }
    let [(node, end, first), (other, start, second)] = [*before, after.reverse()].map(|run| {
        let (source, is_forward) = (&graph.sources[run.source], run.range[0] < run.range[1]);
        let t = f64::from(u8::from(is_forward));
        (source.vertices[usize::from(is_forward)], t, source.curve.subsegment(run.range[1]..t))
    });
    (node == other && stay_close(&first, &second, graph.sliver_width())).then_some((node, [end, start]))
}
