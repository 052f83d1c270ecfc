//! Counts of what a designer sees and no bound shows. The corpus tests and the yardstick benchmark share them.
#![allow(dead_code, reason = "the tests and the benchmark each use their own part")]

use casteljau::{CubicBezier, Point, Spline};

use super::character::{angle, crosses_itself, dense, hides_a_bend, is_straight, joints, leaving, reach, turn};

type Curve = CubicBezier<f64>;

/// In radians: joints that turn by less than the first are smooth, and those that turn by more than the second are
/// corners.
pub const SMOOTH: f64 = 0.008;
pub const CORNER: f64 = 0.05;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Flaws {
    pub bent_lines: usize,
    pub kinks: usize,
    pub hooks: usize,
    pub spikes: usize,
    pub loops: usize,
    pub slivers: usize,
}

impl Flaws {
    /// Adds the flaws that `output` has and `input` lacks, or has only far below the `tolerance`.
    pub fn count(&mut self, input: &Spline<f64>, output: &Spline<f64>, tolerance: f64) {
        let old_joints = joints(input);
        let is_kink = |joint: &&[Curve; 2]| turn(joint) > SMOOTH && !joint.iter().all(is_straight);
        self.kinks += joints(output)
            .iter()
            .filter(is_kink)
            .filter(|joint| was_smooth(&old_joints, joint[1].p0, tolerance))
            .count();
        self.bent_lines += long_lines(input, tolerance, 6.0).filter(|line| !is_kept(line, output, tolerance)).count();
        self.slivers += output.segments().filter(|curve| reach(curve) < tolerance / 20.0).count();

        let is_own_hook = |new: &Curve| {
            let is_drawn = |old: &Curve| old.p0.distance(old.p1) > tolerance / 10.0;
            both_ways(input).any(|old| old.p0.distance(new.p0) <= tolerance && starts_in_a_hook(&old) && is_drawn(&old))
        };
        self.hooks += both_ways(output).filter(|curve| starts_in_a_hook(curve) && !is_own_hook(curve)).count();
        let is_new = |new: &Curve| {
            !input.segments().any(|old| old.p0.distance(new.p0).max(old.p3.distance(new.p3)) <= tolerance)
        };
        for curve in output.segments().filter(is_new) {
            self.spikes += usize::from(hides_a_bend(&curve, input, tolerance));
            self.loops += usize::from(has_loop(&curve) && !crosses_itself(&input.segments().collect::<Vec<_>>()));
        }
    }
}

/// Whether the `old` joints around a point are smooth, also without the handles that are small enough to go.
pub fn was_smooth(old: &[[Curve; 2]], at: Point<f64>, tolerance: f64) -> bool {
    let seen = |c: Curve| {
        let handle = |handle: Point<f64>, node| if handle.distance(node) <= tolerance / 10.0 { node } else { handle };
        Curve::new(c.p0, handle(c.p1, c.p0), handle(c.p2, c.p3), c.p3)
    };
    old.iter().all(|old| old[1].p0.distance(at) > tolerance || turn(old).max(turn(&old.map(seen))) < CORNER)
}

fn both_ways(path: &Spline<f64>) -> impl Iterator<Item = Curve> {
    path.segments().flat_map(|curve| [curve, curve.reverse()])
}

fn length(points: &[Point<f64>]) -> f64 {
    points.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

pub fn has_loop(curve: &Curve) -> bool {
    curve.points().windows(2).any(|side| (side[1] - side[0]).dot(curve.p3 - curve.p0) < 0.0)
        && crosses_itself(&[*curve])
}

/// Whether a curve leaves at over 40° from where it is after a twenty-fifth of its length.
pub fn starts_in_a_hook(curve: &Curve) -> bool {
    let points = dense(&[*curve], 64);
    let near = length(&points) / 25.0;
    let ahead = points.iter().find(|point| point.distance(curve.p0) > near);
    ahead.is_some_and(|&point| angle(leaving(curve), point - curve.p0) > 40f64.to_radians())
}

/// The straight edges over 10 tolerances long that are no steps of a polyline: they have no gentle joint with another
/// whose length is within a `factor` of theirs.
pub fn long_lines(path: &Spline<f64>, tolerance: f64, factor: f64) -> impl Iterator<Item = Curve> {
    let are_alike = |[a, b]: &[Curve; 2]| reach(a).max(reach(b)) < factor * reach(a).min(reach(b));
    let mut steps = joints(path);
    steps.retain(|joint| joint.iter().all(is_straight) && turn(joint) <= CORNER && are_alike(joint));
    let is_long = move |c: &Curve| reach(c) > 10.0 * tolerance && !steps.iter().any(|joint| joint.contains(c));
    path.segments().filter(is_straight).filter(is_long)
}

pub fn is_kept(line: &Curve, output: &Spline<f64>, tolerance: f64) -> bool {
    let covers = |new: Curve| [line.p0, line.p3].iter().all(|&p| new.nearest(p).unwrap().distance <= tolerance);
    output.segments().filter(is_straight).any(covers)
}

/// The least radius of curvature. It passes over the very ends, where a retracted handle makes it 0.
pub fn least_radius(curve: &Curve) -> f64 {
    let radius =
        |t: f64| curve.derivative(t).length().powi(3) / curve.derivative(t).cross(curve.second_derivative(t)).abs();
    (4..=196).map(|step| radius(f64::from(step) / 200.0)).fold(f64::INFINITY, f64::min)
}

/// Whether two segments meet smoothly, and nowhere bend with a radius under a fiftieth of their length.
pub fn are_gentle(pair: &[Curve; 2]) -> bool {
    // A straight curve that goes out and back has a cusp, though it has no curvature.
    let folds = |curve: &Curve| dense(&[*curve], 50).windows(3).any(|p| (p[1] - p[0]).dot(p[2] - p[1]) < 0.0);
    let least = length(&dense(pair, 16)) / 50.0;
    turn(pair) < CORNER && pair.iter().all(|curve| least_radius(curve) > least && !folds(curve))
}

/// Whether the cubic for two segments has a tight bend, of under a quarter of their least radius.
pub fn is_spike(curve: &Curve, pair: &[Curve; 2]) -> bool {
    let allowed = (least_radius(&pair[0]).min(least_radius(&pair[1])) / 4.0).min(length(&dense(pair, 16)) / 25.0);
    least_radius(curve) < allowed
}

/// For each level node at which `input` turns back along an axis, whether `output` has it too.
pub fn extrema_kept(input: &Spline<f64>, output: &Spline<f64>) -> Vec<bool> {
    let is_level = |[a, b]: &[Curve; 2], axis: usize| leaving(&a.reverse())[axis] == 0.0 && leaving(b)[axis] == 0.0;
    let turns_back = |[a, b]: &[Curve; 2], axis: usize| (a.p0[axis] - b.p0[axis]) * (b.p3[axis] - b.p0[axis]) > 0.0;
    let new = joints(output);
    let old = joints(input).into_iter().flat_map(|joint| [(joint, 0), (joint, 1)]);
    old.filter(|(joint, axis)| is_level(joint, *axis) && turns_back(joint, *axis))
        .map(|(old, axis)| new.iter().any(|joint| joint[1].p0 == old[1].p0 && is_level(joint, axis)))
        .collect()
}

/// How `fit` has judged the corners of a path whose points it was given.
#[derive(Clone, Copy, Debug, Default)]
pub struct Corners {
    pub smooth: usize,
    pub invented: usize,
    pub sharp: usize,
    pub lost: usize,
}

impl Corners {
    pub fn count(&mut self, path: &Spline<f64>, fitted: &Spline<f64>, tolerance: f64) {
        let arm = 6.0 * tolerance;
        let count = (4.0 * path.length(arm).unwrap() / arm) as usize + 2;
        let points: Vec<_> = path.evenly_spaced(count, arm / 100.0).unwrap().collect();
        let turn_near = |at: Point<f64>| super::character::sharpest(&points, arm, |p| p.distance(at) <= arm).0;
        // The turn is not measured across the start.
        let is_smooth = |at: Point<f64>| at.distance(path.start()) > 8.0 * tolerance && turn_near(at) < 0.25;
        let new = joints(fitted);
        for joint in new.iter().filter(|joint| is_smooth(path.nearest(joint[1].p0).unwrap().point)) {
            self.smooth += 1;
            self.invented += usize::from(turn(joint) > SMOOTH);
        }
        let is_plain = |c: &Curve| c.p0.distance(c.p3) > 20.0 * tolerance && c.to_linear(tolerance).is_ok();
        for old in joints(path).iter().filter(|old| old.iter().all(is_plain) && old[1].p0 != path.start()) {
            if turn(old).min(angle(old[0].p3 - old[0].p0, old[1].p3 - old[1].p0)) > 0.8 {
                let is_it =
                    |joint: &[Curve; 2]| turn(joint) > SMOOTH && joint[1].p0.distance(old[1].p0) < 3.0 * tolerance;
                self.sharp += 1;
                self.lost += usize::from(!new.iter().any(is_it));
            }
        }
    }
}
