//! Drawing along the centres of curvature of a fold.
//!
//! Their curve touches the normals. So the quadratic through two centres, with its control point where their normals
//! cross, has its tangents at both.

use super::pen::Side;
use crate::curve::Bezier;
use crate::numeric::{Point, Scalar};
use crate::stroke::frame::Curve;
use crate::stroke::parallel::{Offset, Station};

/// The share of the tolerance that the three samples of a stretch may use. So few need a wide margin.
const CENTER_SHARE: f64 = 0.5;

/// Bounds the halving at a cusp of the centres, where the curvature peaks and no quadratic follows them.
const MAX_DEPTH: u32 = 12;

/// A centre of curvature.
#[derive(Clone, Copy)]
struct Center {
    t: f64,
    point: Point<f64>,
    /// The unit tangent of the piece, at right angles to the curve of the centres.
    across: Point<f64>,
}

impl Center {
    #[inline(always)]
    fn of(offset: &Offset, station: &Station) -> Self {
        Self { t: station.t, point: offset.center(station), across: station.tangent }
    }

    #[inline(always)]
    fn between(offset: &Offset, start: &Self, end: &Self) -> Self {
        Self::of(offset, &offset.at((start.t + end.t) / 2.0))
    }
}

impl Side {
    pub(crate) fn trace_centers(&mut self, offset: &Offset, start: &Station, end: &Station) {
        let (start, end) = (Center::of(offset, start), Center::of(offset, end));
        self.centers_through(offset, [&start, &Center::between(offset, &start, &end), &end], 0);
    }

    fn centers_through(&mut self, offset: &Offset, [start, middle, end]: [&Center; 3], depth: u32) {
        let (early, late) = (Center::between(offset, start, middle), Center::between(offset, middle, end));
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
        self.centers_through(offset, [start, &early, middle], depth + 1);
        self.centers_through(offset, [middle, &late, end], depth + 1);
    }
}

#[inline(always)]
fn miss_of_line(from: Point<f64>, to: Point<f64>, center: &Center) -> Point<f64> {
    center.point - from.toward(to, ((center.point - from).dot(to - from) / (to - from).square()).within_unit())
}

/// From a point of the quadratic near the nearest one: where it has the centre's tangent, and two Newton steps on.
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
