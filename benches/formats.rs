//! Path data and TrueType quadratics beside kurbo.

mod common;

use casteljau::{CubicBezier, PenCommand, Point, Spline, svg};
use common::{Bench, corpus, to_kurbo};
use kurbo::BezPath;

/// The decimals that most of the artwork is saved with.
const DECIMALS: usize = 3;
/// In font units.
const FONT_TOLERANCE: f64 = 1.0;

fn main() {
    let (paths, glyphs) = if std::env::var_os("CASTELJAU_CORPUS").is_some() {
        (corpus::paths(), corpus::read("glyphs.txt").lines().map(str::to_owned).collect())
    } else {
        eprintln!("CASTELJAU_CORPUS is not set: measuring on wavy rings");
        let rings: Vec<_> = common::splines().iter().map(|ring| svg::write_rounded([ring], DECIMALS)).collect();
        (rings.clone(), rings)
    };
    path_data(&paths);
    quadratics(&glyphs);
}

/// Times are for each command. Both writers are given the same ones.
fn path_data(paths: &[String]) {
    // kurbo's parser has this tolerance for arcs.
    let parse = |data: &str| svg::parse::<f64>(data, 0.1).unwrap();
    let texts: Vec<_> = paths.iter().filter(|data| BezPath::from_svg(data).is_ok()).collect();
    let ours: Vec<_> = texts.iter().map(|data| parse(data)).collect();
    let peers: Vec<_> = ours.iter().map(|splines| to_kurbo_commands(splines)).collect();
    let commands = peers.iter().map(|path| path.elements().len()).sum();

    let write = || ours.iter().map(|splines| svg::write(splines).len()).sum::<usize>();
    let compact = || ours.iter().map(|splines| svg::write_compact(splines, DECIMALS).len()).sum::<usize>();
    let bench = Bench::in_rounds(3, |bench| {
        bench.run("write/ours", commands, write);
        bench.run("write/kurbo", commands, || peers.iter().map(|path| path.to_svg().len()).sum::<usize>());
        bench.run("write/ours, compact", commands, compact);
        bench.run("parse/ours", commands, || texts.iter().map(|data| parse(data).len()).sum::<usize>());
        bench.run("parse/kurbo", commands, || {
            texts.iter().map(|data| BezPath::from_svg(data).unwrap().elements().len()).sum::<usize>()
        });
    });
    bench.compare("write/ours", "write/kurbo");
    bench.compare("write/ours, compact", "write/kurbo");
    bench.compare("parse/ours", "parse/kurbo");
    let bytes = [compact(), ours.iter().map(|splines| svg::write_rounded(splines, DECIMALS).len()).sum()];
    println!("| {DECIMALS} decimals | compact, rounded: {bytes:?} bytes | {:.2}× |", bytes[0] as f64 / bytes[1] as f64);
}

fn quadratics(glyphs: &[String]) {
    let contours = glyphs.iter().filter(|data| data.contains('C')).flat_map(|data| svg::parse(data, 0.0).unwrap());
    let contours: Vec<Spline<f64>> = contours.collect();
    let ours: Vec<CubicBezier<f64>> = contours.iter().flatten().filter(|curve| !curve.is_line()).collect();
    let peers: Vec<_> = ours.iter().map(to_kurbo).collect();

    let our_count = || ours.iter().map(|curve| curve.to_quadratics(FONT_TOLERANCE).unwrap().len()).sum::<usize>();
    let peer_count =
        || peers.iter().map(|curve| curve.approx_spline(FONT_TOLERANCE).unwrap().points().len() - 2).sum::<usize>();
    let bench = Bench::in_rounds(3, |bench| {
        bench.run("to_quadratics/ours", ours.len(), our_count);
        bench.run("to_quadratics/kurbo", ours.len(), peer_count);
    });
    bench.compare("to_quadratics/ours", "to_quadratics/kurbo");
    let counts = [our_count(), peer_count()];
    println!("| to_quadratics | ours, kurbo: {counts:?} quadratics | {:.2}× |", counts[0] as f64 / counts[1] as f64);
}

/// The `kurbo-013` feature does this, but the benchmark runs without it.
fn to_kurbo_commands(splines: &[Spline<f64>]) -> BezPath {
    let (mut path, xy) = (BezPath::new(), |Point([x, y]): Point<f64>| (x, y));
    for command in splines.iter().flat_map(Spline::commands) {
        match command {
            PenCommand::MoveTo(start) => path.move_to(xy(start)),
            PenCommand::LineTo(end) => path.line_to(xy(end)),
            PenCommand::QuadraticTo(control, end) => path.quad_to(xy(control), xy(end)),
            PenCommand::CubicTo(first, second, end) => path.curve_to(xy(first), xy(second), xy(end)),
            PenCommand::Close => path.close_path(),
        }
    }
    path
}
