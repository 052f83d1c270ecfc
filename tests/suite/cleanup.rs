//! `merge_segments`: the nodes go and the shape stays.

use crate::common::corpus::clutter;
use crate::common::generate::{spline, wild, wild_spline};
use crate::common::*;
use casteljau::{CubicBezier, Error, Point, Reduced, Spline};
use proptest::prelude::*;

in_every_space!(
    added_nodes_go,
    the_bound_is_true_at_any_tolerance,
    straight_runs_become_one_line,
    no_bit_pattern_hangs
);
in_both_precisions!(a_long_run_comes_back_as_one, a_line_beside_specks_stays_a_line);

#[track_caller]
fn merge_truly<T: Real, const D: usize>(input: &Spline<T, D>, tolerance: T) -> Reduced<T, D> {
    let reduced = input.merge_segments(tolerance).unwrap();
    assert_reduced(input, &reduced, tolerance);
    reduced
}

fn added_nodes_go<T: Real, const D: usize>() {
    check(300, (spline::<T, D>(5), any::<u64>()), |(original, seed)| {
        let reduced = merge_truly(&clutter(&original, &mut Random(seed)), T::zero());
        assert!(reduced.spline.segment_count() <= original.segment_count());
    });
}

fn the_bound_is_true_at_any_tolerance<T: Real, const D: usize>() {
    check(200, (spline::<T, D>(5), any::<u64>(), -7.0..0.0), |(original, seed, exponent)| {
        let mut random = Random(seed);
        let tolerance = size(&original.segments().collect::<Vec<_>>()) * 10f64.powf(exponent);
        let cluttered = clutter(&original, &mut random);
        let noisy = cluttered.map(|p| Point(p.0.map(|x| x + T::of(tolerance * random.between(-0.3, 0.3))))).unwrap();
        let _ = merge_truly(&noisy, T::of(tolerance));
    });
}

fn straight_runs_become_one_line<T: Real, const D: usize>() {
    // Handles anywhere along their segment, even crossed, never make it double back.
    let step = (0.01..1.0, prop_oneof![Just((0.0, 1.0)), Just((1.0, 0.0)), (0.0..1.0, 0.0..1.0)]);
    let vector = || proptest::array::uniform::<_, D>(-9.0..9.0).prop_map(Point);
    check(500, (vector(), vector(), proptest::collection::vec(step, 2..9)), |(origin, direction, steps)| {
        let mut along = vec![0.0];
        for (length, (first, second)) in steps {
            let from = along[along.len() - 1];
            along.extend([first, second, 1.0].map(|part| from + length * part));
        }
        let run = Spline::from_points(along.iter().map(|&x| (origin + direction * x).cast::<T>())).unwrap();
        let line = Spline::try_from(CubicBezier::line(run.start(), run.end())).unwrap();
        assert_eq!(merge_truly(&run, T::zero()).spline, line);
        let there_and_back = run.join(&run.reverse()).unwrap();
        assert_eq!(merge_truly(&there_and_back, T::zero()).spline, line.join(&line.reverse()).unwrap());
    });
}

fn a_line_beside_specks_stays_a_line<T: Real>() {
    let speck = || proptest::array::uniform3((-12.0..12.0, -12.0..12.0));
    check(2000, (speck(), speck(), 200.0..3000.0, 0.0..6.3f64), |(before, after, length, angle): (_, _, f64, _)| {
        // In units of ε·M, far from the origin.
        let at = |point: Point<f64>| (Point([9000.0, 7000.0]) + point * (9000.0 * T::epsilon().f64())).cast::<T>();
        let (start, end) = (Point::zero(), Point([angle.cos(), angle.sin()]) * length);
        let middle = [start, start, end, end];
        let points = before.map(Point::from).into_iter().chain(middle).chain(after.map(|p| end + Point::from(p)));
        let output = merge_truly(&Spline::from_points(points.map(at)).unwrap(), T::zero()).spline;
        let spans = |c: &CubicBezier<T>| c.p0.distance(c.p3) > at(start).distance(at(end)) * T::of(0.9);
        assert!(output.segments().filter(spans).any(|c| c.is_line()), "{output:?}");
    });
}

fn no_bit_pattern_hangs<T: Real, const D: usize>() {
    check(500, (wild_spline::<T, D>(), wild::<T>()), |(input, tolerance)| match input.merge_segments(tolerance) {
        Ok(reduced) => assert!(reduced.error.is_finite() && reduced.spline.points().iter().all(|p| p.is_finite())),
        Err(error) => assert_eq!(error, if tolerance >= T::zero() { Error::OutOfRange } else { Error::BadTolerance }),
    });
}

fn a_long_run_comes_back_as_one<T: Real>() {
    // In f32, 100,000 pieces would each be a few roundings long, which is past the documented limit.
    let count = if size_of::<T>() == 4 { 2000 } else { 100_000 };
    let arch = [[0., 0.], [10., 80.], [70., 90.], [80., 0.]];
    let cusp = [[0., 0.], [80., 80.], [0., 80.], [80., 0.]];
    let retracted = [[500., 500.], [500., 500.], [570., 590.], [580., 500.]];
    for curve in [arch, cusp, retracted].map(|points| CubicBezier::from(points).cast::<T>()) {
        let mut random = Random(5);
        let even: Vec<T> = (1..count).map(|i| T::of(f64::from(i) / f64::from(count))).collect();
        let mut uneven: Vec<T> = (1..count).map(|_| T::of(random.unit())).collect();
        uneven.sort_by(|a, b| a.partial_cmp(b).unwrap());
        let mut rest = curve;
        let mut peeled: Vec<_> = (2..=count)
            .rev()
            .map(|left| {
                let piece;
                (piece, rest) = rest.split(T::of(1.0 / f64::from(left)));
                piece
            })
            .collect();
        peeled.push(rest);
        // Peeling adds up the rounding of every split, which in f32 is more than ρ.
        let drift = T::of(1e4 * ulp(&[curve]));
        let fine = T::of(1e-9);
        for (pieces, tolerance) in [
            (curve.split_many(&even).collect(), fine),
            (curve.split_many(&uneven).collect(), fine),
            (peeled, fine.max(drift)),
        ] {
            let reduced = Spline::from_segments(pieces).unwrap().merge_segments(tolerance).unwrap();
            assert_eq!(reduced.spline.segment_count(), 1, "{curve:?} at {tolerance:?}");
            assert!(reduced.error <= tolerance + curve.rounding_allowance());
            brute::assert_close(
                &[curve.cast()],
                &brute::widen(reduced.spline.segments()),
                2.0 * (reduced.error + tolerance).f64() + rho(&[curve]),
                16,
            );
        }
    }
}

#[cfg(feature = "svg")]
mod path_data {
    use casteljau::svg;

    use super::*;

    in_both_precisions!(
        #[ignore = "needs the corpus"]
        corpus_paths_lose_every_added_node
    );

    fn cleaned(data: &str, tolerance: f64) -> String {
        svg::write([&merge_truly(&svg::parse(data, 0.0).unwrap()[0], tolerance).spline])
    }

    #[test]
    fn reported_paths() {
        assert_eq!(cleaned("M10,10 h10h10h10h10 v10 h-40 z", 0.0), "M10 10L50 10L50 20L10 20Z");
        assert_eq!(
            cleaned("M117 784C260 840 386 852 386 788L386 773L386 734", 0.0),
            "M117 784C260 840 386 852 386 788L386 734"
        );
        assert_eq!(cleaned("M10 2L20 0L0 0", 2.0), "M10 2L20 0L0 0");
        assert_eq!(cleaned("M1,1.5 L1,1.5", 0.0), "M1 1.5L1 1.5");
    }

    #[test]
    fn what_must_stay_stays() {
        assert_eq!(cleaned("M5 0H9V9H0V0Z", 0.1), "M5 0L9 0L9 9L0 9L0 0Z");
        assert_eq!(cleaned("M1 1h0h0z", 0.0), "M1 1L1 1Z");
        assert_eq!(cleaned("M0 0h0h2v0v3v0", 0.0), "M0 0L2 0L2 3");
        assert_eq!(cleaned("M0 0Q6 -6 0 0L-3 3", 0.01), "M0 0Q6 -6 0 0L-3 3");
        assert_eq!(cleaned("M0 0H9H8H20", 0.4), "M0 0L9 0L8 0L20 0");
        assert_eq!(cleaned("M0 0C1 0 2.5 0 3 0", 0.1), "M0 0C1 0 2.5 0 3 0");
    }

    #[test]
    fn small_bends_do_not_add_up() {
        let arc = |i: i32| Point([f64::from(i), f64::from(i * i) * 1e-4]);
        let polyline = Spline::from_segments((0..400).map(|i| CubicBezier::line(arc(i), arc(i + 1)))).unwrap();
        // A chord over k edges of this parabola is 1e-4·k²/4 from it.
        assert_eq!(merge_truly(&polyline, 0.0101).spline.segment_count(), 20);
    }

    fn corpus_paths_lose_every_added_node<T: Real>() {
        let mut random = Random(6);
        for (index, original) in corpus::splines().iter().enumerate() {
            let original = original.cast::<T>().unwrap();
            let cluttered = clutter(&original, &mut random);
            let reduced = cluttered.merge_segments(T::zero()).unwrap();
            assert!(reduced.spline.segment_count() <= original.segment_count(), "{}", svg::write([&cluttered]));
            if index % 8 == 0 {
                assert_reduced(&cluttered, &reduced, T::zero());
            }
        }
    }

    #[test]
    #[ignore = "needs the corpus"]
    fn corpus_paths_lose_added_nodes_after_rounding() {
        let mut random = Random(7);
        let (mut added, mut left) = (0, 0);
        for (index, original) in corpus::splines().iter().enumerate() {
            let cluttered = clutter(original, &mut random).map(round_to_3_decimals).unwrap();
            let reduced = cluttered.merge_segments(0.002).unwrap();
            added += cluttered.segment_count() - original.segment_count();
            left += reduced.spline.segment_count().saturating_sub(original.segment_count());
            if index % 8 == 0 {
                assert_reduced(&cluttered, &reduced, 0.002);
            }
        }
        println!("{left} of {added} added nodes are left");
        assert!(left * 200 <= added);
    }
}
