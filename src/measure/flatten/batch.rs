//! The flattener for nearly every real curve: several curves at once, in `f32`.
//!
//! In units of the tolerance, a curve that needs few edges is small enough for `f32` to both place and check them.
//! The vertices go at equal shares of the need, and must all pass the [`FlatEdge`] bound.
//! A curve that fails, as one with a cusp does, is left to the adaptive flattener.
//!
//! # Rounding
//!
//! Let K be |c1| + 2·|c2| + 3·|c3|, with each size summed over the axes. It bounds every velocity and every term of
//! one. An edge's computed chord, m and d describe some cubic exactly, and no more than 8 roundings of u·K lie behind
//! any of them, so that cubic is within 4·ε·K·(1 + 1/4 + 1/4) of the true piece. The slack of 8·ε·K on the end
//! velocities costs 2·ε·K, and the bound's own products and sums under 4·ε·K. So 12·ε·K comes off the tolerance.

use num_traits::Float;

use super::edge::{EDGE_LANES, FLOOR_SHARE, FlatEdge, edge_density};
use crate::curve::{CubicBezier, CubicPolynomial};
use crate::numeric::{Lanes, Point, PointLanes, Scalar, allowance, vectorized};

/// The most edges of one curve. With more, the adaptive flattener's finer spacing saves enough to be worth its time.
const MAX_EDGES: usize = 4 * EDGE_LANES;

/// The need is taken as constant over each of this many steps in t. Fewer are quicker, and give more edges.
const CELLS: usize = 8;

/// The first try takes steps of this share of the longest that the estimate allows. Nearer 1, more curves need a second
/// try.
const STRIDE: f32 = 0.97;

/// Each try adds a few edges, so more tries would stray from the fewest.
const TRIES: usize = 3;

/// In units of ε·K: see above.
const ROUNDING: f32 = 12.0;
const VELOCITY_SLACK: f32 = 8.0;

/// A curve so large that rounding takes more of the tolerance than this would get too many edges.
const MAX_ROUNDING: f32 = 0.25;

/// The parameters of a curve's vertices, from 0, and padded with 1 to the end of a batch.
#[derive(Clone)]
pub(crate) struct Parameters(pub(crate) [f32; MAX_EDGES + 1]);

impl Parameters {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self([0.0; MAX_EDGES + 1])
    }

    /// Sets them for a single edge, and returns that count.
    #[inline(always)]
    pub(super) fn one_edge(&mut self) -> usize {
        self.0[1] = 1.0;
        1
    }
}

/// Estimates for `LANES` curves, stored field by field for vector instructions. No lane depends on another.
pub(crate) struct BatchFlattener<const D: usize, const LANES: usize> {
    /// c1, c2 and c3, in units of the tolerance.
    coefficients: [PointLanes<f32, LANES, D>; 3],
    /// ε·K.
    noise: Lanes<f32, LANES>,
    /// How many edges to try first, or 0 for a curve that is left to the adaptive flattener.
    edges: Lanes<f32, LANES>,
    /// The inner vertex of a curve that has passed as two edges, or else 0.
    middles: Lanes<f32, LANES>,
    /// The need from t = 0 to the start of each cell, and to the end.
    needed: [Lanes<f32, LANES>; CELLS + 1],
    /// The step in t for each unit of need, in each cell.
    slopes: [Lanes<f32, LANES>; CELLS],
}

impl<const D: usize, const LANES: usize> BatchFlattener<D, LANES> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        let zeros = Lanes::zero();
        Self {
            coefficients: [PointLanes::zero(); 3],
            noise: zeros,
            edges: zeros,
            middles: zeros,
            needed: [zeros; CELLS + 1],
            slopes: [zeros; CELLS],
        }
    }

    /// Puts a curve in a lane. What overflows here is left to the adaptive flattener, as is a tolerance below its
    /// floor.
    #[inline(always)]
    pub(crate) fn load<T: Float>(&mut self, lane: usize, curve: &CubicBezier<T, D>, inverse_tolerance: T) {
        let CubicPolynomial { c1, c2, c3, .. } = curve.to_polynomial();
        let is_below_floor = allowance(curve.p0.magnitude()) * T::of(FLOOR_SHARE) * inverse_tolerance > T::one();
        let factor = if is_below_floor { T::infinity() } else { inverse_tolerance };
        for axis in 0..D {
            self.coefficients[0].0[axis][lane] = (c1[axis] * factor).widen() as f32;
            self.coefficients[1].0[axis][lane] = (c2[axis] * factor).widen() as f32;
            self.coefficients[2].0[axis][lane] = (c3[axis] * factor).widen() as f32;
        }
    }

    #[inline(always)]
    fn curve(&self, lane: usize) -> [Point<f32, D>; 3] {
        let [c1, c2, c3] = &self.coefficients;
        [c1.get(lane), c2.get(lane), c3.get(lane)]
    }

    /// Estimates the edges of the curves that are loaded.
    pub(crate) fn estimate(&mut self) {
        vectorized(
            #[inline(always)]
            || self.estimate_lanes(),
        );
    }

    #[inline(always)]
    fn estimate_lanes(&mut self) {
        for cell in 0..CELLS {
            for lane in 0..LANES {
                let need = edge_density(self.curve(lane), (cell as f32 + 0.5) / CELLS as f32);
                self.needed[cell + 1][lane] = self.needed[cell][lane] + need;
                self.slopes[cell][lane] = (1.0 / CELLS as f32) / need;
            }
        }
        for lane in 0..LANES {
            let curve @ [c1, c2, c3] = self.curve(lane);
            let noise = (c1.abs() + c2.abs() * 2.0 + c3.abs() * 3.0).reduce(|a, b| a + b) * f32::EPSILON;
            let (whole, tolerance) = (FlatEdge::new(curve, 0.0, 1.0, VELOCITY_SLACK * noise), 1.0 - ROUNDING * noise);
            let edges =
                Float::ceil(self.needed[CELLS][lane] / (Float::sqrt(tolerance) * (2.0 * STRIDE * CELLS as f32)));
            // The adaptive one can tell whether a straight curve of uneven speed goes one way, and is one edge.
            let several = if whole.advances | (edges > 1.0) { edges.greater(2.0) } else { 0.0 };
            let edges = if whole.is_within(tolerance) { 1.0 } else { several };
            self.edges[lane] = if ROUNDING * noise <= MAX_ROUNDING { edges } else { 0.0 };
            self.noise[lane] = noise;
        }
        if LANES > 1 && self.edges.0.iter().fold(false, |any, &edges| any | (edges == 2.0)) {
            self.try_two_edges();
        }
    }

    /// Two edges are so common, and fill so little of a batch, that they are tried in all lanes at once.
    #[inline(always)]
    fn try_two_edges(&mut self) {
        for lane in 0..LANES {
            let middle = self.t_at_need(lane, self.needed[CELLS][lane] / 2.0);
            let passes = (self.edges[lane] == 2.0) & self.accepts(lane, 0.0, middle) & self.accepts(lane, middle, 1.0);
            self.middles[lane] = if passes { middle } else { 0.0 };
        }
    }

    #[inline(always)]
    fn accepts(&self, lane: usize, start: f32, end: f32) -> bool {
        let noise = self.noise[lane];
        FlatEdge::new(self.curve(lane), start, end, VELOCITY_SLACK * noise).is_within(1.0 - ROUNDING * noise)
    }

    /// The inner vertex that [`place`](Self::place) would give, if the curve is known to be two edges.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn middle(&self, lane: usize) -> Option<f32> {
        (self.middles[lane] > 0.0).then_some(self.middles[lane])
    }

    #[inline(always)]
    pub(crate) fn is_one_edge(&self, lane: usize) -> bool {
        self.edges[lane] == 1.0
    }

    /// Places the vertices of a curve that is not one edge, and returns the number of edges if they all pass.
    pub(crate) fn place(&self, lane: usize, ts: &mut Parameters) -> Option<usize> {
        vectorized(
            #[inline(always)]
            || self.try_counts(lane, ts),
        )
    }

    #[inline(always)]
    fn try_counts(&self, lane: usize, ts: &mut Parameters) -> Option<usize> {
        let mut edges = self.edges[lane] as usize;
        for _ in 0..TRIES {
            if edges == 0 || edges > MAX_EDGES {
                break;
            } else if self.passes_with(edges, lane, ts) {
                return Some(edges);
            }
            edges += 1 + edges / EDGE_LANES;
        }
        None
    }

    #[inline(always)]
    fn passes_with(&self, edges: usize, lane: usize, Parameters(ts): &mut Parameters) -> bool {
        let share = self.needed[CELLS][lane] / edges as f32;
        let (mut failures, mut reached) = (0, 0.0);
        for first in (0..edges).step_by(EDGE_LANES) {
            let mut ends = Lanes::<f32, EDGE_LANES>::zero();
            for step in 0..EDGE_LANES {
                let vertex = first as f32 + (step + 1) as f32;
                let t = self.t_at_need(lane, vertex * share);
                ends[step] = if vertex < edges as f32 { t } else { 1.0 };
            }
            let starts = ends.shifted(reached);
            for step in 0..EDGE_LANES {
                failures += u32::from(!self.accepts(lane, starts[step], ends[step]));
            }
            ts[first + 1..][..EDGE_LANES].copy_from_slice(&ends.0);
            reached = ends.last();
        }
        failures == 0
    }

    /// It never falls as the need rises, since no rounded term does, and it is at most 1.
    #[inline(always)]
    fn t_at_need(&self, lane: usize, need: f32) -> f32 {
        let mut steps = [0.0; CELLS];
        for cell in 0..CELLS {
            steps[cell] = ((need - self.needed[cell][lane]) * self.slopes[cell][lane]).within(0.0, 1.0 / CELLS as f32);
        }
        let [a, b, c, d, e, f, g, h] = steps;
        ((a + b) + (c + d)) + ((e + f) + (g + h))
    }
}
