//! The merge contract: sound against exact rationals, and complete on whatever split returns.

use crate::common::exact::assert_sound;
use crate::common::generate::{curve, curve_and_t, everyday, parameter, rescale, shape, wild, wild_curve};
use crate::common::*;
use casteljau::{CubicBezier, MergeError, Merged, Point, Spline};
use proptest::collection::vec;
use proptest::prelude::*;

in_every_space!(
    every_split_merges_with_a_true_bound,
    a_generous_tolerance_still_finds_the_original,
    disturbed_pairs_merge_with_a_true_bound,
    any_accepted_pair_has_a_true_bound,
    near_misses_are_refused,
    runs_round_trip,
    repeatedly_split_runs_round_trip,
    disturbed_runs_merge_with_a_true_bound,
    runs_cut_closely_at_a_slow_end_round_trip,
    runs_cut_closely_at_a_near_cusp_round_trip,
    either_order_merges,
    batch_equals_scalar,
    no_bit_pattern_gives_a_wrong_result,
);
in_both_precisions!(
    bad_input_is_named,
    saved_runs_merge,
    many_dimensions_round_trip,
    #[ignore = "needs the corpus"]
    corpus_splits_merge,
    #[ignore = "needs the corpus"]
    corpus_runs_merge,
    #[ignore = "needs the corpus"]
    corpus_joints_that_are_only_c2_are_refused,
);

#[track_caller]
fn merge_soundly<T: Real, const D: usize>(pair: (CubicBezier<T, D>, CubicBezier<T, D>), tolerance: T) -> Merged<T, D> {
    let merged = pair.0.merge_within(&pair.1, tolerance).unwrap_or_else(|error| panic!("{error}: {pair:?}"));
    assert_sound(&[pair.0, pair.1], &merged.curve, &[merged.t], merged.error, tolerance);
    merged
}

#[track_caller]
fn merge_all_soundly<T: Real, const D: usize>(pieces: &[CubicBezier<T, D>], tolerance: T) -> CubicBezier<T, D> {
    let run = CubicBezier::merge_all(pieces, tolerance).unwrap_or_else(|error| panic!("{error}: {pieces:?}"));
    assert_sound(pieces, &run.curve, &run.knots, run.error, tolerance);
    run.curve
}

#[track_caller]
fn assert_keeps_exact_features<T: Real, const D: usize>(original: &CubicBezier<T, D>, merged: &CubicBezier<T, D>) {
    assert!(original.p1 != original.p0 || merged.p1 == merged.p0, "{merged:?}");
    assert!(original.p2 != original.p3 || merged.p2 == merged.p3, "{merged:?}");
    for axis in (0..D).filter(|&axis| original.points().iter().all(|p| p[axis] == original.p0[axis])) {
        assert!(merged.points().iter().all(|p| p[axis] == original.p0[axis]));
    }
}

fn handle_error<T: Real, const D: usize>(a: &CubicBezier<T, D>, b: &CubicBezier<T, D>) -> f64 {
    a.p1.distance(b.p1).max(a.p2.distance(b.p2)).f64()
}

fn split_repeatedly<T: Real, const D: usize>(mut rest: CubicBezier<T, D>, ts: &[T]) -> Vec<CubicBezier<T, D>> {
    let mut pieces = Vec::new();
    for &t in ts {
        let (piece, remainder) = rest.split(t);
        pieces.push(piece);
        rest = remainder;
    }
    pieces.push(rest);
    pieces
}

/// Moves every control point by at most `reach`, keeping the pieces connected.
fn disturb<T: Real, const D: usize>(pieces: &mut [CubicBezier<T, D>], reach: f64, seed: u64) {
    let mut random = Random(seed);
    let step = reach / (D as f64).sqrt();
    for i in 0..pieces.len() {
        pieces[i] = pieces[i].map(|p| Point(p.0.map(|x| x + T::of(random.between(-step, step)))));
        if i > 0 {
            pieces[i].p0 = pieces[i - 1].p3;
        }
    }
}

fn every_split_merges_with_a_true_bound<T: Real, const D: usize>() {
    check(4000, curve_and_t::<T, D>(), |(c, t)| {
        assert_keeps_exact_features(&c, &merge_soundly(c.split(t), T::zero()).curve);
    });
}

fn a_generous_tolerance_still_finds_the_original<T: Real, const D: usize>() {
    check(1500, curve_and_t::<T, D>(), |(c, t)| {
        let merged = merge_soundly(c.split(t), T::of(size(&[c])));
        assert!(merged.error.f64() <= 128.0 * rho(&[c]), "{merged:?}");
        assert_keeps_exact_features(&c, &merged.curve);
    });
}

fn disturbed_pairs_merge_with_a_true_bound<T: Real, const D: usize>() {
    check(1500, (curve_and_t::<T, D>(), -12.0..-2.0, any::<u64>()), |((c, t), exponent, seed)| {
        let reach = size(&[c]) * 10f64.powf(exponent);
        let mut pair: [_; 2] = c.split(t).into();
        disturb(&mut pair, reach, seed);
        merge_soundly(pair.into(), T::of(4.0 * reach));
    });
}

fn any_accepted_pair_has_a_true_bound<T: Real, const D: usize>() {
    check(
        1500,
        (everyday::<T, D>(), everyday::<T, D>(), 0.0..1.0, any::<bool>()),
        |((a, _), (mut b, _), part, join)| {
            if join {
                b.p0 = a.p3;
            }
            let tolerance = T::of(part * size(&[a, b]));
            match a.merge_within(&b, tolerance) {
                Ok(merged) => assert_sound(&[a, b], &merged.curve, &[merged.t], merged.error, tolerance),
                Err(error) => assert!(error.distance().unwrap() > tolerance.f64()),
            }
            merge_soundly((a, b), T::infinity());
        },
    );
}

fn near_misses_are_refused<T: Real, const D: usize>() {
    check(
        1500,
        (0.3..0.7, 1..8usize, 0..D, -9.0..-4.0, -1.0..1.0),
        |(t, index, axis, exponent, bend): (f64, _, _, _, f64)| {
            // A regular curve, so that no other t can absorb the change.
            let c = CubicBezier::from(
                [0.0, 1.0, 4.0 + bend, 6.0].map(|x| std::array::from_fn(|i| x + (i as f64) * x * x / 9.0)),
            );
            let c: CubicBezier<T, D> = c.cast();
            let tolerance = 10f64.powf(exponent);
            let (left, right) = c.split(T::of(t));
            let mut points = [left.points(), right.points()];
            let moved = &mut points[index / 4][index % 4][axis];
            *moved = *moved + T::of(200.0 * (tolerance + rho(&[c])));
            let refusal = CubicBezier::from(points[0]).merge_within(&points[1].into(), T::of(tolerance)).unwrap_err();
            assert!(refusal.distance().unwrap() > tolerance);
        },
    );
}

fn runs_round_trip<T: Real, const D: usize>() {
    check(600, (curve_and_t::<T, D>(), vec(parameter::<T>(), 0..12)), |((c, t), mut ts)| {
        ts.push(t);
        ts.sort_by(|a, b| a.partial_cmp(b).unwrap());
        let pieces: Vec<_> = c.split_many(&ts).collect();
        assert_keeps_exact_features(&c, &merge_all_soundly(&pieces, T::zero()));
    });
}

fn repeatedly_split_runs_round_trip<T: Real, const D: usize>() {
    check(400, (curve::<T, D>(), vec((0.02..0.98).prop_map(T::of), 15)), |(c, ts)| {
        assert_keeps_exact_features(&c, &merge_all_soundly(&split_repeatedly(c, &ts), T::zero()));
    });
}

fn disturbed_runs_merge_with_a_true_bound<T: Real, const D: usize>() {
    check(400, (curve::<T, D>(), vec(0.05..0.6, 2..8), -12.0..-2.5, any::<u64>()), |(c, ts, exponent, seed)| {
        let reach = size(&[c]) * 10f64.powf(exponent);
        let mut pieces = split_repeatedly(c, &ts.into_iter().map(T::of).collect::<Vec<_>>());
        disturb(&mut pieces, reach, seed);
        merge_all_soundly(&pieces, T::of(4.0 * reach));
    });
}

fn runs_cut_closely_at_a_slow_end_round_trip<T: Real, const D: usize>() {
    let digits = T::epsilon().f64().log10();
    check(1000, (everyday::<T, D>(), any::<u64>()), |((mut c, t), seed)| {
        let mut random = Random(seed);
        let mut tiny = |exponent: f64| 10f64.powf(random.between(exponent, 0.0));
        let p1 = c.p0 + (c.p1 - c.p0) * T::of(tiny(1.5 * digits));
        (c.p1, c.p2) = (p1, p1 + (c.p2 - c.p1) * T::of(tiny(digits / 2.0)));
        let first = tiny(digits / 2.0) / 8.0;
        let mut ts = vec![T::of(first), t];
        ts.extend((0..seed % 4).map(|_| T::of(first * (1.0 + 3.0 * tiny(-3.0)))));
        if seed & 4 == 0 {
            (c, ts) = (c.reverse(), ts.iter().map(|&t| T::one() - t).collect());
        }
        ts.sort_by(|a, b| a.partial_cmp(b).unwrap());
        merge_all_soundly(&c.split_many(&ts).collect::<Vec<_>>(), T::zero());
    });
}

fn runs_cut_closely_at_a_near_cusp_round_trip<T: Real, const D: usize>() {
    let digits = T::epsilon().f64().log10();
    check(1000, (shape::<D>(), 0.02..0.98, any::<u64>()), |((c, _), t, seed)| {
        let mut random = Random(seed);
        let mut tiny = |exponent: f64| 10f64.powf(random.between(exponent, 0.0));
        let mut polynomial = c.to_polynomial();
        polynomial.c1 -= c.derivative(t) * (1.0 - tiny(digits));
        let mut ts = vec![t - 0.01 * tiny(digits)];
        let step = tiny(digits) / 500.0;
        for _ in 0..1 + seed % 5 {
            ts.push(ts[ts.len() - 1] + step * tiny(-1.5));
        }
        let c = rescale(&polynomial.to_bezier(), 0).cast::<T>();
        let ts: Vec<T> = ts.into_iter().map(T::of).collect();
        merge_all_soundly(&c.split_many(&ts).collect::<Vec<_>>(), T::zero());
    });
}

#[test]
fn reported_runs_at_a_near_cusp_merge() {
    let first = [[0.9781031, 0.7789747], [1.6639345, -0.21376324], [1.1895427, 0.15487093], [1.4788139, 0.024712179]];
    let second =
        [[0.052766055, -0.84073037], [-0.7150787, -0.9205467], [-1.6901139, -1.6105359], [-0.69645053, -0.9910023]];
    let knots: [&[f32]; 2] = [&[0.68792224, 0.68792325, 0.68792546], &[0.696204, 0.6962048, 0.69620967, 0.6962131]];
    for (points, knots) in [first, second].into_iter().zip(knots) {
        merge_all_soundly(&CubicBezier::from(points).split_many(knots).collect::<Vec<_>>(), 0.0);
    }
}

/// The curve cut at `ts`, with each coordinate rounded to a multiple of `unit`.
fn saved<T: Real>(curve: &CubicBezier<f64>, ts: &[f64], unit: f64) -> Vec<CubicBezier<T>> {
    curve.split_many(ts).map(|piece| piece.map(|p| Point(p.0.map(|x| T::of((x / unit).round() * unit))))).collect()
}

fn equal_cuts(pieces: u32) -> Vec<f64> {
    (1..pieces).map(|i| f64::from(i) / f64::from(pieces)).collect()
}

/// Whether `merge_all` and `merge_segments` both give one cubic.
fn comes_back_whole<T: Real>(pieces: &[CubicBezier<T>], tolerance: T) -> bool {
    let cleaned = Spline::from_segments(pieces.to_vec()).unwrap().merge_segments(tolerance).unwrap();
    cleaned.spline.segment_count() == 1 && CubicBezier::merge_all(pieces, tolerance).is_ok()
}

fn saved_runs_merge<T: Real>() {
    let unit = prop_oneof![Just(1.0), Just(0.01)];
    check(1500, (shape::<2>(), 0.5..3.0, unit, 2..=16u32, any::<u64>()), |((c, _), exponent, unit, count, seed)| {
        let (c, mut random) = (c.map(|p| p * 10f64.powf(exponent) * unit), Random(seed));
        let mut uneven: Vec<f64> = (1..count).map(|_| random.unit()).collect();
        uneven.sort_by(f64::total_cmp);
        for ts in [equal_cuts(count), uneven] {
            let pieces = saved::<T>(&c, &ts, unit);
            merge_all_soundly(&pieces, T::of(2.0 * unit));
            // A straight cubic that turns back can split into a true line, and cleanup keeps a line a line.
            let is_line = |piece: &CubicBezier<T>| piece.is_line() && piece.p0.distance(piece.p3).f64() > 8.0 * unit;
            let turns_back =
                (0..2).any(|axis| c.points().iter().any(|p| (p[axis] - c.p0[axis]) * (p[axis] - c.p3[axis]) > 0.0));
            let keeps_a_line = turns_back && pieces.iter().any(is_line);
            assert!(keeps_a_line || comes_back_whole(&pieces, T::of(2.0 * unit)), "{pieces:?}");
        }
    });
}

#[test]
fn reported_runs_merge() {
    let hook = CubicBezier::new((22.0, 16.0), (18.0, 2.0), (-1.0, 1.0), (23.0, 3.0));
    merge_all_soundly(&saved(&hook, &[45.0 / 64.0], 1.0), 2.0);
    let bend = CubicBezier::new((59.0, 56.87177), (59.0, 54.50819), (57.73978, 52.59041), (56.18663, 52.59041));
    assert!(comes_back_whole(&saved(&bend, &equal_cuts(16), 0.01), 0.02));

    let fading = CubicBezier::new(
        (1.0528995231543972, 0.019637795188303126),
        (0.19495789611289333, 0.002841737327360633),
        (0.19501780782439154, 0.0028429102283379893),
        (0.19501780364064167, 0.0028429101464320615),
    );
    merge_all_soundly(&fading.split_many(&[0.999930143880134, 0.9999358977634701]).collect::<Vec<_>>(), 0.0);
    let still = CubicBezier::<f32, 1>::from([[5.814118], [5.814118], [5.8306875], [0.23943059]]);
    assert_keeps_exact_features(&still, &merge_soundly(still.split(0.0029635385), 0.0).curve);
}

#[test]
fn a_split_whose_squares_overflow_merges() {
    let arch = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    merge_soundly(arch.map(|p| p * 1e154).split(0.01), 0.0);
    merge_soundly(arch.map(|p| p * 1e19).cast::<f32>().split(0.01), 0.0);
}

#[test]
fn a_pin_is_released_only_where_the_fit_needs_it() {
    // The first handle is level by rounding alone, and the last by design.
    let curve = CubicBezier::new((0.0, 0.0), (4.0, 0.08), (9.0, 3.0), (9.0, 8.0));
    let pieces = saved::<f64>(&curve, &[0.06], 0.01);
    assert_eq!(pieces[0].p1.y(), 0.0);
    let (tight, loose) = (merge_all_soundly(&pieces, 0.006), merge_all_soundly(&pieces, 0.1));
    assert!(tight.p1.y() > 0.0 && tight.p2.x() == 9.0 && loose.p1.y() == 0.0 && loose.p2.x() == 9.0);
}

fn either_order_merges<T: Real, const D: usize>() {
    check(500, (curve_and_t::<T, D>(), any::<bool>()), |((c, t), swap)| {
        let (left, right) = c.split(t);
        let (a, b) = if swap { (right, left) } else { (left, right) };
        let found = a.merge_unordered(&b, T::zero()).unwrap();
        let pieces = if found.swapped { [b, a] } else { [a, b] };
        assert_sound(&pieces, &found.merged.curve, &[found.merged.t], found.merged.error, T::zero());
    });
}

#[test]
fn when_both_orders_merge_the_closer_one_wins() {
    let (left, right) = CubicBezier::new((0.0, 0.0), (9.0, 4.0), (-9.0, 4.0), (0.0, 0.0)).split(0.4);
    assert!(right.merge_within(&left, 100.0).is_ok());
    assert!(
        right.merge_unordered(&left, 100.0).unwrap().swapped && !left.merge_unordered(&right, 100.0).unwrap().swapped
    );
    let dot = CubicBezier::line((1.0, 1.0), (1.0, 1.0));
    assert!(!dot.merge_unordered(&dot, 0.0).unwrap().swapped);
}

#[test]
fn a_split_at_an_end_gives_the_curve_back_exactly() {
    check(200, (proptest::array::uniform4(proptest::array::uniform2(-9.0..9.0)), 0..3usize), |(points, before)| {
        let c = CubicBezier::<f64>::from(points);
        let pieces: Vec<_> = c.split_many(&[0.0, 0.0, 1.0, 1.0][2 - before..4 - before]).collect();
        let run = CubicBezier::merge_all(&pieces, 0.0).unwrap();
        assert!(run.curve == c && run.error <= f64::EPSILON * rho(&[c]));
    });
}

#[test]
fn of_two_collapsed_ends_the_retracted_one_stays_so() {
    let speck = CubicBezier::from([[0.25], [0.2500000000000021], [0.25], [0.25]]);
    let pieces: Vec<_> = speck.split_many(&[2.4033949101702833e-7, 0.9999999999968486]).collect();
    assert_keeps_exact_features(&speck, &merge_all_soundly(&pieces, 0.0));
    let reversed: Vec<_> = pieces.iter().rev().map(CubicBezier::reverse).collect();
    assert_keeps_exact_features(&speck.reverse(), &merge_all_soundly(&reversed, 0.0));
}

#[test]
fn a_slow_start_just_above_the_limit_is_followed_through() {
    let values = [
        3.31267e-5,
        0.000245698,
        -0.1064496,
        -0.2090185,
        -0.2532323,
        -0.2976961,
        -0.3309401,
        -0.3502744,
        -0.3655439,
        -0.3760132,
        -0.3772291,
        -0.3771097,
        -0.3788846,
        -0.3870779,
        -0.3929162,
        -0.3918503,
    ];
    let pieces: Vec<_> =
        values.windows(4).step_by(3).map(|v| CubicBezier::new([v[0]], [v[1]], [v[2]], [v[3]])).collect();
    merge_all_soundly(&pieces, 0.0026);
}

#[test]
fn runs_of_pieces_a_few_roundings_long_merge() {
    let mut random = Random(13);
    let knots: Vec<f64> = (1..30).map(|i| f64::from(i) / 30.0).collect();
    for _ in 0..300 {
        let mut jitter = |x: f64, y: f64| (x + random.between(-0.03, 0.03), y + random.between(-0.03, 0.03));
        let c = CubicBezier::new(jitter(0.0, 0.0), jitter(0.02, 0.08), jitter(0.1, 0.15), jitter(0.2, 0.15));
        let pieces: Vec<_> = c.split_many(&knots).map(|piece| piece.map(round_to_3_decimals)).collect();
        assert!(CubicBezier::merge_all(&pieces, 0.002).is_ok(), "{c:?}");
    }
}

#[test]
fn the_allowance_holds_where_the_handles_far_outreach_the_curve() {
    // In 3-D the plain certificate's own rounding term would use up all of ρ here.
    check(300, (0.45..0.55, proptest::array::uniform3(0.9..1.0)), |(t, scale)| {
        let c = CubicBezier::from([-1.0, 5.0, -5.0, 1.0].map(|x| (Point(scale) * x).0));
        merge_soundly(c.split(t), 0.0);
    });
}

fn batch_equals_scalar<T: Real, const D: usize>() {
    let split = || curve_and_t::<T, D>().prop_map(|(c, t)| c.split(t));
    let disturbed = (split(), any::<u64>()).prop_map(|(pair, seed)| {
        let mut pair: [_; 2] = pair.into();
        disturb(&mut pair, 1e-4 * (1 + seed % 32) as f64, seed);
        pair.into()
    });
    let pair = prop_oneof![4 => split(), 2 => disturbed, 1 => (wild_curve::<T, D>(), wild_curve::<T, D>())];
    let tolerance = prop_oneof![Just(T::zero()), Just(T::of(1e-3)), wild::<T>()];
    check(60, (vec(pair, 0..600), tolerance), |(pairs, tolerance)| {
        let mut batch = Vec::new();
        CubicBezier::merge_many(&pairs, tolerance, &mut batch);
        let scalar: Vec<_> = pairs.iter().map(|(left, right)| left.merge_within(right, tolerance)).collect();
        assert_eq!(format!("{batch:?}"), format!("{scalar:?}"));
    });
}

fn no_bit_pattern_gives_a_wrong_result<T: Real, const D: usize>() {
    let tolerance = prop_oneof![Just(T::zero()), wild::<T>()];
    check(2000, (wild_curve::<T, D>(), wild_curve::<T, D>(), parameter::<T>(), tolerance), |(a, b, t, tolerance)| {
        let (left, right) = a.split(t);
        for pieces in [&[a, b][..], &[left, right], &[left, right, b], &split_repeatedly(a, &[t, t])] {
            match CubicBezier::merge_all(pieces, tolerance) {
                Ok(run) => assert_sound(pieces, &run.curve, &run.knots, run.error, tolerance),
                Err(error) => assert!(!error.distance().is_some_and(f64::is_nan)),
            }
        }
    });
}

fn many_dimensions_round_trip<T: Real>() {
    check(200, curve_and_t::<T, 12>(), |(c, t)| {
        merge_soundly(c.split(t), T::zero());
    });
}

fn bad_input_is_named<T: Real>() {
    let (left, right) = CubicBezier::new((0.0, 0.0), (1.0, 8.0), (7.0, 9.0), (8.0, 0.0)).cast::<T>().split(T::of(0.4));
    for tolerance in [T::nan(), -T::min_positive_value(), T::neg_infinity()] {
        assert_eq!(left.merge_within(&right, tolerance), Err(MergeError::BadTolerance));
        assert_eq!(CubicBezier::merge_all(&[left], tolerance), Err(MergeError::BadTolerance));
        let mut batch = Vec::new();
        CubicBezier::merge_many(&[(left, right); 70], tolerance, &mut batch);
        assert_eq!(batch, [Err(MergeError::BadTolerance); 70]);
    }
    for (index, bad) in (0..16).flat_map(|index| [(index, T::nan()), (index, T::infinity())]) {
        let mut points = [left.points(), right.points()];
        points[index / 8][index / 2 % 4][index % 2] = bad;
        let refusal = CubicBezier::from(points[0]).merge_within(&points[1].into(), T::infinity());
        assert!(matches!(refusal, Err(MergeError::NonFinite { piece, .. }) if piece == index / 8));
    }
    assert_eq!(CubicBezier::<T>::merge_all(&[], T::zero()), Err(MergeError::NoPieces));
    let tiny = |c: CubicBezier<T>| c.map(|p| p * T::min_positive_value());
    assert_eq!(tiny(left).merge(&tiny(right)), Err(MergeError::OutOfRange));
    assert_eq!(merge_all_soundly(&[left], T::zero()), left);
    assert_eq!(merge_soundly(left.split(T::zero()), T::zero()).curve, left);
    assert_eq!(merge_soundly(left.split(T::one()), T::zero()).curve, left);
}

#[cfg(feature = "approx-07")]
#[test]
fn round_trip_compares_equal_with_approx() {
    use casteljau::approx::{assert_abs_diff_eq, assert_abs_diff_ne};
    check(500, (0.05..0.95, -3.0..3.0), |(t, y)| {
        let c = CubicBezier::new((0.0, 0.0), (1.0, y), (7.0, 9.0), (8.0, 0.0));
        let (left, right) = c.split(t);
        assert_abs_diff_eq!(left.merge(&right).unwrap().curve, c, epsilon = 256.0 * ulp(&[c]));
        assert_abs_diff_ne!(left, c, epsilon = 1e-3);
    });
}

/// The same curve with its velocity at `t` taken away.
fn with_cusp_at(c: &CubicBezier<f64>, t: f64) -> CubicBezier<f64> {
    let mut polynomial = c.to_polynomial();
    polynomial.c1 -= c.derivative(t);
    polynomial.to_bezier()
}

fn corpus_splits_merge<T: Real>() {
    let mut random = Random(1);
    let (mut worst_error, mut worst_handle) = (0f64, 0f64);
    for original in corpus::cubics() {
        let c = original.cast::<T>();
        let t = random.between(0.05, 0.95);
        for c in [c, rescale(&c, -T::SCALE_RANGE), rescale(&c, T::SCALE_RANGE - 1)] {
            let merged = merge_soundly(c.split(T::of(t)), T::zero());
            assert_keeps_exact_features(&c, &merged.curve);
            worst_error = worst_error.max(merged.error.f64() / ulp(&[c]));
            worst_handle = worst_handle.max(handle_error(&c, &merged.curve) / ulp(&[c]));
        }
        let (tiny, small) = (1e-12 * random.unit(), 10f64.powf(random.between(-12.0, -1.0)));
        for t in [0.0, tiny, small, 1.0 - small, 1.0 - tiny, 1.0] {
            assert_keeps_exact_features(&c, &merge_soundly(c.split(T::of(t)), T::zero()).curve);
        }
        merge_soundly(with_cusp_at(&original, t).cast::<T>().split(T::of(t)), T::zero());
    }
    println!("worst bound {worst_error:.1}·ε·M, worst handle {worst_handle:.1}·ε·M");
    assert!(worst_handle <= 256.0);
}

fn corpus_runs_merge<T: Real>() {
    let mut random = Random(2);
    for (index, c) in corpus::cubics().iter().map(CubicBezier::cast::<T>).enumerate() {
        let even = (2..=16).rev().map(|left| T::of(1.0 / f64::from(left))).collect();
        let uneven = (0..15).map(|_| T::of(random.between(0.05, 0.95))).collect();
        for ts in [even, uneven, vec![T::of(0.5); 15]] {
            let pieces = split_repeatedly(c, &ts);
            if index % 16 == 0 {
                merge_all_soundly(&pieces, T::zero());
            }
            assert_keeps_exact_features(&c, &CubicBezier::merge_all(&pieces, T::zero()).unwrap().curve);
        }
    }
}

fn corpus_joints_that_are_only_c2_are_refused<T: Real>() {
    let mut random = Random(3);
    for c in corpus::cubics().iter().map(CubicBezier::cast::<T>) {
        let (left, mut right) = c.split(T::of(random.between(0.3, 0.7)));
        let angle = random.between(0.0, std::f64::consts::TAU);
        right.p3 += (Point([angle.cos(), angle.sin()]) * (0.01 * size(&[c]) + 400.0 * rho(&[c]))).cast();
        assert!(c.points() == [c.p0; 4] || left.merge(&right).is_err(), "{c:?}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn corpus_splits_merge_after_rounding() {
    let mut random = Random(4);
    let (mut count, mut refused) = (0, 0);
    for c in corpus::cubics() {
        for t in [random.between(0.05, 0.95), random.unit(), random.unit()] {
            let (left, right) = c.split(t);
            let pair = [left, right].map(|piece| piece.map(round_to_3_decimals));
            count += 1;
            match pair[0].merge_within(&pair[1], 0.002) {
                Ok(merged) => assert_sound(&pair, &merged.curve, &[merged.t], merged.error, 0.002),
                Err(_) => refused += 1,
            }
        }
    }
    println!("{refused} of {count} refused");
    assert!(refused * 10_000 <= count);
}

#[test]
#[ignore = "needs the corpus"]
fn corpus_runs_merge_after_saving() {
    let cubics = corpus::cubics();
    for (count, unit, per_ten_thousand) in [(16, 0.01, 0), (16, 1.0, 0), (128, 0.01, 1)] {
        let fails = |c: &&CubicBezier<f64>| !comes_back_whole(&saved(c, &equal_cuts(count), unit), 2.0 * unit);
        let failures = cubics.iter().filter(fails).count();
        println!("{count} pieces saved to {unit}: {failures} of {} fail", cubics.len());
        assert!(failures * 10_000 <= per_ten_thousand * cubics.len());
    }
}
