//! The sure way to flatten any curve: a plan proposes the vertices, and the gauge accepts or shortens each edge.

use num_traits::Float;

use super::edge::BATCH;
use super::gauge::Gauge;
use super::plan::Plan;
use crate::curve::CubicBezier;
use crate::numeric::vectorized;

/// The parameters of a curve's vertices after the first, found as they are asked for.
#[derive(Clone, Debug)]
pub(crate) struct Search<T, const D: usize> {
    curve: CubicBezier<T, D>,
    tolerance: T,
    /// Made when the first edge is asked for.
    plan: Option<Plan<T>>,
    /// The parameters in `next..accepted` are still to be given out.
    ts: [T; BATCH + 1],
    next: usize,
    accepted: usize,
}

impl<T: Float, const D: usize> Search<T, D> {
    #[inline]
    pub(crate) fn new(curve: &CubicBezier<T, D>, tolerance: T) -> Self {
        Self { curve: *curve, tolerance, plan: None, ts: [T::zero(); BATCH + 1], next: 1, accepted: 1 }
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

impl<T: Float, const D: usize> Iterator for Search<T, D> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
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
        self.next += 1;
        Some(self.ts[self.next - 1])
    }
}
