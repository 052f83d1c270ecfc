//! Booleans on real paths, from contours to result, beside linesweeper. And how their time grows.

mod common;

use casteljau::{FillRule, Point, Region, Spline, svg};
use common::{Bench, Random, corpus};

type Path = Vec<Spline<f64>>;

/// Of the size.
const TOLERANCE: f64 = 1e-7;

/// The overlaps of one path are removed, or two paths are united.
struct Job {
    paths: Vec<Path>,
    tolerance: f64,
}

impl Job {
    fn new(paths: Vec<Path>) -> Self {
        let boxes = paths.iter().flatten().map(Spline::bounding_box);
        let size = boxes.reduce(|all, one| all.union(&one)).map_or(0.0, |all| all.size().length());
        let close = |path: Path| path.into_iter().map(Spline::into_closed).collect();
        Self { paths: paths.into_iter().map(close).collect(), tolerance: TOLERANCE * size }
    }

    fn segment_count(&self) -> usize {
        self.paths.iter().flatten().map(Spline::segment_count).sum()
    }

    fn run(&self) -> usize {
        let regions = self.paths.iter().map(|path| Region::new(path, FillRule::NonZero, self.tolerance).unwrap());
        regions.reduce(|all, one| all.union(&one, self.tolerance).unwrap()).unwrap().contours().len()
    }

    /// The same job for linesweeper, which unites two paths in one pass and is given its quadratics as such.
    #[cfg(casteljau_peers)]
    fn for_peer(&self) -> impl Fn() -> usize + use<> {
        use linesweeper::{BinaryOp, FillRule, binary_op_with_eps, topology::Topology};
        let convert = |path: &Path| kurbo::BezPath::from_svg(&svg::write(path)).unwrap();
        let (paths, tolerance): (Vec<_>, _) = (self.paths.iter().map(convert).collect(), self.tolerance);
        move || {
            let result = match &paths[..] {
                [a, b] => binary_op_with_eps(a, b, FillRule::NonZero, BinaryOp::Union, tolerance).unwrap(),
                _ => Topology::from_path(&paths[0], tolerance).unwrap().contours(|&winding| winding != 0),
            };
            result.contours().count()
        }
    }
}

fn real_work() -> [(&'static str, Vec<Job>); 4] {
    let cases = corpus::read("../booleans.jsonl");
    let cases = cases.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let glyphs = cases.filter(|case| case["group"] == "fonts");
    let glyphs = glyphs.map(|case| Job::new(vec![svg::parse(case["a"].as_str().unwrap(), 1e-3).unwrap()]));

    let (paths, mut random, mut cuts) = (corpus::unit_paths(), Random(1), Random(2));
    let mut pick = || paths[random.below(paths.len())].clone();
    let mut with_copy = |path: Path| vec![path.clone(), path.iter().map(|c| corpus::clutter(c, &mut cuts)).collect()];
    [
        ("overlaps of glyphs", glyphs.collect()),
        ("union of two paths", (0..300).map(|_| Job::new(vec![pick(), pick()])).collect()),
        ("union with a copy with nodes added", (0..300).map(|_| Job::new(with_copy(pick()))).collect()),
        ("piles of eight", (0..60).map(|_| Job::new(vec![(0..8).flat_map(|_| pick()).collect()])).collect()),
    ]
}

/// Drawings of about this many segments, whose crossings are in proportion.
fn large_work(segments: usize) -> [(&'static str, Job); 3] {
    // An A of three overlapping strokes, and an O with a hole.
    let letters = "M0 0h1l2.5 7h-1zM6 0l-2.5 7h-1l2.5 -7zM1 2h4v1h-4z\
        M10 0q3 0 3 3.5t-3 3.5t-3 -3.5t3 -3.5zM10 1q-2 0 -2 2.5t2 2.5t2 -2.5t-2 -2.5z";
    let repeat = |path: Path, step: Point<f64>| {
        let count = segments / path.iter().map(Spline::segment_count).sum::<usize>();
        let offset = |i: usize| Point([step.x() * (i % count.isqrt()) as f64, step.y() * (i / count.isqrt()) as f64]);
        let copies = (0..count).flat_map(|i| path.iter().map(move |c| c.map(|point| point + offset(i)).unwrap()));
        Job::new(vec![copies.collect()])
    };
    let ring = |phase: f64| {
        let point = |i: usize| {
            let angle = std::f64::consts::TAU * i as f64 / (segments / 2) as f64;
            Point([angle.cos(), angle.sin()])
                * (segments as f64 + 20.0 * (angle * (segments / 16) as f64 + phase).sin())
        };
        vec![Spline::closed_through((0..segments / 2).map(point)).unwrap()]
    };
    [
        ("page of text", repeat(svg::parse(letters, 1e-3).unwrap(), Point([14.0, 9.0]))),
        ("wavy rings", Job::new(vec![ring(0.0), ring(2.0)])),
        ("grid of circles", repeat(vec![Spline::circle((0.0, 0.0), 0.6, 1e-3).unwrap()], Point([1.0, 1.0]))),
    ]
}

fn main() {
    if std::env::var_os("CASTELJAU_CORPUS").is_some() {
        for (name, jobs) in real_work() {
            // A job on which the peer panics is left out for both.
            #[cfg(casteljau_peers)]
            let jobs: Vec<_> =
                jobs.into_iter().filter(|job| std::panic::catch_unwind(job.for_peer()).is_ok()).collect();
            let (segments, ours) = (jobs.iter().map(Job::segment_count).sum(), format!("{name}/ours"));
            #[cfg(casteljau_peers)]
            let peer_jobs: Vec<_> = jobs.iter().map(Job::for_peer).collect();
            let bench = Bench::in_rounds(3, |bench| {
                bench.run(&ours, segments, || jobs.iter().map(Job::run).sum::<usize>());
                #[cfg(casteljau_peers)]
                bench
                    .run(&format!("{name}/linesweeper"), segments, || peer_jobs.iter().map(|job| job()).sum::<usize>());
            });
            bench.report(&ours);
            #[cfg(casteljau_peers)]
            bench.compare(&ours, &format!("{name}/linesweeper"));
        }
    }
    for segments in [1_000, 10_000, 100_000] {
        for (name, job) in large_work(segments) {
            let name = format!("{name}/{segments} segments");
            Bench::in_rounds(1, |bench| bench.run_long(&name, job.segment_count(), || job.run())).report(&name);
        }
    }
}
