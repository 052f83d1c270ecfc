//! A curve of the result, and the stretch of the input that it stands for.

use crate::numeric::Point;
use crate::reduce::source::{Curve, Place};

/// How far rounding to the caller's type may turn a handle at a smooth joint, in radians.
pub(in crate::reduce) const MAX_KINK: f64 = 0.004;

/// In radians: a joint that turns by less is smooth already.
pub(in crate::reduce) const UNSEEN_KINK: f64 = MAX_KINK / 4.0;

/// An end of a curve.
#[derive(Clone, Copy, Debug)]
pub(in crate::reduce) struct Anchor<const D: usize> {
    pub(in crate::reduce) point: Point<f64, D>,
    /// Where on the input it is matched.
    pub(in crate::reduce) place: Place,
    /// The unit direction of travel. Both sides of a smooth joint have the same.
    pub(in crate::reduce) direction: Point<f64, D>,
    /// Whether a new curve may turn from that direction, as at a corner.
    pub(in crate::reduce) is_free: bool,
}

impl<const D: usize> Anchor<D> {
    /// Whether a curve may have this unit direction here.
    pub(in crate::reduce) fn admits(&self, direction: Point<f64, D>, kink: f64) -> bool {
        self.is_free || (direction - self.direction).norm() <= kink
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::reduce) struct Span<const D: usize> {
    /// Rounded to the caller's type.
    pub(in crate::reduce) curve: Curve<D>,
    pub(in crate::reduce) start: Anchor<D>,
    pub(in crate::reduce) end: Anchor<D>,
    /// A bound on the Fréchet distance from the input between the two places.
    pub(in crate::reduce) error: f64,
}

impl<const D: usize> Span<D> {
    /// Whether the curve leaves and arrives as its anchors ask, to within `kink`.
    pub(in crate::reduce) fn follows_anchors(&self, kink: f64) -> bool {
        self.follows_each_anchor(kink) == [true; 2]
    }

    pub(in crate::reduce) fn follows_each_anchor(&self, kink: f64) -> [bool; 2] {
        let [first, last] = self.curve.end_directions().unwrap_or([Point::zero(); 2]);
        [self.start.admits(first, kink), self.end.admits(last, kink)]
    }

    /// Whether its handles are exactly level wherever the anchors are.
    pub(in crate::reduce) fn is_as_level_as_anchors(&self) -> bool {
        let [first, _, last] = self.curve.sides();
        [(self.start, first), (self.end, last)].iter().all(|(anchor, handle)| {
            anchor.is_free || (0..D).all(|axis| anchor.direction[axis] != 0.0 || handle[axis] == 0.0)
        })
    }
}
