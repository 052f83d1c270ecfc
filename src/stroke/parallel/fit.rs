//! One cubic for an interval of a parallel.
//!
//! The cubic has the ends and the end tangents of the interval, and least squares choose the lengths of its handles.
//! The error is an estimate: it is measured at samples, more of them where the parallel has fine detail, and held
//! a margin below the tolerance.

use super::sample::{FRACTIONS, Parallel, ParallelPoint, ParallelSamples, STEPS};
use crate::curve::CubicPolynomial;
use crate::numeric::{Lanes, Point, Scalar, solve_symmetric};
use crate::stroke::frame::{Curve, SAMPLED_SHARE};

/// A fit that takes more rounds than this costs more time than a split.
const MAX_ROUNDS: usize = 6;

/// After this many rounds a fit is given up if its error is far too large, or has stalled.
const MIN_ROUNDS: usize = 2;

/// A squared error over this multiple of the allowed one will not come down in the rounds that are left.
const MAX_ERROR_RATIO: f64 = 100.0;

/// A round that leaves more than this share of the squared error has stalled.
const STALL_RATIO: f64 = 0.7;

/// Below this share of the allowed squared error, the handles stay and only the parameters move.
const SETTLED_SHARE: f64 = 0.2;

/// Damps the least squares, since lengthening one handle and shortening the other barely changes the shape.
const DAMPING: f64 = 2e-3;

/// The longest Newton step along the cubic, which keeps a slow end from throwing a parameter far off.
const MAX_NEWTON_STEP: f64 = 0.25;

/// The Newton steps that bring a further sample onto its normal from halfway between its neighbours.
const PROJECTION_STEPS: usize = 3;

/// The most of the cubic's parameter that may lie between two samples. Equal steps have 1/8.
const MAX_SAMPLE_GAP: f64 = 0.2;

/// Between two samples the tangent turns by some angle more or less than their rates of turning predict. That angle
/// times their distance may be this share of the tolerance.
const RESIDUAL_SHARE: f64 = 0.5;

/// A bulge of the error, or a fold, may hide between two samples up to this share of the tolerance.
const HIDDEN_SHARE: f64 = 0.1;

/// How often the step between two samples is halved for further samples, before the interval is split instead.
const MAX_HALVINGS: u32 = 8;

/// Whether a cubic runs along the tangents of the piece or against them.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Travel {
    Forwards,
    Backwards,
}

/// A cubic through the samples, if one is close enough.
#[inline(always)]
pub(crate) fn fit(parallel: &Parallel, samples: &ParallelSamples, travel: Travel, tolerance: f64) -> Option<Curve> {
    let sign = if travel == Travel::Forwards { 1.0 } else { -1.0 };
    let (curve, us) = fit_handles(samples, sign, tolerance)?;
    let polynomial = curve.to_polynomial();
    let pairing = |i: usize| Match::new(&polynomial, samples.get(i), us[i]);
    let mut unresolved = [0u32; STEPS];
    for i in 0..STEPS {
        unresolved[i] = u32::from(!is_resolved(&pairing(i), &pairing(i + 1), sign, tolerance));
    }
    let candidate = Trial { parallel, polynomial, sign, tolerance };
    let is_close = |i: usize| unresolved[i] == 0 || candidate.holds_between(&pairing(i), &pairing(i + 1), 0);
    (advances(&curve) && (unresolved == [0; STEPS] || (0..STEPS).all(is_close))).then_some(curve)
}

/// Whether the curve never moves back along its chord, and so has no loop or hook.
#[inline(always)]
fn advances(curve: &Curve) -> bool {
    let ([a, b, c], chord) = (curve.sides(), curve.p3 - curve.p0);
    let (a, b, c) = (a.dot(chord), b.dot(chord), c.dot(chord));
    a >= 0.0 && c >= 0.0 && (b >= 0.0 || b * b <= a * c)
}

/// The cubic that is close at the samples, and their parameters on it.
#[inline(always)]
fn fit_handles(samples: &ParallelSamples, sign: f64, tolerance: f64) -> Option<(Curve, [f64; STEPS + 1])> {
    let (start, end) = (samples.get(0), samples.get(STEPS));
    let (longest, third) = ((end.point - start.point).norm(), sign * (end.t - start.t) / 3.0);
    // Matching the velocities at the ends is enough where the radius is small.
    let handle =
        |sample: &ParallelPoint, direction| Handle { direction, length: (sample.speed * third).within(0.0, longest) };
    let (mut first, mut last) = (handle(&start, start.tangent * sign), handle(&end, end.tangent * -sign));
    let mut us = FRACTIONS;
    let (allowed, mut previous) = ((SAMPLED_SHARE * tolerance).squared(), f64::INFINITY);
    for round in 0..MAX_ROUNDS {
        let curve = Curve { p0: start.point, p1: first.tip(start.point), p2: last.tip(end.point), p3: end.point };
        let polynomial = curve.to_polynomial();
        let (mut squares, mut across) = (Lanes::<f64, STEPS>::zero(), Lanes::<f64, STEPS>::zero());
        for i in 0..STEPS {
            let sample = samples.get(i);
            us[i] = project(&polynomial, us[i], &sample, sign);
            let miss = sample.point - polynomial.eval(us[i]);
            (squares[i], across[i]) = (miss.square(), sample.tangent.cross(miss));
        }
        if squares.0.iter().fold(true, |close, &square| close & (square <= allowed)) {
            return Some((curve, us));
        }

        let error = (across * across).greatest();
        if round >= MIN_ROUNDS
            && error > allowed
            && (error > STALL_RATIO * previous || error > MAX_ERROR_RATIO * allowed)
        {
            return None;
        }
        previous = error;
        if error > SETTLED_SHARE * allowed {
            let [first_step, last_step] = handle_steps(samples, &us, across, first.direction, last.direction);
            first.length = (first.length + first_step).within(0.0, longest);
            last.length = (last.length + last_step).within(0.0, longest);
        }
    }
    None
}

struct Handle {
    direction: Point<f64>,
    length: f64,
}

impl Handle {
    #[inline(always)]
    fn tip(&self, node: Point<f64>) -> Point<f64> {
        node + self.direction * self.length
    }
}

/// The changes in the lengths of the handles that best take away the misses across the parallel.
#[inline(always)]
fn handle_steps(
    samples: &ParallelSamples,
    us: &[f64; STEPS + 1],
    misses: Lanes<f64, STEPS>,
    first_direction: Point<f64>,
    last_direction: Point<f64>,
) -> [f64; 2] {
    let (mut first, mut last) = (Lanes::<f64, STEPS>::zero(), Lanes::<f64, STEPS>::zero());
    for i in 0..STEPS {
        let (u, tangent) = (us[i], samples.get(i).tangent * (3.0 * us[i] * (1.0 - us[i])));
        (first[i], last[i]) = ((1.0 - u) * tangent.cross(first_direction), u * tangent.cross(last_direction));
    }
    let (first_square, last_square) = ((first * first).sum(), (last * last).sum());
    let (damping, mut steps) =
        (DAMPING * (first_square + last_square), [(first * misses).sum(), (last * misses).sum()]);
    solve_symmetric(&mut [first_square + damping, (first * last).sum(), 0.0, last_square + damping], &mut steps);
    steps
}

/// A sample, and the parameter of the cubic beside it.
struct Match {
    sample: ParallelPoint,
    u: f64,
    /// The tangent of the angle from the parallel to the cubic: how fast the error changes along the parallel.
    slope: f64,
}

impl Match {
    #[inline(always)]
    fn new(cubic: &CubicPolynomial<f64>, sample: ParallelPoint, u: f64) -> Self {
        let velocity = velocity(cubic, u);
        let slope = sample.tangent.cross(velocity) / sample.tangent.dot(velocity).abs().greater(f64::MIN_POSITIVE);
        Self { sample, u, slope }
    }
}

/// Whether no further sample is needed between two.
#[inline(always)]
fn is_resolved(from: &Match, to: &Match, sign: f64, tolerance: f64) -> bool {
    let (a, b) = (&from.sample, &to.sample);
    let (chord, width) = (b.point - a.point, b.t - a.t);
    // Beside a short handle the tangent turns otherwise than its rates at both samples predict.
    let residual = a.tangent.cross(b.tangent) - (a.turning + b.turning) / 2.0 * width;
    let is_predicted = residual.squared() * chord.square() <= (RESIDUAL_SHARE * tolerance).squared();
    // An error with the slopes s and s′ at the ends of a step of length l bulges by about l·(s − s′)/8.
    let is_flat = ((from.slope - to.slope) / 8.0).squared() * chord.square() <= (HIDDEN_SHARE * tolerance).squared();
    // A cubic motion can turn back only if its speeds at the ends sum to over three times its mean speed.
    let has_no_fold = sign * ((a.speed + b.speed) * width / 3.0 - chord.dot(a.tangent)) <= HIDDEN_SHARE * tolerance;
    is_predicted & is_flat & has_no_fold & (to.u - from.u <= MAX_SAMPLE_GAP)
}

/// A cubic that is close at the samples.
struct Trial<'a> {
    parallel: &'a Parallel<'a>,
    polynomial: CubicPolynomial<f64>,
    sign: f64,
    tolerance: f64,
}

impl Trial<'_> {
    /// Takes more samples between two until every step is resolved.
    fn holds_between(&self, from: &Match, to: &Match, halvings: u32) -> bool {
        if is_resolved(from, to, self.sign, self.tolerance) {
            return true;
        }
        let sample = self.parallel.at((from.sample.t + to.sample.t) / 2.0);
        let u =
            (0..PROJECTION_STEPS).fold((from.u + to.u) / 2.0, |u, _| project(&self.polynomial, u, &sample, self.sign));
        let middle = Match::new(&self.polynomial, sample, u);
        (sample.point - self.polynomial.eval(u)).square() <= (SAMPLED_SHARE * self.tolerance).squared()
            && halvings < MAX_HALVINGS
            && self.holds_between(from, &middle, halvings + 1)
            && self.holds_between(&middle, to, halvings + 1)
    }
}

/// One Newton step along a cubic towards a sample's normal.
#[inline(always)]
fn project(cubic: &CubicPolynomial<f64>, u: f64, sample: &ParallelPoint, sign: f64) -> f64 {
    let speed = velocity(cubic, u).dot(sample.tangent) * sign;
    let behind = (sample.point - cubic.eval(u)).dot(sample.tangent) * sign;
    (u + behind / speed.greater(behind.abs() / MAX_NEWTON_STEP).greater(f64::MIN_POSITIVE)).within_unit()
}

#[inline(always)]
fn velocity(cubic: &CubicPolynomial<f64>, u: f64) -> Point<f64> {
    cubic.c1 + (cubic.c2 * 2.0 + cubic.c3 * (3.0 * u)) * u
}
