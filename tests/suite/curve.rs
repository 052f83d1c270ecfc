//! Evaluation, derivatives and split, against exact rationals.

use crate::common::exact::{self, coordinate_error, nearest_f64};
use crate::common::generate::{curve, curve_and_t, everyday, parameter, wild, wild_curve};
use crate::common::*;
use casteljau::matrix::{self, BasisTable, Subdivision};
use casteljau::{Bezier, CubicBezier, LinearBezier, Point, QuadraticBezier};
use proptest::collection::vec;
use proptest::prelude::*;

in_every_space!(
    each_form_meets_its_rounding_bound,
    polynomial_form_converts_back,
    pieces_meet_their_rounding_bound,
    split_is_exact_where_promised,
    all_ways_to_split_agree,
    subdivision_matrices_compose,
    points_stay_in_the_convex_hull,
    reversal_and_affine_maps_commute_with_eval,
    derivatives_are_true,
    tangent_is_the_direction_of_travel,
    batch_equals_scalar,
    other_degrees_evaluate_and_split,
    raising_keeps_every_point,
    accurate_eval_has_twice_the_precision,
    no_bit_pattern_panics,
);
in_both_precisions!(
    curvature_is_true,
    straight_curves_have_no_curvature,
    curvature_is_true_beside_a_retracted_handle,
    cusps_and_pauses_are_no_features,
    published_matrices,
    published_curve,
    lengths_survive_any_scale,
    accurate_eval_resolves_a_triple_root
);

fn each_form_meets_its_rounding_bound<T: Real, const D: usize>() {
    check(1500, curve_and_t::<T, D>(), |(c, t)| {
        let (truth, ulp) = (exact::eval(&c.points(), t), ulp(&[c]));
        assert!(coordinate_error(c.eval(t), &truth) <= 7.5 * ulp);
        assert!(coordinate_error(c.eval_matrix(t), &truth) <= 33.0 * ulp);
        assert!(coordinate_error(c.eval_polynomial(t), &truth) <= 56.0 * ulp);
    });
}

fn polynomial_form_converts_back<T: Real, const D: usize>() {
    check(500, curve::<T, D>(), |c| {
        let back = CubicBezier::from(casteljau::CubicPolynomial::from(c));
        for (a, b) in back.points().into_iter().zip(c.points()) {
            assert!(a.distance(b).f64() <= 56.0 * ulp(&[c]));
        }
    });
}

fn pieces_meet_their_rounding_bound<T: Real, const D: usize>() {
    check(500, (curve_and_t::<T, D>(), parameter::<T>()), |((c, a), b)| {
        let (left, right) = c.split(a);
        let by_matrix = Subdivision::new(a..b).apply(&c);
        let (zero, one) = (T::zero(), T::one());
        let cases =
            [(left, zero, a, 7.5), (right, a, one, 7.5), (c.subsegment(a..b), a, b, 7.5), (by_matrix, a, b, 10.0)];
        for (piece, from, to, bound) in cases {
            for (point, truth) in piece.points().into_iter().zip(exact::subsegment(&c, from, to)) {
                assert!(coordinate_error(point, &truth) <= bound * ulp(&[c]));
            }
        }
    });
}

fn split_is_exact_where_promised<T: Real, const D: usize>() {
    check(3000, (curve_and_t::<T, D>(), any::<bool>()), |((c, t), negate)| {
        // Negating makes −0 coordinates.
        let c = if negate { c.map(|p| -p) } else { c };
        assert_eq!([c.eval(T::zero()), c.eval(T::one())].map(bits), [c.p0, c.p3].map(bits));
        let (left, right) = c.split(t);
        assert_eq!([left.p0, left.p3, right.p0, right.p3].map(bits), [c.p0, c.eval(t), c.eval(t), c.p3].map(bits));
        assert!(c.p1 != c.p0 || left.p1 == left.p0);
        assert!(c.p2 != c.p3 || right.p2 == right.p3);
        for axis in (0..D).filter(|&axis| c.points().iter().all(|p| p[axis] == c.p0[axis])) {
            assert!(left.points().iter().chain(&right.points()).all(|p| p[axis] == c.p0[axis]));
        }
    });
}

fn all_ways_to_split_agree<T: Real, const D: usize>() {
    check(1000, (curve_and_t::<T, D>(), vec(parameter::<T>(), 0..5)), |((c, t), ts)| {
        let (left, right) = c.split(t);
        assert_eq!((c.subsegment(T::zero()..t), c.subsegment(t..T::one())), (left, right));
        assert_eq!(c.split_half(), c.split(T::of(0.5)));
        assert_eq!(c.subsegment(t..t).points(), [c.eval(t); 4]);
        let steps = c.construction(t);
        assert_eq!(steps.first, [c.p0.lerp(c.p1, t), c.p1.lerp(c.p2, t), c.p2.lerp(c.p3, t)]);
        assert_eq!(steps.second, [0, 1].map(|i| steps.first[i].lerp(steps.first[i + 1], t)));
        assert_eq!(steps.point, c.eval(t));

        let ends = [&[T::zero()], &ts[..], &[T::one()]].concat();
        assert_eq!(c.split_many(&ts).len(), ts.len() + 1);
        for (piece, range) in c.split_many(&ts).zip(ends.windows(2)) {
            assert_eq!([piece.p0, piece.p3].map(bits), [c.eval(range[0]), c.eval(range[1])].map(bits));
            assert_eq!(piece, c.subsegment(range[1]..range[0]).reverse());
        }
    });
}

fn subdivision_matrices_compose<T: Real, const D: usize>() {
    check(500, (curve::<T, D>(), proptest::array::uniform4(parameter::<T>())), |(c, [a, b, e, f])| {
        let composed = Subdivision::new(a..b).then(&Subdivision::new(e..f)).apply(&c);
        for (p, q) in composed.points().into_iter().zip(c.subsegment(a..b).subsegment(e..f).points()) {
            assert!(p.distance(q).f64() <= 40.0 * ulp(&[c]));
        }
    });
}

fn points_stay_in_the_convex_hull<T: Real, const D: usize>() {
    check(2000, (curve_and_t::<T, D>(), proptest::array::uniform::<_, D>(-1.0..1.0)), |((c, t), direction)| {
        let point = c.eval(t);
        for axis in 0..D {
            assert!(c.points().iter().any(|p| p[axis] <= point[axis]));
            assert!(c.points().iter().any(|p| p[axis] >= point[axis]));
        }
        let height = |p: Point<T, D>| p.cast::<f64>().dot(Point(direction));
        assert!(height(point) <= c.points().map(height).into_iter().fold(f64::MIN, f64::max) + rho(&[c]));
    });
}

fn reversal_and_affine_maps_commute_with_eval<T: Real, const D: usize>() {
    check(1000, (everyday::<T, D>(), parameter::<T>(), -2.0..2.0), |((c, _), t, shear)| {
        assert!(c.reverse().eval(T::one() - t).distance(c.eval(t)).f64() <= rho(&[c]));
        let shift = T::of(magnitude(&[c]));
        let affine = |p: Point<T, D>| Point([p[0] * T::of(shear) + p[D - 1], shift - p[0]]);
        assert!(c.map(affine).eval(t).distance(affine(c.eval(t))).f64() <= 3.0 * rho(&[c]));
    });
}

fn derivatives_are_true<T: Real, const D: usize>() {
    check(500, curve_and_t::<T, D>(), |(c, t)| {
        for (order, value) in [(1, c.derivative(t)), (2, c.second_derivative(t)), (3, c.third_derivative())] {
            assert!(coordinate_error(value, &exact::derivative(&c, t, order)) <= 128.0 * ulp(&[c]));
        }
    });
}

fn tangent_is_the_direction_of_travel<T: Real, const D: usize>() {
    check(1500, curve_and_t::<T, D>(), |(c, t)| {
        let derivative = |order| Point(exact::derivative(&c, t, order).each_ref().map(nearest_f64));
        let Some(order) = (1..=3).find(|&order| derivative(order) != Point::zero()) else {
            return assert_eq!(c.tangent(t), None);
        };
        let truth = derivative(order) * if order == 2 && t == T::one() { -1.0 } else { 1.0 };
        let epsilon = T::epsilon().f64();
        // Twice the working precision runs out when the velocity cancels to ε² of its terms.
        let cancellation = (size(&[c]) / truth.length() * epsilon).min(1.0 / epsilon);
        let miss = c.tangent(t).unwrap().cast::<f64>().distance(truth / truth.length());
        assert!(miss <= 16.0 * epsilon * (1.0 + cancellation), "off by {miss}");
    });
}

#[test]
fn the_tangent_at_a_cusp_that_is_nearly_a_pause_is_true() {
    let [x, y] = [[93.057434f32, 18.697105, 93.05744, 18.697098], [581.19434, 569.7719, 581.19434, 569.7719]];
    let curve = CubicBezier::from([0, 1, 2, 3].map(|i| [x[i], y[i]]));
    assert_eq!(curve.tangent(0.5), Some(Point([-1.0, 0.0])));
}

fn curvature_is_true<T: Real>() {
    check(1000, curve_and_t::<T, 2>(), |(c, t)| {
        let [v, a] = [1, 2].map(|order| Point(exact::derivative(&c, t, order).each_ref().map(nearest_f64)));
        let speed = v.length();
        if speed > 1e-3 * size(&[c]) {
            let truth = (v / speed).cross(a) / speed / speed;
            let slack = 256.0 * T::epsilon().f64() * size(&[c]) / speed / speed;
            // Where a straight curve turns back, the rounding of its points alone gives it a curvature.
            let is_straight = (v / size(&[c])).cross(a / size(&[c])).abs() <= 72.0 * T::epsilon().f64();
            let is_true = |found: T, truth: f64| (found.f64() - truth).abs() <= slack || is_straight && found.is_zero();
            assert!(is_true(c.signed_curvature(t).unwrap(), truth));
            let lifted = c.map(|p| Point([p.x(), T::zero(), p.y()]));
            assert!(is_true(lifted.curvature(t).unwrap(), truth.abs()));
        }
    });
    let of = |points: [[f64; 2]; 4]| CubicBezier::from(points).cast::<T>();
    assert_eq!(of([[0., 0.], [0., 0.], [3., 7.], [3., 7.]]).curvature(T::zero()), Some(T::zero()));
    assert_eq!(of([[0., 0.], [0., 0.], [3., 7.], [9., 7.]]).curvature(T::zero()), None);
    assert_eq!(of([[1., 2.]; 4]).curvature(T::zero()), None);
}

fn straight_curves_have_no_curvature<T: Real>() {
    check(1000, (curve_and_t::<T, 2>(), proptest::array::uniform4(-9..9)), |((c, t), steps)| {
        let on_a_line = CubicBezier::from(steps.map(|step: i32| [3 * step + 1, 7 * step].map(|x| T::of(x.into()))));
        for straight in [CubicBezier::line(c.p0, c.p3), on_a_line] {
            let expected = (straight.points() != [straight.p0; 4]).then(T::zero);
            assert_eq!([straight.curvature(t), straight.signed_curvature(t)], [expected; 2]);
            assert_eq!(straight.inflections().count(), 0);
        }
        assert_eq!(CubicBezier::line(c.p0, c.p3).extrema().count(), 0);
    });
    assert_eq!(CubicBezier::line((0.0, 0.0), (1.0, 3.0)).curvature(0.9999999999999999), Some(0.0));
}

fn curvature_is_true_beside_a_retracted_handle<T: Real>() {
    let c = CubicBezier::new((0.3, -1.0), (1.0, 3.1), (4.7, 2.0), (4.7, 2.0)).cast::<T>();
    for steps in [1.0, 7.0, 1000.0] {
        let t = T::one() - T::epsilon() * T::of(steps);
        let [[vx, vy], [ax, ay]] = [1, 2].map(|order| exact::derivative(&c, t, order));
        let truth = nearest_f64(&(&vx * ay - &vy * ax)) / nearest_f64(&vx).hypot(nearest_f64(&vy)).powi(3);
        assert!((c.signed_curvature(t).unwrap().f64() / truth - 1.0).abs() < 32.0 * T::epsilon().f64());
    }
}

fn cusps_and_pauses_are_no_features<T: Real>() {
    let whole = || proptest::array::uniform2((-300..300).prop_map(f64::from)).prop_map(Point);
    check(3000, (whole(), whole(), 1..30, 1..30), |(a, b, before, after): (_, _, i32, i32)| {
        // The velocity is (after·u − before·(1 − u)) times a linear factor, in whole numbers that `f32` holds.
        let (p, q) = (f64::from(before), f64::from(after));
        let with_factor = |a: Point<f64>, b: Point<f64>| {
            let (p1, middle) = (a * (-2.0 * p), a * q - b * p);
            CubicBezier::new(Point::zero(), p1, p1 + middle, p1 + middle + b * (2.0 * q)).cast::<T>()
        };
        assert_eq!(with_factor(a, b).inflections().count(), 0);
        assert_eq!(with_factor(a * -p, a * q).extrema().count(), 0);
    });
    let of = |points: [[f64; 2]; 4]| CubicBezier::from(points).cast::<T>();
    let cusp = of([[0., 0.], [-4., -6.], [5., 0.], [-13., 18.]]);
    assert_eq!((cusp.inflections().count(), cusp.curvature(T::of(0.25))), (0, None));
    assert_eq!(of([[0., 0.], [1., 1.], [-4., 2.], [21., 3.]]).extrema().count(), 0);
    assert_eq!(of([[0., 0.], [1., 1.], [-4.01, 2.], [21., 3.]]).extrema().count(), 2);
}

fn batch_equals_scalar<T: Real, const D: usize>() {
    let ts = vec(prop_oneof![parameter::<T>(), wild::<T>()], 0..200);
    check(150, (prop_oneof![curve::<T, D>(), wild_curve::<T, D>()], ts), |(c, ts)| {
        let mut out = vec![Point::zero(); ts.len()];
        let assert_equal = |out: &[Point<T, D>], scalar: &dyn Fn(T) -> Point<T, D>| {
            assert!(out.iter().zip(&ts).all(|(&point, &t)| bits(point) == bits(scalar(t))));
        };
        c.eval_many(&ts, &mut out);
        assert_equal(&out, &|t| c.eval(t));
        c.to_polynomial().eval_many(&ts, &mut out);
        assert_equal(&out, &|t| c.eval_polynomial(t));
        BasisTable::new(ts.clone()).apply(&c, &mut out);
        assert_equal(&out, &|t| c.eval_matrix(t));
    });
}

fn no_bit_pattern_panics<T: Real, const D: usize>() {
    check(3000, (wild_curve::<T, D>(), wild::<T>(), wild::<T>()), |(c, a, b)| {
        assert_eq!(bits(c.split(a).0.p3), bits(c.eval(a)));
        assert_eq!(bits(c.subsegment(a..b).p3), bits(c.eval(b)));
        assert!(c.tangent(a).is_none_or(|unit| (unit.length().f64() - 1.0).abs() < 1e-6));
        assert!(c.curvature(a).is_none_or(|curvature| curvature.is_finite()));
        assert!(!a.is_nan() || c.eval(a)[0].is_nan());
    });
}

fn other_degrees_evaluate_and_split<T: Real, const D: usize>() {
    fn assert_true<T: Real, const N: usize, const D: usize>(c: Bezier<T, N, D>, t: T, ulp: f64) {
        let bound = 2.5 * (N - 1) as f64 * ulp;
        let (left, right) = c.split(t);
        assert_eq!([left.points[N - 1], right.points[0]], [c.eval(t); 2]);
        for i in 0..N {
            let blossom = |fill: T, count| {
                exact::blossom(&c.points, &(0..N - 1).map(|k| if k < count { fill } else { t }).collect::<Vec<_>>())
            };
            assert!(coordinate_error(left.points[i], &blossom(T::zero(), N - 1 - i)) <= bound);
            assert!(coordinate_error(right.points[i], &blossom(T::one(), i)) <= bound);
        }
    }
    check(200, curve_and_t::<T, D>(), |(c, t)| {
        let ulp = ulp(&[c]);
        assert_true(Bezier::new([c.p0]), t, ulp);
        assert_true(LinearBezier::new([c.p0, c.p3]), t, ulp);
        assert_true(QuadraticBezier::new([c.p0, c.p1, c.p3]), t, ulp);
        assert_true(Bezier::new([c.p0, c.p2, c.p1, c.p3, c.p0, c.p1]), t, ulp);
        assert_eq!(Bezier::from(c).eval(t), c.eval(t));
    });
}

fn accurate_eval_has_twice_the_precision<T: Real, const D: usize>() {
    check(700, curve_and_t::<T, D>(), |(c, t)| assert_accurate(&c, t));
}

fn assert_accurate<T: Real, const D: usize>(c: &CubicBezier<T, D>, t: T) {
    let epsilon = T::epsilon().f64();
    for axis in 0..D {
        let values = c.map(|p| Point([p[axis]]));
        let truth = exact::eval(&values.points(), t);
        let absolute = nearest_f64(&exact::eval(&values.points().map(|p| Point([p[0].abs()])), t)[0]);
        let underflow = T::min_positive_value().f64();
        let bound = epsilon / 2.0 * nearest_f64(&truth[0]).abs() + 256.0 * epsilon * epsilon * absolute + underflow;
        assert!(coordinate_error(Point([c.eval_accurate(t)[axis]]), &truth) <= bound);
    }
}

fn accurate_eval_resolves_a_triple_root<T: Real>() {
    // (4t − 1)³.
    let c = CubicBezier::from([[-1.0], [3.0], [-9.0], [27.0]]).cast::<T>();
    let mut plain_is_noise = false;
    for step in 1..200 {
        let t = T::of(0.25) + T::of(f64::from(step) / 397.0) * T::epsilon().cbrt();
        assert_accurate(&c, t);
        let truth = exact::eval(&c.points(), t);
        plain_is_noise |= coordinate_error(c.eval(t), &truth) > 0.5 * nearest_f64(&truth[0]);
        assert!(coordinate_error(c.eval_accurate(t), &truth) < 0.5 * nearest_f64(&truth[0]));
    }
    assert!(plain_is_noise);
}

fn raising_keeps_every_point<T: Real, const D: usize>() {
    check(1000, curve_and_t::<T, D>(), |(c, t)| {
        let (line, quadratic) = (LinearBezier::new([c.p0, c.p3]), QuadraticBezier::new([c.p0, c.p1, c.p3]));
        assert!(coordinate_error(CubicBezier::from(line).eval(t), &exact::eval(&line.points, t)) <= rho(&[c]));
        assert!(
            coordinate_error(CubicBezier::from(quadratic).eval(t), &exact::eval(&quadratic.points, t)) <= rho(&[c])
        );
        assert_eq!(CubicBezier::from(Bezier::from(c).reverse()), c.reverse());
        assert_eq!(c.rounding_allowance().f64(), rho(&[c]));
    });
}

/// The matrices printed by Kaleem and Abrahamsen (2000).
fn published_matrices<T: Real>() {
    let eighths = |rows: [[i32; 4]; 4]| rows.map(|row| row.map(|n| T::of(f64::from(n) / 8.0)));
    let (zero, half, one) = (T::zero(), T::of(0.5), T::one());
    assert_eq!(Subdivision::new(zero..half).rows(), eighths([[8, 0, 0, 0], [4, 4, 0, 0], [2, 4, 2, 0], [1, 3, 3, 1]]));
    assert_eq!(Subdivision::new(half..one).rows(), eighths([[1, 3, 3, 1], [0, 2, 4, 2], [0, 0, 4, 4], [0, 0, 0, 8]]));
    let (basis, inverse) = (matrix::basis::<T>(), matrix::inverse_basis::<T>());
    assert_eq!(basis, eighths([[8, 0, 0, 0], [-24, 24, 0, 0], [24, -48, 24, 0], [-8, 24, -24, 8]]));
    for (i, j) in (0..16).map(|n| (n / 4, n % 4)) {
        let entry = (0..4).fold(zero, |sum, k| sum + inverse[i][k] * basis[k][j]);
        assert!((entry - if i == j { one } else { zero }).abs() <= T::epsilon());
    }
}

/// The curve and the thousand parameters of Pipenbrinck (1999).
fn published_curve<T: Real>() {
    let c = CubicBezier::new((40.0, 100.0), (80.0, 20.0), (150.0, 180.0), (260.0, 100.0)).cast::<T>();
    assert_eq!(c.eval(T::of(0.5)), Point([123.75, 100.0]).cast());
    for t in (0..1000).map(|i| T::of(f64::from(i) / 999.0)) {
        assert!(coordinate_error(c.eval(t), &exact::eval(&c.points(), t)) <= 7.5 * ulp(&[c]));
    }
}

fn lengths_survive_any_scale<T: Real>() {
    for unit in [T::min_positive_value() * T::epsilon(), T::min_positive_value(), T::one(), T::max_value() / T::of(8.0)]
    {
        let vector = Point([T::of(3.0), T::of(-4.0)]) * unit;
        assert!((vector.length() / unit - T::of(5.0)).abs() <= T::of(8.0) * T::epsilon());
        assert!(vector.normalize().unwrap().distance(Point([0.6, -0.8]).cast()) <= T::epsilon());
    }
    assert_eq!(Point::<T>::zero().normalize(), None);
    assert_eq!(Point([T::nan(), T::one()]).normalize(), None);
}

#[test]
fn extreme_proportions_keep_their_accuracy() {
    let speck = CubicBezier::new((1e300, 0.0), (1e300, 1e-300), (1e300, 2e-300), (1e300, 4e-300));
    assert_eq!(speck.tangent(0.5), Some(Point([0.0, 1.0])));
    let fading = CubicBezier::from([[0.1], [0.0], [0.0], [0.0]]);
    for step in 1..50 {
        assert_accurate(&fading, 1.0 - f64::from(step) * 3.7e-13);
    }
    assert_accurate(&CubicBezier::<f32, 1>::from([[0.0], [0.0], [0.0], [1e18]]), 1e-16);
    let lopsided = CubicBezier::from([[1e-300], [1e300], [1e300], [-0.0]]);
    assert_eq!([0.0, 1.0].map(|t| bits(lopsided.eval_accurate(t))), [lopsided.p0, lopsided.p3].map(bits));
}

#[test]
fn points_and_curves_follow_rust_habits() {
    let points = [Point::new(0.0, 0.5), Point::new(1.0, 8.0), Point::new(7.0, 9.0), Point::new(8.0, -1.0)];
    let curve = CubicBezier::try_from(&points[..]).unwrap();
    assert_eq!(
        curve,
        CubicBezier::new(
            points.first().unwrap(),
            [(1.0, 8.0)].first().unwrap(),
            [[7.0, 9.0]].first().unwrap(),
            points[3]
        )
    );
    assert!(CubicBezier::try_from(&points[1..]).is_err() && Point::<f64, 2>::try_from(&[1.0, 2.0, 3.0][..]).is_err());
    assert_eq!(Point::try_from(&[1.0, 8.0][..]).ok(), Some(points[1]));
    assert_eq!(points.iter().sum::<Point<f64>>(), Point([16.0, 16.5]));
    assert_eq!(format!("{curve:.1}"), "[(0.0, 0.5), (1.0, 8.0), (7.0, 9.0), (8.0, -1.0)]");
    assert_eq!(QuadraticBezier::<f32, 1>::default().to_string(), "[(0), (0), (0)]");
    assert_eq!(casteljau::CubicPolynomial::default().to_bezier(), CubicBezier::from([[0.0; 2]; 4]));
    assert_eq!(Point([1.0, 2.0, 3.0]).cross_3d(Point([-4.0, 5.0, 7.0])), Point([-1.0, -19.0, 13.0]));
    // This path must stay unambiguous.
    assert_eq!(Point::cross(points[1], points[2]), -47.0);
}

#[test]
fn accurate_eval_extrapolates_far() {
    let cube = CubicBezier::<f32, 1>::from([[0.0], [0.0], [0.0], [1.0]]);
    assert_eq!([-4096.0, 4096.0].map(|t| cube.eval_accurate(t)[0]), [-(4096f32.powi(3)), 4096f32.powi(3)]);
}

#[test]
fn casting_rounds_and_overflows_to_infinity() {
    assert_eq!(Point([0.1, 1e300]).cast::<f32>(), Point([0.1f32, f32::INFINITY]));
}

#[test]
#[should_panic(expected = "one output point for each parameter")]
fn unequal_slices_panic() {
    CubicBezier::line((0.0, 0.0), (1.0, 1.0)).eval_many(&[0.5], &mut []);
}

#[test]
fn reported_splits() {
    let c = CubicBezier::new((-103.0, -231.0), (-61.0, -240.0), (-31.009, -245.0), (6.0, -245.0));
    let (left, right) = c.split(0.386637);
    let joint = [-58.56963226311084, -239.58754330527702];
    let expected = [
        [[-103.0, -231.0], [-86.761246, -234.479733], [-72.31769543075592, -237.361513320924], joint],
        [joint, [-36.759631490561155, -243.118929151155], [-16.699951267, -245.0], [6.0, -245.0]],
    ];
    for (piece, expected) in [left, right].into_iter().zip(expected) {
        assert!(piece.points().into_iter().zip(expected).all(|(p, q)| p.distance(Point(q)) <= rho(&[c])));
    }
    assert_eq!((left.p0, left.p3, right.p3), (c.p0, right.p0, c.p3));

    let c = CubicBezier::new((100.0, 25.0), (100.0, 25.0), (110.0, 100.0), (150.0, 195.0));
    assert_eq!(c.subsegment(0.0..0.0).points(), [c.p0; 4]);

    let edge = CubicBezier::line((568.18950081, 176.0), (25.189500810000002, 176.0));
    assert_eq!(edge.eval(1.0), edge.p3);
}

#[test]
fn reported_tangents() {
    let cases = [
        ([[0., 0.], [1e-14, 0.], [1000., 1000.], [1000., 1000.]], 1e-14, [0.7072834916071545, 0.7069300265938576]),
        ([[0., 0.], [0., 0.], [15., 0.], [15., 0.]], 1.0, [1.0, 0.0]),
        ([[0., 0.], [50., 100.], [100., 0.], [100., 0.]], 1.0, [0.4472135954999579, -0.8944271909999159]),
    ];
    for (points, t, expected) in cases {
        assert!(CubicBezier::from(points).tangent(t).unwrap().distance(Point(expected)) <= 2.0 * f64::EPSILON);
    }
}

#[test]
fn a_curve_of_any_degree_is_cast_point_by_point() {
    let quadratic = QuadraticBezier::<f64>::new([(0.1, 1.0), (2.0, 3.0), (4.0, 5.0)]);
    assert_eq!(quadratic.cast::<f32>().points, [[0.1, 1.0], [2.0, 3.0], [4.0, 5.0]].map(Point));
}
