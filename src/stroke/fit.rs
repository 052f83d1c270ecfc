//! One cubic for a stretch of an offset curve.
//!
//! The error is an estimate: it is measured at samples, which must be spread along the result, and held a margin
//! below the tolerance.

use super::pieces::{Curve, Piece};
use crate::curve::CubicPolynomial;
use crate::linear::solve_symmetric;
use crate::point::Point;
use crate::scalar::Scalar;

/// The samples of a stretch, with both ends.
pub(super) const STATIONS: usize = 9;

/// The share of the tolerance that the samples may use. The rest is for what lies between them, for gaps that
/// are not drawn and for retracted handles.
const SHARE: f64 = 0.72;

/// A point of the offset curve.
#[derive(Clone, Copy, Debug)]
pub(super) struct Station {
    pub(super) t: f64,
    pub(super) point: Point<f64>,
    /// The unit tangent of the curve that is offset.
    pub(super) tangent: Point<f64>,
    /// The offset's velocity along `tangent`. It is negative in a *fold*, where the curve bends tighter than the radius.
    pub(super) speed: f64,
    /// The rate at which the tangent turns.
    turning: f64,
}

/// The curve at `radius` to the left of a piece.
pub(super) struct Offset<'a> {
    pub(super) piece: &'a Piece,
    pub(super) radius: f64,
    polynomial: CubicPolynomial<f64>,
}

impl<'a> Offset<'a> {
    pub(super) fn new(piece: &'a Piece, radius: f64) -> Self {
        Self { piece, radius, polynomial: piece.curve.to_polynomial() }
    }

    /// The rate at which the tangent turns.
    fn turning(&self, t: f64) -> f64 {
        let (velocity, acceleration) = (self.piece.curve.derivative(t), self.piece.curve.second_derivative(t));
        if velocity.square() > f64::MIN_POSITIVE {
            return velocity.cross(acceleration) / velocity.square();
        }
        3.0 * acceleration.cross(self.polynomial.c3) / acceleration.square().max(f64::MIN_POSITIVE)
    }

    pub(super) fn end(&self, side: usize) -> Station {
        let (t, tangent, curve) = (side as f64, self.piece.tangents[side], &self.piece.curve);
        let turning = self.turning(t);
        let speed = curve.derivative(t).dot(tangent) - self.radius * turning;
        Station { t, point: [curve.p0, curve.p3][side] + tangent.left() * self.radius, tangent, speed, turning }
    }

    #[inline(always)]
    pub(super) fn at(&self, t: f64) -> Station {
        let (curve, CubicPolynomial { c2, c3, .. }) = (&self.piece.curve, self.polynomial);
        let velocity = curve.derivative(t);
        let speed = velocity.norm();
        if !(speed > 1e-150) {
            return self.at_rest(t);
        }
        let inverse = speed.recip();
        let tangent = velocity * inverse;
        let turning = tangent.cross(c2 * 2.0 + c3 * (6.0 * t)) * inverse;
        Station {
            t,
            point: curve.eval(t) + tangent.left() * self.radius,
            tangent,
            speed: speed - self.radius * turning,
            turning,
        }
    }

    #[cold]
    fn at_rest(&self, t: f64) -> Station {
        let tangent = self.piece.curve.tangent(t).unwrap_or(self.piece.tangents[0]);
        let (point, turning) = (self.piece.curve.eval(t) + tangent.left() * self.radius, self.turning(t));
        Station { t, point, tangent, speed: -self.radius * turning, turning }
    }

    /// The point of the piece itself.
    pub(super) fn foot(&self, station: &Station) -> Point<f64> {
        self.piece.curve.eval(station.t)
    }

    /// The centre of curvature, for a station in a fold.
    pub(super) fn center(&self, station: &Station) -> Point<f64> {
        let speed = self.piece.curve.derivative(station.t).norm();
        self.foot(station).toward(station.point, (speed / (speed - station.speed)).within_unit())
    }

    /// Where a fold begins or ends between two stations, taken just inside it.
    pub(super) fn fold_edge(&self, a: Station, b: Station, tolerance: f64) -> Station {
        let (mut inside, mut outside) = if a.speed < 0.0 { (a, b) } else { (b, a) };
        for step in 0..60 {
            if (outside.t - inside.t).abs() * (outside.speed - inside.speed) <= tolerance / 64.0
                && inside.t != a.t
                && inside.t != b.t
            {
                break;
            }
            // A secant step that leans inside, and every other time a bisection to be sure of progress.
            let part = if step % 2 == 0 { 0.99 * inside.speed / (inside.speed - outside.speed) } else { 0.5 };
            let middle = self.at(inside.t + (outside.t - inside.t) * part.within(0.01, 0.99));
            *(if middle.speed < 0.0 { &mut inside } else { &mut outside }) = middle;
        }
        Station { speed: 0.0, ..inside }
    }

    /// A cubic through the stations that runs along (`sign` 1) or against (−1) their tangents, if one is close enough.
    pub(super) fn fit(&self, stations: &[Station; STATIONS], sign: f64, tolerance: f64) -> Option<Curve> {
        let (curve, us) = fit_handles(stations, sign, tolerance)?;
        let trial = Trial { offset: self, polynomial: curve.to_polynomial(), sign, tolerance };
        let is_close = |i: usize| trial.holds_between([&stations[i], &stations[i + 1]], [us[i], us[i + 1]], 0);
        let [a, b, c] = curve.sides().map(|side| side.dot(curve.p3 - curve.p0));
        let advances = a >= 0.0 && c >= 0.0 && (b >= 0.0 || b * b <= a * c);
        (advances && (0..STATIONS - 1).all(is_close)).then_some(curve)
    }
}

/// A cubic that is close at the stations.
struct Trial<'a> {
    offset: &'a Offset<'a>,
    polynomial: CubicPolynomial<f64>,
    sign: f64,
    tolerance: f64,
}

impl Trial<'_> {
    /// Takes more samples between two stations where those do not tell the whole story: where the turning is not
    /// what its rates at both suggest, as beside a short handle, or where the cubic has a long way to go.
    fn holds_between(&self, [a, b]: [&Station; 2], us: [f64; 2], depth: u32) -> bool {
        let surprise = (a.tangent.cross(b.tangent) - (a.turning + b.turning) / 2.0 * (b.t - a.t)).abs();
        let is_plain = surprise.squared() * (b.point - a.point).square() <= self.tolerance.squared() / 4.0;
        if is_plain && us[1] - us[0] <= 0.2 {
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

/// The cubic that is close at the stations, by least squares on its handle lengths, and their parameters on it.
fn fit_handles(stations: &[Station; STATIONS], sign: f64, tolerance: f64) -> Option<(Curve, [f64; STATIONS])> {
    let (start, end, inner) = (&stations[0], &stations[STATIONS - 1], &stations[1..STATIONS - 1]);
    let directions = [start.tangent * sign, end.tangent * -sign];
    let chord = end.point - start.point;
    let longest = chord.norm();
    // Matching the velocities at the ends is enough where the radius is small.
    let mut lengths = [start, end].map(|station| (sign * station.speed * (end.t - start.t) / 3.0).within(0.0, longest));
    let mut us: [f64; STATIONS] = core::array::from_fn(|i| i as f64 / (STATIONS - 1) as f64);
    let mut previous = f64::INFINITY;
    for round in 0..6 {
        let handles = [directions[0] * lengths[0], directions[1] * lengths[1]];
        let curve = Curve { p0: start.point, p1: start.point + handles[0], p2: end.point + handles[1], p3: end.point };
        let polynomial = curve.to_polynomial();
        let (mut worst, mut across, mut matrix, mut steps) = (0.0, 0.0, [0.0; 4], [0.0; 2]);
        for (u, station) in us[1..].iter_mut().zip(inner) {
            *u = slide(&polynomial, *u, station, sign);
            let miss = station.point - polynomial.eval(*u);
            let (s, off) = (1.0 - *u, station.tangent.cross(miss));
            (worst, across) = (miss.square().greater(worst), (off * off).greater(across));
            let weights = [s * station.tangent.cross(directions[0]), *u * station.tangent.cross(directions[1])]
                .map(|w| w * 3.0 * s * *u);
            matrix = [
                matrix[0] + weights[0] * weights[0],
                matrix[1] + weights[0] * weights[1],
                0.0,
                matrix[3] + weights[1] * weights[1],
            ];
            steps = [steps[0] + weights[0] * off, steps[1] + weights[1] * off];
        }
        let allowed = (SHARE * tolerance).squared();
        if worst <= allowed {
            return Some((curve, us));
        }
        if round > 1 && across > allowed && (across > 0.7 * previous || across > 100.0 * allowed) {
            return None;
        }
        previous = across;
        if across > allowed / 2.0 {
            // The damping holds back the trade of one handle for the other, which barely changes the shape.
            let damping = 2e-3 * (matrix[0] + matrix[3]);
            (matrix[0], matrix[3]) = (matrix[0] + damping, matrix[3] + damping);
            solve_symmetric(&mut matrix, &mut steps);
            lengths = [0, 1].map(|side| (lengths[side] + steps[side]).within(0.0, longest));
        }
    }
    None
}
