//! The flattener for any curve: a spacing proposes the vertices, and the test accepts or shortens each edge.

use num_traits::Float;

use super::edge::EDGE_LANES;
use super::edge_test::EdgeTest;
use super::spacing::Spacing;
use crate::curve::CubicBezier;
use crate::numeric::vectorized;

/// The parameters of a curve's vertices after the first, found as they are asked for.
#[derive(Clone, Debug)]
pub(crate) struct AdaptiveFlattener<T, const D: usize> {
    curve: CubicBezier<T, D>,
    tolerance: T,
    /// Made when the first edge is asked for.
    spacing: Option<Spacing<T>>,
    /// The parameters in `next..accepted` are still to be given out.
    ts: [T; EDGE_LANES + 1],
    next: usize,
    accepted: usize,
}

impl<T: Float, const D: usize> AdaptiveFlattener<T, D> {
    #[inline]
    pub(crate) fn new(curve: &CubicBezier<T, D>, tolerance: T) -> Self {
        Self { curve: *curve, tolerance, spacing: None, ts: [T::zero(); EDGE_LANES + 1], next: 1, accepted: 1 }
    }

    /// Accepts at least one more edge from `start`.
    #[inline(always)]
    fn refill(&mut self, start: T) {
        let test = EdgeTest::new(&self.curve, self.tolerance);
        let spacing = match &mut self.spacing {
            Some(spacing) => spacing,
            empty => empty.insert(Spacing::new(&test)),
        };
        let mut ts = [start; EDGE_LANES + 1];
        ts[1..].copy_from_slice(&spacing.propose());
        let mut stops = [0u32; EDGE_LANES];
        for lane in 0..EDGE_LANES {
            stops[lane] = u32::from(!(test.accepts(ts[lane], ts[lane + 1]) & (ts[lane] < ts[lane + 1]))) << lane;
        }
        let mut count = stops.iter().fold(1 << EDGE_LANES, |mask, stop| mask | stop).trailing_zeros() as usize;
        if count < EDGE_LANES && ts[count] < T::one() {
            ts[count + 1] = test.furthest(ts[count], ts[count + 1]);
            count += 1;
            spacing.restart_at(ts[count]);
        }
        (self.ts, self.next, self.accepted) = (ts, 1, count + 1);
    }
}

impl<T: Float, const D: usize> Iterator for AdaptiveFlattener<T, D> {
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
