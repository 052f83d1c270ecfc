//! One result for a group of hits.

use core::ops::Range;

use num_traits::Float;

use super::chain::CurveChain;
use super::group::{Group, Member};
use super::hits::SegmentHits;
use super::outcome::SplineIntersection;
use crate::intersect::IntersectionKind::{Contact, Crossing, Overlap};
use crate::intersect::Interval;
use crate::numeric::{Point, Scalar};
use crate::spline::{Location, Spline};

/// In units of ε·M: two points that are each rounded once, across a unit vector.
const HEIGHT_ROUNDING: f64 = 2.0;

/// On a spline with itself the members may change sides, so that the earlier pass comes first.
pub(super) fn summarize<T: Float>(
    spline: &Spline<T>,
    hits: &SegmentHits<'_>,
    group: &mut Group,
) -> SplineIntersection<T> {
    let locations = |member: &Member| {
        [0, 1].map(|side| hits.chains[side].location(member.positions[side], T::of(member.hit.local.place[side])))
    };
    let [first, second] = locations(best_member(group));
    if hits.is_self && second < first {
        group.members.iter_mut().for_each(|member| *member = member.swapped());
        group.is_lap.reverse();
    }
    let best = best_member(group);
    let [location, other_location] = locations(best);
    let kind = match best.hit.kind() {
        kind if group.members.len() == 1 => kind,
        // Between nodes that are close to a crossing, the pieces may be within rounding all along.
        _ if !group.borders_another && is_crossing(hits, &group.members) => Crossing,
        Overlap => Overlap,
        _ => Contact,
    };
    let is_reversed = kind == Overlap && best.hit.local.is_reversed;
    let [range, other] = [0, 1].map(|side| extent(hits.chains[side], group, side, kind == Overlap));
    let other_range = if is_reversed { other.end..other.start } else { other };
    SplineIntersection { kind, point: spline.eval(location), location, other_location, range, other_range, is_reversed }
}

/// The first overlap, or else a proved crossing, or else the contact that is most exactly at nodes.
fn best_member(group: &Group) -> &Member {
    let rank = |member: &Member| {
        let (place, position) = (member.hit.local.place, member.positions[0]);
        let count = |t: f64| place.iter().filter(|&&at| at == t).count() as isize;
        match member.hit.kind() {
            Overlap => (0, if group.is_lap[0] { member.hit.curves[0] as isize } else { position }, place[0]),
            Crossing => (1, 0, 0.0),
            // A node is given as the start of the segment after it.
            Contact => (2, -count(0.0) - count(1.0), count(1.0) as f64),
        }
    };
    group.members.iter().fold(&group.members[0], |best, member| if rank(member) < rank(best) { member } else { best })
}

/// All of a group on one chain, forwards.
fn extent<T: Float>(chain: &CurveChain, group: &Group, side: usize, is_overlap: bool) -> Range<Location<T>> {
    // A contact that is a single point adds nothing to an overlap but a second name for a node.
    let members = group.members.iter().filter(|member| !(is_overlap && member.hit.local.is_single_point()));
    let (mut start, mut end) = ((isize::MAX, 0.0), (isize::MIN, 0.0));
    for &Member { hit, positions, .. } in members {
        let (from, to) = ((positions[side], hit.local.cell[side].start), (positions[side], hit.local.cell[side].end));
        (start, end) = (if from < start { from } else { start }, if to > end { to } else { end });
    }
    let rounded = |t: f64| Interval::at(t).to_range::<T>(false);
    let (start, end) = ((start.0, rounded(start.1).start), (end.0, rounded(end.1).end));
    if group.is_lap[side] || (end.0 - chain.len(), end.1) >= start {
        return chain.whole();
    }
    chain.location(start.0, start.1)..chain.location(end.0, end.1)
}

/// Whether hits around a node are one place where the chains change sides.
///
/// They meet at most once if every direction of one chain there is clearly to the same side of every direction of the
/// other, and then cross unless every hit is a near miss. Corners on exactly one point need only alternate around it.
fn is_crossing(hits: &SegmentHits<'_>, members: &[Member]) -> bool {
    // Below this, the curves bend by as much as the angle while they are within rounding.
    let least_sine = Float::sqrt(hits.precision.epsilon);
    if members.len() == 4 && members.iter().all(|member| is_shared_node(hits, member)) {
        let rays = [0, 1].map(|side| rays_from_node(hits.chains[side], &members[0], side));
        return matches!(rays, [Some(first), Some(second)] if alternate(first, second, least_sine));
    }
    // After a near miss the chains may turn away from each other, however steep they are.
    if !members.iter().any(|member| may_hold_common_point(hits, member)) {
        return false;
    }
    let mut sines = Interval { start: f64::INFINITY, end: f64::NEG_INFINITY };
    members.iter().all(|member| {
        let [Some(first), Some(second)] = [0, 1].map(|side| directions(hits.chains[side], member, side)) else {
            return false;
        };
        sines = first.iter().flat_map(|u| second.map(|v| u.cross(v))).map(Interval::at).fold(sines, Interval::hull);
        sines.gap_to(Interval::at(0.0)) > least_sine
    })
}

/// Whether a hit of steep chains is more than a near miss.
fn may_hold_common_point(hits: &SegmentHits<'_>, member @ Member { hit, .. }: &Member) -> bool {
    if hit.local.is_single_point() {
        return is_shared_node(hits, member);
    }
    // At the two ends of the cell, the heights of one curve over any tangent of the other must not all have one sign.
    let ([a, b], corners) = ([0, 1].map(|side| hits.chains[side].curves[hit.curves[side]]), hit.local.corners());
    let offsets = corners.map(|[s, t]| a.eval_accurate(s) - b.eval_accurate(t));
    let tangents = corners.into_iter().filter_map(|[_, t]| b.tangent(t));
    let heights = tangents.flat_map(|tangent| offsets.map(|offset| Interval::at(tangent.cross(offset))));
    let rounding = HEIGHT_ROUNDING * f64::EPSILON * hits.precision.magnitude;
    heights.reduce(Interval::hull).is_some_and(|heights| heights.gap_to(Interval::at(0.0)) <= rounding)
}

/// Whether a hit is proved to be one point, which is exactly a node of both chains.
fn is_shared_node(hits: &SegmentHits<'_>, Member { hit, .. }: &Member) -> bool {
    let [first, second] = [0, 1].map(|side| hits.chains[side].curves[hit.curves[side]].eval(hit.local.place[side]));
    hit.local.is_single_point() && first == second && hit.local.place.iter().all(|&t| t == 0.0 || t == 1.0)
}

/// The directions in which a chain leaves the node of a hit, backwards and forwards. `None` if the chain ends there.
fn rays_from_node(chain: &CurveChain, Member { hit, positions, .. }: &Member, side: usize) -> Option<[Point<f64>; 2]> {
    let node = positions[side] + isize::from(hit.local.place[side] == 1.0);
    Some([-chain.tangent(node - 1, 1.0)?, chain.tangent(node, 0.0)?])
}

/// Unit vectors whose cone holds every tangent of a chain in the zone of a hit, and on to any node that it is at.
/// `None` if the chain ends there.
fn directions(chain: &CurveChain, Member { hit, positions, .. }: &Member, side: usize) -> Option<[Point<f64>; 5]> {
    let (position, zone, [at_start, at_end]) = (positions[side], hit.local.zone[side], hit.at_nodes[side]);
    let (s, t) = (if at_start { 0.0 } else { zone.start }, if at_end { 1.0 } else { zone.end });
    let (start, end) = (chain.tangent(position, s)?, chain.tangent(position, t)?);
    // The middle control vector of the derivative between the two. A tiny curve may go right round in there.
    let [a, b, c] = chain.curves[hit.curves[side]].sides();
    let middle = a * ((1.0 - s) * (1.0 - t)) + b * ((1.0 - s) * t + s * (1.0 - t)) + c * (s * t);
    let before = if at_start { chain.tangent(position - 1, 1.0)? } else { start };
    let after = if at_end { chain.tangent(position + 1, 0.0)? } else { end };
    Some([before, start, middle.normalize().unwrap_or(start), end, after])
}

/// Whether, going round their common start, the `rays` and the `others` take turns.
///
/// No ray may lie along one of the others, so that rounding cannot change their order. The two rays may lie along each
/// other, as at a tip that doubles back: then nothing is between them, or everything is.
fn alternate(rays: [Point<f64>; 2], others: [Point<f64>; 2], least_sine: f64) -> bool {
    let angle = |direction: Point<f64>| Float::atan2(direction.y(), direction.x());
    let is_between = |other: Point<f64>| (angle(rays[0]) < angle(other)) != (angle(rays[1]) < angle(other));
    let are_apart = |a: Point<f64>, b: Point<f64>| a.dot(b) < 0.0 || a.cross(b).abs() > least_sine;
    is_between(others[0]) != is_between(others[1])
        && rays.iter().all(|&ray| others.iter().all(|&other| are_apart(ray, other)))
}
