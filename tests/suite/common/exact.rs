//! The oracle: Bernstein polynomials over exact rationals, sharing no method with the library.

use casteljau::{CubicBezier, Point};
pub use dashu_ratio::Relaxed as Rational;

use super::Real;

pub type ExactPoint<const D: usize> = [Rational; D];

pub fn exact<T: Real>(x: T) -> Rational {
    Rational::try_from(x.f64()).expect("a finite number")
}

pub fn nearest_f64(x: &Rational) -> f64 {
    x.to_f64().value()
}

/// The blossom, as the sum over all ways to take t or 1 − t of each argument.
pub fn blossom<T: Real, const D: usize>(points: &[Point<T, D>], ts: &[T]) -> ExactPoint<D> {
    let mut weights = vec![Rational::ZERO; points.len()];
    for choice in 0..1usize << ts.len() {
        let factor = |i: usize| if choice >> i & 1 == 1 { exact(ts[i]) } else { Rational::ONE - exact(ts[i]) };
        weights[choice.count_ones() as usize] += (0..ts.len()).fold(Rational::ONE, |product, i| product * factor(i));
    }
    std::array::from_fn(|axis| points.iter().zip(&weights).fold(Rational::ZERO, |sum, (p, w)| sum + exact(p[axis]) * w))
}

pub fn eval<T: Real, const D: usize>(points: &[Point<T, D>], t: T) -> ExactPoint<D> {
    blossom(points, &vec![t; points.len() - 1])
}

pub fn subsegment<T: Real, const D: usize>(curve: &CubicBezier<T, D>, a: T, b: T) -> [ExactPoint<D>; 4] {
    [[a, a, a], [a, a, b], [a, b, b], [b, b, b]].map(|ts| blossom(&curve.points(), &ts))
}

/// The derivative of the given order, from differences of the blossom.
pub fn derivative<T: Real, const D: usize>(curve: &CubicBezier<T, D>, t: T, order: usize) -> ExactPoint<D> {
    let signed_binomials: &[i32] = [&[-3, 3][..], &[6, -12, 6], &[-6, 18, -18, 6]][order - 1];
    let mut sum: ExactPoint<D> = std::array::from_fn(|_| Rational::ZERO);
    for (ones, &weight) in signed_binomials.iter().enumerate() {
        let argument = |i| {
            if i < ones {
                T::one()
            } else if i < order {
                T::zero()
            } else {
                t
            }
        };
        for (total, value) in sum.iter_mut().zip(blossom(&curve.points(), &[0, 1, 2].map(argument))) {
            *total += value * Rational::from(weight);
        }
    }
    sum
}

/// The largest error of a coordinate.
pub fn coordinate_error<T: Real, const D: usize>(point: Point<T, D>, truth: &ExactPoint<D>) -> f64 {
    (0..D).map(|axis| nearest_f64(&(exact(point[axis]) - &truth[axis])).abs()).fold(0.0, f64::max)
}

pub fn is_within<T: Real, const D: usize>(point: Point<T, D>, truth: &ExactPoint<D>, distance: T) -> bool {
    let square = (0..D).fold(Rational::ZERO, |sum, axis| sum + (exact(point[axis]) - &truth[axis]).sqr());
    square <= exact(distance).sqr()
}

/// Asserts the merge contract's soundness. A bound on the control points is one on the whole of each piece.
#[track_caller]
pub fn assert_sound<T: Real, const D: usize>(
    pieces: &[CubicBezier<T, D>],
    curve: &CubicBezier<T, D>,
    knots: &[T],
    error: T,
    tolerance: T,
) {
    assert_eq!(super::bits(curve.p0), super::bits(pieces[0].p0));
    assert_eq!(super::bits(curve.p3), super::bits(pieces[pieces.len() - 1].p3));
    let allowance = exact(16.0) * exact(T::epsilon()) * exact(super::magnitude(pieces));
    assert!(tolerance.is_infinite() || exact(error) <= exact(tolerance) + allowance, "{error:?} is over the limit");
    let ends = [&[T::zero()], knots, &[T::one()]].concat();
    assert!(ends.is_sorted() && ends.len() == pieces.len() + 1, "knots {knots:?}");
    for (piece, range) in pieces.iter().zip(ends.windows(2)) {
        for (point, truth) in piece.points().into_iter().zip(subsegment(curve, range[0], range[1])) {
            assert!(is_within(point, &truth, error), "{error:?} is below the true error of {pieces:?}");
        }
    }
}
