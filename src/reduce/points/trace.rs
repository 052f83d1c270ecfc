//! A polyline as it looks at the scale of the tolerance, where jitter has no direction and makes no corner.
//!
//! From a vertex an *arm* runs each way, as far as the polyline stays straight to within the tolerance. On a smooth
//! curve, arms of length L meet at an angle θ with θ·L ≤ 8 tolerances, whatever the radius: L·θ/8 is the bulge of
//! an arc over its chord. At a corner θ·L has no such bound.

use alloc::vec::Vec;
use core::ops::Range;

use num_traits::Float;

use crate::numeric::{Point, Scalar};
use crate::reduce::fitter::span::Anchor;
use crate::reduce::source::{Source, foot_on_chord};

/// Of the tolerance: the spacing of the marks. Jitter of half the tolerance stays within it while a pen rests.
const MARK_SPACING: f64 = 1.5;

/// Of the tolerance: a shorter arm would point where the jitter does.
const SHORTEST_ARM: f64 = 3.0;

/// Marks that wander in one spot never get an arm's length away, so no more than this many are tried.
const MOST_MARKS_IN_SHORTEST_ARM: usize = 6;

/// The cosine between the ways that two vertices of one corner point. The two of a narrow, square end differ more.
const ALIKE: f64 = 0.7;

/// How far from a crowd of stubs its tip is looked for. The directions of nodes are wrong up to an arm from it.
const MARKS_AROUND_TIP: usize = 3;

/// In tolerances: the least θ·L of a corner. It is twice that of a smooth curve, which leaves room for jitter.
const CORNER_STRENGTH: f64 = 16.0;

/// How many times its shorter arm a corner's L may be. A straight side then counts beside the short edge that cuts
/// off a corner between two points, but not beside an arc that it runs into smoothly.
const LONGER_ARM_CREDIT: f64 = 2.0;

/// In radians: the least turn of a corner between two long edges, and of one among dense points.
const LEAST_TURN_OF_EDGES: f64 = 0.05;
const LEAST_TURN_OF_ARMS: f64 = 0.3;

/// A corner has this share of its turn within arms of θ·L = `NEAR_STRENGTH` tolerances, the shortest on which
/// jitter lets the turn be measured. A rounded bend between straight sides has less.
const CONCENTRATION: f64 = 0.65;
const NEAR_STRENGTH: f64 = 2.5;

/// In radians: averaging takes little from a corner that turns by less, and much from the jitter that could fake it.
const GENTLE: f64 = 1.3;

/// The longest arm of a corner, in marks. It is enough for the least turn, and keeps the time linear on straight runs.
const FARTHEST_MARK: usize = 128;

/// Of the tolerance: the radius within which points are averaged for a mark or a node, and how far that may move it.
/// A wider one rounds corners off.
const AVERAGING_RADIUS: f64 = 1.6;
const MOST_SHIFT: f64 = 0.6;

/// The points that are averaged on either side of a node.
const AVERAGED: usize = 6;

/// The part of a polyline from one vertex to another.
pub(in crate::reduce) struct Trace<'a, const D: usize> {
    source: &'a Source<D>,
    tolerance: f64,
    /// Vertices that are well apart, and both ends. Arms count in these, so a pause of the pen does not matter.
    marks: Vec<Mark<D>>,
}

#[derive(Clone, Copy)]
struct Mark<const D: usize> {
    vertex: usize,
    /// With less jitter than the vertex.
    point: Point<f64, D>,
}

#[derive(Clone, Copy)]
enum Side {
    Before,
    After,
}

impl<'a, const D: usize> Trace<'a, D> {
    pub(in crate::reduce) fn new(source: &'a Source<D>, segments: Range<usize>, tolerance: f64) -> Self {
        let mark = |vertex| Mark { vertex, point: source.vertex(vertex) };
        let mut marks = alloc::vec![mark(segments.start)];
        for next in (segments.start + 1..segments.end).map(mark) {
            if (next.point - marks[marks.len() - 1].point).square() > (MARK_SPACING * tolerance).squared() {
                marks.push(next);
            }
        }
        marks.push(mark(segments.end));
        let mut trace = Self { source, tolerance, marks };
        for index in 1..trace.marks.len() - 1 {
            trace.marks[index].point = trace.steadied(trace.marks[index].vertex);
        }
        trace
    }

    pub(in crate::reduce) fn first_vertex(&self) -> usize {
        self.marks[0].vertex
    }

    pub(in crate::reduce) fn last_vertex(&self) -> usize {
        self.marks[self.marks.len() - 1].vertex
    }

    /// A corner at the first vertex.
    pub(in crate::reduce) fn start(&self) -> Anchor<D> {
        self.outer_anchor(self.first_vertex(), Side::After, self.first_vertex())
    }

    /// A corner at the last vertex.
    pub(in crate::reduce) fn end(&self) -> Anchor<D> {
        self.outer_anchor(self.last_vertex(), Side::Before, self.last_vertex() - 1)
    }

    fn outer_anchor(&self, vertex: usize, side: Side, edge: usize) -> Anchor<D> {
        let direction = self.view(vertex, side).straight_arm().normalize().unwrap_or_else(|| self.direction_of(edge));
        Anchor { point: self.source.vertex(vertex), place: self.source.place_of(vertex), direction, is_free: true }
    }

    fn direction_of(&self, edge: usize) -> Point<f64, D> {
        self.source.directions(&self.source.curves[edge])[0]
    }

    /// A smooth node for an inner vertex.
    pub(in crate::reduce) fn node(&self, vertex: usize) -> Anchor<D> {
        let [before, after] = [Side::Before, Side::After].map(|side| self.view(vertex, side).straight_arm());
        let direction = Turn { before, after }.tangent().unwrap_or_else(|| self.direction_of(vertex));
        Anchor { point: self.steadied(vertex), place: self.source.place_of(vertex), direction, is_free: false }
    }

    /// The mean of the points around a vertex, where they are dense enough for that to lessen the jitter.
    fn steadied(&self, vertex: usize) -> Point<f64, D> {
        let centre = self.source.vertex(vertex);
        let offset = |other: usize| self.source.vertex(other) - centre;
        let room = (vertex - self.first_vertex()).min(self.last_vertex() - vertex);
        let is_near = |&steps: &usize| {
            let reach = offset(vertex - steps).square().max(offset(vertex + steps).square());
            reach <= (AVERAGING_RADIUS * self.tolerance).squared()
        };
        let reaches = core::iter::successors(Some(1), |steps| Some(steps * 2)).take_while(|&steps| steps <= room);
        let Some(reach) = reaches.take_while(is_near).last() else { return centre };
        let pairs = reach.min(AVERAGED);
        let steps = (1..=pairs).map(|pair| pair * reach / pairs);
        let sum: Point<f64, D> = steps.map(|steps| offset(vertex - steps) + offset(vertex + steps)).sum();
        let mean = self.source.rounded(centre + sum / (2 * pairs + 1) as f64);
        let shift = (mean - centre).norm() + self.source.rounding(0.0);
        if shift <= MOST_SHIFT * self.tolerance { mean } else { centre }
    }

    /// The inner vertices that are corners, in order.
    pub(in crate::reduce) fn corners(&self) -> Vec<usize> {
        let mut corners: Vec<usize> = Vec::new();
        let (mut previous_mark, mut previous_outwards) = (0, Point::zero());
        for mark in 1..self.marks.len() - 1 {
            let vertex = self.outermost_from(mark);
            let (before, after) = (&self.marks[..mark + usize::from(vertex > self.marks[mark].vertex)], mark + 1);
            let before = self.view_of(vertex, &before[before.len().saturating_sub(FARTHEST_MARK)..], Side::Before);
            let after =
                self.view_of(vertex, &self.marks[after..self.marks.len().min(after + FARTHEST_MARK)], Side::After);
            let Some(turn) = self.corner(&before, &after, vertex) else { continue };
            // Several vertices within the jitter of one corner pass for it. The one at its tip is taken.
            let outwards = turn.outwards().normalize().unwrap_or_default();
            let step_from = |other: usize| self.source.vertex(vertex) - self.source.vertex(other);
            let reach = if outwards.dot(previous_outwards) > ALIKE { SHORTEST_ARM } else { MARK_SPACING };
            let is_near = |other: usize| step_from(other).norm() < reach * self.tolerance;
            match corners.last_mut() {
                Some(last) if mark - previous_mark <= MOST_MARKS_IN_SHORTEST_ARM / 2 && is_near(*last) => {
                    if step_from(*last).dot(outwards) > 0.0 {
                        *last = vertex;
                    }
                }
                _ => corners.push(vertex),
            }
            (previous_mark, previous_outwards) = (mark, outwards);
        }
        corners
    }

    /// The direction in which a trace that ends where it starts runs through that point, unless it is a corner.
    pub(in crate::reduce) fn direction_at_seam(&self) -> Option<Point<f64, D>> {
        let (before, after) =
            (self.view(self.last_vertex(), Side::Before), self.view(self.first_vertex(), Side::After));
        let turn = Turn { before: before.straight_arm(), after: after.straight_arm() };
        let has_arms = turn.shorter_arm() >= SHORTEST_ARM * self.tolerance;
        turn.tangent().filter(|_| has_arms && self.corner(&before, &after, self.first_vertex()).is_none())
    }

    /// Of the vertices from a mark up to the next, the one furthest from the line between the marks around them.
    fn outermost_from(&self, mark: usize) -> usize {
        let line = [self.marks[mark - 1].point, self.marks[(mark + 2).min(self.marks.len() - 1)].point];
        self.outermost(self.marks[mark].vertex..self.marks[mark + 1].vertex, line)
    }

    /// The inner vertex that stands out most among some edges and the marks around them.
    pub(in crate::reduce) fn tip_near(&self, edges: Range<usize>) -> Option<usize> {
        let before = self.marks.partition_point(|mark| mark.vertex <= edges.start).saturating_sub(MARKS_AROUND_TIP);
        let after = self.marks.partition_point(|mark| mark.vertex < edges.end) + MARKS_AROUND_TIP - 1;
        let [from, to] = [before, after.min(self.marks.len() - 1)].map(|mark| self.marks[mark]);
        (from.vertex + 1 < to.vertex).then(|| self.outermost(from.vertex + 1..to.vertex, [from.point, to.point]))
    }

    /// Of at least one vertex, the one furthest from a line.
    fn outermost(&self, vertices: Range<usize>, [from, to]: [Point<f64, D>; 2]) -> usize {
        let depth = |vertex: usize| {
            let offset = self.source.vertex(vertex) - from;
            (offset - foot_on_chord(offset, to - from)).square()
        };
        let first = vertices.start;
        vertices.skip(1).fold(first, |best, vertex| if depth(vertex) > depth(best) { vertex } else { best })
    }

    /// The turn between two views from a vertex, if it is a corner.
    fn corner(&self, before: &View<D>, after: &View<D>, vertex: usize) -> Option<Turn<D>> {
        let within = |length: f64| Turn { before: before.arm_of(length), after: after.arm_of(length) };
        let is_strong = |turn: &Turn<D>, least_angle: f64| {
            turn.angle() >= least_angle && turn.strength() >= CORNER_STRENGTH * self.tolerance
        };
        // No jitter turns sharply at the end of one long edge, however short the next is.
        let edges = Turn { before: before.arm(1), after: after.arm(1) };
        let is_long = |arm: Point<f64, D>| arm.square() >= (CORNER_STRENGTH * self.tolerance).squared();
        if (is_long(edges.before) || is_long(edges.after))
            && edges.angle() >= GENTLE
            && edges.shorter_arm() >= MARK_SPACING * self.tolerance
        {
            return Some(edges);
        }
        let close = within(SHORTEST_ARM * self.tolerance);
        let has_arms = close.shorter_arm() >= SHORTEST_ARM * self.tolerance;
        if !has_arms || close.angle() < LEAST_TURN_OF_EDGES || before.makes_a_detour() || after.makes_a_detour() {
            return None;
        } else if is_strong(&close, LEAST_TURN_OF_EDGES) {
            return Some(close);
        }
        let wide = Turn { before: before.straight_arm(), after: after.straight_arm() };
        // The vertex was picked for standing out, which on a gentle bend it owes to jitter.
        let near = || {
            let turn = within((NEAR_STRENGTH / wide.angle()).max(SHORTEST_ARM) * self.tolerance);
            let shift = self.steadied(vertex) - self.source.vertex(vertex);
            if wide.angle() < GENTLE { Turn { before: turn.before + shift, after: turn.after - shift } } else { turn }
        };
        (is_strong(&wide, LEAST_TURN_OF_ARMS) && near().angle() >= CONCENTRATION * wide.angle()).then_some(wide)
    }

    fn view(&self, vertex: usize, side: Side) -> View<'_, D> {
        let marks = match side {
            Side::Before => &self.marks[..self.marks.partition_point(|mark| mark.vertex < vertex)],
            Side::After => &self.marks[self.marks.partition_point(|mark| mark.vertex <= vertex)..],
        };
        self.view_of(vertex, marks, side)
    }

    fn view_of<'m>(&self, vertex: usize, marks: &'m [Mark<D>], side: Side) -> View<'m, D> {
        View { from: self.source.vertex(vertex), marks, side, tolerance: self.tolerance }
    }
}

/// The marks on one side of a vertex, of which there is at least one. Arms point in the direction of travel.
struct View<'a, const D: usize> {
    from: Point<f64, D>,
    marks: &'a [Mark<D>],
    side: Side,
    tolerance: f64,
}

impl<const D: usize> View<'_, D> {
    /// The arm to the mark that is a number of steps away, from 1 on.
    #[inline]
    fn arm(&self, steps: usize) -> Point<f64, D> {
        match self.side {
            Side::Before => self.from - self.marks[self.marks.len() - steps].point,
            Side::After => self.marks[steps - 1].point - self.from,
        }
    }

    /// The steps to the first mark that is `length` away, or to the last that is worth a try.
    fn steps_to(&self, length: f64) -> usize {
        let shortest_arms = (length / (SHORTEST_ARM * self.tolerance)).greater(1.0);
        let most = ((MOST_MARKS_IN_SHORTEST_ARM as f64 * shortest_arms) as usize).min(self.marks.len());
        (1..most).find(|&steps| self.arm(steps).square() >= length * length).unwrap_or(most)
    }

    fn arm_of(&self, length: f64) -> Point<f64, D> {
        self.arm(self.steps_to(length))
    }

    /// Whether the way to the end of the shortest arm strays from it, as it does beside the tip of a sharp corner.
    fn makes_a_detour(&self) -> bool {
        let steps = self.steps_to(SHORTEST_ARM * self.tolerance);
        !(1..steps).all(|nearer| self.is_near(nearer, self.arm(steps)))
    }

    /// Grows the shortest arm by half at a time while it stays straight, and then by half of the step that failed.
    fn straight_arm(&self) -> Point<f64, D> {
        let mut steps = self.steps_to(SHORTEST_ARM * self.tolerance);
        while steps < self.marks.len() {
            let more = (steps + steps.div_ceil(2)).min(self.marks.len());
            if !self.is_straight(more) {
                let between = usize::midpoint(steps, more);
                return self.arm(if between > steps && self.is_straight(between) { between } else { steps });
            }
            steps = more;
        }
        self.arm(steps)
    }

    /// Whether the marks at the quarters of an arm are within the tolerance of it.
    fn is_straight(&self, steps: usize) -> bool {
        let arm = self.arm(steps);
        (1..4).all(|quarter| self.is_near((steps * quarter / 4).max(1), arm))
    }

    /// Whether the mark that is a number of steps away is within the tolerance of an arm.
    #[inline]
    fn is_near(&self, steps: usize, arm: Point<f64, D>) -> bool {
        let offset = self.arm(steps);
        (offset - foot_on_chord(offset, arm)).square() <= self.tolerance.squared()
    }
}

/// Two arms that meet.
#[derive(Clone, Copy)]
struct Turn<const D: usize> {
    before: Point<f64, D>,
    after: Point<f64, D>,
}

impl<const D: usize> Turn<D> {
    fn shorter_arm(&self) -> f64 {
        Float::sqrt(self.before.square().min(self.after.square()))
    }

    fn outwards(&self) -> Point<f64, D> {
        self.before / self.before.norm() - self.after / self.after.norm()
    }

    /// 2·tan(θ/2). That is θ for a gentle turn, and has no bound at a hairpin, which is a corner on any arms.
    fn angle(&self) -> f64 {
        let (product, dot) = (Float::sqrt(self.before.square() * self.after.square()), self.before.dot(self.after));
        2.0 * Float::sqrt((product - dot).greater(0.0) / (product + dot).greater(f64::MIN_POSITIVE))
    }

    /// θ·L.
    fn strength(&self) -> f64 {
        let mean_arm = Float::sqrt(self.before.norm() * self.after.norm());
        self.angle() * mean_arm.min(LONGER_ARM_CREDIT * self.shorter_arm())
    }

    /// Of the circle through the three points.
    fn tangent(&self) -> Option<Point<f64, D>> {
        (self.before / self.before.square() + self.after / self.after.square()).normalize()
    }
}
