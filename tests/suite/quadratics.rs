//! Cubics as chains of quadratics.

use crate::common::generate::{curve, wild, wild_curve};
use crate::common::*;
use casteljau::{CubicBezier, Error, Point, QuadraticBezier, distance};
use proptest::collection::vec;
use proptest::prelude::*;

in_both_precisions!(
    masters_get_equal_counts,
    quadratics_and_lines_come_back_as_one,
    a_tolerance_of_zero_is_met,
    any_input_is_refused_or_finite,
);

fn raised<T: Real, const D: usize>(chain: &[QuadraticBezier<T, D>]) -> Vec<CubicBezier<f64, D>> {
    chain.iter().map(|quadratic| quadratic.cast::<f64>().to_cubic()).collect()
}

/// Asserts everything that is promised but the distance.
#[track_caller]
fn assert_joined<T: Real, const D: usize>(curve: &CubicBezier<T, D>, chain: &[QuadraticBezier<T, D>]) {
    let (first, last) = (chain[0], chain[chain.len() - 1]);
    assert_eq!((bits(first.points[0]), bits(last.points[2])), (bits(curve.p0), bits(curve.p3)));
    for pair in chain.windows(2) {
        let middle = (pair[0].points[1] + pair[1].points[1]) / T::of(2.0);
        assert_eq!((pair[0].points[2], pair[1].points[0]), (middle, middle));
    }
    // A curve that is a line to rounding comes back as that line, even if a tiny handle points backwards along it.
    if chain.len() == 1 && curve.to_linear(T::zero()).is_ok() {
        return;
    }
    let rounding = rho(&[*curve]);
    for (curve, quadratic) in [(*curve, first), (curve.reverse(), last.reverse())] {
        let (curve, [node, control, end]) = (curve.cast::<f64>(), quadratic.cast::<f64>().points);
        let lead = [curve.p1, curve.p2, curve.p3].map(|p| p - node).into_iter().find(|&v| v != Point::zero());
        // A handle as short as the rounding has no direction to keep.
        let Some(lead) = lead.filter(|lead| lead.length() > 1e3 * rounding) else { continue };
        // A quadratic that comes back with its own control point on the node heads for its other end.
        let is_retracted = chain.len() == 1 && control.distance(node) <= 8.0 * rounding;
        let (direction, handle) = (lead.normalize().unwrap(), if is_retracted { end } else { control } - node);
        let blur = 8.0 * rounding * (1.0 + handle.length() / lead.length());
        assert!(handle.dot(direction) > 0.0, "{curve:?} turns back");
        assert!(handle.distance(direction * handle.length()) <= blur, "{curve:?} turns aside");
    }
}

#[track_caller]
fn assert_converted<T: Real, const D: usize>(curve: &CubicBezier<T, D>, chain: &[QuadraticBezier<T, D>], tolerance: T) {
    assert_joined(curve, chain);
    let (wide, bound) = (curve.cast::<f64>(), tolerance.f64() + rho(&[*curve]));
    brute::assert_close(&[wide], &raised(chain), bound, 12);
    let frechet = distance::frechet([wide], raised(chain), bound / 64.0).unwrap();
    assert!(frechet.lower <= bound + rho(&[wide]), "{frechet:?} against {bound}");
}

fn chains_keep_their_promises<T: Real, const D: usize>(cases: u32) {
    check(cases, (curve::<T, D>(), -5.0..0.5), |(curve, exponent)| {
        let tolerance = T::of(size(&[curve]) * 10f64.powf(exponent));
        assert_converted(&curve, &curve.to_quadratics(tolerance).unwrap(), tolerance);
    });
}

#[test]
fn chains_keep_their_promises_in_any_space() {
    chains_keep_their_promises::<f32, 2>(600);
    chains_keep_their_promises::<f64, 2>(600);
    chains_keep_their_promises::<f32, 1>(100);
    chains_keep_their_promises::<f64, 3>(200);
}

fn masters_get_equal_counts<T: Real>() {
    check(100, (vec(generate::everyday::<T, 2>(), 1..4), -4.0..0.0), |(masters, exponent)| {
        let masters: Vec<_> = masters.into_iter().map(|(curve, _)| curve).collect();
        let tolerance = T::of(size(&masters) * 10f64.powf(exponent));
        let chains = CubicBezier::to_compatible_quadratics(&masters, tolerance).unwrap();
        assert_eq!(chains.len(), masters.len());
        for (master, chain) in masters.iter().zip(&chains) {
            assert_eq!(chain.len(), chains[0].len());
            assert_converted(master, chain, tolerance);
        }
    });
}

#[test]
fn a_straight_master_costs_the_others_nothing() {
    let bowl = CubicBezier::new((0.0, 0.0), (55.0, 0.0), (100.0, 45.0), (100.0, 100.0));
    let masters = [CubicBezier::line((0.0, 0.0), (900.0, 0.0)), bowl, CubicBezier::default()];
    let chains = CubicBezier::to_compatible_quadratics(&masters, 1.0).unwrap();
    assert_eq!(chains[1], bowl.to_quadratics(1.0).unwrap());
    assert_eq!(chains[0][0], QuadraticBezier::new([(0.0, 0.0), (225.0, 0.0), (450.0, 0.0)]));
    assert_eq!(CubicBezier::<f64>::to_compatible_quadratics(&[], 1.0), Ok(vec![]));
}

fn quadratics_and_lines_come_back_as_one<T: Real>() {
    let decimal = (-9999..9999, 0..3).prop_map(|(n, digits)| T::of(f64::from(n) / 10f64.powi(digits)));
    let short = prop_oneof![1 => Just(T::zero()), 4 => decimal];
    check(3000, (vec(short, 6), prop_oneof![Just(0.0), Just(1.0)]), |(v, tolerance)| {
        let quadratic = QuadraticBezier::new([[v[0], v[1]], [v[2], v[3]], [v[4], v[5]]]);
        assert_eq!(quadratic.to_cubic().to_quadratics(T::of(tolerance)), Ok(vec![quadratic]));
        let [start, _, end] = quadratic.points;
        let straight = QuadraticBezier::new([start, (start + end) / T::of(2.0), end]);
        assert_eq!(CubicBezier::line(start, end).to_quadratics(T::of(tolerance)), Ok(vec![straight]));
    });
}

fn a_tolerance_of_zero_is_met<T: Real>() {
    let arch = CubicBezier::new((0.0, 0.0), (1.0, 8.0), (7.0, 9.0), (8.0, 0.0));
    let cusp = CubicBezier::new((0.0, 0.0), (8.0, 8.0), (0.0, 8.0), (8.0, 0.0));
    for curve in [arch, cusp, CubicBezier { p1: arch.p0, ..arch }].map(|curve| curve.cast::<T>()) {
        let chain = curve.to_quadratics(T::zero()).unwrap();
        assert_joined(&curve, &chain);
        assert!((chain.len() as f64) < T::epsilon().f64().cbrt().recip());
        for piece in raised(&chain).iter().step_by(chain.len() / 50 + 1) {
            let nearest = curve.cast::<f64>().nearest(piece.eval_accurate(0.7)).unwrap();
            assert!(nearest.distance <= rho(&[curve]) + rho(&[*piece]));
        }
    }
}

#[test]
fn rounding_stays_within_its_allowance() {
    check(40, curve::<f32, 2>(), |curve| assert_converted(&curve, &curve.to_quadratics(0.0).unwrap(), 0.0));
}

fn any_input_is_refused_or_finite<T: Real>() {
    let arch = CubicBezier::new((0.0, 0.0), (1.0, 8.0), (7.0, 9.0), (8.0, 0.0)).cast::<T>();
    let broken = CubicBezier { p2: Point([T::nan(); 2]), ..arch };
    assert_eq!([T::nan(), -T::one()].map(|bad| arch.to_quadratics(bad).unwrap_err()), [Error::BadTolerance; 2]);
    assert!(matches!(broken.to_quadratics(T::one()), Err(Error::NonFinite { point: 2, .. })));
    let masters = CubicBezier::to_compatible_quadratics(&[arch, broken], T::one());
    assert!(matches!(masters, Err(Error::NonFinite { point: 6, .. })));
    check(60, (wild_curve::<T, 2>(), wild::<T>()), |(curve, tolerance)| {
        if let Ok(chain) = curve.to_quadratics(tolerance) {
            assert!(curve.is_finite() && chain.iter().flat_map(|quadratic| quadratic.points).all(Point::is_finite));
        }
    });
}

#[test]
fn control_points_stay_near_at_any_tolerance() {
    let hairpin = CubicBezier::new((0.0, 0.0), (0.001, 8.0), (7.999, 8.0), (8.0, 0.0));
    let chain = hairpin.to_quadratics(f64::INFINITY).unwrap();
    assert!(chain.len() == 2 && chain.iter().all(|quadratic| quadratic.points[1].y() == 6.0));
}

#[test]
fn nearly_parallel_tangents_keep_their_directions() {
    check(500, (-3.0..3.0, -5.0..-2.0, 0.2..0.45), |(angle, exponent, reach): (f64, f64, f64)| {
        let (axis, bend) = (Point([angle.cos(), angle.sin()]), 10f64.powf(exponent));
        let flat = CubicBezier::new((0.0, 0.0), (reach, bend), (0.7, bend), (1.0, 0.0));
        let curve = flat.map(|p| axis * p.x() + axis.left() * p.y()).cast::<f32>();
        assert_joined(&curve, &curve.to_quadratics(0.1).unwrap());
    });
}

#[test]
fn a_tangent_through_the_other_end_gives_no_kink() {
    let curve = CubicBezier::new((0.0, 0.0), (30.0, 1.0), (60.0, 1e-9), (100.0, 0.0));
    assert!(curve.to_quadratics(5.0).unwrap()[0].points[1].x() > 7.0);
}

#[test]
fn crossed_handles_give_no_hook() {
    // Two quadratics are close enough, but the second control point would lie behind the first.
    let steady = CubicBezier::new((0.0, 0.0), (80.0, 1.0), (30.0, -1.0), (100.0, 0.0));
    for tolerance in [5.0, f64::INFINITY] {
        let chain = steady.to_quadratics(tolerance).unwrap();
        assert!(chain.len() <= 4 && chain.iter().all(|quadratic| quadratic.points.is_sorted_by_key(|p| p.x())));
    }
}

#[test]
fn level_tangents_stay_exactly_level() {
    check(500, ([-9.0..9.0, -9.0..9.0], [0.1..9.0, 0.1..9.0], 0.3..0.9, -3.0..0.0), |([x, y], [w, h], k, exponent)| {
        let bowl = CubicBezier::<f64>::new((x, y), (x + k * w, y), (x + w, y + h - k * h), (x + w, y + h));
        let chain = bowl.to_quadratics(10f64.powf(exponent)).unwrap();
        assert_eq!((chain[0].points[1].y(), chain[chain.len() - 1].points[1].x()), (y, x + w));
    });
}

#[cfg(feature = "svg")]
#[test]
#[ignore = "needs the corpus"]
fn corpus_glyphs_take_fewer_quadratics_than_in_kurbo() {
    let (mut ours, mut peers, mut wavy) = (0, 0, 0);
    for data in corpus::read("glyphs.txt").lines().filter(|data| data.contains('C')) {
        for curve in casteljau::svg::parse::<f64>(data, 0.0).unwrap().iter().flatten().filter(|c| !c.is_line()) {
            let chain = curve.to_quadratics(1.0).unwrap();
            assert_converted(&curve, &chain, 1.0);
            let [p0, p1, p2, p3] = curve.points().map(<(f64, f64)>::from);
            peers += kurbo::CubicBez::new(p0, p1, p2, p3).approx_spline(1.0).unwrap().to_quads().count();
            ours += chain.len();
            let turns = chain.iter().map(|q| (q.points[1] - q.points[0]).cross(q.points[2] - q.points[1]));
            let reversals = turns.clone().zip(turns.skip(1)).filter(|(a, b)| a * b < -1e-9).count();
            wavy += usize::from(reversals > curve.inflections().count());
        }
    }
    assert!(ours as f64 <= 0.85 * peers as f64, "{ours} against {peers}");
    assert_eq!(wavy, 0, "chains that bend both ways where their curve does not");
}
