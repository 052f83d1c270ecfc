//! Preparing curves for offsetting: cut at their cusps and in wide turns, and with a tangent at each end.

use alloc::vec::Vec;

use crate::numeric::{Point, Scalar};
use crate::stroke::frame::{Curve, Frame};

/// A stop closer than this in t to an end, or to another stop, is not cut at: the piece would have no direction.
const MIN_PIECE: f64 = 1e-3;

/// The cosine of the most that one cubic is asked to turn: 114°. More seldom fits, and the attempt is wasted.
pub(crate) const MAX_TURN_COSINE: f64 = -0.4;

/// A piece is halved only if the two handles at its middle span this share of its longest side. A slower middle is
/// close to a cusp, and is left to the pen's own splitting.
const MIN_MIDDLE_HANDLES: f64 = 1.0 / 8.0;

/// Halving turns a handle of length h by about ε/h, since coordinates are about 1 at the working scale. The side
/// moves by the radius times that, which must be this many times below the tolerance.
const HALVING_ROUNDING: f64 = 1024.0;

/// A part of a segment with no cusp between its ends, and with a tangent at each. A near cusp may remain.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RegularPiece {
    pub(crate) curve: Curve,
    pub(crate) start: PieceEnd,
    pub(crate) end: PieceEnd,
    /// Whether the closed form is close enough on that side.
    pub(crate) has_closed_form_left: bool,
    pub(crate) has_closed_form_right: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PieceEnd {
    /// The unit tangent.
    pub(crate) tangent: Point<f64>,
    /// How much shorter the handle is on the left, and longer on the right, in radii. Only for a closed form.
    pub(crate) shortening: f32,
    /// Whether the turn here is round whatever the join, as at a cusp inside a segment.
    pub(crate) is_cusp: bool,
}

impl PieceEnd {
    #[inline(always)]
    fn smooth(tangent: Point<f64>) -> Self {
        Self { tangent, shortening: 0.0, is_cusp: false }
    }

    #[inline(always)]
    fn reverse(self) -> Self {
        Self { tangent: -self.tangent, shortening: -self.shortening, ..self }
    }
}

impl RegularPiece {
    pub(crate) fn new(curve: Curve, start_tangent: Point<f64>, end_tangent: Point<f64>) -> Self {
        let (start, end) = (PieceEnd::smooth(start_tangent), PieceEnd::smooth(end_tangent));
        Self { curve, start, end, has_closed_form_left: false, has_closed_form_right: false }
    }

    #[inline(always)]
    pub(crate) fn reverse(&self) -> Self {
        Self {
            curve: self.curve.reverse(),
            start: self.end.reverse(),
            end: self.start.reverse(),
            has_closed_form_left: self.has_closed_form_right,
            has_closed_form_right: self.has_closed_form_left,
        }
    }

    /// The curve with its handles up to `tiny` retracted, unless that leaves a point.
    #[inline(always)]
    fn of(curve: Curve, tiny: f64) -> Option<Self> {
        let curve = curve.with_handles_retracted(tiny);
        curve.end_directions().map(|[start, end]| Self::new(curve, start, end))
    }

    /// Appends it, in halves if it turns too far for one cubic. Both sides would need that cut, and halves may have
    /// a closed form.
    #[inline(always)]
    fn append_to(self, frame: &Frame, pieces: &mut Vec<Self>) {
        let is_wide = self.start.tangent.dot(self.end.tangent) < MAX_TURN_COSINE;
        match is_wide.then(|| self.halves(frame)).flatten() {
            Some(halves) => pieces.extend(halves),
            None => pieces.push(self),
        }
    }

    /// `None` if the middle is slow, or if rounding the halves would turn their handles enough to move the side.
    fn halves(&self, frame: &Frame) -> Option<[Self; 2]> {
        let (early, late) = self.curve.split_half();
        let handles = late.p1 - early.p2;
        let span = handles.norm();
        let shortest = HALVING_ROUNDING * f64::EPSILON * (frame.radius / frame.tolerance).max(1.0);
        let is_steady = |side: &Point<f64>| *side == Point::zero() || side.magnitude() > shortest;
        let is_fast = span > MIN_MIDDLE_HANDLES * self.curve.longest_side();
        let middle = PieceEnd::smooth(handles / span);
        (is_fast && self.curve.sides().iter().all(is_steady))
            .then_some([Self { curve: early, end: middle, ..*self }, Self { curve: late, start: middle, ..*self }])
    }
}

/// Appends the pieces of a segment: none if it has no length.
#[inline]
pub(crate) fn cut(curve: &Curve, frame: &Frame, pieces: &mut Vec<RegularPiece>) {
    let (size, chord) = (curve.longest_side(), curve.p3 - curve.p0);
    if size <= frame.noise {
        return;
    } else if curve.is_line() {
        let tangent = chord / chord.norm();
        return pieces.push(RegularPiece::new(*curve, tangent, tangent));
    }
    let tiny = curve.negligible_handle(frame.tolerance, frame.noise);
    if !curve.sides().iter().fold(chord.square() > tiny * tiny, |advances, side| advances & (side.dot(chord) >= 0.0)) {
        cut_at_stops(curve, tiny, frame, pieces);
    } else if let Some(piece) = RegularPiece::of(*curve, tiny) {
        piece.append_to(frame, pieces);
    }
}

/// A curve stops where a split would give it handles no longer than `tiny`.
fn cut_at_stops(curve: &Curve, tiny: f64, frame: &Frame, pieces: &mut Vec<RegularPiece>) {
    let mut push = |from: f64, to: f64| {
        if let Some(mut piece) = RegularPiece::of(curve.subsegment(from..to), tiny) {
            (piece.start.is_cusp, piece.end.is_cusp) = (from > 0.0, to < 1.0);
            piece.append_to(frame, pieces);
        }
    };
    let mut start = 0.0;
    for t in curve.extrema().filter(|&t| curve.derivative(t).square() <= (3.0 * tiny).squared()) {
        if t - start > MIN_PIECE && t < 1.0 - MIN_PIECE {
            push(start, t);
            start = t;
        }
    }
    push(start, 1.0);
}
