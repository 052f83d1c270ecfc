//! What the benchmarks share: inputs, conversions to the peers' types and the table of ratios.
#![allow(dead_code, reason = "each benchmark uses its own part")]

#[path = "../../tests/common/corpus.rs"]
pub mod corpus;

use std::time::{Duration, Instant};

use casteljau::{CubicBezier, Point};
pub use corpus::Random;
use criterion::{Criterion, Throughput};

/// The corpus's cubics, or random ones on a machine without it.
pub fn cubics() -> Vec<CubicBezier<f64>> {
    if std::env::var_os("CASTELJAU_CORPUS").is_some() {
        return corpus::cubics();
    }
    eprintln!("CASTELJAU_CORPUS is not set: measuring on random curves");
    let mut random = Random(7);
    (0..20_000).map(|_| [(); 4].map(|()| [(); 2].map(|()| random.between(0.0, 1000.0))).into()).collect()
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
    pub fn new() -> Self {
        let quick = Criterion::default().warm_up_time(Duration::from_millis(200)).sample_size(40);
        Self { criterion: quick.measurement_time(Duration::from_secs(1)).configure_from_args(), timings: Vec::new() }
    }

    /// Measures `job`, which handles `items` items.
    pub fn run<R>(&mut self, name: &str, items: usize, mut job: impl FnMut() -> R) {
        let mut samples = Vec::new();
        let (group, function) = name.split_once('/').expect("a name of the form group/function");
        let mut group = self.criterion.benchmark_group(group);
        group.throughput(Throughput::Elements(items as u64)).bench_function(function, |bencher| {
            bencher.iter_custom(|repeats| {
                let start = Instant::now();
                for _ in 0..repeats {
                    std::hint::black_box(job());
                }
                let elapsed = start.elapsed();
                samples.push(elapsed.as_secs_f64() * 1e9 / (repeats as f64 * items as f64));
                elapsed
            });
        });
        group.finish();
        self.timings.push((name.to_owned(), samples));
    }

    /// Prints how many times faster `ours` was than `peer`. Noise only adds time, so the best samples count.
    pub fn compare(&self, ours: &str, peer: &str) {
        let best = |name: &str| {
            let (_, samples) = self.timings.iter().find(|(known, _)| known == name).expect(name);
            samples.iter().copied().reduce(f64::min)
        };
        if let (Some(a), Some(b)) = (best(ours), best(peer)) {
            println!("| {ours} | {a:.2} ns | {peer} | {b:.2} ns | {:.2}× |", b / a);
        }
    }
}
