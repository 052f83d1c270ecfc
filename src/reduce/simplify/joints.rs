//! Which joints are corners, which nodes stay, and the one direction of each smooth joint.

use alloc::vec::Vec;

use super::extrema::levelled;
use super::slivers::without_slivers;
use crate::reduce::fitter::Draft;
use crate::reduce::source::{Source, angle_between, at_constant_speed};

/// A sliver that turns by more than this many radians is a rounded corner, and becomes a sharp one.
const MOST_SLIVER_TURN: f64 = 0.3;

/// What must be kept of the source.
pub(crate) struct Rules<'a> {
    pub(crate) closed: bool,
    pub(crate) corner_angle: f64,
    pub(crate) keeps_lines: bool,
    /// The vertices that stay, in order.
    pub(crate) pinned: &'a [usize],
    /// The vertices at extrema, in order, if those stay.
    pub(crate) extrema: Option<&'a [usize]>,
}

impl Rules<'_> {
    /// The segments without the slivers at `limit`, and with the corners and the nodes that stay marked.
    pub(super) fn first_drafts<const D: usize>(&self, source: &Source<D>, limit: f64) -> Vec<Draft<D>> {
        let mut drafts = without_slivers(source, self.pinned, self.extrema.unwrap_or_default(), limit);
        for (before, after) in joints(drafts.len()) {
            let (a, b) = (drafts[before], drafts[after]);
            let turn = a.end.direction.zip(b.start.direction).map_or(0.0, |(from, to)| angle_between(from, to));
            // Slivers that have gone leave their turn at the joint, though the input may have had no corner there.
            let was_smooth =
                turn <= self.corner_angle || a.error + b.error > 0.0 && self.is_smooth_along(source, &a, &b);
            if !was_smooth || turn > self.corner_angle.max(MOST_SLIVER_TURN) || after == 0 && !self.closed {
                (drafts[before].end.direction, drafts[after].start.direction) = (None, None);
            }
            drafts[after].starts_fixed =
                !was_smooth || after == 0 || self.pinned.binary_search(&b.start.vertex()).is_ok();
        }
        for index in self.extreme_nodes(source, &drafts) {
            drafts[index].starts_fixed = true;
        }
        drafts
    }

    fn is_smooth_along<const D: usize>(&self, source: &Source<D>, before: &Draft<D>, after: &Draft<D>) -> bool {
        let ends = before.segments().chain(after.segments()).map(|segment| source.directions(&source.segment(segment)));
        ends.clone().zip(ends.skip(1)).all(|([_, from], [to, _])| angle_between(from, to) <= self.corner_angle)
    }

    /// The drafts that start at an extremum. One that has gone with a sliver is now at the nearer end of its draft.
    fn extreme_nodes<const D: usize>(&self, source: &Source<D>, drafts: &[Draft<D>]) -> Vec<usize> {
        let node = |&vertex: &usize| {
            let index = drafts.partition_point(|draft| draft.start.vertex() <= vertex) - 1;
            let [start, end] =
                [drafts[index].start, drafts[index].end].map(|end| (end.point - source.vertex(vertex)).square());
            (index + usize::from(end < start)) % drafts.len()
        };
        let mut nodes: Vec<_> = self.extrema.unwrap_or_default().iter().map(node).collect();
        nodes.sort_unstable();
        nodes
    }

    /// Gives both sides of each smooth joint one direction: that of a line that stays, or a level one at an extremum,
    /// or else their mean. A side counts by the length of its handle, since turning a long one moves its curve more.
    pub(super) fn share_directions<const D: usize>(&self, source: &Source<D>, drafts: &mut [Draft<D>]) {
        let extreme_nodes = self.extreme_nodes(source, drafts);
        for (before, after) in joints(drafts.len()) {
            let (a, b) = (drafts[before], drafts[after]);
            let Some((incoming, outgoing)) = a.end.direction.zip(b.start.direction) else { continue };
            let ([.., a_handle], [b_handle, ..]) =
                (at_constant_speed(&a.curve).sides(), at_constant_speed(&b.curve).sides());
            let mean = (incoming * a_handle.norm() + outgoing * b_handle.norm()).normalize().unwrap_or(outgoing);
            let direction = match (a.is_kept_line, b.is_kept_line) {
                (true, false) => source.directions(&a.curve)[1],
                (false, true) => source.directions(&b.curve)[0],
                _ if extreme_nodes.binary_search(&after).is_ok() => levelled(mean),
                _ => mean,
            };
            (drafts[before].end.direction, drafts[after].start.direction) = (Some(direction), Some(direction));
        }
        // A level handle at a corner stays level too.
        for draft in drafts.iter_mut().filter(|draft| self.extrema.is_some() && !draft.curve.is_line()) {
            for (anchor, own) in [&mut draft.start, &mut draft.end].into_iter().zip(source.directions(&draft.curve)) {
                anchor.direction = anchor.direction.or(own.0.contains(&0.0).then_some(own));
            }
        }
    }
}

/// The indices before and after each joint, the one from the last draft to the first included.
fn joints(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).map(move |after| ((after + count - 1) % count, after))
}
