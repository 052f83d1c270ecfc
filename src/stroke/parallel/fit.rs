//! One cubic for a stretch of an offset curve.
//!
//! The cubic has the ends and the end tangents of the stretch, and least squares choose the lengths of its handles.
//! The error is an estimate: it is measured at samples, more of them where the offset has fine detail, and held
//! a margin below the tolerance.

use super::sample::{FRACTIONS, Offset, STEPS, Station, Stations};
use crate::curve::CubicPolynomial;
use crate::numeric::{Point, Scalar, solve_symmetric};
use crate::stroke::frame::{Curve, SAMPLED_SHARE};

/// A fit that takes more rounds than this costs more time than a split.
const MAX_ROUNDS: usize = 6;

/// After this many rounds a fit is given up if its squared error is hopeless, or has stalled.
const TRIAL_ROUNDS: usize = 2;

/// A squared error over this multiple of the allowed one is hopeless.
const HOPELESS: f64 = 100.0;

/// A round that leaves more than this share of the squared error has stalled.
const STALLED: f64 = 0.7;

/// Below this share of the allowed squared error, the handles stay and only the parameters move.
const SETTLED: f64 = 0.2;

/// Holds back the trade of one handle for the other, which barely changes the shape. More slows the fit.
const DAMPING: f64 = 2e-3;

/// The longest Newton step along the cubic, which keeps a slow end from throwing a parameter far off.
const MAX_SLIDE: f64 = 0.25;

/// The Newton steps that bring a further sample onto its normal from halfway between its neighbours.
const SLIDES: usize = 3;

/// The most of the cubic's parameter that may lie between two samples. Equal steps have 1/8.
const MAX_UNSEEN: f64 = 0.2;

/// The share of the tolerance for turning that two samples do not foretell, times the distance between them.
const SURPRISE_SHARE: f64 = 0.5;

/// How often the step between two stations is halved for further samples, before the stretch is split instead.
const MAX_HALVINGS: u32 = 8;

/// Whether a cubic runs along the tangents of the piece or against them.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Travel {
    Forwards,
    Backwards,
}

/// A cubic through the stations, if one is close enough.
#[inline(always)]
pub(crate) fn fit(offset: &Offset, stations: &Stations, travel: Travel, tolerance: f64) -> Option<Curve> {
    let sign = if travel == Travel::Forwards { 1.0 } else { -1.0 };
    let (curve, us) = fit_handles(stations, sign, tolerance)?;
    let sample = |i: usize| Sample { station: stations.get(i), u: us[i] };
    let mut unclear = [0u32; STEPS];
    for i in 0..STEPS {
        unclear[i] = u32::from(!is_plain(&sample(i), &sample(i + 1), tolerance));
    }
    let trial = Trial { offset, polynomial: curve.to_polynomial(), sign, tolerance };
    let is_close = |i: usize| unclear[i] == 0 || trial.holds_between(&sample(i), &sample(i + 1), 0);
    (advances(&curve) && (unclear == [0; STEPS] || (0..STEPS).all(is_close))).then_some(curve)
}

/// Whether the curve never moves back along its chord, and so has no loop or hook.
#[inline(always)]
fn advances(curve: &Curve) -> bool {
    let ([a, b, c], chord) = (curve.sides(), curve.p3 - curve.p0);
    let (a, b, c) = (a.dot(chord), b.dot(chord), c.dot(chord));
    a >= 0.0 && c >= 0.0 && (b >= 0.0 || b * b <= a * c)
}

/// The cubic that is close at the stations, and their parameters on it.
#[inline(always)]
fn fit_handles(stations: &Stations, sign: f64, tolerance: f64) -> Option<(Curve, [f64; STEPS + 1])> {
    let (start, end) = (stations.get(0), stations.get(STEPS));
    let (longest, third) = ((end.point - start.point).norm(), sign * (end.t - start.t) / 3.0);
    // Matching the velocities at the ends is enough where the radius is small.
    let handle =
        |station: &Station, direction| Handle { direction, length: (station.speed * third).within(0.0, longest) };
    let (mut first, mut last) = (handle(&start, start.tangent * sign), handle(&end, end.tangent * -sign));
    let mut us = FRACTIONS;
    let (allowed, mut previous) = ((SAMPLED_SHARE * tolerance).squared(), f64::INFINITY);
    for round in 0..MAX_ROUNDS {
        let curve = Curve { p0: start.point, p1: first.tip(start.point), p2: last.tip(end.point), p3: end.point };
        let polynomial = curve.to_polynomial();
        let (mut squares, mut across) = ([0.0; STEPS], [0.0; STEPS]);
        for i in 0..STEPS {
            let station = stations.get(i);
            us[i] = slide(&polynomial, us[i], &station, sign);
            let miss = station.point - polynomial.eval(us[i]);
            (squares[i], across[i]) = (miss.square(), station.tangent.cross(miss));
        }
        if squares.iter().fold(true, |close, &square| close & (square <= allowed)) {
            return Some((curve, us));
        }

        let error = across.iter().fold(0.0, |largest, miss| miss.squared().greater(largest));
        if round >= TRIAL_ROUNDS && error > allowed && (error > STALLED * previous || error > HOPELESS * allowed) {
            return None;
        }
        previous = error;
        if error > SETTLED * allowed {
            let [first_step, last_step] = handle_steps(stations, &us, &across, first.direction, last.direction);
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

/// The changes in the lengths of the handles that best take away the misses across the offset.
#[inline(always)]
fn handle_steps(
    stations: &Stations,
    us: &[f64; STEPS + 1],
    misses: &[f64; STEPS],
    first_direction: Point<f64>,
    last_direction: Point<f64>,
) -> [f64; 2] {
    let (mut first, mut last) = ([0.0; STEPS], [0.0; STEPS]);
    for i in 0..STEPS {
        let (u, tangent) = (us[i], stations.get(i).tangent * (3.0 * us[i] * (1.0 - us[i])));
        (first[i], last[i]) = ((1.0 - u) * tangent.cross(first_direction), u * tangent.cross(last_direction));
    }
    let (first_square, last_square) = (dot(&first, &first), dot(&last, &last));
    let (damping, mut steps) = (DAMPING * (first_square + last_square), [dot(&first, misses), dot(&last, misses)]);
    solve_symmetric(&mut [first_square + damping, dot(&first, &last), 0.0, last_square + damping], &mut steps);
    steps
}

#[inline(always)]
fn dot(a: &[f64; STEPS], b: &[f64; STEPS]) -> f64 {
    let pair = |i: usize| a[i] * b[i] + a[i + 4] * b[i + 4];
    (pair(0) + pair(2)) + (pair(1) + pair(3))
}

/// A station, and the parameter of the cubic beside it.
struct Sample {
    station: Station,
    u: f64,
}

/// Whether two samples tell the whole story of what lies between them. They do not where the turning is other
/// than its rates at both suggest, as beside a short handle, or where the cubic has a long way to go.
#[inline(always)]
fn is_plain(from: &Sample, to: &Sample, tolerance: f64) -> bool {
    let (a, b) = (&from.station, &to.station);
    let surprise = a.tangent.cross(b.tangent) - (a.turning + b.turning) / 2.0 * (b.t - a.t);
    let is_foretold = surprise.squared() * (b.point - a.point).square() <= (SURPRISE_SHARE * tolerance).squared();
    is_foretold & (to.u - from.u <= MAX_UNSEEN)
}

/// A cubic that is close at the stations.
struct Trial<'a> {
    offset: &'a Offset<'a>,
    polynomial: CubicPolynomial<f64>,
    sign: f64,
    tolerance: f64,
}

impl Trial<'_> {
    /// Takes more samples between two until all is plain.
    fn holds_between(&self, from: &Sample, to: &Sample, halvings: u32) -> bool {
        if is_plain(from, to, self.tolerance) {
            return true;
        }
        let station = self.offset.at((from.station.t + to.station.t) / 2.0);
        let u = (0..SLIDES).fold((from.u + to.u) / 2.0, |u, _| slide(&self.polynomial, u, &station, self.sign));
        let middle = Sample { station, u };
        (station.point - self.polynomial.eval(u)).square() <= (SAMPLED_SHARE * self.tolerance).squared()
            && halvings < MAX_HALVINGS
            && self.holds_between(from, &middle, halvings + 1)
            && self.holds_between(&middle, to, halvings + 1)
    }
}

/// One Newton step along a cubic towards a station's normal.
#[inline(always)]
fn slide(cubic: &CubicPolynomial<f64>, u: f64, station: &Station, sign: f64) -> f64 {
    let pace = (cubic.c1 + (cubic.c2 * 2.0 + cubic.c3 * (3.0 * u)) * u).dot(station.tangent) * sign;
    let behind = (station.point - cubic.eval(u)).dot(station.tangent) * sign;
    (u + behind / pace.greater(behind.abs() / MAX_SLIDE).greater(f64::MIN_POSITIVE)).within_unit()
}
