//! Cutting a piece down to where it can be near another (Sederberg and Nishita's fat lines).
//!
//! The other piece lies in a strip along its chord. A piece's height across that strip is a cubic, which lies in the
//! hull of its control values. So from either end it falls no faster than the steepest line to one of them, and
//! cannot enter the strip before that line does.

use super::span::Span;
use super::track::taxicab;
use crate::curve::CubicBezier;
use crate::numeric::Scalar;

/// The two inner Bernstein weights sum to at most this.
const INNER_WEIGHT: f64 = 0.75;

/// The heights of a piece's control points across another's strip, and the strip's own.
struct Heights {
    values: [f64; 4],
    floor: f64,
    ceiling: f64,
}

impl Heights {
    #[inline(always)]
    fn of(piece: &CubicBezier<f64>, other: &CubicBezier<f64>, margin: f64) -> Self {
        let chord = other.p3 - other.p0;
        let height = |point| chord.cross(point - other.p0);
        let (first, second) = (height(other.p1), height(other.p2));
        let margin = margin * taxicab(chord) + f64::MIN_POSITIVE;
        Self {
            values: [height(piece.p0), height(piece.p1), height(piece.p2), height(piece.p3)],
            floor: INNER_WEIGHT * first.lesser(second).lesser(0.0) - margin,
            ceiling: INNER_WEIGHT * first.greater(second).greater(0.0) + margin,
        }
    }

    #[inline(always)]
    fn miss_the_strip(&self) -> bool {
        let [a, b, c, d] = self.values;
        (a.lesser(b).lesser(c.lesser(d)) - self.ceiling).greater(self.floor - a.greater(b).greater(c.greater(d))) > 0.0
    }
}

/// Whether all of `piece` is more than `margin` to one side of `other`.
#[inline(always)]
pub(super) fn is_beside(piece: &CubicBezier<f64>, other: &CubicBezier<f64>, margin: f64) -> bool {
    Heights::of(piece, other, margin).miss_the_strip()
}

/// The shares of `piece` between which it may be within `margin` of `other`.
#[inline(always)]
pub(super) fn clip(piece: &CubicBezier<f64>, other: &CubicBezier<f64>, margin: f64) -> Option<Span> {
    let heights @ Heights { values: [a, b, c, d], floor, ceiling } = Heights::of(piece, other, margin);
    if heights.miss_the_strip() {
        return None;
    }
    let entry = |a: f64, b: f64, c: f64, d: f64| {
        let slopes = [3.0 * (a - b), 1.5 * (a - c), a - d];
        let fall = slopes[0].greater(slopes[1]).greater(slopes[2]);
        let rise = -slopes[0].lesser(slopes[1]).lesser(slopes[2]);
        let speed = if a > ceiling { fall } else { rise };
        (a - ceiling).greater(floor - a).greater(0.0) / speed.greater(f64::MIN_POSITIVE)
    };
    let (start, end) = (entry(a, b, c, d), 1.0 - entry(d, c, b, a));
    (start <= end + f64::EPSILON).then_some(Span::between(start, end))
}
