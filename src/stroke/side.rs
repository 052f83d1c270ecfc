//! Drawing the left side of a run of pieces.
//!
//! The normals of a curve sweep its stroke. Where it bends tighter than the radius they cross, the offset runs
//! backwards in a *fold*, and the area beyond the centres of curvature is wound the wrong way. Left alone, that
//! can cancel other parts of the stroke. [`Folds`] lists the remedies.

use alloc::vec::Vec;
use core::f64::consts::{PI, TAU};

use num_traits::Float;

use super::fit::{Offset, STATIONS, Station};
use super::pieces::{Curve, Frame, Piece};
use super::{Cap, Join};
use crate::curve::{Bezier, casteljau};
use crate::point::Point;
use crate::scalar::Scalar;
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
    /// Two lines through the curve. With round caps and joins, every farthest point of the spline from a point
    /// lies between two nearest ones, so the count stays positive. The lines add a triangle inside the stroke
    /// to it, and keep the errors of the neighbouring cubics from crossing the fold and leaving a sliver.
    Bypassed,
    /// The centres of curvature, the offset in reverse, and the centres again. This winds the folded area the
    /// right way, so every part of the sweep counts positively whatever the caps and joins.
    Unwound,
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
            if let Some(next) = pieces.peek().or(closing.as_ref()) {
                let tangents = [piece.tangents[1], next.tangents[0]];
                if piece.cusps[1] {
                    self.cusp(piece.curve.p3, tangents);
                } else {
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

    /// Moves the end of the path onto a point that it is within a negligible gap of, or else draws a line there.
    pub(super) fn end_at(&mut self, point: Point<f64>) {
        let shift = point - self.path.end();
        if let [.., handle, end] = &mut self.path.points[..]
            && shift.square() <= (self.frame.tolerance / 8.0).squared()
        {
            (*handle, *end) = (if handle == end { point } else { *handle + shift }, point);
        } else {
            self.path.push(&Curve::line(self.path.end(), point));
        }
    }

    fn is_at(&self, point: Point<f64>) -> bool {
        (point - self.path.end()).square() <= (self.frame.tolerance / 8.0).squared()
    }

    fn line_to(&mut self, point: Point<f64>) {
        let from = self.path.end();
        // A line that only carries the last one on, as a miter or a square cap does, becomes part of it.
        if let [.., start, first, second, end] = &mut self.path.points[..]
            && (*start, *second) == (*first, *end)
            && (from - *start).dot(point - from) > 0.0
            && (from - *start).cross(point - from).squared()
                <= (4.0 * f64::EPSILON).squared() * (point - *start).square()
        {
            (*second, *end) = (point, point);
        } else if point != from {
            self.path.push(&Curve::line(from, point));
        }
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
            self.line_to(node);
        } else if join == Join::Miter && (1.0 + cosine) * miter_limit * miter_limit >= 2.0 && cosine > -1.0 {
            self.line_to(node + (from + to).left() * (2.0 * radius / (from + to).square()));
        } else if join == Join::Round && radius * (1.0 - cosine) > tolerance {
            return self.arc(node, [from, to], turning_angle(from, to));
        }
        self.line_to(end);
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
        let tolerance = self.frame.tolerance;
        let (after, _) = casteljau::split_inner(offset.piece.curve.sides(), end.t);
        let (_, sides) = casteljau::split_inner(after, start.t / end.t);
        let reach = sides.iter().map(|side| side.magnitude()).sum::<f64>() * (end.t - start.t);
        let heading = start.tangent + end.tangent;
        let is_ahead = |side: &Point<f64>| {
            side.dot(heading) >= 0.0 && side.dot(heading).squared() >= 0.09 * side.square() * heading.square()
        };
        let turns_gently = start.tangent.dot(end.tangent) > -0.4 && sides.iter().all(is_ahead);
        self.splits_left = self.splits_left.saturating_sub(1);
        if reach <= tolerance / 32.0 || end.t - start.t < 1e-14 {
            // The curve hardly moves, so all that the offset does is turn.
            return self.cusp(offset.foot(&end), [start.tangent, end.tangent]);
        }

        if self.splits_left == 0 || depth == MAX_DEPTH {
            return self.line_to(end.point);
        }

        let mut stations = [start; STATIONS];
        stations[STATIONS - 1] = end;
        for i in 1..STATIONS - 1 {
            stations[i] = offset.at(start.t + (end.t - start.t) * (i as f64 / (STATIONS - 1) as f64));
        }
        // A step either way that is too short to draw is left to the cubic.
        let steps =
            |sign: f64| stations.iter().any(|station| sign * station.speed * (end.t - start.t) > tolerance / 8.0);
        let (forwards, backwards) = (steps(1.0), steps(-1.0));
        let edge =
            stations.windows(2).filter(|_| forwards && backwards).find(|pair| pair[0].speed * pair[1].speed < 0.0);
        let middle = edge
            .map(|pair| offset.fold_edge(pair[0], pair[1], tolerance))
            .filter(|edge| edge.t > start.t && edge.t < end.t);
        if middle.is_none() && turns_gently {
            let is_fold = !forwards && (end.point - start.point).dot(heading) < 0.0;
            let (sign, tolerance) = (if is_fold { -1.0 } else { 1.0 }, tolerance + self.normal_noise(offset, &sides));
            if stations.iter().all(|station| self.is_at(station.point)) {
                return;
            } else if is_fold && self.folds != Folds::Traced {
                return self.fold(offset, &stations);
            } else if let Some(curve) = offset.fit(&stations, sign, tolerance) {
                return self.curve(&curve);
            }
        }
        let middle = middle.unwrap_or_else(|| offset.at(halfway(&stations, self.frame.radius)));
        self.stretch(offset, [start, middle], depth + 1);
        self.stretch(offset, [middle, end], depth + 1);
    }

    /// How far rounding can move the offset where the curve is slow, since that turns the normal.
    fn normal_noise(&self, offset: &Offset, sides: &[Point<f64>; 3]) -> f64 {
        let speed = sides.iter().fold(f64::MIN_POSITIVE, |speed, side| side.magnitude().greater(speed));
        8.0 * f64::EPSILON * self.frame.radius * offset.piece.curve.longest_side() / speed
    }

    fn fold(&mut self, offset: &Offset, stations: &[Station; STATIONS]) {
        let (start, end) = (stations[0], stations[STATIONS - 1]);
        if self.folds == Folds::Bypassed {
            self.line_to(offset.foot(&stations[STATIONS / 2]));
            return self.line_to(end.point);
        }
        let mut back = Self { path: Spline::point(start.point), folds: Folds::Traced, ..*self };
        back.stretch(offset, [start, end], MAX_DEPTH / 2);
        back.end_at(end.point);
        self.splits_left = back.splits_left;
        let mut centers = Self { path: Spline::point(offset.center(&start)), ..*self };
        centers.trace_centers(offset, [start, end], 0);
        let forwards = |side: &mut Self| {
            side.line_to(centers.path.start());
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
fn halfway(stations: &[Station; STATIONS], radius: f64) -> f64 {
    let mut work = [0.0; STATIONS];
    let scale = (stations[STATIONS - 1].point - stations[0].point).norm().min(radius);
    for (i, pair) in stations.windows(2).enumerate() {
        work[i + 1] =
            work[i] + (pair[1].point - pair[0].point).norm() + scale * (pair[1].tangent - pair[0].tangent).norm();
    }
    let half = work[STATIONS - 1] / 2.0;
    let after = work.partition_point(|&done| done < half).clamp(1, STATIONS - 1);
    let (from, to) = (stations[after - 1].t, stations[after].t);
    let t = from + (to - from) * ((half - work[after - 1]) / (work[after] - work[after - 1])).within_unit();
    let (start, width) = (stations[0].t, stations[STATIONS - 1].t - stations[0].t);
    t.within(start + width / 16.0, start + width * (15.0 / 16.0))
}
