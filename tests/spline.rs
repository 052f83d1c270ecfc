//! Building and editing splines, other degrees, and shapes.

mod common;

use std::f64::consts::{PI, SQRT_2, TAU};

use casteljau::{CubicBezier, Error, Joint, LinearBezier, Point, QuadraticBezier, Spline};
use common::generate::{curve, parameter, spline};
use common::*;
use proptest::prelude::*;

in_every_space!(
    editing_keeps_the_shape,
    joints_become_what_is_asked,
    lowering_undoes_raising,
    lowering_stays_within_the_tolerance,
);
in_both_precisions!(arcs_stay_within_the_tolerance, the_four_segment_circle_is_the_classic_one);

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
        assert!((worst - tolerance).abs() <= slack, "{worst} against {tolerance}");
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
                        assert!(
                            brute::minimum(16, |u| truth(start + sweep * (index as f64 + u) / count).distance(point))
                                <= bound
                        );
                    }
                }
            }
        },
    );
}
