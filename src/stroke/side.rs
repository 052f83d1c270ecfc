//! The pen that draws the left side of a run of pieces: its lines, joins and caps.

use alloc::vec::Vec;
use core::f64::consts::{PI, TAU};

use num_traits::Float;

use super::pieces::{Curve, Frame, Piece};
use super::{Cap, Join};
use crate::numeric::{Point, Scalar};
use crate::spline::{Arc, Spline};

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

/// The pen that draws an outline or an offset.
pub(super) struct Side {
    pub(super) path: Spline<f64>,
    pub(super) frame: Frame,
    pub(super) folds: Folds,
    pub(super) splits_left: u32,
}

impl Side {
    /// Starts at the left of the start of a piece.
    pub(super) fn beside(first: &Piece, frame: &Frame, folds: Folds, capacity: usize) -> Self {
        let mut points = Vec::with_capacity(capacity);
        points.push(first.curve.p0 + first.tangents[0].left() * frame.radius);
        Self { path: Spline { points, closed: false }, frame: *frame, folds, splits_left: 0 }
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

    pub(super) fn is_at(&self, point: Point<f64>) -> bool {
        (point - self.path.end()).square() <= (self.frame.tolerance / 8.0).squared()
    }

    pub(super) fn line_to(&mut self, point: Point<f64>) {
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
    pub(super) fn dive(&mut self, from: Point<f64>, to: Point<f64>) {
        if (from - self.path.end()).cross(to - self.path.end()) < 0.0 || !self.is_at(from) {
            self.line_to(from);
        }
        self.line_to(to);
    }

    /// Draws a cubic from the pen, which may be a negligible gap from its start.
    pub(super) fn curve(&mut self, curve: &Curve) {
        self.path.push(&Curve { p1: self.path.end() + (curve.p1 - curve.p0), ..*curve });
    }

    fn arc(&mut self, center: Point<f64>, [from, to]: [Point<f64>; 2], sweep: f64) {
        let (radius, end) = (self.frame.radius, center + to.left() * self.frame.radius);
        let arc = Arc { radial: from.left() * radius, conjugate: -from * radius, larger_radius: radius, sweep, end };
        arc.append_to(&mut self.path, 0.75 * self.frame.tolerance);
    }

    /// Draws the turn from one tangent to another on the spot.
    pub(super) fn turn(&mut self, node: Point<f64>, [from, to]: [Point<f64>; 2], join: Join, miter_limit: f64) {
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

    /// Draws a turn within a segment, where the normals sweep the inside too: a fold of radius 0.
    pub(super) fn cusp(&mut self, node: Point<f64>, [from, to]: [Point<f64>; 2]) {
        let is_drawn = !self.is_at(node + to.left() * self.frame.radius);
        self.turn(node, [from, to], Join::Round, 1.0);
        if is_drawn && self.folds == Folds::Unwound && !is_outside(from.cross(to), from.dot(to)) {
            self.arc(node, [to, from], -turning_angle(from, to));
            self.turn(node, [from, to], Join::Round, 1.0);
        }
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
