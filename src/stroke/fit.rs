//! One cubic for a stretch of an offset curve.
//!
//! The error is an estimate: it is measured at samples, more of them where the offset has fine detail, and held
//! a margin below the tolerance.

use super::parallel::{FRACTIONS, Offset, STEPS, Station, Stations};
use super::pieces::Curve;
use crate::curve::CubicPolynomial;
use crate::numeric::{Scalar, solve_symmetric};

/// The share of the tolerance that the samples may use. The rest is for what lies between them, for gaps that
/// are not drawn and for retracted handles.
const SHARE: f64 = 0.72;

/// A cubic through the stations that runs along (`sign` 1) or against (−1) their tangents, if one is close enough.
#[inline(always)]
pub(super) fn fit(offset: &Offset, stations: &Stations, sign: f64, tolerance: f64) -> Option<Curve> {
    let (curve, us) = fit_handles(stations, sign, tolerance)?;
    let ([a, b, c], chord) = (curve.sides(), curve.p3 - curve.p0);
    let (a, b, c) = (a.dot(chord), b.dot(chord), c.dot(chord));
    let advances = a >= 0.0 && c >= 0.0 && (b >= 0.0 || b * b <= a * c);
    let mut unclear = [0u32; STEPS];
    for i in 0..STEPS {
        unclear[i] = u32::from(!is_plain([&stations.get(i), &stations.get(i + 1)], [us[i], us[i + 1]], tolerance));
    }
    let trial = Trial { offset, polynomial: curve.to_polynomial(), sign, tolerance };
    let is_close = |i: usize| {
        unclear[i] == 0 || trial.holds_between([&stations.get(i), &stations.get(i + 1)], [us[i], us[i + 1]], 0)
    };
    (advances && (unclear == [0; STEPS] || (0..STEPS).all(is_close))).then_some(curve)
}

/// The cubic that is close at the stations, by least squares on its handle lengths, and their parameters on it.
#[inline(always)]
fn fit_handles(stations: &Stations, sign: f64, tolerance: f64) -> Option<(Curve, [f64; STEPS + 1])> {
    let (start, end) = (stations.get(0), stations.get(STEPS));
    let directions = [start.tangent * sign, end.tangent * -sign];
    let (longest, third) = ((end.point - start.point).norm(), sign * (end.t - start.t) / 3.0);
    // Matching the velocities at the ends is enough where the radius is small.
    let mut lengths = [(start.speed * third).within(0.0, longest), (end.speed * third).within(0.0, longest)];
    let mut us = FRACTIONS;
    let (allowed, mut previous) = ((SHARE * tolerance).squared(), f64::INFINITY);
    for round in 0..6 {
        let (p1, p2) = (start.point + directions[0] * lengths[0], end.point + directions[1] * lengths[1]);
        let curve = Curve { p0: start.point, p1, p2, p3: end.point };
        let polynomial = curve.to_polynomial();
        let (mut misses, mut offs) = ([0.0; STEPS], [0.0; STEPS]);
        for i in 0..STEPS {
            let station = stations.get(i);
            us[i] = slide(&polynomial, us[i], &station, sign);
            let miss = station.point - polynomial.eval(us[i]);
            (misses[i], offs[i]) = (miss.square(), station.tangent.cross(miss));
        }
        if misses.iter().fold(true, |close, &miss| close & (miss <= allowed)) {
            return Some((curve, us));
        }

        let across = offs.iter().fold(0.0, |largest, off| off.squared().greater(largest));
        if round > 1 && across > allowed && (across > 0.7 * previous || across > 100.0 * allowed) {
            return None;
        }
        previous = across;
        if across > allowed / 2.0 {
            let mut weights = [[0.0; STEPS]; 2];
            for i in 0..STEPS {
                let (u, tangent) = (us[i], stations.get(i).tangent * (3.0 * us[i] * (1.0 - us[i])));
                (weights[0][i], weights[1][i]) =
                    ((1.0 - u) * tangent.cross(directions[0]), u * tangent.cross(directions[1]));
            }
            let [first, last] = &weights;
            // The damping holds back the trade of one handle for the other, which barely changes the shape.
            let (squares, mut steps) = ([dot(first, first), dot(last, last)], [dot(first, &offs), dot(last, &offs)]);
            let damping = 2e-3 * (squares[0] + squares[1]);
            solve_symmetric(&mut [squares[0] + damping, dot(first, last), 0.0, squares[1] + damping], &mut steps);
            lengths = [(lengths[0] + steps[0]).within(0.0, longest), (lengths[1] + steps[1]).within(0.0, longest)];
        }
    }
    None
}

#[inline(always)]
fn dot(a: &[f64; STEPS], b: &[f64; STEPS]) -> f64 {
    let pair = |i: usize| a[i] * b[i] + a[i + 4] * b[i + 4];
    (pair(0) + pair(2)) + (pair(1) + pair(3))
}

/// Whether two stations tell the whole story of what lies between them. They do not where the turning is other
/// than its rates at both suggest, as beside a short handle, or where the cubic has a long way to go.
#[inline(always)]
fn is_plain([a, b]: [&Station; 2], us: [f64; 2], tolerance: f64) -> bool {
    let surprise = a.tangent.cross(b.tangent) - (a.turning + b.turning) / 2.0 * (b.t - a.t);
    (surprise.squared() * (b.point - a.point).square() <= tolerance.squared() / 4.0) & (us[1] - us[0] <= 0.2)
}

/// A cubic that is close at the stations.
struct Trial<'a> {
    offset: &'a Offset<'a>,
    polynomial: CubicPolynomial<f64>,
    sign: f64,
    tolerance: f64,
}

impl Trial<'_> {
    /// Takes more samples between two stations until all is plain.
    fn holds_between(&self, [a, b]: [&Station; 2], us: [f64; 2], depth: u32) -> bool {
        if is_plain([a, b], us, self.tolerance) {
            return true;
        }
        let middle = self.offset.at((a.t + b.t) / 2.0);
        let u = (0..3).fold((us[0] + us[1]) / 2.0, |u, _| slide(&self.polynomial, u, &middle, self.sign));
        (middle.point - self.polynomial.eval(u)).square() <= (SHARE * self.tolerance).squared()
            && depth < 8
            && self.holds_between([a, &middle], [us[0], u], depth + 1)
            && self.holds_between([&middle, b], [u, us[1]], depth + 1)
    }
}

/// One Newton step along a cubic towards a station's normal.
#[inline(always)]
fn slide(cubic: &CubicPolynomial<f64>, u: f64, station: &Station, sign: f64) -> f64 {
    let pace = (cubic.c1 + (cubic.c2 * 2.0 + cubic.c3 * (3.0 * u)) * u).dot(station.tangent) * sign;
    let behind = (station.point - cubic.eval(u)).dot(station.tangent) * sign;
    (u + behind / pace.greater(4.0 * behind.abs()).greater(f64::MIN_POSITIVE)).within_unit()
}
