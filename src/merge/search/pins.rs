//! A *pin* is a coordinate of a handle that equals its end point's: what makes the handle retracted, or level.
//!
//! A merge keeps the pins of the outer pieces where it can. But a very short piece can have a pin by rounding alone, so
//! the fit is first found with free handles, and then gets back as many pins as it can bear.

use num_traits::Float;

use crate::curve::CubicBezier;
use crate::merge::joint::Pair;

/// For each handle and axis, whether the handle keeps its end point's coordinate.
pub(in crate::merge) type Pins<const D: usize> = [[bool; D]; 2];

/// What the first handle of `first` and the last handle of `last` share with their end points.
#[inline(always)]
pub(super) fn pins_of<T: Float, const D: usize>((first, last): Pair<'_, T, D>) -> Pins<D> {
    let mut pins = [[false; D]; 2];
    for axis in 0..D {
        pins[0][axis] = first.p1[axis] == first.p0[axis];
        pins[1][axis] = last.p2[axis] == last.p3[axis];
    }
    pins
}

#[inline(always)]
pub(super) fn pinned<T: Float, const D: usize>(mut curve: CubicBezier<T, D>, pins: &Pins<D>) -> CubicBezier<T, D> {
    for axis in 0..D {
        curve.p1[axis] = if pins[0][axis] { curve.p0[axis] } else { curve.p1[axis] };
        curve.p2[axis] = if pins[1][axis] { curve.p3[axis] } else { curve.p2[axis] };
    }
    curve
}

/// Which of `pins` to try to give a free fit, best first: all, and then those of one handle alone.
pub(super) fn pin_choices<T: Float, const D: usize>(
    free: &CubicBezier<T, D>,
    pins: Pins<D>,
) -> impl Iterator<Item = Pins<D>> + use<T, D> {
    let (held, none) = (pinned(*free, &pins), [false; D]);
    let mut choices = [pins, [pins[0], none], [none, pins[1]]];
    // The handle that the free fit pulls further from its pins is released first.
    if (held.p1 - free.p1).square() > (held.p2 - free.p2).square() {
        choices.swap(1, 2);
    }
    let count = match (pins[0] != none, pins[1] != none) {
        (true, true) => 3,
        (false, false) => 0,
        _ => 1,
    };
    choices.into_iter().take(count)
}
