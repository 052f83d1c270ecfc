//! What a refused merge says: the kind of fault, its joint and its distance.

use crate::common::generate::shape;
use crate::common::*;
use casteljau::{CubicBezier, Error, MergeError, Point};
use proptest::prelude::*;

in_both_precisions!(
    refusals_say_why_and_by_how_much,
    corners_are_corners_whatever_their_handles,
    a_gap_within_the_tolerance_is_not_the_reason,
    a_run_names_the_joint_at_fault,
);

fn cubic<T: Real>(points: [[f64; 2]; 4]) -> CubicBezier<T> {
    CubicBezier::from(points).cast()
}

/// Whether a quarter of the distance is refused too, and four times the distance merges.
fn is_within_a_factor_of_4<T: Real>(pieces: &[CubicBezier<T>], refusal: MergeError) -> bool {
    let merges = |factor: f64| CubicBezier::merge_all(pieces, T::of(refusal.distance().unwrap() * factor)).is_ok();
    merges(4.0) && !merges(0.25)
}

fn refusals_say_why_and_by_how_much<T: Real>() {
    let left = cubic::<T>([[0., 0.], [0., 4.], [2., 6.], [4., 6.]]);
    let refusal = |right| {
        let refusal = left.merge(&cubic(right)).unwrap_err();
        assert!(is_within_a_factor_of_4(&[left, cubic(right)], refusal), "{refusal}");
        refusal
    };
    let gap = refusal([[7., 10.], [6., 6.], [8., 4.], [8., 0.]]);
    assert!(matches!(gap, MergeError::NotConnected { joint: 0, distance: 5.0, .. }));
    assert_eq!(gap.to_string(), "the pieces are not connected at joint 0, by a distance of 5.000e0");
    assert_eq!((Error::from(gap), Error::from(gap).to_string()), (Error::Merge(gap), gap.to_string()));

    let turned = [[4., 6.], [4., 8.], [8., 4.], [8., 0.]];
    let MergeError::TangentsDiffer { distance, .. } = refusal(turned) else { panic!("a corner") };
    for unit in [T::epsilon().powi(2), T::one(), T::max_value().sqrt()] {
        let (a, b) = (left.map(|p| p * unit), cubic::<T>(turned).map(|p| p * unit));
        assert!((a.merge(&b).unwrap_err().distance().unwrap() / unit.f64() - distance).abs() < 1e-6);
        assert_eq!(a.merge_within(&b, -T::min_positive_value()), Err(MergeError::BadTolerance));
        let broken = CubicBezier { p2: Point([T::nan(); 2]), ..b };
        assert!(matches!(a.merge(&broken), Err(MergeError::NonFinite { piece: 1, .. })));
    }
    let smooth = [[4., 6.], [6., 6.], [8., 2.], [8., 0.]];
    assert!(matches!(refusal(smooth), MergeError::SecondDerivativesDiffer { .. }));
    assert_eq!(cubic(smooth).merge_unordered(&left, T::zero()).unwrap_err(), refusal(smooth));
    for end in [[8., -8.], [100., -50.]] {
        assert!(matches!(refusal([[4., 6.], [6., 6.], [8., 4.], end]), MergeError::ThirdDerivativesDiffer { .. }));
    }
    // The first fault is a hair, but the distance is that of the whole pair, which needs about 3.2.
    let distance = refusal([[4., 6.], [6., 6.000001], [8., 4.], [100., -50.]]).distance().unwrap();
    assert!((2.4..4.3).contains(&distance), "{distance}");

    let mut cusp = [[[0., 0.], [4., 4.], [4., 6.], [4., 6.]], [[4., 6.], [4., 6.], [4., 4.], [8., 0.]]].map(cubic::<T>);
    assert_eq!(cusp[0].merge(&cusp[1]).unwrap().t, T::of(0.5));
    cusp[1].p3[0] = T::of(9.0);
    assert!(matches!(cusp[0].merge(&cusp[1]), Err(MergeError::ThirdDerivativesDiffer { .. })));
}

fn corners_are_corners_whatever_their_handles<T: Real>() {
    let arms = |ahead: Point<f64>| {
        let (origin, side) = (Point::zero(), ahead.left());
        [
            CubicBezier::line(origin, ahead * 10.0),
            CubicBezier::new(origin, origin, ahead * 6.0, ahead * 9.0 + side * 4.0),
            CubicBezier::new(origin, origin, origin, ahead * 7.0),
            CubicBezier::new(origin, ahead * 2.0, ahead * 5.0 - side, ahead * 6.0 - side * 4.0),
        ]
        .map(|arm| arm.map(|p| p + Point([10.0, 3.0])).cast::<T>())
    };
    for angle in [0.0, 0.02, 0.7, std::f64::consts::FRAC_PI_2, 3.0] {
        for (left, right) in arms(Point([-1.0, 0.0]))
            .iter()
            .flat_map(|left| arms(Point([angle.cos(), angle.sin()])).map(|right| (left.reverse(), right)))
        {
            for tolerance in [0.0, 0.002] {
                let outcome = left.merge_within(&right, T::of(tolerance));
                assert_eq!(
                    matches!(outcome, Err(MergeError::TangentsDiffer { .. })),
                    angle > 0.0,
                    "{left:?} {right:?}"
                );
            }
        }
    }
    let out = CubicBezier::line((0.0, 0.0), (10.0, 0.0)).cast::<T>();
    let back = CubicBezier::line((10.0, 0.0), (4.0, 0.0)).cast::<T>();
    assert!(matches!(out.merge(&back), Err(MergeError::TangentsDiffer { .. })));
}

const ARCH: CubicBezier<f64> = CubicBezier::from_array([[0.0, 0.0], [0.0, 8.0], [8.0, 8.0], [8.0, 0.0]]);

fn a_gap_within_the_tolerance_is_not_the_reason<T: Real>() {
    for cuts in [&[0.5][..], &[0.2, 0.5]] {
        let mut pieces: Vec<_> = ARCH.split_many(cuts).collect();
        pieces[cuts.len()].p0[0] += 0.0078125;
        pieces[cuts.len()].p3[0] += 0.125;
        let refusal =
            CubicBezier::merge_all(&pieces.iter().map(CubicBezier::cast::<T>).collect::<Vec<_>>(), T::of(0.008));
        assert!(matches!(refusal, Err(MergeError::ThirdDerivativesDiffer { joint, .. }) if joint + 1 == cuts.len()));
    }
}

fn a_run_names_the_joint_at_fault<T: Real>() {
    let in_pieces = |curve: CubicBezier<f64>, count: u32| {
        let cuts: Vec<f64> = (1..count).map(|i| f64::from(i) / f64::from(count)).collect();
        curve.split_many(&cuts).map(|piece| piece.cast::<T>()).collect::<Vec<_>>()
    };
    let turned = CubicBezier::new((8.0, 0.0), (9.0, 0.0), (10.0, 1.0), (12.0, 0.0));
    let run = [in_pieces(ARCH, 10), in_pieces(CubicBezier::line(ARCH.p3, ARCH.p3), 1), in_pieces(turned, 1)].concat();
    let refusal = CubicBezier::merge_all(&run, T::of(0.001)).unwrap_err();
    assert!(matches!(refusal, MergeError::TangentsDiffer { joint: 9 | 10, .. }), "{refusal}");
    assert!(is_within_a_factor_of_4(&run, refusal));

    let mut run = in_pieces(ARCH, 5);
    run[3].p1[1] = run[3].p1[1] + T::one();
    assert!(matches!(CubicBezier::merge_all(&run, T::zero()), Err(MergeError::TangentsDiffer { joint: 2, .. })));

    // Pieces this short hide a smooth change of cubic from any test of one joint at this tolerance.
    let onward = CubicBezier::new((8.0, 0.0), (8.0, -3.0), (13.0, -6.0), (20.0, -2.0));
    for (before, after) in [(3, 1), (20, 20), (40, 7)] {
        let run = [in_pieces(ARCH, before), in_pieces(onward, after)].concat();
        let refusal = CubicBezier::merge_all(&run, T::of(0.05)).unwrap_err();
        let (MergeError::SecondDerivativesDiffer { joint, .. } | MergeError::ThirdDerivativesDiffer { joint, .. }) =
            refusal
        else {
            panic!("{refusal}")
        };
        assert!(joint + 1 == before as usize && is_within_a_factor_of_4(&run, refusal), "{refusal}");
    }
}

/// The least error of a least-squares fit over a fine grid of t, by normal equations of its own.
fn brute_force_error(left: &CubicBezier<f64>, right: &CubicBezier<f64>) -> f64 {
    let error_at = |t: f64| {
        let s = 1.0 - t;
        let joint = ([s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t], left.p3);
        let rows = [
            ([s, t, 0.0, 0.0], left.p1),
            ([s * s, 2.0 * s * t, t * t, 0.0], left.p2),
            joint,
            joint,
            ([0.0, s * s, 2.0 * s * t, t * t], right.p1),
            ([0.0, 0.0, s, t], right.p2),
        ]
        .map(|(w, point)| (w[1], w[2], point - left.p0 * w[0] - right.p3 * w[3]));
        let [a, b, c] = rows.iter().fold([0.0; 3], |[a, b, c], &(u, v, _)| [a + u * u, b + u * v, c + v * v]);
        let (x, y): (Point<f64>, Point<f64>) =
            (rows.iter().map(|r| r.2 * r.0).sum(), rows.iter().map(|r| r.2 * r.1).sum());
        let (p1, p2) = ((x * c - y * b) / (a * c - b * b), (y * a - x * b) / (a * c - b * b));
        rows.iter().map(|&(u, v, point)| point.distance(p1 * u + p2 * v)).fold(0.0, f64::max)
    };
    (0..=400).map(|i| error_at(f64::from(i) / 400.0)).fold(f64::INFINITY, f64::min)
}

/// The least squares of six residuals leave the largest within √6 of the largest of any other fit.
#[test]
fn no_pair_is_refused_that_brute_force_can_fit() {
    check(6000, (shape::<2>(), -3.0..0.0, any::<u64>()), |((c, t), exponent, seed)| {
        let (mut random, reach) = (Random(seed), 10f64.powf(exponent));
        let mut jitter = |p: Point<f64>| p + Point([random.between(-reach, reach), random.between(-reach, reach)]);
        let (left, right) = c.split(t);
        let left = left.map(&mut jitter);
        let right = CubicBezier { p0: left.p3, ..right.map(&mut jitter) };
        let tolerance = 6f64.sqrt() * brute_force_error(&left, &right);
        assert!(left.merge_within(&right, tolerance).is_ok(), "{left:?} {right:?} at {tolerance}");
    });
}

#[cfg(feature = "svg")]
mod real_joints {
    use casteljau::Joint;

    use super::*;

    in_both_precisions!(
        #[ignore = "needs the corpus"]
        corpus_refusals_tell_the_truth
    );

    fn corpus_refusals_tell_the_truth<T: Real>() {
        let (mut refused, mut off) = (0, 0);
        for spline in corpus::splines().iter().map(|spline| spline.cast::<T>().unwrap()) {
            let pairs: Vec<_> = spline.segments().zip(spline.segments().skip(1)).collect();
            for tolerance in [0.0, 0.002].map(T::of) {
                let mut batch = Vec::new();
                CubicBezier::merge_many(&pairs, tolerance, &mut batch);
                for (index, (&(left, right), outcome)) in pairs.iter().zip(batch).enumerate() {
                    assert_eq!(outcome, left.merge_within(&right, tolerance));
                    let Err(refusal) = outcome else { continue };
                    assert!(refusal.distance().unwrap() > tolerance.f64());
                    (refused, off) =
                        (refused + 1, off + usize::from(!is_within_a_factor_of_4(&[left, right], refusal)));

                    // Rounding blurs the line between the two, and a cusp is a corner that one cubic can have.
                    let blur = T::of(16.0 * rho(&[left, right]));
                    let joint = |tolerance| spline.joint(index + 1, tolerance).unwrap().unwrap();
                    let is_cusp = left.p2.distance(right.p1) <= T::of(2.0) * (tolerance + blur)
                        && !left.is_line()
                        && !right.is_line();
                    if joint(tolerance) == joint(tolerance + blur)
                        && !is_cusp
                        && size(&[left]).min(size(&[right])) > 4.0 * (tolerance + blur).f64()
                    {
                        let is_corner = joint(tolerance) == Joint::Corner;
                        assert_eq!(
                            matches!(refusal, MergeError::TangentsDiffer { .. }),
                            is_corner,
                            "{left:?} {right:?} {tolerance:?}"
                        );
                    }
                }
            }
        }
        println!("{off} of {refused} distances are off by more than a factor of 4");
        assert!(off * 10_000 <= 5 * refused);
    }
}
