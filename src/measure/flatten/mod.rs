//! Flattening: a cubic and a tolerance go in, and the parameters of a polyline's vertices come out.
//!
//! An estimate proposes the vertices, and the bound in `edge` accepts each edge. The estimate is the *need*: the
//! integral over t of the edges needed for each unit of t. Vertices go at equal shares of it.
//!
//! The flattener in `batch` is tried first. It works in `f32` on many curves at once, and gives up on cusps, on more
//! than 64 edges and on tolerances near the rounding. The one in `adaptive` serves any curve, with its own `spacing`
//! and `edge_test` in the caller's precision, but alone it would take two to three times as long on real paths.
//! The choice depends only on the curve and the tolerance, so a segment gets the same vertices alone as in a spline.

mod adaptive;
mod batch;
mod edge;
mod edge_test;
mod spacing;

use core::ops::Range;

use num_traits::Float;

use crate::curve::{CubicBezier, casteljau, ends};
use crate::error::{Error, check_tolerance, in_range};
use crate::numeric::{Point, Scalar};
pub(crate) use adaptive::AdaptiveFlattener;
pub(crate) use batch::{BatchFlattener, Parameters};

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// The vertices of a polyline within tolerance + [ρ] of the curve, from exactly `p0` to exactly `p3`.
    ///
    /// The bound is guaranteed, in both directions. The vertices lie on the curve and are close to the fewest
    /// that can: a straight curve that goes one way gives one edge. They are computed a few at a time,
    /// and their number grows as 1/√tolerance, to some ten million at tolerance 0 in `f64`.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let arch = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// let polyline: Vec<_> = arch.flatten(0.1)?.collect();
    /// assert_eq!((polyline.len(), polyline[0], polyline[8]), (9, arch.p0, arch.p3));
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::NonFinite`] or [`Error::BadTolerance`].
    ///
    /// [ρ]: crate#numerical-rules
    #[doc(alias = "flattened", alias = "for_each_flattened")]
    #[inline]
    pub fn flatten(&self, tolerance: T) -> Result<impl Iterator<Item = Point<T, D>> + Clone + use<T, D>, Error> {
        Ok(self.flatten_with_t(tolerance)?.map(|(_, vertex)| vertex))
    }

    /// The vertices of [`flatten`](Self::flatten), each after its parameter. Those rise from 0 to 1, and a vertex is
    /// [`eval`](Self::eval) of its parameter.
    ///
    /// # Errors
    ///
    /// As for `flatten`.
    #[doc(alias = "for_each_flattened_with_t")]
    #[inline]
    pub fn flatten_with_t(
        &self,
        tolerance: T,
    ) -> Result<impl Iterator<Item = (T, Point<T, D>)> + Clone + use<T, D>, Error> {
        check_tolerance(tolerance)?;
        self.check()?;
        in_range(self.magnitude() * T::two())?;
        let mut ts = Parameters::new();
        let edges = if self.is_line() { Some(ts.one_edge()) } else { self.flatten_as_batch(tolerance, &mut ts) };
        let adaptive = edges.is_none().then(|| AdaptiveFlattener::new(self, tolerance));
        Ok(Vertices { curve: *self, ts, batched: 0..edges.unwrap_or(0) + 1, adaptive })
    }

    fn flatten_as_batch(&self, tolerance: T, ts: &mut Parameters) -> Option<usize> {
        let mut flattener = BatchFlattener::<D, 1>::new();
        flattener.load(0, self, tolerance.recip());
        flattener.estimate();
        if flattener.is_one_edge(0) { Some(ts.one_edge()) } else { flattener.place(0, ts) }
    }

    /// [`eval`](Self::eval) for a t in [0, 1], free of branches.
    #[inline(always)]
    pub(crate) fn vertex(&self, t: T) -> Point<T, D> {
        ends::exact_at_ends(casteljau::eval(self.points(), t), self.p0, self.p3, t)
    }
}

#[derive(Clone)]
struct Vertices<T, const D: usize> {
    curve: CubicBezier<T, D>,
    ts: Parameters,
    /// Which of `ts` are still to be given out. The adaptive flattener, if any, comes after them.
    batched: Range<usize>,
    adaptive: Option<AdaptiveFlattener<T, D>>,
}

impl<T: Float, const D: usize> Iterator for Vertices<T, D> {
    type Item = (T, Point<T, D>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let t = match self.batched.next() {
            Some(vertex) => T::of(self.ts.0[vertex].into()),
            None => self.adaptive.as_mut()?.next()?,
        };
        Some((t, self.curve.vertex(t)))
    }
}
