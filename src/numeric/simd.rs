//! Run-time choice of the widest vector instructions.
//!
//! A kernel is ordinary generic code that the compiler vectorises once for each instruction set. It does the
//! scalar path's operations in the scalar path's order, so the bits cannot differ. Everything that a kernel
//! calls must be `#[inline(always)]`, or it is compiled for the baseline.
//!
//! Code on whole points asks for that only without debug assertions. An unoptimised build keeps every temporary of
//! inlined code in one frame, which in hundreds of dimensions is megabytes.

/// Runs `kernel`, which must be an `#[inline(always)]` closure.
#[inline(always)]
pub(crate) fn vectorized<R>(kernel: impl FnOnce() -> R) -> R {
    #[cfg(all(feature = "simd", any(target_arch = "x86", target_arch = "x86_64")))]
    return x86::vectorized(kernel);
    // Other architectures have their vector instructions in the baseline.
    #[cfg(not(all(feature = "simd", any(target_arch = "x86", target_arch = "x86_64"))))]
    kernel()
}

#[cfg(all(feature = "simd", any(target_arch = "x86", target_arch = "x86_64")))]
mod x86 {
    use fearless_simd::{Level, Simd};

    /// Each choice is one more copy for users to compile, so there are only those that widen the vectors.
    /// The dispatcher's own `--cfg disable_dispatch_avx512` and `disable_dispatch_avx2` each leave one out.
    #[inline(always)]
    pub(super) fn vectorized<R>(kernel: impl FnOnce() -> R) -> R {
        let level = level();
        #[cfg(not(disable_dispatch_avx512))]
        if let Some(widest) = level.as_avx512() {
            return widest.vectorize(kernel);
        }
        #[cfg(not(disable_dispatch_avx2))]
        if let Some(wide) = level.as_avx2() {
            return wide.vectorize(kernel);
        }
        baseline(kernel)
    }

    /// Keeps the copy that few machines run out of the caller.
    #[inline(never)]
    fn baseline<R>(kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    #[cfg(test)]
    std::thread_local!(pub(super) static FORCED: core::cell::Cell<Option<Level>> = const { core::cell::Cell::new(None) });

    #[inline(always)]
    pub(super) fn level() -> Level {
        #[cfg(test)]
        if let Some(level) = FORCED.get() {
            return level;
        }
        Level::try_detect().unwrap_or(Level::baseline())
    }
}

/// Asserts that `job` gives the same bits with every instruction set that this CPU has, not only with the widest.
#[cfg(test)]
#[track_caller]
pub(crate) fn assert_same_on_every_instruction_set<R: core::fmt::Debug>(job: impl Fn() -> R) {
    // `Debug` writes floats so that they read back exactly.
    let outcome = || std::format!("{:?}", job());
    let expected = outcome();
    #[cfg(all(feature = "simd", any(target_arch = "x86", target_arch = "x86_64")))]
    for level in
        x86::level().as_avx2().map(fearless_simd::Level::Avx2).into_iter().chain([fearless_simd::Level::baseline()])
    {
        x86::FORCED.set(Some(level));
        let found = outcome();
        x86::FORCED.set(None);
        assert!(found == expected, "{level:?} gives other bits");
    }
    assert!(outcome() == expected, "the job gives other bits each time");
}

#[cfg(test)]
mod tests {
    use std::format;
    use std::vec::Vec;

    use crate::matrix::BasisTable;
    use crate::numeric::Scalar;
    use crate::{CubicBezier, Float, Point};

    fn assert_batches_equal_scalars<T: Float + core::fmt::Debug>() {
        let curve = CubicBezier::new((0.1, -0.0), (1.3, 8.7), (7.9, -9.1), (8.3, 0.7)).cast::<T>();
        let ts: Vec<T> = (0..=300).map(|i| T::of(f64::from(i % 101) / 100.0)).collect();
        let mut out = [Point::zero(); 301];
        curve.eval_many(&ts, &mut out);
        assert!(ts.iter().zip(out).all(|(&t, point)| point == curve.eval(t)));
        curve.to_polynomial().eval_many(&ts, &mut out);
        assert!(ts.iter().zip(out).all(|(&t, point)| point == curve.eval_polynomial(t)));
        BasisTable::new(ts.clone()).apply(&curve, &mut out);
        assert!(ts.iter().zip(out).all(|(&t, point)| point == curve.eval_matrix(t)));
        // True splits, near misses of every width, obvious refusals and gaps.
        let nudged = |(index, &t): (usize, &T)| {
            let (left, right) = curve.split(t);
            (
                left,
                CubicBezier {
                    p0: if index % 5 == 0 { right.p0 + Point([T::one(); 2]) } else { right.p0 },
                    p1: right.p1 + Point([T::of_count(index % 7 * index).squared() * T::of(1e-7); 2]),
                    ..right
                },
            )
        };
        let pairs: Vec<_> = ts.iter().enumerate().map(nudged).collect();
        for tolerance in [T::zero(), T::of(0.003)] {
            let mut merged = Vec::new();
            CubicBezier::merge_many(&pairs, tolerance, &mut merged);
            let scalar: Vec<_> = pairs.iter().map(|(left, right)| left.merge_within(right, tolerance)).collect();
            assert_eq!(format!("{merged:?}"), format!("{scalar:?}"));
        }
    }

    #[test]
    fn every_instruction_set_gives_the_scalar_bits() {
        super::assert_same_on_every_instruction_set(assert_batches_equal_scalars::<f32>);
        super::assert_same_on_every_instruction_set(assert_batches_equal_scalars::<f64>);
    }
}
