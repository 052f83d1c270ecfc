//! The step on all knots and both handles of a run.
//!
//! A piece depends on its own two knots and on the handles, so the normal equations are tridiagonal with a
//! border of 2·D columns. The knots are eliminated in one sweep, which takes linear time.

use alloc::vec::Vec;

use num_traits::Float;

use super::handles::handle_weights;
use super::steps::{Handles, Steps};
use crate::curve::{CubicBezier, casteljau, piece_range};
use crate::merge::certificate::{Precision, residuals};
use crate::merge::pins::Pins;
use crate::numeric::{Point, Scalar, solve_symmetric};

/// The working state of one knot.
#[derive(Clone, Copy, Debug)]
struct Row<T, const D: usize> {
    /// The coupling with the next knot, over the pivot.
    next: T,
    /// The coupling with the handles, over the pivot.
    border: Handles<T, D>,
    /// The right-hand side over the pivot, and after the solve the step.
    step: T,
    /// The knot before the step.
    from: T,
}

/// [`Steps`] for any number of pieces.
pub(in crate::merge) struct RunSteps<T, const D: usize> {
    rows: Vec<Row<T, D>>,
    /// The normal equations of the handles. In many dimensions they would overflow the stack.
    matrix: Vec<[[T; D]; 2]>,
}

impl<T: Float, const D: usize> RunSteps<T, D> {
    pub(in crate::merge) fn new() -> Self {
        Self { rows: Vec::new(), matrix: Vec::new() }
    }
}

impl<T: Float, const D: usize> Steps<T, D> for RunSteps<T, D> {
    fn step(
        &mut self,
        curve: &CubicBezier<T, D>,
        knots: &[T],
        pieces: &[CubicBezier<T, D>],
        pins: &Pins<D>,
        precision: Precision,
    ) -> Handles<T, D> {
        self.rows.clear();
        self.rows.reserve(knots.len());
        self.matrix.clear();
        self.matrix.resize(2 * D, [[T::zero(); D]; 2]);
        step(curve, knots, pieces, pins, precision, &mut self.rows, &mut self.matrix[..2 * D])
    }

    fn knot(&self, joint: usize, fraction: T) -> T {
        let Row { from, step, .. } = self.rows[joint];
        if fraction == T::zero() { from } else { from + step * fraction }
    }
}

/// One piece's terms in the equation of one of its knots.
#[derive(Clone, Copy)]
struct Equation<T, const D: usize> {
    pivot: T,
    border: Handles<T, D>,
    rhs: T,
}

impl<T: Float, const D: usize> Equation<T, D> {
    /// From how three control points move with the knot, their handle weights and their residuals.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(motion: [Point<T, D>; 3], weights: &[[T; 2]], residuals: &[Point<T, D>]) -> Self {
        let mut equation = Self { pivot: T::zero(), border: [Point::zero(); 2], rhs: T::zero() };
        for i in 0..3 {
            equation.pivot = equation.pivot + motion[i].square();
            equation.rhs = equation.rhs + motion[i].dot(residuals[i]);
            equation.border[0] += motion[i] * weights[i][0];
            equation.border[1] += motion[i] * weights[i][1];
        }
        equation
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(&mut self, pivot: T, border: Handles<T, D>, rhs: T) {
        self.pivot = self.pivot + pivot;
        self.border = [self.border[0] + border[0], self.border[1] + border[1]];
        self.rhs = self.rhs + rhs;
    }
}

/// Returns the step of the handles and leaves the steps of the knots in `rows`.
fn step<T: Float, const D: usize>(
    curve: &CubicBezier<T, D>,
    knots: &[T],
    pieces: &[CubicBezier<T, D>],
    pins: &Pins<D>,
    precision: Precision,
    rows: &mut Vec<Row<T, D>>,
    matrix: &mut [[[T; D]; 2]],
) -> Handles<T, D> {
    let [d0, d1, d2] = curve.sides();
    let mut rhs = [Point::<T, D>::zero(); 2];
    let mut open: Option<Equation<T, D>> = None;
    let (mut total_weight, mut reached) = (T::zero(), curve.p0);

    for (index, piece) in pieces.iter().enumerate() {
        let range = piece_range(knots, index);
        let (a, b) = (range.start, range.end);
        let weights = handle_weights(a, b);
        // The blossom of the sides is the derivative of the curve's blossom in any one argument.
        let (near, far) = ([d0.toward(d1, a), d1.toward(d2, a)], [d0.toward(d1, b), d1.toward(d2, b)]);
        let (aa, ab, bb) = (near[0].toward(near[1], a), near[0].toward(near[1], b), far[0].toward(far[1], b));
        let r = if precision == Precision::Plain {
            // A step needs no certificate, so it can take the part's control points from what it has already.
            let (from, to) = (reached, casteljau::eval_inner(curve.points(), b));
            reached = to;
            [piece.p0 - from, (piece.p1 - from) - aa * (b - a), (piece.p2 - to) + bb * (b - a), piece.p3 - to]
        } else {
            residuals(curve, range, piece, precision)
        };
        let mut end = Equation::new([aa, ab * T::two(), bb * T::three()], &weights[1..], &r[1..]);

        let mut gram = [[T::zero(); 2]; 2];
        for (w, &r) in weights.iter().zip(&r) {
            for h in 0..2 {
                rhs[h] += r * w[h];
                gram[h] = [gram[h][0] + w[h] * w[0], gram[h][1] + w[h] * w[1]];
            }
        }
        total_weight = total_weight + gram[0][0] + gram[1][1];

        let mut eliminated = [[Point::zero(); 2]; 2];
        if let Some(mut start) = open {
            let own = Equation::new([aa * T::three(), ab * T::two(), bb], &weights[..3], &r[..3]);
            start.add(own.pivot, own.border, own.rhs);
            // Where the curve stands still the linear model is blind, and the acceleration must limit the step.
            let floor = T::of(6.0) * (near[1] - near[0]).magnitude() * r[0].magnitude() + T::epsilon().squared();
            let inverse = start.pivot.greater(floor).recip();
            let coupling = T::two() * ab.dot(aa + bb);
            let border = [start.border[0] * inverse, start.border[1] * inverse];
            let row = Row { next: coupling * inverse, border, step: start.rhs * inverse, from: a };
            end.add(-coupling * row.next, [border[0] * -coupling, border[1] * -coupling], -coupling * row.step);
            rhs = [rhs[0] - start.border[0] * row.step, rhs[1] - start.border[1] * row.step];
            eliminated = [start.border, border];
            rows.push(row);
        }
        // Adding each piece's net share keeps the sum of a long run from cancelling.
        // The solver reads only the upper triangle.
        for (h, k) in [(0, 0), (0, 1), (1, 1)] {
            for i in 0..D {
                let mut share = eliminated[1][k] * -eliminated[0][h][i];
                share[i] = share[i] + gram[h][k];
                matrix[h * D + i][k] = (Point(matrix[h * D + i][k]) + share).0;
            }
        }
        open = Some(end);
    }

    let mut solution = [rhs[0].0, rhs[1].0];
    for (h, i) in (0..2 * D).map(|index| (index / D, index % D)) {
        // An infinite diagonal entry holds a pinned coordinate; a tiny one outweighs the rounding of the sums.
        let extra = if pins[h][i] { T::infinity() } else { T::epsilon() * total_weight };
        matrix[h * D + i][h][i] = matrix[h * D + i][h][i] + extra;
    }
    solve_symmetric(matrix.as_flattened_mut().as_flattened_mut(), solution.as_flattened_mut());
    let handles = solution.map(Point);

    let mut following = T::zero();
    for row in rows.iter_mut().rev() {
        row.step = row.step - row.next * following - row.border[0].dot(handles[0]) - row.border[1].dot(handles[1]);
        following = row.step;
    }
    handles
}
