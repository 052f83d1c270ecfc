//! The oracle for measurements: dense sampling and bisection in `f64`, by Bernstein weights.

use casteljau::{CubicBezier, Point};

use super::Real;

pub fn widen<T: Real, const D: usize>(curves: impl IntoIterator<Item = CubicBezier<T, D>>) -> Vec<CubicBezier<f64, D>> {
    curves.into_iter().map(|curve| curve.cast()).collect()
}

pub fn eval<const D: usize>(c: &CubicBezier<f64, D>, t: f64) -> Point<f64, D> {
    let s = 1.0 - t;
    c.p0 + ((c.p1 - c.p0) * (3.0 * s * s * t) + (c.p2 - c.p0) * (3.0 * s * t * t) + (c.p3 - c.p0) * (t * t * t))
}

pub fn samples<const D: usize>(c: &CubicBezier<f64, D>, steps: usize) -> impl Iterator<Item = Point<f64, D>> {
    (0..=steps).map(move |i| eval(c, i as f64 / steps as f64))
}

/// The least value of `f` on [0, 1]: every dip among the samples is narrowed down by thirds.
pub fn minimum(steps: usize, f: impl Fn(f64) -> f64) -> f64 {
    let values: Vec<f64> = (0..=steps).map(|i| f(i as f64 / steps as f64)).collect();
    let mut least = f64::INFINITY;
    for i in 0..=steps {
        let (before, after) = (i.saturating_sub(1), (i + 1).min(steps));
        least = least.min(values[i]);
        if (i == 0 || values[i] < values[before]) && values[i] <= values[after] {
            let (mut low, mut high) = (before as f64 / steps as f64, after as f64 / steps as f64);
            for _ in 0..85 {
                let (a, b) = (low + (high - low) / 3.0, high - (high - low) / 3.0);
                let (at_a, at_b) = (f(a), f(b));
                least = least.min(at_a).min(at_b);
                (low, high) = if at_a < at_b { (low, b) } else { (a, high) };
            }
        }
    }
    least
}

/// The distance to a chain, or any value no greater than `enough` once one is found.
pub fn distance_to<const D: usize>(chain: &[CubicBezier<f64, D>], point: Point<f64, D>, enough: f64) -> f64 {
    let box_distance = |c: &CubicBezier<f64, D>| {
        let offsets = c.points().map(|p| p - point);
        let gap = |axis: usize| {
            offsets
                .iter()
                .fold(f64::MAX, |m, p| m.min(p[axis]))
                .max(offsets.iter().fold(f64::MAX, |m, p| m.min(-p[axis])))
        };
        Point::<f64, D>(std::array::from_fn(|axis| gap(axis).max(0.0))).length()
    };
    let mut order: Vec<_> = chain.iter().map(|c| (box_distance(c), c)).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut least = f64::INFINITY;
    for (floor, c) in order {
        if floor < least {
            narrow_distance(c, point, enough, &mut least);
        }
    }
    least
}

/// Lowers `least` to the distance from `c`, by halving every interval of t that could still hold a nearer point.
///
/// Over an interval of width h the curve is within h²/8 times its largest acceleration of its chord. Sampling alone
/// would miss one of the two dips beside a near cusp.
fn narrow_distance<const D: usize>(c: &CubicBezier<f64, D>, point: Point<f64, D>, enough: f64, least: &mut f64) {
    let (first, last) = ((c.p2 - c.p1) - (c.p1 - c.p0), (c.p3 - c.p2) - (c.p2 - c.p1));
    let acceleration = |t: f64| 6.0 * (first * (1.0 - t) + last * t).length();
    let resolution = super::ulp(&[*c]) / 8.0;
    // The least and the most that the distance can be, and the interval.
    let bounds = |a: f64, b: f64| {
        let sag = acceleration(a).max(acceleration(b)) * (b - a) * (b - a) / 8.0;
        let distance = distance_to_edge(point, eval(c, a), eval(c, b));
        (distance - sag, distance + sag, a, b)
    };
    *least = least.min(point.distance(c.p0)).min(point.distance(c.p3));
    let mut open = vec![bounds(0.0, 1.0)];
    while let Some((low, high, a, b)) = open.pop().filter(|_| *least > enough) {
        *least = least.min(high);
        if low < *least && high - low > resolution {
            let (before, after) = (bounds(a, a.midpoint(b)), bounds(a.midpoint(b), b));
            open.extend(if before.0 < after.0 { [after, before] } else { [before, after] });
        }
    }
}

/// Asserts that samples of each chain are within `bound` of the other chain.
#[track_caller]
pub fn assert_close<const D: usize>(a: &[CubicBezier<f64, D>], b: &[CubicBezier<f64, D>], bound: f64, steps: usize) {
    // The oracle's own rounding.
    let bound = bound + super::rho(a);
    for (from, to) in [(a, b), (b, a)] {
        for point in from.iter().flat_map(|c| samples(c, steps)) {
            let distance = distance_to(to, point, bound);
            assert!(distance <= bound, "{point:?} is {distance:e} away, over {bound:e}");
        }
    }
}

pub fn distance_to_edge<const D: usize>(point: Point<f64, D>, a: Point<f64, D>, b: Point<f64, D>) -> f64 {
    let Some(direction) = (b - a).normalize() else { return point.distance(a) };
    (point - a).distance(direction * (point - a).dot(direction).clamp(0.0, a.distance(b)))
}

/// The arc length up to `end`, by adaptive Simpson's rule on the speed.
pub fn length<const D: usize>(c: &CubicBezier<f64, D>, end: f64) -> f64 {
    fn simpson(f: &impl Fn(f64) -> f64, (a, b): (f64, f64), [fa, fm, fb]: [f64; 3], limit: f64, depth: u32) -> f64 {
        let middle = (a + b) / 2.0;
        let (left, right) = (f((a + middle) / 2.0), f((middle + b) / 2.0));
        let (coarse, fine) = ((fa + 4.0 * fm + fb) / 6.0, (fa + 4.0 * left + 2.0 * fm + 4.0 * right + fb) / 12.0);
        if depth >= 30 || depth >= 8 && (fine - coarse).abs() <= limit {
            return (b - a) * (fine + (fine - coarse) / 15.0);
        }
        simpson(f, (a, middle), [fa, left, fm], limit, depth + 1)
            + simpson(f, (middle, b), [fm, right, fb], limit, depth + 1)
    }
    let speed = |t: f64| {
        let s = 1.0 - t;
        3.0 * ((c.p1 - c.p0) * (s * s) + (c.p2 - c.p1) * (2.0 * s * t) + (c.p3 - c.p2) * (t * t)).length()
    };
    // A brief reversal lies around the vertex of a coordinate's velocity, so that must be sampled.
    let (bend, jerk) = (c.second_derivative(0.0), c.third_derivative());
    let mut cuts: Vec<f64> = (0..D).map(|axis| -bend[axis] / jerk[axis]).filter(|&t| t > 0.0 && t < end).collect();
    cuts.extend([0.0, end]);
    cuts.sort_by(f64::total_cmp);
    let limit = 1e-13 * super::size(&[*c]);
    cuts.windows(2).map(|w| simpson(&speed, (w[0], w[1]), [w[0], (w[0] + w[1]) / 2.0, w[1]].map(speed), limit, 0)).sum()
}

/// The discrete Fréchet distance of two lists of points.
pub fn discrete_frechet<const D: usize>(a: &[Point<f64, D>], b: &[Point<f64, D>]) -> f64 {
    let mut row = vec![f64::INFINITY; b.len() + 1];
    row[0] = 0.0;
    for p in a {
        let mut diagonal = std::mem::replace(&mut row[0], f64::INFINITY);
        for (j, q) in b.iter().enumerate() {
            let reached = diagonal.min(row[j]).min(row[j + 1]).max(p.distance(*q));
            diagonal = std::mem::replace(&mut row[j + 1], reached);
        }
    }
    row[b.len()]
}
