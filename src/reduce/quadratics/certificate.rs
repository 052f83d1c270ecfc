//! A guaranteed bound on the Fréchet distance between a quadratic Q and a piece C of the curve.
//!
//! Let φ be a cubic with the control values 0, α, β, 1. For α and β in [0, 1] it never falls, so walking C(t) and
//! Q(φ(t)) together covers both in order. Their difference has degree 6, and is no longer than its longest control
//! point; halving it brings those close to the truth. Any α and β give a true bound. Those that put two points of Q
//! across from their partners give nearly the distance itself, since they take out the error along the curve, which
//! is most of it. The pieces tile [0, 1] in order, so the bound holds for the chain.
//!
//! # Rounding
//!
//! On each axis, with the origin at the start of Q:
//!
//! - The start of C is evaluated to 7.5·ε·M, or to ε·M where the limit is too tight for that.
//! - Its sides are h times blossoms of the curve's sides, which are at most L. A side, two levels and the product
//!   round by 7·ε·h·L, and there are three.
//! - Let R bound the points of C and Q. Summing the sides and raising the degree cost 6·ε·R. The control values of φ
//!   and φ² err by 3·ε; Q's own coefficients are at most 2·R and 3·R and err by ε·R and 3·ε·R; the products and sums
//!   add 6·ε·R. That is 31·ε·R, and the difference is at most 2·R, so each halving adds 6·ε·R.

use core::ops::Range;

use num_traits::Float;

use crate::curve::{CubicBezier, QuadraticBezier, casteljau};
use crate::numeric::{Point, Scalar, diagonal, round_up};

/// Each halving takes three quarters off the overestimate. These leave 1/256 of it.
const HALVINGS: usize = 4;
/// The α and β of φ(t) = t.
const EVEN_PACE: [f64; 2] = [1.0 / 3.0, 2.0 / 3.0];
/// Steps towards the point across from another. The second saves under 1% of the pieces.
const NEWTON_STEPS: usize = 2;
/// Below this many ρ of tolerance, the rounding of plain evaluation would cost pieces.
const TIGHT_LIMIT: f64 = 16.0;

pub(super) struct Certificate<T, const D: usize> {
    curve: CubicBezier<T, D>,
    sides: [Point<T, D>; 3],
    longest_side: T,
    is_tight: bool,
    /// The limit, less the rounding of a piece's start and of a length.
    limit: T,
}

impl<T: Float, const D: usize> Certificate<T, D> {
    pub(super) fn new(curve: &CubicBezier<T, D>, limit: T) -> Self {
        let is_tight = limit < T::of(TIGHT_LIMIT) * curve.rounding_allowance();
        let start_rounding = T::of(if is_tight { 1.0 } else { 7.5 }) * T::epsilon() * curve.magnitude();
        let limit = limit / round_up::<T, D>(T::one()) - round_up::<T, D>(diagonal::<T, D>() * start_rounding);
        Self { curve: *curve, sides: curve.sides(), longest_side: curve.longest_side(), is_tight, limit }
    }

    /// The parameter across from the joint before piece `index`. It rises with the index.
    #[inline]
    pub(super) fn beside_joint(&self, joint: Point<T, D>, index: usize, count: usize) -> T {
        let width = T::of_count(count).recip();
        let t = T::of_count(index) * width;
        let step = step_across(joint - self.curve.eval(t), self.curve.derivative(t), self.curve.second_derivative(t));
        // A quarter of a piece either way keeps the joints in order.
        t + step.within(T::of(-0.25) * width, T::of(0.25) * width)
    }

    /// Whether the quadratic is within the limit of the curve's piece.
    pub(super) fn accepts(&self, quadratic: &QuadraticBezier<T, D>, range: Range<T>) -> bool {
        let [origin, control, end] = quadratic.points;
        let (control, end, width) = (control - origin, end - origin, range.end - range.start);
        let piece = self.piece(range, origin);
        let reach = piece.reach().upper(control.abs()).upper(end.abs()).reduce(T::greater);
        let rounding = T::of(21.0) * width * self.longest_side + T::of_count(31 + 6 * HALVINGS) * reach;
        let limit = self.limit - T::epsilon() * diagonal::<T, D>() * rounding;

        let parabola = Parabola { linear: control * T::two(), square: end - control * T::two() };
        let points = raised(piece.points());
        let suffices = |pace: [T; 2]| stays_within(&parabola.subtracted_from(points, pace), limit * limit, HALVINGS);
        // Around a sharp turn the even pace can be the better one.
        limit >= T::zero() && (suffices(parabola.pace_beside(&piece)) || suffices(EVEN_PACE.map(T::of)))
    }

    /// A piece of the curve, seen from `origin`. Only its start is rounded at the size of the coordinates.
    #[inline]
    fn piece(&self, Range { start, end }: Range<T>, origin: Point<T, D>) -> CubicBezier<T, D> {
        let p0 = if self.is_tight { self.curve.eval_accurate(start) } else { self.curve.eval(start) } - origin;
        let [a, b, c] = self.sides;
        let side = |s: T, t: T| a.toward(b, s).toward(b.toward(c, s), t) * (end - start);
        let p1 = p0 + side(start, start);
        let p2 = p1 + side(start, end);
        CubicBezier { p0, p1, p2, p3: p2 + side(end, end) }
    }
}

/// A quadratic from the origin: s·`linear` + s²·`square`.
struct Parabola<T, const D: usize> {
    linear: Point<T, D>,
    square: Point<T, D>,
}

impl<T: Float, const D: usize> Parabola<T, D> {
    /// The α and β that put this across from the piece at a quarter and at three quarters.
    #[inline]
    fn pace_beside(&self, piece: &CubicBezier<T, D>) -> [T; 2] {
        let [early, late] = [T::of(0.25), T::of(0.75)].map(|t| {
            let target = casteljau::eval(piece.points(), t);
            let mut s = t;
            for _ in 0..NEWTON_STEPS {
                let (half_way, acceleration) = (self.linear + self.square * s, self.square * T::two());
                s = s + step_across(target - half_way * s, half_way + self.square * s, acceleration);
            }
            s - t
        });
        // There α and β weigh 27/64 and 9/64, or the reverse.
        let lift = |own: T, other: T| (T::three() * own - other) * T::of(8.0 / 9.0);
        [T::of(EVEN_PACE[0]) + lift(early, late), T::of(EVEN_PACE[1]) + lift(late, early)].map(T::within_unit)
    }

    /// The control points of C(t) − Q(φ(t)), from those of C in degree 6.
    #[inline]
    fn subtracted_from(&self, mut points: [Point<T, D>; 7], [alpha, beta]: [T; 2]) -> [Point<T, D>; 7] {
        let (pace, pace_squared) =
            (raised([T::zero(), alpha, beta, T::one()].map(|x| Point([x]))), squared(alpha, beta));
        for i in 1..7 {
            points[i] -= self.linear * pace[i][0] + self.square * pace_squared[i];
        }
        points
    }
}

/// Newton's step to the foot of a point at `offset`, held back where the curve is too slow for it to be trusted.
#[inline(always)]
fn step_across<T: Float, const D: usize>(offset: Point<T, D>, velocity: Point<T, D>, acceleration: Point<T, D>) -> T {
    let caution = offset.magnitude() * acceleration.magnitude() * T::of(0.25) + T::min_positive_value();
    offset.dot(velocity) / (velocity.square() + caution)
}

/// The control points of a cubic in degree 6.
#[inline(always)]
fn raised<T: Float, const D: usize>([a, b, c, d]: [Point<T, D>; 4]) -> [Point<T, D>; 7] {
    let outer = |x: Point<T, D>, y: Point<T, D>, z: Point<T, D>| (x + z) * T::of(0.2) + y * T::of(0.6);
    let middle = (a + d) * T::of(0.05) + (b + c) * T::of(0.45);
    [a, (a + b) * T::half(), outer(a, b, c), middle, outer(b, c, d), (c + d) * T::half(), d]
}

/// The control values of φ².
#[inline(always)]
fn squared<T: Float>(alpha: T, beta: T) -> [T; 7] {
    let (second, third) = (T::of(0.6) * alpha * alpha, T::of(0.9) * alpha * beta);
    [T::zero(), T::zero(), second, third, T::of(0.4) * alpha + T::of(0.6) * beta * beta, beta, T::one()]
}

/// Whether the square of the difference stays within `limit`, as far as that many halvings can show.
fn stays_within<T: Float, const D: usize>(difference: &[Point<T, D>; 7], limit: T, halvings: usize) -> bool {
    if difference.iter().fold(true, |within, point| within & (point.square() <= limit)) {
        return true;
    } else if halvings == 0 {
        return false;
    }
    let (mut first, mut second) = (*difference, *difference);
    for count in (1..7).rev() {
        for i in 0..count {
            second[i] = (second[i] + second[i + 1]) * T::half();
        }
        first[7 - count] = second[0];
    }
    second[0].square() <= limit && [first, second].iter().all(|half| stays_within(half, limit, halvings - 1))
}
