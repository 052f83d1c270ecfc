//! One curve's attempts at a chain of a given count.

use alloc::vec::Vec;

use num_traits::Float;

use super::certificate::Certificate;
use super::placement::Placement;
use crate::curve::{Bezier, CubicBezier, QuadraticBezier};
use crate::error::{Error, check_points};
use crate::numeric::{Point, Scalar, Scale, diagonal, error_limit, is_certifiable};

type Quadratics<T, const D: usize> = Vec<QuadraticBezier<T, D>>;

/// A finite curve on its way to quadratics. The work is done at a scale where products are safe.
pub(in crate::reduce) struct Conversion<T, const D: usize> {
    ends: [Point<T, D>; 2],
    scale: Scale<T>,
    /// The quadratic that the curve is to rounding, if it is one or a line.
    lowered: Option<QuadraticBezier<T, D>>,
    placement: Placement<T, D>,
    certificate: Certificate<T, D>,
}

impl<T: Float, const D: usize> Conversion<T, D> {
    pub(in crate::reduce) fn new(original: &CubicBezier<T, D>, tolerance: T) -> Result<Self, Error> {
        let magnitude = original.magnitude();
        if !is_certifiable(magnitude) {
            return Err(Error::OutOfRange);
        }
        let scale = Scale::of(magnitude);
        let (mut curve, mut limit) = (original.scaled(scale.factor), error_limit(tolerance, magnitude) * scale.factor);
        let lowered = if may_be_lower(&curve) { original.to_quadratic(T::zero()).ok() } else { None };
        let lowered = lowered.map(|quadratic| quadratic.map(|point| point * scale.factor));
        // Where another master needs several pieces, a line is split evenly, without the standstill at its ends.
        // Lowering it has cost ρ, and raising it again 2·ε·M on each axis.
        let cost = curve.rounding_allowance() + T::two() * T::epsilon() * diagonal::<T, D>() * curve.magnitude();
        if let Some(quadratic) = lowered.filter(|_| limit > T::three() * cost) {
            (curve, limit) = (quadratic.to_cubic(), limit - cost);
        }
        let (placement, certificate) = (Placement::new(&curve, limit), Certificate::new(&curve, limit));
        Ok(Self { ends: [original.p0, original.p3], scale, lowered, placement, certificate })
    }

    /// Fills `chain` with `count` quadratics, unless they stray from the curve or from its direction.
    pub(in crate::reduce) fn attempt(&self, count: usize, chain: &mut Quadratics<T, D>) -> bool {
        chain.clear();
        if count == 1 {
            let fits = |single: &_| self.certificate.accepts(single, T::zero()..T::one());
            chain.extend(self.lowered.or_else(|| self.placement.single().filter(fits)));
            return !chain.is_empty();
        }
        let [mut start, last_end] = self.placement.ends();
        let (mut control, mut from) = (self.placement.control(0, count), T::zero());
        for next in 1..=count {
            let (next_control, end, to) = if next == count {
                (last_end, last_end, T::one())
            } else {
                let next_control = self.placement.control(next, count);
                let joint = (control + next_control) * T::half();
                let t = self.certificate.beside_joint(joint, next, count);
                if !self.placement.follows_curve(next_control - control, t, count) {
                    return false;
                }
                (next_control, joint, t)
            };
            let quadratic = Bezier { points: [start, control, end] };
            if !self.certificate.accepts(&quadratic, from..to) {
                return false;
            }
            chain.push(quadratic);
            (start, control, from) = (end, next_control, to);
        }
        true
    }

    /// An accepted chain at the curve's own scale, with its end points bit for bit.
    pub(in crate::reduce) fn restore(&self, mut chain: Quadratics<T, D>) -> Result<Quadratics<T, D>, Error> {
        for quadratic in &mut chain {
            *quadratic = quadratic.map(|point| point * self.scale.unit);
            check_points(&quadratic.points).map_err(|_| Error::OutOfRange)?;
        }
        let last = chain.len() - 1;
        [chain[0].points[0], chain[last].points[2]] = self.ends;
        Ok(chain)
    }
}

/// A quick test that every curve passes which is a quadratic or straight to within ρ.
fn may_be_lower<T: Float, const D: usize>(curve: &CubicBezier<T, D>) -> bool {
    // The distance from a quadratic is 0.008 of the third derivative, and from the chord over a quarter of a handle's.
    let (rounding, chord) = (curve.rounding_allowance(), curve.p3 - curve.p0);
    let is_on_chord = |handle: Point<T, D>| {
        (handle - curve.p0).wedge_square(chord) <= (T::of(4.0) * rounding).squared() * chord.square()
    };
    curve.third_derivative().magnitude() <= T::of(128.0) * rounding || is_on_chord(curve.p1) && is_on_chord(curve.p2)
}
