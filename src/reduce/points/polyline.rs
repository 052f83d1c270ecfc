//! A polyline as it looks at the scale of the limit.
//!
//! Single edges point wherever the jitter does. So directions are read from *arms*: an arm is the chord from a vertex
//! to the furthest one up to which the polyline stays straight to within the limit.

use alloc::vec::Vec;

use crate::numeric::{Point, Scalar};
use crate::reduce::source::Source;

/// An arm of fewer limits than this would point where the jitter does.
pub(super) const SHORTEST_ARM: f64 = 3.0;

/// The vertices of a source, where its segments are lines.
#[derive(Clone, Copy)]
pub(in crate::reduce) struct Polyline<'a, const D: usize> {
    pub(in crate::reduce) source: &'a Source<D>,
    pub(in crate::reduce) limit: f64,
}

impl<const D: usize> Polyline<'_, D> {
    pub(super) fn chord(&self, from: usize, to: usize) -> Point<f64, D> {
        self.source.vertex(to) - self.source.vertex(from)
    }

    /// A few vertices from `first` to `last` that trace the polyline, with one at the tip of each corner.
    pub(in crate::reduce) fn polygon(&self, first: usize, last: usize) -> Vec<usize> {
        let mut kept = self.douglas_peucker(first, last);
        // A split falls beside a corner where one side runs nearly along the chord. Arms of equal length find its tip.
        for index in 1..kept.len() - 1 {
            let (before, vertex, after) = (kept[index - 1], kept[index], kept[index + 1]);
            let shorter = self.chord(before, vertex).norm().min(self.chord(vertex, after).norm());
            let length = shorter.within(SHORTEST_ARM * self.limit, 3.0 * SHORTEST_ARM * self.limit);
            let [from, to] = [before, kept[(index + 2).min(kept.len() - 1)]].map(|end| self.reach(vertex, end, length));
            kept[index] = self.outlier(from, to).unwrap_or(vertex).clamp(before, after);
        }
        // That leaves some vertices idle.
        let mut polygon = alloc::vec![first];
        for pair in kept[1..].windows(2) {
            let before = polygon[polygon.len() - 1];
            if before < pair[0] && pair[0] < pair[1] && self.outlier(before, pair[1]).is_some() {
                polygon.push(pair[0]);
            }
        }
        polygon.push(last);
        polygon
    }

    fn douglas_peucker(&self, first: usize, last: usize) -> Vec<usize> {
        // On a zigzag or a spiral each split may peel off one vertex. Halving from this depth on keeps to n·log n.
        let deepest = 4 * (last - first + 1).ilog2();
        let (mut kept, mut ahead) = (alloc::vec![first], alloc::vec![(last, 0)]);
        while let Some((to, depth)) = ahead.pop() {
            let from = kept[kept.len() - 1];
            match self.outlier(from, to) {
                Some(vertex) if depth < deepest => ahead.extend([(to, depth + 1), (vertex, depth + 1)]),
                Some(_) => ahead.extend([(to, depth), (from.midpoint(to), 0)]),
                None => kept.push(to),
            }
        }
        kept
    }

    /// The vertex that is furthest from the chord between two others, if that is beyond the limit.
    ///
    /// Where the polyline doubles back along the chord, the vertex where it turns counts as off by half the length that
    /// it goes back.
    fn outlier(&self, from: usize, to: usize) -> Option<usize> {
        let (origin, chord) = (self.source.vertex(from), self.chord(from, to));
        let inverse = chord.square().greater(f64::MIN_POSITIVE).recip();
        // A line that is within the limit only before rounding could not be certified.
        let (mut outlier, mut worst) = (None, (self.limit - 2.0 * self.source.rounding(0.0)).max(0.0).squared());
        let (mut tip, mut furthest) = (from, 0.0);
        for (vertex, edge) in (from + 1..).zip(&self.source.curves[from + 1..to]) {
            let offset = edge.p0 - origin;
            let along = (offset.dot(chord) * inverse).within_unit();
            let (across, back) =
                ((offset - chord * along).square(), ((furthest - along) / 2.0).squared() * chord.square());
            if across > worst {
                (outlier, worst) = (Some(vertex), across);
            }
            if along > furthest {
                (tip, furthest) = (vertex, along);
            } else if back > worst {
                (outlier, worst) = (Some(tip), back);
            }
        }
        outlier
    }

    /// The first vertex on the way to `end` that is `length` from `vertex`, or else `end`.
    pub(super) fn reach(&self, vertex: usize, end: usize, length: f64) -> usize {
        let mut way = (1..vertex.abs_diff(end)).map(|steps| towards(vertex, end, steps));
        way.find(|&other| self.chord(vertex, other).square() >= length * length).unwrap_or(end)
    }

    /// The arm from `vertex`, whose tip starts at `nearest` and moves towards `end` while it stays straight, by half
    /// its edges each time.
    pub(super) fn arm(&self, vertex: usize, nearest: usize, end: usize) -> Point<f64, D> {
        let mut tip = nearest;
        while tip != end {
            let next = towards(tip, end, vertex.abs_diff(tip).div_ceil(2));
            if self.outlier(vertex.min(next), vertex.max(next)).is_some() {
                break;
            }
            tip = next;
        }
        self.chord(vertex, tip)
    }

    /// The arm from `vertex` on the way to `end` that gives a direction.
    pub(in crate::reduce) fn arm_towards(&self, vertex: usize, end: usize) -> Point<f64, D> {
        self.arm(vertex, self.reach(vertex, end, SHORTEST_ARM * self.limit), end)
    }
}

/// The index that is some steps from `from`, but not beyond `end`.
fn towards(from: usize, end: usize, steps: usize) -> usize {
    if end > from { end.min(from + steps) } else { end.max(from.saturating_sub(steps)) }
}

/// The direction at a vertex of the circle through it and the ends of its arms back and ahead.
pub(super) fn tangent<const D: usize>([back, ahead]: [Point<f64, D>; 2]) -> Option<Point<f64, D>> {
    (ahead / ahead.square() - back / back.square()).normalize()
}
