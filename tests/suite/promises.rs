//! The small sentences of the documentation, each run once.

use std::panic::{AssertUnwindSafe, catch_unwind};

use casteljau::{BoundingBox, CubicBezier, Error, Join, Joint, Location, Point, Spline, Stroke};

const ARCH: CubicBezier<f64> = CubicBezier::from_array([[0., 0.], [0., 8.], [8., 8.], [8., 0.]]);

fn polyline(nodes: &[(f64, f64)]) -> Spline<f64> {
    Spline::from_segments(nodes.windows(2).map(|pair| CubicBezier::line(pair[0], pair[1]))).unwrap()
}

fn square() -> Spline<f64> {
    polyline(&[(0., 0.), (8., 0.), (8., 8.), (0., 8.)]).into_closed()
}

#[test]
fn every_type_is_send_and_sync() {
    use casteljau::*;
    fn shared<T: Send + Sync>() {}
    shared::<(CubicBezier<f64>, QuadraticBezier<f64>, CubicPolynomial<f64>, Construction<f64>, BoundingBox<f64>)>();
    shared::<(Spline<f64>, SplineBuilder<f64>, Segments<f64>, LengthTable<f64>, PenCommand<f64>, Stroke<f64>)>();
    shared::<(MergedUnordered<f64>, MergedRun<f64>, Reduced<f64>, Simplify<f64>, Error, MergeError)>();
    shared::<(Nearest<f64>, SplineNearest<f64>, Intersection<f64>, SplineIntersection<f64>, distance::Bounds<f64>)>();
    shared::<(matrix::BasisTable<Vec<f64>>, matrix::Subdivision<f64>)>();
}

#[test]
fn a_bad_index_panics_and_is_named() {
    fn message<R>(call: impl FnOnce(&mut Spline<f64>) -> R) -> String {
        *catch_unwind(AssertUnwindSafe(|| call(&mut square()))).err().unwrap().downcast().unwrap()
    }
    // A closed spline has no node 4, although it stores its start twice.
    let nodes = [
        message(|s| s.node(4)),
        message(|s| s.cut(4)),
        message(|s| s.joint(4, 0.0)),
        message(|s| s.set_joint(4, Joint::Corner)),
        message(|s| s.move_node(4, (0.0, 0.0))),
    ];
    assert_eq!(nodes, ["no node 4 in a spline of 4"; 5]);
    let segments = [
        message(|s| s.eval((4, 0.0))),
        message(|s| s.insert_node((4, 0.0))),
        message(|s| s.insert_node_tracking((0, 0.5), &mut [(4, 0.0).into()])),
        message(|s| s.part_between((0, 0.0), (4, 0.0))),
        message(|s| s.cut_at([(4, 0.0)])),
    ];
    assert_eq!(segments, ["no segment 4 in a spline of 4"; 5]);
    assert_eq!(message(|s| s.move_point(13, (0.0, 0.0))), "no point 13 in a spline of 13");
}

#[test]
fn a_width_and_a_precision_apply_to_each_coordinate() {
    let shape = Spline::builder((0.0, 0.0)).quadratic_to((4.0, 3.0), (0.0, 3.0)).close().unwrap();
    assert_eq!(format!("{shape:4.1}"), "M ( 0.0,  0.0) Q ( 4.0,  3.0), ( 0.0,  3.0) Z");
    assert_eq!(format!("{:5.2}", Location { segment: 2, t: 0.5 }), "segment 2 at t =  0.50");
}

#[test]
fn a_spline_without_segments_is_a_point() {
    let (at, open) = (Point([1.0, 2.0]), Spline::from_points([(1.0, 2.0)]).unwrap());
    for mut dot in [open.clone(), open.clone().into_closed()] {
        assert_eq!((dot.node_count(), dot.joint(0, 0.0), dot.cut(0)), (1, Ok(None), (open.clone(), None)));
        assert_eq!((dot.bounding_box(), dot.signed_area()), (BoundingBox { min: at, max: at }, 0.0));
        assert!(dot.evenly_spaced(3, 0.0).unwrap().eq([at; 3]));
        assert_eq!((dot.t_at_length(0.0, 0.0), dot.insert_node_nearest(at)), (Err(Error::Empty), Err(Error::Empty)));
        assert_eq!(dot.merge_segments(0.0).unwrap().spline, dot);
        assert!(matches!(dot.offset(1.0, Join::Round, 4.0, 0.1), Err(Error::BadArgument { .. })));
    }
}

#[test]
fn evenly_spaced_points_start_at_the_start_whatever_their_count() {
    let (closed, open) = (square(), square().cut(0).0);
    for count in 0..3 {
        assert!(closed.evenly_spaced(count, 0.0).unwrap().eq([closed.start(), closed.node(2)].into_iter().take(count)));
        assert!(open.evenly_spaced(count, 0.0).unwrap().eq([open.start(), open.end()].into_iter().take(count)));
    }
}

#[test]
fn a_line_has_its_exact_length_in_a_table_too() {
    let line = polyline(&[(21., 22.), (21., 33.)]);
    assert_eq!(Ok(line.length_table(0.011).unwrap().length()), line.length(0.011));
}

#[test]
fn a_joint_that_is_as_asked_or_is_refused_is_left_as_it_is() {
    let (left, right) = ARCH.split(0.3);
    let (smooth, symmetric) =
        (Spline::from_segments([left, right]).unwrap(), Spline::circle((1., 2.), 3., 1.).unwrap());
    for (original, kind, is_ok) in [
        (&smooth, Joint::Smooth, true),
        (&symmetric, Joint::Smooth, true),
        (&symmetric, Joint::Symmetric, true),
        (&polyline(&[(0., 0.), (3., 0.), (9., 0.)]), Joint::Smooth, true),
        (&polyline(&[(0., 0.), (3., 0.), (3., 0.)]), Joint::Smooth, false),
        (&polyline(&[(0., 0.), (3., 0.)]), Joint::Corner, false),
    ] {
        let mut edited = original.clone();
        assert_eq!((edited.set_joint(1, kind).is_ok(), &edited), (is_ok, original));
    }
}

#[test]
fn smoothing_bisects_and_draws_a_retracted_handle_out_to_a_third() {
    // The start node, so that the handles lie at the two ends of the points.
    let mut shape = polyline(&[(0., 0.), (6., 0.), (0., 3.)]).into_closed();
    shape.set_joint(0, Joint::Smooth).unwrap();
    let along = Point([1.0, -1.0]).normalize().unwrap();
    assert!(shape.points()[1].distance(along * 2.0) < 1e-14 && shape.points()[8].distance(-along) < 1e-14);
}

#[test]
fn lines_stay_line_commands_beside_a_negative_zero() {
    let mut corner = polyline(&[(0., 4.), (-0., 0.), (4., 4.)]);
    corner.set_joint(1, Joint::Corner).unwrap();
    let closed = polyline(&[(0., 0.), (3., 3.), (-0., 0.)]).into_closed();
    let joined = polyline(&[(-3., 0.), (0., 0.)]).join(&polyline(&[(-0., 0.), (8., 0.)])).unwrap();
    let written = [corner, closed, joined].map(|spline| spline.to_string());
    assert!(!written.concat().contains(['C', 'Q']), "{written:?}");
}

#[test]
fn joining_moves_only_the_start_node_and_its_handle() {
    let (first, next) = (polyline(&[(-4., 0.5), (0., 0.5)]), Spline::try_from(ARCH).unwrap());
    let moved = CubicBezier { p0: first.end(), p1: Point([0.0, 8.5]), ..ARCH };
    assert_eq!(first.join_within(&next, 0.5), Spline::from_segments([first.segment(0), moved]));
    assert_eq!(first.join_within(&Spline::from_points([(9.0, 9.0)]).unwrap(), f64::INFINITY), Ok(first));
}

#[test]
fn a_closed_spline_is_cut_from_its_earliest_location() {
    let starts =
        |cuts: [(usize, f64); 2]| square().cut_at(cuts).unwrap().iter().map(|p| p.start().0).collect::<Vec<_>>();
    assert_eq!(starts([(2, 0.5), (0, 0.5)]), [[4., 0.], [4., 8.]]);
    // The end of the last segment is the start node.
    assert_eq!(starts([(0, 0.5), (3, 1.0)]), [[0., 0.], [4., 0.]]);
}

#[test]
fn a_waypoint_moves_only_two_segments_on_either_side() {
    let mut waypoints: Vec<_> = (0..9).map(|i| Point([f64::from(i), f64::from(i * i % 5)])).collect();
    let before = Spline::through(&waypoints).unwrap();
    waypoints[4][1] += 0.5;
    let after = Spline::through(&waypoints).unwrap();
    assert!((0..8).filter(|&i| before.segment(i) != after.segment(i)).eq(2..6));
}

#[test]
fn a_stroke_has_one_two_or_three_outlines() {
    let count = |path: &Spline<f64>, style: Stroke<f64>| path.stroke(&style, 0.01).unwrap().len();
    let round = |width| Stroke::new(width).with_join(Join::Round);
    assert_eq!([1.0, 40.0].map(|width| count(&square().cut(0).0, round(width))), [1, 1]);
    assert_eq!([1.0, 40.0].map(|width| count(&square(), round(width))), [2, 3]);
    // Mitered corners cover the middle without a third outline.
    assert_eq!(count(&square(), Stroke::new(40.0)), 2);
    assert_eq!(count(&square(), Stroke::new(1.0).with_dashes([3.0, 1.0], 0.0)), 8);
}

#[test]
fn an_open_offset_keeps_what_is_clear_of_the_spline() {
    let (hook, clear) = (polyline(&[(0., 5.), (0., 0.), (7., 6.), (2., 3.)]), Point([0.5, 3.0]));
    assert!((hook.nearest(clear).unwrap().distance - 0.5).abs() < 1e-12);
    let parts = hook.offset(0.5, Join::Round, 4.0, 0.001).unwrap();
    assert!(parts.iter().any(|part| part.nearest(clear).unwrap().distance <= 0.001), "{parts:?}");
    // Most of what lies between the first and the last clear place is too near, but for a small pocket.
    let fold = polyline(&[(6., 8.), (2., 2.), (2., 4.), (5., 7.)]);
    let parts = fold.offset(-0.5, Join::Round, 4.0, 0.001).unwrap();
    assert!(parts[0].nodes().all(|node| (fold.nearest(node).unwrap().distance - 0.5).abs() <= 0.001), "{parts:?}");
}

#[test]
fn the_offset_of_an_open_spline_can_be_closed_or_vanish() {
    let inset = |distance| square().cut(0).0.offset(distance, Join::Miter, 4.0, 0.01).unwrap();
    assert!(matches!(&inset(1.0)[..], [ring] if ring.is_closed() && (ring.signed_area() - 36.0).abs() < 1e-12));
    assert_eq!(inset(5.0), []);
}

#[test]
fn an_infinite_tolerance_is_valid() {
    let (any, shape) = (f64::INFINITY, square());
    assert_eq!(ARCH.flatten(any).unwrap().count(), 2);
    assert!(ARCH.to_linear(any).is_ok() && ARCH.to_quadratic(any).is_ok() && ARCH.merge_within(&ARCH, any).is_ok());
    assert_eq!(Spline::circle((0.0, 0.0), 1.0, any).unwrap().segment_count(), 4);
    assert_eq!(shape.dash(&[8.0], 0.0, any), shape.dash(&[8.0], 0.0, 0.0));
    assert_eq!(shape.offset(-1.0, Join::Round, 4.0, any).unwrap()[0].segment_count(), 8);
    assert!(shape.merge_segments(any).unwrap().spline.is_closed());
}

#[test]
fn the_least_negative_tolerance_is_refused() {
    let bad = -f64::from_bits(1);
    let errors = [
        ARCH.t_at_length(1.0, bad).err(),
        ARCH.evenly_spaced(2, bad).err(),
        square().offset(1.0, Join::Round, 4.0, bad).err(),
    ];
    assert_eq!(errors, [Some(Error::BadTolerance); 3]);
}

#[test]
fn nothing_that_is_not_finite_has_a_tangent_or_a_curvature() {
    // The bad point has no weight at t = 0.
    let broken = CubicBezier { p3: Point([f64::INFINITY, 0.0]), ..ARCH };
    for (curve, t) in [(broken, 0.0), (ARCH, f64::NAN), (ARCH, f64::INFINITY)] {
        assert_eq!((curve.tangent(t), curve.curvature(t), curve.signed_curvature(t)), (None, None, None));
    }
}

#[cfg(feature = "svg")]
#[test]
fn compact_data_has_no_shorthand_that_readers_disagree_about() {
    use casteljau::svg;
    for data in ["M0 0Q1 2 2 0C2 0 4 1 5 0", "M0 0C1 2 3 5 5 5Q5 5 8 2"] {
        assert!(!svg::write_compact(&svg::parse::<f64>(data, 0.0).unwrap(), 3).contains(['S', 's', 'T', 't']));
    }
}

#[test]
fn a_bad_point_is_counted_along_the_whole_chain() {
    let broken = CubicBezier { p2: Point([f64::NAN, 0.0]), ..ARCH };
    let chain = [ARCH, ARCH.reverse(), broken];
    assert!(matches!(Spline::from_segments(chain), Err(Error::NonFinite { point: 8, .. })));
}

#[test]
fn a_curve_that_is_nearly_straight_has_a_curvature() {
    let slanted = CubicBezier::new((0.0, 0.0), (1.0, 1.0), (2.0, 2.0 + 1e-9), (3.0, 3.0));
    assert!(slanted.curvature(0.0).is_some_and(|curvature| curvature > 1e-10));
    assert_eq!(CubicBezier { p1: slanted.p0, ..slanted }.curvature(0.0), None);
}
