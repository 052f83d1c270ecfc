//! `Region::inflate`.

use std::f64::consts::PI;

use casteljau::{CubicBezier, Error, FillRule, Join, Point, Region, Spline, Stroke};
use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::common::generate::{spline, wild, wild_spline};
use crate::common::{check, in_both_precisions, size};
use crate::region::contract::segment_count;

in_both_precisions!(
    any_region_grows_and_shrinks_by_the_distance,
    holes_close_islands_join_and_thin_parts_vanish,
    tips_keep_their_round_joins,
    fifty_insets_do_not_pile_up_nodes,
    slight_corners_do_not_multiply,
    bevels_keep_all_that_is_straight_out_from_an_edge,
    flattened_bends_may_be_tighter_than_the_distance,
    no_bit_pattern_hangs,
);

fn fill<T: Real>(contours: &[Spline<f64>], tolerance: f64) -> Region<T> {
    let contours: Vec<_> = contours.iter().map(|contour| contour.cast().unwrap()).collect();
    Region::new(&contours, FillRule::EvenOdd, T::of(tolerance)).unwrap()
}

fn inflate<T: Real>(region: &Region<T>, distance: f64, join: Join, tolerance: f64) -> Region<T> {
    region.inflate(T::of(distance), join, T::of(4.0), T::of(tolerance)).unwrap()
}

/// The first fault of an inflated region, at points beside both boundaries and around every node.
fn fault<T: Real>(region: &Region<T>, distance: f64, join: Join, tolerance: f64) -> Option<String> {
    fault_of(region, &inflate(region, distance, join, tolerance), distance, join, tolerance)
}

fn fault_of<T: Real>(old: &Region<T>, new: &Region<T>, distance: f64, join: Join, tolerance: f64) -> Option<String> {
    let slack = 2.0 * tolerance + 32.0 * rho(old.contours(), distance);
    let (old, new) = (widen(old.contours()), widen(new.contours()));
    let (radius, sign) = (distance.abs(), distance.signum());
    // How far a point is from the old boundary, on the side to which that moves.
    let beyond = |point| distance_to(&old, point) * if winding(&old, point) == 0 { sign } else { -sign };
    let is_passed = |point| winding(&new, point) == i32::from(sign > 0.0);
    let is_kept = |point| winding(&new, point) == i32::from(sign < 0.0);
    let (least, most) = match join {
        Join::Round => (radius, radius),
        Join::Bevel => (0.0, radius),
        _ => (0.0, 4.0 * radius),
    };

    if let Some(point) = points_on(&new).find(|&point| !(least - slack..=most + slack).contains(&beyond(point))) {
        return Some(format!("the boundary at {point:?} has moved by {}", beyond(point)));
    }
    let steps = [-1.01 * slack, 0.5 * radius, radius - 1.01 * slack, radius + 1.01 * slack];
    let beside_old = normals(&old).flat_map(|(point, left)| steps.map(|step| point - left * (sign * step)));
    let beside_new = normals(&new).map(|(point, left)| point + left * (sign * 2.0 * slack));
    let around = old.iter().flat_map(Spline::nodes).flat_map(|node| {
        [0.3f64, 1.9, 3.5, 5.1].map(|angle| node + Point([angle.cos(), angle.sin()]) * (radius - 1.01 * slack))
    });
    for point in beside_old.chain(beside_new).chain(around) {
        let moved = beyond(point);
        if moved < least - slack && !is_passed(point) || moved > most + slack && !is_kept(point) {
            return Some(format!("{point:?}, {moved} beyond the boundary, is on the wrong side"));
        }
    }
    let missed_tip = miter_tips(&old, distance, slack).find(|&tip| join == Join::Miter && !is_passed(tip));
    if let Some(point) = missed_tip {
        return Some(format!("the miter at {point:?} is missing"));
    }
    // Whatever the join, the boundary passes a point that is straight out from it, unless a join is as near.
    let straight_out = normals(&old).map(|(point, left)| point - left * (sign * (radius - 1.01 * slack)));
    let is_clear_of_nodes =
        |point: &Point<f64>| old.iter().flat_map(Spline::nodes).all(|node| node.distance(*point) > radius + slack);
    let missed =
        straight_out.filter(|_| radius > 2.0 * slack).filter(is_clear_of_nodes).find(|&point| !is_passed(point));
    missed.map(|point| format!("{point:?} is not passed"))
}

/// A point just inside each miter that is well within the limit of 4, between lines too long for a flaw to turn them.
fn miter_tips(contours: &[Spline<f64>], distance: f64, slack: f64) -> impl Iterator<Item = Point<f64>> {
    let corners = contours.iter().flat_map(|contour| contour.segments().zip(contour.segments().cycle().skip(1)));
    let is_long_line = move |c: &CubicBezier<f64>| c.is_line() && c.p0.distance(c.p3) > distance.abs();
    corners.filter(move |(a, b)| is_long_line(a) && is_long_line(b)).filter_map(move |(a, b)| {
        let (from, to) = (a.tangent(0.5)?, b.tangent(0.5)?);
        let (sum, inner) = (from + to, distance.abs() - 2.0 * slack);
        let is_mitered = from.cross(to) * distance > 0.0 && sum.length() > 0.6 && inner > 2.0 * slack;
        is_mitered.then(|| a.p3 - sum.left() * (2.0 * inner * distance.signum() / sum.dot(sum)))
    })
}

fn any_region_grows_and_shrinks_by_the_distance<T: Real>() {
    let case = (vec(spline::<T, 2>(4), 1..3), -2.5..0.0, any::<bool>(), -5.0..-2.0, 0..4usize);
    check(400, case, |(contours, distance, grows, tolerance, join): (Vec<_>, f64, _, f64, _)| {
        let size = size(&contours.iter().flatten().collect::<Vec<_>>());
        let (distance, tolerance) = (size * 10f64.powf(distance), size * 10f64.powf(tolerance));
        let region = Region::new(&contours, FillRule::NonZero, T::of(tolerance)).unwrap();
        let join = [Join::Round, Join::Round, Join::Bevel, Join::Miter][join];
        let distance = T::of(if grows { distance } else { -distance }).f64();
        assert_eq!(fault(&region, distance, join, tolerance), None, "by {distance} to {tolerance}: {region:?}");
    });
}

fn holes_close_islands_join_and_thin_parts_vanish<T: Real>() {
    let rectangle = |x0, y0, x1, y1| ring(&[(x0, y0), (x1, y0), (x1, y1), (x0, y1)]);
    let assert_shape = |contours: &[Spline<f64>], distance, join, segments: &[usize], area: f64| {
        let result = inflate(&fill::<T>(contours, 1e-3), distance, join, 1e-3);
        assert_eq!(result.contours().iter().map(Spline::segment_count).collect::<Vec<_>>(), segments);
        assert!((result.area().f64() - area).abs() < 0.01, "{:?}", result.area());
        // Each segment is a line, or else the arc of a round join.
        let is_arc = |c: CubicBezier<T>| join == Join::Round && (c.p0.distance(c.p3).f64() - 2f64.sqrt()).abs() < 1e-3;
        assert!(result.contours().iter().flatten().all(|segment| segment.is_line() || is_arc(segment)));
    };
    let frame = [rectangle(0., 0., 10., 10.), rectangle(3., 3., 7., 7.)];
    assert_shape(&frame, 0.0, Join::Round, &[4, 4], 84.0);
    assert_shape(&frame, 1.0, Join::Round, &[8, 4], 136.0 + PI);
    assert_shape(&frame, 1.0, Join::Bevel, &[8, 4], 138.0);
    assert_shape(&frame, 2.0, Join::Miter, &[4], 196.0);
    assert_shape(&frame, -1.0, Join::Round, &[4, 8], 32.0 - PI);
    assert_shape(&frame, -1.5, Join::Miter, &[], 0.0);
    assert_shape(&[rectangle(0., 0., 4., 4.), rectangle(5., 1., 9., 3.)], 1.0, Join::Miter, &[8], 56.0);
    let dumbbell = [(0., 0.), (12., 0.), (12., 4.), (8., 4.), (8., 1.), (4., 1.), (4., 4.), (0., 4.)];
    assert_shape(&[ring(&dumbbell)], -1.0, Join::Miter, &[4, 4], 8.0);

    // A round hole turns inside out as it closes, and must not open again.
    let disc = |radius| Spline::circle((0.0, 0.0), radius, 1e-5).unwrap();
    for (distance, join) in [1.0, 1.001, 1.5, 3.0].into_iter().flat_map(|d| [(d, Join::Round), (d, Join::Bevel)]) {
        assert_eq!(inflate(&fill::<T>(&[disc(9.0), disc(1.0)], 1e-3), distance, join, 1e-3).contours().len(), 1);
        assert!(inflate(&fill::<T>(&[disc(1.0)], 1e-3), -distance, join, 1e-3).is_empty());
    }

    // The miter of this tip is √26 widths long.
    let spike = fill::<T>(&[ring(&[(0., -2.), (10., 0.), (0., 2.)])], 1e-3);
    let tip = |limit| spike.inflate(T::one(), Join::Miter, T::of(limit), T::of(1e-3)).unwrap().bounding_box().unwrap();
    assert!((tip(5.1).max.x().f64() - 10.0 - 26f64.sqrt()).abs() < 1e-3 && tip(5.09).max.x().f64() < 10.2);
}

/// The sides of each tip cross, or seem to, by far less than the tolerance.
fn tips_keep_their_round_joins<T: Real>() {
    for handle in [0.0, 1e-5, 1e-4, 1e-3, 1e-2] {
        for angle in (0..12).map(|step| f64::from(step) * PI / 6.0) {
            let hook = Point([20.0 + handle * angle.cos(), handle * angle.sin()]);
            for side in [(10.0, 0.0), (10.0, 1e-3), (20.0, 10.0)] {
                let horn =
                    Spline::builder((0., 0.)).line_to((20., 0.)).cubic_to(hook, side, (0., 10.)).close().unwrap();
                for made_to in [0.0, 0.01] {
                    let horn = fill::<T>(std::slice::from_ref(&horn), made_to);
                    assert_eq!(fault(&horn, 5.0, Join::Round, 0.01), None, "{horn:?}");
                }
            }
        }
    }
}

/// The normals of each bend all cross each other, millions of times.
fn flattened_bends_may_be_tighter_than_the_distance<T: Real>() {
    let at = |step: i32| {
        let angle = f64::from(step) * PI / 5000.0;
        (Point([angle.cos(), angle.sin()]) * (10.0 + 3.0 * (3.0 * angle).cos())).into()
    };
    let trefoil =
        Region::new([&ring(&(0..10_000).map(at).collect::<Vec<_>>()).cast().unwrap()], FillRule::NonZero, T::zero())
            .unwrap();
    let wall = widen(trefoil.contours());
    for (distance, join) in [(-6.0, Join::Round), (9.0, Join::Miter), (-6.0, Join::Bevel)] {
        let result = widen(inflate(&trefoil, distance, join, 1e-3).contours());
        assert_eq!(result.len(), 1);
        let mut nodes = result[0].nodes().step_by(50);
        assert!(nodes.all(|node| (distance_to(&wall, node) - distance.abs()).abs() <= 2e-3));
    }
    let outlines = trefoil.contours()[0].stroke(&Stroke::new(T::of(12.0)), T::of(1e-3)).unwrap();
    assert_eq!(Region::new(&outlines, FillRule::NonZero, T::of(1e-3)).unwrap().contours().len(), 2);
}

fn slight_corners_do_not_multiply<T: Real>() {
    let at = |step: f64, radius: f64| Point([(step * PI / 25.0).cos(), (step * PI / 25.0).sin()]) * radius;
    let (mut polygon, mut scallops) = (Spline::builder(at(0.0, 50.0)), Spline::builder(at(0.0, 50.0)));
    for step in (1..=50).map(f64::from) {
        polygon.line_to(at(step % 50.0, 50.0));
        scallops.quadratic_to(at(step - 0.5, 49.91), at(step % 50.0, 50.0));
    }
    for (shape, segments) in [(polygon, 50), (scallops, 100)] {
        let start = fill::<T>(&[shape.clone().close().unwrap()], 0.01);
        let grown = (0..10).fold(start, |region, _| inflate(&region, 1.0, Join::Round, 0.01));
        assert_eq!(segment_count(&grown), segments);
    }
}

/// Beside a bevel, the inside of a corner must not cancel the normals of its neighbours.
fn bevels_keep_all_that_is_straight_out_from_an_edge<T: Real>() {
    check(100, (vec(0.3..1.0, 5..12), 0.1..3.0), |(radii, distance): (Vec<f64>, f64)| {
        let angles = (0..radii.len()).map(|i| 2.0 * PI * i as f64 / radii.len() as f64);
        let star = [ring(&angles.zip(&radii).map(|(a, r)| (r * a.cos(), r * a.sin())).collect::<Vec<_>>())];
        let grown = widen(inflate(&fill::<T>(&star, 1e-3), distance, Join::Bevel, 1e-3).contours());
        for (point, left) in normals(&star) {
            for point in [0.3, 0.6, 0.9].map(|share| point - left * (share * distance)) {
                assert!(winding(&grown, point) == 1 || distance_to(&grown, point) <= 2e-3, "{point:?}");
            }
        }
    });
}

fn fifty_insets_do_not_pile_up_nodes<T: Real>() {
    let wall = Spline::closed_through([
        [0.0, 0.0],
        [150.0, -30.0],
        [320.0, 10.0],
        [300.0, 210.0],
        [170.0, 160.0],
        [-10.0, 220.0],
    ]);
    // Slight corners, between lines and beside a curve, must not split into ever slighter ones.
    let mut pen = Spline::builder((150.0, 40.0));
    pen.line_to((180.0, 50.0)).line_to((170.0, 64.0)).quadratic_to((165.0, 69.5), (158.0, 75.0)).line_to((153.0, 58.0));
    let islands = [Spline::circle((70.0, 150.0), 12.0, 1e-3).unwrap(), pen.close().unwrap()];
    let pocket = fill::<T>(&[&[wall.unwrap()], &islands[..]].concat(), 0.01);
    for join in [Join::Round, Join::Miter] {
        let mut inset = pocket.clone();
        for step in 1..=50 {
            inset = inflate(&inset, -1.0, join, 0.01);
            let at_once = segment_count(&inflate(&pocket, -f64::from(step), join, 0.01));
            assert!(
                !inset.is_empty() && 2 * segment_count(&inset) <= 3 * at_once,
                "{} for {at_once} at {step}",
                segment_count(&inset)
            );
        }
        let (wall, inset) = (widen(pocket.contours()), widen(inset.contours()));
        assert!(join == Join::Miter || points_on(&inset).all(|point| (distance_to(&wall, point) - 50.0).abs() < 0.25));
    }
}

#[test]
fn bad_arguments_are_named() {
    for region in [Region::default(), fill::<f64>(&[ring(&[(0., 0.), (4., 0.), (0., 4.)])], 0.01)] {
        for (distance, limit, expected) in [(f64::NAN, 4.0, "distance"), (1.0, -1.0, "miter limit")] {
            let result = region.inflate(distance, Join::Miter, limit, 0.1);
            assert!(matches!(result, Err(Error::BadArgument { name, .. }) if name == expected));
        }
        assert_eq!(region.inflate(1.0, Join::Round, 4.0, -0.1), Err(Error::BadTolerance));
        assert_eq!(region.inflate(1e30, Join::Round, 4.0, 1e27).unwrap().is_empty(), region.is_empty());
        assert!(region.inflate(-1e30, Join::Round, 4.0, 0.0).unwrap().is_empty());
    }
}

fn no_bit_pattern_hangs<T: Real>() {
    check(200, (wild_spline::<T, 2>(), wild::<T>(), wild::<T>(), 0..3usize), |(path, distance, tolerance, join)| {
        let Ok(region) = Region::new([&path], FillRule::NonZero, T::zero()) else { return };
        let result = region.inflate(distance, [Join::Round, Join::Bevel, Join::Miter][join], T::of(4.0), tolerance);
        assert!(result.iter().flat_map(Region::contours).flat_map(Spline::points).all(|point| point.is_finite()));
    });
}

#[cfg(feature = "svg")]
#[test]
#[ignore = "needs the corpus"]
fn corpus_regions_grow_and_shrink_by_the_distance() {
    let (mut faults, mut untidy) = (Vec::new(), Vec::new());
    for (index, data) in crate::common::corpus::paths().iter().enumerate() {
        let region = Region::new(&casteljau::svg::parse(data, 1e-3).unwrap(), FillRule::NonZero, 1e-6).unwrap();
        let Some(size) = region.bounding_box().map(|bounds| bounds.size().length()) else { continue };
        let distance = size * [0.01, -0.01, 0.05, -0.03, 0.3, -0.1, 0.002][index % 7];
        let join = [Join::Round, Join::Bevel, Join::Round, Join::Miter][index % 4];
        let tolerance = size * [1e-3, 1e-4, 1e-5][index % 3];
        let result = inflate(&region, distance, join, tolerance);
        let narrow = || fault(&fill::<f32>(region.contours(), tolerance), distance, join, tolerance);
        let fault = if index % 5 == 0 { narrow() } else { fault_of(&region, &result, distance, join, tolerance) };
        faults.extend(fault.map(|fault| format!("path {index} by {distance}, {join:?}: {fault}")));
        untidy.extend((!crate::region::contract::is_tidy(&result, tolerance)).then_some(index));
    }
    assert!(untidy.len() <= 3, "{untidy:?}");
    assert!(faults.is_empty(), "{faults:#?}");
}

#[cfg(feature = "svg")]
#[test]
#[ignore = "needs the corpus"]
fn corpus_regions_gain_few_nodes_in_fifty_insets() {
    for (index, path) in crate::common::corpus::unit_paths().iter().enumerate().step_by(29) {
        let (join, tolerance) = ([Join::Round, Join::Round, Join::Miter][index % 3], [1e-4, 1e-5][index % 2]);
        let region = fill::<f64>(path, tolerance);
        let in_steps = (0..50).fold(region.clone(), |inset, _| inflate(&inset, -0.001, join, tolerance));
        let counts = [segment_count(&in_steps), segment_count(&inflate(&region, -0.05, join, tolerance))];
        assert!(2 * counts[0] <= 3 * counts[1] + 8, "path {index}: {counts:?}");
    }
}
