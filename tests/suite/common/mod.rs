//! What the tests share: oracles, generators and the corpus.
#![cfg_attr(not(feature = "svg"), allow(dead_code, reason = "some serve only the tests on paths of the corpus"))]

pub mod brute;
pub mod corpus;
pub mod exact;
pub mod generate;

use std::any::Any;
use std::fmt::Debug;

use casteljau::{CubicBezier, Float, Point, Reduced, Spline, distance};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

pub use corpus::Random;

/// The two scalar types under test.
pub trait Real: Float + Debug + 'static {
    /// Contracts hold for M in 2^±this.
    const SCALE_RANGE: i32;

    fn of(x: f64) -> Self {
        Self::from(x).unwrap()
    }

    fn f64(self) -> f64 {
        self.to_f64().unwrap()
    }

    fn from_any_bits(bits: u64) -> Self;
}

impl Real for f32 {
    const SCALE_RANGE: i32 = 60;

    fn from_any_bits(bits: u64) -> Self {
        Self::from_bits(bits as u32)
    }
}

impl Real for f64 {
    const SCALE_RANGE: i32 = 500;

    fn from_any_bits(bits: u64) -> Self {
        Self::from_bits(bits)
    }
}

/// M: the largest absolute coordinate.
pub fn magnitude<T: Real, const D: usize>(curves: &[CubicBezier<T, D>]) -> f64 {
    curves.iter().flat_map(CubicBezier::points).flat_map(|p| p.0).fold(0.0, |m, x| x.f64().abs().max(m))
}

/// ε·M.
pub fn ulp<T: Real, const D: usize>(curves: &[CubicBezier<T, D>]) -> f64 {
    T::epsilon().f64() * magnitude(curves)
}

/// ρ = 16·ε·M.
pub fn rho<T: Real, const D: usize>(curves: &[CubicBezier<T, D>]) -> f64 {
    16.0 * ulp(curves)
}

/// The diagonal of the control points' box.
pub fn size<T: Real, const D: usize>(curves: &[CubicBezier<T, D>]) -> f64 {
    let extent = |axis: usize| {
        let values = curves.iter().flat_map(CubicBezier::points).map(|p| p[axis].f64());
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    };
    (0..D).map(extent).fold(0.0, f64::hypot)
}

/// The coordinates as bits, with every NaN alike.
pub fn bits<T: Real, const D: usize>(point: Point<T, D>) -> [u64; D] {
    point.0.map(|x| if x.is_nan() { u64::MAX } else { x.f64().to_bits() })
}

pub fn round_to_3_decimals<const D: usize>(point: Point<f64, D>) -> Point<f64, D> {
    Point(point.0.map(|x| (x * 1000.0).round() / 1000.0))
}

/// Runs a seeded property. `CASTELJAU_SEED` picks another seed and `CASTELJAU_EFFORT` multiplies the cases.
#[track_caller]
pub fn check<S: Strategy + 'static>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    let strategy = strategy.prop_map(|value| Box::new(value) as Box<dyn Case>).boxed();
    check_cases(cases, &strategy, &|case| property(*(case as Box<dyn Any>).downcast().unwrap()));
}

/// A value of any type, so that the runner is compiled once and not for each property.
trait Case: Any + Debug {}

impl<V: Any + Debug> Case for V {}

#[track_caller]
fn check_cases(cases: u32, strategy: &BoxedStrategy<Box<dyn Case>>, property: &dyn Fn(Box<dyn Case>)) {
    let setting = |name| std::env::var(name).map_or(1, |text| text.parse::<u32>().expect("a whole number"));
    let config = Config {
        cases: cases * setting("CASTELJAU_EFFORT"),
        rng_seed: RngSeed::Fixed(setting("CASTELJAU_SEED").into()),
        failure_persistence: None,
        max_shrink_iters: 64,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(strategy, |case| {
        property(case);
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
}

/// Makes tests of generic functions, in f32 and f64 and in 1, 2 and 3 dimensions.
macro_rules! in_every_space {
    ($($name:ident),* $(,)?) => {$(
        mod $name {
            #[test]
            fn f32() {
                super::$name::<f32, 1>();
                super::$name::<f32, 2>();
                super::$name::<f32, 3>();
            }

            #[test]
            fn f64() {
                super::$name::<f64, 1>();
                super::$name::<f64, 2>();
                super::$name::<f64, 3>();
            }
        }
    )*};
}

/// Makes tests of functions that are generic in the scalar alone.
macro_rules! in_both_precisions {
    ($($(#[$attribute:meta])* $name:ident),* $(,)?) => {$(
        mod $name {
            #[test]
            $(#[$attribute])*
            fn f32() {
                super::$name::<f32>();
            }

            #[test]
            $(#[$attribute])*
            fn f64() {
                super::$name::<f64>();
            }
        }
    )*};
}

pub(crate) use {in_both_precisions, in_every_space};

/// Asserts what every reduction promises: the ends, the limit on the error, and that the error is true.
#[track_caller]
pub fn assert_reduced<T: Real, const D: usize>(input: &Spline<T, D>, reduced: &Reduced<T, D>, tolerance: T) {
    let output = &reduced.spline;
    assert_eq!((output.start(), output.end(), output.is_closed()), (input.start(), input.end(), input.is_closed()));
    assert!((1..=input.segment_count()).contains(&output.segment_count()));
    assert!(reduced.error.f64() <= tolerance.f64() + input.rounding_allowance().f64());
    brute::assert_close(&brute::widen(input.segments()), &brute::widen(output.segments()), reduced.error.f64(), 5);
    let accuracy = reduced.error / T::of(8.0) + input.rounding_allowance();
    let frechet = distance::frechet(input.segments(), output.segments(), accuracy).unwrap();
    assert!(frechet.lower <= reduced.error, "{frechet:?} against {:?}", reduced.error);
}
