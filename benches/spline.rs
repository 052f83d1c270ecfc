//! `merge_segments`, `simplify` and `fit` on real paths and on long ones, beside kurbo and `flo_curves`.

mod common;

use casteljau::{CubicBezier, Point, Simplify, Spline, distance};
use common::{Bench, Random, corpus, size, to_kurbo_path};
use kurbo::simplify::{SimplifyOptLevel, SimplifyOptions, simplify_bezpath};
use kurbo::{BezPath, PathSeg};

const LENGTHS: [usize; 4] = [1000, 10_000, 100_000, 1_000_000];

fn kurbo_simplify(path: &BezPath, tolerance: f64) -> BezPath {
    simplify_bezpath(
        path,
        tolerance,
        &SimplifyOptions::default().opt_level(SimplifyOptLevel::Optimize).angle_thresh(0.02),
    )
}

fn from_kurbo(segment: PathSeg) -> CubicBezier<f64> {
    let c = segment.to_cubic();
    [c.p0, c.p1, c.p2, c.p3].map(|p| [p.x, p.y]).into()
}

fn one_cubic(count: usize) -> Spline<f64> {
    let knots: Vec<f64> = (1..count).map(|i| i as f64 / count as f64).collect();
    Spline::from_segments(CubicBezier::new((0.0, 0.0), (10.0, 80.0), (70.0, 90.0), (80.0, 0.0)).split_many(&knots))
        .unwrap()
}

/// A polyline of `count` edges along a wave with the given number of edges to a radian.
fn wave(count: usize, density: f64) -> Spline<f64> {
    let point = |i: usize| Point([i as f64 / density, (i as f64 / density).sin()]);
    Spline::from_segments((0..count).map(|i| CubicBezier::line(point(i), point(i + 1)))).unwrap()
}

/// Real segments, each cut in pieces, laid end to end.
fn artwork(cluttered: &[Spline<f64>], count: usize) -> Spline<f64> {
    let mut end = Point::<f64>::zero();
    let moved = cluttered.iter().cycle().flat_map(|path| {
        let shift = Point::<f64>(std::array::from_fn(|axis| if end[axis].abs() > 1e4 { 0.0 } else { end[axis] }))
            - path.start();
        let bridge = CubicBezier::line(end, path.start() + shift);
        end = path.end() + shift;
        [bridge].into_iter().chain(path.segments().map(move |c| c.map(|p| p + shift)))
    });
    Spline::from_segments(moved.take(count)).unwrap()
}

fn measure_growth(bench: &mut Bench, cluttered: &[Spline<f64>]) {
    let polyline = Simplify::within(1e-3).with_corner_angle(0.5);
    for count in LENGTHS {
        let (cubic, art) = (one_cubic(count), artwork(cluttered, count));
        bench.run_long(&format!("merge one cubic/{count}"), count, || cubic.merge_segments(1e-9).unwrap());
        bench.run_long(&format!("merge artwork/{count}"), count, || art.merge_segments(1e-9).unwrap());
        let points: Vec<_> = wave(count, 100.0).nodes().collect();
        bench.run_long(&format!("fit many waves/{count}"), count, || Spline::fit(&points, 1e-2).unwrap());
        if count <= 100_000 {
            let (many, one) = (wave(count, 10.0), wave(count, count as f64 / 6.0));
            bench.run_long(&format!("simplify many waves/{count}"), count, || many.simplify_with(&polyline).unwrap());
            bench.run_long(&format!("simplify one wave/{count}"), count, || one.simplify_with(&polyline).unwrap());
        }
    }
}

/// 190 points along a path, each moved by up to `noise` tolerances, and the tolerance.
fn traced(path: &Spline<f64>, noise: f64, random: &mut Random) -> (Vec<Point<f64>>, f64) {
    let tolerance = size(path) / 1e3;
    let jitter = |point: Point<f64>| {
        let (radius, (sin, cos)) = (random.unit().sqrt(), random.between(0.0, std::f64::consts::TAU).sin_cos());
        point + Point([cos, sin]) * (noise * tolerance * radius)
    };
    (path.evenly_spaced(190, tolerance / 1e3).unwrap().map(jitter).collect(), tolerance)
}

fn report_fit(paths: &[Spline<f64>]) {
    let mut random = Random(6);
    for (name, noise) in [("fit clean", 0.0), ("fit noisy", 0.5)] {
        let strokes: Vec<_> = paths.iter().step_by(10).map(|path| traced(path, noise, &mut random)).collect();
        let ours = || -> usize {
            strokes
                .iter()
                .map(|(points, tolerance)| Spline::fit(points, *tolerance).unwrap().spline.segment_count())
                .sum()
        };
        let mut bench = Bench::in_rounds(0, |_| {});
        bench.run_long(&format!("{name}/ours"), 190 * strokes.len(), ours);
        bench.report(&format!("{name}/ours"));
        #[cfg(casteljau_peers)]
        {
            use flo_curves::Coord2;
            use flo_curves::bezier::{Curve, fit_curve};
            let convert = |points: &[Point<f64>]| points.iter().map(|p| Coord2(p.x(), p.y())).collect::<Vec<_>>();
            let strokes: Vec<_> = strokes.iter().map(|(points, tolerance)| (convert(points), *tolerance)).collect();
            let peer = || -> usize {
                strokes
                    .iter()
                    .map(|(points, tolerance)| fit_curve::<Curve<Coord2>>(points, *tolerance).unwrap().len())
                    .sum()
            };
            bench.run_long(&format!("{name}/flo_curves"), 190 * strokes.len(), peer);
            bench.compare(&format!("{name}/ours"), &format!("{name}/flo_curves"));
            let counts = [ours(), peer()];
            println!("| {name} | ours, flo_curves: {counts:?} segments, {:.3}× |", counts[0] as f64 / counts[1] as f64);
        }
    }
}

fn report_counts(paths: &[Spline<f64>]) {
    // kurbo needs minutes for all paths, so these are samples.
    for (share, step) in [(1e-3, 3), (1e-4, 16), (1e-2, 16)] {
        let paths: Vec<_> = paths.iter().step_by(step).collect();
        let (mut counts, mut over) = ([0; 2], [0; 2]);
        for path in &paths {
            let tolerance = share * size(path);
            let ours = path.simplify(tolerance).unwrap().spline.segments().collect::<Vec<_>>();
            // Where kurbo panics, it counts as leaving the path alone.
            let peer = std::panic::catch_unwind(|| kurbo_simplify(&to_kurbo_path(path), tolerance));
            let peer = peer.unwrap_or_else(|_| to_kurbo_path(path)).segments().map(from_kurbo).collect();
            for (side, result) in [ours, peer].into_iter().enumerate() {
                counts[side] += result.len();
                let bounds = distance::hausdorff(path.segments(), result, tolerance / 100.0);
                over[side] += usize::from(bounds.map_or(true, |bounds| bounds.lower > tolerance));
            }
        }
        let input: usize = paths.iter().map(|path| path.segment_count()).sum();
        let ratio = counts[0] as f64 / counts[1] as f64;
        println!(
            "| simplify at {share:e} | {input} segments in | ours, kurbo: {counts:?} segments, {ratio:.3}× | {over:?} of {} over |",
            paths.len()
        );
    }
}

fn main() {
    let paths = common::splines();
    let mut random = Random(4);
    let cluttered: Vec<_> = paths.iter().map(|path| corpus::clutter(path, &mut random)).collect();
    // kurbo needs long enough that a fortieth of the paths gives a steady time.
    let sample = |paths: &[Spline<f64>]| -> Vec<_> {
        paths.iter().step_by(40).map(|p| (p.clone(), to_kurbo_path(p), size(p))).collect()
    };
    let (plain, split) = (sample(&paths), sample(&cluttered));

    let reached = plain.iter().map(|(path, _, size)| path.simplify(size / 1e3).unwrap().spline.segment_count());
    let goals: Vec<_> = reached.map(Simplify::to_count).collect();

    let bench = Bench::in_rounds(2, |bench| {
        let segments = split.iter().map(|(path, ..)| path.segment_count()).sum();
        bench.run_long("merge_segments/ours", segments, || {
            split.iter().map(|(path, ..)| path.merge_segments(0.002)).collect::<Vec<_>>()
        });
        bench.run_long("merge_segments/kurbo", segments, || {
            split
                .iter()
                .map(|(_, path, _)| simplify_bezpath(path, 0.002, &SimplifyOptions::default()))
                .collect::<Vec<_>>()
        });
        bench.run_long("merge_segments/kurbo, optimising", segments, || {
            split.iter().map(|(_, path, _)| kurbo_simplify(path, 0.002)).collect::<Vec<_>>()
        });
        let segments = plain.iter().map(|(path, ..)| path.segment_count()).sum();
        bench.run_long("simplify/ours", segments, || {
            plain.iter().map(|(path, _, size)| path.simplify(size / 1e3)).collect::<Vec<_>>()
        });
        bench.run_long("to_count/ours", segments, || {
            plain.iter().zip(&goals).map(|((path, ..), goal)| path.simplify_with(goal)).collect::<Vec<_>>()
        });
        bench.run_long("simplify/kurbo", segments, || {
            plain.iter().map(|(_, path, size)| kurbo_simplify(path, size / 1e3)).collect::<Vec<_>>()
        });
    });
    let growth = Bench::in_rounds(1, |bench| measure_growth(bench, &cluttered));

    bench.report("merge_segments/ours");
    bench.compare("merge_segments/ours", "merge_segments/kurbo");
    bench.compare("merge_segments/ours", "merge_segments/kurbo, optimising");
    bench.compare("simplify/ours", "simplify/kurbo");
    bench.compare("simplify/ours", "to_count/ours");
    for (group, lengths) in [
        ("merge one cubic", 4),
        ("merge artwork", 4),
        ("simplify many waves", 3),
        ("simplify one wave", 3),
        ("fit many waves", 4),
    ] {
        LENGTHS[..lengths].iter().for_each(|count| growth.report(&format!("{group}/{count}")));
    }
    report_fit(&paths);
    report_counts(&paths);
}
