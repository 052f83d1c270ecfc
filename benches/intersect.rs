//! Intersections, winding and boxes beside lyon and kurbo, and how searches of long splines grow.

mod common;

use std::f64::consts::TAU;
use std::hint::black_box;
use std::time::{Duration, Instant};

use casteljau::{CubicBezier, Point, Spline, distance};
use common::{Bench, Random, size, to_kurbo, to_kurbo_path, to_lyon};
use kurbo::{ParamCurveExtrema, Shape};

type Pair = [CubicBezier<f64>; 2];

const PAIR_KINDS: [&str; 6] =
    ["crossing pairs", "disjoint pairs", "curved neighbours", "neighbours in a path", "random pairs", "curve and line"];
const SHIFTS: [f64; 8] = [1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12];

/// Up to 3,000 pairs of each kind. The first two are curves from near each other in the corpus whose boxes meet.
fn pairs(cubics: &[CubicBezier<f64>]) -> [Vec<Pair>; 6] {
    let mut pairs = [const { Vec::new() }; 6];
    let [crossing, disjoint, curved_neighbours, neighbours, random_pairs, with_lines] = &mut pairs;
    let meet = |[a, b]: &Pair| a.intersections(b).unwrap().next().is_some();
    for (index, a) in cubics.iter().enumerate() {
        for b in cubics[index + 1..].iter().take(30).filter(|b| a.bounding_box().intersects(&b.bounding_box())) {
            if meet(&[*a, *b]) { crossing.push([*a, *b]) } else { disjoint.push([*a, *b]) }
        }
    }
    for path in common::splines() {
        neighbours.extend(path.segments().zip(path.segments().skip(1)).map(<[_; 2]>::from));
    }
    curved_neighbours.extend(neighbours.iter().filter(|[a, b]| !a.is_line() && !b.is_line()));
    let mut random = Random(2);
    for curve in cubics {
        let pair = [(); 2].map(|()| [(); 4].map(|()| [random.unit(), random.unit()]).into());
        random_pairs.extend(Some(pair).filter(meet));
        let (middle, reach) =
            (curve.eval(random.unit()), polar(curve.control_box().size().length(), TAU * random.unit()));
        with_lines.push([*curve, CubicBezier::line(middle - reach * random.unit(), middle + reach * random.unit())]);
    }
    pairs.map(|all| all.iter().step_by(all.len().div_ceil(3000).max(1)).copied().collect())
}

fn intersect([a, b]: &Pair) -> f64 {
    a.intersections(b).unwrap().map(|hit| hit.t + hit.other_t).sum()
}

/// The least time of several runs, in seconds.
fn seconds<R>(patience: Duration, mut job: impl FnMut() -> R) -> f64 {
    let (begin, mut least) = (Instant::now(), f64::INFINITY);
    while least.is_infinite() || begin.elapsed() < patience {
        let start = Instant::now();
        black_box(job());
        least = least.min(start.elapsed().as_secs_f64());
    }
    least
}

fn compare_with_peers(cubics: &[CubicBezier<f64>], pairs: &[Vec<Pair>; 6]) {
    let (mut random, paths) = (Random(1), common::splines());
    let queries: Vec<_> = (paths.iter().filter(|path| path.is_closed()).step_by(4))
        .map(|path| {
            let (corner, size) = (path.bounding_box().min, path.bounding_box().size());
            (path, to_kurbo_path(path), (corner.x() + size.x() * random.unit(), corner.y() + size.y() * random.unit()))
        })
        .collect();
    let boxed: Vec<_> = cubics.iter().step_by(cubics.len() / 3000).take(3000).copied().collect();
    let boxed_by_kurbo: Vec<_> = boxed.iter().map(to_kurbo).collect();
    let bench = Bench::in_rounds(5, |bench| {
        for (kind, pairs) in PAIR_KINDS.iter().zip(pairs).filter(|(_, pairs)| !pairs.is_empty()) {
            bench.each(&format!("{kind}/ours"), pairs, intersect);
            bench.each(&format!("{kind}/lyon"), pairs, |[a, b]| {
                to_lyon(a).cubic_intersections_t(&to_lyon(b)).iter().map(|(s, t)| s + t).sum::<f64>()
            });
        }
        bench.each("winding/ours", &queries, |(path, _, point)| path.winding(*point).unwrap());
        bench.each("winding/kurbo", &queries, |(_, path, point)| path.winding((*point).into()));
        bench.each("bounding_box of 3,000/ours", &boxed, CubicBezier::bounding_box);
        bench.each("bounding_box of 3,000/kurbo", &boxed_by_kurbo, ParamCurveExtrema::bounding_box);
    });
    for (kind, _) in PAIR_KINDS.iter().zip(pairs).filter(|(_, pairs)| !pairs.is_empty()) {
        bench.compare(&format!("{kind}/ours"), &format!("{kind}/lyon"));
    }
    for group in ["winding", "bounding_box of 3,000"] {
        bench.compare(&format!("{group}/ours"), &format!("{group}/kurbo"));
    }
}

fn report_shifted_copies(cubics: &[CubicBezier<f64>], usual_pairs: &[Pair]) {
    let time = |pairs: &[Pair], patience| seconds(patience, || pairs.iter().map(intersect).sum::<f64>());
    let usual = time(usual_pairs, Duration::from_millis(200)) / usual_pairs.len() as f64;
    let mut random = Random(3);
    for shift in SHIFTS {
        let cost = |curve: &CubicBezier<f64>| {
            let (sin, cos) = random.between(0.0, TAU).sin_cos();
            let step = Point([cos, sin]) * shift * curve.control_box().size().length();
            let pair = [[*curve, curve.map(|p| p + step)]];
            (0..5).map(|_| time(&pair, Duration::ZERO)).fold(f64::INFINITY, f64::min) / usual
        };
        let costs: Vec<_> = cubics.iter().step_by(cubics.len() / 300).map(cost).collect();
        let (mean, worst) = (costs.iter().sum::<f64>() / costs.len() as f64, costs.iter().copied().fold(0.0, f64::max));
        println!("| a copy shifted by {shift:e} | mean {mean:.0}, worst {worst:.0} crossing pairs' time |");
    }
}

fn sampled(segments: usize, point: impl FnMut(f64) -> Point<f64>) -> Spline<f64> {
    Spline::through((0..=segments).map(|i| i as f64).map(point)).unwrap()
}

fn polyline(segments: usize, point: impl FnMut(f64) -> Point<f64>) -> Spline<f64> {
    let points: Vec<_> = (0..=segments).map(|i| i as f64).map(point).collect();
    Spline::from_segments(points.windows(2).map(|pair| CubicBezier::line(pair[0], pair[1]))).unwrap()
}

fn polar(radius: f64, angle: f64) -> Point<f64> {
    Point([angle.cos(), angle.sin()]) * radius
}

/// Two splines of `n` segments each.
fn scene(name: &str, n: usize) -> [Spline<f64>; 2] {
    let (count, mut random) = (n as f64, Random(5));
    [0.0, 1.0].map(|second| match name {
        "wavy rings" => sampled(n, |i| polar(count + 20.0 * (i * TAU / 20.0 + 2.0 * second).sin(), i * TAU / count)),
        "nested circles" => sampled(n, |i| polar(100.0 + 50.0 * second, (i + 0.3 * second) * TAU / count)),
        "parallel diagonals" => sampled(n, |i| Point([i / count + 0.1 * second, i / count - 0.1 * second])),
        "diagonal hatches" => polyline(n, |i| Point([(i + 0.5 * second) / count, 0.0]) + Point([i % 2.0; 2])),
        "laps" => polyline(n, |i| polar(100.0, i * TAU / 100.0) + Point([random.unit(), random.unit()])),
        _ => unreachable!("no scene is called {name}"),
    })
}

fn report_growth(job: &str, name: &str, run: impl Fn(&Spline<f64>, &Spline<f64>) -> String) {
    let cells = [1_000, 10_000, 100_000].map(|n| {
        let ([a, b], mut note) = (scene(name, n), String::new());
        let time = seconds(Duration::from_millis(400), || note = run(&a, &b));
        format!("{n} segments: {:.2} ms, {note}", time * 1e3)
    });
    println!("| {job}, {name} | {} |", cells.join(" | "));
}

fn main() {
    let cubics = common::cubics();
    let pairs = pairs(&cubics);
    compare_with_peers(&cubics, &pairs);
    report_shifted_copies(&cubics, &pairs[0]);

    report_growth("intersections", "wavy rings", |a, b| format!("{} results", a.intersections(b).unwrap().len()));
    for name in ["wavy rings", "diagonal hatches"] {
        report_growth("self_intersections", name, |a, _| format!("{} results", a.self_intersections().unwrap().len()));
    }
    let outcome =
        |bounds: distance::Bounds<f64>| if bounds.converged { "converged" } else { "at the limit" }.to_owned();
    for name in ["nested circles", "parallel diagonals", "diagonal hatches", "laps"] {
        report_growth("hausdorff", name, |a, b| outcome(distance::hausdorff(a, b, 1e-6 * size(a)).unwrap()));
    }
    report_growth("frechet", "laps", |a, b| outcome(distance::frechet(a, b, 1e-6 * size(a)).unwrap()));
}
