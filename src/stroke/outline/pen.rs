//! The pen that draws the left side of a run of pieces: its lines, curves and arcs.

use alloc::vec::Vec;
use core::f64::consts::TAU;

use num_traits::Float;

use crate::numeric::{Point, Scalar};
use crate::spline::{Arc, Spline};
use crate::stroke::frame::{Curve, Frame};
use crate::stroke::parallel::RegularPiece;

/// The share of the tolerance for an arc. The rest is for the gaps at its ends.
const ARC_SHARE: f64 = 0.75;

/// The most that one cubic strays from a quarter of the unit circle.
const QUARTER_ERROR: f64 = 2.8e-4;

/// A turn whose cosine is no further below 0 than this is a rounded quarter turn, and stays in one piece.
const QUARTER_SLACK: f64 = 1e-6;

/// How far rounding moves a node off the line through its neighbours. Coordinates are about 1 at the working scale.
const COLLINEAR: f64 = 4.0 * f64::EPSILON;

/// A branch reserves memory for this many segments. Few need more.
const BRANCH_SEGMENTS: usize = 8;

/// What to draw for a *fold*: where the curve bends tighter than the radius, so that its parallel runs backwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Folds {
    /// The parallel itself. The normals beyond the centres of curvature then count −1 in the winding number.
    Traced,
    /// Lines to the curve and back, which is cheap and enough without flat caps and bevels. A normal that counts −1 at
    /// a point marks a local maximum of its distance from the spline. That lies between two local minima, which count 1
    /// each, so the sum stays positive. The lines only add triangles inside the stroke. They also keep the errors of
    /// the neighbouring cubics from crossing the fold, which would leave a sliver.
    Bypassed,
    /// The evolute, the parallel in reverse, and the evolute again. Every normal then counts 1 along its whole length,
    /// whatever the caps and joins.
    Unwound,
}

/// Which way an arc goes round.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Rotation {
    Left,
    Right,
}

/// The pen that draws an outline or an offset.
pub(crate) struct Pen {
    pub(crate) path: Spline<f64>,
    pub(super) frame: Frame,
    pub(super) folds: Folds,
    /// A fold or the inside of a corner that is shorter than this gets one line for its bypass. An offset needs that:
    /// snapping could turn the thin triangle of a full bypass inside out, and leave a crack as deep as the radius.
    pub(super) short_fold: f64,
    /// How many more intervals of the current piece may be split.
    pub(super) splits_left: u32,
    pub(super) spare: Spare,
}

/// Memory for the paths of an unwound fold, kept from one fold to the next.
#[derive(Default)]
pub(super) struct Spare {
    pub(super) evolute: Vec<Point<f64>>,
    pub(super) back: Vec<Point<f64>>,
}

impl Pen {
    /// A pen with room for some segments. It is put down by [`start_beside`](Self::start_beside).
    pub(crate) fn new(frame: Frame, segments: usize) -> Self {
        let path = Spline { points: Vec::with_capacity(3 * segments + 1), closed: false };
        Self { path, frame, folds: Folds::Traced, short_fold: 0.0, splits_left: 0, spare: Spare::default() }
    }

    /// A second pen, which traces folds, for a path of its own in the memory of `points`.
    pub(super) fn branch(&self, start: Point<f64>, mut points: Vec<Point<f64>>) -> Self {
        points.clear();
        points.reserve(3 * BRANCH_SEGMENTS + 1);
        points.push(start);
        Self { path: Spline { points, closed: false }, folds: Folds::Traced, spare: Spare::default(), ..*self }
    }

    /// Starts a new path at the left of the start of a piece.
    pub(super) fn start_beside(&mut self, first: &RegularPiece) {
        self.start_at(self.frame.beside(first.curve.p0, first.start.tangent));
    }

    pub(super) fn start_at(&mut self, point: Point<f64>) {
        self.path.points.clear();
        self.path.points.push(point);
        self.path.closed = false;
    }

    /// Closes the path, over a gap that is too small to draw.
    pub(super) fn close(&mut self) {
        self.end_at(self.path.start());
        self.path.close_exactly();
    }

    /// Moves the end of the last curve onto a point that is a negligible gap away, or else draws a line there.
    pub(super) fn end_at(&mut self, point: Point<f64>) {
        let shift = point - self.path.end();
        if let [.., handle, end] = &mut self.path.points[..]
            && handle != end
            && self.frame.is_negligible(shift)
        {
            (*handle, *end) = (*handle + shift, point);
        } else {
            self.line_to(point);
        }
    }

    #[inline(always)]
    pub(super) fn is_at(&self, point: Point<f64>) -> bool {
        self.frame.is_negligible(point - self.path.end())
    }

    /// Whether a fold from the pen to a point is drawn as one line.
    #[inline(always)]
    pub(super) fn is_short_fold(&self, end: Point<f64>) -> bool {
        self.folds == Folds::Bypassed && (end - self.path.end()).square() < self.short_fold.squared()
    }

    #[inline]
    pub(super) fn line_to(&mut self, point: Point<f64>) {
        let from = self.path.end();
        if let [.., start, first, second, end] = &mut self.path.points[..] {
            let is_after_line = (*first - *start).magnitude() + (*second - *end).magnitude() == 0.0;
            // One test for both rare cases keeps the common one free of branches that are hard to predict.
            if is_after_line & is_in_line(*start, from, point) {
                if point == *start {
                    // Out along a normal and straight back encloses nothing.
                    return self.path.points.truncate(self.path.points.len() - 3);
                } else if (from - *start).dot(point - from) > 0.0 {
                    // A line that only carries the last one on, as a miter or a square cap does, becomes part of it.
                    (*second, *end) = (point, point);
                    return;
                }
            }
        }
        if point != from {
            self.path.push(&Curve::line(from, point));
        }
    }

    /// Draws a line from a point of the side into the stroke. The pen may be a negligible gap short of that point, and
    /// a line straight from there would leave a crack as deep as the radius.
    pub(super) fn line_inwards(&mut self, from: Point<f64>, to: Point<f64>) {
        if (from - self.path.end()).cross(to - self.path.end()) < 0.0 || !self.is_at(from) {
            self.line_to(from);
        }
        self.line_to(to);
    }

    /// Draws a cubic from the pen, which may be a negligible gap from its start.
    #[inline(always)]
    pub(super) fn curve(&mut self, curve: &Curve) {
        self.path.push(&Curve { p1: self.path.end() + (curve.p1 - curve.p0), ..*curve });
    }

    /// Draws the side while the tangent at `center` turns from one direction to another, by up to about a half turn.
    pub(super) fn arc(&mut self, center: Point<f64>, from: Point<f64>, to: Point<f64>, way: Rotation) {
        let (radius, tolerance) = (self.frame.radius, ARC_SHARE * self.frame.tolerance);
        let sign = if way == Rotation::Left { 1.0 } else { -1.0 };
        if tolerance < QUARTER_ERROR * radius {
            let angle = Float::atan2(from.cross(to), from.dot(to));
            let sweep = if angle * sign < 0.0 { angle + sign * TAU } else { angle };
            let end = self.frame.beside(center, to);
            let arc =
                Arc { radial: from.left() * radius, conjugate: -from * radius, larger_radius: radius, sweep, end };
            arc.append_to(&mut self.path, tolerance);
        } else if from.dot(to) >= -QUARTER_SLACK {
            self.short_arc(center, from, to);
        } else {
            let middle = (from - to).left() * (sign / (from - to).norm());
            self.short_arc(center, from, middle);
            self.short_arc(center, middle, to);
        }
    }

    /// One cubic for a turn by θ, at most a quarter. Its handles are (4/3)·tan(θ/4), found by halving the angle twice.
    pub(super) fn short_arc(&mut self, center: Point<f64>, from: Point<f64>, to: Point<f64>) {
        let twice_half_cosine = (from + to).norm();
        let handle = 8.0 / 3.0 * self.frame.radius * from.cross(to) / (twice_half_cosine * (2.0 + twice_half_cosine));
        let (start, end) = (self.path.end(), self.frame.beside(center, to));
        self.path.push(&Curve { p0: start, p1: start - from * handle, p2: end + to * handle, p3: end });
    }
}

/// Whether `middle` is on the line through the other two, but for rounding.
#[inline(always)]
fn is_in_line(first: Point<f64>, middle: Point<f64>, last: Point<f64>) -> bool {
    let (before, after) = (middle - first, last - middle);
    before.cross(after).squared() <= COLLINEAR.squared() * (before + after).square()
}
