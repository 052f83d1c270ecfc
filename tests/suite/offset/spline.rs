//! `Spline::offset`.

use casteljau::{CubicBezier, Join, Point, Spline};
use proptest::prelude::*;

use super::*;
use crate::common::generate::spline;
use crate::common::{check, in_both_precisions, size};

in_both_precisions!(
    any_spline_keeps_its_distance_and_loses_nothing,
    simple_shapes_keep_their_distance,
    offsets_of_plain_shapes_are_plain,
    a_flaw_at_a_corner_changes_nothing,
    a_flaw_in_an_open_spline_changes_nothing,
    bevels_far_out_keep_their_loop,
    open_splines_keep_every_clear_part,
    closed_splines_that_cross_or_retrace_stay_closed,
);

fn offset<T: Real>(path: &Spline<f64>, distance: f64, join: Join) -> Vec<Spline<f64>> {
    widen(&path.cast::<T>().unwrap().offset(T::of(distance), join, T::of(4.0), T::of(0.01)).unwrap())
}

/// The first place where the round offset is not at the distance, is on the wrong side, or has lost a part.
fn fault<T: Real>(path: &Spline<T>, distance: f64, tolerance: f64) -> Option<String> {
    let parts = widen(&path.offset(T::of(distance), Join::Round, T::zero(), T::of(tolerance)).unwrap());
    assert!(parts.iter().all(|part| part.is_closed() && part.start() == part.end() || !path.is_closed()));
    let (wide, radius, sign) = ([path.cast::<f64>().unwrap()], distance.abs(), distance.signum());
    let slack = tolerance + 32.0 * rho(std::slice::from_ref(path), distance);
    if let Some(point) = points_on(&parts).find(|&point| (distance_to(&wide, point) - radius).abs() > slack) {
        return Some(format!("{point:?} is {} from the spline", distance_to(&wide, point)));
    }
    if radius < 4.0 * slack {
        return None;
    }

    // Where a closed spline crosses itself, the other side of a small loop may be left out as a flaw.
    let least_winding = i32::from(wide[0].signed_area() * sign > -slack * wide[0].length(slack).unwrap());
    let is_due = |point| !path.is_closed() || winding(&wide, point) * sign as i32 >= least_winding;
    // A point of the true offset counts if there is room beside it: a tip thinner than the tolerance may be blunt.
    let further = radius + 2.0 * slack - rho(&wide, distance);
    let has_room = |point| distance_to(&wide, point) >= further && is_due(point);
    // A flaw need not have an offset of its own.
    let pieces: Vec<_> = wide[0].segments().flat_map(monotone_pieces).collect();
    let visible = pieces.iter().filter(|piece| size(&[**piece]) > slack);
    let visible: Vec<_> = visible.map(|&piece| Spline::try_from(piece).unwrap()).collect();
    // A flaw may turn the last normal of an open spline, so the offset may stop short on the circle round that end.
    let has_flaw = |c: CubicBezier<f64>| c.points().windows(2).any(|p| p[0] != p[1] && p[0].distance(p[1]) <= slack);
    let is_flawed = !path.is_closed() && pieces.iter().copied().chain(&wide[0]).any(has_flaw);
    let flawed_ends = if is_flawed { vec![wide[0].start(), wide[0].end()] } else { Vec::new() };
    let has_room =
        |point: Point<f64>| has_room(point) && flawed_ends.iter().all(|end| end.distance(point) > radius + 3.0 * slack);
    let clear = normals(&visible).filter(|&(foot, left)| has_room(foot + left * (distance + 2.0 * slack * sign)));
    if let Some(point) =
        clear.map(|(foot, left)| foot + left * distance).find(|&point| distance_to(&parts, point) > slack)
    {
        return Some(format!("{point:?} is lost"));
    }

    // Every point of an open spline's offset is beside a part of the spline, on the side that was asked for.
    let is_beside = |point: Point<f64>| {
        pieces.iter().any(|piece| {
            let foot = piece.nearest(point).unwrap();
            // Also a long chord, since the tangent swings round at the tip of a hairpin.
            let chord = |step: f64| piece.eval((foot.t + step).min(1.0)) - piece.eval((foot.t - step).max(0.0));
            let is_on_side =
                |along: Point<f64>| sign * along.cross(point - foot.point) >= -0.1 * radius * along.length();
            foot.distance <= radius + slack && [1e-4, 0.1].map(chord).into_iter().any(is_on_side)
        })
    };
    let stray = points_on(&parts).filter(|_| !path.is_closed()).find(|&point| !is_beside(point));
    stray.map(|point| format!("{point:?} is on the wrong side"))
}

/// Such a piece cannot run back along itself, so its nearest point tells which side a point is on.
fn monotone_pieces(curve: CubicBezier<f64>) -> Vec<CubicBezier<f64>> {
    let knots: Vec<_> = [0.0].into_iter().chain(curve.extrema()).chain([1.0]).collect();
    knots.windows(2).map(|pair| curve.subsegment(pair[0]..pair[1])).collect()
}

fn any_spline_keeps_its_distance_and_loses_nothing<T: Real>() {
    let case = (spline::<T, 2>(5), -2.5..0.3, any::<bool>(), -5.0..-2.0);
    check(400, case, |(path, distance, is_left, tolerance): (Spline<T>, f64, _, f64)| {
        let size = size(&path.segments().collect::<Vec<_>>());
        if size > 4.0 * path.rounding_allowance().f64() {
            let distance = T::of(size * 10f64.powf(distance) * if is_left { 1.0 } else { -1.0 }).f64();
            let tolerance = size * 10f64.powf(tolerance);
            assert_eq!(fault(&path, distance, tolerance), None, "by {distance} to {tolerance}");
        }
    });
}

/// Each side of a star stays within its own wedge, so the star never crosses itself.
fn simple_shapes_keep_their_distance<T: Real>() {
    let side = (0.2..1.0, 0.2..1.0, 0.2..1.0, any::<bool>());
    check(150, (proptest::collection::vec(side, 4..9), -0.7..0.7), |(sides, distance): (Vec<_>, f64)| {
        let at = |step: usize, radius: f64| {
            let angle = std::f64::consts::TAU * (step % (3 * sides.len())) as f64 / (3 * sides.len()) as f64;
            Point([angle.cos(), angle.sin()]) * radius
        };
        let star = Spline::from_segments(sides.iter().enumerate().map(|(i, &(node, first, last, is_line))| {
            let (start, end) = (at(3 * i, node), at(3 * i + 3, sides[(i + 1) % sides.len()].0));
            let curve = CubicBezier::new(start, at(3 * i + 1, first), at(3 * i + 2, last), end);
            if is_line { CubicBezier::line(start, end) } else { curve }
        }));
        assert_eq!(fault(&star.unwrap().into_closed().cast::<T>().unwrap(), distance, 1e-3), None);
    });
}

fn offsets_of_plain_shapes_are_plain<T: Real>() {
    let offset = |path: &Spline<f64>, distance: f64, join| {
        path.cast::<T>().unwrap().offset(T::of(distance), join, T::of(4.0), T::of(1e-3)).unwrap()
    };
    // The segments and the area of each part.
    let assert_parts = |path: &Spline<f64>, distance: f64, join, expected: &[(usize, f64)]| {
        for (path, sign) in [(path.clone(), 1.0), (path.reverse(), -1.0)] {
            let parts = offset(&path, sign * distance, join);
            let mut found: Vec<_> = parts.iter().map(|p| (p.segment_count(), sign * p.signed_area().f64())).collect();
            found.sort_by(|a, b| b.1.total_cmp(&a.1));
            let is_same = |(a, b): (&(usize, f64), &(usize, f64))| a.0 == b.0 && (a.1 - b.1).abs() < 0.01;
            assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_same), "{found:?}");
            assert!(join == Join::Round || parts.iter().flat_map(Spline::segments).all(|c| c.is_line()));
        }
    };
    let square = ring(&[(0., 0.), (8., 0.), (8., 8.), (0., 8.)]);
    assert_parts(&square, 0.0, Join::Miter, &[(4, 64.0)]);
    assert_parts(&square, -1.0, Join::Miter, &[(4, 100.0)]);
    assert_parts(&square, -1.0, Join::Bevel, &[(8, 98.0)]);
    assert_parts(&square, -1.0, Join::Round, &[(8, 96.0 + std::f64::consts::PI)]);
    for join in [Join::Miter, Join::Bevel, Join::Round] {
        assert_parts(&square, 3.0, join, &[(4, 4.0)]);
        [4.0, 5.0, 50.0].into_iter().for_each(|distance| assert_parts(&square, distance, join, &[]));
    }
    let mut pen = Spline::builder((2.0, 0.0));
    pen.line_to((6.0, 0.0)).quadratic_to((8.0, 0.0), (8.0, 2.0)).line_to((8.0, 8.0)).line_to((0.0, 8.0));
    let rounded = pen.line_to((0.0, 2.0)).quadratic_to((0.0, 0.0), (2.0, 0.0)).close().unwrap();
    assert_parts(&rounded, 3.0, Join::Miter, &[(4, 4.0)]);
    assert_parts(&Spline::circle((0.0, 0.0), 1.0, 1e-4).unwrap(), 1.5, Join::Round, &[]);

    // The tops of the prongs run together as the slot closes, and the base parts when it is inset.
    let fork = ring(&[(0., 0.), (9., 0.), (9., 8.), (5., 8.), (5., 1.), (4., 1.), (4., 8.), (0., 8.)]);
    assert_parts(&fork, -1.0, Join::Miter, &[(4, 110.0)]);
    assert_parts(&fork, 1.0, Join::Miter, &[(4, 12.0), (4, 12.0)]);
    let mouth = [(5., 9.), (5., 8.), (8., 8.), (8., 1.), (1., 1.), (1., 8.), (4., 8.), (4., 9.), (0., 9.)];
    let bottle = ring(&[&[(0., 0.), (9., 0.), (9., 9.)], &mouth[..]].concat());
    assert_parts(&bottle, -1.0, Join::Miter, &[(4, 121.0), (4, -25.0)]);
    let slit = ring(&[(0., 0.), (9., 0.), (9., 9.), (4., 9.), (4., 3.), (4., 9.), (0., 9.)]);
    assert_parts(&slit, -1.0, Join::Miter, &[(4, 121.0)]);
    let jogged = ring(&[(0., 0.), (4., 0.), (4., 1e-5), (8., 0.), (8., 8.), (0., 8.)]);
    assert!(offset(&jogged, -1.0, Join::Bevel)[0].nodes().all(|p| jogged.nearest(p.cast()).unwrap().distance > 0.99));

    let hook = polyline(&[(0., 0.), (8., 0.), (8., 3.)]);
    let (inner, expected) = (offset(&hook, 2.0, Join::Round), polyline(&[(0., 2.), (6., 2.), (6., 3.)]));
    assert!(inner.len() == 1 && !inner[0].is_closed() && inner[0].segment_count() == 2);
    assert!(inner[0].points().iter().zip(expected.points()).all(|(a, b)| b.distance(a.cast()) < 1e-14));
    assert_eq!(offset(&hook, -2.0, Join::Miter), [polyline(&[(0., -2.), (10., -2.), (10., 3.)]).cast().unwrap()]);
    let knot = polyline(&[(0., 0.), (20., 0.), (20., 10.), (10., 10.), (10., -10.)]);
    // The offset stops short of the spline on either side of a crossing.
    let parts = offset(&knot, -1.0, Join::Miter);
    let expected = [
        polyline(&[(0., -1.), (9., -1.), (9., -10.)]),
        polyline(&[(11., -1.), (21., -1.), (21., 11.), (9., 11.), (9., 1.)]),
    ];
    assert_eq!(parts.len(), 2, "{parts:?}");
    for (part, expected) in parts.iter().zip(expected) {
        assert_eq!(part.segment_count(), expected.segment_count());
        assert!(part.points().iter().zip(expected.points()).all(|(a, b)| b.distance(a.cast()) < 1e-3));
    }
}

fn a_flaw_at_a_corner_changes_nothing<T: Real>() {
    let shape =
        |flaw: Point<f64>| ring(&[(100. + flaw.x(), 100. + flaw.y()), (0., 99.), (0., 0.), (100., 0.), (100., 100.)]);
    for angle in (0..16).map(|step| f64::from(step) * std::f64::consts::PI / 8.0) {
        for (length, distance) in [(1e-3, -10.0), (1e-3, 10.0), (1e-4, -10.0), (4e-3, -10.0), (4e-3, 10.0)] {
            let flawed = offset::<T>(&shape(Point([angle.cos(), angle.sin()]) * length), distance, Join::Round);
            let clean = offset::<T>(&shape(Point::zero()), distance, Join::Round);
            assert_eq!(flawed.len(), 1);
            assert!((flawed[0].signed_area() - clean[0].signed_area()).abs() < 2.0);
            assert!(points_on(&flawed).all(|point| distance_to(&clean, point) < 0.02), "{angle} {length} {distance}");
        }
    }
}

/// A step or a handle that points anywhere, on either side of a corner and in a straight stretch.
fn a_flaw_in_an_open_spline_changes_nothing<T: Real>() {
    // This handle is far longer than the tolerance, but its hook is not.
    let hooked =
        Spline::builder((0., 0.)).line_to((50., 0.)).cubic_to((49.7, 0.), (100., 0.), (100., 0.)).finish().unwrap();
    assert_eq!([10.0, -10.0].map(|distance| offset::<T>(&hooked, distance, Join::Round).len()), [1, 1]);

    for (end, distance) in [(100., 0.), (50., 50.)].into_iter().flat_map(|end| [(end, 10.0), (end, -10.0)]) {
        let clean = offset::<T>(&polyline(&[(0., 0.), (50., 0.), end]), distance, Join::Round);
        for angle in (0..16).map(|step| f64::from(step) * std::f64::consts::PI / 8.0 + 0.01) {
            let flaw = Point([50.0, 0.0]) + Point([angle.cos(), angle.sin()]) * 0.002;
            let stepped = polyline(&[(0., 0.), (50., 0.), flaw.into(), end]);
            let hooked = Spline::builder((0., 0.)).line_to((50., 0.)).cubic_to(flaw, end, end).finish().unwrap();
            for path in [stepped, hooked] {
                let flawed = offset::<T>(&path, distance, Join::Round);
                assert_eq!(flawed.len(), 1, "{path:?} by {distance}");
                assert!(points_on(&flawed).all(|point| distance_to(&clean, point) < 0.02));
                assert!(points_on(&clean).all(|point| distance_to(&flawed, point) < 0.02));
            }
        }
    }
}

fn bevels_far_out_keep_their_loop<T: Real>() {
    let octagon = offset::<T>(&ring(&[(0., 0.), (100., 0.), (100., 20.), (0., 20.)]), -80.0, Join::Bevel);
    assert_eq!((octagon.len(), octagon[0].segment_count(), octagon[0].signed_area()), (1, 8, 34_000.0));
    // The normals on the inside would reach through these bevels.
    let hexagon = offset::<T>(&ring(&[(0., 0.), (10., 0.), (5., 9.)]), -80.0, Join::Bevel);
    assert_eq!((hexagon.len(), hexagon[0].segment_count()), (1, 6));
    let elbow = offset::<T>(&polyline(&[(0., 0.), (1., 0.), (1., -1.)]), 10.0, Join::Bevel);
    assert_eq!(elbow, [polyline(&[(0., 10.), (1., 10.), (11., 0.), (11., -1.)])]);
}

fn open_splines_keep_every_clear_part<T: Real>() {
    let length = |parts: Vec<Spline<f64>>| parts.iter().map(|part| part.length(1e-6).unwrap()).sum::<f64>();
    let scribble = polyline(&[(70., 50.), (70., 80.), (30., 10.), (60., 100.), (30., 20.)]);
    assert_eq!(fault(&scribble.cast::<T>().unwrap(), 10.0, 0.01), None);
    assert!(length(offset::<T>(&scribble, 10.0, Join::Round)) > 50.0);

    // Back along itself: the left side goes round the turn, and ends beside the end.
    for sign in [1.0, -1.0] {
        let parts = offset::<T>(&polyline(&[(0., 0.), (10., 0.), (4., 0.)]), sign, Join::Round);
        assert_eq!((parts.len(), parts[0].start(), parts[0].end()), (1, Point([0.0, sign]), Point([4.0, -sign])));
        assert!((length(parts) - 16.0 - std::f64::consts::PI).abs() < 0.01);
    }
    // The parts on either side of a crossing come in order, and the inside of a loop comes last.
    let curl = polyline(&[(0., 0.), (20., 0.), (20., 10.), (10., 10.), (10., -10.)]);
    for (path, sign) in [(curl.clone(), 1.0), (curl.reverse(), -1.0)] {
        let parts = offset::<T>(&path, sign, Join::Round);
        assert!(parts.iter().map(Spline::is_closed).eq([false, false, true]));
        assert!(parts[0].start().distance(path.start()) < 1.01 && parts[1].end().distance(path.end()) < 1.01);
    }
    // Far below the tolerance, a spline still has an offset.
    assert_eq!(offset::<T>(&polyline(&[(0., 0.), (1e-4, 0.)]), 1.0, Join::Round).len(), 1);

    // A straight curve that all but stops on its way.
    let pausing =
        [(0.83934194, -0.87901926), (0.77684194, -0.87901926), (0.96434194, -0.8790136), (0.40184194, -0.87904763)];
    assert_eq!(fault(&Spline::from_points(pausing).unwrap().cast::<T>().unwrap(), -0.1925, 8e-5), None);

    let pausing = [
        (0., 0.),
        (-0.10728242287239524, 0.12199972253822958),
        (0.0868762447917762, -0.09879416847591724),
        (-0.26451019130656545, 0.3007964313624615),
    ];
    assert_eq!(offset::<T>(&Spline::from_points(pausing).unwrap(), -1.0, Join::Round).len(), 1);

    // The hook folds a tiny part of the left side, right over the line.
    let mut pen = Spline::builder((0.0, 0.0));
    pen.cubic_to((0.0, -0.30907), (-0.13362, -0.28496), (-0.09572, -0.28557)).line_to((-0.09572, -1.03557));
    assert_eq!(fault(&pen.finish().unwrap().cast::<T>().unwrap(), -0.114, 0.00244), None);

    // A part that ends where its side turns into the stroke has no hook there.
    let parts = offset::<T>(&polyline(&[(0., 0.), (10., 0.), (4., 0.), (10., -0.001)]), 1.0, Join::Round);
    assert!(parts[0].end().distance(Point([4.0, -1.0])) < 1e-4, "{parts:?}");

    // Nothing pokes out on the far side of a sharp tip, even if its sides are tangent.
    let horn =
        Spline::builder((0., 4.)).quadratic_to((4., 0.), (10., 0.)).quadratic_to((4., 0.), (0., -4.)).finish().unwrap();
    for tip in [polyline(&[(0., 2.), (10., 0.), (0., -2.)]), polyline(&[(-50., 2.), (10., 0.), (-50., -2.)]), horn] {
        for join in [Join::Round, Join::Miter] {
            let parts = offset::<T>(&tip, -1.0, join);
            assert!(parts.len() == 1 && parts[0].bounding_box().max.x() < 6.0, "{parts:?}");
        }
    }

    // A fold at the start that is a fraction of the tolerance long.
    let hook = Spline::from_points([(0.0, 0.0), (0.0, 0.0), (-0.08618, 0.59333), (-0.43087, 0.05622)]).unwrap();
    for tolerance in (10..40).map(|step| f64::from(step) * 1e-4) {
        assert_eq!(fault(&hook.cast::<T>().unwrap(), 0.0586, tolerance), None);
    }

    let (there, back) = ((-0.15319761992754924, -0.1540972741247614), (-0.5956060561642793, 0.30333677977353457));
    let (again, end) = ((-0.1531976199277926, -0.15409727412477314), (-0.595606056164036, 0.30333677977354634));
    let retraced = Spline::from_points([there, back, again, end]).unwrap().cast::<T>().unwrap();
    assert_eq!(fault(&retraced, 1.6466990633250618, 1e-9), None);
}

fn closed_splines_that_cross_or_retrace_stay_closed<T: Real>() {
    let areas = |path: &Spline<f64>, distance| {
        let mut areas: Vec<_> = offset::<T>(path, distance, Join::Miter)
            .iter()
            .map(|part| (2.0 * part.signed_area()).round() / 2.0)
            .collect();
        areas.sort_by(f64::total_cmp);
        areas
    };
    // The left of an eight is inside one lobe and outside the other. Three corners of the outside are on the right, and bevelled.
    let eight = ring(&[(0., 0.), (10., 0.), (10., 10.), (0., 10.), (0., -8.), (-8., -8.), (-8., 0.)]);
    assert_eq!(areas(&eight, 1.0), [-238.5, 64.0]);
    assert_eq!(areas(&eight, -1.0), [-36.0, 238.5]);
    // A slit is kept clear of, though it encloses nothing.
    let slit = ring(&[(0., 0.), (10., 0.), (10., 9.), (5., 9.), (5., 1.), (5., 9.), (0., 9.)]);
    assert_eq!(fault(&slit.cast::<T>().unwrap(), 1.0, 0.01), None);
    assert_eq!(offset::<T>(&slit, 1.0, Join::Round).len(), 2);
    for distance in [1.0, -1.0] {
        assert_eq!(areas(&ring(&[(0., 0.), (10., 0.)]), distance), [-20.0 * distance]);
    }
}

#[cfg(feature = "svg")]
#[test]
#[ignore = "needs the corpus"]
fn corpus_offsets_keep_their_distance_and_lose_nothing() {
    let mut faults = Vec::new();
    for (index, path) in crate::common::corpus::splines().iter().enumerate() {
        let size = path.bounding_box().size().length();
        if size == 0.0 {
            continue;
        }
        let (distance, tolerance) =
            (size * [0.01, -0.04, 0.12, -0.01, 0.04, -0.12, 0.8][index % 7], size * [1e-3, 1e-4][index % 2]);
        let open = Spline::from_segments(path.segments().take(1 + 3 * path.segment_count() / 4)).unwrap();
        for path in [path, &open] {
            faults
                .extend(fault(path, distance, tolerance).map(|fault| format!("spline {index} by {distance}: {fault}")));
        }
        if path.is_closed() && index % 3 == 0 {
            let outset = path.offset(-0.8 * size * path.signed_area().signum(), Join::Bevel, 4.0, tolerance).unwrap();
            let is_around = |part: &Spline<f64>| part.bounding_box().size().length() > size;
            faults.extend((!outset.iter().any(is_around)).then(|| format!("spline {index} has no outset")));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_line_that_goes_back_over_itself_has_both_sides_and_a_half_circle() {
    let slopes = (1..8).flat_map(|x| (1..8).map(move |y| (x, y)));
    for ((x, y), (out, back)) in slopes.flat_map(|slope| [(slope, (7, 3)), (slope, (9, 6))]) {
        // In decimals, the two lines are opposite only to rounding.
        let at = |steps: i32| (f64::from(steps * x) / 10.0, f64::from(steps * y) / 10.0);
        let path = Spline::builder(at(out)).line_to(at(0)).line_to(at(back)).finish().unwrap();
        for distance in [0.5, -0.5] {
            let parts = path.offset(distance, Join::Round, 4.0, 1e-3).unwrap();
            let length: f64 = parts.iter().map(|part| part.length(1e-6).unwrap()).sum();
            assert!((length - path.length(1e-6).unwrap() - std::f64::consts::FRAC_PI_2).abs() < 0.1, "{path:?}");
            let misses = |node| (path.nearest(node).unwrap().distance - 0.5).abs() > 1e-3;
            assert!(!parts.iter().flat_map(Spline::nodes).any(misses), "{path:?}");
        }
    }
}
