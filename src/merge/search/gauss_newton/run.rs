//! The step on all knots of a run.
//!
//! A piece depends on its own two knots and on the handles, so the normal equations are tridiagonal with a
//! border of 2·D columns. The knots are eliminated in one sweep, which takes linear time.
//!
//! Along a nearly straight run the knots can make up for almost any motion of the handles, so the elimination cancels
//! to about 1/n² of its terms. It therefore works in `f64` whatever the scalar is. Only the residuals are the scalar's.

use alloc::vec::Vec;

use num_traits::Float;

use super::handles::handle_weights;
use super::steps::Steps;
use crate::curve::{CubicBezier, piece_range};
use crate::merge::certificate::{Arithmetic, piece_residuals};
use crate::merge::search::pins::Pins;
use crate::numeric::{Point, Scalar, solve_symmetric};

/// A value for each coordinate of both handles.
type Handles<const D: usize> = [Point<f64, D>; 2];

/// [`Steps`] for any number of pieces.
pub(in crate::merge) struct RunSteps<T, const D: usize> {
    /// The knots before the step.
    from: Vec<T>,
    system: NormalEquations<D>,
    pools: Vec<Pool<T>>,
}

/// Neighbouring knots that share one value, from `first` to the next pool.
struct Pool<T> {
    first: usize,
    knot: T,
    weight: f64,
}

impl<T: Float, const D: usize> RunSteps<T, D> {
    pub(in crate::merge) fn new() -> Self {
        Self { from: Vec::new(), system: NormalEquations::new(), pools: Vec::new() }
    }
}

impl<T: Float, const D: usize> Steps<T, D> for RunSteps<T, D> {
    fn find(
        &mut self,
        curve: &CubicBezier<T, D>,
        knots: &[T],
        pieces: &[CubicBezier<T, D>],
        pins: &Pins<D>,
        arithmetic: Arithmetic,
    ) {
        self.from.clear();
        self.from.extend_from_slice(knots);
        self.system.clear(knots.len());
        let (sides, least_pivot) = (curve.sides().map(Point::cast), T::epsilon().widen().squared());
        for (index, piece) in pieces.iter().enumerate() {
            let range = piece_range(knots, index);
            let ends = (range.start.widen(), range.end.widen());
            self.system.add_piece(
                &sides,
                ends,
                &piece_residuals(curve, range, piece, arithmetic).map(Point::cast),
                least_pivot,
            );
        }
        self.system.solve(pins);
    }

    /// Knots that would pass each other go to their weighted mean (isotonic regression, by pooling adjacent violators).
    /// So a knot that the pieces barely determine, as between tiny pieces at a cusp, gives way to one that they do.
    fn take(&mut self, fraction: T, knots: &mut [T]) {
        if fraction == T::zero() {
            return knots.copy_from_slice(&self.from);
        }
        self.pools.clear();
        for (first, (row, &from)) in self.system.rows.iter().zip(&self.from).enumerate() {
            let mut pool = Pool { first, knot: from + T::of(row.step) * fraction, weight: row.pivot };
            while let Some(before) = self.pools.pop_if(|before| before.knot > pool.knot) {
                let weight = before.weight + pool.weight;
                let knot = before.knot + (pool.knot - before.knot) * T::of(pool.weight / weight);
                pool = Pool { first: before.first, knot, weight };
            }
            self.pools.push(pool);
        }
        let (mut end, mut ceiling) = (knots.len(), T::one());
        for pool in self.pools.iter().rev() {
            ceiling = pool.knot.within(T::zero(), ceiling);
            knots[pool.first..end].fill(ceiling);
            end = pool.first;
        }
    }
}

/// The equations of the pieces so far, with all their knots eliminated but the last.
struct NormalEquations<const D: usize> {
    rows: Vec<Row<D>>,
    /// The equation of the knot that ends the latest piece.
    open: Option<Equation<D>>,
    /// The equations of the handles. In many dimensions they would overflow the stack.
    matrix: Vec<[[f64; D]; 2]>,
    rhs: Handles<D>,
    /// The size of the terms that went into the matrix.
    total_weight: f64,
}

/// An eliminated knot.
struct Row<const D: usize> {
    /// How firmly the pieces hold the knot.
    pivot: f64,
    /// The coupling with the next knot, over the pivot.
    next: f64,
    /// The coupling with the handles, over the pivot.
    border: Handles<D>,
    /// The right-hand side over the pivot, and after the solve the step.
    step: f64,
}

/// Terms in the equation of one knot.
#[derive(Clone, Copy)]
struct Equation<const D: usize> {
    pivot: f64,
    border: Handles<D>,
    rhs: f64,
}

impl<const D: usize> Equation<D> {
    /// Adds three control points: how they move with the knot, their handle weights and their residuals.
    fn with(mut self, motion: [Point<f64, D>; 3], weights: &[[f64; 2]], residuals: &[Point<f64, D>]) -> Self {
        for i in 0..3 {
            self.pivot += motion[i].square();
            self.rhs += motion[i].dot(residuals[i]);
            self.border[0] += motion[i] * weights[i][0];
            self.border[1] += motion[i] * weights[i][1];
        }
        self
    }
}

impl<const D: usize> NormalEquations<D> {
    fn new() -> Self {
        Self { rows: Vec::new(), open: None, matrix: Vec::new(), rhs: [Point::zero(); 2], total_weight: 0.0 }
    }

    fn clear(&mut self, knot_count: usize) {
        self.rows.clear();
        self.rows.reserve(knot_count);
        self.matrix.clear();
        self.matrix.resize(2 * D, [[0.0; D]; 2]);
        (self.open, self.rhs, self.total_weight) = (None, [Point::zero(); 2], 0.0);
    }

    /// Adds the piece from knot `a` to knot `b` of the curve with these sides, and eliminates `a`.
    fn add_piece(
        &mut self,
        &[d0, d1, d2]: &[Point<f64, D>; 3],
        (a, b): (f64, f64),
        residuals: &[Point<f64, D>; 4],
        least_pivot: f64,
    ) {
        let weights = handle_weights(a, b);
        // The blossom of the sides is the derivative of the curve's blossom in any one argument.
        let (near, far) = ([d0.toward(d1, a), d1.toward(d2, a)], [d0.toward(d1, b), d1.toward(d2, b)]);
        let (aa, ab, bb) = (near[0].toward(near[1], a), near[0].toward(near[1], b), far[0].toward(far[1], b));

        let mut gram = [[0.0; 2]; 2];
        for (w, &residual) in weights.iter().zip(residuals) {
            for h in 0..2 {
                self.rhs[h] += residual * w[h];
                gram[h] = [gram[h][0] + w[h] * w[0], gram[h][1] + w[h] * w[1]];
            }
        }
        self.total_weight += gram[0][0] + gram[1][1];

        let mut end = Equation { pivot: 0.0, border: [Point::zero(); 2], rhs: 0.0 };
        let mut eliminated = [[Point::zero(); 2]; 2];
        if let Some(open) = self.open {
            let start = open.with([aa * 3.0, ab * 2.0, bb], &weights[..3], &residuals[..3]);
            // Where the curve stands still the linear model is blind. The term of Newton's method that it leaves out,
            // the residual times the second derivative 6·(near[1] − near[0]), then limits the step.
            let pivot =
                start.pivot.greater(6.0 * (near[1] - near[0]).magnitude() * residuals[0].magnitude() + least_pivot);
            let (coupling, inverse) = (2.0 * ab.dot(aa + bb), pivot.recip());
            let row = Row {
                pivot,
                next: coupling * inverse,
                border: start.border.map(|x| x * inverse),
                step: start.rhs * inverse,
            };
            end = Equation {
                pivot: -coupling * row.next,
                border: row.border.map(|x| x * -coupling),
                rhs: -coupling * row.step,
            };
            self.rhs = [self.rhs[0] - start.border[0] * row.step, self.rhs[1] - start.border[1] * row.step];
            eliminated = [start.border, row.border];
            self.rows.push(row);
        }
        self.open = Some(end.with([aa, ab * 2.0, bb * 3.0], &weights[1..], &residuals[1..]));

        // Adding each piece's net share keeps the sum of a long run from cancelling. The solver reads only the upper
        // triangle.
        for (h, k) in [(0, 0), (0, 1), (1, 1)] {
            for i in 0..D {
                let mut share = eliminated[1][k] * -eliminated[0][h][i];
                share[i] += gram[h][k];
                self.matrix[h * D + i][k] = (Point(self.matrix[h * D + i][k]) + share).0;
            }
        }
    }

    /// Solves for the handles, and substitutes back to leave each knot's step in its row.
    fn solve(&mut self, pins: &Pins<D>) {
        for (h, i) in (0..2 * D).map(|index| (index / D, index % D)) {
            // An infinite diagonal entry holds a pinned coordinate; a tiny one outweighs the rounding of the sums.
            self.matrix[h * D + i][h][i] += if pins[h][i] { f64::INFINITY } else { f64::EPSILON * self.total_weight };
        }
        let mut solution = [self.rhs[0].0, self.rhs[1].0];
        solve_symmetric(self.matrix.as_flattened_mut().as_flattened_mut(), solution.as_flattened_mut());
        let (handles, mut following) = (solution.map(Point), 0.0);
        for row in self.rows.iter_mut().rev() {
            row.step -= row.next * following + row.border[0].dot(handles[0]) + row.border[1].dot(handles[1]);
            following = row.step;
        }
    }
}
