//! The true offset curve, sampled.

use super::pieces::Piece;
use crate::curve::CubicPolynomial;
use crate::numeric::{Point, Scalar};

/// A stretch is sampled at this many equal steps.
pub(super) const STEPS: usize = 8;

pub(super) const FRACTIONS: [f64; STEPS + 1] = [0.0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1.0];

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
    pub(super) turning: f64,
}

/// The stations of a stretch, stored field by field for vector instructions.
pub(super) struct Stations {
    columns: [[f64; STEPS + 1]; 7],
}

impl Stations {
    #[inline(always)]
    pub(super) fn get(&self, i: usize) -> Station {
        let [t, x, y, along_x, along_y, speed, turning] = &self.columns;
        Station {
            t: t[i],
            point: Point([x[i], y[i]]),
            tangent: Point([along_x[i], along_y[i]]),
            speed: speed[i],
            turning: turning[i],
        }
    }

    #[inline(always)]
    fn set(&mut self, i: usize, &Station { t, point, tangent, speed, turning }: &Station) {
        let values = [t, point.x(), point.y(), tangent.x(), tangent.y(), speed, turning];
        let [a, b, c, d, e, f, g] = &mut self.columns;
        [a[i], b[i], c[i], d[i], e[i], f[i], g[i]] = values;
    }

    #[inline(always)]
    pub(super) fn speeds(&self) -> &[f64; STEPS + 1] {
        &self.columns[5]
    }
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

    pub(super) fn at(&self, t: f64) -> Station {
        let station = self.in_motion(t);
        if station.speed.is_finite() { station } else { self.at_rest(t) }
    }

    /// Not finite where the curve stands still.
    #[inline(always)]
    fn in_motion(&self, t: f64) -> Station {
        let velocity = self.piece.curve.derivative(t);
        let speed = velocity.norm();
        let inverse = speed.recip();
        let tangent = velocity * inverse;
        let turning = tangent.cross(self.polynomial.c2 * 2.0 + self.polynomial.c3 * (6.0 * t)) * inverse;
        let point = self.polynomial.eval(t) + tangent.left() * self.radius;
        Station { t, point, tangent, speed: speed - self.radius * turning, turning }
    }

    /// The stations at equal steps from one to another.
    #[inline(always)]
    pub(super) fn stations(&self, start: &Station, end: &Station) -> Stations {
        let mut stations = Stations { columns: [[0.0; STEPS + 1]; 7] };
        // Local copies, so that the compiler can see that the stores change nothing that the loop reads.
        let (piece, from, width) = (*self.piece, start.t, end.t - start.t);
        let offset = Offset { piece: &piece, ..*self };
        for i in 0..STEPS {
            stations.set(i, &offset.in_motion(from + width * FRACTIONS[i]));
        }
        stations.set(0, start);
        stations.set(STEPS, end);
        if !stations.speeds().iter().sum::<f64>().is_finite() {
            (1..STEPS).for_each(|i| stations.set(i, &self.at(stations.get(i).t)));
        }
        stations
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
}
