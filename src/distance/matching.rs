//! Pieces of a chain, and upper bounds on the distance between two that are taken to correspond.

use crate::curve::{CubicBezier, ends};
use crate::measure::distance_from_chord;
use crate::numeric::{Point, Twofold, diagonal};

pub(super) type Curve<const D: usize> = CubicBezier<f64, D>;

/// An interval of one segment of a chain.
#[derive(Clone, Copy)]
pub(super) struct SegmentPart {
    pub(super) segment: usize,
    pub(super) start: f64,
    pub(super) end: f64,
}

impl SegmentPart {
    pub(super) fn whole(segment: usize) -> Self {
        Self { segment, start: 0.0, end: 1.0 }
    }

    pub(super) fn curve<const D: usize>(self, chain: &[Curve<D>]) -> Curve<D> {
        part(&chain[self.segment], self.start, self.end)
    }

    pub(super) fn can_be_halved(self) -> bool {
        self.end - self.start > f64::EPSILON
    }

    pub(super) fn split(self, t: f64) -> [Self; 2] {
        [Self { end: t, ..self }, Self { start: t, ..self }]
    }

    pub(super) fn halves(self) -> [Self; 2] {
        self.split((self.start + self.end) / 2.0)
    }
}

/// The part of a curve between two parameters, rounded once: each coordinate is within ε·M/2.
pub(super) fn part<const D: usize>(curve: &Curve<D>, start: f64, end: f64) -> Curve<D> {
    if (start, end) == (0.0, 1.0) {
        return *curve;
    }
    ends::subsegment(curve.points().map(Twofold::exact), start, end).map(Twofold::rounded).into()
}

/// What the rounding of two [`part`]s can add to a distance, where `ulp` is ε·M.
pub(super) fn parts_rounding<const D: usize>(ulp: f64) -> f64 {
    1.01 * diagonal::<f64, D>() * ulp
}

/// The relative rounding of a bound: (D/2 + 2)·u for a distance, and 3·u for two additions and for raising it by this.
pub(super) fn relative_rounding<const D: usize>() -> f64 {
    (D as f64 / 4.0 + 2.5) * f64::EPSILON
}

/// Raises a distance past its rounding. The crate's `round_up` adds more, which would show here, because these
/// distances can be as large as the curves.
fn with_rounding<const D: usize>(distance: f64) -> f64 {
    distance + distance * relative_rounding::<D>()
}

/// A true bound on the distance at every common parameter: that of the control points, rounded up.
#[inline]
pub(crate) fn control_distance<const D: usize>(a: &Curve<D>, b: &Curve<D>) -> f64 {
    with_rounding::<D>(a.control_distance(b))
}

/// A bound on the Fréchet distance of two pieces, which stops improving at `enough`.
///
/// Straight pieces may run at any speeds, so they are also compared by way of their chords.
pub(super) fn frechet_bound<const D: usize>(a: &Curve<D>, b: &Curve<D>, enough: f64) -> f64 {
    let direct = control_distance(a, b);
    if direct <= enough {
        return direct;
    }
    let to_chord = |curve: &Curve<D>| if curve.is_line() { 0.0 } else { distance_from_chord(&[*curve], direct) };
    direct.min(with_rounding::<D>(a.p0.distance(b.p0).max(a.p3.distance(b.p3)) + to_chord(a) + to_chord(b)))
}

/// A bound on the distance from any point of `a` to `b`, which stops improving at `enough`.
///
/// `b` is connected, so it passes over every point of its chord, no further from it than a control point is
/// from the chord's line. And the distance to a chord is convex, so on `a` it is greatest at a control point.
pub(super) fn directed_bound<const D: usize>(a: &Curve<D>, b: &Curve<D>, enough: f64) -> f64 {
    let direct = control_distance(a, b);
    if direct <= enough {
        return direct;
    }
    let chord = b.p3 - b.p0;
    let gap = |point: Point<f64, D>, low: f64, high: f64| {
        let offset = point - b.p0;
        let along = offset.projection_on(chord);
        // The offset, the chord and the product are each rounded, and so is the projection.
        (offset - chord * along.clamp(low, high)).norm() + 1.5 * f64::EPSILON * offset.norm()
    };
    let across = if b.is_line() { 0.0 } else { gap(b.p1, f64::MIN, f64::MAX).max(gap(b.p2, f64::MIN, f64::MAX)) };
    let to_chord = a.points().into_iter().map(|point| gap(point, 0.0, 1.0)).fold(0.0, f64::max);
    let to_start = a.points().into_iter().map(|point| point.distance(b.p0)).fold(0.0, f64::max);
    direct.min(with_rounding::<D>(to_start.min(to_chord + across)))
}
