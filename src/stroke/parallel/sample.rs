//! The true parallel of a piece: its points, its speed and where it folds.

use super::pieces::RegularPiece;
use crate::curve::CubicPolynomial;
use crate::numeric::{Lanes, Point, PointLanes, Scalar};

/// An interval is sampled at this many equal steps.
pub(crate) const STEPS: usize = 8;

pub(crate) const FRACTIONS: [f64; STEPS + 1] = [0.0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1.0];

/// The edge of a fold is found to this share of a negligible gap. The interval beside it must not seem to fold.
/// At a half, wide strokes of real glyphs get holes.
const EDGE_SHARE: f64 = 1.0 / 8.0;

/// Every third step towards the edge of a fold is a bisection, so these narrow it by 2³⁰ at least.
const MAX_EDGE_STEPS: usize = 90;

/// A secant step at the part p of its bracket errs in proportion to p·(1 − p). It stops short by this multiple of that,
/// so that it mostly lands inside the fold.
const SECANT_BIAS: f64 = 0.2;

/// A step keeps this share of its bracket from the ends, where it would learn nothing.
const MIN_PART: f64 = 0.01;

/// A point of the parallel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ParallelPoint {
    pub(crate) t: f64,
    pub(crate) point: Point<f64>,
    /// The unit tangent of the piece.
    pub(crate) tangent: Point<f64>,
    /// The parallel's velocity along `tangent`. It is negative in a *fold*, where the curve bends tighter than the
    /// radius.
    pub(crate) speed: f64,
    /// The rate at which the tangent turns.
    pub(crate) turning: f64,
}

impl ParallelPoint {
    pub(crate) fn is_in_fold(&self) -> bool {
        self.speed < 0.0
    }
}

type StepLanes = Lanes<f64, STEPS>;

/// The samples of an interval. All but the last are stored field by field, in one whole vector each.
#[repr(C, align(64))]
pub(crate) struct ParallelSamples {
    ts: StepLanes,
    points: PointLanes<f64, STEPS>,
    tangents: PointLanes<f64, STEPS>,
    pub(crate) speeds: StepLanes,
    turnings: StepLanes,
    pub(crate) end: ParallelPoint,
}

impl ParallelSamples {
    #[inline(always)]
    pub(crate) fn ending_at(end: ParallelPoint) -> Self {
        let (zeros, origins) = (Lanes::zero(), PointLanes::zero());
        Self { ts: zeros, points: origins, tangents: origins, speeds: zeros, turnings: zeros, end }
    }

    #[inline(always)]
    pub(crate) fn get(&self, i: usize) -> ParallelPoint {
        if i == STEPS {
            return self.end;
        }
        ParallelPoint {
            t: self.ts[i],
            point: self.points.get(i),
            tangent: self.tangents.get(i),
            speed: self.speeds[i],
            turning: self.turnings[i],
        }
    }

    #[inline(always)]
    fn set(&mut self, i: usize, sample: &ParallelPoint) {
        (self.ts[i], self.speeds[i], self.turnings[i]) = (sample.t, sample.speed, sample.turning);
        self.points.set(i, sample.point);
        self.tangents.set(i, sample.tangent);
    }
}

/// The curve at `radius` to the left of a piece.
pub(crate) struct Parallel<'a> {
    pub(crate) piece: &'a RegularPiece,
    pub(crate) radius: f64,
    polynomial: CubicPolynomial<f64>,
}

impl<'a> Parallel<'a> {
    pub(crate) fn new(piece: &'a RegularPiece, radius: f64) -> Self {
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

    pub(crate) fn start(&self) -> ParallelPoint {
        self.at_node(0.0, self.piece.curve.p0, self.piece.start.tangent)
    }

    pub(crate) fn end(&self) -> ParallelPoint {
        self.at_node(1.0, self.piece.curve.p3, self.piece.end.tangent)
    }

    #[inline(always)]
    fn at_node(&self, t: f64, node: Point<f64>, tangent: Point<f64>) -> ParallelPoint {
        let turning = self.turning(t);
        let speed = self.piece.curve.derivative(t).dot(tangent) - self.radius * turning;
        ParallelPoint { t, point: node + tangent.left() * self.radius, tangent, speed, turning }
    }

    #[inline(always)]
    pub(crate) fn at(&self, t: f64) -> ParallelPoint {
        let sample = self.in_motion(t);
        if sample.speed.is_finite() { sample } else { self.at_rest(t) }
    }

    /// Not finite where the curve stands still.
    #[inline(always)]
    fn in_motion(&self, t: f64) -> ParallelPoint {
        let velocity = self.piece.curve.derivative(t);
        let speed = velocity.norm();
        let inverse = speed.recip();
        let tangent = velocity * inverse;
        let turning = tangent.cross(self.polynomial.c2 * 2.0 + self.polynomial.c3 * (6.0 * t)) * inverse;
        let point = self.polynomial.eval(t) + tangent.left() * self.radius;
        ParallelPoint { t, point, tangent, speed: speed - self.radius * turning, turning }
    }

    /// Fills in the samples at equal steps from `start` to their end.
    #[inline(always)]
    pub(crate) fn sample(&self, start: &ParallelPoint, samples: &mut ParallelSamples) {
        // Local copies, so that the compiler can see that the stores change nothing that the loop reads.
        let (piece, start, width) = (*self.piece, *start, samples.end.t - start.t);
        let parallel = Parallel { piece: &piece, ..*self };
        for i in 0..STEPS {
            samples.set(i, &parallel.in_motion(start.t + width * FRACTIONS[i]));
        }
        // The start may be a node with a retracted handle, where only its own sample has the tangent.
        samples.set(0, &start);
        if !samples.speeds.0.iter().fold(true, |finite, speed| finite & speed.is_finite()) {
            self.resample_stops(samples);
        }
    }

    #[cold]
    fn resample_stops(&self, samples: &mut ParallelSamples) {
        (1..STEPS).for_each(|i| samples.set(i, &self.at(samples.ts[i])));
    }

    #[cold]
    fn at_rest(&self, t: f64) -> ParallelPoint {
        let tangent = self.piece.curve.tangent(t).unwrap_or(self.piece.start.tangent);
        let (point, turning) = (self.piece.curve.eval(t) + tangent.left() * self.radius, self.turning(t));
        ParallelPoint { t, point, tangent, speed: -self.radius * turning, turning }
    }

    /// The point of the piece itself.
    pub(crate) fn foot(&self, sample: &ParallelPoint) -> Point<f64> {
        self.piece.curve.eval(sample.t)
    }

    /// The centre of curvature, for a sample in a fold. The parallel circles it at the rate of the turning.
    pub(crate) fn center(&self, sample: &ParallelPoint) -> Point<f64> {
        let depth = (-sample.speed / (self.radius * sample.turning)).within_unit();
        sample.point - sample.tangent.left() * (self.radius * depth)
    }

    /// Where a fold begins or ends between two samples, taken just inside it.
    pub(crate) fn fold_edge(&self, a: ParallelPoint, b: ParallelPoint, gap: f64) -> ParallelPoint {
        let (mut inside, mut outside) = if a.is_in_fold() { (a, b) } else { (b, a) };
        for step in 0..MAX_EDGE_STEPS {
            let secant = inside.speed / (inside.speed - outside.speed);
            let left_over = secant * (outside.t - inside.t).abs() * -inside.speed;
            if left_over <= EDGE_SHARE * gap && inside.t != a.t && inside.t != b.t {
                break;
            }
            let biased = (secant - SECANT_BIAS * secant * (1.0 - secant)).within(MIN_PART, 1.0 - MIN_PART);
            let part = if step % 3 < 2 { biased } else { 0.5 };
            let middle = self.at(inside.t + (outside.t - inside.t) * part);
            *(if middle.is_in_fold() { &mut inside } else { &mut outside }) = middle;
        }
        ParallelPoint { speed: 0.0, ..inside }
    }
}
