//! Handle coordinates that equal their end point's: what makes a handle retracted, or level.

use num_traits::Float;

use crate::curve::CubicBezier;

/// For each handle and axis, whether the handle keeps its end point's coordinate.
pub(super) type Pins<const D: usize> = [[bool; D]; 2];

/// What the first handle of `first` and the last handle of `last` share with their end points.
#[inline(always)]
pub(super) fn shared_coordinates<T: Float, const D: usize>(
    first: &CubicBezier<T, D>,
    last: &CubicBezier<T, D>,
) -> Pins<D> {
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
