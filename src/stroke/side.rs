//! Drawing the left side of a run of pieces.
//!
//! The normals of a curve sweep its stroke. Where it bends tighter than the radius they cross, the offset runs
//! backwards in a *fold*, and the area beyond the centres of curvature is wound the wrong way. Left alone, that
//! can cancel other parts of the stroke. [`Folds`] lists the remedies.

use alloc::vec::Vec;
use core::f64::consts::{PI, TAU};

use num_traits::Float;

use super::fit::fit;
use super::parallel::{Offset, STEPS, Station, Stations};
use super::pieces::{Curve, Frame, Piece};
use super::{Cap, Join};
use crate::curve::{Bezier, casteljau};
use crate::point::Point;
use crate::scalar::Scalar;
use crate::simd::vectorized;
use crate::spline::{Arc, Spline};

/// Bounds the search on one piece. Tolerance 0 takes about a thousand.
const MAX_SPLITS: u32 = 1 << 16;
const MAX_DEPTH: u32 = 96;
const MAX_CENTER_DEPTH: u32 = 12;

/// What to draw for a fold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Folds {
    /// The offset itself.
    Traced,
    /// Lines through the curve. With round caps and joins, every farthest point of the spline from a point
    /// lies between two nearest ones, so the count stays positive. The lines add triangles inside the stroke
    /// to it, and keep the errors of the neighbouring cubics from crossing the fold and leaving a sliver.
    Bypassed,
    /// The centres of curvature, the offset in reverse, and the centres again. This winds the folded area the
    /// right way, so every part of the sweep counts positively whatever the caps and joins.
    Unwound,
}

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

/// The pen that draws an outline or an offset.
pub(super) struct Side {
    pub(super) path: Spline<f64>,
    frame: Frame,
    folds: Folds,
    splits_left: u32,
}

impl Side {
    /// Starts at the left of the start of a piece.
    pub(super) fn beside(first: &Piece, frame: &Frame, folds: Folds, capacity: usize) -> Self {
        let mut points = Vec::with_capacity(capacity);
        points.push(first.curve.p0 + first.tangents[0].left() * frame.radius);
        Self { path: Spline { points, closed: false }, frame: *frame, folds, splits_left: 0 }
    }

    /// Draws along the pieces and their joins, and for a loop the join back to the first.
    pub(super) fn along(&mut self, pieces: impl Iterator<Item = Piece>, join: Join, miter_limit: f64, is_loop: bool) {
        let mut pieces = pieces.peekable();
        let closing = pieces.peek().copied().filter(|_| is_loop);
        while let Some(piece) = pieces.next() {
            if piece.curve.is_line() {
                self.line_to(piece.curve.p3 + piece.tangents[1].left() * self.frame.radius);
            } else {
                let offset = Offset::new(&piece, self.frame.radius);
                self.splits_left = MAX_SPLITS;
                self.stretch(&offset, [offset.end(0), offset.end(1)], 0);
            }
            let is_last = pieces.peek().is_none();
            if let Some(next) = pieces.peek().or(closing.as_ref()) {
                let tangents = [piece.tangents[1], next.tangents[0]];
                if piece.cusps[1] {
                    self.cusp(piece.curve.p3, tangents);
                } else if is_last || !self.trim(&piece, next) {
                    self.turn(piece.curve.p3, tangents, join, miter_limit);
                }
            }
        }
    }

    /// Draws from the left of an end, where the curve heads along `tangent`, around to its right.
    pub(super) fn cap(&mut self, end: Point<f64>, tangent: Point<f64>, cap: Cap) {
        let (ahead, left) = (tangent * self.frame.radius, tangent.left() * self.frame.radius);
        match cap {
            Cap::Butt => self.line_to(end - left),
            Cap::Square => {
                [end + left + ahead, end - left + ahead, end - left]
                    .into_iter()
                    .for_each(|corner| self.line_to(corner));
            }
            Cap::Round => self.arc(end, [tangent, -tangent], -PI),
        }
    }

    /// Closes the path, over a gap that is too small to draw.
    pub(super) fn close(mut self) -> Spline<f64> {
        self.end_at(self.path.start());
        self.path.into_closed()
    }

    /// Moves the end of the last curve onto a point that is a negligible gap away, or else draws a line there.
    pub(super) fn end_at(&mut self, point: Point<f64>) {
        let shift = point - self.path.end();
        if let [.., handle, end] = &mut self.path.points[..]
            && handle != end
            && shift.square() <= (self.frame.tolerance / 8.0).squared()
        {
            (*handle, *end) = (*handle + shift, point);
        } else {
            self.line_to(point);
        }
    }

    fn is_at(&self, point: Point<f64>) -> bool {
        (point - self.path.end()).square() <= (self.frame.tolerance / 8.0).squared()
    }

    fn line_to(&mut self, point: Point<f64>) {
        let from = self.path.end();
        if let [.., start, first, second, end] = &mut self.path.points[..]
            && (*start, *second) == (*first, *end)
        {
            let (last, next) = (from - *start, point - from);
            if point == *start {
                // Out along a normal and straight back encloses nothing.
                return self.path.points.truncate(self.path.points.len() - 3);
            } else if last.dot(next) > 0.0
                && last.cross(next).squared() <= (4.0 * f64::EPSILON).squared() * (last + next).square()
            {
                // A line that only carries the last one on, as a miter or a square cap does, becomes part of it.
                (*second, *end) = (point, point);
                return;
            }
        }
        if point != from {
            self.path.push(&Curve::line(from, point));
        }
    }

    /// Draws a line from the side into the stroke. Starting it from a pen that lags would leave a deep crack.
    fn dive(&mut self, from: Point<f64>, to: Point<f64>) {
        if (from - self.path.end()).cross(to - self.path.end()) < 0.0 || !self.is_at(from) {
            self.line_to(from);
        }
        self.line_to(to);
    }

    /// Draws a cubic from the pen, which may be a negligible gap from its start.
    fn curve(&mut self, curve: &Curve) {
        self.path.push(&Curve { p1: self.path.end() + (curve.p1 - curve.p0), ..*curve });
    }

    fn arc(&mut self, center: Point<f64>, [from, to]: [Point<f64>; 2], sweep: f64) {
        let (radius, end) = (self.frame.radius, center + to.left() * self.frame.radius);
        let arc = Arc { radial: from.left() * radius, conjugate: -from * radius, larger_radius: radius, sweep, end };
        arc.append_to(&mut self.path, 0.75 * self.frame.tolerance);
    }

    /// Draws the turn from one tangent to another on the spot.
    fn turn(&mut self, node: Point<f64>, [from, to]: [Point<f64>; 2], join: Join, miter_limit: f64) {
        let Frame { radius, tolerance, .. } = self.frame;
        let (end, sine, cosine) = (node + to.left() * radius, from.cross(to), from.dot(to));
        if self.is_at(end) {
            return;
        }
        if !is_outside(sine, cosine) && self.folds != Folds::Traced {
            self.dive(node + from.left() * radius, node);
        } else if join == Join::Miter && sine < 0.0 && (from + to).norm() * miter_limit >= 2.0 {
            self.line_to(node + (from + to).left() * (2.0 * radius / (from + to).square()));
        } else if join == Join::Round && radius * (1.0 - cosine) > tolerance {
            return self.arc(node, [from, to], turning_angle(from, to));
        }
        self.line_to(end);
    }

    /// Ends a line's side where it crosses the next line's, if this is the inside of their corner.
    ///
    /// What that leaves out is covered by both lines, provided it reaches less than halfway along each.
    fn trim(&mut self, piece: &Piece, next: &Piece) -> bool {
        let (from, to, radius) = (piece.tangents[1], next.tangents[0], self.frame.radius);
        let setback = radius * from.cross(to) / (1.0 + from.dot(to));
        let has_room = |curve: &Curve| {
            curve.is_line() && (curve.p3 - curve.p0).square() >= (2.0 * setback.max(radius * from.cross(to))).squared()
        };
        let trims = setback > 0.0 && has_room(&piece.curve) && has_room(&next.curve);
        if trims && let [.., handle, end] = &mut self.path.points[..] {
            *end -= from * setback;
            *handle = *end;
        }
        trims
    }

    /// Draws a turn within a segment, where the normals sweep the inside too: a fold of radius 0.
    fn cusp(&mut self, node: Point<f64>, [from, to]: [Point<f64>; 2]) {
        let is_drawn = !self.is_at(node + to.left() * self.frame.radius);
        self.turn(node, [from, to], Join::Round, 1.0);
        if is_drawn && self.folds == Folds::Unwound && !is_outside(from.cross(to), from.dot(to)) {
            self.arc(node, [to, from], -turning_angle(from, to));
            self.turn(node, [from, to], Join::Round, 1.0);
        }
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

/// Whether the left is the outside of a turn. Both sides take a reversal so, or rounding could make it neither's.
fn is_outside(sine: f64, cosine: f64) -> bool {
    sine < 0.0 || cosine < 0.0 && sine < 1e-9
}

fn turning_angle(from: Point<f64>, to: Point<f64>) -> f64 {
    let (sine, cosine) = (from.cross(to), from.dot(to));
    let angle = Float::atan2(sine, cosine);
    if is_outside(sine, cosine) && angle > 0.0 { angle - TAU } else { angle }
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
