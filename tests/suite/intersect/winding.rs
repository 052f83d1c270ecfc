//! Winding numbers, fill rules and boxes.

use casteljau::{BoundingBox, CubicBezier, Error, FillRule, Point, Spline};
use proptest::prelude::*;

use super::oracle::{coordinate, roots, value};
use crate::common::exact::{Rational, exact};
use crate::common::generate::{spline, wild, wild_spline};
use crate::common::*;

in_both_precisions!(winding_is_exact_level_with_nodes_and_near_the_outline, no_bit_pattern_hangs);

/// The signed crossings of a ray that starts a hair above the point, so that it meets no node and no extremum.
fn exact_winding<T: Real>(outline: &[CubicBezier<T>], point: Point<T>) -> i32 {
    let level = exact(point.y()) + exact(magnitude(outline)) * exact(0.5f64.powi(90)) * exact(1.0 / 3.0);
    let crossings = |curve: &CubicBezier<T>| {
        let (x, mut y) = (coordinate(curve, 0), coordinate(curve, 1));
        y[0] -= &level;
        let slope: Vec<_> = (1..4).map(|power| &y[power] * Rational::from(power)).collect();
        let to_the_right = roots(y).unwrap_or_default().into_iter().filter(|t| value(&x, t) > exact(point.x()));
        to_the_right.map(|t| if value(&slope, &t) > Rational::ZERO { 1 } else { -1 }).sum::<i32>()
    };
    outline
        .iter()
        .filter(|curve| curve.control_box().max.y() >= point.y() && curve.control_box().min.y() <= point.y())
        .map(crossings)
        .sum()
}

/// Checks points level with nodes and extrema, and points a few ρ from the outline.
fn assert_winding<T: Real>(path: &Spline<T>, random: &mut Random) {
    let outline: Vec<_> = path.segments().chain([CubicBezier::line(path.end(), path.start())]).collect();
    let (bounds, rho) = (path.control_box(), path.rounding_allowance());
    for kind in 0..4 {
        let curve = outline[random.below(outline.len())];
        let x = bounds.min.x() + bounds.size().x() * T::of(random.between(-0.2, 1.0));
        let point = match kind {
            0 => Point([x, curve.p0.y()]),
            1 => Point([x, curve.bounding_box().max.y()]),
            _ => curve.eval(T::of(random.unit())) + Point([(); 2].map(|()| T::of(random.between(-3.0, 3.0)))) * rho,
        };
        if outline.iter().all(|curve| curve.nearest(point).unwrap().distance > rho) {
            assert_eq!(path.winding(point), Ok(exact_winding(&outline, point)), "{path:?} {point:?}");
        }
    }
}

fn winding_is_exact_level_with_nodes_and_near_the_outline<T: Real>() {
    check(300, (spline::<T, 2>(5), any::<u64>()), |(path, seed)| assert_winding(&path, &mut Random(seed)));
}

fn no_bit_pattern_hangs<T: Real>() {
    check(1000, (wild_spline::<T, 2>(), wild::<T>(), wild::<T>()), |(path, x, y)| {
        match path.winding((x, y)) {
            Ok(turns) => assert!(turns.unsigned_abs() as usize <= 3 * path.segment_count() + 1),
            Err(error) => {
                assert!(matches!(error, Error::BadArgument { name: "point", .. }) && !Point([x, y]).is_finite());
            }
        }
        assert!(path.self_intersections().into_iter().flatten().all(|hit| hit.point.is_finite()));
    });
}

#[test]
fn fill_rules_sum_the_windings() {
    let ring = |radius: f64| Spline::circle((0.0, 0.0), radius, 1e-3).unwrap();
    assert_eq!((ring(1.0).winding((0.0, 0.0)), ring(1.0).reverse().winding((0.0, 0.0))), (Ok(1), Ok(-1)));
    for (inner, expected) in [(ring(2.0), [true, false]), (ring(2.0).reverse(), [false, false])] {
        let inside = |x: f64| {
            [FillRule::NonZero, FillRule::EvenOdd].map(|rule| rule.contains([&ring(5.0), &inner], (x, 0.0)).unwrap())
        };
        assert_eq!([1.0, 3.0, -6.0].map(inside), [expected, [true; 2], [false; 2]]);
    }
    assert!(FillRule::EvenOdd.contains([&ring(1.0).reverse()], (0.0, 0.0)).unwrap());
    assert!(FillRule::NonZero.contains([], (f64::NAN, 0.0)).is_err());
}

#[test]
fn boxes_meet_when_they_touch() {
    let square = |x: f64| BoundingBox { min: Point([x, 0.0]), max: Point([x + 2.0, 2.0]) };
    assert_eq!(
        [2.0, -2.0, 2.5, -2.5, f64::NAN].map(|x| square(0.0).intersects(&square(x))),
        [true, true, false, false, false]
    );
    assert_eq!(square(0.0).inflate(0.5), BoundingBox { min: Point([-0.5, -0.5]), max: Point([2.5, 2.5]) });
    assert!(!square(0.0).inflate(-1.5).intersects(&square(0.0)));
}

#[cfg(feature = "svg")]
#[test]
#[ignore = "needs the corpus"]
fn corpus_windings_are_exact() {
    let mut random = Random(8);
    for path in corpus::splines().iter().step_by(8) {
        assert_winding(path, &mut random);
        assert_winding(&path.cast::<f32>().unwrap(), &mut random);
    }
}

/// The extremes lie within a half or a quarter of the curve, and some points are level with where it is halved.
#[test]
fn winding_is_exact_on_a_grid_over_a_wave() {
    let wave = CubicBezier::<f64>::new((0.0, 0.0), (2.0, 16.0), (6.0, -16.0), (8.0, 0.0));
    let outline = [wave, CubicBezier::line(wave.p3, (8.0, -9.0)), CubicBezier::line((8.0, -9.0), wave.p0)];
    let path = Spline::from_segments(outline).unwrap();
    for point in (0..33 * 21).map(|i| Point([f64::from(i % 33) / 4.0 + 0.01, f64::from(i / 33) / 2.0 - 5.0])) {
        assert_eq!(path.winding(point), Ok(exact_winding(&outline, point)), "{point:?}");
    }
}
