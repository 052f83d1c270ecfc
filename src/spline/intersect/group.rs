//! Gathering the hits that are one intersection, because they go on across a node.
//!
//! Think of the pairs of curves as the squares of a grid. A hit that reaches a side or a corner of its square joins any
//! hit that reaches it from the square beyond, and a group is all that such steps lead to.

use alloc::vec::Vec;

use super::hits::{SegmentHit, SegmentHits};
use crate::intersect::IntersectionKind::Overlap;
use crate::intersect::beyond_tip;

/// The steps on the two chains to the pairs of curves that an intersection can go on into.
const STEPS: [[isize; 2]; 8] = [[-1, -1], [-1, 0], [-1, 1], [0, -1], [0, 1], [1, -1], [1, 0], [1, 1]];

/// A hit in a group.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub(super) hit: SegmentHit,
    /// Its curves, counted on past the start node of a closed chain.
    pub(super) positions: [isize; 2],
    /// On a chain with itself, whether the later curve comes first. Passing the start node on one side changes that.
    is_swapped: bool,
}

impl Member {
    pub(super) fn swapped(&self) -> Self {
        Self {
            hit: self.hit.swapped(),
            positions: [self.positions[1], self.positions[0]],
            is_swapped: !self.is_swapped,
        }
    }
}

/// Hits that touch. Its overlaps all run the same way.
pub(super) struct Group {
    pub(super) members: Vec<Member>,
    /// Whether it goes all the way round each chain.
    pub(super) is_lap: [bool; 2],
    /// Whether it touches a hit of another group, so that its members are not all that happens there.
    pub(super) borders_another: bool,
}

/// The group that a hit is in so far: the index of its group's first hit, and its positions there.
type Membership = Option<(usize, [isize; 2])>;

/// Calls `visit` with each group, but for those that are only a node of a chain meeting itself.
pub(super) fn for_each_group(hits: &SegmentHits<'_>, mut visit: impl FnMut(&mut Group)) {
    let mut memberships = alloc::vec![None; hits.all.len()];
    let mut group = Group { members: Vec::new(), is_lap: [false; 2], borders_another: false };
    let is_short_path = hits.is_self.then(|| hits.chains[0].short_paths(hits.precision.tip_radius()));
    // Overlaps go first, and take the contacts at their nodes.
    for are_overlaps in [true, false] {
        for first in (0..hits.all.len()).filter(|&index| (hits.all[index].kind() == Overlap) == are_overlaps) {
            if memberships[first].is_none() {
                group.gather(hits, first, &mut memberships);
                if !are_overlaps && let Some(is_short_path) = &is_short_path {
                    leave_out_own_nodes(hits, is_short_path, &mut group.members);
                }
                if !group.members.is_empty() {
                    visit(&mut group);
                }
            }
        }
    }
}

/// If a group is where a chain passes from one curve to the next, keeps only the hits that may hold another common
/// point, such as a crossing of the two sides of a thin spike.
fn leave_out_own_nodes(
    hits: &SegmentHits<'_>,
    is_short_path: impl Fn(usize, usize) -> bool,
    members: &mut Vec<Member>,
) {
    let chain = hits.chains[0];
    // The node at which the chain leaves one curve of a hit, if it gets to the other without going anywhere.
    let own_node = |hit: &SegmentHit| {
        let leads_on = |&from: &usize| {
            let to = 1 - from;
            hit.at_nodes[from][1] && hit.at_nodes[to][0] && is_short_path(hit.curves[from], hit.curves[to])
        };
        [0, 1].into_iter().find(leads_on).map(|from| chain.curves[hit.curves[from]].p3)
    };
    let Some(tip) = members.iter().find_map(|member| own_node(&member.hit)) else { return };
    members.retain_mut(|Member { hit, .. }| {
        let curves = hit.curves.map(|curve| &chain.curves[curve]);
        let kept = beyond_tip(curves, &hit.local, own_node(hit).unwrap_or(tip), hits.precision);
        kept.map(|kept| hit.local = kept).is_some()
    });
}

impl Group {
    /// Refills the group with all that a hit leads to. Coming back to a member at another position makes a lap.
    fn gather(&mut self, hits: &SegmentHits<'_>, first: usize, memberships: &mut [Membership]) {
        let hit = hits.all[first];
        let positions = hit.curves.map(|curve| curve as isize);
        self.members.clear();
        self.members.push(Member { hit, positions, is_swapped: false });
        (self.is_lap, self.borders_another, memberships[first]) = ([false; 2], false, Some((first, positions)));
        let mut done = 0;
        while let Some(&member) = self.members.get(done) {
            done += 1;
            for (index, next) in STEPS.into_iter().filter_map(|steps| neighbours(hits, member, steps)).flatten() {
                if next.hit.kind() == Overlap && next.hit.local.is_reversed != hit.local.is_reversed {
                    self.borders_another = true;
                    continue;
                }
                match memberships[index] {
                    None => {
                        memberships[index] = Some((first, next.positions));
                        self.members.push(next);
                    }
                    Some((group, positions)) if group == first => {
                        self.is_lap = [0, 1].map(|side| self.is_lap[side] || positions[side] != next.positions[side]);
                    }
                    Some(_) => self.borders_another = true,
                }
            }
        }
    }
}

/// The hits that carry on from a member after a step on each chain, with their indices.
fn neighbours(
    hits: &SegmentHits<'_>,
    member: Member,
    steps: [isize; 2],
) -> Option<impl Iterator<Item = (usize, Member)>> {
    let from = member.hit;
    if (0..2).any(|side| steps[side] != 0 && !from.at_nodes[side][usize::from(steps[side] > 0)]) {
        return None;
    }
    let targets = [0, 1].map(|side| from.curves[side] as isize + steps[side]);
    let [i, j] = [hits.chains[0].curve_at(targets[0])?, hits.chains[1].curve_at(targets[1])?];
    let is_swapped = hits.is_self && member.is_swapped ^ (i as isize != targets[0]) ^ (j as isize != targets[1]);
    let positions = [0, 1].map(|side| member.positions[side] + steps[side]);
    Some(hits.of(if is_swapped { [j, i] } else { [i, j] }).filter_map(move |index| {
        let hit = if is_swapped { hits.all[index].swapped() } else { hits.all[index] };
        let touches = |side: usize| match steps[side] {
            0 => hits.touch(&hits.chains[side].curves[hit.curves[side]], from.local.zone[side], hit.local.zone[side]),
            step => hit.at_nodes[side][usize::from(step < 0)],
        };
        (touches(0) && touches(1)).then_some((index, Member { hit, positions, is_swapped }))
    }))
}
