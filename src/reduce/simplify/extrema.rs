//! The nodes where an outline is furthest along an axis, which fonts need for hinting and interpolation.

use alloc::vec::Vec;

use crate::numeric::Point;
use crate::reduce::source::Source;

/// A slope below this is meant to be level. It is half the default corner angle, and a unit in a handle of 40.
const LEVEL: f64 = 0.025;

/// The vertices at extrema, in order. On a polyline they must stand out by more than `limit`.
pub(in crate::reduce) fn extreme_vertices<const D: usize>(source: &Source<D>, closed: bool, limit: f64) -> Vec<usize> {
    let count = source.curves.len();
    let drawn: Vec<_> = (0..count).filter(|&segment| !source.curves[segment].is_point()).collect();
    let seam = drawn.last().zip(drawn.first()).filter(|_| closed).map(|(&before, &after)| (before, after));
    // A ring that is tilted by less than `LEVEL` is all but level everywhere along that axis.
    let levels = source.extent.0.map(|extent| if extent > LEVEL * source.size { LEVEL } else { 0.0 });
    let is_extreme = |&(before, after): &(usize, usize)| {
        if source.is_line[before] && source.is_line[after] {
            return (0..D).any(|axis| stands_out(source, after, axis, closed, limit));
        }
        let ([_, incoming], [outgoing, _]) =
            (source.directions(&source.segment(before)), source.directions(&source.segment(after)));
        let moves_along =
            |axis: usize| [before, after].iter().any(|&i| source.curves[i].control_box().size()[axis] > 0.0);
        (0..D).any(|axis| moves_along(axis) && is_level(incoming[axis], outgoing[axis], levels[axis]))
    };
    let joints = seam.into_iter().chain(drawn.windows(2).map(|pair| (pair[0], pair[1])));
    joints.filter(is_extreme).map(|(_, after)| after).collect()
}

/// Whether a coordinate turns back between two slopes, or pauses with one of them up to `level`.
fn is_level(incoming: f64, outgoing: f64, level: f64) -> bool {
    incoming * outgoing <= 0.0 || incoming.abs().min(outgoing.abs()) <= level
}

/// Whether the polyline falls back by more than `limit` on both sides of a vertex before it passes it.
fn stands_out<const D: usize>(source: &Source<D>, vertex: usize, axis: usize, closed: bool, limit: f64) -> bool {
    let count = source.curves.len();
    let (behind, ahead) = if closed { (count, count) } else { (vertex, count - vertex) };
    [1.0, -1.0].into_iter().any(|sign| {
        let fall = |other: usize| {
            let other = if closed { other % count } else { other - count };
            sign * (source.vertex(vertex)[axis] - source.vertex(other)[axis])
        };
        // Of several at one height the first counts. Both sides go in step, so that a slope is dismissed at once.
        let (mut has_fallen_before, mut has_fallen_after) = (false, false);
        for step in 1..=behind.max(ahead) {
            if !has_fallen_before {
                if step > behind || fall(count + vertex - step) <= 0.0 {
                    return false;
                }
                has_fallen_before = fall(count + vertex - step) > limit;
            }
            if !has_fallen_after {
                if step > ahead || fall(count + vertex + step) < 0.0 {
                    return false;
                }
                has_fallen_after = fall(count + vertex + step) > limit;
            }
            if has_fallen_before && has_fallen_after {
                return true;
            }
        }
        false
    })
}

/// The direction of a joint at an extremum, without the coordinate that turns back there.
///
/// In space the coordinates that are all but level become so too.
pub(super) fn levelled<const D: usize>(direction: Point<f64, D>) -> Point<f64, D> {
    let least = direction.abs().reduce(f64::min).max(LEVEL);
    Point(direction.0.map(|x| if x.abs() <= least { 0.0 } else { x })).normalize().unwrap_or(direction)
}
