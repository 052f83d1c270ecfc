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

/// The pins of a run's outer handles: all of them, those of each end alone, and none.
pub(super) fn pin_choices<T: Float, const D: usize>(pieces: &[CubicBezier<T, D>]) -> [Pins<D>; 4] {
    let ([start, end], free) = (shared_coordinates(&pieces[0], &pieces[pieces.len() - 1]), [false; D]);
    let mut choices = [[start, end], [start, free], [free, end], [free, free]];
    // Release first the end where the pieces of some size have the longer handle.
    let sized = || pieces.iter().filter(|piece| !piece.is_point());
    if sized().next().map(|c| (c.p1 - c.p0).square()) > sized().next_back().map(|c| (c.p2 - c.p3).square()) {
        choices.swap(1, 2);
    }
    choices
}
