//! Self-intersections beside a cusp or a sharp node, where the two passes are within rounding of each other.

use casteljau::IntersectionKind::Contact;
use casteljau::{CubicBezier, Location, Point, Spline};
use proptest::prelude::*;

use super::contract::{assert_sound, delta, holds};
use super::oracle::{common_points, double_point, is_between};
use crate::common::exact::{Rational, nearest_f64};
use crate::common::generate::shape;
use crate::common::*;

in_both_precisions!(no_thin_loop_is_lost, no_crossing_beside_a_node_is_lost, a_true_tip_is_no_self_intersection);

/// A map that squeezes the plane towards a line, as far as to rounding, and may turn and move it.
fn squeeze<T: Real>(random: &mut Random) -> impl Fn(Point<f64>) -> Point<T> + Copy + use<T> {
    let least = T::epsilon().f64();
    let width = [least.powf(random.unit()), least * 1000f64.powf(random.unit())][random.below(2)];
    let (sin, cos) = [0.0, random.between(0.0, 7.0)][random.below(2)].sin_cos();
    let offset = Point([[0.0, random.between(-3.0, 3.0)][random.below(2)], 0.0]);
    move |p| (Point([cos, sin]) * p.x() + Point([-sin, cos]) * (p.y() * width) + offset).cast()
}

fn assert_loop_is_found<T: Real>(curve: &CubicBezier<T>) -> bool {
    let found: Vec<_> = curve.self_intersections().unwrap().collect();
    assert_sound(curve, curve, &found);
    let Some(place) = double_point(curve) else { return false };
    let [s, t] = place.each_ref().map(nearest_f64);
    let is_a_tip = curve.cast::<f64>().subsegment(s..t).bounding_box().size().length() <= 2.0 * delta(&[*curve]);
    assert!(is_a_tip || found.iter().any(|hit| holds(hit, &place)), "missed {s} and {t} of {curve:?} {found:#?}");
    !is_a_tip
}

fn no_thin_loop_is_lost<T: Real>() {
    let example = CubicBezier::new((0.0, 0.0), (9.0, 4e-13), (9.0, -4e-13), (0.0, 2e-13));
    assert!(assert_loop_is_found(&example.cast::<T>()));
    check(1500, (shape::<2>(), any::<u64>()), |((shape, _), seed)| {
        let mut random = Random(seed);
        // (u², u³ − gap²·u) has a loop between u = ±gap.
        let (gap, from, to) = (1e-8f64.powf(random.unit()), -random.unit(), random.unit());
        let blossom = |[a, b, c]: [f64; 3]| [(a * b + b * c + c * a) / 3.0, a * b * c - gap * gap * (a + b + c) / 3.0];
        let knot = CubicBezier::from([[from; 3], [from, from, to], [from, to, to], [to; 3]].map(blossom));
        for curve in [shape, knot] {
            assert_loop_is_found(&curve.map(squeeze::<T>(&mut random)));
        }
    });
}

/// Asserts that the first and the last segment have no common point away from their tip that is not in a result.
fn assert_crossings_are_found<T: Real>(spline: &Spline<T>) -> usize {
    let (last, found) = (spline.segment_count() - 1, spline.self_intersections().unwrap());
    let (a, b) = (spline.segment(0), spline.segment(last));
    let delta = 8.0 * spline.rounding_allowance().f64();
    for hit in &found {
        assert!(hit.point.distance(spline.eval(hit.other_location)).f64() <= delta, "{spline:?} {hit:?}");
    }
    let is_away = |[s, _]: &[Rational; 2]| a.cast::<f64>().eval(nearest_f64(s)).distance(a.p3.cast()) > delta;
    let away: Vec<_> = common_points(&a, &b).into_iter().flatten().filter(is_away).collect();
    for [s, t] in &away {
        let is_in = |t: &Rational, segment: usize, ends: [Location<T>; 2]| {
            let on_segment = |end: Location<T>| match end.segment.cmp(&segment) {
                std::cmp::Ordering::Equal => end.t,
                order => T::of(f64::from(order.is_gt())),
            };
            is_between(t, on_segment(ends[0]), on_segment(ends[1]))
        };
        let is_held = found.iter().any(|hit| {
            is_in(s, 0, [hit.range.start, hit.range.end])
                && is_in(t, last, [hit.other_range.start, hit.other_range.end])
        });
        assert!(is_held, "missed {:?} of {spline:?} {found:#?}", [s, t].map(nearest_f64));
    }
    away.len()
}

fn no_crossing_beside_a_node_is_lost<T: Real>() {
    let example = [[9.0, 0.0], [6.0, 0.0], [3.0, 0.0], [0.0, 0.0], [3.0, 0.0], [6.0, -1e-12], [9.0, 4e-12]];
    assert_eq!(assert_crossings_are_found(&Spline::from_points(example.map(|p| Point(p).cast::<T>())).unwrap()), 1);
    check(150, any::<u64>(), |seed| {
        let mut random = Random(seed);
        let squeeze = squeeze::<T>(&mut random);
        let mut side = || {
            let slope = random.between(-1.0, 1.0) * [0.0, 1.0, 1e-16f64.powf(random.unit())][random.below(3)];
            let handle = Point([1.0, slope]) * [0.0, random.unit(), random.unit()][random.below(3)];
            [handle, Point([1.0 + random.unit(), random.unit()]), Point([2.0 + random.unit(), random.unit()])]
        };
        let ([a, b, c], [d, e, f], tip) = (side(), side(), Point::zero());
        let mut points = [c, b, a, tip, d, e, f].map(squeeze).to_vec();
        if random.below(3) == 0 {
            // The tip is cut off by a line of a few rounding errors.
            let step = Point([(); 2].map(|()| T::of(random.between(-4.0, 4.0)) * T::epsilon()));
            points.splice(4..4, [points[3], points[3] + step, points[3] + step]);
        }
        assert_crossings_are_found(&Spline::from_points(points).unwrap());
    });
}

#[test]
fn nodes_within_rounding_of_each_other_are_one_tip() {
    let corner = |i: i32| Point([f64::from(i * i % 23), f64::from(i * 7 % 19)]) * 1e-20;
    let there_and_back = |corners: Vec<Point<f64>>| {
        let nodes = [&[Point([1.0, 1.0])], &corners[..], &[Point([-1.0, 1.0])]].concat();
        Spline::from_segments(nodes.windows(2).map(|pair| CubicBezier::line(pair[0], pair[1]))).unwrap()
    };
    let scribble = there_and_back((0..60).map(corner).collect());
    assert_eq!(scribble.self_intersections(), Ok(vec![]));
    // The start node of a closed spline may be among them.
    assert_eq!(scribble.into_closed().cut(30).0.into_closed().self_intersections(), Ok(vec![]));
    // A visible detour between them makes two passes, which touch.
    let detour = there_and_back(vec![corner(1), Point([1.0, -1.0]), Point([-1.0, -1.0]), corner(1)]);
    assert_eq!(detour.self_intersections().unwrap().len(), 1);
}

fn a_true_tip_is_no_self_intersection<T: Real>() {
    // Whole numbers stay exact under these maps. Each pair of sides leaves the origin along the x axis.
    let maps = [[1, 0, 0, 1], [3, -4, 4, 3], [7, 1, -2, 5], [0, 64, 1, 0]].map(|map| map.map(f64::from));
    let sides = [
        [[8, 0], [16, 0], [24, 0]],
        [[0, 0], [24, 0], [24, 0]],
        [[8, 0], [16, 1], [24, 3]],
        [[9, 0], [16, 2], [24, 7]],
        [[0, 0], [16, 0], [24, -9]],
    ];
    for ([xx, xy, yx, yy], offset) in maps.into_iter().flat_map(|map| [(map, 0.0), (map, 500.0)]) {
        let place = |[x, y]: [i32; 2]| {
            let (x, y) = (f64::from(x), f64::from(y));
            Point([xx * x + xy * y + offset, yx * x + yy * y]).cast::<T>()
        };
        for (i, j) in (0..5).flat_map(|i| (2..5).map(move |j| (i, j))).filter(|(i, j)| i != j) {
            let ([a, b, c], [d, e, f]) = (sides[i], sides[j]);
            let spike = Spline::from_points([c, b, a, [0, 0], d, e, f].map(place)).unwrap();
            assert_eq!(spike.self_intersections().unwrap(), [], "{spike:?}");
            // The same sides do touch if they are two splines.
            let [first, second] = [0, 1].map(|segment| Spline::try_from(spike.segment(segment)).unwrap());
            assert!(first.intersections(&second).unwrap().iter().map(|hit| hit.kind).eq([Contact]), "{spike:?}");
        }
        // Cusps at t = 1/2 and 1/3.
        for cusp in [[[0, 0], [8, 8], [0, 8], [8, 0]], [[3, -1], [-3, 2], [0, -4], [12, 8]]] {
            assert_eq!(CubicBezier::from(cusp.map(place)).self_intersections().unwrap().count(), 0, "{cusp:?}");
        }
    }
}
