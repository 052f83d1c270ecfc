//! The true offset curve, sampled.

use core::hint::select_unpredictable;

use super::pieces::Piece;
use crate::curve::CubicPolynomial;
use crate::numeric::{Point, Scalar};

/// A stretch is sampled at this many equal steps.
pub(crate) const STEPS: usize = 8;

pub(crate) const FRACTIONS: [f64; STEPS + 1] = [0.0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1.0];

/// The edge of a fold is found to this share of a negligible gap. The stretch beside it must not seem to fold.
/// At a half, wide strokes of real glyphs get holes.
const EDGE_SHARE: f64 = 1.0 / 8.0;

/// Every third step towards the edge of a fold is a bisection, so these narrow it by 2³⁰ at least.
const MAX_EDGE_STEPS: usize = 90;

/// A secant step at the part p of its bracket errs in proportion to p·(1 − p). It stops short by this multiple of that,
/// so that it mostly lands inside the fold.
const LEAN: f64 = 0.2;

/// A step keeps this share of its bracket from the ends, where it would learn nothing.
const MIN_PART: f64 = 0.01;

/// A point of the offset curve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Station {
    pub(crate) t: f64,
    pub(crate) point: Point<f64>,
    /// The unit tangent of the curve that is offset.
    pub(crate) tangent: Point<f64>,
    /// The offset's velocity along `tangent`. It is negative in a *fold*, where the curve bends tighter than the radius.
    pub(crate) speed: f64,
    /// The rate at which the tangent turns.
    pub(crate) turning: f64,
}

impl Station {
    pub(crate) fn is_in_fold(&self) -> bool {
        self.speed < 0.0
    }
}

type Column = [f64; STEPS];

/// The stations of a stretch. All but the last are stored field by field, in one whole vector each.
#[repr(C, align(64))]
pub(crate) struct Stations {
    ts: Column,
    xs: Column,
    ys: Column,
    tangent_xs: Column,
    tangent_ys: Column,
    pub(crate) speeds: Column,
    turnings: Column,
    pub(crate) end: Station,
}

impl Stations {
    #[inline(always)]
    pub(crate) fn ending_at(end: Station) -> Self {
        let zeros = [0.0; STEPS];
        Self {
            ts: zeros,
            xs: zeros,
            ys: zeros,
            tangent_xs: zeros,
            tangent_ys: zeros,
            speeds: zeros,
            turnings: zeros,
            end,
        }
    }

    #[inline(always)]
    pub(crate) fn get(&self, i: usize) -> Station {
        if i == STEPS {
            return self.end;
        }
        Station {
            t: self.ts[i],
            point: Point([self.xs[i], self.ys[i]]),
            tangent: Point([self.tangent_xs[i], self.tangent_ys[i]]),
            speed: self.speeds[i],
            turning: self.turnings[i],
        }
    }

    #[inline(always)]
    fn set(&mut self, i: usize, station: &Station) {
        (self.ts[i], self.speeds[i], self.turnings[i]) = (station.t, station.speed, station.turning);
        [self.xs[i], self.ys[i]] = station.point.0;
        [self.tangent_xs[i], self.tangent_ys[i]] = station.tangent.0;
    }
}

/// The curve at `radius` to the left of a piece.
pub(crate) struct Offset<'a> {
    pub(crate) piece: &'a Piece,
    pub(crate) radius: f64,
    polynomial: CubicPolynomial<f64>,
}

impl<'a> Offset<'a> {
    pub(crate) fn new(piece: &'a Piece, radius: f64) -> Self {
        Self { piece, radius, polynomial: piece.curve.to_polynomial() }
    }

    /// The rate at which the tangent turns.
    #[inline(always)]
    fn turning(&self, t: f64) -> f64 {
        let (velocity, acceleration) = (self.piece.curve.derivative(t), self.piece.curve.second_derivative(t));
        if velocity.square() > f64::MIN_POSITIVE {
            return velocity.cross(acceleration) / velocity.square();
        }
        3.0 * acceleration.cross(self.polynomial.c3) / acceleration.square().max(f64::MIN_POSITIVE)
    }

    pub(crate) fn start(&self) -> Station {
        self.at_node(0.0, self.piece.curve.p0, self.piece.start.tangent)
    }

    pub(crate) fn end(&self) -> Station {
        self.at_node(1.0, self.piece.curve.p3, self.piece.end.tangent)
    }

    #[inline(always)]
    fn at_node(&self, t: f64, node: Point<f64>, tangent: Point<f64>) -> Station {
        let turning = self.turning(t);
        let speed = self.piece.curve.derivative(t).dot(tangent) - self.radius * turning;
        Station { t, point: node + tangent.left() * self.radius, tangent, speed, turning }
    }

    #[inline(always)]
    pub(crate) fn at(&self, t: f64) -> Station {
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

    /// Fills in the stations at equal steps from `start` to their end.
    #[inline(always)]
    pub(crate) fn sample(&self, start: &Station, stations: &mut Stations) {
        // Local copies, so that the compiler can see that the stores change nothing that the loop reads.
        let (piece, start, width) = (*self.piece, *start, stations.end.t - start.t);
        let offset = Offset { piece: &piece, ..*self };
        for i in 0..STEPS {
            // Storing the start apart would hold up the vector loads that follow.
            let station = offset.in_motion(start.t + width * FRACTIONS[i]);
            let pick = |of_start: f64, computed: f64| select_unpredictable(station.t == start.t, of_start, computed);
            let (point, tangent) = (start.point.zip(station.point, pick), start.tangent.zip(station.tangent, pick));
            let (speed, turning) = (pick(start.speed, station.speed), pick(start.turning, station.turning));
            stations.set(i, &Station { t: station.t, point, tangent, speed, turning });
        }
        if !stations.speeds.iter().fold(true, |finite, speed| finite & speed.is_finite()) {
            self.mend(stations);
        }
    }

    #[cold]
    fn mend(&self, stations: &mut Stations) {
        (1..STEPS).for_each(|i| stations.set(i, &self.at(stations.ts[i])));
    }

    #[cold]
    fn at_rest(&self, t: f64) -> Station {
        let tangent = self.piece.curve.tangent(t).unwrap_or(self.piece.start.tangent);
        let (point, turning) = (self.piece.curve.eval(t) + tangent.left() * self.radius, self.turning(t));
        Station { t, point, tangent, speed: -self.radius * turning, turning }
    }

    /// The point of the piece itself.
    pub(crate) fn foot(&self, station: &Station) -> Point<f64> {
        self.piece.curve.eval(station.t)
    }

    /// The centre of curvature, for a station in a fold. The offset circles it at the rate of the turning.
    pub(crate) fn center(&self, station: &Station) -> Point<f64> {
        let depth = (-station.speed / (self.radius * station.turning)).within_unit();
        station.point - station.tangent.left() * (self.radius * depth)
    }

    /// Where a fold begins or ends between two stations, taken just inside it.
    pub(crate) fn fold_edge(&self, a: Station, b: Station, gap: f64) -> Station {
        let (mut inside, mut outside) = if a.is_in_fold() { (a, b) } else { (b, a) };
        for step in 0..MAX_EDGE_STEPS {
            let secant = inside.speed / (inside.speed - outside.speed);
            let left_over = secant * (outside.t - inside.t).abs() * -inside.speed;
            if left_over <= EDGE_SHARE * gap && inside.t != a.t && inside.t != b.t {
                break;
            }
            let leaning = (secant - LEAN * secant * (1.0 - secant)).within(MIN_PART, 1.0 - MIN_PART);
            let part = if step % 3 < 2 { leaning } else { 0.5 };
            let middle = self.at(inside.t + (outside.t - inside.t) * part);
            *(if middle.is_in_fold() { &mut inside } else { &mut outside }) = middle;
        }
        Station { speed: 0.0, ..inside }
    }
}
