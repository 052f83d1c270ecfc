//! Split followed by merge gives the curve back, and the three forms of evaluation agree.
//!
//! The bounds are those of the guide, in units of ε·M: the scalar's epsilon times the largest coordinate.
//! `suite/merge.rs` goes further, with exact arithmetic, extreme scales and other dimensions.

use proptest::test_runner::{Config, RngSeed};

/// `CASTELJAU_SEED` picks another seed, and `CASTELJAU_EFFORT` multiplies the cases.
fn config() -> Config {
    let setting = |name| std::env::var(name).map_or(1, |text| text.parse::<u32>().expect("a whole number"));
    let rng_seed = RngSeed::Fixed(setting("CASTELJAU_SEED").into());
    Config { cases: 5000 * setting("CASTELJAU_EFFORT"), rng_seed, failure_persistence: None, ..Config::default() }
}

macro_rules! properties {
    ($T:ident) => {
        use casteljau::CubicBezier;
        use casteljau::approx::assert_abs_diff_eq;
        use proptest::array::{uniform2, uniform4};
        use proptest::collection::vec;
        use proptest::prelude::*;

        /// Any cubic. Those on a small grid are often lines, loops or cusps, or have retracted handles.
        fn cubic() -> impl Strategy<Value = CubicBezier<$T>> {
            let anywhere = uniform4(uniform2(-1000.0 as $T..1000.0));
            let on_a_grid = uniform4(uniform2((-2i8..=2).prop_map($T::from)));
            prop_oneof![anywhere, on_a_grid].prop_map(CubicBezier::from)
        }

        /// Any parameter, the ends and the middle included.
        fn parameter() -> impl Strategy<Value = $T> {
            prop_oneof![7 => 0.0 as $T..1.0, 1 => Just(0.0), 1 => Just(0.5), 1 => Just(1.0)]
        }

        /// M.
        fn magnitude(curve: &CubicBezier<$T>) -> $T {
            curve.points().iter().flat_map(|point| point.0).fold(0.0, |largest, x| x.abs().max(largest))
        }

        /// Whether the pieces determine t. Where the curve nearly stands still, only its shape is determined.
        fn is_moving(curve: &CubicBezier<$T>, t: $T) -> bool {
            curve.derivative(t).length() > magnitude(curve) / 2.0
        }

        proptest! {
            #![proptest_config(super::config())]

            #[test]
            fn split_then_merge_gives_back_the_handles_and_t(curve in cubic(), t in 0.05 as $T..0.95) {
                let (left, right) = curve.split(t);
                let merged = left.merge(&right).unwrap();

                assert_eq!((merged.curve.p0, merged.curve.p3), (curve.p0, curve.p3));
                if is_moving(&curve, t) {
                    assert_abs_diff_eq!(merged.curve, curve, epsilon = 256.0 * $T::EPSILON * magnitude(&curve));
                    assert_abs_diff_eq!(merged.t, t, epsilon = 64.0 * $T::EPSILON);
                }
            }

            #[test]
            fn split_then_merge_gives_back_the_shape(curve in cubic(), t in parameter()) {
                let (left, right) = curve.split(t);
                let merged = left.merge(&right).unwrap();

                let unit = $T::EPSILON * magnitude(&curve);
                assert!(merged.error <= 16.0 * unit);
                // The split and the two evaluations round by 7.5 units each, and the two parameters by 9 each.
                let epsilon = merged.error + 40.5 * unit;
                for u in (0..=16u8).map(|step| $T::from(step) / 16.0) {
                    let (before, after) = (merged.t * u, merged.t + (1.0 - merged.t) * u);
                    assert_abs_diff_eq!(merged.curve.eval(before), curve.eval(t * u), epsilon = epsilon);
                    assert_abs_diff_eq!(merged.curve.eval(after), curve.eval(t + (1.0 - t) * u), epsilon = epsilon);
                }
            }

            #[test]
            fn a_run_gives_back_the_handles_and_knots(curve in cubic(), shifts in vec(-0.3 as $T..0.3, 2..8)) {
                // Knots at equal steps, each shifted by up to three tenths of a step.
                let step = 1.0 / (shifts.len() + 1) as $T;
                let knots: Vec<$T> = (1u8..).zip(shifts).map(|(i, shift)| ($T::from(i) + shift) * step).collect();
                let pieces: Vec<_> = curve.split_many(&knots).collect();
                let run = CubicBezier::merge_all(&pieces, 0.0).unwrap();

                assert_eq!((run.curve.p0, run.curve.p3), (curve.p0, curve.p3));
                if knots.iter().all(|&knot| is_moving(&curve, knot)) {
                    assert_abs_diff_eq!(run.curve, curve, epsilon = 256.0 * $T::EPSILON * magnitude(&curve));
                    assert_abs_diff_eq!(run.knots[..], knots[..], epsilon = 64.0 * $T::EPSILON);
                }
            }

            #[test]
            fn a_run_gives_back_the_shape(curve in cubic(), mut knots in vec(parameter(), 0..12)) {
                knots.sort_by($T::total_cmp);
                let pieces: Vec<_> = curve.split_many(&knots).collect();
                let run = CubicBezier::merge_all(&pieces, 0.0).unwrap();

                let unit = $T::EPSILON * magnitude(&curve);
                assert!(run.error <= 16.0 * unit);
                assert_eq!(run.knots.len(), knots.len());
                // Splitting again rounds by 7.5 units. Where the control points agree, so do the pieces at every t.
                for (again, piece) in run.curve.split_many(&run.knots).zip(pieces) {
                    assert_abs_diff_eq!(again, piece, epsilon = run.error + 7.5 * unit);
                }
            }

            #[test]
            fn the_three_forms_of_evaluation_agree(curve in cubic(), t in parameter()) {
                // Each form is within its own bound of the true point: 7.5, 56 and 33 units.
                let unit = $T::EPSILON * magnitude(&curve);
                assert_abs_diff_eq!(curve.eval_polynomial(t), curve.eval(t), epsilon = (56.0 + 7.5) * unit);
                assert_abs_diff_eq!(curve.eval_matrix(t), curve.eval(t), epsilon = (33.0 + 7.5) * unit);
            }
        }
    };
}

mod in_f32 {
    properties!(f32);
}

mod in_f64 {
    properties!(f64);
}
