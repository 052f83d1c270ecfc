//! Flattening to a polyline: an estimate proposes the vertices, and a bound (`edge`) accepts each edge.
//!
//! A `sketch` is tried first, and what it cannot serve goes to the `search`. The choice depends on nothing but the
//! curve and the tolerance, so a segment gets the same vertices alone as in a spline.

mod edge;
mod gauge;
mod plan;
mod search;
mod sketch;

use core::ops::Range;

use num_traits::Float;

use crate::curve::{CubicBezier, casteljau};
use crate::error::{Error, check_tolerance, in_range};
use crate::numeric::{Point, Scalar};
pub(crate) use search::Search;
pub(crate) use sketch::{Parameters, Sketches};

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
        let edges = if self.is_line() { Some(ts.one_edge()) } else { self.sketch(tolerance, &mut ts) };
        let search = edges.is_none().then(|| Search::new(self, tolerance));
        Ok(Vertices { curve: *self, ts, sketched: 0..edges.unwrap_or(0) + 1, search })
    }

    fn sketch(&self, tolerance: T, ts: &mut Parameters) -> Option<usize> {
        let mut sketches = Sketches::<D, 1>::new();
        sketches.load(0, self, tolerance.recip());
        sketches.estimate();
        if sketches.is_one_edge(0) { Some(ts.one_edge()) } else { sketches.place(0, ts) }
    }

    /// [`eval`](Self::eval) for a t in [0, 1], free of branches.
    #[inline(always)]
    pub(crate) fn vertex(&self, t: T) -> Point<T, D> {
        casteljau::exact_at_ends(casteljau::eval_inner(self.points(), t), self.p0, self.p3, t)
    }
}

#[derive(Clone)]
struct Vertices<T, const D: usize> {
    curve: CubicBezier<T, D>,
    ts: Parameters,
    /// Which of `ts` are still to be given out. The search comes after them.
    sketched: Range<usize>,
    search: Option<Search<T, D>>,
}

impl<T: Float, const D: usize> Iterator for Vertices<T, D> {
    type Item = (T, Point<T, D>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let t = match self.sketched.next() {
            Some(vertex) => T::of(self.ts.0[vertex].into()),
            None => self.search.as_mut()?.next()?,
        };
        Some((t, self.curve.vertex(t)))
    }
}
