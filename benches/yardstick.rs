//! The yardstick for `simplify`, `to_count`, `fit` and `delete_node`: segments, time, and the flaws that a designer sees.
//!
//! A pass, a start or a constant of `src/reduce/` stays only if these rows get worse without it. An argument picks the
//! rows whose names contain it.

#[path = "../tests/suite/reduce/character.rs"]
#[allow(dead_code, reason = "the tests use more of it")]
mod character;
mod common;
#[path = "../tests/suite/reduce/flaws.rs"]
mod flaws;

use std::time::Instant;

use casteljau::{CubicBezier, Point, Reduced, Simplify, Spline};
use character::{crosses_itself, joints, reach, traced, turn};
use common::{Random, size};
use flaws::{Corners, Flaws, SMOOTH, are_gentle, extrema_kept, has_loop, is_spike, starts_in_a_hook};

type Path = Spline<f64>;

/// The sums over the calls of one row.
#[derive(Default)]
struct Row {
    segments: usize,
    seconds: f64,
    flaws: Flaws,
}

impl Row {
    /// Noise only adds time, so the quicker of two runs counts.
    fn run(&mut self, call: impl Fn() -> Result<Reduced<f64>, casteljau::Error>) -> Reduced<f64> {
        let [(first, _), (second, reduced)] = [(); 2].map(|()| {
            let start = Instant::now();
            let reduced = call().unwrap();
            (start.elapsed(), reduced)
        });
        self.seconds += first.min(second).as_secs_f64();
        self.segments += reduced.spline.segment_count();
        reduced
    }

    fn print(&self, name: &str, remark: &str) {
        let Flaws { bent_lines, kinks, hooks, spikes, loops, slivers } = self.flaws;
        let flaws = format!("{bent_lines} | {kinks} | {hooks} | {spikes} | {loops} | {slivers}");
        println!("| {name} | {} | {:.0} ms | {flaws} | {remark} |", self.segments, 1e3 * self.seconds);
    }
}

fn simplify(name: &str, paths: &[Path], share: f64, keeps_extrema: bool) {
    let (mut row, mut extrema) = (Row::default(), Vec::new());
    for path in paths {
        let options = Simplify::within(share * size(path)).with_extrema_kept(keeps_extrema);
        let output = row.run(|| path.simplify_with(&options)).spline;
        row.flaws.count(path, &output, share * size(path));
        extrema.extend(extrema_kept(path, &output));
    }
    row.print(name, &format!("{} of {} extrema lost", extrema.iter().filter(|&&kept| !kept).count(), extrema.len()));
}

/// Flattens each path finely, and turns it back into curves.
fn simplify_polylines(name: &str, paths: &[Path]) {
    let mut row = Row::default();
    for path in paths.iter().step_by(2) {
        let tolerance = size(path) / 1e3;
        let points: Vec<_> = path.flatten(tolerance / 8.0).unwrap().collect();
        let polyline =
            Spline::from_segments(points.windows(2).map(|pair| CubicBezier::line(pair[0], pair[1]))).unwrap();
        let output = row.run(|| polyline.simplify_with(&Simplify::within(tolerance).with_corner_angle(0.5))).spline;
        row.flaws.count(path, &output, tolerance);
    }
    row.print(name, "");
}

/// Asks for the count that a tolerance reaches, and compares the errors.
fn to_count(name: &str, paths: &[Path], share: f64) {
    let (mut row, mut ratios) = (Row::default(), Vec::new());
    for path in paths {
        let within = path.simplify(share * size(path)).unwrap();
        let counted = row.run(|| path.simplify_with(&Simplify::to_count(within.spline.segment_count())));
        row.flaws.count(path, &counted.spline, counted.error.max(share * size(path)));
        ratios.push((counted.error + 1e-9 * size(path)) / (within.error + 1e-9 * size(path)));
    }
    let (far, worst) =
        (ratios.iter().filter(|&&ratio| ratio > 1.5).count(), ratios.iter().copied().fold(0.0, f64::max));
    row.print(name, &format!("{far} of {} over 1.5× the error of `within`, at worst {worst:.1}×", paths.len()));
}

fn delete_node(name: &str, paths: &[Path]) {
    let (mut row, mut gentle, mut error) = (Row::default(), 0, 0.0);
    for pair in paths.iter().flat_map(joints) {
        let input = Spline::from_segments(pair).unwrap();
        let reduced = row.run(|| input.delete_node(1));
        let curve = reduced.spline.segment(0);
        error += reduced.error / size(&input);
        row.flaws.loops += usize::from(has_loop(&curve) && !crosses_itself(&pair));
        if are_gentle(&pair) {
            gentle += 1;
            row.flaws.spikes += usize::from(is_spike(&curve, &pair));
            row.flaws.hooks += [curve, curve.reverse()].into_iter().filter(starts_in_a_hook).count();
        }
    }
    row.print(name, &format!("{gentle} gentle nodes; mean error {:.4} of the size", error / row.segments as f64));
}

/// Fits points along each path, whose `count` may depend on its length in tolerances.
fn fit(name: &str, paths: &[Path], share: f64, noise: f64, count: fn(f64) -> usize) {
    let (mut row, mut corners, mut random) = (Row::default(), Corners::default(), Random(6));
    for path in paths.iter().step_by(2) {
        let tolerance = share * size(path);
        let points =
            traced(path, count(path.length(tolerance).unwrap() / tolerance), noise * tolerance, || random.unit());
        let output = row.run(|| Spline::fit(&points, tolerance)).spline;
        // The points do not say which edges were lines, nor exactly where the joints were.
        let before = row.flaws;
        row.flaws.count(path, &output, tolerance);
        corners.count(path, &output, tolerance);
        (row.flaws.bent_lines, row.flaws.kinks) = (before.bent_lines, corners.invented);
    }
    row.print(name, &format!("{} of {} corners lost", corners.lost, corners.sharp));
}

/// Fits random walks, which have detail at every scale, as a coast or a GPS track has. Each step keeps a share of the last.
fn fit_walks(name: &str, inertia: f64) {
    let (mut row, mut random, mut corners) = (Row::default(), Random(7), 0);
    for tolerance in [0.5, 1.0, 2.0, 4.0].repeat(5) {
        let walk = (0..500).scan((Point::zero(), Point::zero()), |(at, step), _| {
            *step = *step * inertia + Point([(); 2].map(|()| random.between(-1.0, 1.0)));
            *at += *step;
            Some(*at)
        });
        let points: Vec<Point<f64>> = walk.collect();
        let output = row.run(|| Spline::fit(&points, tolerance)).spline;
        corners += joints(&output).iter().filter(|joint| turn(joint) > SMOOTH).count();
        row.flaws.slivers += output.segments().filter(|curve| reach(curve) < tolerance / 20.0).count();
    }
    row.print(name, &format!("{corners} corners"));
}

fn main() {
    let paths: Vec<_> = common::splines().into_iter().step_by(7).collect();
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let row = |name: &str, measure: &dyn Fn(&str)| name.contains(&filter).then(|| measure(name));
    println!("| {} paths | segments | time | bent lines | kinks | hooks | spikes | loops | slivers | |", paths.len());
    row("simplify to 1e-3", &|name| simplify(name, &paths, 1e-3, false));
    row("simplify to 1e-2", &|name| simplify(name, &paths, 1e-2, false));
    row("simplify to 5e-3, extrema kept", &|name| simplify(name, &paths, 5e-3, true));
    row("simplify polylines to 1e-3", &|name| simplify_polylines(name, &paths));
    row("to_count of 1e-3", &|name| to_count(name, &paths, 1e-3));
    row("to_count of 1e-2", &|name| to_count(name, &paths, 1e-2));
    row("delete_node", &|name| delete_node(name, &paths));
    row("fit 190 points to 1e-3", &|name| fit(name, &paths, 1e-3, 0.0, |_| 190));
    row("fit 190 noisy points to 1e-3", &|name| fit(name, &paths, 1e-3, 0.5, |_| 190));
    row("fit a shaky pencil to 5e-3", &|name| fit(name, &paths, 5e-3, 0.5, |length| 2 * length as usize));
    row("fit rough walks", &|name| fit_walks(name, 0.0));
    row("fit winding walks", &|name| fit_walks(name, 0.8));
}
