//! Flattening to a polyline: an estimate proposes the vertices, and a bound accepts each edge.

mod gauge;
mod plan;

use num_traits::Float;

use crate::curve::{CubicBezier, casteljau};
use crate::error::{Error, check_tolerance, in_range};
use crate::numeric::{Point, Scalar, vectorized};
use gauge::Gauge;
use plan::Plan;

/// How many edges are proposed and checked at once, in vector lanes.
const BATCH: usize = 16;

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// The vertices of a polyline within tolerance + ρ of the curve, from exactly `p0` to exactly `p3`.
    ///
    /// The bound is guaranteed, in both directions. The vertices lie on the curve and are close to the fewest
    /// that can: a straight curve that goes one way gives one edge. They are computed as they are asked for,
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
    #[inline]
    pub fn flatten(&self, tolerance: T) -> Result<impl Iterator<Item = Point<T, D>> + Clone + use<T, D>, Error> {
        check_tolerance(tolerance)?;
        self.check()?;
        in_range(self.magnitude() * T::two())?;
        Ok(Flatten::new(self, tolerance))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Flatten<T, const D: usize> {
    curve: CubicBezier<T, D>,
    tolerance: T,
    /// Made when the first edge is asked for.
    plan: Option<Plan<T>>,
    /// The parameters in `next..accepted` are still to be given out.
    ts: [T; BATCH + 1],
    next: usize,
    accepted: usize,
}

impl<T: Float, const D: usize> Flatten<T, D> {
    #[inline]
    pub(crate) fn new(curve: &CubicBezier<T, D>, tolerance: T) -> Self {
        let mut ts = [T::zero(); BATCH + 1];
        ts[1] = T::one();
        Self { curve: *curve, tolerance, plan: None, ts, next: 0, accepted: if curve.is_line() { 2 } else { 1 } }
    }

    /// Accepts at least one more edge from `start`.
    #[inline(always)]
    fn refill(&mut self, start: T) {
        let gauge = Gauge::new(&self.curve, self.tolerance);
        let plan = match &mut self.plan {
            Some(plan) => plan,
            empty => empty.insert(Plan::new(&gauge)),
        };
        let mut ts = [start; BATCH + 1];
        ts[1..].copy_from_slice(&plan.propose());
        let mut stops = [0u32; BATCH];
        for lane in 0..BATCH {
            stops[lane] = u32::from(!(gauge.accepts(ts[lane], ts[lane + 1]) & (ts[lane] < ts[lane + 1]))) << lane;
        }
        let mut count = stops.iter().fold(1 << BATCH, |mask, stop| mask | stop).trailing_zeros() as usize;
        if count < BATCH && ts[count] < T::one() {
            ts[count + 1] = gauge.furthest(ts[count], ts[count + 1]);
            count += 1;
            plan.restart_at(ts[count]);
        }
        (self.ts, self.next, self.accepted) = (ts, 1, count + 1);
    }
}

impl<T: Float, const D: usize> Iterator for Flatten<T, D> {
    type Item = Point<T, D>;

    #[inline]
    fn next(&mut self) -> Option<Point<T, D>> {
        if self.next == self.accepted {
            let start = self.ts[self.next - 1];
            if start == T::one() {
                return None;
            }
            vectorized(
                #[inline(always)]
                || self.refill(start),
            );
        }
        let t = self.ts[self.next];
        self.next += 1;
        Some(casteljau::exact_at_ends(casteljau::eval_inner(self.curve.points(), t), self.curve.p0, self.curve.p3, t))
    }
}
