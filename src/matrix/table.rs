//! Basis weights computed once and applied to many curves.

use num_traits::Float;

use super::{combine, weights};
use crate::curve::CubicBezier;
use crate::numeric::{Point, vectorized};

/// The basis weights of a fixed set of parameters, for sampling many curves at the same places.
///
/// `S` is the storage of the parameters it was made from: an array needs no allocator, and a `Vec` takes a
/// count chosen at run time.
///
/// ```
/// use casteljau::matrix::BasisTable;
/// use casteljau::{CubicBezier, Point};
///
/// let table = BasisTable::new([0.0, 0.25, 0.5, 0.75, 1.0]);
/// let mut samples = [Point::zero(); 5];
/// for height in [4.0, 8.0] {
///     let arch = CubicBezier::new((0.0, 0.0), (0.0, height), (8.0, height), (8.0, 0.0));
///     table.apply(&arch, &mut samples);
///     assert_eq!(samples[2], Point([4.0, 0.75 * height]));
/// }
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct BasisTable<S> {
    /// One column for each control point, so that vector loads are contiguous.
    columns: [S; 4],
}

impl<S> BasisTable<S> {
    /// The table for the parameters `ts`: an array, a `Vec` or a boxed slice.
    #[must_use]
    pub fn new<T: Float>(ts: S) -> Self
    where
        S: AsMut<[T]> + Clone,
    {
        let mut columns = [ts.clone(), ts.clone(), ts.clone(), ts];
        for (index, column) in columns.iter_mut().enumerate() {
            for entry in column.as_mut() {
                *entry = weights(*entry)[index];
            }
        }
        Self { columns }
    }

    /// Writes [`CubicBezier::eval_matrix`] of each parameter to `out`: the same bits, with vector
    /// instructions.
    ///
    /// # Panics
    ///
    /// If `out` does not have one place for each parameter.
    pub fn apply<T: Float, const D: usize>(&self, curve: &CubicBezier<T, D>, out: &mut [Point<T, D>])
    where
        S: AsRef<[T]>,
    {
        let [w0, w1, w2, w3] = self.columns.each_ref().map(S::as_ref);
        assert_eq!(w0.len(), out.len(), "there must be one output point for each parameter");
        let curve = *curve;
        vectorized(
            #[inline(always)]
            move || fill(curve, [w0, w1, w2, w3], out),
        );
    }
}

#[inline(always)]
fn fill<T: Float, const D: usize>(curve: CubicBezier<T, D>, [w0, w1, w2, w3]: [&[T]; 4], out: &mut [Point<T, D>]) {
    for ((((point, &w0), &w1), &w2), &w3) in out.iter_mut().zip(w0).zip(w1).zip(w2).zip(w3) {
        *point = combine([w0, w1, w2, w3], &curve);
    }
}
