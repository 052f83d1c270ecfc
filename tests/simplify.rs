//! `simplify` and `delete_node`: fewer segments, within a bound that is checked independently.

mod common;

use casteljau::{CubicBezier, Error, Point, Reduced, Simplify, Spline, distance};
use common::corpus::clutter;
use common::generate::{curve_and_t, spline, wild, wild_spline};
use common::*;
use proptest::prelude::*;

in_every_space!(
    the_contract_holds_at_any_tolerance,
    pins_and_counts_are_honoured,
    deleting_any_node_gives_a_true_bound,
    deleting_undoes_a_split,
    no_bit_pattern_hangs,
);
in_both_precisions!(
    one_outline_at_another_speed_becomes_one_cubic,
    a_dense_polyline_becomes_curves,
    awkward_polylines_end_within_the_bound
);

fn polyline<T: Real>(points: impl IntoIterator<Item = [f64; 2]>) -> Spline<T> {
    let points: Vec<_> = points.into_iter().map(|p| Point(p).cast::<T>()).collect();
    Spline::from_segments(points.windows(2).map(|pair| CubicBezier::line(pair[0], pair[1]))).unwrap()
}

/// Each joint's node and angle.
fn joints<T: Real, const D: usize>(path: &Spline<T, D>) -> Vec<(Point<T, D>, f64)> {
    let curves: Vec<_> = path.segments().filter(|c| c.tangent(T::zero()).is_some()).collect();
    let pairs = curves
        .iter()
        .zip(curves.iter().cycle().skip(1))
        .take(curves.len().saturating_sub(usize::from(!path.is_closed())));
    let angle = |a: Point<T, D>, b: Point<T, D>| 2.0 * a.distance(b).f64().atan2((a + b).length().f64());
    pairs.map(|(a, b)| (a.p3, angle(a.tangent(T::one()).unwrap(), b.tangent(T::zero()).unwrap()))).collect()
}

#[track_caller]
fn simplify_truly<T: Real, const D: usize>(input: &Spline<T, D>, tolerance: T) -> Reduced<T, D> {
    let (reduced, lossless) = (input.simplify(tolerance).unwrap(), input.merge_segments(T::zero()).unwrap().spline);
    assert_reduced(input, &reduced, tolerance);
    assert!(reduced.spline.segment_count() <= lossless.segment_count());
    let (before, after) = (joints(&lossless), joints(&reduced.spline));
    for (node, _) in before.iter().filter(|(_, angle)| *angle > 0.0501) {
        assert!(after.iter().any(|(kept, _)| kept == node), "the corner at {node:?} is gone");
    }
    for (node, angle) in after {
        let allowed = before.iter().filter(|(old, _)| *old == node).map(|(_, old)| *old).fold(0.0, f64::max);
        assert!(allowed > 0.0499 || angle <= allowed + 0.008, "a kink of {angle} at {node:?}");
    }
    reduced
}

fn the_contract_holds_at_any_tolerance<T: Real, const D: usize>() {
    check(120, (spline::<T, D>(8), any::<u64>(), -6.0..0.5), |(path, seed, exponent)| {
        let tolerance = T::of(size(&path.segments().collect::<Vec<_>>()) * 10f64.powf(exponent));
        let input = if seed % 2 == 0 { path } else { clutter(&path, &mut Random(seed)) };
        assert_eq!(simplify_truly(&input, tolerance), input.simplify(tolerance).unwrap());
        assert_eq!(input.simplify(T::zero()).unwrap().spline.start(), input.start());
    });
}

fn pins_and_counts_are_honoured<T: Real, const D: usize>() {
    check(25, (spline::<T, D>(6), any::<u64>(), 1..5usize), |(path, seed, count)| {
        let input = clutter(&path, &mut Random(seed));
        let pin = seed as usize % input.node_count();
        let reduced =
            input.simplify_with(&Simplify::to_count(count).with_corner_angle(T::of(4.0)).with_pinned([pin])).unwrap();
        assert_reduced(&input, &reduced, T::infinity());
        assert!(reduced.spline.segment_count() <= count.max(2), "{reduced:?}");
        assert!(reduced.spline.nodes().any(|node| Some(node) == input.nodes().nth(pin)));
    });
}

fn one_outline_at_another_speed_becomes_one_cubic<T: Real>() {
    let curve = CubicBezier::new((0.0, 0.0), (10.0, 60.0), (70.0, 90.0), (100.0, 20.0));
    let hurried = curve.split_many(&[0.2, 0.45, 0.7]).map(|c| CubicBezier {
        p1: c.p0.lerp(c.p1, 1.2),
        p2: c.p3.lerp(c.p2, 0.8),
        ..c
    });
    let input = Spline::from_segments(hurried).unwrap().cast::<T>().unwrap();
    assert_eq!(input.merge_segments(T::of(0.15)).unwrap().spline.segment_count(), 4);
    assert_eq!(simplify_truly(&input, T::of(0.15)).spline.segment_count(), 1);
}

fn a_dense_polyline_becomes_curves<T: Real>() {
    let mut random = Random(10);
    let wave =
        polyline::<T>((0..=2000).map(|i| f64::from(i) / 100.0).map(|x| [x, x.sin() + random.between(-2e-4, 2e-4)]));
    let reduced = wave.simplify_with(&Simplify::within(T::of(0.005)).with_corner_angle(T::of(0.5))).unwrap();
    assert_reduced(&wave, &reduced, T::of(0.005));
    assert!(reduced.spline.segment_count() <= 13, "{} segments", reduced.spline.segment_count());
    assert!(joints(&reduced.spline).iter().all(|(_, angle)| *angle < 0.008));

    let ruler = polyline::<T>((0..=50).map(|i| [f64::from(i), random.between(-0.01, 0.01)]));
    assert_eq!(
        simplify_truly(&ruler, T::of(0.05)).spline,
        Spline::try_from(CubicBezier::line(ruler.start(), ruler.end())).unwrap()
    );
}

fn awkward_polylines_end_within_the_bound<T: Real>() {
    let fold = polyline::<T>([[10., 2.], [20., 0.], [0., 0.]]);
    let zigzag = polyline((0..300).map(|i| [f64::from(i % 2) * 10.0, f64::from(i) * 1e-3]));
    let sliver = polyline((0..100).chain((0..100).rev()).enumerate().map(|(i, x)| [f64::from(x), i as f64 * 1e-6]))
        .into_closed();
    let hairpin = polyline((-200..=200).map(|i| f64::from(i) / 20.0).map(|t| [t * t, 0.01 * t]));
    for (input, tolerance) in
        [fold, zigzag, sliver, hairpin].iter().flat_map(|input| [1e-4, 0.1, 2.0].map(|t| (input, T::of(t))))
    {
        simplify_truly(input, tolerance);
        assert_reduced(
            input,
            &input.simplify_with(&Simplify::within(tolerance).with_corner_angle(T::of(3.2))).unwrap(),
            tolerance,
        );
    }
}

fn deleting_any_node_gives_a_true_bound<T: Real, const D: usize>() {
    check(60, (spline::<T, D>(4), any::<prop::sample::Index>()), |(input, index)| {
        let node = index.index(input.node_count());
        let Ok(Reduced { spline: output, error, .. }) = input.delete_node(node) else {
            return assert_eq!(input.node_count(), 1);
        };
        let others = input.nodes().enumerate().filter(|&(index, _)| index != node).map(|(_, point)| point);
        assert!(output.nodes().eq(others) && output.is_closed() == input.is_closed());
        let turned = if input.is_closed() && node == 0 { input.cut(1).0 } else { input.clone() };
        let dot = (output.segment_count() == 0).then(|| CubicBezier::line(output.start(), output.start()));
        let bounds = distance::frechet(turned.segments(), output.segments().chain(dot), error / T::of(100.0)).unwrap();
        assert!(bounds.lower <= error, "{bounds:?} against {error:?}");
    });
}

fn deleting_undoes_a_split<T: Real, const D: usize>() {
    check(300, curve_and_t::<T, D>(), |(c, t)| {
        let pieces: [_; 2] = c.split(t).into();
        let reduced = Spline::from_segments(pieces).unwrap().delete_node(1).unwrap();
        assert!(reduced.spline.segment_count() == 1 && reduced.error.f64() <= rho(&pieces));
    });
}

#[test]
fn deleting_gives_the_best_cubic_with_the_tangents_kept() {
    check(12, (proptest::array::uniform5((-1.0..1.0, -1.0..1.0)), 0..4), |(jitter, kind)| {
        let [a, b, c, d, e] = jitter.map(Point::from);
        let mut left =
            CubicBezier::new((0.0, 0.0), Point([1.0, 2.5]) + a, Point([3.0, 4.0]) + b, Point([5.0, 4.0]) + c);
        let mut right = CubicBezier::new(left.p3, Point([7.0, 4.0]) + d, Point([9.0, 2.5]) + e, (10.0, 0.0));
        match kind {
            0 => left = CubicBezier::line(left.p0, left.p3),
            1 => right.p2 = right.p3,
            _ => {}
        }
        let reduced = Spline::from_segments([left, right]).unwrap().delete_node(1).unwrap();
        let (found, start, end) = (reduced.spline.segment(0), left.tangent(0.0).unwrap(), right.tangent(1.0).unwrap());
        assert!(found.tangent(0.0).unwrap().distance(start) < 1e-9 && found.tangent(1.0).unwrap().distance(end) < 1e-9);
        for (first, last) in (0..900).map(|i| (f64::from(i / 30) * 0.4, f64::from(i % 30) * 0.4)) {
            let rival = CubicBezier::new(left.p0, left.p0 + start * first, right.p3 - end * last, right.p3);
            assert!(reduced.error <= 1.15 * distance::hausdorff([left, right], [rival], 1e-3).unwrap().upper);
        }
    });
    let square = polyline::<f64>([[0., 0.], [4., 0.], [4., 4.], [0., 4.]]).into_closed();
    let triangle = square.delete_node(0).unwrap();
    assert_eq!(triangle.spline, polyline([[4., 0.], [4., 4.], [0., 4.]]).into_closed());
    assert!((triangle.error - 8f64.sqrt()).abs() < 1e-12);
}

fn no_bit_pattern_hangs<T: Real, const D: usize>() {
    check(150, (wild_spline::<T, D>(), wild::<T>(), wild::<T>()), |(input, tolerance, angle)| {
        let options = [Simplify::within(tolerance), Simplify::to_count(1)].map(|goal| goal.with_corner_angle(angle));
        let results = [
            input.simplify_with(&options[0]),
            input.simplify_with(&options[1]),
            input.delete_node(input.node_count() / 2),
        ];
        for reduced in results.into_iter().flatten() {
            assert!(reduced.error.is_finite() && reduced.spline.points().iter().all(|p| p.is_finite()));
        }
    });
}

#[test]
fn a_count_is_met_about_as_closely_as_a_tolerance() {
    let mut pen = Spline::builder((583.0, 35.0));
    pen.cubic_to((604.0, 77.0), (630.0, 108.0), (649.0, 108.0)).cubic_to((677.0, 108.0), (684.0, 91.0), (684.0, 67.0));
    let drop = pen.cubic_to((684.0, 50.0), (666.0, 35.0), (640.0, 35.0)).close().unwrap();
    let within = drop.simplify(5.0).unwrap();
    assert!(
        drop.simplify_with(&Simplify::to_count(within.spline.segment_count())).unwrap().error <= 1.5 * within.error
    );
}

#[test]
fn bad_options_are_named() {
    let path = polyline::<f64>([[0., 0.], [4., 0.], [4., 4.]]);
    let name = |options: Simplify<f64>| match path.simplify_with(&options) {
        Err(Error::BadArgument { name, .. }) => name,
        other => panic!("{other:?}"),
    };
    assert_eq!(path.simplify(f64::NAN), Err(Error::BadTolerance));
    assert_eq!(name(Simplify::to_count(0)), "segment count");
    assert_eq!(name(Simplify::within(0.1).with_corner_angle(-1.0)), "corner angle");
    assert_eq!(name(Simplify::within(0.1).with_pinned([3])), "pinned nodes");
    assert_eq!(path.simplify_with(&Simplify::to_count(1)).unwrap().spline, path);
}

#[cfg(feature = "svg")]
#[test]
fn reported_paths() {
    use casteljau::svg;
    let simplified =
        |data, tolerance: f64| svg::write([&simplify_truly(&svg::parse(data, 0.0).unwrap()[0], tolerance).spline]);
    assert_eq!(simplified("M10,10 h10h10h10h10 v10 h-40 z", 0.1), "M10 10L50 10L50 20L10 20Z");
    assert_eq!(
        simplified("M117 784C260 840 386 852 386 788L386 773L386 734", 0.1),
        "M117 784C260 840 386 852 386 788L386 734"
    );
    assert_eq!(simplified("M10 2L20 0L0 0", 2.0), "M10 2L20 0L0 0");
    assert_eq!(simplified("M1,1.5 L1,1.5", 0.1), "M1 1.5L1 1.5");
}

#[cfg(feature = "svg")]
#[test]
#[ignore = "needs the corpus"]
fn corpus_paths_stay_within_their_bounds() {
    let (mut before, mut after) = (0, 0);
    for (index, path) in corpus::splines().iter().enumerate() {
        let tolerance = path.bounding_box().size().length() / 1000.0;
        before += path.merge_segments(tolerance).unwrap().spline.segment_count();
        after += simplify_truly(path, tolerance).spline.segment_count();
        if index % 8 == 0 {
            simplify_truly(&path.cast::<f32>().unwrap(), tolerance as f32);
        }
    }
    println!("{after} segments, where merging leaves {before}");
    assert!(after < before);
}
