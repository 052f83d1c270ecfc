//! Taking a path apart at its crossings.
//!
//! Wherever the path crosses itself, let each branch go on along the other. That gives *circuits* that do not cross.
//! Any set of crossings gives unbroken circuits, so one that is lost to rounding leaves a loop and never a gap.
//!
//! Drawn shapes are full of sides that run together and corners that just touch, where it is not plain whether to
//! change branch. So the crossings are those of a copy whose nodes are jiggled, which has none of that.

use alloc::vec::Vec;
use core::cmp::Ordering;

use num_traits::Float;

use super::frame::{Curve, Frame};
use super::outline::is_in_line;
use crate::error::{Error, require};
use crate::intersect::IntersectionKind;
use crate::numeric::{Point, Scalar};
use crate::spline::{Location, Spline};

/// How far a node is jiggled, as a share of a negligible gap, and at least. The least is well clear of what an
/// intersection takes for a contact at the working scale.
const JIGGLE_SHARE: f64 = 1.0 / 64.0;
const MIN_JIGGLE: f64 = 1e-12;

/// Bounds the time and the memory, at about 100 MB.
const MAX_CROSSINGS: usize = 1 << 18;

/// The golden angle. Its multiples point every node a different way.
const JIGGLE_TURN: f64 = 2.399963229728653;

/// The places on the path of the two branches of a crossing.
pub(super) type Crossing = [Location<f64>; 2];

/// Parts of the path, each of which starts where the one before ends.
pub(super) struct Circuit {
    pub(super) path: Spline<f64>,
    /// The crossings at which it changes branch.
    pub(super) turns: Vec<usize>,
}

/// A path with at least one segment, such as a raw offset.
pub(super) struct Tangle<'a> {
    pub(super) raw: &'a Spline<f64>,
    pub(super) frame: &'a Frame,
}

impl Tangle<'_> {
    /// Where the jiggled path crosses itself. Loops within a segment are passed over: an offset has none.
    pub(super) fn crossings(&self) -> Result<Vec<Crossing>, Error> {
        let path = self.jiggled();
        let mut boxes: Vec<_> = path.segments().map(|segment| segment.control_box()).enumerate().collect();
        boxes.sort_unstable_by(|(_, a), (_, b)| a.min.x().total_cmp(&b.min.x()));
        let mut crossings = Vec::new();
        for (rank, &(first, bounds)) in boxes.iter().enumerate() {
            let abreast = boxes[rank + 1..].iter().take_while(|(_, other)| other.min.x() <= bounds.max.x());
            for &(second, _) in abreast.filter(|(_, other)| other.intersects(&bounds)) {
                let meetings = path.segment(first).intersections(&path.segment(second))?;
                // After the jiggle, only neighbours touch. Any other contact is a crossing too close to an end to prove.
                let apart = first.abs_diff(second);
                let are_neighbours = apart == 1 || path.closed && apart + 1 == path.segment_count();
                let clear = meetings.filter(|meeting| meeting.kind == IntersectionKind::Crossing || !are_neighbours);
                crossings.extend(clear.map(|at| [(first, at.t).into(), (second, at.other_t).into()]));
                require(crossings.len() <= MAX_CROSSINGS, "raw offset", "less tangled: it has over 262,144 crossings")?;
            }
        }
        Ok(crossings)
    }

    /// Handles move with their nodes.
    fn jiggled(&self) -> Spline<f64> {
        let (mut path, size) = (self.raw.clone(), (JIGGLE_SHARE * self.frame.gap()).max(MIN_JIGGLE));
        for (index, point) in path.points.iter_mut().enumerate() {
            let node = (index + 1) / 3 % self.raw.node_count();
            let (sine, cosine) = Float::sin_cos(JIGGLE_TURN * node as f64);
            *point += Point([cosine, sine]) * size;
        }
        path
    }

    /// Where to cut the path itself for a crossing of the jiggled one: a few Newton steps on, unless they go far.
    fn cuts(&self, crossing: Crossing) -> Crossing {
        let apart = |[a, b]: Crossing| self.raw.eval(b) - self.raw.eval(a);
        let newton = |[a, b]: Crossing| {
            let (first, second, miss) = (self.raw.derivative(a), self.raw.derivative(b), apart([a, b]));
            let stepped = |at: Location<f64>, other: Point<f64>| Location {
                t: (at.t + miss.cross(other) / first.cross(second)).within_unit(),
                ..at
            };
            [stepped(a, second), stepped(b, first)]
        };
        let near = newton(newton(newton(crossing)));
        let is_near = self.frame.is_negligible(self.raw.eval(near[0]) - self.raw.eval(crossing[0]));
        if is_near && apart(near).square() < apart(crossing).square() { near } else { crossing }
    }

    /// A location, or that of a node a negligible gap from it, so that no sliver of a segment is left.
    pub(super) fn snapped(&self, at: Location<f64>) -> Location<f64> {
        let node = Location { t: Float::round(at.t), ..at };
        if self.frame.is_negligible(self.raw.eval(at) - self.raw.eval(node)) { node } else { at }
    }

    /// The circuits that changing branch at each of the crossings gives. An open one comes first.
    pub(super) fn circuits(&self, crossings: &[Crossing]) -> Result<Vec<Circuit>, Error> {
        // Branch 2i and branch 2i + 1 belong to crossing i. Part k of the raw offset ends at `stops[k]`.
        let place = |branch: usize| crossings[branch / 2][branch % 2];
        let mut stops: Vec<_> = (0..2 * crossings.len()).collect();
        stops.sort_by(|&a, &b| place(a).partial_cmp(&place(b)).unwrap_or(Ordering::Equal));
        let mut part_after = alloc::vec![0; stops.len()];
        stops.iter().enumerate().for_each(|(part, &branch)| part_after[branch] = part + 1);
        let cuts: Vec<_> =
            crossings.iter().flat_map(|&crossing| self.cuts(crossing)).map(|at| self.snapped(at)).collect();
        let (start, end) = (Location::default(), Location { segment: self.raw.segment_count() - 1, t: 1.0 });

        let (mut circuits, mut is_used) = (Vec::new(), alloc::vec![false; stops.len() + 1]);
        for first in 0..=stops.len() {
            let (mut part, mut points, mut turns) = (first, Vec::new(), Vec::new());
            while !core::mem::replace(&mut is_used[part], true) {
                let from = part.checked_sub(1).map_or(start, |before| cuts[stops[before]]);
                let to = stops.get(part).map_or(end, |&branch| cuts[branch]);
                if from < to {
                    append(&mut points, &self.raw.part_between(from, to)?);
                }
                turns.extend(stops.get(part).map(|branch| branch / 2));
                part = stops.get(part).map_or(0, |branch| part_after[branch ^ 1]);
            }
            if turns.is_empty() && first > 0 {
                continue;
            }
            let mut path = Spline { points, closed: self.raw.closed || first > 0 };
            if path.points.is_empty() {
                path.points.push(self.raw.start());
            } else if path.closed && path.segment_count() > 0 {
                path.move_end_to_start();
                join_lines_at_seam(&mut path.points);
            }
            circuits.push(Circuit { path, turns });
        }
        Ok(circuits)
    }
}

/// Appends a part that starts a negligible gap from the last point. The handle moves with the node.
fn append(points: &mut Vec<Point<f64>>, part: &Spline<f64>) {
    let Some(&end) = points.last() else { return points.extend(&part.points) };
    if let [start, handle, rest @ ..] = &part.points[..] {
        let joint = points.len() - 1;
        points.push(end + (*handle - *start));
        points.extend(rest);
        if joint > 0 && is_one_line(&points[joint - 3..=joint], &points[joint..=joint + 3]) {
            points.drain(joint - 1..=joint + 1);
        }
    }
}

/// Drops the start node of a closed path if it lies within a straight side, as it does after a miter.
fn join_lines_at_seam(points: &mut Vec<Point<f64>>) {
    let last = points.len() - 4;
    if last > 0 && is_one_line(&points[last..], &points[..4]) {
        points.truncate(last + 1);
        (points[0], points[1]) = (points[last], points[last]);
    }
}

/// Whether two segments in a row, each given by its four points, are parts of one line.
fn is_one_line(first: &[Point<f64>], second: &[Point<f64>]) -> bool {
    let is_line = |points: &[Point<f64>]| Curve::try_from(points).is_ok_and(|curve| curve.is_line());
    let (start, joint, end) = (first[0], second[0], second[3]);
    is_line(first) && is_line(second) && is_in_line(start, joint, end) && (joint - start).dot(end - joint) > 0.0
}
