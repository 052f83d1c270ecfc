//! A cubic with an infinite line, solving for a coordinate, and easing.

use casteljau::IntersectionKind::{Contact, Crossing, Overlap};
use casteljau::{CubicBezier, Error, Point};

use super::contract::{delta, holds, kinds};
use super::curves::ARCH;
use super::oracle::{coordinate, is_between, roots, value};
use crate::common::exact::{self, Rational, exact, nearest_f64};
use crate::common::generate::{curve_and_t, parameter};
use crate::common::*;

in_both_precisions!(
    a_line_meets_a_curve_at_the_exact_roots,
    a_coordinate_is_solved_exactly,
    easing_is_right_where_it_is_flat
);

fn a_line_meets_a_curve_at_the_exact_roots<T: Real>() {
    check(500, (curve_and_t::<T, 2>(), parameter::<T>(), 0..4usize), |((c, t), other, kind)| {
        let from = c.eval(t);
        let to =
            [c.eval(other), from + c.derivative(t), from + c.second_derivative(t), from + (c.p2 - c.p0).left()][kind];
        let Ok(found) = c.line_intersections(from, to) else { return assert_eq!(from, to) };
        let (found, delta): (Vec<_>, _) = (found.collect(), delta(&[c, CubicBezier::line(from, to)]));
        let case = || format!("{c:?} {from:?} {to:?} {found:#?}");
        assert!(!found.is_empty() && found.is_sorted_by_key(|hit| hit.t), "{}", case());

        let step = [0, 1].map(|axis| exact(to[axis]) - exact(from[axis]));
        for hit in &found {
            let point = exact::eval(&c.points(), hit.t);
            let [x, y] = [0, 1].map(|i| nearest_f64(&(exact(from[i]) + &step[i] * exact(hit.other_t) - &point[i])));
            assert!(x.hypot(y) <= delta && holds(hit, &[hit.t, hit.other_t].map(exact)), "{}", case());
        }
        let [x, y] = [0, 1].map(|axis| {
            let mut offset = coordinate(&c, axis);
            offset[0] -= exact(from[axis]);
            offset
        });
        let Some(truth) = roots((0..4).map(|i| &step[0] * &y[i] - &step[1] * &x[i]).collect()) else { return };
        let position =
            |t: &Rational| (value(&x, t) * &step[0] + value(&y, t) * &step[1]) / (step[0].sqr() + step[1].sqr());
        let truth: Vec<_> = truth.into_iter().map(|t| [t.clone(), position(&t)]).collect();
        assert!(truth.iter().all(|place| found.iter().any(|hit| holds(hit, place))), "{}", case());
        for hit in found.iter().filter(|hit| hit.kind == Crossing) {
            assert_eq!(truth.iter().filter(|place| holds(hit, place)).count(), 1, "{}", case());
        }
    });
}

#[test]
fn a_line_gives_each_kind() {
    let level = |c: CubicBezier<f64>, y: f64| c.line_intersections((2.0, y), (0.0, y)).unwrap().collect::<Vec<_>>();
    assert_eq!(
        [3.0, 6.0, 0.0, 6.001].map(|y| kinds(&level(ARCH, y))),
        [vec![Crossing; 2], vec![Contact], vec![Contact; 2], vec![]]
    );
    assert!(level(ARCH, 0.0).iter().map(|hit| (hit.t, hit.other_t)).eq([(0.0, 1.0), (1.0, -3.0)]));
    let along = level(CubicBezier::line((0.0, 1.0), (8.0, 1.0)), 1.0);
    assert_eq!((kinds(&along), along[0].range.clone()), (vec![Overlap], 0.0..1.0));
    assert!((along[0].other_range.start - 1.0).abs() + (along[0].other_range.end + 3.0).abs() < 1e-13);
    let forwards = level(CubicBezier::line((8.0, 1.0), (0.0, 1.0)), 1.0);
    assert!(forwards[0].other_range.start < -2.9 && forwards[0].other_range.end > 0.9);
    for to in [(0.0, 0.0), (f64::NAN, 0.0)] {
        assert!(matches!(ARCH.line_intersections((0.0, 0.0), to).err(), Some(Error::BadArgument { name: "line", .. })));
    }
}

fn a_coordinate_is_solved_exactly<T: Real>() {
    check(500, (curve_and_t::<T, 3>(), 0..3usize, 0..3usize), |((c, t), axis, kind)| {
        let level = [c.eval(t), c.bounding_box().max, c.p1][kind][axis];
        let found: Vec<_> = c.solve_coordinate(axis, level).unwrap().collect();
        assert!(
            found.len() <= 3 && found.is_sorted_by(|a, b| a < b) && (kind != 1 || !found.is_empty()),
            "{c:?} {found:?}"
        );
        let mut offset = coordinate(&c, axis);
        offset[0] -= exact(level);
        assert!(found.iter().all(|&t| nearest_f64(&value(&offset, &exact(t))).abs() <= rho(&[c])), "{c:?} {found:?}");
        let Some(truth) = roots(offset) else { return assert_eq!(found, [T::zero(), T::one()]) };
        for root in &truth {
            // Only roots that nearly coincide may be given as one.
            let is_crowded = truth.iter().filter(|&other| nearest_f64(&(other - root)).abs() < 1e-7).count() > 1;
            let slack = T::of(if is_crowded { 1e-7 } else { 0.0 }) + T::of(4.0) * T::epsilon();
            assert!(found.iter().any(|&t| is_between(root, t - slack, t + slack)), "{c:?} {level:?} {found:?}");
        }
    });
}

fn easing_is_right_where_it_is_flat<T: Real>() {
    let mut random = Random(4);
    for _ in 0..300 {
        let mut handle = || ([0.0, 1.0, random.unit()][random.below(3)], random.between(-1.0, 2.0));
        let ease = CubicBezier::new((0.0, 0.0), handle(), handle(), (1.0, 1.0)).cast::<T>();
        let nudge = T::epsilon().f64().powf(random.unit()) / 2.0;
        for x in [nudge, 0.5 - nudge, 0.5, 1.0 - nudge].map(T::of) {
            let mut offset = coordinate(&ease, 0);
            offset[0] -= exact(x);
            let truth = nearest_f64(&value(&coordinate(&ease, 1), &roots(offset).unwrap()[0]));
            assert!((ease.y_at_x(x).unwrap().f64() - truth).abs() <= rho(&[ease]), "{ease:?} at {x:?}");
        }
        assert_eq!([-1.0, 2.0].map(|x| ease.y_at_x(T::of(x))), [Ok(T::zero()), Ok(T::one())]);
    }
}

#[test]
fn bad_input_is_named() {
    let name = |error: Option<Error>| if let Some(Error::BadArgument { name, .. }) = error { name } else { "" };
    assert_eq!(name(ARCH.solve_coordinate(2, 0.0).err()), "axis");
    assert_eq!(name(ARCH.solve_coordinate(0, f64::NAN).err()), "value");
    assert_eq!(name(ARCH.y_at_x(f64::NAN).err()), "x");
    assert_eq!(name(CubicBezier { p1: Point([-1.0, 0.0]), ..ARCH }.y_at_x(4.0).err()), "easing curve");
    assert_eq!(name(ARCH.reverse().y_at_x(4.0).err()), "easing curve");
}
