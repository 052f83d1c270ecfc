//! Evaluation, split and merge beside kurbo, lyon and the textbook merge.

mod common;

use std::hint::black_box;

use casteljau::matrix::BasisTable;
use casteljau::{CubicBezier, Float, Point};
use common::{Bench, Random, to_kurbo, to_lyon};
use kurbo::ParamCurve;

const SHORT_BATCHES: [usize; 3] = [8, 11, 33];

type Pair<T> = (CubicBezier<T>, CubicBezier<T>);

/// Lu's three conditions at a fixed 1e-3: connection, equal angles and one shared construction point.
#[inline]
fn textbook_merge<T: Float>(a: &CubicBezier<T>, b: &CubicBezier<T>) -> Option<(CubicBezier<T>, T)> {
    let tolerance = T::from(1e-3)?;
    let length = |v: Point<T>| v.dot(v).sqrt();
    let (before, after) = (a.p3 - a.p2, b.p1 - b.p0);
    if length(a.p3 - b.p0) > tolerance || (before.y().atan2(before.x()) - after.y().atan2(after.x())).abs() > tolerance
    {
        return None;
    }
    let t = length(before) / (length(before) + length(after));
    let s = T::one() - t;
    if length((a.p1 + (a.p2 - a.p1) / t) - (b.p2 + (b.p1 - b.p2) / s)) > tolerance {
        return None;
    }
    Some((CubicBezier::new(a.p0, a.p0 + (a.p1 - a.p0) / t, b.p3 + (b.p2 - b.p3) / s, b.p3), t))
}

fn one_curve<T: lyon_geom::Scalar>(bench: &mut Bench, group: &str, curve: CubicBezier<T>, ts: &[T]) {
    let name = |function| format!("{group}/{function}");
    let mut out = vec![Point::zero(); ts.len()];
    let (polynomial, table) = (curve.to_polynomial(), BasisTable::new(ts.to_vec()));
    bench.run(&name("polynomial eval_many"), ts.len(), || polynomial.eval_many(black_box(ts), black_box(&mut out)));
    bench.run(&name("eval_many"), ts.len(), || curve.eval_many(black_box(ts), black_box(&mut out)));
    bench.run(&name("basis table"), ts.len(), || table.apply(black_box(&curve), black_box(&mut out)));
    bench.run(&name("fill"), ts.len(), || black_box(&mut out).fill(black_box(curve.p1)));
    bench.run(&name("memset"), ts.len(), || black_box(&mut out).fill(Point::zero()));
    let lyon = to_lyon(&curve).polynomial_form();
    bench.each(&name("lyon polynomial"), ts, move |&t| lyon.sample(t));
}

fn merges<T: Float>(bench: &mut Bench, group: &str, pairs: &[Pair<T>], tolerance: T) {
    let name = |function| format!("{group}/{function}");
    bench.each(&name("merge"), pairs, |(left, right)| left.merge_within(right, tolerance));
    bench.each(&name("textbook"), pairs, |(left, right)| textbook_merge(left, right));
    let mut out = Vec::with_capacity(pairs.len());
    bench.run(&name("merge_many"), pairs.len(), || {
        out.clear();
        CubicBezier::merge_many(black_box(pairs), tolerance, black_box(&mut out));
    });
}

/// Few parameters, and a new curve for each call.
fn short_batches(bench: &mut Bench, curves: &[CubicBezier<f64>]) {
    let peers: Vec<_> = curves.iter().map(to_kurbo).collect();
    for count in SHORT_BATCHES {
        let ts: Vec<f64> = (0..count).map(|i| i as f64 / (count - 1) as f64).collect();
        let (mut ours, mut theirs) = (vec![Point::zero(); count], vec![kurbo::Point::ZERO; count]);
        bench.run(&format!("{count} parameters/eval_many"), curves.len() * count, || {
            curves.iter().for_each(|curve| curve.eval_many(black_box(&ts), black_box(&mut ours)));
        });
        bench.run(&format!("{count} parameters/kurbo eval loop"), curves.len() * count, || {
            for peer in &peers {
                black_box(&mut theirs).iter_mut().zip(black_box(&ts)).for_each(|(point, &t)| *point = peer.eval(t));
            }
        });
    }
}

/// Every joint between two segments that are not lines.
#[cfg(feature = "svg")]
fn real_joints() -> Vec<Pair<f64>> {
    let splines = common::splines();
    let joints = splines.iter().flat_map(|spline| spline.segments().zip(spline.segments().skip(1)));
    joints.filter(|(left, right)| !left.is_line() && !right.is_line()).collect()
}

/// Reading the paths takes the `svg` feature.
#[cfg(not(feature = "svg"))]
fn real_joints() -> Vec<Pair<f64>> {
    Vec::new()
}

fn measure(bench: &mut Bench, joints: &[Pair<f64>]) {
    let mut random = Random(1);
    let corpus = common::cubics();
    let many: Vec<_> = corpus.iter().cycle().take(1 << 20).map(|&c| (c, random.between(0.05, 0.95))).collect();
    let few = &many[..1024];
    let curve = black_box(corpus[0]);

    let (ts, peer): (Vec<_>, _) = (many.iter().map(|&(_, t)| t).collect(), to_kurbo(&curve));
    for (group, ts) in [("f64", &ts[..1024]), ("million", &ts[..])] {
        one_curve(bench, group, curve, ts);
        bench.each(&format!("{group}/kurbo eval loop"), ts, move |&t| peer.eval(t));
    }
    one_curve(bench, "f32", curve.cast(), &ts[..1024].iter().map(|&t| t as f32).collect::<Vec<_>>());

    short_batches(bench, &corpus[..256]);

    let kurbo: Vec<_> = few.iter().map(|(c, t)| (to_kurbo(c), *t)).collect();
    let lyon: Vec<_> = few.iter().map(|(c, t)| (to_lyon(c), *t)).collect();
    bench.each("f64/eval", few, |(c, t)| c.eval(*t));
    bench.each("f64/kurbo eval", &kurbo, |(c, t)| c.eval(*t));
    bench.each("f64/split", few, |(c, t)| c.split(*t));
    bench.each("f64/lyon split", &lyon, |(c, t)| c.split(*t));
    let few32: Vec<_> = few.iter().map(|(c, t)| (c.cast::<f32>(), *t as f32)).collect();
    let lyon: Vec<_> = few32.iter().map(|(c, t)| (to_lyon(c), *t)).collect();
    bench.each("f32/eval", &few32, |(c, t)| c.eval(*t));
    bench.each("f32/lyon sample", &lyon, |(c, t)| c.sample(*t));
    bench.each("f32/split", &few32, |(c, t)| c.split(*t));
    bench.each("f32/lyon split", &lyon, |(c, t)| c.split(*t));

    let pairs: Vec<_> = many.iter().map(|(c, t)| c.split(*t)).collect();
    merges(bench, "f64", &pairs[..1024], 0.0);
    merges(bench, "million", &pairs, 0.0);
    merges(bench, "f32", &few32.iter().map(|(c, t)| c.split(*t)).collect::<Vec<_>>(), 0.0);
    let changed =
        |change: &dyn Fn(Pair<f64>) -> Pair<f64>| pairs[..1024].iter().copied().map(change).collect::<Vec<_>>();
    let round = |c: CubicBezier<f64>| c.map(|p| Point(p.0.map(|x| (x * 1e3).round() / 1e3)));
    let rounded: Vec<_> = pairs[..corpus.len()].iter().map(|&(a, b)| (round(a), round(b))).collect();
    merges(bench, "rounded", &rounded, 0.002);
    if !joints.is_empty() {
        merges(bench, "real joints", joints, 0.002);
    }
    let mut out = Vec::with_capacity(4);
    bench.run("four pairs/merge_many", 1024, || {
        for four in rounded[..1024].chunks(4) {
            out.clear();
            CubicBezier::merge_many(black_box(four), 0.002, black_box(&mut out));
        }
    });
    bench.run("four pairs/merge", 1024, || {
        for four in rounded[..1024].chunks(4) {
            out.clear();
            black_box(&mut out).extend(black_box(four).iter().map(|(left, right)| left.merge_within(right, 0.002)));
        }
    });
    let nudge = Point([0.3, 0.4]);
    merges(bench, "corner", &changed(&|(a, b)| (a, CubicBezier { p1: b.p1 + nudge, ..b })), 0.0);
    merges(bench, "only C2", &changed(&|(a, b)| (a, CubicBezier { p3: b.p3 + nudge, ..b })), 0.0);
}

fn main() {
    let joints = real_joints();
    let bench = Bench::in_rounds(8, |bench| measure(bench, &joints));
    for group in ["f64", "million", "f32"] {
        let compare = |ours, peer| bench.compare(&format!("{group}/{ours}"), &format!("{group}/{peer}"));
        let peer = if group == "f32" { "lyon polynomial" } else { "kurbo eval loop" };
        for ours in ["polynomial eval_many", "eval_many", "basis table"] {
            compare(ours, peer);
        }
        for limit in ["lyon polynomial", "fill", "memset"].into_iter().filter(|&limit| limit != peer) {
            compare("polynomial eval_many", limit);
        }
    }
    for (ours, peer) in [
        ("f32/eval_many", "f64/eval_many"),
        ("four pairs/merge_many", "four pairs/merge"),
        ("f64/eval", "f64/kurbo eval"),
        ("f64/split", "f64/lyon split"),
        ("f32/eval", "f32/lyon sample"),
        ("f32/split", "f32/lyon split"),
    ] {
        bench.compare(ours, peer);
    }
    for count in SHORT_BATCHES {
        bench.compare(&format!("{count} parameters/eval_many"), &format!("{count} parameters/kurbo eval loop"));
    }
    let real = (!joints.is_empty()).then_some("real joints");
    for group in real.into_iter().chain(["rounded", "f64", "million", "f32", "corner", "only C2"]) {
        for ours in ["merge", "merge_many"] {
            bench.compare(&format!("{group}/{ours}"), &format!("{group}/textbook"));
        }
    }
}
