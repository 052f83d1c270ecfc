//! The step for two pieces, in time and memory that are linear in the dimension.
//!
//! For a fixed t the five inner points of the split are linear in the handles, with the same weights on every axis.
//! So the handles are eliminated axis by axis, and one equation in t is left.

use num_traits::Float;

use super::steps::Steps;
use crate::curve::CubicBezier;
use crate::merge::certificate::{Arithmetic, piece_residuals};
use crate::merge::search::pins::Pins;
use crate::numeric::{Point, Scalar};

/// A step of the handles and of t.
pub(in crate::merge) struct PairStep<T, const D: usize> {
    pub(in crate::merge) handles: [Point<T, D>; 2],
    pub(in crate::merge) t: T,
    /// How much the step of t is expected to take from the sum of squares.
    pub(in crate::merge) gain: T,
}

/// The product of two values for the five inner points. The joint counts twice, as it ends both pieces.
#[cfg_attr(not(debug_assertions), inline(always))]
fn inner<T: Float>(a: [T; 5], b: [T; 5]) -> T {
    let joint = a[2] * b[2];
    ((a[0] * b[0] + a[1] * b[1]) + (a[3] * b[3] + a[4] * b[4])) + (joint + joint)
}

/// The weights of the two handles in the five inner points, and the inverse of their normal equations.
struct HandleFit<T> {
    first: [T; 5],
    second: [T; 5],
    /// The two diagonal entries of the inverse and minus the other, with both handles free.
    together: [T; 3],
    /// The inverse for each handle, with the other handle pinned.
    alone: [T; 2],
}

impl<T: Float> HandleFit<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at(t: T) -> Self {
        let (s, zero) = (T::one() - t, T::zero());
        let (twice, thrice) = (T::two() * s * t, T::three() * s * t);
        let (first, second) = ([t, twice, thrice * s, s * s, zero], [zero, t * t, thrice * t, twice, s]);
        let (a, b, c) = (inner(first, first), inner(first, second), inner(second, second));
        // The determinant is above 1/3 for every t, so one division can serve all three.
        let determinant = a * c - b * b;
        let inverse = (determinant * (a * c)).recip();
        let (together, alone) = (inverse * (a * c), inverse * determinant);
        Self { first, second, together: [c * together, a * together, b * together], alone: [c * alone, a * alone] }
    }

    /// The motion of the handles on one axis that comes nearest to `values`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn nearest(&self, values: [T; 5], [first_pinned, second_pinned]: [bool; 2]) -> [T; 2] {
        let (u, v) = (inner(self.first, values), inner(self.second, values));
        let [for_first, for_second, coupling] = self.together;
        let first = if second_pinned { u * self.alone[0] } else { u * for_first - v * coupling };
        let second = if first_pinned { v * self.alone[1] } else { v * for_second - u * coupling };
        [if first_pinned { T::zero() } else { first }, if second_pinned { T::zero() } else { second }]
    }
}

/// The step from the five inner points of the pieces, less those of `curve` split at `t`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::merge) fn pair_step<T: Float, const D: usize>(
    curve: &CubicBezier<T, D>,
    t: T,
    residuals: &[Point<T, D>; 5],
    pins: &Pins<D>,
) -> PairStep<T, D> {
    let (fit, [d0, d1, d2], r) = (HandleFit::at(t), curve.sides(), residuals);
    let (mut handles, mut following) = ([Point::zero(); 2], [Point::zero(); 2]);
    let (mut pivot, mut rhs) = (T::min_positive_value(), T::zero());
    for axis in 0..D {
        let (near, far) = (d0[axis] + (d1[axis] - d0[axis]) * t, d1[axis] + (d2[axis] - d1[axis]) * t);
        let mut motion = [d0[axis], near + near, T::three() * (near + (far - near) * t), far + far, d2[axis]];
        let (residuals, pins) =
            ([r[0][axis], r[1][axis], r[2][axis], r[3][axis], r[4][axis]], [pins[0][axis], pins[1][axis]]);
        [handles[0][axis], handles[1][axis]] = fit.nearest(residuals, pins);
        [following[0][axis], following[1][axis]] = fit.nearest(motion, pins);
        // What is left is the motion with t that the handles cannot make up for.
        for i in 0..5 {
            motion[i] = motion[i] - (fit.first[i] * following[0][axis] + fit.second[i] * following[1][axis]);
        }
        (pivot, rhs) = (pivot + inner(motion, motion), rhs + inner(motion, residuals));
    }
    let t = rhs / pivot;
    PairStep { handles: [handles[0] - following[0] * t, handles[1] - following[1] * t], t, gain: t * rhs }
}

/// [`Steps`] for two pieces.
pub(in crate::merge) struct PairSteps<T> {
    from: T,
    step: T,
}

impl<T: Float> PairSteps<T> {
    pub(in crate::merge) fn new() -> Self {
        Self { from: T::zero(), step: T::zero() }
    }
}

impl<T: Float, const D: usize> Steps<T, D> for PairSteps<T> {
    fn find(
        &mut self,
        curve: &CubicBezier<T, D>,
        knots: &[T],
        pieces: &[CubicBezier<T, D>],
        pins: &Pins<D>,
        arithmetic: Arithmetic,
    ) {
        let t = knots[0];
        let [_, a1, a2, end] = piece_residuals(curve, T::zero()..t, &pieces[0], arithmetic);
        let [start, b1, b2, _] = piece_residuals(curve, t..T::one(), &pieces[1], arithmetic);
        let step = pair_step(curve, t, &[a1, a2, (end + start) * T::half(), b1, b2], pins);
        (self.from, self.step) = (t, step.t);
    }

    fn take(&mut self, fraction: T, knots: &mut [T]) {
        knots[0] = if fraction == T::zero() { self.from } else { (self.from + self.step * fraction).within_unit() };
    }
}
