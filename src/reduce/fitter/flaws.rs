//! What no distance shows: a loop, or a sharp bend such as a hook or a spike, that the source does not have.

use num_traits::Float;

use super::samples::Sample;
use crate::numeric::{Point, Scalar};
use crate::reduce::source::{Curve, turn};

/// A bend is sharp if its radius is under this share of its curve's length. A cubic that turns by a right angle with
/// both handles drawn to the corner has 0.15.
const SHARP_RADIUS: f64 = 0.125;

/// A sharp bend may be this many times tighter than the tightest of the source.
const TIGHTENING: f64 = 1.75;

/// All bends that are this many times too tight look like a cusp, so none of them is worse than another.
const CUSP: f64 = 8.0;

/// A curve's direction is looked at in steps of this much in t. A step that turns by more radians than the second is
/// halved, or the tip of a spike would hide in it.
const LONGEST_STEP: f64 = 0.0625;
const MOST_TURN: f64 = 0.5;

/// In space, two strands look like a loop if they pass within this share of their curve's size.
const TOUCHING: f64 = 1e-3;

/// A curve also looks like a loop if it would have one when it went on by this much in t.
const NEARLY: f64 = 0.02;

/// The sine of the least angle at which the samples count as crossing. Chords cross at less where strands only come
/// near.
const LEAST_CROSSING: f64 = 0.2;

/// How many times too tight a curve's bends are, when it is up to `distance` from its `samples`.
///
/// A bend of the samples excuses one of the curve that is near it, but never one of the curve with a radius under
/// `finest`. The result is 1 for a curve without a flaw, and infinite for one with a new loop.
pub(super) fn sharpness<const D: usize>(curve: &Curve<D>, samples: &[Sample<D>], distance: f64, finest: f64) -> f64 {
    if plane_of_loop(curve).is_some_and(|plane| !cross_in(samples, plane)) {
        return f64::INFINITY;
    }
    let (length, tightest) = steps(curve)
        .fold((0.0, f64::INFINITY), |(length, least), step| (length + step.length, step.radius.lesser(least)));
    let sharp = SHARP_RADIUS * length;
    if tightest >= sharp {
        return 1.0;
    }
    let excess = |step: ShortArc| {
        let excused = tightest_near(samples, curve.eval(step.t), sharp + distance) / TIGHTENING;
        excused.max(finest).min(sharp) / step.radius
    };
    steps(curve).filter(|step| step.radius < sharp).map(excess).fold(1.0, f64::greater).lesser(CUSP)
}

/// A short part of a curve.
struct ShortArc {
    /// Where it ends.
    t: f64,
    length: f64,
    /// Its length for each radian of turn.
    radius: f64,
}

fn steps<const D: usize>(curve: &Curve<D>) -> impl Iterator<Item = ShortArc> {
    let heading = |t: f64| {
        let velocity = curve.derivative(t);
        (velocity / velocity.norm().greater(f64::MIN_POSITIVE), velocity.norm())
    };
    let (mut t, mut previous) = (0.0, heading(0.0));
    core::iter::from_fn(move || {
        let mut step = Some(LONGEST_STEP.min(1.0 - t)).filter(|&step| step > 0.0)?;
        loop {
            let (direction, speed) = heading(t + step);
            let (angle, length) = ((direction - previous.0).norm(), step * (previous.1 + speed) / 2.0);
            if !(angle > MOST_TURN) || step <= LONGEST_STEP.squared() {
                (t, previous) = (t + step, (direction, speed));
                return Some(ShortArc { t, length, radius: length / angle });
            }
            step /= 2.0;
        }
    })
}

/// The least radius of the polyline through some samples, within `reach` of a point. It is 0 at a cusp.
fn tightest_near<const D: usize>(samples: &[Sample<D>], point: Point<f64, D>, reach: f64) -> f64 {
    let radius = |s: &[Sample<D>]| (s[2].length - s[0].length) / 2.0 / turn([0, 2].map(|i| s[i].point - s[1].point));
    let near = samples.windows(3).filter(|s| (s[1].point - point).square() <= reach * reach);
    near.map(radius).fold(f64::INFINITY, |least, radius| radius.lesser(least))
}

/// Two unit vectors that span the plane of a curve's loop, if it has one.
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
    let (s, t) = ((sum - gap) / 2.0, (sum + gap) / 2.0);
    // An end may stop just short of the other end, as that of a ring does, but not of the rest of the curve.
    let is_inside = [0.0, -NEARLY, NEARLY].iter().any(|shift| s >= *shift && t <= 1.0 + shift);
    let touches = (c1 + c2 * sum + c3 * squares).norm() * gap <= TOUCHING * curve.longest_side();
    (is_inside && touches).then(|| [c3 / c3.norm(), across / across.norm()])
}

/// Whether the polyline through some samples crosses itself, seen in a plane.
fn cross_in<const D: usize>(samples: &[Sample<D>], plane: [Point<f64, D>; 2]) -> bool {
    let edge = |i: usize| [i, i + 1].map(|i| Point(plane.map(|axis| axis.dot(samples[i].point - samples[0].point))));
    let separates =
        |[a, b]: [Point<f64>; 2], [c, d]: [Point<f64>; 2]| (b - a).cross(c - a) * (b - a).cross(d - a) < 0.0;
    let cross = |[a, b]: [Point<f64>; 2], [c, d]: [Point<f64>; 2]| {
        separates([a, b], [c, d])
            && separates([c, d], [a, b])
            && (b - a).cross(d - c).abs() > LEAST_CROSSING * (b - a).norm() * (d - c).norm()
    };
    (2..samples.len() - 1).any(|i| (0..i - 1).any(|j| cross(edge(i), edge(j))))
}
