//! Deciding what to do with an interval of a parallel.
//!
//! The questions come in order of cost. Does the curve move at all? Does the parallel turn back within the interval?
//! Does the curve keep to one heading, so that nothing can hide between the samples? Only then is the interval skipped,
//! taken as a fold or fitted. Whatever is left is split.

use super::pen::{Folds, Pen};
use crate::curve::casteljau;
use crate::numeric::{Point, Scalar};
use crate::stroke::frame::{Curve, Frame};
use crate::stroke::parallel::{MAX_TURN_COSINE, Parallel, ParallelPoint, ParallelSamples, STEPS, Travel, fit};

/// A curve that moves less than this share of a negligible gap stands still. Its parallel is then taken for an arc,
/// and is off by that much.
const STANDSTILL_SHARE: f64 = 0.25;

/// The narrowest interval in t whose samples are still several roundings apart.
const MIN_WIDTH: f64 = 1e-14;

/// The cosine of the widest angle between a side of an interval's control polygon and its heading: 73°. At 90° the
/// curve could stop, or turn round unseen between two samples.
const MAX_SIDE_COSINE: f64 = 0.3;

/// How far rounding moves a velocity, in units of ε times the longest side of the piece.
const VELOCITY_ROUNDING: f64 = 8.0;

/// Each part of a split has at least this share of the width, which bounds the depth.
const MIN_SPLIT_SHARE: f64 = 1.0 / 16.0;

pub(super) enum Step {
    /// It is too short to draw.
    Skip,
    /// The curve hardly moves, so all that the parallel does is turn.
    Turn,
    /// The parallel runs backwards. This holds its cubic, if the pen needs that and one is enough.
    Fold(Option<Curve>),
    /// One cubic is close enough.
    Draw(Curve),
    /// The two parts on either side of this sample are looked at in turn.
    Split(ParallelPoint),
}

impl Pen {
    #[inline(always)]
    pub(super) fn step(&self, parallel: &Parallel, start: &ParallelPoint, end: &ParallelPoint) -> Step {
        let interval = Between::new(parallel, start, end);
        if interval.stands_still(&self.frame) {
            return Step::Turn;
        }
        let mut samples = ParallelSamples::ending_at(*end);
        parallel.sample(start, &mut samples);
        let motion = Directions::of(&samples, self.frame.gap() / interval.width());
        if motion.forwards
            && motion.backwards
            && let Some(edge) = interval.fold_edge(&samples, &self.frame)
        {
            return Step::Split(edge);
        }
        if interval.keeps_heading() {
            let is_fold = !motion.forwards && runs_backwards(start, end);
            let travel = if is_fold { Travel::Backwards } else { Travel::Forwards };
            if self.is_at(end.point) && (0..STEPS).all(|i| self.is_at(samples.get(i).point)) {
                return Step::Skip;
            } else if is_fold && self.folds == Folds::Bypassed {
                return Step::Fold(None);
            }
            match fit(parallel, &samples, travel, self.frame.tolerance + interval.normal_noise()) {
                curve if is_fold && self.folds == Folds::Unwound => return Step::Fold(curve),
                Some(curve) => return Step::Draw(curve),
                None => {}
            }
        }
        Step::Split(parallel.at(halfway(&samples, self.frame.radius)))
    }
}

struct Between<'a> {
    parallel: &'a Parallel<'a>,
    start: &'a ParallelPoint,
    end: &'a ParallelPoint,
    /// The control points of a third of the piece's velocity, over this interval.
    sides: [Point<f64>; 3],
}

impl<'a> Between<'a> {
    #[inline(always)]
    fn new(parallel: &'a Parallel, start: &'a ParallelPoint, end: &'a ParallelPoint) -> Self {
        let mut sides = parallel.piece.curve.sides();
        if end.t - start.t < 1.0 {
            let (up_to_end, _) = casteljau::split(sides, end.t);
            (_, sides) = casteljau::split(up_to_end, start.t / end.t);
        }
        Self { parallel, start, end, sides }
    }

    #[inline(always)]
    fn width(&self) -> f64 {
        self.end.t - self.start.t
    }

    #[inline(always)]
    fn stands_still(&self, frame: &Frame) -> bool {
        let [first, middle, last] = self.sides;
        let moved = (first.magnitude() + middle.magnitude() + last.magnitude()) * self.width();
        moved <= STANDSTILL_SHARE * frame.gap() || self.width() < MIN_WIDTH
    }

    /// Where the first fold begins or ends, if that is strictly inside.
    #[inline(always)]
    fn fold_edge(&self, samples: &ParallelSamples, frame: &Frame) -> Option<ParallelPoint> {
        let before = (0..STEPS).find(|&i| samples.get(i).speed * samples.get(i + 1).speed < 0.0)?;
        let edge = self.parallel.fold_edge(samples.get(before), samples.get(before + 1), frame.gap());
        (edge.t > self.start.t && edge.t < self.end.t).then_some(edge)
    }

    #[inline(always)]
    fn keeps_heading(&self) -> bool {
        let ([first, middle, last], heading) = (self.sides, self.start.tangent + self.end.tangent);
        let is_ahead = |side: Point<f64>| {
            side.dot(heading) * side.dot(heading).abs() >= MAX_SIDE_COSINE.squared() * side.square() * heading.square()
        };
        (self.start.tangent.dot(self.end.tangent) > MAX_TURN_COSINE)
            & is_ahead(first)
            & is_ahead(middle)
            & is_ahead(last)
    }

    /// How far rounding can move the parallel where the curve is slow, since that turns the normal.
    #[inline(always)]
    fn normal_noise(&self) -> f64 {
        let speed = self.sides.iter().fold(f64::MIN_POSITIVE, |speed, side| side.magnitude().greater(speed));
        VELOCITY_ROUNDING * f64::EPSILON * self.parallel.radius * self.parallel.piece.curve.longest_side() / speed
    }
}

/// The ways in which the parallel moves far enough to be drawn. A shorter step either way is left to the cubic.
struct Directions {
    forwards: bool,
    backwards: bool,
}

impl Directions {
    #[inline(always)]
    fn of(samples: &ParallelSamples, least_speed: f64) -> Self {
        let (speeds, last) = (samples.speeds, samples.end.speed);
        Self {
            forwards: speeds.greatest().greater(last) > least_speed,
            backwards: (-speeds).greatest().greater(-last) > least_speed,
        }
    }
}

pub(super) fn runs_backwards(start: &ParallelPoint, end: &ParallelPoint) -> bool {
    (end.point - start.point).dot(start.tangent + end.tangent) < 0.0
}

/// The parameter that halves the work, which grows with both the parallel's length and its turning.
#[inline(always)]
fn halfway(samples: &ParallelSamples, radius: f64) -> f64 {
    let (start, end) = (samples.get(0), samples.get(STEPS));
    let work_per_radian = (end.point - start.point).norm().lesser(radius);
    let mut done = [0.0; STEPS + 1];
    for i in 0..STEPS {
        let (from, to) = (samples.get(i), samples.get(i + 1));
        done[i + 1] = (to.point - from.point).norm() + work_per_radian * (to.tangent - from.tangent).norm();
    }
    for i in 0..STEPS {
        done[i + 1] += done[i];
    }
    let half = done[STEPS] / 2.0;
    let before = done[1..STEPS].iter().filter(|&&work| work < half).count();
    let steps = before as f64 + ((half - done[before]) / (done[before + 1] - done[before])).within_unit();
    start.t + (end.t - start.t) * (steps / STEPS as f64).within(MIN_SPLIT_SHARE, 1.0 - MIN_SPLIT_SHARE)
}
