//! The locally integrated squared distance of Wang, Liu, Zorin and Jacobson (2023).

use alloc::vec::Vec;

use num_traits::Float;

use crate::curve::{CubicBezier, piece_range};
use crate::error::{Error, in_range, require};
use crate::numeric::Scalar;

/// 140 times the integrals of the products of the cubic Bernstein polynomials.
const GRAM: [[f64; 4]; 4] = [[20., 10., 4., 1.], [10., 12., 9., 4.], [4., 9., 12., 10.], [1., 4., 10., 20.]];

/// The locally integrated squared distance between two chains, for a given matching, in closed form.
///
/// A common parameter s runs from 0 to 1 along both chains. Each comes with its knots: the values of s at its
/// joints, as in [`MergedRun`](crate::MergedRun). Within a segment, t is linear in s. The squared distance
/// between matched points is integrated over the t of every segment of both chains, and the sum is halved. So
/// every segment counts alike, however small its share of s. This is the measure of Wang, Liu, Zorin and
/// Jacobson, *Bézier Spline Simplification Using Locally Integrated Error Metrics* (2023).
///
/// ```
/// use casteljau::{CubicBezier, Point, distance};
///
/// let arch = CubicBezier::<f64>::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
/// let (left, right) = arch.map(|p| p + Point([3.0, 4.0])).split(0.25);
/// let integral = distance::integrated_squared([arch], &[], [left, right], &[0.25])?;
/// assert!((integral - 25.0 * 3.0 / 2.0).abs() < 1e-12); // three segments, 5 apart
/// # Ok::<(), casteljau::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Empty`] or [`Error::NonFinite`] for either chain, and [`Error::BadArgument`] unless it has one knot
/// for each joint, in [0, 1] and never decreasing.
pub fn integrated_squared<T: Float, const D: usize>(
    a: impl IntoIterator<Item = CubicBezier<T, D>>,
    a_knots: &[T],
    b: impl IntoIterator<Item = CubicBezier<T, D>>,
    b_knots: &[T],
) -> Result<T, Error> {
    let (a, b) = (checked(a, a_knots)?, checked(b, b_knots)?);
    let (mut i, mut j, mut start, mut total) = (0, 0, T::zero(), T::zero());
    while i < a.len() || j < b.len() {
        // A chain that has ended waits on its last point.
        let range =
            |knots, index| if index <= <[T]>::len(knots) { piece_range(knots, index) } else { T::zero()..T::one() };
        let (a_range, b_range) = (range(a_knots, i), range(b_knots, j));
        let end = a_range.end.lesser(b_range.end);
        let [(p, p_width), (q, q_width)] = [(&a, i, &a_range), (&b, j, &b_range)].map(|(chain, index, range)| {
            let local = |s: T| (s - range.start) / (range.end - range.start);
            let (from, to) = if range.end > range.start { (local(start), local(end)) } else { (T::zero(), T::one()) };
            (chain[index.min(chain.len() - 1)].subsegment(from..to).points(), to - from)
        });
        let term = |k: usize, l: usize| (p[k] - q[k]).dot(p[l] - q[l]) * T::of(GRAM[k][l] / 140.0);
        total = total + (p_width + q_width) * T::half() * (0..16).fold(T::zero(), |sum, n| sum + term(n / 4, n % 4));
        (i, j, start) = (i + usize::from(a_range.end == end), j + usize::from(b_range.end == end), end);
    }
    in_range(total)
}

fn checked<T: Float, const D: usize>(
    chain: impl IntoIterator<Item = CubicBezier<T, D>>,
    knots: &[T],
) -> Result<Vec<CubicBezier<T, D>>, Error> {
    let curves: Vec<_> = chain.into_iter().collect();
    curves.iter().enumerate().try_for_each(|(index, curve)| curve.check_in_chain(index, None))?;
    let joints = curves.len().checked_sub(1).ok_or(Error::Empty)?;
    let in_order = (0..=knots.len()).map(|piece| piece_range(knots, piece)).all(|range| range.start <= range.end);
    require(knots.len() == joints && in_order, "knots", "one for each joint, in [0, 1] and never decreasing")?;
    Ok(curves)
}
