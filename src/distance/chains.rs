//! The input and the output of a distance computation.

use alloc::vec::Vec;

use num_traits::Float;

use super::matching::{Curve, relative_rounding};
use crate::curve::CubicBezier;
use crate::error::{Error, check_tolerance, in_range};
use crate::numeric::{Scalar, Scale, allowance, diagonal, is_certifiable};

/// An interval that holds a distance.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bounds<T> {
    /// The distance is at least this.
    pub lower: T,
    /// The distance is at most this.
    pub upper: T,
    /// Whether the two are within accuracy + [ρ]. If not, they are still true: either the work limit was
    /// reached, or at an accuracy below a few ρ rounding keeps them that far apart.
    ///
    /// [ρ]: crate#numerical-rules
    pub converged: bool,
}

/// Two chains in `f64`, rescaled alike.
pub(super) struct Chains<const D: usize> {
    pub(super) sides: [Vec<Curve<D>>; 2],
    /// The gap to aim for, before rounding is accounted for.
    accuracy: f64,
    /// ε·M in `f64`.
    pub(super) ulp: f64,
    /// What converting the input may have moved it by.
    conversion: f64,
    /// Accuracy + ρ in the caller's type.
    allowed: f64,
    /// Takes lengths back to the units of the caller.
    unit: f64,
}

/// What a lower bound is lowered by, in units of ε·M. It is the distance to a nearest point, which is found to about 2,
/// from a point that is itself rounded.
const LOWER_ROUNDING: f64 = 6.0;

/// So many pieces take about a second. Only chains that are equally far apart all along need them, at a fine accuracy.
const BASE_WORK: usize = 1 << 19;

/// The limit grows by this for each segment, so that length alone never reaches it.
const WORK_PER_SEGMENT: usize = 256;

/// No rescaled distance comes near this, and sums of it stay finite. It stands in for an infinite accuracy.
const COARSEST_ACCURACY: f64 = 1e30;

impl<const D: usize> Chains<D> {
    pub(super) fn new<T: Float>(
        a: impl IntoIterator<Item = CubicBezier<T, D>>,
        b: impl IntoIterator<Item = CubicBezier<T, D>>,
        accuracy: T,
        must_connect: bool,
    ) -> Result<Self, Error> {
        check_tolerance(accuracy)?;
        let mut sides = [widened(a, must_connect)?, widened(b, must_connect)?];
        let magnitude = in_range(sides.iter().flatten().map(Curve::magnitude).fold(0.0, f64::max))?;
        if !is_certifiable(T::of(magnitude)) || !is_certifiable(magnitude) {
            return Err(Error::OutOfRange);
        }
        let Scale { factor, unit } = Scale::of(magnitude);
        sides.iter_mut().flatten().for_each(|curve| *curve = curve.scaled(factor));
        let ulp = f64::EPSILON * magnitude * factor;
        let rho = allowance(T::of(magnitude)).widen() * factor;
        let accuracy = (accuracy.widen() * factor).min(COARSEST_ACCURACY);
        let conversion = if T::epsilon().widen() < f64::EPSILON { diagonal::<f64, D>() * ulp } else { 0.0 };
        // Rounding the two bounds outwards to `T` costs up to 3·ε of a distance, which is at most 2·√D·M.
        let reserve = LOWER_ROUNDING * ulp + 12.0 * T::epsilon().widen() * magnitude * factor;
        let aim = (accuracy - reserve).max(rho / 4.0).max(4.0 * ulp);
        Ok(Self { sides, accuracy: aim, ulp, conversion, allowed: accuracy + rho, unit })
    }

    /// The result, from a lower bound that is right to rounding and an upper bound that is true as it is.
    pub(super) fn bounds<T: Float>(&self, lower: f64, upper: f64) -> Result<Bounds<T>, Error> {
        let lower = (lower.min(upper) - LOWER_ROUNDING * self.ulp - self.conversion).max(0.0) * self.unit;
        let upper = (upper + self.conversion) * self.unit;
        let (mut low, mut high) = (T::of(lower), T::of(upper));
        if low.widen() > lower {
            low = (low * (T::one() - T::epsilon()) - T::min_positive_value()).greater(T::zero());
        }
        if high.widen() < upper {
            high = high * (T::one() + T::epsilon()) + T::min_positive_value();
        }
        Ok(Bounds { lower: low, upper: in_range(high)?, converged: (high - low).widen() <= self.allowed * self.unit })
    }

    /// An upper bound that is as close to `lower` as was asked, or as rounding lets it be.
    pub(super) fn goal(&self, lower: f64) -> f64 {
        lower + self.accuracy.max(2.0 * self.ulp + (relative_rounding::<D>() + f64::EPSILON) * lower)
    }

    /// The largest coordinate.
    pub(super) fn magnitude(&self) -> f64 {
        self.ulp / f64::EPSILON
    }

    pub(super) fn segment_count(&self) -> usize {
        self.sides[0].len() + self.sides[1].len()
    }

    /// How many pieces a search may examine.
    pub(super) fn work_limit(&self) -> usize {
        BASE_WORK + WORK_PER_SEGMENT * self.segment_count()
    }
}

fn widened<T: Float, const D: usize>(
    chain: impl IntoIterator<Item = CubicBezier<T, D>>,
    must_connect: bool,
) -> Result<Vec<Curve<D>>, Error> {
    let (mut curves, mut end) = (Vec::new(), None);
    for (index, curve) in chain.into_iter().enumerate() {
        curve.check_in_chain(index, end)?;
        end = must_connect.then_some(curve.p3);
        curves.push(curve.cast());
    }
    if curves.is_empty() { Err(Error::Empty) } else { Ok(curves) }
}
