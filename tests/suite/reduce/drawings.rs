//! Simplifying and deleting on paths that went wrong for someone, and each kind of fault counted over the corpus.

use casteljau::{CubicBezier, Reduced, Simplify, Spline, distance, svg};

use super::character::{crosses_itself, hides_a_bend, is_straight, joints, reach, turn};
use super::flaws::{
    SMOOTH, are_gentle, extrema_kept, has_loop, is_kept, is_spike, long_lines, starts_in_a_hook, was_smooth,
};
use super::simplify::simplify_truly;
use crate::common::*;

in_both_precisions!(
    no_deletion_runs_away,
    deleting_between_gentle_curves_makes_no_spike,
    deleting_an_inserted_node_restores_straight_handles,
    tiny_handles_make_no_hook_and_go,
    a_count_is_as_close_as_the_tolerance_that_reaches_it,
    a_long_side_of_several_edges_stays_straight,
    lines_stay_and_slivers_go,
    a_count_is_not_spent_on_slivers,
    a_sliver_leaves_no_corner_and_no_second_extreme,
    a_line_with_rounded_handles_stays,
    #[ignore = "needs the corpus"]
    corpus_deletions_make_no_loop_and_few_spikes,
    #[ignore = "needs the corpus"]
    corpus_counts_are_as_close_as_tolerances,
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

fn deleting_between_gentle_curves_makes_no_spike<T: Real>() {
    for data in [
        "M0 0C15 98 303 287 309 388C315 489 -102 809 -109 908",
        "M0 0C260 125 159 241 431 357C703 473 777 284 919 330",
        "M0 0C60 0 60 80 0 80C-60 80 -60 0 0 0",
    ] {
        let (input, pair) = (path::<T>(data), joints(&path::<f64>(data))[0]);
        let reduced = input.delete_node(1).unwrap();
        assert_reduced(&input, &reduced, T::of(diagonal(&input) / 3.0));
        let curve = reduced.spline.segment(0).cast();
        assert!(are_gentle(&pair) && !is_spike(&curve, &pair), "{curve:?}");
    }
}

fn deleting_an_inserted_node_restores_straight_handles<T: Real>() {
    let original = path::<T>("M0 0C10 0 20 0 30 0");
    let mut edited = original.clone();
    edited.insert_node((0, T::of(0.4))).unwrap();
    let back = edited.delete_node(1).unwrap().spline;
    assert!(back.points().iter().zip(original.points()).all(|(a, &b)| a.distance(b) <= original.rounding_allowance()));
}

fn tiny_handles_make_no_hook_and_go<T: Real>() {
    let peak = path::<T>("M0 0C0 0 175 230 175 229C175 228 356 -3 353 0");
    for reduced in [peak.simplify_with(&Simplify::to_count(1)).unwrap(), peak.delete_node(1).unwrap()] {
        assert_reduced(&peak, &reduced, T::of(120.0));
        let arch = reduced.spline.segment(0).cast::<f64>();
        assert!(reduced.spline.segment_count() == 1 && arch.p1.y() > 0.0 && arch.p2.y() > 0.0, "{arch:?}");
        assert!(!starts_in_a_hook(&arch) && !starts_in_a_hook(&arch.reverse()), "{arch:?}");
    }
    for keeps_extrema in [false, true] {
        let simplified = |data, tolerance| {
            let options = Simplify::within(T::of(tolerance)).with_extrema_kept(keeps_extrema);
            svg::write([&path::<T>(data).simplify_with(&options).unwrap().spline])
        };
        assert_eq!(simplified("M0 0C-0.25 0 30 60 90 70L90 0", 4.0), "M0 0C0 0 30 60 90 70L90 0");
        let closed = simplified("M0 0L-10 0L-10 30L20 30L20 20C20 10 10 0 0.00002 0Z", 0.5);
        assert!(closed.ends_with(" 0 0 0Z") && closed.matches(['L', 'C']).count() == 5, "{closed}");
    }
}

/// How many times further off `to_count` is than the tolerance that reaches the same count.
fn count_over_tolerance<T: Real>(input: &Spline<T>, tolerance: f64) -> f64 {
    let within = input.simplify(T::of(tolerance)).unwrap();
    let counted = input.simplify_with(&Simplify::to_count(within.spline.segment_count())).unwrap();
    assert!(counted.spline.segment_count() <= within.spline.segment_count(), "{input:?}");
    counted.error.f64() / (within.error + input.rounding_allowance()).f64()
}

fn a_count_is_as_close_as_the_tolerance_that_reaches_it<T: Real>() {
    let drop = path::<T>(
        "M182.3273 153.6587C169.5213 152.8607 153.2003 172.0247 147.6133 181.6417C145.5343 185.2227 140.5883 191.1747 \
         142.6903 195.4607C145.1313 200.4397 152.7873 203.9997 157.3283 206.7807C171.5683 215.5007 196.0683 229.9967 \
         213.2833 229.5787C221.3743 229.3817 215.8603 215.5397 214.1553 211.6417C207.8803 197.2947 200.5103 183.0127 \
         194.6143 168.6417C192.2323 162.8357 190.2603 154.1527 182.3273 153.6587Z",
    );
    assert_reduced(&drop, &drop.simplify_with(&Simplify::to_count(3)).unwrap(), T::of(1.5 * 0.51));
    assert!([0.1, 0.3, 1.117].into_iter().all(|tolerance| count_over_tolerance(&drop, tolerance) <= 1.5));
}

fn a_long_side_of_several_edges_stays_straight<T: Real>() {
    let post = path::<T>("M0 0C0 -20 40 -20 40 0L40.1 90L40.1 200L40.3 300L40.3 400C40 420 0 420 0 400Z");
    let output = simplify_truly(&post, T::of(2.0)).spline;
    assert!(output.segments().any(|side| side == CubicBezier::line(post.node(1), post.node(5))), "{output:?}");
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
    assert_eq!(simplified("M0 0L50 0L50.08 .02L50.1 .1L50.18 .12L50.2 .2L50 50", 1.0), "M0 0L50.2 0.2L50 50");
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

fn corpus_deletions_make_no_loop_and_few_spikes<T: Real>() {
    let (mut nodes, mut overstated, mut gentle, mut spikes) = (0, 0, 0, 0);
    for pair in sample::<T>(1).flat_map(|path| joints(&path.cast::<f64>().unwrap())) {
        let input = Spline::from_segments(pair).unwrap().cast::<T>().unwrap();
        let Reduced { spline, error, .. } = input.delete_node(1).unwrap();
        let (curve, error, rho) = (spline.segment(0).cast(), error.f64(), input.rounding_allowance().f64());
        assert!(error <= diagonal(&input) + rho, "{pair:?}");
        assert!(turn(&pair) > 0.05 || !has_loop(&curve) || crosses_itself(&pair), "a loop from {pair:?}");
        nodes += 1;
        if are_gentle(&pair) {
            (gentle, spikes) = (gentle + 1, spikes + usize::from(is_spike(&curve, &pair)));
        }
        if error > rho && !pair.iter().all(CubicBezier::is_line) {
            let distance = distance::hausdorff(pair, [curve], error / 100.0).unwrap();
            assert!(distance.lower <= error);
            overstated += usize::from(error > 1.2 * distance.lower + rho);
        }
    }
    println!("{overstated} of {nodes} deletions overstate their distance; {spikes} spikes at {gentle} gentle nodes");
    assert!(1000 * overstated <= 3 * nodes && 1000 * spikes <= gentle);
}

fn corpus_counts_are_as_close_as_tolerances<T: Real>() {
    let ratios: Vec<_> = sample::<T>(3).map(|path| count_over_tolerance(&path, diagonal(&path) / 1000.0)).collect();
    let far = ratios.iter().filter(|&&ratio| ratio > 1.5).count();
    println!("{far} of {} counts are over 1.5 times further off", ratios.len());
    assert!(200 * far <= ratios.len());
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

        // An edge among far shorter ones may or may not be a step, so only those without a gentle neighbour must stay.
        for line in long_lines(&input, tolerance, f64::INFINITY) {
            assert!(is_kept(&line, &output, tolerance), "{line:?} of {path:?}");
            lines += 1;
        }
        let old = joints(&input);
        for joint in joints(&output).iter().filter(|joint| !joint.iter().all(is_straight)) {
            if was_smooth(&old, joint[1].p0, tolerance) {
                assert!(turn(joint) <= SMOOTH || !may_add_a_node, "a kink at {joint:?} of {}", svg::write([&path]));
                (smooth, kinks) = (smooth + 1, kinks + usize::from(turn(joint) > SMOOTH));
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
        let kept = extrema_kept(&glyph, &reduced.spline);
        assert!(!kept.contains(&false), "{glyph} at {tolerance}");
        extremes += kept.len();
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
