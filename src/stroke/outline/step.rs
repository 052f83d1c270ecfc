//! Deciding what to do with a stretch of an offset.
//!
//! The questions come in order of cost. Does the curve move at all? Does the offset turn back within the stretch? Is
//! the stretch simple enough for its stations to speak for it? Only then is it skipped, taken as a fold or fitted.
//! Whatever is left is split.

use super::pen::{Folds, Side};
use crate::curve::casteljau;
use crate::numeric::{Point, Scalar};
use crate::stroke::frame::{Curve, Frame};
use crate::stroke::parallel::{MAX_TURN_COSINE, Offset, STEPS, Station, Stations, Travel, fit};

/// A curve that moves less than this share of a negligible gap stands still. Its offset is then taken for an arc,
/// and is off by that much.
const STANDSTILL_SHARE: f64 = 0.25;

/// The narrowest stretch in t whose stations are still several roundings apart.
const MIN_WIDTH: f64 = 1e-14;

/// The cosine of the widest angle between a side of a simple stretch and its heading: 73°. At 90° the curve could
/// stop, or turn round unseen between two stations.
const MAX_SIDE_COSINE: f64 = 0.3;

/// How far rounding moves a velocity, in units of ε times the longest side of the piece.
const VELOCITY_ROUNDING: f64 = 8.0;

/// Each part of a split has at least this share of the width, which bounds the depth.
const MIN_SPLIT_SHARE: f64 = 1.0 / 16.0;

pub(crate) enum Step {
    /// It is too short to draw.
    Skip,
    /// The curve hardly moves, so all that the offset does is turn.
    Turn,
    /// With the cubic for its offset, if that is wanted and one is enough.
    Fold(Option<Curve>),
    Draw(Curve),
    Split(Station),
}

impl Side {
    #[inline(always)]
    pub(crate) fn step(&self, offset: &Offset, start: &Station, end: &Station) -> Step {
        let stretch = Stretch::new(offset, start, end);
        if stretch.stands_still(&self.frame) {
            return Step::Turn;
        }
        let mut stations = Stations::ending_at(*end);
        offset.sample(start, &mut stations);
        let motion = Motion::of(&stations, self.frame.gap() / stretch.width());
        if motion.forwards
            && motion.backwards
            && let Some(edge) = stretch.fold_edge(&stations, &self.frame)
        {
            return Step::Split(edge);
        }
        if stretch.is_simple() {
            let is_fold = !motion.forwards && runs_backwards(start, end);
            let travel = if is_fold { Travel::Backwards } else { Travel::Forwards };
            if self.is_at(end.point) && (0..STEPS).all(|i| self.is_at(stations.get(i).point)) {
                return Step::Skip;
            } else if is_fold && self.folds == Folds::Bypassed {
                return Step::Fold(None);
            }
            match fit(offset, &stations, travel, self.frame.tolerance + stretch.normal_noise()) {
                curve if is_fold && self.folds == Folds::Unwound => return Step::Fold(curve),
                Some(curve) => return Step::Draw(curve),
                None => {}
            }
        }
        Step::Split(offset.at(halfway(&stations, self.frame.radius)))
    }
}

struct Stretch<'a> {
    offset: &'a Offset<'a>,
    start: &'a Station,
    end: &'a Station,
    /// The control points of a third of the piece's velocity, over this stretch.
    sides: [Point<f64>; 3],
}

impl<'a> Stretch<'a> {
    #[inline(always)]
    fn new(offset: &'a Offset, start: &'a Station, end: &'a Station) -> Self {
        let mut sides = offset.piece.curve.sides();
        if end.t - start.t < 1.0 {
            let (up_to_end, _) = casteljau::split_inner(sides, end.t);
            (_, sides) = casteljau::split_inner(up_to_end, start.t / end.t);
        }
        Self { offset, start, end, sides }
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
    fn fold_edge(&self, stations: &Stations, frame: &Frame) -> Option<Station> {
        let before = (0..STEPS).find(|&i| stations.get(i).speed * stations.get(i + 1).speed < 0.0)?;
        let edge = self.offset.fold_edge(stations.get(before), stations.get(before + 1), frame.gap());
        (edge.t > self.start.t && edge.t < self.end.t).then_some(edge)
    }

    #[inline(always)]
    fn is_simple(&self) -> bool {
        let ([first, middle, last], heading) = (self.sides, self.start.tangent + self.end.tangent);
        let is_ahead = |side: Point<f64>| {
            side.dot(heading) * side.dot(heading).abs() >= MAX_SIDE_COSINE.squared() * side.square() * heading.square()
        };
        (self.start.tangent.dot(self.end.tangent) > MAX_TURN_COSINE)
            & is_ahead(first)
            & is_ahead(middle)
            & is_ahead(last)
    }

    /// How far rounding can move the offset where the curve is slow, since that turns the normal.
    #[inline(always)]
    fn normal_noise(&self) -> f64 {
        let speed = self.sides.iter().fold(f64::MIN_POSITIVE, |speed, side| side.magnitude().greater(speed));
        VELOCITY_ROUNDING * f64::EPSILON * self.offset.radius * self.offset.piece.curve.longest_side() / speed
    }
}

/// The ways in which the offset moves far enough to be drawn. A shorter step either way is left to the cubic.
struct Motion {
    forwards: bool,
    backwards: bool,
}

impl Motion {
    #[inline(always)]
    fn of(stations: &Stations, least_speed: f64) -> Self {
        Self {
            forwards: stations
                .speeds
                .iter()
                .fold(stations.end.speed > least_speed, |any, &speed| any | (speed > least_speed)),
            backwards: stations
                .speeds
                .iter()
                .fold(stations.end.speed < -least_speed, |any, &speed| any | (speed < -least_speed)),
        }
    }
}

pub(crate) fn runs_backwards(start: &Station, end: &Station) -> bool {
    (end.point - start.point).dot(start.tangent + end.tangent) < 0.0
}

/// The parameter that halves the work, which grows with both the offset's length and its turning.
#[inline(always)]
fn halfway(stations: &Stations, radius: f64) -> f64 {
    let (start, end) = (stations.get(0), stations.get(STEPS));
    let work_per_radian = (end.point - start.point).norm().lesser(radius);
    let mut done = [0.0; STEPS + 1];
    for i in 0..STEPS {
        let (from, to) = (stations.get(i), stations.get(i + 1));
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
