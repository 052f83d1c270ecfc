//! Finding a crossing by Newton's method, and proving it.
//!
//! Let F(s, t) = A(s) − B(t), let J be its computed derivative at a place z, and let e bound each coordinate of F(z).
//! Take the box around z with the radii r = 2·e·(|B′|, |A′|)/|det J|, in taxicab lengths: J⁻¹ takes any vector with
//! coordinates up to 2·e into it. With K bounding the second derivatives and n the rounding of the first, F's
//! derivative differs from J in the box by so little that it moves such a vector by at most w = Σ (K·r + n)·r. If
//! w ≤ e/2, then x − J⁻¹·F(x) takes the box into itself, and contracts by 1/4 there and by 3/4 in a box three times
//! as wide. So the box holds a root, the wide box holds no other, and the tangents there are not parallel. This is
//! Krawczyk's test.
//!
//! Along either curve the box is at most 4·√2·e long, over the sine of the angle. As e ≤ 2·`noise`, that is below 4·δ.

use num_traits::Float;

use super::local::{Subcurve, Vector};
use super::pair::CurvePair;
use crate::intersect::hit::Hit;
use crate::intersect::interval::{Interval, Place};
use crate::intersect::outcome::IntersectionKind;
use crate::numeric::Scalar;

/// From the chords' crossing, more steps than this mean a poor start, which clipping mends faster.
const MOST_STEPS: usize = 7;

/// Chords that cross further than this share of their length from their middles suggest that the pieces do not.
const PROMISING: f64 = 0.6;

/// The crossing that Newton's method reaches from a place, if it can be proved and is not at an end.
#[inline]
pub(super) fn find_crossing(pair: &CurvePair, mut place: Place) -> Option<Hit> {
    let [a, b] = &pair.curves;

    for _ in 0..MOST_STEPS {
        let [s, t] = place;
        let (offset, velocities) = (b.point(t) - a.point(s), [a.velocity(s), b.velocity(t)]);
        let inverse = velocities[0].cross(velocities[1]).recip();
        let next = [s + offset.cross(velocities[1]) * inverse, t + offset.cross(velocities[0]) * inverse];
        if !(Interval::WHOLE.covers(Interval::at(next[0])) & Interval::WHOLE.covers(Interval::at(next[1]))) {
            return None;
        }
        if offset.magnitude() <= pair.noise {
            return prove(pair, place, next, velocities, offset.magnitude() + pair.noise);
        }
        place = next;
    }
    None
}

/// A start for Newton's method, if the pieces look as if they cross.
#[inline(always)]
pub(super) fn where_chords_cross([a, b]: &[Subcurve; 2]) -> Option<Place> {
    let (first, second, offset) = (a.curve.p3 - a.curve.p0, b.curve.p3 - b.curve.p0, b.curve.p0 - a.curve.p0);
    let inverse = first.cross(second).recip();
    let (u, v) = (offset.cross(second) * inverse, offset.cross(first) * inverse);
    let is_promising = ((u - 0.5).abs() <= PROMISING) & ((v - 0.5).abs() <= PROMISING);
    is_promising.then(|| [a.interval.along(u.within_unit()), b.interval.along(v.within_unit())])
}

#[inline(always)]
fn prove(pair: &CurvePair, centre: Place, best: Place, velocities: [Vector; 2], residual: f64) -> Option<Hit> {
    let lengths = [velocities[0].taxicab(), velocities[1].taxicab()];
    let determinant = velocities[0].cross(velocities[1]).abs() - f64::EPSILON * lengths[0] * lengths[1];
    let radii_per_error = [2.0 * lengths[1] / determinant, 2.0 * lengths[0] / determinant];
    let bends = [pair.curves[0].greatest_acceleration(), pair.curves[1].greatest_acceleration()];
    let holds_for = |error: f64| {
        let drift = |side: usize| {
            let radius = radii_per_error[side] * error;
            (bends[side] * radius + 3.0 * pair.curves[side].direction_noise) * radius
        };
        drift(0) + drift(1) <= error / 2.0
    };
    if !(determinant > 0.0 && holds_for(residual)) {
        return None;
    }
    let around = |side: usize, radius: f64| Interval::at(centre[side]).widened(radius + f64::EPSILON * centre[side]);
    let cell = [around(0, radii_per_error[0] * residual), around(1, radii_per_error[1] * residual)];
    let mut crossing = Hit::new(IntersectionKind::Crossing, best, cell);
    crossing.is_transversal = holds_for(pair.contact_distance());
    for side in 0..2 {
        let (curve, mut radius) = (&pair.curves[side], radii_per_error[side] * pair.contact_distance());
        if !crossing.is_transversal {
            // Beyond this the curves may have bent apart.
            radius = radius.lesser(Float::sqrt(pair.contact_distance() / bends[side]));
        }
        let zone = around(side, radius).hull(cell[side]);
        if !curve.domain.covers(zone) {
            let is_at_end = curve.domain.ends().into_iter().any(|end| curve.stays_within(end, best[side], pair.margin));
            if is_at_end || !curve.domain.covers(cell[side]) {
                return None;
            }
            crossing.is_transversal = false;
        }
        crossing.zone[side] = zone.within(curve.domain);
    }
    Some(crossing)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::CubicBezier;
    use crate::intersect::precision::Precision;

    #[test]
    fn a_small_residual_beside_a_tangency_proves_nothing() {
        let arch = CubicBezier::new((0.0, 0.0), (1.0, 4.0), (2.0, 4.0), (3.0, 0.0));
        let pair = |y: f64| {
            CurvePair::new(&arch, &CubicBezier::new((0.0, y), (1.0, y), (2.0, y), (3.0, y)), Precision::of(4.0))
        };
        assert!(find_crossing(&pair(3.0), [0.5 + 1e-8; 2]).is_none());
        assert_eq!(find_crossing(&pair(2.25), [0.25; 2]).map(|crossing| crossing.place), Some([0.25; 2]));
    }

    /// The velocities are (3, 6) and (3, 0), so the radii are e/3 and e. K is 24, so w = 24·e²/9 allows e ≤ 3/16.
    #[test]
    fn the_proof_holds_up_to_its_derived_residual_and_gives_its_box() {
        let arch = CubicBezier::new((0.0, 0.0), (1.0, 4.0), (2.0, 4.0), (3.0, 0.0));
        let line = CubicBezier::new((0.0, 2.25), (1.0, 2.25), (2.0, 2.25), (3.0, 2.25));
        let pair = CurvePair::new(&arch, &line, Precision::of(4.0));
        let velocities = pair.curves.each_ref().map(|curve| curve.velocity(0.25));
        let proved = |residual: f64| prove(&pair, [0.25; 2], [0.25; 2], velocities, residual * velocities[1].x() / 3.0);
        assert!(proved(0.188).is_none());
        for (interval, radius) in proved(0.187).unwrap().cell.into_iter().zip([0.187 / 3.0, 0.187]) {
            assert!(interval.covers(Interval::at(0.25).widened(radius)) && interval.end < 0.25 + radius + 1e-14);
        }
    }

    /// Two lines that cross at right angles at the speed 3, a share `at` along the first.
    fn cross(at: f64) -> (CurvePair, [Vector; 2]) {
        let level = CubicBezier::new((0.0, 0.0), (1.0, 0.0), (2.0, 0.0), (3.0, 0.0));
        let upright = level.map(|point| Vector::new(3.0 * at, point.x() - 1.5));
        (CurvePair::new(&level, &upright, Precision::of(3.0)), [Vector::new(3.0, 0.0), Vector::new(0.0, 3.0)])
    }

    /// Each radius is 2·e/3, so the noise n of one direction drifts by 2·n·e, which allows n ≤ 1/4.
    #[test]
    fn the_rounding_of_a_direction_counts_against_the_proof() {
        let (mut pair, velocities) = cross(0.5);
        for (noise, holds) in [(0.24, true), (0.26, false)] {
            pair.curves[0].direction_noise = noise;
            assert_eq!(prove(&pair, [0.5; 2], [0.5; 2], velocities, 1e-9).is_some(), holds);
        }
    }

    #[test]
    fn a_root_that_may_lie_at_an_end_or_beyond_is_no_crossing() {
        let is_proved = |at: f64, residual: f64| {
            let (pair, velocities) = cross(at);
            prove(&pair, [at, 0.5], [at, 0.5], velocities, residual).is_some()
        };
        assert!(is_proved(1e-3, 1e-3) && !is_proved(1e-3, 2e-3));
        assert!(is_proved(1e-13, 1e-17) && !is_proved(1e-15, 1e-17));
    }

    #[test]
    fn the_zone_of_a_shallow_crossing_ends_where_the_curves_bend_apart() {
        let arch = CubicBezier::new((0.0, 0.0), (1.0, 4.0), (2.0, 4.0), (3.0, 0.0));
        let level = arch.map(|point| Vector::new(point.x(), 3.0 - 12e-8));
        let pair = CurvePair::new(&arch, &level, Precision::of(4f32));
        let crossing = find_crossing(&pair, [0.5001; 2]).unwrap();
        assert!(
            !crossing.is_transversal
                && (crossing.zone[0].width() / (pair.contact_distance() / 24.0).sqrt() - 2.0).abs() < 1e-6
        );
    }
}
