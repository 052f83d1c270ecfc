//! Generators that favour degenerate curves and awkward parameters.

use casteljau::{CubicBezier, Point, Spline};
use proptest::array::{uniform, uniform4};
use proptest::collection::vec;
use proptest::prelude::*;

use super::{Real, magnitude};

/// A curve of size about 1, often degenerate, and a parameter where it is most awkward.
pub fn shape<const D: usize>() -> impl Strategy<Value = (CubicBezier<f64, D>, f64)> {
    let free = uniform4(uniform::<_, D>(-1.0..1.0));
    let grid = uniform4(uniform::<_, D>((-4..=4).prop_map(|n| f64::from(n) / 4.0)));
    let special = prop_oneof![Just(0.5), Just(0.25), 0.0..1.0];
    (prop_oneof![3 => free, 1 => grid], 0..20, special, -17.0..0.0).prop_map(|(points, kind, t, exponent)| {
        let mut c = CubicBezier::<f64, D>::from(points);
        let tiny = 10f64.powf(exponent);
        let cusp = |c: CubicBezier<f64, D>, miss: f64| {
            // The velocity is (u − t)·(a·(1 − u) + b·u).
            let (a, b) = (c.p1, c.p2);
            let p1 = c.p0 - a * t;
            let p2 = p1 + (a * (1.0 - t) - b * t) * 0.5;
            CubicBezier::new(c.p0, p1, p2, p2 + b * (1.0 - t) + c.p3 * miss)
        };
        match kind {
            0 => c.p1 = c.p0,
            1 => c.p2 = c.p3,
            2 => c = CubicBezier::line(c.p0, c.p3),
            3 => (c.p1, c.p2) = (c.p0, c.p0),
            4 => c.p3 = c.p0,
            5 => c.p2 = c.p1,
            6 => (c.p1, c.p2) = (c.p0.lerp(c.p3, 2.0 * c.p1[0]), c.p0.lerp(c.p3, 2.0 * c.p2[0])),
            7 => (c.p1, c.p2) = (c.p0.lerp(c.p3, 1.0 / 3.0) + c.p1 * tiny, c.p0.lerp(c.p3, 2.0 / 3.0)),
            8 => (c.p1, c.p2) = (c.p0.lerp(c.p1, 2.0 / 3.0), c.p3.lerp(c.p1, 2.0 / 3.0)),
            9 => c = cusp(c, 0.0),
            10 => c = cusp(c, tiny),
            11 => c = cusp(CubicBezier { p1: c.p1 * -t, p2: c.p1 * (1.0 - t) + c.p2 * tiny, ..c }, 0.0),
            12 => c.p1 = c.p0 + c.p1 * tiny,
            13 => (c.p1[0], c.p2[0], c.p3[0]) = (c.p0[0], c.p0[0], c.p0[0]),
            14 => c = c.map(|p| c.p0 + p * tiny),
            15 => c = CubicBezier::new(c.p0 * -0.2, c.p0, -c.p0, c.p0 * 0.2),
            _ => {}
        }
        (c, t)
    })
}

/// [`shape`], at times far from the origin, at everyday scales.
pub fn everyday<T: Real, const D: usize>() -> impl Strategy<Value = (CubicBezier<T, D>, T)> {
    let offset = prop_oneof![3 => Just(0.0), 1 => -3.0..3.0, 1 => -1000.0..1000.0];
    (shape::<D>(), offset, prop_oneof![Just(1.0), 0.01..1000.0]).prop_map(|((curve, t), offset, scale)| {
        let curve = curve.map(|p| (p + Point([offset; D])) * scale);
        let lift = lift_into_range::<T>(magnitude(&[curve]));
        (curve.map(|p| p * lift).cast(), T::of(t))
    })
}

/// The least power of two, from 1 up, that takes M into the range where the contracts hold. A speck at the origin
/// needs one.
fn lift_into_range<T: Real>(magnitude: f64) -> f64 {
    let shortfall = f64::from(-T::SCALE_RANGE) - magnitude.log2().floor();
    if shortfall.is_finite() { shortfall.max(0.0).exp2() } else { 1.0 }
}

/// The curve times the power of two that takes M into [2^exponent, 2^(exponent + 1)).
pub fn rescale<T: Real, const D: usize>(curve: &CubicBezier<T, D>, exponent: i32) -> CubicBezier<T, D> {
    let leading = magnitude(&[*curve]).log2().floor();
    if leading.is_finite() {
        curve.cast::<f64>().map(|p| p * (-leading).exp2() * 2f64.powi(exponent)).cast()
    } else {
        *curve
    }
}

/// [`everyday`], at times at either end of the scale range, and a parameter in [0, 1].
pub fn curve_and_t<T: Real, const D: usize>() -> impl Strategy<Value = (CubicBezier<T, D>, T)> {
    let range = T::SCALE_RANGE;
    let exponent = prop_oneof![5 => Just(None), 1 => Just(Some(-range)), 1 => Just(Some(range - 1)),
        1 => (-range..range).prop_map(Some)];
    (everyday::<T, D>(), exponent, parameter::<T>(), 0..6).prop_map(|((curve, special), exponent, t, choice)| {
        let t = match choice {
            0 => special,
            1 => (special + t * T::of(1e-3)).min(T::one()),
            _ => t,
        };
        (exponent.map_or(curve, |exponent| rescale(&curve, exponent)), t)
    })
}

pub fn curve<T: Real, const D: usize>() -> impl Strategy<Value = CubicBezier<T, D>> {
    curve_and_t().prop_map(|(curve, _)| curve)
}

pub fn parameter<T: Real>() -> impl Strategy<Value = T> {
    let tiny = || (-18.0..0.0).prop_map(|exponent| 10f64.powf(exponent));
    prop_oneof![8 => 0.0..1.0, 1 => Just(0.0), 1 => Just(1.0), 2 => tiny(), 2 => tiny().prop_map(|t| 1.0 - t)]
        .prop_map(T::of)
}

/// Any bit pattern, and often a special one.
pub fn wild<T: Real>() -> impl Strategy<Value = T> + Clone {
    let specials = [T::nan(), T::infinity(), T::max_value(), T::min_positive_value(), T::zero(), T::one()];
    prop_oneof![
        8 => any::<u64>().prop_map(T::from_any_bits),
        1 => (0..6usize, any::<bool>()).prop_map(move |(i, flip)| if flip { -specials[i] } else { specials[i] }),
        8 => (-2.0..2.0).prop_map(T::of),
    ]
}

/// A curve of any bit patterns, or a proper one at any scale at all.
pub fn wild_curve<T: Real, const D: usize>() -> impl Strategy<Value = CubicBezier<T, D>> {
    prop_oneof![
        uniform4(uniform::<_, D>(wild::<T>())).prop_map(CubicBezier::from),
        (shape::<D>(), wild::<T>()).prop_map(|((curve, _), scale)| curve.cast::<T>().map(|p| p * scale)),
    ]
}

/// A chain of up to `most` awkward segments, some of length 0 and some joined smoothly, open or closed.
pub fn spline<T: Real, const D: usize>(most: usize) -> impl Strategy<Value = Spline<T, D>> {
    let range = T::SCALE_RANGE - 12;
    let scale = prop_oneof![6 => Just(0), 1 => Just(-range), 1 => Just(range)];
    let offset = prop_oneof![3 => Just(0.0), 1 => -400.0..400.0];
    (vec((shape::<D>(), 0..8), 1..=most), any::<bool>(), offset, scale).prop_map(|(shapes, closed, offset, scale)| {
        let mut points = vec![Point([offset; D])];
        for ((shape, _), kind) in shapes {
            let start = points[points.len() - 1];
            let mut next = shape.map(|p| start + (p - shape.p0));
            match kind {
                0 => next = CubicBezier::line(start, start),
                1 => next = CubicBezier::line(start, next.p3),
                2..5 if points.len() > 1 => next.p1 = start + (start - points[points.len() - 2]) * 0.7,
                _ => {}
            }
            points.extend([next.p1, next.p2, next.p3]);
        }
        let scale = 2f64.powi(scale);
        let largest = points.iter().flat_map(|p| p.0).fold(0.0, |largest, x| x.abs().max(largest));
        let scale = scale * lift_into_range::<T>(largest * scale);
        let spline = Spline::from_points(points.into_iter().map(|p| (p * scale).cast::<T>())).unwrap();
        if closed { spline.into_closed() } else { spline }
    })
}

/// A spline of any finite bit patterns.
pub fn wild_spline<T: Real, const D: usize>() -> impl Strategy<Value = Spline<T, D>> {
    (vec(wild_curve::<T, D>(), 1..4), any::<bool>()).prop_map(|(curves, closed)| {
        let points = curves.iter().flat_map(|c| [c.p1, c.p2, c.p3]);
        let finite = |p: Point<T, D>| Point(p.0.map(|x| if x.is_finite() { x } else { T::zero() }));
        let spline = Spline::from_points([curves[0].p0].into_iter().chain(points).map(finite)).unwrap();
        if closed { spline.into_closed() } else { spline }
    })
}
