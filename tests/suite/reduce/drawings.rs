//! Simplifying and deleting on paths that went wrong for someone, and each kind of fault counted over the corpus.

use casteljau::{CubicBezier, Reduced, Simplify, Spline, distance, svg};

use super::character::{
    crosses_itself, hides_a_bend, is_straight, joints, leaving, long_and_bent_lines, reach, rival, turn,
};
use super::simplify::simplify_truly;
use crate::common::*;

in_both_precisions!(
    no_deletion_runs_away,
    lines_stay_and_slivers_go,
    a_count_is_not_spent_on_slivers,
    a_sliver_leaves_no_corner_and_no_second_extreme,
    a_line_with_rounded_handles_stays,
    #[ignore = "needs the corpus"]
    corpus_deletions_are_the_closest_and_make_no_loop,
    #[ignore = "needs the corpus"]
    corpus_paths_become_one_segment_within_their_size,
    #[ignore = "needs the corpus"]
    corpus_paths_keep_their_character,
);

fn path<T: Real>(data: &str) -> Spline<T> {
    svg::parse(data, T::zero()).unwrap().remove(0)
}

fn diagonal<T: Real>(path: &Spline<T>) -> f64 {
    path.bounding_box().size().length().f64()
}

/// Every `step`th path that has a size, from a start that differs between the precisions.
fn sample<T: Real>(step: usize) -> impl Iterator<Item = Spline<T>> {
    let paths = corpus::splines().into_iter().skip(size_of::<T>() % step).step_by(step);
    paths.map(|path| path.cast().unwrap()).filter(|path| diagonal(path) > 0.0)
}

fn no_deletion_runs_away<T: Real>() {
    for (data, best) in [
        ("M2 3C3 3 -1 -4 -2 -3C1 -3 0 4 4 -3", 5.4),
        ("M2.72 21.22C2.72 21.38 2.87 21.51 2.94 21.66C2.93 21.71 2.85 21.7 2.85 21.75", 0.093),
        ("M65.67 115.196V9.065C65.67 -2.834 82.42 -3.313 82.42 9.544", 4.6),
        ("M19 24C18.999999 24.000001 18.4 22 18.3 20.6C20.5 22 22.7 20.5 22.7 18.3", 0.443),
    ] {
        let input = path::<T>(data);
        let reduced = input.delete_node(1).unwrap();
        assert_reduced(&input, &reduced, T::of(1.05 * best));
        assert!(reach(&reduced.spline.segment(0).cast()) < 2.0 * diagonal(&input), "{reduced:?}");
    }
    let spike = path::<T>("M5478 0C5472 7 -261 378 0 943C7 958 5482 60 5507 91");
    assert!(spike.delete_node(1).unwrap().error.f64() <= diagonal(&spike));
    let pill = path::<T>(
        "M6 8C5.4477 8 5 8.4477 5 9C5 9.5523 5.4477 10 6 10L10 10C10.5523 10 11 9.5523 11 9C11 8.4477 10.5523 8 10 8Z",
    );
    for goal in [Simplify::to_count(1), Simplify::within(T::infinity())] {
        let reduced = pill.simplify_with(&goal).unwrap();
        assert_reduced(&pill, &reduced, T::of(2.3));
        assert_eq!(reduced.spline.segment_count(), 1);
    }
    for data in ["M0 0H9V9H0Z", "M0 0H9L0 9V0", "M9 0Q9 9 0 9Q-9 9 -9 0Q-9 -9 0 -9Q9 -9 9 0Z"] {
        let ring = path::<T>(data);
        let reduced = ring.simplify_with(&Simplify::to_count(1).with_corner_angle(T::of(4.0))).unwrap();
        assert_reduced(&ring, &reduced, T::of(diagonal(&ring) / 3.0));
        assert!(reduced.spline.signed_area() > ring.signed_area() / T::of(3.0), "{data} is flat: {reduced:?}");
    }
}

fn lines_stay_and_slivers_go<T: Real>() {
    let card = path::<T>("M10 0H90Q100 0 100 10V50Q100 60 90 60H10Q0 60 0 50V10Q0 0 10 0Z");
    let lines = |goal: Simplify<T>| {
        let output = card.simplify_with(&goal).unwrap().spline;
        (output.segment_count(), output.segments().filter(CubicBezier::is_line).count())
    };
    assert_eq!(simplify_truly(&card, T::of(0.5)).spline, card);
    assert!(lines(Simplify::within(T::of(0.5)).with_lines_kept(false)).0 < 8);
    assert_eq!([8, 4, 2].map(|count| lines(Simplify::to_count(count))), [(8, 4), (4, 2), (2, 0)]);

    let simplified = |data, tolerance| svg::write([&simplify_truly(&path::<T>(data), T::of(tolerance)).spline]);
    assert_eq!(simplified("M0 0L100 30L100.0000000005 30L200 60", 5.0), "M0 0L200 60");
    assert_eq!(simplified("M0 0L100 30L100.01 30L100.01 30.01L200 60", 5.0), "M0 0L200 60");
    assert_eq!(simplified("M0 0L0 .01L50 0L50 50L0 50L.01 0Z", 1.0), "M0 0L50 0L50 50L0 50Z");
    let jog = path::<T>("M0 0L50 0L50 .01L100 0");
    assert_eq!(jog.simplify_with(&Simplify::within(T::one()).with_pinned([1, 2])).unwrap().spline, jog);
}

fn a_count_is_not_spent_on_slivers<T: Real>() {
    for (data, count, error) in [
        ("M0 0L199 0Q200 0 200 1L200 100", 2, 1.5),
        ("M1 0H199Q200 0 200 1V99Q200 100 199 100H1Q0 100 0 99V1Q0 0 1 0Z", 4, 1.5),
        ("M0 0C55 0 100 45 100 100C100 155 55 200 0 200C-55 200 -100 155 -100 100C-100 45 -55 0 0 -0.1Z", 2, 2.0),
    ] {
        let input = path::<T>(data);
        let reduced = input.simplify_with(&Simplify::to_count(count)).unwrap();
        assert_reduced(&input, &reduced, T::of(error));
        assert_eq!(reduced.spline.segment_count(), count);
    }
}

fn a_sliver_leaves_no_corner_and_no_second_extreme<T: Real>() {
    let bowl = path::<T>("M-100 60C-80 20 -50 0 0 0Q0.2 0 0.4 0.02C40.4 4.02 80 30 100 90");
    assert_eq!(simplify_truly(&bowl, T::of(5.0)).spline.segment_count(), 1);
    for data in ["M0 0C30 40 60 50 100 50H100.01C140 50 170 40 200 0", "M0 0C99 0 99 99 0 99C-99 99 -99 0 -.01 0Z"] {
        let kept = path::<T>(data).simplify_with(&Simplify::within(T::of(5.0)).with_extrema_kept(true)).unwrap();
        assert_eq!(kept.spline.segment_count(), 2, "{kept:?}");
    }
}

fn a_line_with_rounded_handles_stays<T: Real>() {
    let tub = path::<T>("M0 0C0 30 20 49 50 50C150 53 250 57 350 60C380 61 400 30 400 0");
    let output = simplify_truly(&tub, T::of(2.0)).spline;
    assert!(output.segments().any(|segment| segment == tub.segment(1)), "{output:?}");
}

fn corpus_deletions_are_the_closest_and_make_no_loop<T: Real>() {
    let (mut nodes, mut beaten, mut overstated) = (0, 0, 0);
    for pair in sample::<T>(1).flat_map(|path| joints(&path.cast::<f64>().unwrap())) {
        let input = Spline::from_segments(pair).unwrap().cast::<T>().unwrap();
        let Reduced { spline, error, .. } = input.delete_node(1).unwrap();
        let (curve, error, rho) = (spline.segment(0).cast(), error.f64(), input.rounding_allowance().f64());
        assert!(error <= diagonal(&input) + rho, "{pair:?}");
        assert!(turn(&pair) > 0.05 || !crosses_itself(&[curve]) || crosses_itself(&pair), "a loop from {pair:?}");
        nodes += 1;
        if error > rho && !pair.iter().all(CubicBezier::is_line) {
            let distance = distance::hausdorff(pair, [curve], error / 100.0).unwrap();
            assert!(distance.lower <= error);
            overstated += usize::from(error > 1.2 * distance.lower + rho);
            beaten += usize::from(distance.upper > rho && rival(&pair, (distance.upper - rho) / 1.2).is_some());
        }
    }
    println!("of {nodes} deletions the grid beats {beaten}, and {overstated} overstate their distance");
    assert!(1000 * beaten.max(overstated) <= 3 * nodes);
}

fn corpus_paths_become_one_segment_within_their_size<T: Real>() {
    for path in sample::<T>(1) {
        for corner_angle in [0.05, 4.0] {
            let reduced = path.simplify_with(&Simplify::to_count(1).with_corner_angle(T::of(corner_angle))).unwrap();
            assert!(reduced.error.f64() <= diagonal(&path) + path.rounding_allowance().f64(), "{path:?}");
            assert!(corner_angle < 1.0 || reduced.spline.segment_count() == 1, "{path:?}");
        }
    }
}

fn corpus_paths_keep_their_character<T: Real>() {
    let (mut before, mut after, mut lines, mut smooth, mut kinks, mut slivers) = (0, 0, 0, 0, 0, 0);
    for path in sample::<T>(if size_of::<T>() == 8 { 1 } else { 8 }) {
        let tolerance = diagonal(&path) / 1000.0;
        let output = simplify_truly(&path, T::of(tolerance)).spline.cast::<f64>().unwrap();
        let may_add_a_node = output.segment_count() < path.merge_segments(T::zero()).unwrap().spline.segment_count();
        before += path.merge_segments(T::of(tolerance)).unwrap().spline.segment_count();
        after += output.segment_count();
        let (tolerance, input) = (tolerance + path.rounding_allowance().f64(), path.cast::<f64>().unwrap());

        let (long, bent) = long_and_bent_lines(&input, &output, 10.0 * tolerance, tolerance);
        assert_eq!(bent, 0, "{}", svg::write([&path]));
        lines += long;
        let old = joints(&input);
        for joint in joints(&output).iter().filter(|joint| !joint.iter().all(is_straight)) {
            if old.iter().filter(|old| old[1].p0.distance(joint[1].p0) <= tolerance).all(|old| turn(old) < 0.05) {
                assert!(turn(joint) <= 0.008 || !may_add_a_node, "a kink at {joint:?} of {}", svg::write([&path]));
                (smooth, kinks) = (smooth + 1, kinks + usize::from(turn(joint) > 0.008));
            }
        }
        slivers += output.segments().filter(|c| reach(c) < tolerance / 20.0).count();
        let is_old = |c: &CubicBezier<f64>| {
            input.segments().any(|old| old.p0.distance(c.p0).max(old.p3.distance(c.p3)) <= tolerance)
        };
        for curve in output.segments().filter(|curve| !is_old(curve)) {
            assert!(!hides_a_bend(&curve, &input, tolerance), "{curve:?} of {}", svg::write([&path]));
        }
    }
    println!("{after} segments, where merging leaves {before}: {lines} long lines, {slivers} slivers");
    println!("{kinks} kinks at {smooth} smooth joints");
    assert!(after < before && lines > 0 && slivers == 0);
    assert!(1000 * kinks <= smooth);
}

#[test]
#[ignore = "needs the corpus"]
fn corpus_glyphs_keep_their_extremes() {
    let mut extremes = 0;
    for glyph in corpus::read("glyphs.txt").lines().flat_map(|data| svg::parse(data, 0.0).unwrap()) {
        let tolerance = diagonal(&glyph) / 200.0;
        let reduced = glyph.simplify_with(&Simplify::within(tolerance).with_extrema_kept(true)).unwrap();
        assert!(reduced.error <= tolerance + glyph.rounding_allowance());
        let new = joints(&reduced.spline);
        for ([a, b], axis) in joints(&glyph).into_iter().flat_map(|joint| [(joint, 0), (joint, 1)]) {
            let is_level =
                |[a, b]: &[CubicBezier<f64>; 2]| leaving(&a.reverse())[axis] == 0.0 && leaving(b)[axis] == 0.0;
            let turns_back = (a.p0[axis] - b.p0[axis]) * (b.p3[axis] - b.p0[axis]) > 0.0;
            if is_level(&[a, b]) && turns_back {
                assert!(new.iter().any(|joint| joint[1].p0 == b.p0 && is_level(joint)), "{a:?} {b:?} at {tolerance}");
                extremes += 1;
            }
        }
    }
    println!("{extremes} extremes stay");
    assert!(extremes > 0);
}

#[test]
fn reported_paths() {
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
