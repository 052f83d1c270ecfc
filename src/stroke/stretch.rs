//! Drawing the offset of a curved piece, stretch by stretch.
//!
//! The normals of a curve sweep its stroke. Where it bends tighter than the radius they cross, the offset runs
//! backwards in a *fold*, and the area beyond the centres of curvature is wound the wrong way. Left alone, that
//! can cancel other parts of the stroke. [`Folds`] lists the remedies.

use super::fit::fit;
use super::parallel::{Offset, STEPS, Station, Stations};
use super::pieces::{Curve, Piece};
use super::side::{Folds, Side};
use crate::curve::{Bezier, casteljau};
use crate::numeric::{Point, Scalar, vectorized};
use crate::spline::Spline;

/// Bounds the search on one piece. Tolerance 0 takes about a thousand.
const MAX_SPLITS: u32 = 1 << 16;
const MAX_DEPTH: u32 = 96;
const MAX_CENTER_DEPTH: u32 = 12;

/// What to do with a stretch of an offset.
enum Step {
    /// It is too short to draw.
    Skip,
    /// The curve hardly moves, so all that the offset does is turn.
    Turn,
    Fold,
    Draw(Curve),
    Split(Station),
}

impl Side {
    pub(super) fn offset_of(&mut self, piece: &Piece) {
        let offset = Offset::new(piece, self.frame.radius);
        self.splits_left = MAX_SPLITS;
        self.stretch(&offset, [offset.end(0), offset.end(1)], 0);
    }

    /// Draws the offset between two stations.
    fn stretch(&mut self, offset: &Offset, [start, end]: [Station; 2], depth: u32) {
        self.splits_left = self.splits_left.saturating_sub(1);
        let step = vectorized(
            #[inline(always)]
            || self.step(offset, &start, &end),
        );
        match step {
            Step::Skip => {}
            Step::Turn
                if self.folds == Folds::Bypassed
                    && end.tangent.cross(start.tangent) < 0.0
                    && runs_backwards(&start, &end) =>
            {
                if !self.is_at(end.point) {
                    self.dive(start.point, offset.foot(&start));
                    self.line_to(end.point);
                }
            }
            Step::Turn => self.cusp(offset.foot(&end), [start.tangent, end.tangent]),
            Step::Fold => self.fold(offset, [start, end]),
            Step::Draw(curve) => self.curve(&curve),
            Step::Split(_) if self.splits_left == 0 || depth == MAX_DEPTH => self.line_to(end.point),
            Step::Split(middle) => {
                self.stretch(offset, [start, middle], depth + 1);
                self.stretch(offset, [middle, end], depth + 1);
            }
        }
    }

    #[inline(always)]
    fn step(&self, offset: &Offset, start: &Station, end: &Station) -> Step {
        let (tolerance, width) = (self.frame.tolerance, end.t - start.t);
        let mut sides = offset.piece.curve.sides();
        if width < 1.0 {
            (_, sides) = casteljau::split_inner(casteljau::split_inner(sides, end.t).0, start.t / end.t);
        }
        if (sides[0].magnitude() + sides[1].magnitude() + sides[2].magnitude()) * width <= tolerance / 32.0
            || width < 1e-14
        {
            return Step::Turn;
        }
        let (stations, heading) = (offset.stations(start, end), start.tangent + end.tangent);
        // A step either way that is too short to draw is left to the cubic.
        let (speeds, least) = (stations.speeds(), tolerance / 8.0 / width);
        let (forwards, backwards) =
            speeds.iter().fold((false, false), |(up, down), &speed| (up | (speed > least), down | (speed < -least)));
        if forwards
            && backwards
            && let Some(i) = (0..STEPS).find(|&i| speeds[i] * speeds[i + 1] < 0.0)
        {
            let edge = offset.fold_edge(stations.get(i), stations.get(i + 1), tolerance);
            if edge.t > start.t && edge.t < end.t {
                return Step::Split(edge);
            }
        }
        let is_ahead =
            |side: Point<f64>| side.dot(heading) * side.dot(heading).abs() >= 0.09 * side.square() * heading.square();
        if (start.tangent.dot(end.tangent) > -0.4) & is_ahead(sides[0]) & is_ahead(sides[1]) & is_ahead(sides[2]) {
            let is_fold = !forwards && runs_backwards(start, end);
            let (sign, tolerance) = (if is_fold { -1.0 } else { 1.0 }, tolerance + self.normal_noise(offset, &sides));
            if (0..=STEPS).rev().all(|i| self.is_at(stations.get(i).point)) {
                return Step::Skip;
            } else if is_fold && self.folds != Folds::Traced {
                return Step::Fold;
            } else if let Some(curve) = fit(offset, &stations, sign, tolerance) {
                return Step::Draw(curve);
            }
        }
        Step::Split(offset.at(halfway(&stations, self.frame.radius)))
    }

    /// How far rounding can move the offset where the curve is slow, since that turns the normal.
    fn normal_noise(&self, offset: &Offset, sides: &[Point<f64>; 3]) -> f64 {
        let speed = sides.iter().fold(f64::MIN_POSITIVE, |speed, side| side.magnitude().greater(speed));
        8.0 * f64::EPSILON * self.frame.radius * offset.piece.curve.longest_side() / speed
    }

    fn fold(&mut self, offset: &Offset, [start, end]: [Station; 2]) {
        if self.folds == Folds::Bypassed {
            // Where the fold goes on past an end, only that end's own normal takes in all of it.
            let middle = || offset.at((start.t + end.t) / 2.0);
            let first = if start.speed < 0.0 {
                start
            } else if end.speed < 0.0 {
                end
            } else {
                middle()
            };
            self.dive(start.point, offset.foot(&first));
            if start.speed < 0.0 && end.speed < 0.0 {
                self.dive(middle().point, offset.foot(&end));
            }
            return self.line_to(end.point);
        }
        let mut back = Self { path: Spline::point(start.point), folds: Folds::Traced, ..*self };
        back.stretch(offset, [start, end], MAX_DEPTH / 2);
        back.end_at(end.point);
        self.splits_left = back.splits_left;
        let mut centers = Self { path: Spline::point(offset.center(&start)), ..*self };
        centers.trace_centers(offset, [start, end], 0);
        let forwards = |side: &mut Self| {
            side.dive(start.point, centers.path.start());
            centers.path.segments().for_each(|segment| side.path.push(&segment));
            side.line_to(end.point);
        };
        forwards(self);
        back.path.segments().rev().for_each(|segment| self.path.push(&segment.reverse()));
        forwards(self);
    }

    /// Draws along the centres of curvature. Their curve touches the normals, which gives a quadratic for it.
    fn trace_centers(&mut self, offset: &Offset, [start, end]: [Station; 2], depth: u32) {
        let inner = [0.25, 0.5, 0.75].map(|part| offset.at(start.t + (end.t - start.t) * part));
        let (from, to, tolerance) = (offset.center(&start), offset.center(&end), self.frame.tolerance);
        let follows = |curve: &Curve| {
            let miss = |center| (curve.eval(curve.nearest_t(center)) - center).norm();
            inner.iter().all(|station| miss(offset.center(station)) <= tolerance / 2.0)
        };
        if self.is_at(to) && inner.iter().all(|station| self.is_at(offset.center(station))) {
            return;
        } else if depth == MAX_CENTER_DEPTH || follows(&Curve::line(from, to)) {
            return self.line_to(to);
        }
        let normal = start.tangent.left();
        let crossing = from + normal * ((to - from).dot(end.tangent) / normal.dot(end.tangent));
        let quadratic = Bezier { points: [from, crossing, to] }.to_cubic();
        if (crossing - from).dot(to - crossing) >= 0.0 && quadratic.is_finite() && follows(&quadratic) {
            return self.curve(&quadratic);
        }
        self.trace_centers(offset, [start, inner[1]], depth + 1);
        self.trace_centers(offset, [inner[1], end], depth + 1);
    }
}

fn runs_backwards(start: &Station, end: &Station) -> bool {
    (end.point - start.point).dot(start.tangent + end.tangent) < 0.0
}

/// The parameter that halves the work, which grows with both the offset's length and its turning.
fn halfway(stations: &Stations, radius: f64) -> f64 {
    let stations: [Station; STEPS + 1] = core::array::from_fn(|i| stations.get(i));
    let mut work = [0.0; STEPS + 1];
    let scale = (stations[STEPS].point - stations[0].point).norm().min(radius);
    for (i, pair) in stations.windows(2).enumerate() {
        work[i + 1] =
            work[i] + (pair[1].point - pair[0].point).norm() + scale * (pair[1].tangent - pair[0].tangent).norm();
    }
    let half = work[STEPS] / 2.0;
    let after = work.partition_point(|&done| done < half).clamp(1, STEPS);
    let (from, to) = (stations[after - 1].t, stations[after].t);
    let t = from + (to - from) * ((half - work[after - 1]) / (work[after] - work[after - 1])).within_unit();
    let (start, width) = (stations[0].t, stations[STEPS].t - stations[0].t);
    t.within(start + width / 16.0, start + width * (15.0 / 16.0))
}
