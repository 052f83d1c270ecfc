//! Proofs that a connected pair does not merge, the fault to name, and an estimate of its size. F and the points a0 to
//! b3 are those of `conditions`.
//!
//! Suppose that some cubic, split at t*, has its inner points within e of the pieces'. Let t₁ be the t of
//! `joint::parameter`, at which the first condition is least, and R the length of the longest of a0 to b3.
//!
//! 1. Each condition is at most 2·e at t*. With the scales, |F(t*)| ≤ 2·e·|(1/2, 2/3, 4/5)|.
//! 2. The first condition grows by |b1 − a2| for each unit of t, so t* is within δ = 2·e/|b1 − a2| of t₁.
//! 3. Half the second derivatives of the conditions are at most 0, 2·R and 6·R. So within δ of t₁, F is within
//!    δ²·R·|(0, 2·2/3, 6·4/5)| of its linearisation F(t₁) + F′(t₁)·(t − t₁).
//!
//! If that line stays further from zero than the bounds of 1 and 3 together, there is no such cubic. Most pairs have an
//! *obvious* fault, for which the first or the second condition alone is proof.

use num_traits::Float;

use super::conditions::{Arms, Conditions, scaled_dot};
use super::fault::Fault;
use crate::curve::CubicBezier;
use crate::merge::joint::{Pair, parameter};
use crate::numeric::{Lanes, Point, Scalar, allowance, diagonal};

/// The factors of e in step 1 and of δ²·R in step 3, rounded up.
const ERROR_FACTOR: f64 = 2.32;
const BEND_FACTOR: f64 = 5.0;

/// On real joints the least tolerance that merges is 0.3 to 3.6 times |F| at the better of two t, and 1.2 times
/// in the median. This centres the estimate.
const ESTIMATE_FACTOR: f64 = 1.2;

/// Keeps an estimate clear of the tolerance that was refused.
const LEAST_EXCESS: f64 = 1.0625;

/// What [`examine`] would report, and whether that is proved already by one of the first two conditions alone, at a
/// joint whose handles both have a direction. This has no branch, so it also runs in vector lanes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::merge) fn early_out<T: Float, const D: usize>(
    pair: Pair<'_, T, D>,
    t: T,
    tolerance: T,
) -> (Fault<T>, bool) {
    let evidence = Evidence::new(pair, t, tolerance);
    let fault = evidence.obvious_fault();
    // Testing the distance makes the compiler start on it beside the proof, and not after a branch on that.
    (fault, evidence.is_in_range() & evidence.has_obvious_fault() & fault.distance.exceeds(T::zero()))
}

/// What to report if the pair is refused, and whether it is proved that it must be. Any input is safe.
///
/// `t` is t₁. The distance is an estimate. A gap between the pieces is not looked at.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::merge) fn examine<T: Float, const D: usize>(
    pair: Pair<'_, T, D>,
    t: T,
    tolerance: T,
) -> (Fault<T>, bool) {
    let evidence = Evidence::new(pair, t, tolerance);
    if evidence.has_obvious_fault() {
        return (evidence.obvious_fault(), evidence.is_in_range());
    }
    let (jumps, bends_differ) = (evidence.second_condition_fails(), evidence.bends_differ());
    let is_proved = evidence.first_condition_fails() | jumps | bends_differ | evidence.line_misses_zero();
    let order = if evidence.is_corner(bends_differ) { 1 } else { 3 - u32::from(bends_differ | jumps) };
    (Fault { order, distance: evidence.estimated_distance() }, is_proved & evidence.is_in_range())
}

/// What to report of two rescaled pieces that do not merge within `limit`. A gap is to blame only if it is wider.
pub(in crate::merge) fn fault_between<T: Float, const D: usize>(
    left: &CubicBezier<T, D>,
    right: &CubicBezier<T, D>,
    limit: T,
) -> Fault<T> {
    let gap = (right.p0 - left.p3).square();
    if gap > limit * limit { Fault { order: 0, distance: gap.sqrt() } } else { fault_at_joint((left, right), limit) }
}

/// [`examine`] for the callers that need no proof and no speed.
#[inline(never)]
pub(super) fn fault_at_joint<T: Float, const D: usize>(pair: Pair<'_, T, D>, limit: T) -> Fault<T> {
    examine(pair, parameter(pair), limit).0
}

/// What the proofs on one joint share.
struct Evidence<T, const D: usize> {
    arms: Arms<T, D>,
    /// F at t₁ and, because short or retracted handles say little about t, at the t of the chords.
    conditions: Conditions<T, D>,
    /// F′ and |F|² at the same two.
    slopes: Conditions<T, D>,
    misfits: Lanes<T, 2>,
    /// At least R.
    radius: T,
    /// e: the tolerance and all rounding.
    limit: T,
    /// δ², or 1 if that is less.
    delta_square: T,
}

impl<T: Float, const D: usize> Evidence<T, D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(pair @ (left, right): Pair<'_, T, D>, t: T, tolerance: T) -> Self {
        let arms = Arms::of(pair);
        let ([a2, a1, a0], [b1, b2, b3]) = (arms.back, arms.ahead);
        let extent = a0.abs().upper(b3.abs()).upper(a1.abs().upper(b2.abs())).upper(a2.abs().upper(b1.abs()));
        let radius = diagonal::<T, D>() * extent.reduce(T::greater);
        // The joint's largest coordinate and the radius together are at least M. The second term covers the arithmetic
        // here: some ten roundings of terms that sum to 3·R, and those of t₁.
        let rounding = allowance(left.p3.magnitude() + radius) + T::of_count(2 * D + 32) * T::epsilon() * radius;
        let limit = tolerance + rounding;
        let delta_square = (limit.squared() * (T::of(4.0) / (right.p1 - left.p2).square())).lesser(T::one());
        let ts = Lanes([t, arms.parameter_by_chords()]);
        let (conditions, slopes) = (arms.conditions(ts), arms.slopes(ts));
        Self { conditions, slopes, misfits: scaled_dot(&conditions, &conditions), arms, radius, limit, delta_square }
    }

    /// Whether the squares neither overflow nor underflow. Any coordinate that is not finite reaches F, and the
    /// slopes and the line between the handles are below 8·R.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_in_range(&self) -> bool {
        T::infinity().exceeds(self.misfits[0] + T::of(64.0) * self.radius.squared())
            & self.limit.squared().exceeds(T::min_positive_value() / T::epsilon())
    }

    /// The first condition is at most 2·e at t*, and least at t₁.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_condition_fails(&self) -> bool {
        self.conditions[0].get(0).square() > T::of(4.0) * self.limit.squared()
    }

    /// The second condition is at most 2·e at t*. On the way to t₁ it changes by at most δ·(its slope + 2·R·δ). The
    /// square of a sum of three is at most three times the sum of their squares.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn second_condition_fails(&self) -> bool {
        let slope_square = self.slopes[1].get(0).square() + T::of(4.0) * self.radius.squared() * self.delta_square;
        self.conditions[1].get(0).square()
            > T::three() * (T::of(4.0) * self.limit.squared() + self.delta_square * slope_square)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_obvious_fault(&self) -> bool {
        let has_handles = self.arms.back[0].square().lesser(self.arms.ahead[0].square()) > self.limit.squared();
        has_handles & (self.first_condition_fails() | self.second_condition_fails())
    }

    /// A corner if the joint is off the line between its handles, or else a jump of the second derivative.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn obvious_fault(&self) -> Fault<T> {
        let is_corner = self.conditions[0].get(0).square() > self.limit.squared();
        Fault { order: 2 - u32::from(is_corner), distance: self.estimated_distance() }
    }

    /// The test on all three conditions that this file opens with.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn line_misses_zero(&self) -> bool {
        let (conditions, slopes) = (&self.conditions, &self.slopes);
        let along = scaled_dot(conditions, slopes)[0];
        // The subtraction cancels, so the three sums' own rounding is taken off.
        let square = self.misfits[0] * (T::one() - T::of_count(4 * D + 32) * T::epsilon());
        let allowed = T::of(ERROR_FACTOR) * self.limit + T::of(BEND_FACTOR) * self.delta_square * self.radius;
        (square - along * (along / scaled_dot(slopes, slopes)[0])).exceeds(allowed * allowed)
    }

    /// The second differences on the two sides must point the same way, whatever t is, and each is off by at most 4·e.
    /// This test speaks where both handles are retracted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bends_differ(&self) -> bool {
        let ([a2, a1, _], [b1, b2, _]) = (self.arms.back, self.arms.ahead);
        square_from_segment(a1 - (a2 + a2), (b1 + b1) - b2).exceeds(T::of(16.0) * self.limit.squared())
    }

    /// One cubic can turn back on the spot, so a cusp is no corner. But a line that turns back makes one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_corner(&self, bends_differ: bool) -> bool {
        let (back @ [a2, a1, a0], ahead @ [b1, b2, b3]) = (self.arms.back, self.arms.ahead);
        let square = self.limit.squared();
        let is_line = (a1 - a0).square().lesser((b2 - b3).square()) <= square;
        let stands_still = a2.square().greater(b1.square()) <= square;
        let is_cusp =
            stands_still & (a1.square().lesser(b2.square()) > T::of(16.0) * square) & !bends_differ & !is_line;
        (square_from_segment(first_distinct(back, square), first_distinct(ahead, square)) > square) & !is_cusp
    }

    /// An estimate of the least tolerance that would merge, from |F| at the better of two t.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn estimated_distance(&self) -> T {
        let least = self.misfits[1].lesser(self.misfits[0]);
        (least.sqrt() * T::of(ESTIMATE_FACTOR)).greater(self.limit * T::of(LEAST_EXCESS))
    }
}

/// The squared distance of the origin from the line segment between two points.
#[cfg_attr(not(debug_assertions), inline(always))]
fn square_from_segment<T: Float, const D: usize>(from: Point<T, D>, to: Point<T, D>) -> T {
    from.toward(to, (from.dot(from - to) / (from - to).square()).within_unit()).square()
}

/// The first point of an arm that is further from the joint than the root of `limit_square`, or else its last.
#[cfg_attr(not(debug_assertions), inline(always))]
fn first_distinct<T: Float, const D: usize>([near, middle, far]: [Point<T, D>; 3], limit_square: T) -> Point<T, D> {
    let (is_near, is_middle) = (near.square() > limit_square, middle.square() > limit_square);
    near.zip(middle.zip(far, |x, y| if is_middle { x } else { y }), |x, y| if is_near { x } else { y })
}
