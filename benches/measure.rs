//! Nearest point, boxes, length, flattening and distances on real cubics and whole paths, beside kurbo, lyon and
//! `vello_common`.

mod common;

use std::hint::black_box;

use casteljau::{CubicBezier, Point, Spline, distance};
use common::{Bench, Random, corpus, size, to_kurbo, to_kurbo_path, to_lyon};
use kurbo::{ParamCurveArclen, ParamCurveExtrema, ParamCurveNearest, PathEl};

struct Case {
    ours: CubicBezier<f64>,
    kurbo: kurbo::CubicBez,
    size: f64,
    query: Point<f64>,
}

fn our_flatten(case: &Case, mut vertex: impl FnMut(Point<f64>)) {
    case.ours.flatten(case.size / 1000.0).unwrap().for_each(&mut vertex);
}

fn kurbo_flatten(case: &Case, mut vertex: impl FnMut(Point<f64>)) {
    let path = [PathEl::MoveTo(case.kurbo.p0), PathEl::CurveTo(case.kurbo.p1, case.kurbo.p2, case.kurbo.p3)];
    kurbo::flatten(path, case.size / 1000.0, |element| {
        element.end_point().into_iter().for_each(|p| vertex(Point([p.x, p.y])));
    });
}

fn lyon_flatten(case: &Case, mut vertex: impl FnMut(Point<f64>)) {
    vertex(case.ours.p0);
    to_lyon(&case.ours).for_each_flattened(case.size / 1000.0, &mut |edge| vertex(Point([edge.to.x, edge.to.y])));
}

fn report_quality(cases: &[Case]) {
    type Flattener = fn(&Case, &mut Vec<Point<f64>>);
    let flatteners: [(&str, Flattener); 3] = [
        ("ours", |case, out| our_flatten(case, |p| out.push(p))),
        ("kurbo", |case, out| kurbo_flatten(case, |p| out.push(p))),
        ("lyon", |case, out| lyon_flatten(case, |p| out.push(p))),
    ];
    for (name, flatten) in flatteners {
        let (mut edges, mut over) = (0, 0);
        for case in cases {
            let mut vertices = Vec::new();
            flatten(case, &mut vertices);
            edges += vertices.len() - 1;
            let lines = vertices.windows(2).map(|pair| CubicBezier::line(pair[0], pair[1]));
            over += usize::from(
                distance::hausdorff([case.ours], lines, case.size * 1e-6).unwrap().lower > case.size / 1000.0,
            );
        }
        println!("| flatten, {name} | {edges} edges | {over} of {} over the tolerance |", cases.len());
    }
    for share in [1e-3, 1e-6, 1e-9] {
        let misses = |length: &dyn Fn(&Case) -> f64| {
            cases
                .iter()
                .filter(|case| (length(case) - case.ours.length(0.0).unwrap()).abs() > share * case.size)
                .count()
        };
        let (ours, peer) =
            (misses(&|c| c.ours.length(share * c.size).unwrap()), misses(&|c| c.kurbo.arclen(share * c.size)));
        println!("| length at {share:e} | outside the accuracy: ours {ours}, kurbo {peer} |");
    }
}

fn measure_curves(bench: &mut Bench, cases: &[Case]) {
    bench.each("nearest/ours", cases, |c| c.ours.nearest(c.query).unwrap().distance);
    bench.each("nearest/kurbo", cases, |c| c.kurbo.nearest((c.query.x(), c.query.y()).into(), 1e-12).distance_sq);
    bench.each("bounding_box/ours", cases, |c| c.ours.bounding_box());
    bench.each("bounding_box/kurbo", cases, |c| c.kurbo.bounding_box());
    for share in [1e-3, 1e-6, 1e-9] {
        bench.each(&format!("length at {share:e}/ours"), cases, |c| c.ours.length(share * c.size).unwrap());
        bench.each(&format!("length at {share:e}/kurbo"), cases, |c| c.kurbo.arclen(share * c.size));
    }
    bench.each("t_at_length/ours", cases, |c| c.ours.t_at_length(0.4 * c.size, 1e-6 * c.size).unwrap());
    bench.each("t_at_length/kurbo", cases, |c| c.kurbo.inv_arclen(0.4 * c.size, 1e-6 * c.size));
    bench.each("flatten/ours", cases, |c| our_flatten(c, |p| _ = black_box(p)));
    bench.each("flatten/kurbo", cases, |c| kurbo_flatten(c, |p| _ = black_box(p)));
    bench.each("flatten/lyon", cases, |c| lyon_flatten(c, |p| _ = black_box(p)));
}

/// The tolerance that `vello_common` has built in, and the sizes to which each path is scaled, in pixels.
const PIXEL_TOLERANCE: f64 = 0.25;
const PIXELS: [f64; 3] = [32.0, 250.0, 2000.0];

/// Flattens one of a list of paths into a buffer that it keeps, and returns the number of edges.
type PathFlattener<'a> = Box<dyn FnMut(usize) -> usize + 'a>;

fn path_flatteners(paths: &[Spline<f64>]) -> Vec<(&'static str, PathFlattener<'_>)> {
    let (mut our_vertices, mut lyon_vertices) = (Vec::new(), Vec::new());
    let ours = move |index: usize| {
        our_vertices.clear();
        paths[index].flatten(PIXEL_TOLERANCE).unwrap().for_each(|vertex| our_vertices.push(vertex));
        black_box(&our_vertices).len() - 1
    };
    let lyon = move |index: usize| {
        lyon_vertices.clear();
        for segment in paths[index].segments() {
            let curve = to_lyon(&segment);
            if segment.is_line() {
                lyon_vertices.push(curve.to);
            } else {
                curve.for_each_flattened(PIXEL_TOLERANCE, &mut |edge| lyon_vertices.push(edge.to));
            }
        }
        black_box(&lyon_vertices).len()
    };
    vec![
        ("ours", Box::new(ours)),
        #[cfg(casteljau_peers)]
        ("vello_common", vello_flattener(paths)),
        ("lyon", Box::new(lyon)),
    ]
}

#[cfg(casteljau_peers)]
fn vello_flattener(paths: &[Spline<f64>]) -> PathFlattener<'_> {
    use vello_common::{fearless_simd::Level, flatten, geometry::RectU16};
    let peers: Vec<_> = paths.iter().map(to_kurbo_path).collect();
    let (mut lines, mut context, level) = (Vec::new(), flatten::FlattenCtx::default(), Level::new());
    let canvas = RectU16::new(0, 0, u16::MAX, u16::MAX);
    Box::new(move |index| {
        flatten::fill(level, &peers[index], kurbo::Affine::IDENTITY, &mut lines, &mut context, canvas);
        // It closes an open path with one more edge.
        black_box(&lines).len() - usize::from(paths[index].start() != paths[index].end())
    })
}

fn compare_path_flattening(paths: &[Spline<f64>], segments: usize, pixels: f64) {
    // Clear of the canvas's edges, so that nothing is culled.
    let placed = |path: &Spline<f64>| {
        let (corner, scale) = (path.control_box().min, pixels / size(path));
        path.map(|point| (point - corner) * scale + Point([8.0, 8.0])).unwrap()
    };
    let paths: Vec<_> = paths.iter().map(placed).collect();
    let (group, mut flatteners) = (format!("flatten paths of {pixels} pixels"), path_flatteners(&paths));
    let edges: Vec<usize> = flatteners.iter_mut().map(|(_, flatten)| (0..paths.len()).map(flatten).sum()).collect();
    let bench = Bench::in_rounds(5, |bench| {
        for (name, flatten) in &mut flatteners {
            bench.run(&format!("{group}/{name}"), segments, || (0..paths.len()).map(&mut *flatten).sum::<usize>());
        }
    });
    for ((name, _), peer_edges) in flatteners.iter().zip(&edges).skip(1) {
        bench.compare(&format!("{group}/ours"), &format!("{group}/{name}"));
        let ratio = edges[0] as f64 / *peer_edges as f64;
        println!("| {group} | ours {} edges, {name} {peer_edges} | {ratio:.3}× |", edges[0]);
    }
}

/// kurbo's accuracy is for each segment, so it gets its share of the total.
fn compare_path_lengths(paths: &[Spline<f64>], segments: usize) {
    let cases: Vec<_> = paths.iter().map(|path| (path, to_kurbo_path(path), 1e-6 * size(path))).collect();
    let bench = Bench::in_rounds(8, |bench| {
        bench.run("path length at 1e-6/ours", segments, || {
            cases.iter().map(|(path, _, accuracy)| path.length(*accuracy).unwrap()).sum::<f64>()
        });
        bench.run("path length at 1e-6/kurbo", segments, || {
            cases
                .iter()
                .map(|(path, peer, accuracy)| kurbo::Shape::perimeter(peer, accuracy / path.segment_count() as f64))
                .sum::<f64>()
        });
    });
    bench.compare("path length at 1e-6/ours", "path length at 1e-6/kurbo");
}

const PAIRS: [&str; 2] = ["one shape at 1e-9", "1e-3 apart at 1e-6"];

fn measure_distances(bench: &mut Bench) {
    let mut random = Random(3);
    let paths: Vec<_> = common::splines().into_iter().step_by(8).collect();
    let segments = paths.iter().map(|path| path.segment_count()).sum();
    let split: Vec<_> = paths.iter().map(|path| corpus::clutter(path, &mut random)).collect();
    let mut jitter = |reach: f64| Point([random.between(-reach, reach), random.between(-reach, reach)]);
    let jittered: Vec<_> = paths
        .iter()
        .map(|path| (path, 1e-3 * size(path)))
        .map(|(path, reach)| path.map(|p| p + jitter(reach)).unwrap())
        .collect();
    for (name, others, share) in [(PAIRS[0], &split, 1e-9), (PAIRS[1], &jittered, 1e-6)] {
        let pairs = || paths.iter().zip(others).map(|(a, b)| (a.segments(), b.segments(), share * size(a)));
        bench.run(&format!("hausdorff/{name}"), segments, || {
            pairs().filter(|(a, b, e)| distance::hausdorff(a.clone(), b.clone(), *e).unwrap().converged).count()
        });
        bench.run(&format!("frechet/{name}"), segments, || {
            pairs().filter(|(a, b, e)| distance::frechet(a.clone(), b.clone(), *e).unwrap().converged).count()
        });
    }
}

fn main() {
    let mut random = Random(2);
    let case = |ours: CubicBezier<f64>| {
        let size = ours.control_box().size().length();
        let query = ours.eval(random.unit()) + Point([random.between(-0.5, 0.5), random.between(-0.5, 0.5)]) * size;
        Case { ours, kurbo: to_kurbo(&ours), size, query }
    };
    let cases: Vec<_> = common::cubics().into_iter().map(case).filter(|case| case.size > 0.0).collect();

    let paths = common::splines();
    let segments = paths.iter().map(Spline::segment_count).sum();
    PIXELS.into_iter().for_each(|pixels| compare_path_flattening(&paths, segments, pixels));
    compare_path_lengths(&paths, segments);

    let bench = Bench::in_rounds(8, |bench| measure_curves(bench, &cases));
    let distances = Bench::in_rounds(2, measure_distances);
    for name in PAIRS {
        distances.report(&format!("hausdorff/{name}"));
        distances.report(&format!("frechet/{name}"));
    }
    for group in
        ["nearest", "bounding_box", "length at 1e-3", "length at 1e-6", "length at 1e-9", "t_at_length", "flatten"]
    {
        bench.compare(&format!("{group}/ours"), &format!("{group}/kurbo"));
    }
    bench.compare("flatten/ours", "flatten/lyon");
    if bench.ran("flatten/lyon") {
        report_quality(&cases);
    }
}
