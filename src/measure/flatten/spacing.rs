//! Where the vertices should go: at equal shares of an estimate of the edges needed.

use num_traits::Float;

use super::edge::{EDGE_LANES, edge_density};
use super::edge_test::EdgeTest;
use crate::curve::CubicPolynomial;
use crate::numeric::{Point, Scalar};

/// The need is taken as constant over each of this many steps in t.
const CELLS: usize = 16;

/// With coefficients of size 1, `f32` cannot tell a bend from none if their squared cross products sum to less.
const MIN_BEND: f32 = 1e-9;

/// The share of the longest possible step that is proposed. Nearer 1, more proposals fail.
const STRIDE: f64 = 0.975;

/// The need of a curve, and how much of it the edges so far have covered. It is estimated in `f32`,
/// whose roots and divisions are several times faster.
#[derive(Clone, Debug)]
pub(super) struct Spacing<T> {
    /// The need from t = 0 to the start of each cell, and to the end.
    needed: [f32; CELLS + 1],
    /// The need that one edge covers.
    per_edge: T,
    reached: T,
    share: T,
    edges_left: T,
}

impl<T: Float> Spacing<T> {
    #[inline(always)]
    pub(super) fn new<const D: usize>(test: &EdgeTest<T, D>) -> Self {
        let CubicPolynomial { c1, c2, c3, .. } = test.polynomial;
        let inverse = test.curve.longest_side().greater(test.tolerance).recip();
        let mut narrow = [Point::<f32, D>::zero(); 3];
        for axis in 0..D {
            for (to, from) in narrow.iter_mut().zip([c1, c2, c3]) {
                to[axis] = (from[axis] * inverse).widen() as f32;
            }
        }
        let [c1, c2, c3] = narrow;
        let mut needed = [0f32; CELLS + 1];
        // A curve with less bend is left to `EdgeTest::furthest`.
        if c1.wedge_square(c2) + c1.wedge_square(c3) + c2.wedge_square(c3) >= MIN_BEND {
            for cell in 0..CELLS {
                needed[cell + 1] = edge_density(narrow, (cell as f32 + 0.5) / CELLS as f32);
            }
            for cell in 0..CELLS {
                needed[cell + 1] += needed[cell];
            }
        }
        let per_edge = (test.tolerance * inverse).sqrt() * T::of(2.0 * STRIDE * CELLS as f64);
        let mut spacing = Self { needed, per_edge, reached: T::zero(), share: T::zero(), edges_left: T::zero() };
        spacing.share_out();
        spacing
    }

    #[inline(always)]
    fn share_out(&mut self) {
        let left = T::of(self.needed[CELLS].into()) - self.reached;
        self.edges_left = (left / self.per_edge).ceil().greater(T::one());
        self.share = left / self.edges_left;
    }

    /// The ends of the next edges, padded with 1.
    #[inline(always)]
    pub(super) fn propose(&mut self) -> [T; EDGE_LANES] {
        let mut steps = [T::zero(); EDGE_LANES];
        for lane in 0..EDGE_LANES {
            steps[lane] = T::of_count(lane + 1);
        }
        let (mut starts, mut inverses) = ([T::zero(); CELLS], [T::zero(); CELLS]);
        for cell in 0..CELLS {
            starts[cell] = T::of(self.needed[cell].into()) - self.reached;
            inverses[cell] = T::of((self.needed[cell + 1] - self.needed[cell]).recip().into());
        }
        let mut cells = [T::zero(); EDGE_LANES];
        for cell in 0..CELLS {
            for lane in 0..EDGE_LANES {
                cells[lane] = cells[lane] + ((steps[lane] * self.share - starts[cell]) * inverses[cell]).within_unit();
            }
        }
        for lane in 0..EDGE_LANES {
            cells[lane] =
                if steps[lane] < self.edges_left { cells[lane] * T::of(1.0 / CELLS as f64) } else { T::one() };
        }
        self.reached = self.reached + self.share * T::of_count(EDGE_LANES);
        self.edges_left = self.edges_left - T::of_count(EDGE_LANES);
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
