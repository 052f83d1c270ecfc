//! `simplify`: fewer segments that keep the drawing's character.

use super::character::{self, joints, reach, turn};
use crate::common::corpus::clutter;
use crate::common::generate::{spline, wild, wild_spline};
use crate::common::*;
use casteljau::{CubicBezier, Error, Point, Reduced, Simplify, Spline};
use proptest::prelude::*;

in_every_space!(the_contract_holds_at_any_tolerance, pins_and_counts_are_honoured, no_bit_pattern_hangs,);
in_both_precisions!(
    one_outline_at_another_speed_becomes_one_cubic,
    a_dense_polyline_becomes_curves,
    awkward_polylines_end_within_the_bound,
    gentle_joints_come_out_smooth,
    a_joint_is_smoothed_where_its_handles_are_too_long_to_turn,
    a_polyline_is_smooth_whatever_its_first_steps,
    no_bend_hides_in_a_traced_outline,
);

pub fn polyline<T: Real>(points: impl IntoIterator<Item = [f64; 2]>) -> Spline<T> {
    let points: Vec<_> = points.into_iter().map(|p| Point(p).cast::<T>()).collect();
    Spline::from_segments(points.windows(2).map(|pair| CubicBezier::line(pair[0], pair[1]))).unwrap()
}

/// In `f64`, at a scale where squares are safe.
fn wide<T: Real, const D: usize>(path: &Spline<T, D>, like: &Spline<T, D>) -> Spline<f64, D> {
    let factor = unit_factor(like);
    path.map(|p| p.cast::<f64>() * factor).unwrap()
}

fn unit_factor<T: Real, const D: usize>(path: &Spline<T, D>) -> f64 {
    (-magnitude(&path.segments().collect::<Vec<_>>()).max(1e-300).log2().floor()).exp2()
}

fn largest_turn<T: Real>(path: &Spline<T>) -> f64 {
    joints(&wide(path, path)).iter().map(turn).fold(0.0, f64::max)
}

/// Simplifies, and checks the bound, that corners stay, and that no joint gets sharper.
#[track_caller]
pub fn simplify_truly<T: Real, const D: usize>(input: &Spline<T, D>, tolerance: T) -> Reduced<T, D> {
    let (reduced, lossless) = (input.simplify(tolerance).unwrap(), input.merge_segments(T::zero()).unwrap().spline);
    assert_reduced(input, &reduced, tolerance);
    assert!(reduced.spline.segment_count() <= lossless.segment_count());
    let (before, after) = (joints(&wide(&lossless, input)), joints(&wide(&reduced.spline, input)));
    // Beside a sliver, or a handle that is as small or only rounding, a joint has no angle to keep.
    let rho = input.rounding_allowance().f64() * unit_factor(input);
    let sliver = (tolerance.f64() * unit_factor(input) + rho) / 10.0;
    let is_unclear = |c: &CubicBezier<f64, D>| {
        let is_tiny = |side: &[Point<f64, D>], most: f64| side[0] != side[1] && side[0].distance(side[1]) <= most;
        reach(c) <= sliver
            || c.points().windows(2).any(|side| is_tiny(side, rho))
            || c.points().chunks(2).any(|handle| is_tiny(handle, sliver.min(reach(c) / 4.0)))
    };
    let unclear: Vec<_> = before.iter().flatten().filter(|c| is_unclear(c)).flat_map(|c| [c.p0, c.p3]).collect();
    let is_clear = |joint: &&[CubicBezier<f64, D>; 2]| !unclear.contains(&joint[1].p0);
    for corner in before.iter().filter(is_clear).filter(|joint| turn(joint) > 0.0501) {
        assert!(after.iter().any(|joint| joint[1].p0 == corner[1].p0), "the corner {corner:?} is gone");
    }
    for joint in after.iter().filter(is_clear) {
        let allowed = before.iter().filter(|old| old[1].p0 == joint[1].p0).map(turn).fold(0.0, f64::max);
        let is_between_lines = joint.iter().all(character::is_straight);
        assert!(
            allowed > 0.0499 || turn(joint) <= allowed + 0.008 || is_between_lines && turn(joint) < 0.1,
            "a kink of {} at {joint:?}",
            turn(joint)
        );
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
    assert!(largest_turn(&reduced.spline) < 0.008);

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
        let _ = simplify_truly(input, tolerance);
        assert_reduced(
            input,
            &input.simplify_with(&Simplify::within(tolerance).with_corner_angle(T::of(3.2))).unwrap(),
            tolerance,
        );
    }
}

fn gentle_joints_come_out_smooth<T: Real>() {
    // A line, a curve, a curve with a retracted handle and a line again, with a kink of 0.03 at each joint.
    let mut pen = Spline::builder((0.0, 0.0));
    pen.line_to((100.0, 0.0)).cubic_to((120.0, 0.6), (130.0, 10.0), (130.0, 30.0));
    pen.cubic_to((130.0, 30.0), (130.9, 60.0), (170.0, 60.0)).line_to((270.0, 63.0));
    let input = pen.finish().unwrap().cast::<T>().unwrap();
    assert!(joints(&wide(&input, &input)).iter().all(|joint| turn(joint) > 0.029));
    for tolerance in [0.3, 0.5, 2.0] {
        let output = simplify_truly(&input, T::of(tolerance)).spline;
        assert!(largest_turn(&output) < 1e-3, "{output:?}");
        assert_eq!(
            (output.segments().next(), output.segments().next_back()),
            (input.segments().next(), input.segments().next_back())
        );
    }
}

fn a_joint_is_smoothed_where_its_handles_are_too_long_to_turn<T: Real>() {
    let mut pen = Spline::builder((0.0, 0.0));
    pen.cubic_to((0.0, 60.0), (30.0, 100.0), (100.0, 100.0)).cubic_to((170.0, 103.0), (200.0, 40.0), (260.0, 40.0));
    let bare = pen.finish().unwrap().cast::<T>().unwrap();
    // The node can move.
    let output = simplify_truly(&bare, T::of(0.12)).spline;
    assert!(output.segment_count() == 2 && largest_turn(&output) < 1e-3, "{output:?}");
    // It cannot, but there are nodes to spare: those of a tail that is nearly straight.
    pen.line_to((260.0, 20.0)).line_to((260.01, 0.0)).line_to((260.0, -20.0)).line_to((260.01, -40.0));
    let tailed = pen.finish().unwrap().cast::<T>().unwrap();
    let reduced = tailed.simplify_with(&Simplify::within(T::of(0.1)).with_pinned([1])).unwrap();
    assert_reduced(&tailed, &reduced, T::of(0.1));
    let turns: Vec<_> = joints(&wide(&reduced.spline, &tailed)).iter().map(turn).filter(|&turn| turn > 1e-3).collect();
    assert!(matches!(turns[..], [corner] if corner > 1.5) && reduced.spline.segment_count() <= 6, "{reduced:?}");
    // With neither, the count and the tolerance come first.
    let reduced = bare.simplify_with(&Simplify::within(T::of(0.1)).with_pinned([1])).unwrap();
    assert_reduced(&bare, &reduced, T::of(0.1));
    assert!(reduced.spline.nodes().eq(bare.nodes()) && largest_turn(&reduced.spline) <= largest_turn(&bare));
}

fn a_polyline_is_smooth_whatever_its_first_steps<T: Real>() {
    let xs = [541, 542, 543, 544, 546, 546, 550, 550, 559, 559, 560, 563, 564, 564, 565, 569, 570, 571, 571, 572, 573];
    let ys = [137, 141, 150, 151, 154, 155, 155, 154, 154, 155, 156, 158, 158, 159, 160, 162, 163, 163, 164, 164, 165];
    let stairs = polyline::<T>(xs.into_iter().zip(ys).map(|(x, y)| [x, y].map(f64::from)));
    let reduced = stairs.simplify_with(&Simplify::within(T::one()).with_corner_angle(T::of(1.6))).unwrap();
    assert_reduced(&stairs, &reduced, T::one());
    assert!(reduced.spline.segment_count() <= 4 && largest_turn(&reduced.spline) < 0.008, "{reduced:?}");

    let arc = (1..=100).map(|i| f64::from(i) / 75.0).map(|a| [150.0 * a.sin(), 150.0 - 150.0 * a.cos()]);
    let hooked = polyline::<T>([[2.3, 0.1]].into_iter().chain(arc));
    let output = hooked.simplify_with(&Simplify::within(T::of(2.5)).with_corner_angle(T::of(4.0))).unwrap().spline;
    assert_eq!(output.segment_count(), 1);
    assert!(character::angle(output.segment(0).cast().tangent(0.0).unwrap(), Point([1.0, 0.0])) < 0.1);
}

fn no_bend_hides_in_a_traced_outline<T: Real>() {
    let traced = (0..360).map(|step| {
        let angle = f64::from(step).to_radians();
        let radius = 68.0 + 17.0 * (3.0 * angle).sin() + 7.0 * (7.0 * angle).cos() + 1.2 * (19.0 * angle).sin();
        [radius * angle.cos(), radius * angle.sin()]
    });
    let input = polyline::<T>(traced).into_closed();
    for tolerance in [0.2, 1.0, 2.0, 4.0, 6.0, 9.0, 13.0] {
        let reduced = input.simplify_with(&Simplify::within(T::of(tolerance)).with_corner_angle(T::one())).unwrap();
        assert_reduced(&input, &reduced, T::of(tolerance));
        assert!(largest_turn(&reduced.spline) < 0.008, "{tolerance}");
        for curve in reduced.spline.segments() {
            assert!(reach(&curve.cast()) > tolerance, "{tolerance}: a stub, {curve:?}");
            assert!(
                !character::hides_a_bend(&curve.cast(), &input.cast().unwrap(), tolerance),
                "{tolerance}: {curve:?}"
            );
        }
    }
}

#[test]
fn a_long_side_stays_among_the_steps_of_its_rounded_corners() {
    let mut pen = Spline::builder((10.0, 0.0));
    pen.line_to((90.0, 0.0)).cubic_to((96.0, 0.0), (100.0, 4.0), (100.0, 10.0)).line_to((100.0, 90.0));
    let sides = pen.finish().unwrap();
    let steps = polyline::<f64>(sides.flatten(0.01).unwrap().map(|p| p.0));
    for goal in [Simplify::within(0.1), Simplify::to_count(3)] {
        let output = steps.simplify_with(&goal.with_corner_angle(0.5)).unwrap().spline;
        assert_eq!(output.segments().map(|c| c.is_line()).collect::<Vec<_>>(), [true, false, true]);
        assert!(output.segment(0) == sides.segment(0) && largest_turn(&output) < 1e-3);
    }
}

#[test]
fn extremes_stay_level_on_curves_and_polylines() {
    let ellipse = Spline::ellipse((3.0, 4.0), (100.0, 60.0), 0.0, 1e-6).unwrap();
    let steps = polyline::<f64>(
        (0..400)
            .map(|i| f64::from(i) * std::f64::consts::TAU / 400.0)
            .map(|a| [3.0 + 100.0 * a.cos(), 4.0 + 60.0 * a.sin()]),
    );
    for input in [ellipse.cut(1).0.into_closed(), steps.into_closed().cut(7).0.into_closed()] {
        for goal in [Simplify::within(3.0), Simplify::to_count(1)] {
            let output = input.simplify_with(&goal.with_extrema_kept(true)).unwrap().spline;
            assert_eq!(output.segment_count(), 5, "{output}");
            for (extreme, axis) in [([103.0, 4.0], 0), ([3.0, 64.0], 1), ([-97.0, 4.0], 0), ([3.0, -56.0], 1)] {
                let [a, b] = joints(&output).into_iter().find(|j| j[1].p0.distance(Point(extreme)) < 1e-9).unwrap();
                assert!(a.p2[axis] == a.p3[axis] && b.p1[axis] == b.p0[axis] && turn(&[a, b]) < 1e-9, "{a:?} {b:?}");
            }
        }
    }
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
fn more_segments_are_no_further_from_a_staircase() {
    let stairs = polyline::<f64>((0..1000).map(|i| [f64::from(i), f64::from(i / 7)]));
    let error = |count| stairs.simplify_with(&Simplify::to_count(count).with_corner_angle(3.1)).unwrap().error;
    assert!([1, 2, 5, 20].map(error).iter().all(|&error| error < 0.9));
}

#[test]
fn a_ring_of_pixels_does_not_start_in_the_direction_of_one_stair() {
    let angles = (0..1500).map(|i| 0.4 + f64::from(i) * std::f64::consts::TAU / 1500.0);
    let ring = polyline::<f64>(angles.map(|a| [100.0 * a.cos(), 70.0 * a.sin()].map(f64::round))).into_closed();
    assert!(ring.simplify_with(&Simplify::to_count(3).with_corner_angle(2.0)).unwrap().error < 1.1);
}

#[test]
fn a_flat_ring_in_space_has_four_extremes() {
    for tilt in [0.0, 0.02, 0.5] {
        let ring = Spline::circle((0.0, 0.0), 100.0, 1e-6).unwrap().map(|p| Point([p.x(), p.y(), tilt * p.x()]));
        let kept = ring.unwrap().simplify_with(&Simplify::within(2.0).with_extrema_kept(true)).unwrap();
        assert_eq!(kept.spline.segment_count(), 4, "{tilt}");
    }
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
    assert!(matches!(path.delete_nodes([1, 3]), Err(Error::BadArgument { name: "nodes to delete", .. })));
    assert!(matches!(path.delete_nodes(0..3), Err(Error::BadArgument { .. })));
}
