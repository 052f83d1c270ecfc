//! A cubic as a chain of quadratics, for TrueType. The count rises until a chain is close enough.

use alloc::vec::Vec;

use num_traits::Float;

use super::quadratics::Conversion;
use crate::curve::{CubicBezier, QuadraticBezier};
use crate::error::{Error, check_points, check_tolerance};

/// No curve needs this many in a dimension where rounding leaves any room: the error falls with the cube of the
/// count, and so below ε·M by 2¹⁸.
const MOST_QUADRATICS: usize = 1 << 20;
/// Counts are tried one by one up to this, and then in steps of this fraction, which keeps the work linear.
const FINE_COUNTS: usize = 16;

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// A chain of quadratics within tolerance + [ρ] of this curve, as a TrueType outline needs it.
    ///
    /// - The bound is guaranteed, on the Fréchet distance.
    /// - The end points keep their bits, and the tangents there keep their directions, also at a retracted handle.
    /// - Each joint is the midpoint of the control points beside it, so TrueType can leave it out.
    /// - At each joint the chain runs along the curve, so that no hook appears, however wide the tolerance.
    /// - A line or a raised quadratic comes back as one piece, as [`to_quadratic`](Self::to_quadratic) gives it.
    ///
    /// Rounding the result to a font's integer grid moves it by up to 0.71 more.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let bowl = CubicBezier::new((0.0, 0.0), (55.0, 0.0), (100.0, 45.0), (100.0, 100.0));
    /// let [first, second] = bowl.to_quadratics(1.0)?[..] else { unreachable!() };
    /// assert_eq!((first.points[0], second.points[2]), (bowl.p0, bowl.p3));
    /// assert_eq!((first.points[1].y(), second.points[1].x()), (0.0, 100.0));
    /// assert_eq!(first.points[2], (first.points[1] + second.points[1]) / 2.0);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::NonFinite`], [`Error::BadTolerance`], or [`Error::OutOfRange`] beyond the supported scale.
    ///
    /// [ρ]: crate#numerical-rules
    #[doc(alias = "approx_spline", alias = "to_quads", alias = "for_each_quadratic_bezier", alias = "cu2qu")]
    pub fn to_quadratics(&self, tolerance: T) -> Result<Vec<QuadraticBezier<T, D>>, Error> {
        check_tolerance(tolerance)?;
        self.check()?;
        let (conversion, mut chain) = (Conversion::new(self, tolerance)?, Vec::new());
        least_count(|count| conversion.attempt(count, &mut chain))?;
        conversion.restore(chain)
    }

    /// [`to_quadratics`](Self::to_quadratics) for one segment in each master of a variable font: a chain for each,
    /// all of the same count, so that they can be interpolated.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let light = CubicBezier::new((0.0, 0.0), (6.0, 0.0), (10.0, 4.0), (10.0, 10.0));
    /// let bold = CubicBezier::new((0.0, 0.0), (180.0, 0.0), (300.0, 120.0), (300.0, 300.0));
    /// let chains = CubicBezier::to_compatible_quadratics(&[light, bold], 1.0)?;
    /// assert_eq!(chains[0].len(), chains[1].len());
    /// assert!(chains[0].len() > light.to_quadratics(1.0)?.len());
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `to_quadratics`. In [`Error::NonFinite`], master i has the points 4·i to 4·i + 3.
    #[doc(alias = "cubics_to_quadratic_splines", alias = "curves_to_quadratic", alias = "masters")]
    pub fn to_compatible_quadratics(masters: &[Self], tolerance: T) -> Result<Vec<Vec<QuadraticBezier<T, D>>>, Error> {
        check_tolerance(tolerance)?;
        check_points(&masters.iter().flat_map(Self::points).collect::<Vec<_>>())?;
        let start = |master| Ok((Conversion::new(master, tolerance)?, Vec::new()));
        let mut chains = masters.iter().map(start).collect::<Result<Vec<_>, Error>>()?;
        least_count(|count| chains.iter_mut().all(|(conversion, chain)| conversion.attempt(count, chain)))?;
        chains.into_iter().map(|(conversion, chain)| conversion.restore(chain)).collect()
    }
}

/// Raises the count until `attempt` succeeds.
fn least_count(mut attempt: impl FnMut(usize) -> bool) -> Result<(), Error> {
    let mut count = 1;
    while !attempt(count) {
        count += 1 + count / FINE_COUNTS;
        if count > MOST_QUADRATICS {
            return Err(Error::OutOfRange);
        }
    }
    Ok(())
}
