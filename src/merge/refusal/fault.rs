//! A refusal, before it has a joint and the caller's units.

use num_traits::Float;

use crate::error::MergeError;
use crate::numeric::Scalar;

/// The lowest derivative that disagrees at a joint, where order 0 is the position, and the distance to report.
#[derive(Clone, Copy, Debug)]
pub(in crate::merge) struct Fault<T> {
    pub(in crate::merge) order: u32,
    pub(in crate::merge) distance: T,
}

impl<T: Float> Fault<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::merge) fn at(self, joint: usize) -> MergeError {
        let distance = self.distance.widen();
        match self.order {
            0 => MergeError::NotConnected { joint, distance },
            1 => MergeError::TangentsDiffer { joint, distance },
            2 => MergeError::SecondDerivativesDiffer { joint, distance },
            _ => MergeError::ThirdDerivativesDiffer { joint, distance },
        }
    }

    /// The refusal of rescaled pieces, with the distance multiplied back by `unit`.
    pub(in crate::merge) fn unscaled_at(self, joint: usize, unit: T) -> MergeError {
        Fault { order: self.order, distance: self.distance.widen() * unit.widen() }.at(joint)
    }
}
