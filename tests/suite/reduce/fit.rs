//! `Spline::fit`: curves from points, with corners where the points have them and nowhere else.

use std::f64::consts::{PI, TAU};

use super::character::{angle, joints, leaving, turn};
use crate::common::generate::{spline, wild, wild_spline};
use crate::common::*;
use casteljau::{CubicBezier, Error, Point, Spline};
use proptest::prelude::*;

in_every_space!(any_points_give_a_true_bound);
in_both_precisions!(
    jitter_gives_no_corner_kink_or_hook,
    jitter_makes_no_corner_of_a_rounded_one,
    a_tight_tip_gets_no_crowd_of_nodes,
    hooks_and_narrow_ends_are_lines,
    a_corner_stays_between_the_shortest_sides_that_are_promised,
    real_corners_stay,
    few_and_repeated_points_are_ordinary
);

/// Fits, and checks the bound against the polyline.
#[track_caller]
fn fit_truly<T: Real, const D: usize>(points: &[Point<f64, D>], tolerance: f64) -> Spline<f64, D> {
    let points: Vec<_> = points.iter().map(|point| point.cast::<T>()).collect();
    let fitted = Spline::fit(&points, T::of(tolerance)).unwrap();
    if points.iter().all(|&point| point == points[0]) {
        assert_eq!((fitted.spline.points(), fitted.error), (&points[..1], T::zero()));
    } else {
        let polyline = Spline::from_segments(points.windows(2).map(|pair| CubicBezier::line(pair[0], pair[1])));
        assert_reduced(&polyline.unwrap(), &fitted, T::of(tolerance));
    }
    fitted.spline.cast().unwrap()
}

/// What happens to a point on its way from the pen, at a tolerance of 2.
#[derive(Clone, Copy, Debug)]
enum Device {
    Exact,
    Pixels,
    Shaky,
}

const DEVICES: [Device; 3] = [Device::Exact, Device::Pixels, Device::Shaky];

fn record(device: Device, count: usize, random: &mut Random, at: impl Fn(f64) -> [f64; 2]) -> Vec<Point<f64>> {
    let mut disturb = |point: [f64; 2]| match device {
        Device::Exact => point,
        Device::Pixels => point.map(f64::round),
        Device::Shaky => point.map(|x| x + random.between(-0.7, 0.7)),
    };
    (0..=count).map(|i| Point(disturb(at(i as f64 / count as f64)))).collect()
}

/// Two straight sides with an arc between them, at constant speed.
fn bend(length: f64, radius: f64, turn: f64, heading: f64) -> impl Fn(f64) -> [f64; 2] {
    move |t| {
        let along = length * (t - 0.5);
        let angle = (along / radius).clamp(0.0, turn);
        let (straight, (sin, cos)) = (along - angle * radius, (heading + angle).sin_cos());
        [radius * sin + straight * cos, straight * sin - radius * cos]
    }
}

fn corners(path: &Spline<f64>) -> Vec<Point<f64>> {
    joints(path).iter().filter(|joint| turn(joint) > 0.008).map(|joint| joint[1].p0).collect()
}

fn any_points_give_a_true_bound<T: Real, const D: usize>() {
    check(40, (spline::<T, D>(4), 1..30u32, -4.0..0.5, any::<u64>()), |(path, steps, exponent, seed)| {
        let (curves, mut random) = (brute::widen(path.segments()), Random(seed));
        let tolerance = size(&curves) * 10f64.powf(exponent);
        let noise = tolerance * [0.0, 0.3, 3.0][random.below(3)];
        let exact = curves.iter().flat_map(|curve| brute::samples(curve, steps as usize));
        let points: Vec<_> = exact.map(|p| Point(p.0.map(|x| x + noise * random.between(-1.0, 1.0)))).collect();
        fit_truly::<T, D>(&points, tolerance);
    });
    check(100, (wild_spline::<T, D>(), wild::<T>()), |(path, tolerance)| {
        if let Ok(fitted) = Spline::fit(path.points(), tolerance) {
            assert!(fitted.error.is_finite() && fitted.spline.points().iter().all(|p| p.is_finite()));
        }
    });
}

fn jitter_gives_no_corner_kink_or_hook<T: Real>() {
    let circle = |t: f64| [150.0 * (TAU * t).cos(), 150.0 * (TAU * t).sin()];
    let wave = |t: f64| [600.0 * t, 80.0 * (2.0 * TAU * t).sin()];
    let spiral = |t: f64| [(30.0 + 150.0 * t) * (15.0 * t).cos(), (30.0 + 150.0 * t) * (15.0 * t).sin()];
    // The pen rests at both ends.
    let stroke = |t: f64| wave((1.4 * t - 0.2).clamp(0.0, 1.0) / 4.0);
    let shapes = [(&circle as &dyn Fn(f64) -> [f64; 2], 4), (&wave, 7), (&spiral, 9), (&stroke, 2)];
    let mut random = Random(1);
    for ((shape, most), device) in shapes.into_iter().flat_map(|shape| DEVICES.map(|device| (shape, device))) {
        for count in [150, 500, 2000] {
            let fitted = fit_truly::<T, 2>(&record(device, count, &mut random, shape), 2.0);
            assert!(corners(&fitted).is_empty() && fitted.segment_count() <= most, "{device:?} {count} {fitted:?}");
            let exact = record(Device::Exact, 1000, &mut random, shape);
            for (path, mut exact) in
                [(fitted.clone(), exact.clone()), (fitted.reverse(), exact.into_iter().rev().collect())]
            {
                exact.dedup();
                let off = angle(leaving(&path.segment(0)), exact[1] - exact[0]);
                assert!(off < 0.45, "{device:?} {count}: an end is {off} off in {fitted:?}");
            }
        }
    }
}

fn jitter_makes_no_corner_of_a_rounded_one<T: Real>() {
    let mut random = Random(4);
    for (radius, device) in [16.0, 24.0, 40.0, 80.0].into_iter().flat_map(|r| DEVICES.map(|device| (r, device))) {
        for _ in 0..8 {
            let elbow = bend(500.0, radius, PI / 2.0, random.between(0.0, TAU));
            let fitted = fit_truly::<T, 2>(&record(device, 500, &mut random, elbow), 2.0);
            assert!(corners(&fitted).is_empty(), "{radius} {device:?}: {fitted:?}");
        }
    }
}

fn a_tight_tip_gets_no_crowd_of_nodes<T: Real>() {
    let mut random = Random(6);
    for (radius, device) in [1.5, 2.5, 4.0].into_iter().flat_map(|r| DEVICES.map(|device| (r, device))) {
        for _ in 0..8 {
            let hairpin = bend(300.0, radius, PI, random.between(0.0, TAU));
            let fitted = fit_truly::<T, 2>(&record(device, 300, &mut random, hairpin), 2.0);
            assert!(fitted.segment_count() <= 5, "{radius} {device:?}: {fitted:?}");
        }
    }
}

fn hooks_and_narrow_ends_are_lines<T: Real>() {
    let hooks = [98.0, 96.0, 95.0].map(|x| vec![[0.0, 0.0], [100.0, 0.0], [x, 0.0]]);
    let ends = [3.0, 5.0, 8.0, 14.0].map(|y| vec![[0.0, 0.0], [100.0, 0.0], [100.0, y], [0.0, y]]);
    for (nodes, step) in hooks.iter().chain(&ends).flat_map(|nodes| [200.0, 1.0, 0.1].map(|step| (nodes, step))) {
        let along = |side: &[[f64; 2]]| {
            let (from, to) = (Point(side[0]), Point(side[1]));
            let count = (from.distance(to) / step).ceil() as u32;
            (0..=count).map(move |i| from.lerp(to, f64::from(i) / f64::from(count)))
        };
        let fitted = fit_truly::<T, 2>(&nodes.windows(2).flat_map(along).collect::<Vec<_>>(), 2.0);
        assert!(fitted.segment_count() < nodes.len() && fitted.segments().all(|c| c.is_line()), "{step}: {fitted}");
    }
}

fn a_corner_stays_between_the_shortest_sides_that_are_promised<T: Real>() {
    let mut random = Random(7);
    for (degrees, side) in [(90.0, 10.0), (45.0, 20.0), (30.0, 35.0)].into_iter().flat_map(|case| [case; 10]) {
        let vee = bend(4.0 * side, 1e-9, degrees * PI / 180.0, random.between(0.0, TAU));
        let found = corners(&fit_truly::<T, 2>(&record(Device::Exact, 4 * side as usize, &mut random, vee), 2.0));
        assert!(matches!(found[..], [corner] if corner.length() < 2.0), "{degrees}°: {found:?}");
    }
}

fn real_corners_stay<T: Real>() {
    let mut random = Random(2);
    for (degrees, device) in [30.0, 60.0, 90.0, 135.0, 170.0, 180.0].into_iter().flat_map(|a| DEVICES.map(|d| (a, d))) {
        for count in [40, 300, 2000] {
            let heading = random.between(0.0, TAU);
            let vee = |t: f64| {
                let way = if t < 0.5 { heading } else { heading + degrees * PI / 180.0 };
                [way.cos(), way.sin()].map(|x| x * 400.0 * (t - 0.5))
            };
            let fitted = fit_truly::<T, 2>(&record(device, count, &mut random, vee), 2.0);
            let found = corners(&fitted);
            assert!(found.len() == 1 && found[0].length() < 6.0, "{degrees}° {device:?} {count}: {fitted:?}");
            assert_eq!(fitted.segment_count(), 2, "{degrees}° {device:?} {count}: {fitted:?}");
        }
    }
}

fn few_and_repeated_points_are_ordinary<T: Real>() {
    let (a, b) = (Point([1.0, 2.0]), Point([5.0, 3.0]));
    for tolerance in [0.0, 0.1, f64::INFINITY] {
        assert_eq!(fit_truly::<T, 2>(&[a, a], tolerance).points(), [a]);
        assert_eq!(fit_truly::<T, 2>(&[a, a, b, b, b], tolerance).points(), [a, a, b, b]);
        fit_truly::<T, 2>(&[a, b, a], tolerance);
    }
    assert_eq!(Spline::fit([a], 1.0).unwrap().spline.points(), [a]);

    let ring = record(Device::Pixels, 500, &mut Random(0), |t| [100.0 * (TAU * t).cos(), 70.0 * (TAU * t).sin()]);
    let fitted = fit_truly::<T, 2>(&ring, 2.0);
    assert_eq!(fitted, fit_truly::<T, 2>(&ring.iter().flat_map(|&p| [p; 3]).collect::<Vec<_>>(), 2.0));
    let closed = fitted.clone().into_closed();
    assert!(closed.segment_count() == fitted.segment_count() && corners(&closed).is_empty());

    let square = [[0.0, 0.0], [50.0, 0.0], [50.0, 50.0], [0.0, 50.0], [0.0, 0.0]].map(Point);
    let fitted = fit_truly::<T, 2>(&square, 1.0);
    assert!(fitted.nodes().eq(square) && fitted.segments().all(|side| side.is_line()));
}

#[test]
fn a_helix_in_space_is_smooth() {
    let mut random = Random(3);
    let helix = (0..1500).map(|i| f64::from(i) / 100.0).map(|a| [50.0 * a.cos(), 50.0 * a.sin(), 10.0 * a]);
    let points: Vec<_> = helix.map(|p| Point(p.map(|x| x + random.between(-0.28, 0.28)))).collect();
    let fitted = fit_truly::<f64, 3>(&points, 1.0);
    assert!(fitted.segment_count() <= 9 && joints(&fitted).iter().all(|joint| turn(joint) < 1e-9), "{fitted:?}");
}

#[test]
fn bad_input_is_named() {
    assert_eq!(Spline::<f64>::fit([[0.0; 2]; 0], 1.0), Err(Error::Empty));
    let with_gap = [[0.0, 0.0], [0.0, 0.0], [1.0, f64::NAN], [f64::INFINITY, 0.0]];
    assert!(matches!(Spline::fit(with_gap, 1.0), Err(Error::NonFinite { point: 2, .. })));
    for tolerance in [-1.0, f64::NAN] {
        assert_eq!(Spline::fit([[0.0, 0.0], [1.0, 1.0]], tolerance), Err(Error::BadTolerance));
    }
}

#[cfg(feature = "svg")]
#[test]
#[ignore = "needs the corpus"]
fn corpus_paths_come_back_from_their_points() {
    let mut random = Random(5);
    let mut found = super::flaws::Corners::default();
    for (index, path) in corpus::splines().iter().step_by(12).enumerate() {
        let size = path.bounding_box().size().length();
        if size == 0.0 {
            continue;
        }
        let fit = if index % 4 < 2 { fit_truly::<f64, 2> } else { fit_truly::<f32, 2> };
        let noise = if index % 2 == 0 { 0.0 } else { 0.5 };
        fit(&super::character::traced(path, 190, noise * size / 1000.0, || random.unit()), size / 1000.0);

        // As a pencil gives them: a point at each pixel, with a tolerance of two.
        let (tolerance, length) = (size / 200.0, path.length(size / 1e4).unwrap());
        let points =
            super::character::traced(path, (2.0 * length / tolerance) as usize, noise * tolerance, || random.unit());
        found.count(path, &Spline::fit(&points, tolerance).unwrap().spline, tolerance);
    }
    println!("{found:?}");
    assert!(200 * found.invented <= found.smooth && 200 * found.lost <= found.sharp && found.sharp > 0);
}
