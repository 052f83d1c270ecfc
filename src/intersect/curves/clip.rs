//! Cutting a piece down to where it can be near another (Sederberg and Nishita's fat lines).
//!
//! The other piece lies in a strip along its chord. A piece's height across that strip is a cubic, which lies in the
//! hull of its control values. So from either end it falls no faster than the steepest line to one of them, and
//! cannot enter the strip before that line does.

use core::hint::select_unpredictable;

use crate::curve::CubicBezier;
use crate::intersect::interval::Interval;
use crate::numeric::Scalar;

/// Bounds on a cubic, from the control values of its halves. They are up to four times as tight as its own.
#[inline(always)]
fn bounds([a, b, c, d]: [f64; 4]) -> Interval {
    let (first, inner, last) = (0.5 * (a + b), 0.5 * (b + c), 0.5 * (c + d));
    let halves = Interval::between(first, last).hull(Interval::between(0.5 * (first + inner), 0.5 * (inner + last)));
    Interval::between(a, d).hull(halves)
}

/// The heights of a piece's control points across another's strip, and the strip's own.
struct Heights {
    values: [f64; 4],
    strip: Interval,
}

impl Heights {
    #[inline(always)]
    fn of(piece: &CubicBezier<f64>, other: &CubicBezier<f64>, margin: f64) -> Self {
        let chord = other.p3 - other.p0;
        let height = |point| chord.cross(point - other.p0);

        let margin = margin * chord.taxicab() + f64::MIN_POSITIVE;
        Self {
            values: [height(piece.p0), height(piece.p1), height(piece.p2), height(piece.p3)],
            strip: bounds([0.0, height(other.p1), height(other.p2), 0.0]).widened(margin),
        }
    }

    #[inline(always)]
    fn miss_the_strip(&self) -> bool {
        bounds(self.values).gap_to(self.strip) > 0.0
    }
}

/// Whether all of `piece` is more than `margin` to one side of `other`.
#[inline(always)]
pub(super) fn is_beside(piece: &CubicBezier<f64>, other: &CubicBezier<f64>, margin: f64) -> bool {
    Heights::of(piece, other, margin).miss_the_strip()
}

/// The shares of `piece` between which it may be within `margin` of `other`.
#[inline(always)]
pub(super) fn clip(piece: &CubicBezier<f64>, other: &CubicBezier<f64>, margin: f64) -> Option<Interval> {
    let heights @ Heights { values: [a, b, c, d], strip: Interval { start: floor, end: ceiling } } =
        Heights::of(piece, other, margin);
    if heights.miss_the_strip() {
        return None;
    }
    let entry = |a: f64, b: f64, c: f64, d: f64| {
        let slopes = [3.0 * (a - b), 1.5 * (a - c), a - d];
        let fall = slopes[0].greater(slopes[1]).greater(slopes[2]);
        let rise = -slopes[0].lesser(slopes[1]).lesser(slopes[2]);
        let speed = select_unpredictable(a > ceiling, fall, rise);
        (a - ceiling).greater(floor - a).greater(0.0) / speed.greater(f64::MIN_POSITIVE)
    };
    let (start, end) = (entry(a, b, c, d), 1.0 - entry(d, c, b, a));
    (start <= end + f64::EPSILON).then_some(Interval::between(start, end))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_clipped_to_where_it_is_within_the_margin() {
        let level = CubicBezier::line((0.0, 0.0), (8.0, 0.0));
        let rising = CubicBezier::new((4.0, -3.0), (4.0, 1.0), (4.0, 5.0), (4.0, 9.0));
        assert_eq!(clip(&rising, &level, 1.5), Some(Interval::between(0.125, 0.375)));
        assert_eq!(clip(&rising.reverse(), &level, 1.5), Some(Interval::between(0.625, 0.875)));
    }
}
