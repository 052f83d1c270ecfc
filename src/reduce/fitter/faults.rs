//! What no distance shows: a loop or a sharp bend that the input does not have.

use num_traits::Float;

use super::samples::Samples;
use super::shape::{Frame, Shape};
use crate::numeric::{Point, Scalar};
use crate::reduce::source::Curve;

/// Of a curve's size: two strands that pass closer than this in space look like a loop.
const TOUCHING: f64 = 1e-3;

/// The least turn that makes a bend, in radians.
const BEND: f64 = 0.3;

/// Of a curve's length: a bend of a smaller radius looks like a corner. A cubic that turns by a right angle with
/// both handles drawn to the corner has 0.15.
const SHARP_RADIUS: f64 = 0.125;

/// The same for a small stretch, whose nodes mark its bend anyway. If no cubic may round a tight tip, a crowd of
/// single edges is left there.
const SHARP_RADIUS_IF_SMALL: f64 = 0.06;

/// How many times tighter than the input a sharp bend may be.
const TIGHTENING: f64 = 1.5;

/// Of the distance from the samples, which is at least their jitter: the input's bends of a smaller radius may be
/// jitter, and excuse nothing.
const JITTER_RADIUS: f64 = 2.0;

/// The steps in t at which a curve's direction is looked at.
const STEPS: usize = 16;

/// What a control polygon of twice the input's length adds to a cubic's distance when they are compared. No longer
/// one adds more, so that the choice stays near the closest.
const WILDNESS: f64 = 0.08;

/// The factor by which a cubic for a stretch of this length counts as further off than it is. Where one point of
/// the input sets the distance, very different cubics tie, and the one that stays by its handles should win.
pub(super) fn wildness<const D: usize>(curve: &Curve<D>, length: f64) -> f64 {
    1.0 + WILDNESS * (curve.polygon_length() / length - 1.0).within(0.0, 1.0)
}

/// Whether every step between the samples is within 45° of their chord.
pub(super) fn advances<const D: usize>(samples: &Samples<D>, chord: Point<f64, D>) -> bool {
    let least_progress = |gap: f64| gap * chord.norm() * core::f64::consts::FRAC_1_SQRT_2;
    samples
        .list
        .windows(2)
        .all(|pair| (pair[1].point - pair[0].point).dot(chord) >= least_progress(pair[1].length - pair[0].length))
}

/// Whether the velocity along the chord, a quadratic, turns negative. Such a fold is a loop pressed flat.
fn doubles_back<const D: usize>(curve: &Curve<D>) -> bool {
    let [first, middle, last] = curve.sides().map(|side| side.dot(curve.p3 - curve.p0));
    middle < 0.0 && middle * middle > first * last
}

/// Whether a curve of the shape crosses itself or doubles back though the samples do not.
pub(super) fn has_new_loop<const D: usize>(shape: &Shape<D>, frame: &Frame<D>, samples: &Samples<D>) -> bool {
    if frame.must_advance && doubles_back(&shape.curve(0)) {
        return true;
    }
    let suspects = if frame.allows_loops { 0 } else { shape.count };
    (0..suspects).filter_map(|index| plane_of_loop(&shape.curve(index))).any(|[x, y]| {
        let flat = |point: Point<f64, D>| Point([x, y].map(|axis| axis.dot(point - frame.start.point)));
        let vertex = |index: usize| index.checked_sub(1).map_or(Point::zero(), |i| flat(samples.list[i].point));
        let separates =
            |[a, b]: [Point<f64>; 2], [c, d]: [Point<f64>; 2]| (b - a).cross(c - a) * (b - a).cross(d - a) < 0.0;
        let edge = |index: usize| [vertex(index), vertex(index + 1)];
        let cross = |i: usize, j: usize| separates(edge(i), edge(j)) && separates(edge(j), edge(i));
        !(2..samples.list.len()).any(|i| (0..i - 1).any(|j| cross(i, j)))
    })
}

/// Two vectors in the plane of a curve's loop, if it has one.
///
/// B(s) = B(t) for s ≠ t means c₁ + c₂·(s + t) + c₃·(s² + s·t + t²) = 0, which is linear in the two brackets.
fn plane_of_loop<const D: usize>(curve: &Curve<D>) -> Option<[Point<f64, D>; 2]> {
    let chord = curve.p3 - curve.p0;
    // A cubic has one double point at most, so one that is closed has no other.
    if chord == Point::zero() || curve.sides().iter().all(|side| side.dot(chord) > 0.0) {
        return None;
    }
    let polynomial = curve.to_polynomial();
    let (c1, c2, c3) = (polynomial.c1, polynomial.c2, polynomial.c3);
    let across = c2 - c3 * (c2.dot(c3) / c3.square());
    let sum = -c1.dot(across) / across.square();
    let squares = -(c1 + c2 * sum).dot(c3) / c3.square();
    let gap = Float::sqrt(4.0 * squares - 3.0 * sum * sum);
    let is_inside = sum - gap >= 0.0 && sum + gap <= 2.0;
    let touches = (c1 + c2 * sum + c3 * squares).norm() * gap <= TOUCHING * curve.longest_side();
    (is_inside && touches).then_some([c3, across])
}

/// Whether a curve of the shape has a sharp bend that is tighter than any among its samples.
pub(super) fn has_new_bend<const D: usize>(
    shape: &Shape<D>,
    frame: &Frame<D>,
    samples: &Samples<D>,
    feet: &[f64],
    distance: f64,
) -> bool {
    let (sharp, jitter) =
        if frame.is_small { (SHARP_RADIUS_IF_SMALL, 0.0) } else { (SHARP_RADIUS, JITTER_RADIUS * distance) };
    (0..shape.count).any(|index| {
        let headings = headings(&shape.curve(index));
        let radius = tightest_radius(headings.into_iter());
        if radius >= sharp * headings[STEPS].length {
            return false;
        }
        let first = feet.partition_point(|&u| u < index as f64).saturating_sub(1);
        let last = feet.partition_point(|&u| u <= (index + 1) as f64).min(feet.len() - 1);
        let input = samples.list[first..=last].windows(2).filter_map(|pair| {
            let direction = (pair[1].point - pair[0].point) / (pair[1].length - pair[0].length);
            direction.is_finite().then_some(Heading { direction, length: (pair[0].length + pair[1].length) / 2.0 })
        });
        radius < jitter || radius * TIGHTENING < tightest_radius(input)
    })
}

#[derive(Clone, Copy)]
struct Heading<const D: usize> {
    direction: Point<f64, D>,
    /// From the start.
    length: f64,
}

fn headings<const D: usize>(curve: &Curve<D>) -> [Heading<D>; STEPS + 1] {
    let (mut length, mut previous_speed) = (0.0, None);
    core::array::from_fn(|step| {
        let velocity = curve.derivative(step as f64 / STEPS as f64);
        let speed = velocity.norm();
        length += previous_speed.replace(speed).map_or(0.0, |previous| (previous + speed) / (2 * STEPS) as f64);
        Heading { direction: velocity / speed.greater(f64::MIN_POSITIVE), length }
    })
}

/// The least length for each radian, among the shortest parts that turn by a `BEND`.
fn tightest_radius<const D: usize>(mut headings: impl Iterator<Item = Heading<D>> + Clone) -> f64 {
    let mut tightest = f64::INFINITY;
    while let Some(from) = headings.next() {
        if let Some(to) = headings.clone().find(|to| (to.direction - from.direction).square() >= BEND * BEND) {
            tightest = ((to.length - from.length) / (to.direction - from.direction).norm()).lesser(tightest);
        }
    }
    tightest
}
