//! One Gauss-Newton step on all knots and both handles of a run.
//!
//! A piece depends on its own two knots and on the handles, so the normal equations are tridiagonal with a
//! border of 2·D columns. The knots are eliminated in one sweep, which takes linear time.

use num_traits::Float;

use super::certificate::{Precision, residuals};
use super::pins::Pins;
use crate::curve::{CubicBezier, piece_range};
use crate::numeric::{Point, Scalar, solve_symmetric};

/// A value for each coordinate of both handles.
pub(super) type Handles<T, const D: usize> = [Point<T, D>; 2];

/// The working state of one knot.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row<T, const D: usize> {
    /// The coupling with the next knot, over the pivot.
    next: T,
    /// The coupling with the handles, over the pivot.
    border: Handles<T, D>,
    /// The right-hand side over the pivot, and after the solve the step.
    pub(super) step: T,
    /// The knot before the step.
    pub(super) from: T,
}

impl<T: Float, const D: usize> Row<T, D> {
    pub(super) fn zero() -> Self {
        Self { next: T::zero(), border: [Point::zero(); 2], step: T::zero(), from: T::zero() }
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
    #[inline(always)]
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

    #[inline(always)]
    fn add(&mut self, pivot: T, border: Handles<T, D>, rhs: T) {
        self.pivot = self.pivot + pivot;
        self.border = [self.border[0] + border[0], self.border[1] + border[1]];
        self.rhs = self.rhs + rhs;
    }
}

/// The weights of the two handles in the blossom at (x, x, y).
#[inline(always)]
fn handle_weights<T: Float>(x: T, y: T) -> [T; 2] {
    let (rest_x, rest_y) = (T::one() - x, T::one() - y);
    [rest_x * (T::two() * x * rest_y + rest_x * y), x * (T::two() * rest_x * y + x * rest_y)]
}

/// Returns the step of the handles and leaves the steps of the knots in `rows`.
pub(super) fn step<T: Float, const D: usize>(
    curve: &CubicBezier<T, D>,
    knots: &[T],
    pieces: &[CubicBezier<T, D>],
    pins: &Pins<D>,
    precision: Precision,
    rows: &mut [Row<T, D>],
) -> Handles<T, D> {
    let [d0, d1, d2] = curve.sides();
    let bend = T::of(6.0) * (d1 - d0).magnitude().greater((d2 - d1).magnitude());
    let mut matrix = [[[[T::zero(); D]; 2]; D]; 2];
    let mut rhs = [Point::<T, D>::zero(); 2];
    let mut open: Option<Equation<T, D>> = None;
    let mut total_weight = T::zero();

    for (index, piece) in pieces.iter().enumerate() {
        let range = piece_range(knots, index);
        let (a, b) = (range.start, range.end);
        let r = residuals(curve, range, piece, precision);
        let weights = [handle_weights(a, a), handle_weights(a, b), handle_weights(b, a), handle_weights(b, b)];
        // The blossom of the sides is the derivative of the curve's blossom in any one argument.
        let (near, far) = ([d0.toward(d1, a), d1.toward(d2, a)], [d0.toward(d1, b), d1.toward(d2, b)]);
        let (aa, ab, bb) = (near[0].toward(near[1], a), near[0].toward(near[1], b), far[0].toward(far[1], b));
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
            // Where the curve stands still the linear model is blind, and the curvature must limit the step.
            let floor = r[0].magnitude() * bend + T::epsilon().squared();
            let inverse = start.pivot.greater(floor).recip();
            let coupling = T::two() * ab.dot(aa + bb);
            let border = [start.border[0] * inverse, start.border[1] * inverse];
            let row = Row { next: coupling * inverse, border, step: start.rhs * inverse, from: a };
            end.add(-coupling * row.next, [border[0] * -coupling, border[1] * -coupling], -coupling * row.step);
            rhs = [rhs[0] - start.border[0] * row.step, rhs[1] - start.border[1] * row.step];
            eliminated = [start.border, border];
            rows[index - 1] = row;
        }
        // Adding each piece's net share keeps the sum of a long run from cancelling.
        for (h, i) in coordinates::<D>() {
            for (k, j) in coordinates::<D>() {
                let direct = if i == j { gram[h][k] } else { T::zero() };
                matrix[h][i][k][j] = matrix[h][i][k][j] + (direct - eliminated[0][h][i] * eliminated[1][k][j]);
            }
        }
        open = Some(end);
    }

    let mut solution = [rhs[0].0, rhs[1].0];
    for (h, i) in coordinates::<D>() {
        // An infinite diagonal entry holds a pinned coordinate; a tiny one outweighs the rounding of the sums.
        let extra = if pins[h][i] { T::infinity() } else { T::epsilon() * total_weight };
        matrix[h][i][h][i] = matrix[h][i][h][i] + extra;
    }
    solve_symmetric(matrix.as_flattened_mut().as_flattened_mut().as_flattened_mut(), solution.as_flattened_mut());
    let handles = solution.map(Point);

    let mut following = T::zero();
    for row in rows.iter_mut().rev() {
        row.step = row.step - row.next * following - row.border[0].dot(handles[0]) - row.border[1].dot(handles[1]);
        following = row.step;
    }
    handles
}

#[inline(always)]
fn coordinates<const D: usize>() -> impl Iterator<Item = (usize, usize)> {
    (0..2 * D).map(|index| (index / D, index % D))
}
