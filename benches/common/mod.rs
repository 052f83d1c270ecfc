//! What the benchmarks share: inputs, conversions to the peers' types and the table of ratios.
#![allow(dead_code, reason = "each benchmark uses its own part")]

#[path = "../../tests/suite/common/corpus.rs"]
pub mod corpus;

use std::hint::black_box;
use std::time::{Duration, Instant};

use casteljau::{CubicBezier, Point, Spline};
pub use corpus::Random;
use criterion::{Criterion, SamplingMode, Throughput};

/// The corpus's cubics, or random ones on a machine without it.
pub fn cubics() -> Vec<CubicBezier<f64>> {
    if std::env::var_os("CASTELJAU_CORPUS").is_some() {
        return corpus::cubics();
    }
    eprintln!("CASTELJAU_CORPUS is not set: measuring on random curves");
    let mut random = Random(7);
    (0..20_000).map(|_| [(); 4].map(|()| [(); 2].map(|()| random.between(0.0, 1000.0))).into()).collect()
}

/// The corpus's subpaths, or wavy rings on a machine without it.
#[cfg(feature = "svg")]
pub fn splines() -> Vec<Spline<f64>> {
    if std::env::var_os("CASTELJAU_CORPUS").is_some() {
        return corpus::splines().into_iter().filter(|spline| size(spline) > 0.0).collect();
    }
    let ring = Spline::circle((0.0, 0.0), 100.0, 1e-5).unwrap();
    (0..1000).map(|i| ring.map(|p| p * (1.0 + 0.2 * (p.x() / 40.0 + f64::from(i)).sin())).unwrap()).collect()
}

/// The diagonal of the bounding box.
pub fn size(spline: &Spline<f64>) -> f64 {
    spline.bounding_box().size().length()
}

pub fn to_kurbo_path(spline: &Spline<f64>) -> kurbo::BezPath {
    let mut path = kurbo::BezPath::new();
    path.move_to(<(f64, f64)>::from(spline.start()));
    for segment in spline.segments() {
        let curve = to_kurbo(&segment);
        if segment.is_line() { path.line_to(curve.p3) } else { path.curve_to(curve.p1, curve.p2, curve.p3) }
    }
    if spline.is_closed() {
        path.close_path();
    }
    path
}

pub fn to_kurbo(curve: &CubicBezier<f64>) -> kurbo::CubicBez {
    let [p0, p1, p2, p3] = curve.points().map(<(f64, f64)>::from);
    kurbo::CubicBez::new(p0, p1, p2, p3)
}

pub fn to_lyon<T: lyon_geom::Scalar>(curve: &CubicBezier<T>) -> lyon_geom::CubicBezierSegment<T> {
    let [from, ctrl1, ctrl2, to] = curve.points().map(|Point([x, y])| lyon_geom::point(x, y));
    lyon_geom::CubicBezierSegment { from, ctrl1, ctrl2, to }
}

/// Criterion, with a closing table that sets each of our timings against a peer's from the same run.
pub struct Bench {
    criterion: Criterion,
    /// The name, and the nanoseconds per item in each of criterion's samples.
    timings: Vec<(String, Vec<f64>)>,
}

impl Bench {
    /// Runs `measurements` several times over, so that a noisy spell cannot favour one side of a ratio.
    pub fn in_rounds(rounds: usize, mut measurements: impl FnMut(&mut Self)) -> Self {
        let quick = Criterion::default().warm_up_time(Duration::from_millis(20)).sample_size(10).nresamples(1001);
        let criterion = quick.measurement_time(Duration::from_millis(150)).configure_from_args();
        let mut bench = Self { criterion, timings: Vec::new() };
        (0..rounds).for_each(|_| measurements(&mut bench));
        bench
    }

    /// Measures `job`, which handles `items` items.
    pub fn run<R>(&mut self, name: &str, items: usize, mut job: impl FnMut() -> R) {
        let mut samples = Vec::new();
        let (group, function) = name.split_once('/').expect("a name of the form group/function");
        let mut group = self.criterion.benchmark_group(group);
        group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(items as u64)).bench_function(
            function,
            |bencher| {
                bencher.iter_custom(|repeats| {
                    let start = Instant::now();
                    for _ in 0..repeats {
                        black_box(job());
                    }
                    let elapsed = start.elapsed();
                    samples.push(elapsed.as_secs_f64() * 1e9 / (repeats as f64 * items as f64));
                    elapsed
                });
            },
        );
        group.finish();
        self.timings.push((name.to_owned(), samples));
    }

    /// Times a job that is too long for criterion's ten samples: again and again for up to two seconds.
    pub fn run_long<R>(&mut self, name: &str, items: usize, mut job: impl FnMut() -> R) {
        let (begin, mut samples) = (Instant::now(), Vec::new());
        while begin.elapsed() < Duration::from_secs(2) {
            let start = Instant::now();
            black_box(job());
            samples.push(start.elapsed().as_secs_f64() * 1e9 / items as f64);
        }
        self.timings.push((name.to_owned(), samples));
    }

    /// Measures a loop that stores `f` of each input.
    pub fn each<I, O>(&mut self, name: &str, inputs: &[I], f: impl Fn(&I) -> O) {
        let mut out: Vec<O> = inputs.iter().map(&f).collect();
        self.run(name, inputs.len(), || store_each(black_box(inputs), black_box(&mut out), &f));
    }

    /// Nanoseconds per item, unless it was filtered out. Noise only adds time, so the best sample counts.
    fn best(&self, name: &str) -> Option<f64> {
        assert!(self.timings.iter().any(|(known, _)| known == name), "no benchmark is called {name}");
        self.timings
            .iter()
            .filter(|(known, _)| known == name)
            .flat_map(|(_, samples)| samples)
            .copied()
            .reduce(f64::min)
    }

    pub fn ran(&self, name: &str) -> bool {
        self.best(name).is_some()
    }

    pub fn report(&self, name: &str) {
        if let Some(time) = self.best(name) {
            println!("| {name} | {time:.0} ns | {:.2} million per second |", 1e3 / time);
        }
    }

    /// Prints how many times faster `ours` was than `peer`.
    pub fn compare(&self, ours: &str, peer: &str) {
        if let (Some(a), Some(b)) = (self.best(ours), self.best(peer)) {
            println!("| {ours} | {a:.2} ns | {peer} | {b:.2} ns | {:.2}× |", b / a);
        }
    }
}

#[inline(never)]
fn store_each<I, O>(inputs: &[I], out: &mut [O], f: &impl Fn(&I) -> O) {
    for (slot, input) in out.iter_mut().zip(inputs) {
        *slot = f(input);
    }
}
