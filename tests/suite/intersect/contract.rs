//! The intersection contract, as assertions.

use casteljau::IntersectionKind::{self, Crossing, Overlap};
use casteljau::{CubicBezier, Intersection, distance};

use super::oracle::{common_points, is_between};
use crate::common::exact::{self, Rational, nearest_f64};
use crate::common::{Real, rho, size};

pub fn delta<T: Real>(curves: &[CubicBezier<T>]) -> f64 {
    8.0 * rho(curves)
}

pub fn kinds<T>(hits: &[Intersection<T>]) -> Vec<IntersectionKind> {
    hits.iter().map(|hit| hit.kind).collect()
}

pub fn holds<T: Real>(hit: &Intersection<T>, [s, t]: &[Rational; 2]) -> bool {
    is_between(s, hit.range.start, hit.range.end) && is_between(t, hit.other_range.start, hit.other_range.end)
}

/// Asserts the order, the ranges, and that the curves are within δ wherever a result says so.
pub fn assert_sound<T: Real>(a: &CubicBezier<T>, b: &CubicBezier<T>, hits: &[Intersection<T>]) {
    let (delta, case) = (delta(&[*a, *b]), || format!("{a:?} {b:?} {hits:#?}"));
    assert!(hits.is_sorted_by_key(|hit| hit.t), "{}", case());
    for hit in hits {
        let Intersection { t, other_t, range, other_range, .. } = hit.clone();
        assert!(holds(hit, &[t, other_t].map(exact::exact)) && hit.point == a.eval(t), "{}", case());
        assert!(range.start <= range.end && (hit.kind == Overlap || other_range.start <= other_range.end));
        let ends = [range.start, range.end, other_range.start, other_range.end];
        assert!(ends.iter().all(|t| (0.0..=1.0).contains(&t.f64())), "{}", case());
        let (p, q) = (exact::eval(&a.points(), t), exact::eval(&b.points(), other_t));
        assert!(nearest_f64(&(&p[0] - &q[0])).hypot(nearest_f64(&(&p[1] - &q[1]))) <= delta, "{}", case());
        if hit.kind == Overlap {
            let piece = |curve: &CubicBezier<T>, from: T, to: T| [curve.cast().subsegment(from.f64()..to.f64())];
            let apart = distance::frechet(piece(a, ends[0], ends[1]), piece(b, ends[2], ends[3]), delta / 4.0);
            assert!(apart.unwrap().lower <= delta, "{apart:?} {}", case());
        }
    }
}

/// Whether a crossing is too steep, and too far from ends and other common points, for rounding to change it.
pub fn is_clear<T: Real>(curves: [&CubicBezier<T>; 2], place: &[Rational; 2], all: &[[Rational; 2]]) -> bool {
    let (delta, [a, b]) = (delta(&curves.map(|curve| *curve)), curves.map(CubicBezier::cast::<f64>));
    let [s, t] = place.each_ref().map(nearest_f64);
    let (u, v) = (a.derivative(s), b.derivative(t));
    let sine = u.normalize().zip(v.normalize()).map_or(0.0, |(u, v)| u.cross(v).abs());
    let radii = [u, v].map(|velocity| delta / velocity.length() / sine);
    let is_inside = |t: f64, radius: f64| radius < t && t < 1.0 - radius;
    let is_near = |other: &&[Rational; 2]| (0..2).all(|i| nearest_f64(&(&other[i] - &place[i])).abs() <= radii[i]);
    is_inside(s, radii[0])
        && is_inside(t, radii[1])
        && 256.0 * (size(&[a]) * radii[0].powi(2) + size(&[b]) * radii[1].powi(2)) < delta
        && all.iter().filter(is_near).count() == 1
}

/// The intersections, once they are checked against the exact common points.
pub fn checked<T: Real>(a: &CubicBezier<T>, b: &CubicBezier<T>) -> Vec<Intersection<T>> {
    let hits: Vec<_> = a.intersections(b).unwrap().collect();
    let case = || format!("{a:?} {b:?} {hits:#?}");
    assert_sound(a, b, &hits);
    for [s, t] in [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]].map(|ends| ends.map(T::of)) {
        let is_end = |t: T| t == T::zero() || t == T::one();
        let stands_for_it = |hit: &Intersection<T>| {
            holds(hit, &[s, t].map(exact::exact)) && (hit.kind == Overlap || (is_end(hit.t) && is_end(hit.other_t)))
        };
        assert!(a.eval(s) != b.eval(t) || hits.iter().any(stands_for_it), "{}", case());
    }
    let Some(truth) = common_points(a, b) else { return hits };
    for place in &truth {
        let (holders, at): (Vec<_>, _) =
            (hits.iter().filter(|hit| holds(hit, place)).collect(), place.each_ref().map(nearest_f64));
        assert!(!holders.is_empty(), "missed {at:?} of {}", case());
        if is_clear([a, b], place, &truth) && holders.iter().all(|hit| hit.kind != Overlap) {
            let crossings: Vec<_> = holders.iter().filter(|hit| hit.kind == Crossing).collect();
            let [hit] = crossings[..] else { panic!("{at:?} is clear in {}", case()) };
            let (u, v) = (a.cast::<f64>().derivative(at[0]), b.cast::<f64>().derivative(at[1]));
            let sine = u.normalize().unwrap().cross(v.normalize().unwrap()).abs();
            for (range, velocity) in [(&hit.range, u), (&hit.other_range, v)] {
                assert!(
                    (range.end - range.start).f64() * velocity.length() * sine <= 4.0 * delta(&[*a, *b]),
                    "{}",
                    case()
                );
            }
        }
    }
    for hit in hits.iter().filter(|hit| hit.kind == Crossing) {
        assert_eq!(truth.iter().filter(|place| holds(hit, place)).count(), 1, "{}", case());
    }
    hits
}
