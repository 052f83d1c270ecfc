//! Where the vertices should go: at equal shares of an estimate of the edges needed.

use num_traits::Float;

use super::edge::{BATCH, need_density};
use super::gauge::Gauge;
use crate::curve::CubicPolynomial;
use crate::numeric::{Point, Scalar};

/// The need is taken as constant over each of this many steps in t.
const CELLS: usize = 16;

/// The least squared area between the coefficients, of size 1, at which `f32` still tells a bend from none.
const MIN_BEND: f32 = 1e-9;

/// The share of the longest possible step that is proposed. Nearer 1, more proposals fail.
const STRIDE: f64 = 0.975;

/// An estimate can be made in `f32`, whose roots and divisions are several times faster.
#[derive(Clone, Debug)]
pub(super) struct Plan<T> {
    /// The need from t = 0 to the start of each cell, and to the end.
    needed: [f32; CELLS + 1],
    /// The need that one edge covers.
    per_edge: T,
    reached: T,
    share: T,
    edges_left: T,
}

impl<T: Float> Plan<T> {
    #[inline(always)]
    pub(super) fn new<const D: usize>(gauge: &Gauge<T, D>) -> Self {
        let CubicPolynomial { c1, c2, c3, .. } = gauge.polynomial;
        let inverse = gauge.curve.longest_side().greater(gauge.tolerance).recip();
        let mut narrow = [Point::<f32, D>::zero(); 3];
        for axis in 0..D {
            for (to, from) in narrow.iter_mut().zip([c1, c2, c3]) {
                to[axis] = (from[axis] * inverse).widen() as f32;
            }
        }
        let [c1, c2, c3] = narrow;
        let mut needed = [0f32; CELLS + 1];
        // A curve with less bend is left to `Gauge::furthest`.
        if c1.wedge_square(c2) + c1.wedge_square(c3) + c2.wedge_square(c3) >= MIN_BEND {
            for cell in 0..CELLS {
                needed[cell + 1] = need_density(narrow, (cell as f32 + 0.5) / CELLS as f32);
            }
            for cell in 0..CELLS {
                needed[cell + 1] += needed[cell];
            }
        }
        let per_edge = (gauge.tolerance * inverse).sqrt() * T::of(2.0 * STRIDE * CELLS as f64);
        let mut plan = Self { needed, per_edge, reached: T::zero(), share: T::zero(), edges_left: T::zero() };
        plan.share_out();
        plan
    }

    #[inline(always)]
    fn share_out(&mut self) {
        let left = T::of(self.needed[CELLS].into()) - self.reached;
        self.edges_left = (left / self.per_edge).ceil().greater(T::one());
        self.share = left / self.edges_left;
    }

    /// The ends of the next edges, padded with 1.
    #[inline(always)]
    pub(super) fn propose(&mut self) -> [T; BATCH] {
        let mut steps = [T::zero(); BATCH];
        for lane in 0..BATCH {
            steps[lane] = T::of_count(lane + 1);
        }
        let (mut starts, mut inverses) = ([T::zero(); CELLS], [T::zero(); CELLS]);
        for cell in 0..CELLS {
            starts[cell] = T::of(self.needed[cell].into()) - self.reached;
            inverses[cell] = T::of((self.needed[cell + 1] - self.needed[cell]).recip().into());
        }
        let mut cells = [T::zero(); BATCH];
        for cell in 0..CELLS {
            for lane in 0..BATCH {
                cells[lane] = cells[lane] + ((steps[lane] * self.share - starts[cell]) * inverses[cell]).within_unit();
            }
        }
        for lane in 0..BATCH {
            cells[lane] =
                if steps[lane] < self.edges_left { cells[lane] * T::of(1.0 / CELLS as f64) } else { T::one() };
        }
        self.reached = self.reached + self.share * T::of_count(BATCH);
        self.edges_left = self.edges_left - T::of_count(BATCH);
        cells
    }

    #[inline(always)]
    pub(super) fn restart_at(&mut self, t: T) {
        let position = t * T::of_count(CELLS);
        let cell = (position.widen() as usize).min(CELLS - 1);
        let (from, to) = (T::of(self.needed[cell].into()), T::of(self.needed[cell + 1].into()));
        self.reached = from + (to - from) * (position - T::of_count(cell));
        self.share_out();
    }
}
