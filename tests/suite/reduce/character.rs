//! Oracles for what a bound cannot see: kinks, loops and hidden bends.
#![cfg_attr(not(feature = "svg"), allow(dead_code, reason = "most serve the corpus tests"))]

use casteljau::{CubicBezier, Point, Spline};

type Curve = CubicBezier<f64>;

pub fn angle<const D: usize>(a: Point<f64, D>, b: Point<f64, D>) -> f64 {
    let (a, b) = (a.normalize().unwrap_or_default(), b.normalize().unwrap_or_default());
    2.0 * a.distance(b).atan2((a + b).length())
}

/// The direction in which a curve is seen to leave: a handle under a thousandth of its size does not count.
pub fn leaving<const D: usize>(c: &CubicBezier<f64, D>) -> Point<f64, D> {
    let points = c.points();
    let size = points.windows(2).flat_map(|side| (side[1] - side[0]).0).fold(0.0, |size, x| x.abs().max(size));
    let lead = points.into_iter().map(|p| p - c.p0).find(|step| step.length() > size / 1024.0);
    lead.and_then(Point::normalize).unwrap_or_default()
}

pub fn reach<const D: usize>(c: &CubicBezier<f64, D>) -> f64 {
    c.points().into_iter().map(|p| p.distance(c.p0)).fold(0.0, f64::max)
}

pub fn is_straight<const D: usize>(c: &CubicBezier<f64, D>) -> bool {
    c.to_linear(2e-5 * reach(c)).is_ok()
}

/// The segments on either side of each joint, passing over those of length 0.
pub fn joints<const D: usize>(path: &Spline<f64, D>) -> Vec<[CubicBezier<f64, D>; 2]> {
    let curves: Vec<_> = path.segments().filter(|c| reach(c) > 0.0).collect();
    let count = curves.len().saturating_sub(usize::from(!path.is_closed()));
    (0..count).map(|i| [curves[i], curves[(i + 1) % curves.len()]]).collect()
}

pub fn turn<const D: usize>([before, after]: &[CubicBezier<f64, D>; 2]) -> f64 {
    angle(-leaving(&before.reverse()), leaving(after))
}

/// `steps` points along each curve, and the last end.
pub fn dense(curves: &[Curve], steps: usize) -> Vec<Point<f64>> {
    let points = curves.iter().flat_map(|c| (0..steps).map(move |i| c.eval(i as f64 / steps as f64)));
    points.chain([curves[curves.len() - 1].p3]).collect()
}

pub fn crosses_itself(curves: &[Curve]) -> bool {
    let p = dense(curves, 48);
    let parts =
        |i: usize, j: usize| (p[i + 1] - p[i]).cross(p[j] - p[i]) * (p[i + 1] - p[i]).cross(p[j + 1] - p[i]) < 0.0;
    (2..p.len() - 1).any(|i| (0..i - 1).any(|j| parts(i, j) && parts(j, i)))
}

/// The greatest turn between two chords of length `arm` that meet at one of the points, and that point.
pub fn sharpest(points: &[Point<f64>], arm: f64, is_wanted: impl Fn(Point<f64>) -> bool) -> (f64, Point<f64>) {
    let turns = (0..points.len()).filter(|&i| is_wanted(points[i])).filter_map(|i| {
        let is_far = |p: &&Point<f64>| p.distance(points[i]) >= arm;
        let (before, after) = (points[..i].iter().rev().find(is_far)?, points[i..].iter().find(is_far)?);
        Some((angle(points[i] - *before, *after - points[i]), points[i]))
    });
    turns.fold((0.0, points[0]), |best, next| if next.0 > best.0 { next } else { best })
}

/// Whether a curve turns by over 30° between chords of a fortieth of its length, and twice as far as the input.
pub fn hides_a_bend(curve: &Curve, input: &Spline<f64>, tolerance: f64) -> bool {
    let points = dense(&[*curve], 160);
    let arm = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f64>() / 40.0;
    let (turn, at) = sharpest(&points, arm, |_| true);
    let is_near = |p: Point<f64>| p.distance(at) <= 4.0 * arm + 2.0 * tolerance;
    turn > 30f64.to_radians()
        && turn > 2.0 * sharpest(&dense(&input.segments().collect::<Vec<_>>(), 160), arm, is_near).0
}

/// `count` points at equal steps along a path, each moved by up to `noise` in any direction.
pub fn traced(path: &Spline<f64>, count: usize, noise: f64, mut random: impl FnMut() -> f64) -> Vec<Point<f64>> {
    let accuracy = 1e-6 * path.control_box().size().length();
    let jitter = |p: Point<f64>| {
        let (radius, (sin, cos)) = (noise * random().sqrt(), (random() * std::f64::consts::TAU).sin_cos());
        p + Point([cos, sin]) * radius
    };
    path.evenly_spaced(count, accuracy).unwrap().map(jitter).collect()
}
