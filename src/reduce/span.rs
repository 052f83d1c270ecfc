//! A curve of the result, and the stretch of the input that it stands for.

use super::source::{Curve, Place};
use crate::numeric::Point;

/// How far rounding to the caller's type may turn a handle at a smooth joint, in radians.
pub(super) const MAX_KINK: f64 = 0.004;

/// In radians: a joint that turns by less is smooth already.
pub(super) const UNSEEN_KINK: f64 = MAX_KINK / 4.0;

/// An end of a curve.
#[derive(Clone, Copy, Debug)]
pub(super) struct Anchor<const D: usize> {
    pub(super) point: Point<f64, D>,
    /// Where on the input it is matched.
    pub(super) place: Place,
    /// The unit direction of travel. Both sides of a smooth joint have the same.
    pub(super) direction: Point<f64, D>,
    /// Whether a new curve may turn from that direction, as at a corner.
    pub(super) is_free: bool,
}

impl<const D: usize> Anchor<D> {
    /// Whether a curve may have this unit direction here.
    pub(super) fn admits(&self, direction: Point<f64, D>, kink: f64) -> bool {
        self.is_free || (direction - self.direction).norm() <= kink
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Span<const D: usize> {
    /// Rounded to the caller's type.
    pub(super) curve: Curve<D>,
    pub(super) start: Anchor<D>,
    pub(super) end: Anchor<D>,
    /// A bound on the Fréchet distance from the input between the two places.
    pub(super) error: f64,
}

impl<const D: usize> Span<D> {
    /// Whether the curve leaves and arrives as its anchors ask, to within `kink`.
    pub(super) fn follows_anchors(&self, kink: f64) -> bool {
        self.follows_each_anchor(kink) == [true; 2]
    }

    pub(super) fn follows_each_anchor(&self, kink: f64) -> [bool; 2] {
        let [first, last] = self.curve.end_directions().unwrap_or([Point::zero(); 2]);
        [self.start.admits(first, kink), self.end.admits(last, kink)]
    }

    /// Whether its handles are exactly level wherever the anchors are.
    pub(super) fn is_as_level_as_anchors(&self) -> bool {
        let [first, _, last] = self.curve.sides();
        [(self.start, first), (self.end, last)].iter().all(|(anchor, handle)| {
            anchor.is_free || (0..D).all(|axis| anchor.direction[axis] != 0.0 || handle[axis] == 0.0)
        })
    }
}
