//! Run-time choice of the widest vector instructions.
//!
//! A kernel is ordinary generic code that the compiler vectorises once for each instruction set. It does the
//! scalar path's operations in the scalar path's order, so the bits cannot differ. Everything that a kernel
//! calls must be `#[inline(always)]`, or it is compiled for the baseline.

/// Runs `kernel`, which must be an `#[inline(always)]` closure.
#[inline(always)]
pub(crate) fn vectorized<R>(kernel: impl FnOnce() -> R) -> R {
    #[cfg(feature = "simd")]
    return fearless_simd::dispatch!(level(), _simd => kernel());
    #[cfg(not(feature = "simd"))]
    kernel()
}

#[cfg(feature = "simd")]
#[inline(always)]
fn level() -> fearless_simd::Level {
    #[cfg(test)]
    if let Some(level) = tests::FORCED.get() {
        return level;
    }
    fearless_simd::Level::try_detect().unwrap_or(fearless_simd::Level::baseline())
}

#[cfg(all(test, feature = "simd"))]
mod tests {
    use std::cell::Cell;
    use std::format;
    use std::vec::Vec;

    use fearless_simd::Level;

    use crate::matrix::BasisTable;
    use crate::numeric::Scalar;
    use crate::{CubicBezier, Float, Point};

    std::thread_local!(pub(super) static FORCED: Cell<Option<Level>> = const { Cell::new(None) });

    /// Every instruction set that this CPU has, not only the widest.
    fn levels() -> Vec<Level> {
        let best = super::level();
        #[cfg(target_arch = "x86_64")]
        let narrower = [best.as_sse4_2().map(Level::Sse4_2), best.as_avx2().map(Level::Avx2)];
        #[cfg(not(target_arch = "x86_64"))]
        let narrower = [None];
        narrower.into_iter().flatten().chain([Level::baseline(), best]).collect()
    }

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
        let (pairs, mut merged) = (ts.iter().map(|&t| curve.split(t)).collect::<Vec<_>>(), Vec::new());
        CubicBezier::merge_many(&pairs, T::zero(), &mut merged);
        let scalar: Vec<_> = pairs.iter().map(|(left, right)| left.merge(right)).collect();
        assert_eq!(format!("{merged:?}"), format!("{scalar:?}"));
    }

    #[test]
    fn every_instruction_set_gives_the_scalar_bits() {
        for level in levels() {
            FORCED.set(Some(level));
            assert_batches_equal_scalars::<f32>();
            assert_batches_equal_scalars::<f64>();
        }
    }
}
