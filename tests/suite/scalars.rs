//! Other types than `f32` and `f64`, and very many dimensions.

use std::fmt::Debug;

use crate::common::generate::{curve_and_t, parameter, shape, wild, wild_curve};
use crate::common::*;
use autodiff::F1 as Dual;
use casteljau::{Bezier, CubicBezier, Float, Join, MergeError, Point, Simplify, Spline, Stroke, distance};
use ordered_float::OrderedFloat;
use proptest::prelude::*;

const WAVE: CubicBezier<f64> = CubicBezier::from_array([[0.0, 0.0], [1.0, 8.0], [7.0, 9.0], [8.0, 0.0]]);

/// What the core makes of two curves and two numbers, as text that does not show the scalar type.
fn core_results<T: Float + Debug>(a: CubicBezier<f64>, b: CubicBezier<f64>, t: f64, tolerance: f64) -> String {
    let (a, b, t, tolerance) = (a.cast::<T>(), b.cast::<T>(), T::from(t).unwrap(), T::from(tolerance).unwrap());
    let wide = |x: T| x.to_f64().unwrap();
    let (left, right) = a.split(t);
    let pairs = [(left, right), (left, CubicBezier { p0: left.p3, ..b }), (a, b)].repeat(11);
    let mut merges = Vec::new();
    CubicBezier::merge_many(&pairs, tolerance, &mut merges);
    merges.splice(3.., pairs[..3].iter().map(|(left, right)| left.merge_within(right, tolerance)));
    let merges: Vec<_> = merges.iter().map(|m| m.map(|m| (m.curve.cast::<f64>(), wide(m.t), wide(m.error)))).collect();
    let pieces: Vec<_> = a.split_many(&[t * t, t]).collect();
    let run = CubicBezier::merge_all(&pieces, tolerance).map(|run| (run.curve.cast::<f64>(), wide(run.error)));
    let points = [Some(a.eval(t)), Some(a.eval_accurate(t)), a.tangent(t)].map(|p| p.map(Point::cast::<f64>));
    let features = (a.extrema().map(wide).collect::<Vec<_>>(), a.inflections().map(wide).collect::<Vec<_>>());
    format!("{merges:?}\n{run:?}\n{points:?}\n{features:?} {:?}", a.curvature(t).map(wide))
}

#[test]
fn a_type_that_orders_nan_gives_the_results_of_f64() {
    let curve = || prop_oneof![3 => curve_and_t::<f64, 2>(), 1 => (wild_curve::<f64, 2>(), parameter::<f64>())];
    let tolerance = prop_oneof![Just(0.0), 0.0..1.0, Just(f64::NAN), wild::<f64>()];
    check(3000, (curve(), curve(), tolerance), |((a, t), (b, _), tolerance)| {
        assert_eq!(core_results::<OrderedFloat<f64>>(a, b, t, tolerance), core_results::<f64>(a, b, t, tolerance));
    });
    let cusp = CubicBezier::new((0.0, 0.0), (8.0, 8.0), (0.0, 8.0), (8.0, 0.0)).cast::<OrderedFloat<f64>>();
    let (left, right) = cusp.split_half();
    assert_eq!(left.merge(&right).unwrap().curve, cusp);
    assert_eq!(left.merge_within(&right, OrderedFloat(f64::NAN)), Err(MergeError::BadTolerance));
}

/// The same for the layers around the core. `x` is the argument that may be NaN, and the rest is in order.
fn outer_results<T: Float + Debug>(a: CubicBezier<f64>, b: CubicBezier<f64>, x: f64) -> Vec<String> {
    let (a, b, x, fine) = (a.cast::<T>(), b.cast::<T>(), T::from(x).unwrap(), T::from(0.01).unwrap());
    let mut path = Spline::from_segments([a, CubicBezier { p0: a.p3, ..b }]).unwrap();
    macro_rules! texts {
        ($($call:expr),* $(,)?) => { vec![$(format!("{}: {:?}", stringify!($call), $call)),*] };
    }
    texts![
        a.bounding_box().inflate(x).contains((x, fine)),
        a.nearest((x, fine)),
        a.length(x),
        a.t_at_length(x, fine),
        a.flatten(x).map(Iterator::count),
        a.to_quadratics(x),
        a.intersections(&b).map(Iterator::collect::<Vec<_>>),
        a.solve_coordinate(0, x).map(Iterator::collect::<Vec<_>>),
        a.y_at_x(x),
        distance::frechet([a], [b], x),
        Spline::circle(a.p0, x, fine),
        Spline::fit(a.points(), x),
        path.length(x),
        path.length_table(fine).and_then(|table| table.t_at_length(x)),
        path.evenly_spaced(5, x).map(Iterator::count),
        path.flatten(x).map(Iterator::count),
        path.winding((x, fine)),
        path.joint(1, x),
        path.merge_segments(x),
        path.simplify_with(&Simplify::within(fine).with_corner_angle(x)),
        path.delete_node(1),
        path.stroke(&Stroke::new(x).with_dashes([T::one()], x), fine),
        path.offset(x, Join::Miter, x, fine),
        path.insert_node((0, x)),
    ]
}

#[test]
fn a_type_that_orders_nan_gives_the_results_of_f64_in_every_layer() {
    check(150, (shape::<2>(), shape::<2>(), prop_oneof![Just(f64::NAN), 0.01..1.0]), |((a, _), (b, _), x)| {
        for (ordered, plain) in outer_results::<OrderedFloat<f64>>(a, b, x).iter().zip(&outer_results::<f64>(a, b, x)) {
            assert_eq!(ordered, plain);
        }
    });
}

#[test]
fn a_dual_number_keeps_its_derivative_in_t_at_the_ends_too() {
    let curve = WAVE.cast::<Dual>();
    for t in [0.0, 0.3, 1.0] {
        let (dual, mut batch) = (Dual::var(t), [Point::zero()]);
        curve.eval_many(&[dual], &mut batch);
        let ways = [
            curve.eval(dual),
            batch[0],
            curve.split(dual).0.p3,
            curve.split(dual).1.p0,
            curve.subsegment(Dual::cst(0.1)..dual).p3,
            curve.construction(dual).point,
            curve.eval_accurate(dual),
            curve.eval_polynomial(dual),
            curve.eval_matrix(dual),
            Bezier::from(curve).eval(dual),
        ];
        for (way, point) in ways.into_iter().enumerate() {
            assert!(point.cast::<f64>().distance(WAVE.eval(t)) < 1e-13);
            assert!(Point(point.0.map(|x| x.dx)).distance(WAVE.derivative(t)) < 1e-12, "way {way} at {t}");
        }
        assert_eq!(curve.eval(dual).cast::<f64>(), WAVE.eval(t));
        assert!(Point(curve.second_derivative(dual).0.map(|x| x.dx)).distance(WAVE.third_derivative()) < 1e-12);
    }
}

#[test]
fn a_merge_passes_on_the_derivative_of_a_handle() {
    let cusp = CubicBezier::new((0.0, 0.0), (8.0, 8.0), (0.0, 8.0), (8.0, 0.0));
    for (curve, cuts) in [(WAVE, &[0.3][..]), (WAVE, &[0.2, 0.3, 0.9]), (cusp, &[0.5])] {
        let mut curve = curve.cast::<Dual>();
        curve.p1[1].dx = 1.0;
        let pieces: Vec<_> = curve.split_many(&cuts.iter().map(|&t| Dual::cst(t)).collect::<Vec<_>>()).collect();
        let merged = CubicBezier::merge_all(&pieces, Dual::cst(0.0)).unwrap().curve;
        assert!(merged.p1.cast::<f64>().distance(curve.p1.cast()) < 1e-12);
        // At a cusp the merge has no derivative, since any motion of a handle takes the cusp away.
        assert!(cuts == [0.5] || (merged.p1[1].dx - 1.0).abs() < 1e-9 && merged.p2[1].dx.abs() < 1e-9);
    }
    check(300, curve_and_t::<f64, 2>(), |(c, t)| {
        let (left, right) = c.cast::<Dual>().split(Dual::cst(t));
        assert!(left.merge(&right).is_ok_and(|merged| merged.error.x <= rho(&[c])));
    });
}

#[test]
fn many_dimensions_fit_a_small_stack() {
    let work = || {
        let mut random = Random(9);
        let curve = CubicBezier::<f64, 256>::from([(); 4].map(|()| [(); 256].map(|()| random.unit())));
        for cuts in [&[0.4][..], &[1e-4], &[0.2, 0.7]] {
            let mut pieces: Vec<_> = curve.split_many(cuts).collect();
            assert!(CubicBezier::merge_all(&pieces, 0.0).is_ok());
            pieces[1].p1 += Point([(); 256].map(|()| random.between(-1e-4, 1e-4)));
            let (pairs, mut batch) = (vec![(pieces[0], pieces[1]); 40], Vec::new());
            CubicBezier::merge_many(&pairs, 1e-3, &mut batch);
            assert!(batch.iter().all(Result::is_ok) && CubicBezier::merge_all(&pieces, 1e-3).is_ok());
            assert!(CubicBezier::merge_all(&pieces, 1e-9).is_err());
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}
