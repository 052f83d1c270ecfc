//! Distances between chains, against brute force and known values.

use crate::common::corpus::clutter;
use crate::common::generate::{curve, spline, wild, wild_spline};
use crate::common::*;
use casteljau::{CubicBezier, Error, Point, Spline, distance};
use proptest::prelude::*;

in_every_space!(
    unlike_chains_get_true_and_tight_bounds,
    one_shape_described_twice_is_at_distance_zero,
    a_shifted_copy_is_as_far_as_the_shift,
    the_integral_is_that_of_fine_samples,
    no_bit_pattern_hangs,
);

#[track_caller]
fn assert_tight<T: Real>(bounds: distance::Bounds<T>, accuracy: T, rho: f64) {
    assert!(bounds.converged && bounds.lower <= bounds.upper, "{bounds:?}");
    assert!((bounds.upper - bounds.lower).f64() <= accuracy.f64() + rho, "{bounds:?}");
}

fn unlike_chains_get_true_and_tight_bounds<T: Real, const D: usize>() {
    check(40, (spline::<T, D>(3), spline::<T, D>(3), -9.0..-2.0, any::<bool>()), |(a, b, exponent, share_ends)| {
        let size_of = |path: &Spline<T, D>| size(&path.segments().collect::<Vec<_>>());
        let (size, other_size) = (size_of(&a), size_of(&b).max(f64::MIN_POSITIVE));
        let mut b = b.map(|p| a.start() + ((p - b.start()).cast::<f64>() / other_size * size).cast()).unwrap();
        if share_ends {
            b = Spline::from_segments(b.segments().chain([CubicBezier::line(b.end(), a.end())])).unwrap();
        }
        let accuracy = T::of(size * 10f64.powf(exponent));
        let rho = a.rounding_allowance().max(b.rounding_allowance()).f64();
        let hausdorff = distance::hausdorff(a.segments(), b.segments(), accuracy).unwrap();
        let frechet = distance::frechet(a.segments(), b.segments(), accuracy).unwrap();
        assert_tight(hausdorff, accuracy, rho);
        // The free space is decided in `f64`, to a few of its ρ. A speck far from the origin asks for less than that.
        let finest = 8.0 * rho * f64::EPSILON / T::epsilon().f64();
        if frechet.converged || accuracy.f64() >= finest {
            assert_tight(frechet, accuracy, rho);
        } else {
            assert!(frechet.lower <= frechet.upper && (frechet.upper - frechet.lower).f64() <= finest, "{frechet:?}");
        }
        assert!(hausdorff.lower <= frechet.upper);

        let (a, b) = (brute::widen(a.segments()), brute::widen(b.segments()));
        brute::assert_close(&a, &b, hausdorff.upper.f64(), 16);
        let points =
            |chain: &[CubicBezier<f64, D>]| chain.iter().flat_map(|c| brute::samples(c, 250)).collect::<Vec<_>>();
        let (p, q) = (points(&a), points(&b));
        // Samples are within one step of the curves.
        let step = p.windows(2).chain(q.windows(2)).map(|pair| pair[0].distance(pair[1])).fold(rho, f64::max);
        let directed = |from: &[Point<f64, D>], to: &[Point<f64, D>]| {
            from.iter().map(|p| to.iter().map(|q| p.distance(*q)).fold(f64::MAX, f64::min)).fold(0.0, f64::max)
        };
        assert!(hausdorff.lower.f64() <= directed(&p, &q).max(directed(&q, &p)) + step);
        let sampled = brute::discrete_frechet(&p, &q);
        assert!(
            frechet.lower.f64() <= sampled + step && sampled <= frechet.upper.f64() + step,
            "{frechet:?}, {sampled}"
        );
    });
}

fn one_shape_described_twice_is_at_distance_zero<T: Real, const D: usize>() {
    check(150, (spline::<T, D>(5), any::<u64>()), |(path, seed)| {
        let mut random = Random(seed);
        let (a, b) =
            (clutter(&path, &mut random), clutter(&path, &mut random).merge_segments(T::zero()).unwrap().spline);
        let (rho, accuracy) = (path.rounding_allowance().f64(), T::of(1e-9 * size(&a.segments().collect::<Vec<_>>())));
        for b in [b, clutter(&path, &mut random)] {
            let hausdorff = distance::hausdorff(a.segments(), b.reverse().segments(), accuracy);
            for bounds in [hausdorff.unwrap(), distance::frechet(a.segments(), b.segments(), accuracy).unwrap()] {
                assert_tight(bounds, accuracy, rho);
                assert!(bounds.lower.f64() <= 2.0 * rho);
            }
        }
    });
}

fn a_shifted_copy_is_as_far_as_the_shift<T: Real, const D: usize>() {
    check(60, (spline::<T, D>(3), proptest::array::uniform::<_, D>(-1.0..1.0), -8.0..0.0), |(a, shift, exponent)| {
        let size = size(&a.segments().collect::<Vec<_>>());
        let shift = (Point(shift) * size * 10f64.powf(exponent)).cast::<T>();
        let b = a.map(|p| p + shift).unwrap();
        let (rho, accuracy) = (a.rounding_allowance().max(b.rounding_allowance()), T::of(1e-9 * size));
        let hausdorff = distance::hausdorff(a.segments(), b.segments(), accuracy);
        for bounds in [hausdorff.unwrap(), distance::frechet(a.segments(), b.segments(), accuracy).unwrap()] {
            assert_tight(bounds, accuracy, rho.f64());
            assert!(bounds.lower <= shift.length() + rho && shift.length() <= bounds.upper + rho);
        }
    });
}

fn the_integral_is_that_of_fine_samples<T: Real, const D: usize>() {
    check(
        100,
        (curve::<T, D>(), uniform_pair(), uniform_pair()),
        |(c, [cut, a_knot], [b_first, b_second]): (_, [f64; 2], _)| {
            let c = generate::rescale(&c, 0);
            let a: [_; 2] = c.split(T::of(cut)).into();
            let (b, b_knots) = ([c.reverse(), c, a[0]], [b_first.min(b_second), b_first.max(b_second)].map(T::of));
            let at = |chain: &[CubicBezier<T, D>], knots: &[T], s: f64| {
                let ends: Vec<f64> =
                    [0.0].into_iter().chain(knots.iter().map(|knot| knot.f64())).chain([1.0]).collect();
                let index = ends.partition_point(|&end| end <= s) - 1;
                brute::eval(&chain[index].cast(), (s - ends[index]) / (ends[index + 1] - ends[index]))
            };
            let gap = |s: f64| at(&a, &[T::of(a_knot)], s).distance(at(&b, &b_knots, s));
            let over = |knots: &[T]| {
                let ends = [&[T::zero()], knots, &[T::one()]].concat();
                let sample =
                    |w: &[T], i: i32| gap(w[0].f64() + (w[1] - w[0]).f64() * (f64::from(i) + 0.5) / 5000.0).powi(2);
                ends.windows(2).map(|w| (0..5000).map(|i| sample(w, i)).sum::<f64>() / 5000.0).sum::<f64>()
            };
            let sampled = (over(&[T::of(a_knot)]) + over(&b_knots)) / 2.0;
            let integral = distance::integrated_squared(a, &[T::of(a_knot)], b, &b_knots).unwrap().f64();
            assert!((integral - sampled).abs() <= 5e-4 * (size(&[c]) + 1e4 * rho(&[c])).powi(2));
        },
    );
}

fn uniform_pair() -> impl Strategy<Value = [f64; 2]> {
    proptest::array::uniform2(0.0..1.0)
}

fn no_bit_pattern_hangs<T: Real, const D: usize>() {
    check(40, (wild_spline::<T, D>(), wild_spline::<T, D>(), wild::<T>()), |(a, b, accuracy)| {
        let hausdorff = distance::hausdorff(a.segments(), b.segments(), accuracy);
        for bounds in [hausdorff, distance::frechet(a.segments(), b.segments(), accuracy)].into_iter().flatten() {
            assert!(T::zero() <= bounds.lower && bounds.lower <= bounds.upper && bounds.upper.is_finite());
        }
    });
}

#[test]
fn known_distances_at_tolerance_zero() {
    let arch = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    let line = |from: f64, to: f64| CubicBezier::line((from, 0.0), (to, 0.0));
    // This one steps back by 5/8 on its way.
    let hesitant = [CubicBezier::new((0.0, 0.0), (10.0, 0.0), (-10.0, 0.0), (20.0, 0.0))];
    for (bounds, truth) in [
        (distance::hausdorff([arch], [line(0.0, 8.0)], 0.0), 6.0),
        (distance::frechet([arch], [line(0.0, 8.0)], 0.0), 6.0),
        (distance::hausdorff([line(0.0, 8.0)], [line(0.0, 1.0), line(8.0, 6.0)], 0.0), 2.5),
        (distance::frechet([line(0.0, 8.0)], [line(8.0, 0.0)], 0.0), 8.0),
        (distance::frechet(hesitant, [line(0.0, 20.0)], 1e-12), 0.3125),
    ] {
        let bounds = bounds.unwrap();
        assert!(bounds.lower <= truth && truth <= bounds.upper && bounds.converged, "{bounds:?} for {truth}");
    }
}

#[test]
fn rounding_does_not_stop_the_search_early() {
    let corners = [(0.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0), (0.0, 0.0)];
    let square = corners.windows(2).map(|pair| CubicBezier::line(pair[0], pair[1]));
    let arch = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    let bounds = distance::frechet(square, [arch], 0.0).unwrap();
    assert!(
        bounds.lower <= 8.0 && 8.0 <= bounds.upper && bounds.upper - bounds.lower < 8.0 * rho(&[arch]),
        "{bounds:?}"
    );
}

#[test]
fn a_work_limit_is_reported_and_the_bounds_stay_true() {
    // Every point is equally far away, so no piece can be ruled out before it is within rounding.
    let circle = |radius| Spline::circle((0.0, 0.0), radius, 0.0).unwrap();
    let bounds = distance::hausdorff(circle(1.0).segments(), circle(2.0).segments(), 0.0).unwrap();
    assert!(
        !bounds.converged && bounds.lower <= 1.0 + 1e-14 && 1.0 - 1e-14 <= bounds.upper && bounds.upper < 1.0 + 1e-6
    );
}

#[test]
fn long_chains_converge_within_the_work_limit() {
    // Boxes alone would open about √n segments for each point of these, and every lap for each point of the laps.
    let n = 20_000;
    let chain = |point: &mut dyn FnMut(f64) -> Point<f64>| {
        let points: Vec<_> = (0..=n).map(|i| point(f64::from(i) / f64::from(n))).collect();
        points.windows(2).map(|pair| CubicBezier::line(pair[0], pair[1])).collect::<Vec<_>>()
    };
    let polar = |radius: f64, turns: f64| Point::from((turns * std::f64::consts::TAU).sin_cos()) * radius;
    let circles = [2.0, 3.0].map(|radius| chain(&mut |u| polar(radius, u)));
    let diagonals = [0.0, 0.5f64.sqrt()].map(|shift| chain(&mut |u| Point([u + shift, u - shift])));
    for [a, b] in [circles, diagonals] {
        let bounds = distance::hausdorff(a, b.into_iter().rev(), 1e-6).unwrap();
        assert!(bounds.converged && (bounds.lower - 1.0).abs() < 2e-6, "{bounds:?}");
    }
    let mut random = Random(1);
    let [a, b] = [(); 2].map(|()| chain(&mut |u| polar(100.0 + random.unit(), 400.0 * u)));
    let widest = a.iter().zip(&b).map(|(a, b)| a.p0.distance(b.p0).max(a.p3.distance(b.p3))).fold(0.0, f64::max);
    let bounds = distance::frechet(a, b, 1e-4).unwrap();
    assert!(bounds.converged && 0.9 * widest < bounds.lower && bounds.lower <= widest, "{bounds:?} {widest}");
}

#[test]
fn bounds_stay_true_when_the_tree_runs_out_of_visits() {
    // Nested arcs in no order: every box around one holds all that are inside it.
    let quarter = Spline::circle((0.0, 0.0), 1.0, 0.01).unwrap().segment(0);
    let arcs = |shift: f64| (0..4000).map(move |i| quarter.map(|p| p * (1.0 + shift + f64::from(i * 1237 % 4000))));
    let bounds =
        distance::hausdorff(arcs(0.0), arcs(0.25).rev().step_by(2).chain(arcs(0.25).step_by(2)), 1e-9).unwrap();
    assert!(!bounds.converged && bounds.lower <= 0.2501 && 0.25 <= bounds.upper, "{bounds:?}");
}

#[test]
fn a_fine_polyline_is_as_far_as_its_longest_sag() {
    let parabola = CubicBezier::new((0.0, 0.0), (2.0, 0.0), (4.0, 2.0), (6.0, 6.0));
    let vertex = |i: i32| parabola.eval(f64::from(i) / 2000.0);
    let bounds =
        distance::frechet([parabola], (0..2000).map(|i| CubicBezier::line(vertex(i), vertex(i + 1))), 1e-12).unwrap();
    // The first chord sags by h²/8 times the acceleration of 12.
    assert!(bounds.lower <= 3.75e-7 && 3.7499e-7 <= bounds.upper && bounds.converged, "{bounds:?}");
}

#[test]
fn bad_input_is_named() {
    let line = CubicBezier::line((0.0, 0.0), (3.0, 4.0));
    assert_eq!(distance::hausdorff([line], [], 0.1), Err(Error::Empty));
    assert_eq!(distance::frechet([line], [line], f64::NAN), Err(Error::BadTolerance));
    assert!(matches!(distance::frechet([line], [line, line], 0.1), Err(Error::Gap { segment: 1, .. })));
    let broken = line.map(|p| p / 0.0);
    assert!(matches!(distance::hausdorff([line, broken], [line], 0.1), Err(Error::NonFinite { point: 3, .. })));
    for knots in [&[][..], &[1.5], &[f64::NAN]] {
        assert!(matches!(distance::integrated_squared([line], &[], [line; 2], knots), Err(Error::BadArgument { .. })));
    }
}

#[cfg(feature = "svg")]
#[test]
#[ignore = "needs the corpus"]
fn corpus_paths_match_their_split_copies() {
    let mut random = Random(9);
    for path in corpus::splines() {
        let (copy, accuracy) = (clutter(&path, &mut random), 1e-9 * path.bounding_box().size().length());
        let hausdorff = distance::hausdorff(path.segments(), copy.segments(), accuracy).unwrap();
        for bounds in [hausdorff, distance::frechet(path.segments(), copy.segments(), accuracy).unwrap()] {
            assert!(bounds.converged && bounds.upper <= accuracy + path.rounding_allowance(), "{bounds:?} {path:?}");
        }
    }
}
