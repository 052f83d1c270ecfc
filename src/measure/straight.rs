//! How far a chain of cubics is from the straight line between its ends.
//!
//! Write each control point as A + λ·(B − A) + r, for any λ near its projection. The chain is then within
//! max |r| of the chain on the line with the control values λ. If that one falls back by at most 2·δ and
//! leaves [0, 1] by at most δ, a walker that keeps δ behind its furthest point covers the line in order. So
//! the Fréchet distance is at most max |r| + δ·|B − A|. Splitting cuts the corners of a control polygon, so
//! the polygon of any subdivision falls back and overshoots at least as much as the curve does.

use num_traits::Float;

use crate::curve::{CubicBezier, ends};
use crate::numeric::{Point, Scalar, Twofold, order, round_up, sign_changes, sort_few};

/// A guaranteed bound on the Fréchet distance of connected, rescaled pieces from their chord.
///
/// It returns early, with some value above `limit`, once the bound exceeds that.
#[inline]
pub(crate) fn distance_from_chord<T: Float, const D: usize>(pieces: &[CubicBezier<T, D>], limit: T) -> T {
    let origin = pieces[0].p0;
    let chord = pieces[pieces.len() - 1].p3 - origin;
    let inverse = if chord.square() > T::min_positive_value() { chord.square().recip() } else { T::zero() };
    let mut progress = Progress { furthest: T::zero(), least: T::zero(), fall: T::zero() };
    let mut across = T::zero();
    for piece in pieces {
        let offsets = piece.map(|point| point - origin).points();
        let along = offsets.map(|offset| offset.dot(chord) * inverse);
        for i in 1..4 {
            across = across.greater((offsets[i] - chord * along[i]).square());
        }
        if across > limit * limit {
            return T::infinity();
        }
        progress.follow(along);
    }
    // The offset, the chord and the product each round by u of the length along the line, and a refined
    // control value by u more. The last point's λ is 1 only to rounding, which the overshoot must cover.
    let last = chord.dot(chord) * inverse;
    let overshoot = (progress.furthest - T::one()).greater(-progress.least).greater(T::one() - last);
    let rounding = T::two() * T::epsilon() * progress.furthest.greater(-progress.least);
    round_up::<T, D>(across.sqrt() + ((progress.fall * T::half()).greater(overshoot) + rounding) * chord.length())
}

/// The progress of a chain along the chord, which runs from 0 to 1.
struct Progress<T> {
    furthest: T,
    least: T,
    /// The most that it has been behind its furthest point so far.
    fall: T,
}

impl<T: Float> Progress<T> {
    #[inline]
    fn follow(&mut self, values: [T; 4]) {
        let [a, b, c, d] = values;
        if a <= b && b <= c && c <= d {
            self.visit(a);
            return self.visit(d);
        }
        // Between the turning points the polygon follows the curve closely. A touch of zero speed has no
        // sign change, so the slowest point serves instead.
        let slowest = (((b - a) - (c - b)) / ((b - a) - T::two() * (c - b) + (d - c))).within_unit();
        let [first, second] = sign_changes([b - a, c - b, d - c]);
        let mut cuts = [T::zero(), first, slowest, second, T::one()];
        sort_few(&mut cuts, order);
        for range in cuts.windows(2).filter(|range| range[0] < range[1]) {
            for value in ends::subsegment(values.map(|x| Twofold::exact(Point([x]))), range[0], range[1]) {
                self.visit(value.rounded()[0]);
            }
        }
    }

    #[inline]
    fn visit(&mut self, value: T) {
        self.furthest = self.furthest.greater(value);
        self.least = self.least.lesser(value);
        self.fall = self.fall.greater(self.furthest - value);
    }
}
