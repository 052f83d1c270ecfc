//! Nearest point, boxes, length and flattening, against brute force.

use crate::common::generate::{curve, curve_and_t, spline, wild, wild_curve};
use crate::common::*;
use casteljau::{CubicBezier, Error, Location, Point, QuadraticBezier, Spline};
use proptest::array::uniform;
use proptest::prelude::*;

in_every_space!(
    nearest_is_the_global_minimum,
    boxes_are_tight,
    lengths_are_within_the_accuracy,
    polylines_are_within_the_tolerance,
    straight_curves_flatten_to_one_edge,
    splines_measure_as_their_segments_do,
    no_bit_pattern_hangs,
);
in_both_precisions!(
    inflections_are_where_the_curvature_changes_sign,
    area_is_that_of_a_fine_polygon,
    #[ignore = "needs the corpus"]
    corpus_measures_are_true,
);

fn tolerance_share() -> impl Strategy<Value = f64> {
    prop_oneof![1 => Just(0.0), 8 => (-13.0..0.0).prop_map(|exponent| 10f64.powf(exponent))]
}

#[track_caller]
fn assert_nearest<T: Real, const D: usize>(c: &CubicBezier<T, D>, to: Point<T, D>) {
    let found = c.nearest(to).unwrap();
    let rho = rho(&[*c, CubicBezier::line(to, to)]);
    assert!((0.0..=1.0).contains(&found.t.f64()) && found.point == c.eval(found.t));
    assert_eq!(found.distance, found.point.distance(to));
    let truth = brute::minimum(200, |t| brute::eval(&c.cast(), t).distance(to.cast()));
    assert!(found.distance.f64() <= truth + rho, "{found:?} but {truth:e} for {to:?} and {c:?}");
}

fn nearest_is_the_global_minimum<T: Real, const D: usize>() {
    check(
        1500,
        (curve_and_t::<T, D>(), uniform::<_, D>(-2.0..2.0), tolerance_share(), 0..4),
        |((c, t), offset, share, kind)| {
            let offset = (Point(offset) * size(&[c])).cast::<T>();
            let normal = c.tangent(t).map(|along| c.second_derivative(t) - along * along.dot(c.second_derivative(t)));
            // At a centre of curvature the minimum is a multiple root.
            let to_center =
                normal.and_then(Point::normalize).zip(c.curvature(t)).map(|(normal, curvature)| normal / curvature);
            let offset = match (kind, to_center) {
                (0, Some(to_center)) if to_center.length().f64() < 4.0 * size(&[c]) => to_center,
                (1, _) => offset,
                _ => offset * T::of(share),
            };
            assert_nearest(&c, c.eval(t) + offset);
            assert!(c.nearest(c.eval(t)).unwrap().distance.f64() <= rho(&[c]));
        },
    );
}

#[track_caller]
fn assert_tight_box<T: Real, const D: usize>(c: &CubicBezier<T, D>) {
    let (tight, control, wide) = (c.bounding_box(), c.control_box(), c.cast::<f64>());
    for axis in 0..D {
        assert!((tight.min[axis].f64() - brute::minimum(64, |t| brute::eval(&wide, t)[axis])).abs() <= rho(&[*c]));
        assert!((tight.max[axis].f64() + brute::minimum(64, |t| -brute::eval(&wide, t)[axis])).abs() <= rho(&[*c]));
    }
    assert!(tight.contains(c.p0) && tight.contains(c.p3) && control.union(&tight) == control);
}

fn boxes_are_tight<T: Real, const D: usize>() {
    check(1500, curve::<T, D>(), |c| {
        assert_tight_box(&c);
        let turns: Vec<T> = c.extrema().collect();
        assert!(turns.is_sorted_by(|a, b| a < b) && turns.iter().all(|&t| t > T::zero() && t < T::one()));
        for piece in c.split_many(&turns) {
            let slack = piece.bounding_box().size() - CubicBezier::line(piece.p0, piece.p3).control_box().size();
            assert!(slack.length().f64() <= rho(&[c]));
        }
    });
}

#[track_caller]
fn assert_lengths<T: Real, const D: usize>(c: &CubicBezier<T, D>, share: f64, part: f64) {
    let (accuracy, wide) = (T::of(share * size(&[*c])), c.cast::<f64>());
    let (truth, bound) = (brute::length(&wide, 1.0), accuracy.f64() + rho(&[*c]));
    let length = c.length(accuracy).unwrap().f64();
    assert!((length - truth).abs() <= bound, "{length:e} but {truth:e} for {c:?}");
    let target = T::of(part * truth);
    let reached = brute::length(&wide, c.t_at_length(target, accuracy).unwrap().f64());
    assert!((reached - target.f64().clamp(0.0, truth)).abs() <= bound, "{reached:e} for {target:?} on {c:?}");
}

fn lengths_are_within_the_accuracy<T: Real, const D: usize>() {
    check(700, (curve::<T, D>(), tolerance_share(), -0.1..1.1), |(c, share, part)| assert_lengths(&c, share, part));
    check(40, (curve::<T, D>(), 0..6usize), |(c, count)| {
        let accuracy = T::of(1e-6 * size(&[c]));
        let points: Vec<_> = c.evenly_spaced(count, accuracy).unwrap().collect();
        assert!(points.len() == count && (count < 1 || points[0] == c.p0) && (count < 2 || points[count - 1] == c.p3));
        for (index, point) in points.into_iter().enumerate().skip(1) {
            let length = T::of(brute::length(&c.cast(), 1.0) * index as f64 / (count - 1) as f64);
            assert!(
                point.distance(c.eval(c.t_at_length(length, T::zero()).unwrap())).f64()
                    <= accuracy.f64() + 2.0 * rho(&[c])
            );
        }
    });
}

/// Checks both directions, and returns the number of edges.
#[track_caller]
fn assert_flattens<T: Real, const D: usize>(c: &CubicBezier<T, D>, tolerance: T) -> usize {
    let vertices: Vec<_> = c.flatten(tolerance).unwrap().collect();
    assert_eq!([vertices[0], vertices[vertices.len() - 1]].map(bits), [c.p0, c.p3].map(bits));
    let located: Vec<_> = c.flatten_with_t(tolerance).unwrap().collect();
    assert!(located.iter().map(|&(t, vertex)| (c.eval(t), vertex)).eq(vertices.iter().map(|&vertex| (vertex, vertex))));
    assert!(located.is_sorted_by(|a, b| a.0 < b.0) && located[0].0.is_zero() && located[located.len() - 1].0.is_one());
    let (wide, bound) = (c.cast::<f64>(), tolerance.f64() + rho(&[*c]));
    let edges: Vec<_> = vertices.windows(2).map(|pair| (pair[0].cast(), pair[1].cast())).collect();
    let mut latest = 0;
    for point in brute::samples(&wide, 256 + 12 * edges.len()) {
        let is_near = |&index: &usize| brute::distance_to_edge(point, edges[index].0, edges[index].1) <= bound;
        latest = (latest..edges.len()).find(is_near).unwrap_or_else(|| panic!("{point:?} on {c:?} at {tolerance:?}"));
    }
    for (a, b) in edges.iter().step_by(1 + edges.len() / 4) {
        assert!(brute::distance_to(&[wide], a.lerp(*b, 0.5), bound) <= bound);
    }
    edges.len()
}

fn polylines_are_within_the_tolerance<T: Real, const D: usize>() {
    check(700, (curve::<T, D>(), -7.0..0.5), |(c, exponent): (_, f64)| {
        let edges = assert_flattens(&c, T::of(size(&[c]) * 10f64.powf(exponent)));
        // Equal steps would need no more than this.
        assert!(edges as f64 <= 3.0 + 1.3 * 10f64.powf(-exponent / 2.0), "{edges} edges");
    });
}

/// The rounding of a curve's length, in `f32`, must not hide its bend.
#[test]
fn long_flat_curves_are_within_the_tolerance() {
    check(3000, (1.0..7.0, uniform::<_, 2>(-6.0..6.0), 0.0..7.0), |(exponent, [first, last], angle): (_, _, f64)| {
        let (length, along) = (10f64.powf(exponent), Point([angle.cos(), angle.sin()]));
        let flat = CubicBezier::new((0.0, 0.0), (0.3 * length, first), (0.8 * length, last), (length, 0.0));
        assert_flattens(&flat.map(|p| along * p.x() + along.left() * p.y()), 1.0);
    });
}

fn straight_curves_flatten_to_one_edge<T: Real, const D: usize>() {
    let handles = prop_oneof![Just((1.0, 0.0)), Just((0.0, 0.5)), Just((1.25, 0.6)), (0.0..1.0, 0.0..1.0)];
    check(1000, (curve::<T, D>(), handles, tolerance_share()), |(c, (first, second), share)| {
        let straight = CubicBezier::new(c.p0, c.p0.lerp(c.p3, T::of(first)), c.p0.lerp(c.p3, T::of(second)), c.p3);
        assert_eq!(assert_flattens(&straight, T::of(share * size(&[straight]))), 1);
    });
    let reversing = CubicBezier::from([0.0, 10.0, -10.0, 20.0].map(|x| [T::of(x); D]));
    assert!(assert_flattens(&reversing, T::of(0.01)) <= 5);
}

fn inflections_are_where_the_curvature_changes_sign<T: Real>() {
    check(1000, curve::<T, 2>(), |c| {
        let (found, wide): (Vec<_>, _) = (c.inflections().map(T::f64).collect(), c.cast::<f64>());
        let noise = 64.0 * rho(&[c]) / size(&[c]);
        let turning = |t: f64| (wide.derivative(t) / size(&[c])).cross(wide.second_derivative(t) / size(&[c]));
        assert!(found.is_sorted() && found.iter().all(|&t| turning(t).abs() <= noise));
        let clear: Vec<f64> = (0..=200).map(|i| f64::from(i) / 200.0).filter(|&t| turning(t).abs() > noise).collect();
        for pair in clear.windows(2) {
            let between = found.iter().filter(|&&t| pair[0] < t && t <= pair[1]).count();
            assert_eq!(between % 2 == 1, turning(pair[0]).signum() != turning(pair[1]).signum());
        }
    });
    let of = |points: [[f64; 2]; 4]| CubicBezier::from(points).cast::<T>().inflections().count();
    assert_eq!(of([[0., 0.], [8., 8.], [0., 8.], [8., 0.]]), 0);
    assert_eq!(of([[0.1, 0.3], [0.2, 0.6], [0.7, 2.1], [1.1, 3.3]]), 0);
    assert_eq!(of([[0., 0.], [7., 8.], [1., 8.], [8., 0.]]), 2);
}

fn area_is_that_of_a_fine_polygon<T: Real>() {
    check(100, spline::<T, 2>(4), |path| {
        let curves = brute::widen(path.segments());
        let size = size(&curves);
        // Samples taken far from the origin would round by more than a tiny shape's area, and their products underflow.
        let unit = size.max(f64::MIN_POSITIVE);
        let moved: Vec<_> = curves.iter().map(|c| c.map(|p| (p - curves[0].p0) / unit)).collect();
        let corners: Vec<_> = moved.iter().flat_map(|c| brute::samples(c, 2000)).collect();
        let polygon = corners.windows(2).map(|pair| pair[0].cross(pair[1]) / 2.0).sum::<f64>() * unit * unit;
        let underflow = (T::min_positive_value() * T::epsilon()).f64() * 4.0 * curves.len() as f64;
        assert!((path.signed_area().f64() - polygon).abs() <= 1e-5 * size * size + underflow);
    });
}

fn splines_measure_as_their_segments_do<T: Real, const D: usize>() {
    check(60, (spline::<T, D>(5), uniform::<_, D>(-1.0..1.0), 0.0..1.0), |(path, offset, part): (_, _, f64)| {
        let curves = brute::widen(path.segments());
        let (rho, size) = (path.rounding_allowance().f64(), size(&curves));
        let to = path.start() + (Point(offset) * size).cast();
        let found = path.nearest(to).unwrap();
        let truth = brute::distance_to(&curves, to.cast(), 0.0);
        assert!((found.distance.f64() - truth).abs() <= rho.max(self::rho(&[CubicBezier::line(to, to)])));
        let mut edited = path.clone();
        let node = edited.insert_node_nearest(to).unwrap();
        assert!((edited.node(node).distance(to) - found.distance).f64().abs() <= 2.0 * rho);
        assert_eq!(Some(path.bounding_box()), path.segments().map(|c| c.bounding_box()).reduce(|a, b| a.union(&b)));
        assert!(path.points().iter().all(|&p| path.control_box().contains(p)));
        assert_eq!(path.extrema().count(), path.segments().flat_map(|c| c.extrema()).count());

        let accuracy = T::of(1e-5 * size);
        let (bound, lengths) =
            (accuracy.f64() + 2.0 * rho, curves.iter().map(|c| brute::length(c, 1.0)).collect::<Vec<_>>());
        let total: f64 = lengths.iter().sum();
        assert!((path.length(accuracy).unwrap().f64() - total).abs() <= bound);
        let at = path.t_at_length(T::of(part * total), accuracy).unwrap();
        let reached = lengths[..at.segment].iter().sum::<f64>() + brute::length(&curves[at.segment], at.t.f64());
        assert!((reached - part * total).abs() <= bound);
        let ends: Vec<_> = path.evenly_spaced(2, accuracy).unwrap().collect();
        assert!(ends[0] == path.start() && (path.is_closed() || ends[1] == path.end()));
        let gaps = if path.is_closed() { 5.0 } else { 4.0 };
        for (index, point) in path.evenly_spaced(5, accuracy).unwrap().enumerate() {
            let at = path.t_at_length(T::of(total * index as f64 / gaps), T::zero()).unwrap();
            assert!(point.distance(path.eval(at)).f64() <= bound + rho);
        }
    });
    // Long enough for several batches, and fine enough for a segment's vertices to come in several parts.
    check(40, (spline::<T, D>(40), -6.0..-0.5), |(path, exponent): (_, f64)| {
        assert_measures_by_segment(&path, T::of(size(&path.segments().collect::<Vec<_>>()) * 10f64.powf(exponent)));
    });
}

#[track_caller]
fn assert_measures_by_segment<T: Real, const D: usize>(path: &Spline<T, D>, tolerance: T) {
    let mut expected = vec![(Location { segment: 0, t: T::zero() }, path.start())];
    for (segment, c) in path.segments().enumerate() {
        expected.extend(c.flatten_with_t(tolerance).unwrap().skip(1).map(|(t, p)| (Location { segment, t }, p)));
    }
    assert!(path.flatten_with_locations(tolerance).unwrap().eq(expected.iter().copied()));
    // Taken one by one, and then all the rest at once.
    let mut vertices = path.flatten(tolerance).unwrap();
    let mut taken: Vec<_> = vertices.by_ref().take(expected.len() / 3).collect();
    assert!(vertices.size_hint().0 <= expected.len() - taken.len());
    vertices.for_each(|vertex| taken.push(vertex));
    assert!(taken.into_iter().eq(expected.iter().map(|&(_, vertex)| vertex)));

    let total: f64 = path.segments().map(|c| c.cast::<f64>().length(0.0).unwrap()).sum();
    let rounding = path.rounding_allowance().f64() * path.segment_count() as f64;
    for accuracy in [tolerance, tolerance * T::of(1e-6)] {
        assert!((path.length(accuracy).unwrap().f64() - total).abs() <= accuracy.f64() + rounding);
    }
}

fn no_bit_pattern_hangs<T: Real, const D: usize>() {
    check(
        1500,
        (wild_curve::<T, D>(), uniform::<_, D>(wild::<T>()), wild::<T>(), wild::<T>()),
        |(c, to, tolerance, length)| {
            let bad = !c.is_finite() || !(tolerance >= T::zero());
            assert!(
                c.nearest(to)
                    .map_or(true, |found| c.is_finite() && found.distance.is_finite() && found.point.is_finite())
            );
            assert!(c.length(tolerance).map_or(true, |length| !bad && length.is_finite()));
            assert!(c.t_at_length(length, tolerance).map_or(true, |t| !bad && t >= T::zero() && t <= T::one()));
            assert!(c.flatten(tolerance).map_or(true, |points| !bad && points.take(300).all(Point::is_finite)));
            assert!(c.extrema().count() <= 2 * D);
            let (bounds, has_nan) = (c.bounding_box(), c.points().iter().any(|p| p.0.iter().any(|x| x.is_nan())));
            assert!(!has_nan || (0..D).any(|axis| bounds.min[axis].is_nan() && bounds.max[axis].is_nan()));
        },
    );
}

#[test]
fn bad_input_is_named() {
    let c = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    let broken = CubicBezier { p2: Point([f64::NAN, 0.0]), ..c };
    assert!(matches!(broken.length(0.1), Err(Error::NonFinite { point: 2, .. })));
    assert!(matches!(c.nearest((f64::INFINITY, 0.0)), Err(Error::BadArgument { name: "point", .. })));
    assert!(matches!(c.t_at_length(f64::NAN, 0.1), Err(Error::BadArgument { name: "length", .. })));
    assert_eq!(c.flatten(-1.0).err(), Some(Error::BadTolerance));
    assert_eq!(c.split_nearest((4.0, 9.0)), Ok(c.split(0.5)));
    let dot = Spline::from_points([(1.0, 1.0)]).unwrap();
    assert_eq!((dot.length(0.0), dot.nearest((0.0, 0.0)).err()), (Ok(0.0), Some(Error::Empty)));
    assert_eq!((dot.flatten(0.1).unwrap().count(), dot.flatten_with_locations(0.1).unwrap().count()), (1, 0));
}

#[test]
fn features_are_where_a_sign_changes() {
    let pause = CubicBezier::new((0.0, 0.0), (8.0, 1.0), (0.0, 2.0), (8.0, 3.0));
    assert_eq!((pause.derivative(0.5).x(), pause.extrema().count()), (0.0, 0));
    let wave = Spline::builder((-4.0, 0.0)).line_to((0.0, 0.0)).cubic_to((2.0, 4.0), (4.0, -4.0), (6.0, 0.0)).finish();
    assert!(wave.unwrap().inflections().eq([Location { segment: 1, t: 0.5 }]));
}

#[test]
fn a_length_that_overflows_is_refused() {
    let wide = CubicBezier::new((-f64::MAX, 0.0), (0.0, f64::MAX), (0.0, f64::MAX), (f64::MAX, 0.0));
    let path = Spline::try_from(wide).unwrap();
    let errors = [wide.length(1.0).err(), path.length(1.0).err(), path.length_table(1.0).err()];
    assert_eq!(errors, [Some(Error::OutOfRange); 3]);
}

#[test]
fn tolerance_zero_ends() {
    let c = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    assert_flattens(&c.cast::<f32>(), 0.0);
    assert!(c.flatten(0.0).unwrap().count() < 30_000_000);
}

#[test]
fn reported_inputs() {
    let cubic = |points: [[f64; 2]; 4]| CubicBezier::from(points);
    let quadratic = |points: [[f64; 2]; 3]| QuadraticBezier::new(points).to_cubic();

    let c = cubic([[461., 123.], [460.99999999999994, 123.00000000000004], [111., 319.], [111., 319.]]);
    let found = c.nearest((282.0379003395483, 223.21877580985594)).unwrap();
    assert!((found.t - 0.507547429735421).abs() < 1e-14 && (found.distance - 2.5983383626422588e-12).abs() < rho(&[c]));
    let found = quadratic([[0., 0.], [32.5, 20.], [65., 40.]]).nearest((90.0, 30.0)).unwrap();
    assert_eq!((found.t, found.distance), (1.0, 26.92582403567252));
    let c = cubic([[259., 322.], [272., 329.], [297., 341.], [350., 397.]]);
    for (x, y) in (240..370).flat_map(|x| (300..420).map(move |y| (f64::from(x), f64::from(y)))) {
        assert_nearest(&c, Point([x, y]));
    }

    for (c, length) in [
        (quadratic([[2685., -1251.], [2253., -1303.], [2253., -1303.]]), 435.11837469819636),
        (cubic([[377., 469.], [377., 468.], [377., 472.], [377., 472.]]), 3.3209876543209877),
        (
            quadratic([[335.43211, 69.71516199999999], [335.33051, 69.816762], [335.27971, 69.86756199999999]]),
            0.21552614690565983,
        ),
        (cubic([[0., 0.], [10., 0.], [-10., 0.], [20., 0.]]), 21.25),
    ] {
        for accuracy in [1e-3, 1e-9, 0.0] {
            assert!((c.length(accuracy).unwrap() - length).abs() <= accuracy + rho(&[c]));
        }
    }
    let c = cubic([[0., 0.], [33.333333333333336, 0.], [66.66666666666667, 33.333333333333336], [100., 100.]]);
    assert!(
        c.eval(c.t_at_length(100.0, 1e-6).unwrap()).distance(Point([76.39266633170911, 58.35839469267842])) <= 1e-6
    );

    assert!(assert_flattens(&cubic([[0., 0.], [0., 0.], [50., 70.], [100., 100.]]).cast::<f32>(), 0.1) > 1);
    assert_flattens(&cubic([[6., 400.], [150., 80.], [500., 400.], [695., 193.]]).cast::<f32>(), 0.01);
    assert_eq!(assert_flattens(&cubic([[0., 0.]; 4]), 0.01), 1);

    let (a, b) = (21.1456, 221.1456);
    let polygon = [
        [a, a],
        [a, a],
        [a, a],
        [200., 0.],
        [200., 0.],
        [200., 0.],
        [b, b],
        [b, b],
        [b, b],
        [a, b],
        [a, b],
        [a, b],
        [a, a],
    ];
    for (found, min, max) in [
        (
            cubic([[612.547, 109.3261], [579.967, -19.4422], [428.0344, -19.4422], [395.4374, 109.3261]])
                .bounding_box(),
            [395.4374, 12.749875],
            [612.547, 109.3261],
        ),
        (cubic([[0., 0.], [-2., -3.], [-1., -4.], [0., -3.]]).bounding_box(), [-1.1547005383792515, -3.375], [0., 0.]),
        (Spline::from_points(polygon).unwrap().bounding_box(), [a, 0.], [b, b]),
    ] {
        assert!(found.min.distance(Point(min)) < 1e-13 && found.max == Point(max));
    }
}

fn corpus_measures_are_true<T: Real>() {
    let mut random = Random(8);
    let (mut ours, mut peers) = (0, 0);
    for wide in corpus::cubics() {
        let (c, size) = (wide.cast::<T>(), size(&[wide]));
        let offset = Point([random.between(-1.0, 1.0), random.between(-1.0, 1.0)]) * (size * random.unit().powi(4));
        assert_nearest(&c, (wide.eval(random.unit()) + offset).cast());
        assert_tight_box(&c);
        assert_lengths(&c, 10f64.powf(random.between(-14.0, -2.0)), random.unit());
        ours += assert_flattens(&c, T::of(size / 1000.0));
        let [p0, p1, p2, p3] = wide.points().map(|Point([x, y])| kurbo::Point::new(x, y));
        let path = [kurbo::PathEl::MoveTo(p0), kurbo::PathEl::CurveTo(p1, p2, p3)];
        kurbo::flatten(path, size / 1000.0, |element| {
            peers += usize::from(matches!(element, kurbo::PathEl::LineTo(_)));
        });
    }
    println!("{ours} edges, against kurbo's {peers}");
    assert!(ours * 100 <= peers * 105);
}

#[cfg(feature = "svg")]
#[test]
#[ignore = "needs the corpus"]
fn corpus_paths_measure_as_their_segments_do() {
    for (index, path) in corpus::splines().iter().enumerate() {
        let tolerance = path.bounding_box().size().length() * 0.25 / [32.0, 250.0, 2000.0][index % 3];
        assert_measures_by_segment(path, tolerance);
        assert_measures_by_segment(&path.cast::<f32>().unwrap(), tolerance as f32);
        path.segments().for_each(|c| _ = assert_flattens(&c, tolerance));
    }
}
