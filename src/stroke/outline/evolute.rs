//! Drawing along the evolute of a fold: the curve of its centres of curvature.
//!
//! The normals of a curve are the tangents of its evolute. So the quadratic through two centres, with its control
//! point where their normals cross, has the evolute's tangents at both.

use super::pen::Pen;
use crate::curve::Bezier;
use crate::numeric::{Point, Scalar};
use crate::stroke::frame::Curve;
use crate::stroke::parallel::{Parallel, ParallelPoint};

/// The share of the tolerance that the three samples of an interval may use. So few need a wide margin.
const CENTER_SHARE: f64 = 0.5;

/// Bounds the halving at a cusp of the evolute, where the curvature peaks and no quadratic follows it.
const MAX_DEPTH: u32 = 12;

/// A centre of curvature.
#[derive(Clone, Copy)]
struct Center {
    t: f64,
    point: Point<f64>,
    /// The unit tangent of the piece, at right angles to the evolute.
    across: Point<f64>,
}

impl Center {
    #[inline(always)]
    fn of(parallel: &Parallel, sample: &ParallelPoint) -> Self {
        Self { t: sample.t, point: parallel.center(sample), across: sample.tangent }
    }

    #[inline(always)]
    fn between(parallel: &Parallel, start: &Self, end: &Self) -> Self {
        Self::of(parallel, &parallel.at((start.t + end.t) / 2.0))
    }
}

impl Pen {
    pub(super) fn trace_evolute(&mut self, parallel: &Parallel, start: &ParallelPoint, end: &ParallelPoint) {
        let (start, end) = (Center::of(parallel, start), Center::of(parallel, end));
        self.evolute_through(parallel, [&start, &Center::between(parallel, &start, &end), &end], 0);
    }

    fn evolute_through(&mut self, parallel: &Parallel, [start, middle, end]: [&Center; 3], depth: u32) {
        let (early, late) = (Center::between(parallel, start, middle), Center::between(parallel, middle, end));
        let (samples, from, to) = ([&early, middle, &late], start.point, end.point);
        let allowed = (CENTER_SHARE * self.frame.tolerance).squared();
        if self.is_at(to) && samples.iter().all(|center| self.is_at(center.point)) {
            return;
        } else if depth == MAX_DEPTH || samples.iter().all(|center| miss_of_line(from, to, center).square() <= allowed)
        {
            return self.line_to(to);
        }
        let normal = start.across.left();
        let crossing = from + normal * ((to - from).dot(end.across) / normal.dot(end.across));
        let follows = |center: &&Center| miss_of_quadratic([from, crossing, to], center).square() <= allowed;
        if (crossing - from).dot(to - crossing) >= 0.0 && samples.iter().all(follows) {
            let quadratic: Curve = Bezier { points: [from, crossing, to] }.to_cubic();
            return self.curve(&quadratic);
        }
        self.evolute_through(parallel, [start, &early, middle], depth + 1);
        self.evolute_through(parallel, [middle, &late, end], depth + 1);
    }
}

#[inline(always)]
fn miss_of_line(from: Point<f64>, to: Point<f64>, center: &Center) -> Point<f64> {
    center.point - from.toward(to, ((center.point - from).dot(to - from) / (to - from).square()).within_unit())
}

/// The vector to a centre from about the nearest point of the quadratic. The search for that point starts where the
/// quadratic is parallel to the evolute, and takes two Newton steps.
#[inline(always)]
fn miss_of_quadratic([from, control, to]: [Point<f64>; 3], center: &Center) -> Point<f64> {
    let (first, second) = (control - from, to - control);
    let miss = |u: f64| center.point - (from + (first * (2.0 - u) + second * u) * u);
    let newton = |u: f64| {
        let velocity = first.toward(second, u) * 2.0;
        (u + miss(u).dot(velocity) / velocity.square()).within_unit()
    };
    miss(newton(newton((first.dot(center.across) / (first - second).dot(center.across)).within_unit())))
}
