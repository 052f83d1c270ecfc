//! Building and editing splines, other degrees, and shapes.

use std::f64::consts::{PI, SQRT_2, TAU};

use crate::common::generate::{curve, parameter, spline, wild_spline};
use crate::common::*;
use casteljau::{CubicBezier, Error, Joint, LinearBezier, Location, PenCommand, Point, QuadraticBezier, Spline};
use proptest::prelude::*;

in_every_space!(
    editing_keeps_the_shape,
    joints_become_what_is_asked,
    lowering_undoes_raising,
    lowering_stays_within_the_tolerance,
);
in_both_precisions!(
    arcs_stay_within_the_tolerance,
    the_four_segment_circle_is_the_classic_one,
    a_gap_of_rounding_closes_without_a_line,
    commands_draw_the_same_bits,
    parts_follow_the_spline,
    tracked_locations_stay_at_their_points,
    waypoints_are_joined_smoothly_without_loops,
);

fn path(nodes: &[(f64, f64)]) -> Spline<f64> {
    Spline::from_segments(nodes.windows(2).map(|pair| CubicBezier::line(pair[0], pair[1]))).unwrap()
}

#[test]
fn bad_construction_names_the_place() {
    let line = CubicBezier::line((0.0, 0.0), (3.0, 4.0));
    assert!(matches!(Spline::from_points([(0.0, 0.0); 5]), Err(Error::WrongPointCount { count: 5, .. })));
    assert!(matches!(Spline::<f64>::from_points([(0.0, 0.0); 0]), Err(Error::WrongPointCount { count: 0, .. })));
    assert_eq!(Spline::<f64>::from_segments([]), Err(Error::Empty));
    let gap = Spline::from_segments([line, line.reverse(), line.reverse()]).unwrap_err();
    assert_eq!(gap.to_string(), "segment 2 starts 5.000e0 away from the end of the one before it");
    let broken = CubicBezier { p2: Point([0.0, f64::NAN]), ..line.reverse() };
    assert!(matches!(Spline::from_segments([line, broken]), Err(Error::NonFinite { point: 5, .. })));
    let drawn = Spline::builder((0.0, 0.0)).cubic_to((1.0, 1.0), (f64::INFINITY, 0.0), (2.0, 0.0)).close();
    assert!(matches!(drawn, Err(Error::NonFinite { point: 2, .. })));
    assert!(matches!(path(&[(0.0, 0.0), (1e300, 0.0)]).cast::<f32>(), Err(Error::NonFinite { point: 2, .. })));
}

#[test]
fn cutting_and_joining() {
    let open = path(&[(0.0, 0.0), (4.0, 0.0), (4.0, 3.0)]);
    let closed = open.clone().into_closed();
    assert_eq!((open.node_count(), closed.node_count(), closed.segment_count()), (3, 3, 3));
    assert_eq!(closed.clone().into_closed(), closed);
    assert_eq!(closed.cut(1), (path(&[(4.0, 0.0), (4.0, 3.0), (0.0, 0.0), (4.0, 0.0)]), None));
    assert_eq!(open.cut(2), (open.clone(), None));
    assert_eq!(open.cut(1), (path(&[(0.0, 0.0), (4.0, 0.0)]), Some(path(&[(4.0, 0.0), (4.0, 3.0)]))));
    assert!(matches!(open.join(&open), Err(Error::Gap { segment: 2, distance: 5.0, .. })));
    assert!(matches!(closed.join(&open), Err(Error::BadArgument { .. })));
    let mut calls = 0.0;
    let jittered = closed.map(|p| p + Point([std::mem::replace(&mut calls, 1.0), 0.0])).unwrap();
    assert_eq!(jittered.start(), jittered.end());

    let mut edited = closed.clone();
    assert_eq!((edited.insert_node((2, 1.0)), edited.insert_node((1, 0.0))), (Ok(0), Ok(1)));
    assert!(edited.insert_node((0, f64::NAN)).is_err() && edited == closed);
    assert_eq!(edited.insert_node((0, 0.5)), Ok(1));
    assert_eq!(edited, path(&[(0.0, 0.0), (2.0, 0.0), (4.0, 0.0), (4.0, 3.0)]).into_closed());
}

fn editing_keeps_the_shape<T: Real, const D: usize>() {
    check(100, (spline::<T, D>(4), any::<prop::sample::Index>(), parameter::<T>()), |(original, index, t)| {
        let segment = index.index(original.segment_count());
        let mut edited = original.clone();
        let node = edited.insert_node((segment, t)).unwrap();
        assert_eq!(edited.nodes().nth(node), Some(original.eval((segment, t))));
        let (before, after) = (brute::widen(original.segments()), brute::widen(edited.segments()));
        brute::assert_close(&before, &after, original.rounding_allowance().f64(), 3);
        assert!(original.reverse().segments().eq(original.segments().rev().map(|c| c.reverse())));
        if let (head, Some(tail)) = edited.cut(node) {
            assert_eq!(head.join(&tail).unwrap(), edited);
        }
    });
}

#[test]
fn dragging_keeps_a_closed_spline_closed() {
    let mut shape = path(&[(0.0, 0.0), (4.0, 0.0), (4.0, 3.0)]).into_closed();
    shape.move_node(0, (1.0, 0.1)).unwrap();
    assert_eq!(shape, path(&[(1.0, 0.1), (4.0, 0.0), (4.0, 3.0)]).into_closed());
    shape.move_point(9, (0.0, 0.0)).unwrap();
    assert_eq!((shape.node(0), shape.end(), shape.points()[1]), (Point::zero(), Point::zero(), Point([1.0, 0.1])));
    let before = shape.clone();
    assert!(matches!(shape.move_node(1, (f64::NAN, 0.0)), Err(Error::NonFinite { point: 3, .. })));
    assert!(shape.move_point(2, (f64::INFINITY, 0.0)).is_err() && shape == before);
}

#[test]
fn a_second_click_finds_the_first_node() {
    for (x, y) in (0..200).map(|i| (f64::from(i % 20), f64::from(i / 20))) {
        let mut line = path(&[(3.0, 3.0), (14.0, 4.0)]);
        let (node, once) = (line.insert_node_nearest((x, y)), line.clone());
        assert_eq!((line.insert_node_nearest((x, y)), line), (node, once));
    }
}

#[test]
fn short_and_empty_segments_do_not_confuse_joints() {
    assert_eq!(path(&[(0.0, 0.0), (2.8, 0.0), (100.0, 0.0)]).joint(1, 3.0), Ok(Some(Joint::Smooth)));
    assert_eq!(path(&[(0.0, 2.8), (0.0, 0.0), (100.0, 0.0)]).joint(1, 3.0), Ok(Some(Joint::Corner)));
    let mut doubled = path(&[(0.0, 0.0), (0.0, 0.0), (4.0, 0.0), (4.0, 0.0)]);
    assert!(doubled.set_joint(1, Joint::Smooth).is_err() && doubled.set_joint(2, Joint::Symmetric).is_err());
    for length in [0.0, 4.0, 9.0] {
        assert_eq!(doubled.tangent(doubled.t_at_length(length, 1e-9).unwrap()), Some(Point([1.0, 0.0])));
    }
}

#[test]
fn joints_are_classified_as_an_editor_shows_them() {
    let with_handle = |handle: (f64, f64)| {
        let mut pen = Spline::builder((0.0, 0.0));
        pen.cubic_to((0.0, 2.0), (2.0, 4.0), (4.0, 4.0)).cubic_to(handle, (8.0, 2.0), (8.0, 0.0)).finish().unwrap()
    };
    for (handle, tolerance, expected) in [
        ((6.0, 4.0), 0.0, Joint::Symmetric),
        ((5.0, 4.0), 0.0, Joint::Smooth),
        ((6.0, 4.01), 0.0, Joint::Corner),
        ((6.0, 4.01), 0.01, Joint::Symmetric),
        ((3.0, 4.0), 0.0, Joint::Corner),
        ((4.0, 4.0), 0.0, Joint::Corner),
    ] {
        assert_eq!(with_handle(handle).joint(1, tolerance), Ok(Some(expected)));
    }
    let mut spline = with_handle((5.0, 4.0));
    assert_eq!((spline.joint(0, 0.0), spline.joint(1, -1.0)), (Ok(None), Err(Error::BadTolerance)));
    assert!(spline.set_joint(2, Joint::Smooth).is_err());
    spline.set_joint(1, Joint::Symmetric).unwrap();
    assert_eq!(spline.points()[2..5], [Point([2.5, 4.0]), Point([4.0, 4.0]), Point([5.5, 4.0])]);

    let mut mixed =
        Spline::builder((0.0, 0.0)).line_to((4.0, 0.0)).cubic_to((4.0, 2.0), (8.0, 2.0), (8.0, 5.0)).finish().unwrap();
    mixed.set_joint(1, Joint::Smooth).unwrap();
    assert!(mixed.segment(0).is_line() && mixed.segment(1).p1 == Point([6.0, 0.0]));
    assert_eq!(mixed.joint(1, 0.0), Ok(Some(Joint::Smooth)));
}

fn joints_become_what_is_asked<T: Real, const D: usize>() {
    check(500, (spline::<T, D>(3), any::<prop::sample::Index>()), |(original, index)| {
        let original = original.into_closed();
        let node = index.index(original.node_count());
        let before = (node + original.segment_count() - 1) % original.segment_count();
        let has_size = |index| size(&[original.segment(index)]) > 1e3 * original.rounding_allowance().f64();
        for kind in [Joint::Corner, Joint::Smooth, Joint::Symmetric] {
            let mut edited = original.clone();
            let outcome = edited.set_joint(node, kind);
            assert!(edited.nodes().eq(original.nodes()));
            let (incoming, outgoing) = (edited.segment(before), edited.segment(node));
            if kind == Joint::Corner {
                assert!(incoming.p2 == incoming.p3 && outgoing.p1 == outgoing.p0);
            } else if has_size(before) && has_size(node) {
                let found = edited.joint(node, T::zero()).unwrap().unwrap();
                assert!(outcome.is_ok() && (found == kind || found == Joint::Symmetric), "{kind:?} gave {edited:?}");
            }
        }
    });
}

fn lowering_undoes_raising<T: Real, const D: usize>() {
    check(1000, curve::<T, D>(), |c| {
        let (line, quadratic) = (LinearBezier::new([c.p0, c.p3]), QuadraticBezier::new([c.p0, c.p1, c.p3]));
        assert_eq!(line.to_cubic().to_linear(T::zero()), Ok(line));
        assert_eq!(CubicBezier::line(c.p0, c.p3).to_linear(T::zero()), Ok(line));
        assert!(quadratic.to_cubic().to_quadratic(T::zero()).unwrap().points[1].distance(c.p1).f64() <= rho(&[c]));
    });
}

fn lowering_stays_within_the_tolerance<T: Real, const D: usize>() {
    check(300, curve::<T, D>(), |c| {
        let needed = |error| match error {
            Some(Error::ToleranceExceeded { distance, .. }) => distance,
            other => other.map_or(0.0, |error| panic!("{error}")),
        };
        let (wide, slack) = (c.cast::<f64>(), 2.0 * rho(&[c]));
        let tolerance = needed(c.to_quadratic(T::zero()).err());
        let quadratic = c.to_quadratic(T::of(tolerance)).unwrap().cast::<f64>();
        let worst = -brute::minimum(32, |t| -quadratic.eval(t).distance(brute::eval(&wide, t)));
        if tolerance == 0.0 && worst > slack {
            // A straight curve is lowered whatever its speed.
            assert!(D > 1 || c.is_line());
            brute::assert_close(&[wide], &[quadratic.to_cubic()], slack, 8);
        } else {
            assert!((worst - tolerance).abs() <= slack, "{worst} against {tolerance}");
        }
        let tolerance = needed(c.to_linear(T::zero()).err());
        assert!(c.to_linear(T::of(tolerance)).is_ok());
        assert!(brute::samples(&wide, 64).all(|p| brute::distance_to_edge(p, wide.p0, wide.p3) <= tolerance + slack));
    });
    let backtrack = CubicBezier::from([0.0, 12.0, -8.0, 4.0].map(|x| [T::of(x); D]));
    assert!(backtrack.to_linear(T::of(0.5)).is_err());
}

fn the_four_segment_circle_is_the_classic_one<T: Real>() {
    let circle = Spline::circle([T::zero(); 2], T::one(), T::of(2.8e-4)).unwrap();
    assert!(circle.is_closed());
    assert!(circle.nodes().eq([[1., 0.], [0., 1.], [-1., 0.], [0., -1.]].map(|p| Point(p).cast())));
    let first = circle.segment(0).cast::<f64>();
    assert_eq!((first.p1.x(), first.p2.y()), (1.0, 1.0));
    assert!((first.p1.y() - 4.0 * (SQRT_2 - 1.0) / 3.0).abs() <= 2.0 * T::epsilon().f64());
    assert!((2.7e-4..2.8e-4).contains(&-brute::minimum(64, |t| 1.0 - brute::eval(&first, t).length())));

    assert!(matches!(
        Spline::circle([T::zero(); 2], -T::one(), T::one()),
        Err(Error::BadArgument { name: "radius", .. })
    ));
    assert_eq!(Spline::circle([T::zero(); 2], T::one(), T::nan()), Err(Error::BadTolerance));
    assert_eq!(Spline::circle([T::max_value(); 2], T::max_value(), T::one()), Err(Error::OutOfRange));
    assert_eq!(Spline::circle([T::one(); 2], T::zero(), T::zero()).unwrap().points(), [Point([T::one(); 2]); 13]);
}

fn arcs_stay_within_the_tolerance<T: Real>() {
    let tolerance = prop_oneof![1 => Just(0.0), 9 => (-9.0..0.0).prop_map(|e| 10f64.powf(e))];
    check(
        150,
        ((0.01..9.0, 0.01..9.0), -PI..PI, -PI..PI, -TAU..TAU, tolerance),
        |(radii, rotation, start, sweep, tolerance)| {
            let [rx, ry, rotation, start, sweep, tolerance] =
                [radii.0, radii.1, rotation, start, sweep, tolerance].map(T::of);
            let center = [T::of(3.0), T::of(-20.0)];
            let truth = |angle: f64| {
                let axis = Point([rotation.f64().cos(), rotation.f64().sin()]);
                Point([3.0, -20.0]) + axis * (rx.f64() * angle.cos()) + axis.left() * (ry.f64() * angle.sin())
            };
            let arc = Spline::arc(center, [rx, ry], rotation, start, sweep, tolerance).unwrap();
            let ellipse = Spline::ellipse(center, [rx, ry], rotation, tolerance).unwrap();
            for (shape, start, sweep) in [(arc, start.f64(), sweep.f64()), (ellipse, 0.0, TAU)] {
                let (count, bound) = (shape.segment_count() as f64, tolerance.f64() + shape.rounding_allowance().f64());
                assert!(shape.end().cast().distance(truth(start + sweep)) <= bound);
                for (index, segment) in shape.segments().enumerate().step_by(1 + shape.segment_count() / 6) {
                    for point in brute::samples(&segment.cast(), 5) {
                        // The two sides of a thin ellipse's tip take many samples to tell apart.
                        let away = |u| truth(start + sweep * (index as f64 + u) / count).distance(point);
                        assert!(brute::minimum(16, away) <= bound || brute::minimum(4096, away) <= bound);
                    }
                }
            }
        },
    );
}

#[test]
fn a_straight_curve_lowers_to_its_line() {
    let line = CubicBezier::line((0.0, 0.0), (100.0, 0.0));
    for curve in [line, CubicBezier { p2: Point([10.0, 0.0]), ..line }] {
        assert_eq!(curve.to_quadratic(1.0), Ok(QuadraticBezier::new([(0.0, 0.0), (50.0, 0.0), (100.0, 0.0)])));
    }
    assert!(CubicBezier { p1: Point([-90.0, 0.0]), ..line }.to_quadratic(1.0).is_err());
}

fn a_gap_of_rounding_closes_without_a_line<T: Real>() {
    let arc = |start: f64, sweep: f64| {
        Spline::arc([T::of(0.3), T::of(-2.0)], [T::of(5.0); 2], T::zero(), T::of(start), T::of(sweep), T::one())
            .unwrap()
    };
    for (start, sweep) in [(0.0, TAU), (1.0, -TAU), (700.0, TAU)] {
        let turn = arc(start, sweep);
        assert_eq!((turn.end(), turn.clone().into_closed().segment_count()), (turn.start(), 4));
    }
    let halves = arc(0.0, PI).join_within(&arc(PI, PI), T::zero()).unwrap().into_closed();
    assert_eq!((halves.segment_count(), halves.end()), (4, halves.start()));
    assert_eq!(arc(0.0, TAU - 1e-4).into_closed().segment_count(), 5);
}

#[test]
fn a_join_may_bridge_a_gap() {
    let (first, second) = (path(&[(0.0, 0.0), (4.0, 0.0)]), path(&[(4.0, 0.25), (4.0, 3.0), (9.0, 3.0)]));
    assert_eq!(first.join_within(&second, 0.25), Ok(path(&[(0.0, 0.0), (4.0, 0.0), (4.0, 3.0), (9.0, 3.0)])));
    assert!(matches!(first.join_within(&second, 0.24), Err(Error::Gap { segment: 1, distance: 0.25, .. })));
    assert_eq!(first.join_within(&second, f64::NAN), Err(Error::BadTolerance));
    assert!(matches!(first.join_within(&second.into_closed(), 1.0), Err(Error::BadArgument { .. })));
    let bend = Spline::from_points([(4.0, 0.25), (6.0, 0.25), (7.0, 1.0), (7.0, 3.0)]).unwrap();
    assert_eq!(first.join_within(&bend, 1.0).unwrap().joint(1, 0.0), Ok(Some(Joint::Smooth)));
}

fn commands_draw_the_same_bits<T: Real>() {
    check(500, prop_oneof![spline::<T, 2>(4), wild_spline::<T, 2>()], |spline| {
        assert_eq!(format!("{:?}", Spline::from_commands(spline.commands()).unwrap()), format!("{:?}", [spline]));
    });
    let number =
        (-9999..9999, 0..3, 0..4i32).prop_map(|(n, digits, zero)| f64::from(n * zero.min(1)) / 10f64.powi(digits));
    check(3000, prop::array::uniform4(prop::array::uniform2(number)), |points| {
        let [a, b, c, d] = points.map(|point| Point(point).cast::<T>());
        if a != c && a != d {
            let drawn =
                [PenCommand::MoveTo(a), PenCommand::QuadraticTo(b, c), PenCommand::LineTo(d), PenCommand::Close];
            let read: Vec<_> = Spline::from_commands(drawn).unwrap()[0].commands().collect();
            assert_eq!(format!("{read:?}"), format!("{drawn:?}"));
        }
    });
}

#[test]
fn commands_make_subpaths_and_errors_name_them() {
    use PenCommand::*;
    let [a, b, bad] = [Point([0.0, 0.0]), Point([4.0, 0.5]), Point([0.0, f64::NAN])];
    let splines = Spline::from_commands([MoveTo(b), MoveTo(a), LineTo(b), Close, Close, QuadraticTo(b, b)]).unwrap();
    let written: Vec<_> = splines.iter().map(Spline::to_string).collect();
    assert_eq!(written, ["M (4, 0.5)", "M (0, 0) L (4, 0.5) Z", "M (0, 0) Q (4, 0.5), (4, 0.5)"]);
    assert_eq!(Spline::from_commands([Close::<f64, 2>; 0]), Ok(vec![]));
    for (commands, index) in [
        (&[Close][..], 0),
        (&[MoveTo(a), Close, MoveTo(bad)], 2),
        (&[MoveTo(a), LineTo(b), CubicTo(a, bad, b)], 2),
        (&[MoveTo(a), QuadraticTo(bad, b)], 1),
    ] {
        let error = Spline::from_commands(commands).unwrap_err();
        assert!(matches!(error, Error::BadCommand { command, .. } if command == index));
    }
}

fn location<T: Real>(spline: &Spline<T>, (index, t): (prop::sample::Index, T)) -> Location<T> {
    Location { segment: index.index(spline.segment_count()), t }
}

fn parts_follow_the_spline<T: Real>() {
    let place = || (any::<prop::sample::Index>(), parameter::<T>());
    check(300, (spline::<T, 2>(4), place(), place()), |(spline, from, to)| {
        let (from, to) = (location(&spline, from), location(&spline, to));
        let part = spline.part_between(from, to).unwrap();
        assert_eq!((part.start(), part.end(), part.is_closed()), (spline.eval(from), spline.eval(to), false));
        // The lengths up to the two places tell how long the part must be.
        let chain = brute::widen(&spline);
        let length = |curves: &[CubicBezier<f64>]| curves.iter().map(|c| c.length(0.0).unwrap()).sum::<f64>();
        let up_to = |at: Location<T>| length(&chain[..at.segment]) + length(&[chain[at.segment].split(at.t.f64()).0]);
        let is_same_node = to.segment + 1 == from.segment && (to.t, from.t) == (T::one(), T::zero());
        let wraps = spline.is_closed() && to < from && !is_same_node;
        let expected = if wraps { length(&chain) + up_to(to) - up_to(from) } else { (up_to(to) - up_to(from)).abs() };
        let rounding = spline.rounding_allowance().f64();
        assert!((length(&brute::widen(&part)) - expected).abs() <= 16.0 * rounding);
        for piece in brute::widen(&part) {
            assert!(brute::distance_to(&chain, brute::eval(&piece, 0.4), 2.0 * rounding) <= 2.0 * rounding);
        }
    });
}

#[test]
fn parts_of_a_polygon_are_polygons() {
    let open = path(&[(0.0, 0.0), (4.0, 0.0), (4.0, 2.0)]);
    let closed = open.clone().into_closed();
    assert_eq!(open.part_between((1, 0.5), (0, 0.5)), Ok(path(&[(4.0, 1.0), (4.0, 0.0), (2.0, 0.0)])));
    let around = path(&[(4.0, 1.0), (4.0, 2.0), (0.0, 0.0), (4.0, 0.0)]);
    assert_eq!(closed.part_between((1, 0.5), (1, 0.0)), Ok(around));
    assert_eq!(closed.part_between((0, 0.0), (2, 1.0)), Ok(closed.cut(0).0));
    assert_eq!(closed.part_between((2, 1.0), (0, 0.0)), Spline::from_points([(0.0, 0.0)]));
    assert!(matches!(open.part_between((0, 0.0), (1, f64::NAN)), Err(Error::BadArgument { .. })));
}

fn tracked_locations_stay_at_their_points<T: Real>() {
    let place = || (any::<prop::sample::Index>(), parameter::<T>());
    check(3000, (spline::<T, 2>(2), place(), prop::array::uniform4(place())), |(original, node, held)| {
        let (node, mut edited) = (location(&original, node), original.clone());
        let mut before = held.map(|place| location(&original, place));
        before[0] = node;
        let mut after = before;
        let index = edited.insert_node_tracking(node, &mut after).unwrap();
        assert_eq!(edited.eval(after[0]), edited.node(index));
        for (before, after) in before.into_iter().zip(after) {
            assert!(after.t >= T::zero() && after.t <= T::one());
            assert!(edited.eval(after).distance(original.eval(before)) <= original.rounding_allowance());
        }
    });
    let mut line = path(&[(0.0, 0.0), (4.0, 0.0)]);
    assert!(line.insert_node_tracking((0, 0.5), &mut [(0, 2.0).into()]).is_err() && line.segment_count() == 1);
}

fn waypoints_are_joined_smoothly_without_loops<T: Real>() {
    let step = (prop::array::uniform3(-1.0..1.0), -3.0..0.0).prop_map(|(v, exponent)| Point(v) * 10f64.powf(exponent));
    check(500, (prop::collection::vec(step, 3..8), any::<bool>()), |(steps, closed)| {
        let walk = steps.iter().scan(Point::zero(), |at, &step| Some(std::mem::replace(at, *at + step).cast::<T>()));
        let waypoints: Vec<_> = walk.collect();
        let spline = if closed { Spline::closed_through(&waypoints) } else { Spline::through(&waypoints) }.unwrap();
        assert!(spline.is_closed() == closed && spline.nodes().eq(waypoints));
        let (chain, rounding) = (brute::widen(&spline), spline.rounding_allowance().f64());
        for (index, c) in chain.iter().enumerate() {
            let along: Vec<_> =
                brute::samples(c, 32).map(|p| (p - c.p0).dot((c.p3 - c.p0).normalize().unwrap())).collect();
            assert!(along.windows(2).all(|pair| pair[1] >= pair[0] - rounding));
            if closed || index > 0 {
                let previous = chain[(index + chain.len() - 1) % chain.len()];
                let (behind, ahead) = (c.p0 - previous.p2, c.p1 - c.p0);
                let mismatch = (behind * ahead.length()).distance(ahead * behind.length());
                assert!(mismatch <= rounding * (behind.length() + ahead.length()));
            }
        }
    });
}

#[test]
fn waypoints_give_the_centripetal_catmull_rom_spline() {
    // Barry and Goldman's pyramid of interpolations defines it without handles.
    let points = [[0.0, 0.0], [9.0, 0.0], [9.5, 1.0], [3.0, 7.0]].map(Point::<f64>);
    let mut k = [0.0; 4];
    (1..4).for_each(|i| k[i] = k[i - 1] + points[i].distance(points[i - 1]).sqrt());
    let spline = Spline::through(points).unwrap();
    for t in [0.2, 0.5, 0.9] {
        let mix = |a: Point<f64>, b, i: usize, j: usize| a.lerp(b, (k[1] + t * (k[2] - k[1]) - k[i]) / (k[j] - k[i]));
        let [a, b, c] = [0, 1, 2].map(|i| mix(points[i], points[i + 1], i, i + 1));
        assert!(spline.eval((1, t)).distance(mix(mix(a, b, 0, 2), mix(b, c, 1, 3), 1, 2)) < 1e-13);
    }
    assert!(spline.curvature((0, 0.0)).unwrap() < 1e-13 && spline.curvature((2, 1.0)).unwrap() < 1e-13);
}

#[test]
fn few_repeated_and_bad_waypoints() {
    let (a, b) = (Point([0.0, 0.0]), Point([3.0, 6.0]));
    assert_eq!(Spline::through([a; 0]), Err(Error::Empty));
    assert_eq!(Spline::through([b, b]), Spline::from_points([b]));
    assert_eq!(Spline::closed_through([b]), Spline::from_points([b]).map(Spline::into_closed));
    assert!(Spline::through([a, a, b]).unwrap().derivative((0, 0.0)).distance(b) < 1e-14);
    assert_eq!(Spline::closed_through([a, b, a]), Spline::builder(a).line_to(b).close());
    let ring = (0..=8).map(|i| (f64::from(i) * TAU / 8.0).sin_cos());
    assert_eq!(Spline::closed_through(ring).unwrap().joint(0, 0.0), Ok(Some(Joint::Symmetric)));
    assert!(matches!(Spline::through([a, a, b * f64::NAN]), Err(Error::NonFinite { point: 2, .. })));
    assert_eq!(Spline::through([(-f64::MAX, 0.0), (f64::MAX, 0.0)]), Err(Error::OutOfRange));
}

#[test]
fn a_spline_has_derivatives_and_iterates() {
    let ring = Spline::circle((1.0, 2.0), 4.0f64, 1e-9).unwrap().reverse();
    let at = Location { segment: 3, t: 0.25 };
    let near = |dt: f64| Location { t: at.t + dt, ..at };
    assert!(ring.derivative(at).distance((ring.eval(near(1e-5)) - ring.eval(near(-1e-5))) / 2e-5) < 1e-8);
    let change = (ring.derivative(near(0.1)) - ring.derivative(near(-0.1))) / 0.2;
    assert!(ring.second_derivative(at).distance(change) < 1e-12);
    assert!((ring.curvature(at).unwrap() - 0.25).abs() < 1e-6);
    assert!((ring.signed_curvature(at).unwrap() + 0.25).abs() < 1e-6);
    assert_eq!((format!("{at:.1}"), Location::default()), ("segment 3 at t = 0.2".to_owned(), (0, 0.0).into()));

    let segments: Vec<_> = (&ring).into_iter().collect();
    assert!(ring.segments().rev().eq((&ring).into_iter().rev()) && (&ring).into_iter().len() == segments.len());
    assert_eq!((&ring).into_iter().nth(2), Some(segments[2]));
    assert_eq!(Spline::try_from(&segments[..]), Ok(ring.cut(0).0));
    assert_eq!(Spline::from_points(ring.points()), Ok(ring.cut(0).0));
}
