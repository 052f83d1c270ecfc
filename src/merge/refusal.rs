//! Why a pair does not merge and by how much, in closed form and simple enough to run in vector lanes.
//!
//! Take the joint as the origin, with a0, a1, a2 before it and b1, b2, b3 after it, and let s = 1 − t. The pieces
//! are a split at t exactly when three *conditions* are zero:
//!
//! | condition | its weights on the five inner points sum to | scaled by |
//! |---|---|---|
//! | s·a2 + t·b1 | 2 | 1/2 |
//! | s²·a1 − s·a2 + t·b1 − t²·b2 | 1 + s² + t² ≤ 2 | 2/3 |
//! | 3/2·(s²·a1 + t²·b2) − s³·a0 − t³·b3 | (1 + 3·s² + 3·t²)/2 ≤ 2 | 4/5 |
//!
//! The scales are one over those sums at t = 1/2, which makes each condition a distance. Call the three together F(t).
//! If some cubic is within e of the pieces at t*, then |F(t*)| ≤ e·√(1 + 16/9 + 64/25). By the first condition, t* is
//! within δ = 2·e/|b1 − a2| of the t₁ that minimises it. With R the longest of the six vectors, F strays from its
//! tangent at t₁ by at most δ²·R·√(16/9 + 576/25). So if that tangent stays further from zero than the two bounds
//! together, no cubic fits.

use num_traits::Float;

use super::MergeError;
use super::quick::{Pair, parameter};
use crate::curve::CubicBezier;
use crate::numeric::{Point, Scalar, allowance, diagonal};

/// The two roots above, rounded up.
const CONDITIONS_REACH: f64 = 2.32;
const CONDITIONS_BEND: f64 = 5.0;

/// On real joints the least tolerance that merges is 0.3 to 3.6 times |F| at the better of two t, and 1.2 times
/// in the median. This centres the estimate.
const ESTIMATE_FACTOR: f64 = 1.2;

/// Keeps an estimate clear of the tolerance that was refused.
const LEAST_EXCESS: f64 = 1.0625;

/// The lowest derivative that disagrees at a joint, where order 0 is the position, and the distance to report.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fault<T> {
    pub(super) order: u32,
    pub(super) distance: T,
}

impl<T: Float> Fault<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn at(self, joint: usize) -> MergeError {
        let distance = self.distance.widen();
        match self.order {
            0 => MergeError::NotConnected { joint, distance },
            1 => MergeError::TangentsDiffer { joint, distance },
            2 => MergeError::SecondDerivativesDiffer { joint, distance },
            _ => MergeError::ThirdDerivativesDiffer { joint, distance },
        }
    }

    /// The refusal of rescaled pieces, with the distance multiplied back by `unit`.
    pub(super) fn unscaled_at(self, joint: usize, unit: T) -> MergeError {
        Fault { order: self.order, distance: self.distance.widen() * unit.widen() }.at(joint)
    }
}

/// The control points around a joint, with the joint as the origin.
struct Arms<T, const D: usize> {
    /// a2, a1, a0.
    back: [Point<T, D>; 3],
    /// b1, b2, b3.
    ahead: [Point<T, D>; 3],
}

type Conditions<T, const D: usize> = [Point<T, D>; 3];

impl<T: Float, const D: usize> Arms<T, D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn conditions(&self, t: T) -> Conditions<T, D> {
        let ([a2, a1, a0], [b1, b2, b3], s) = (self.back, self.ahead, T::one() - t);
        let (before, after) = (a1 * (s * s), b2 * (t * t));
        let ends = a0 * (s * s * s) + b3 * (t * t * t);
        [a2 * s + b1 * t, (before - after) - (a2 * s - b1 * t), (before + after) * T::of(1.5) - ends]
    }

    /// The derivative of the conditions in t.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn slopes(&self, t: T) -> Conditions<T, D> {
        let ([a2, a1, a0], [b1, b2, b3], s) = (self.back, self.ahead, T::one() - t);
        let ends = a0 * (s * s) - b3 * (t * t);
        [b1 - a2, (a2 + b1) - (a1 * s + b2 * t) * T::two(), (ends - (a1 * s - b2 * t)) * T::three()]
    }
}

/// The scaled product of two sets of conditions.
#[cfg_attr(not(debug_assertions), inline(always))]
fn inner<T: Float, const D: usize>(f: &Conditions<T, D>, g: &Conditions<T, D>) -> T {
    let mut sum = Point::<T, D>::zero();
    for axis in 0..D {
        let product = |i: usize, scale: f64| f[i][axis] * g[i][axis] * T::of(scale * scale);
        sum[axis] = product(0, 1.0 / 2.0) + product(1, 2.0 / 3.0) + product(2, 4.0 / 5.0);
    }
    sum.reduce(T::add)
}

/// The squared distance of the origin from the line segment between two points.
#[cfg_attr(not(debug_assertions), inline(always))]
fn square_from_line<T: Float, const D: usize>(from: Point<T, D>, to: Point<T, D>) -> T {
    from.toward(to, (from.dot(from - to) / (from - to).square()).within_unit()).square()
}

/// The first point of an arm that is further from the joint than the root of `limit_square`, or else its last.
#[cfg_attr(not(debug_assertions), inline(always))]
fn lead<T: Float, const D: usize>([near, middle, far]: [Point<T, D>; 3], limit_square: T) -> Point<T, D> {
    let (is_near, is_middle) = (near.square() > limit_square, middle.square() > limit_square);
    near.zip(middle.zip(far, |x, y| if is_middle { x } else { y }), |x, y| if is_near { x } else { y })
}

/// What to report if the pair is refused, and whether it is proved that it must be. Any input is safe.
///
/// `t` is t₁, from [`parameter`]. The distance is an estimate. A gap between the pieces is not looked at.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn judge<T: Float, const D: usize>((left, right): Pair<'_, T, D>, t: T, tolerance: T) -> (Fault<T>, bool) {
    let joint = left.p3;
    let back @ [a2, a1, a0] = [left.p2 - joint, left.p1 - joint, left.p0 - joint];
    let ahead @ [b1, b2, b3] = [right.p1 - joint, right.p2 - joint, right.p3 - joint];
    let arms = Arms { back, ahead };
    let extent = a0.abs().upper(b3.abs()).upper(a1.abs().upper(b2.abs())).upper(a2.abs().upper(b1.abs()));
    // At least R. With the joint's largest coordinate it is at least M.
    let reach = diagonal::<T, D>() * extent.reduce(T::greater);
    // The second term covers the arithmetic here: some ten roundings of terms that sum to 3·R, and those of t₁.
    let rounding = allowance(joint.magnitude() + reach) + T::of_count(2 * D + 32) * T::epsilon() * reach;
    let limit = tolerance + rounding;
    let square = limit * limit;

    let conditions = arms.conditions(t);
    let (kink, jump) = (conditions[0].square(), conditions[1].square());
    let misfit = inner(&conditions, &conditions);
    // Short or retracted handles say little about t, and the chords say more. Taxicab lengths spare two roots.
    let (before, after) = (a0.abs().reduce(T::add), b3.abs().reduce(T::add));
    let by_chords = arms.conditions(before / (before + after));
    let estimate = inner(&by_chords, &by_chords).lesser(misfit).sqrt() * T::of(ESTIMATE_FACTOR);
    let fault = |order| Fault { order, distance: estimate.greater(limit * T::of(LEAST_EXCESS)) };
    // Any coordinate that is not finite reaches the misfit.
    let in_range = T::infinity().exceeds(misfit) & square.exceeds(T::min_positive_value() / T::epsilon());

    // The second condition is at most 2·e at t*. On the way to t₁ it changes by at most δ·(its slope + 2·R·δ).
    let play_square = (square * (T::of(4.0) / (right.p1 - left.p2).square())).lesser(T::one());
    let slopes = arms.slopes(t);
    let slope_square = slopes[1].square() + T::of(4.0) * extent.square() * play_square;
    let jumps = jump > T::three() * (T::of(4.0) * square + play_square * slope_square);
    let is_plain_fault = (kink > T::of(4.0) * square) | jumps;
    // Most joints end here.
    if is_plain_fault & (a2.square().lesser(b1.square()) > square) {
        return (fault(2 - u32::from(kink > square)), in_range);
    }

    let along = inner(&conditions, &slopes);
    // The subtraction cancels, so the three sums' own rounding is taken off.
    let sure_misfit = misfit * (T::one() - T::of_count(4 * D + 32) * T::epsilon());
    let off_tangent = sure_misfit - along * (along / inner(&slopes, &slopes));
    let allowed = T::of(CONDITIONS_REACH) * limit + T::of(CONDITIONS_BEND) * play_square * reach;
    // The second differences must be parallel, whatever t is. That speaks where both handles are retracted.
    let bends_differ = square_from_line(a1 - (a2 + a2), (b1 + b1) - b2).exceeds(T::of(16.0) * square);
    let is_refuted = is_plain_fault | bends_differ | off_tangent.exceeds(allowed * allowed);

    // One cubic can turn back on the spot, but a line that does so makes a corner.
    let is_line = (a1 - a0).square().lesser((b2 - b3).square()) <= square;
    let stands_still = a2.square().greater(b1.square()) <= square;
    let is_cusp = stands_still & (a1.square().lesser(b2.square()) > T::of(16.0) * square) & !bends_differ & !is_line;
    let is_corner = (square_from_line(lead(back, square), lead(ahead, square)) > square) & !is_cusp;
    let order = if is_corner { 1 } else { 3 - u32::from(bends_differ | jumps) };
    (fault(order), is_refuted & in_range)
}

/// A cheap sign that a pair will be refused: the second condition at `t` is beyond what the tolerance explains.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn bend_jumps<T: Float, const D: usize>(
    left: &CubicBezier<T, D>,
    right: &CubicBezier<T, D>,
    t: T,
    tolerance: T,
) -> bool {
    let (joint, s) = (left.p3, T::one() - t);
    let (before, after) = ((left.p1 - joint) * s - (left.p2 - joint), (right.p2 - joint) * t - (right.p1 - joint));
    !((before * s - after * t).magnitude() <= T::two() * tolerance)
}

/// What to report of two rescaled pieces that do not merge within `limit`. A gap is to blame only if it is wider.
pub(super) fn fault_between<T: Float, const D: usize>(
    left: &CubicBezier<T, D>,
    right: &CubicBezier<T, D>,
    limit: T,
) -> Fault<T> {
    let gap = (right.p0 - left.p3).square();
    if gap > limit * limit { Fault { order: 0, distance: gap.sqrt() } } else { estimate(left, right, limit) }
}

/// [`judge`] for the callers that need no proof and no speed.
#[inline(never)]
pub(super) fn estimate<T: Float, const D: usize>(
    left: &CubicBezier<T, D>,
    right: &CubicBezier<T, D>,
    limit: T,
) -> Fault<T> {
    judge((left, right), parameter(left, right), limit).0
}
