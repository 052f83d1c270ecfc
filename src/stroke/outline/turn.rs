//! Where the tangent turns on the spot: joins, cusps and caps.

use num_traits::Float;

use super::pen::{Folds, Pen, Rotation};
use crate::error::{Error, require};
use crate::numeric::{Point, Scalar};
use crate::stroke::frame::Frame;
use crate::stroke::parallel::RegularPiece;
use crate::stroke::style::{Cap, Join};

/// A turn back whose sine is below this is a reversal. Both sides take it as their outside, or rounding could make it
/// neither's.
const REVERSAL_SINE: f64 = 1e-9;

/// How many tolerances deep the inside of a corner between two lines is bypassed. That must be more than the errors of
/// both sides, and than the margin by which an open offset's right side is nearer.
const BYPASS_DEPTH: f64 = 8.0;

/// A node, and the unit tangents before and after it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Turn {
    pub(super) node: Point<f64>,
    pub(super) from: Point<f64>,
    pub(super) to: Point<f64>,
}

impl Turn {
    #[inline(always)]
    pub(super) fn between(piece: &RegularPiece, next: &RegularPiece) -> Self {
        Self { node: piece.curve.p3, from: piece.end.tangent, to: next.start.tangent }
    }

    #[inline(always)]
    pub(super) fn sine(&self) -> f64 {
        self.from.cross(self.to)
    }

    #[inline(always)]
    pub(super) fn cosine(&self) -> f64 {
        self.from.dot(self.to)
    }

    /// Where the two left sides meet.
    #[inline(always)]
    pub(super) fn miter_tip(&self, radius: f64) -> Point<f64> {
        let sum = self.from + self.to;
        self.node + sum.left() * (2.0 * radius / sum.square())
    }

    /// Whether the three joins are within the tolerance of each other. For a turn by θ of up to 60°, the tip of the
    /// miter is under 0.6·radius·(1 − cos θ) from the bevel.
    #[inline(always)]
    pub(super) fn is_slight(&self, frame: &Frame) -> bool {
        frame.radius * (1.0 - self.cosine()) <= frame.tolerance.lesser(frame.radius / 2.0)
    }

    /// Whether the left is the outside.
    pub(super) fn is_outside(&self) -> bool {
        self.sine() < 0.0 || self.cosine() < 0.0 && self.sine() < REVERSAL_SINE
    }
}

/// How corners are drawn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Corners {
    pub(super) join: Join,
    pub(super) miter_limit: f64,
}

impl Corners {
    pub(crate) const ROUND: Self = Self { join: Join::Round, miter_limit: 0.0 };

    pub(crate) fn new<T: Float>(join: Join, miter_limit: T) -> Result<Self, Error> {
        require(miter_limit >= T::zero() && miter_limit.is_finite(), "miter limit", "finite and not negative")?;
        Ok(Self { join, miter_limit: miter_limit.widen() })
    }

    /// Whether the left side gets a miter.
    #[inline(always)]
    pub(super) fn miters(&self, turn: &Turn) -> bool {
        self.is_within_miter_limit(turn) && turn.sine() < 0.0
    }

    /// For a turn by θ, the sum of the tangents is 2·cos(θ/2) long, and the miter is 1/cos(θ/2) widths long.
    #[inline(always)]
    fn is_within_miter_limit(&self, turn: &Turn) -> bool {
        self.join == Join::Miter && (turn.from + turn.to).square() * self.miter_limit.squared() >= 4.0
    }

    /// Whether the outside of the turn, on whichever side that is, lacks more than the tolerance of a round join.
    pub(super) fn bevels(&self, turn: &Turn, frame: &Frame) -> bool {
        self.join != Join::Round && !turn.is_slight(frame) && !self.is_within_miter_limit(turn)
    }
}

impl Pen {
    #[inline(always)]
    pub(super) fn join(&mut self, turn: Turn, corners: Corners) {
        let (Turn { node, from, to }, frame) = (turn, self.frame);
        let end = frame.beside(node, to);
        if self.is_at(end) {
            return;
        }
        if !turn.is_outside() && self.folds != Folds::Traced && !self.is_short_fold(end) {
            self.line_inwards(frame.beside(node, from), node);
        } else if corners.miters(&turn) {
            self.line_to(turn.miter_tip(frame.radius));
        } else if corners.join == Join::Round && !turn.is_slight(&frame) {
            return self.arc(node, from, to, if turn.is_outside() { Rotation::Right } else { Rotation::Left });
        } else if corners.join == Join::Round && turn.is_outside() {
            // A chord would be close enough, but leaves two corners for one. Repeated offsets would double them each
            // time.
            return self.short_arc(node, from, to);
        }
        self.line_to(end);
    }

    /// As `join`, with two savings for the many slight corners of a flattened curve.
    ///
    /// On the outside, a miter that is within the tolerance of every join adds no node. On the inside, a bypass stops
    /// short of the node, since lines to the nodes of a tight bend would all cross each other. Beyond that depth, the
    /// corner counts as the fold that it stands for.
    pub(super) fn join_lines(&mut self, turn: Turn, corners: Corners) {
        let (Turn { node, from, to }, frame) = (turn, self.frame);
        let (end, rest) = (frame.beside(node, to), frame.radius - BYPASS_DEPTH * frame.tolerance);
        if turn.is_outside() && turn.is_slight(&frame) {
            self.line_to(turn.miter_tip(frame.radius));
        } else if !turn.is_outside() && self.folds == Folds::Bypassed && rest > 0.0 && !self.is_short_fold(end) {
            self.line_inwards(frame.beside(node, from), node + from.left() * rest);
            self.line_to(node + to.left() * rest);
        } else {
            return self.join(turn, corners);
        }
        self.line_to(end);
    }

    /// Draws a turn within a segment, where the normals sweep the inside too: a fold of radius 0.
    pub(super) fn cusp(&mut self, turn: Turn) {
        let is_drawn = !self.is_at(self.frame.beside(turn.node, turn.to));
        self.join(turn, Corners::ROUND);
        if is_drawn && self.folds == Folds::Unwound && !turn.is_outside() {
            self.arc(turn.node, turn.to, turn.from, Rotation::Right);
            self.join(turn, Corners::ROUND);
        }
    }

    /// Draws from the left of an end, where the curve heads along `tangent`, around to its right.
    pub(super) fn cap(&mut self, end: Point<f64>, tangent: Point<f64>, cap: Cap) {
        let (ahead, left) = (tangent * self.frame.radius, tangent.left() * self.frame.radius);
        match cap {
            Cap::Butt => self.line_to(end - left),
            Cap::Square => {
                for corner in [end + left + ahead, end - left + ahead, end - left] {
                    self.line_to(corner);
                }
            }
            Cap::Round => self.arc(end, tangent, -tangent, Rotation::Right),
        }
    }
}
