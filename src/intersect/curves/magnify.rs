//! Telling a sharp tip from a thin loop.
//!
//! At a cusp, or at a node where a path turns right round, the two passes stay within rounding of each other for a
//! long way: √ε of the size, or more. The search returns all of that as one contact. It may be left out of the
//! self-intersections only if the passes have no common point but the tip, which `f64` cannot tell.
//!
//! An affine map keeps common points. So the two pieces are cut out in twofold precision, and stretched along the
//! passes and across them until they fill a square. Only then are they rounded, and searched again. Passes that
//! merely touch at the tip leave a cell that is √ε times as long again, so a few rounds bring it within δ of the tip.
//! A common point further out stays in the cell, however often that is done.

use super::local::Vector;
use super::pair::CurvePair;
use super::search::search;
use crate::curve::{CubicBezier, casteljau, ends};
use crate::intersect::hit::{Hit, HitList};
use crate::intersect::interval::{Interval, hull};
use crate::intersect::precision::Precision;
use crate::numeric::{Point, Scalar, Scale, Twofold};

/// Two rounds settle passes of different curvature. The rest are for those that agree in that too.
const MOST_ROUNDS: usize = 8;

/// 2²⁶ = 1/√ε. A width is stretched no further than to this many times its error, or the error would hide the lengths.
const LEAST_WIDTH_PER_ERROR: f64 = (1 << 26) as f64;

/// A point in twofold precision.
type FinePoint = Twofold<f64, 2>;

/// `None` if all exact common points in the hit's cell are proved to lie within δ of `tip`. Otherwise the hit, placed
/// at the furthest one that it may hold.
#[inline(never)]
pub(crate) fn beyond_tip(curves: [&CubicBezier<f64>; 2], hit: &Hit, tip: Vector, precision: Precision) -> Option<Hit> {
    let factor = Scale::of(precision.magnitude).factor;
    let mut passes = [0, 1].map(|side| Pass::new(&curves[side].scaled(factor), hit.cell[side], tip * factor));
    let mut place = hit.place;
    for _ in 0..MOST_ROUNDS {
        let pieces = passes.each_ref().map(Pass::piece);
        let points = pieces.as_flattened().iter().map(|point| point.rounded());
        let axis = points.max_by(|a, b| a.square().total_cmp(&b.square()))?;
        if axis.norm() <= precision.tip_radius() * factor {
            return None;
        }
        let pair = magnified(&pieces, axis, passes[0].error().greater(passes[1].error()));
        let mut found = HitList::new();
        search(&pair, pair.domain(), pair.noise, &mut found);

        let position = |hit: &&Hit| pair.curves[0].point(hit.place[0]).x();
        let furthest = found.iter().max_by(|a, b| position(a).total_cmp(&position(b)))?;
        place = [0, 1].map(|side| passes[side].parameter_at(furthest.place[side]));
        let cell = found.iter().map(|hit| hit.cell).reduce(hull)?;
        (0..2).for_each(|side| passes[side].interval = passes[side].interval.part(cell[side]));
    }
    let place = [0, 1].map(|side| place[side].within(hit.cell[side].start, hit.cell[side].end));
    let pair = CurvePair::new(curves[0], curves[1], precision);
    Some(if pair.distance_at(place) <= pair.contact_distance() { Hit { place, ..*hit } } else { *hit })
}

/// A part of a curve, with the tip as the origin. It is counted from the nearer end, where it rounds least.
struct Pass {
    points: [FinePoint; 4],
    is_reversed: bool,
    interval: Interval,
}

impl Pass {
    fn new(curve: &CubicBezier<f64>, interval: Interval, tip: Vector) -> Self {
        let is_reversed = interval.start > 0.5;
        // From above 1/2, the subtraction is exact.
        let (curve, interval) = match is_reversed {
            true => (curve.reverse(), Interval::between(1.0 - interval.end, 1.0 - interval.start)),
            false => (*curve, interval),
        };
        Self { points: curve.points().map(|point| Twofold::sum(point, -tip)), is_reversed, interval }
    }

    fn piece(&self) -> [FinePoint; 4] {
        ends::subsegment(self.points, self.interval.start, self.interval.end)
    }

    /// A bound on the rounding of a coordinate of the piece, and of its cross product with a unit vector.
    ///
    /// Up to the parameter h, the later control points and the errors that they cause weigh at most 3·h together.
    fn error(&self) -> f64 {
        let sizes = self.points.map(|point| point.value.magnitude());
        2.0 * casteljau::twofold_rounding(sizes[0] + 3.0 * self.interval.end * Point(sizes).magnitude())
    }

    /// The parameter of the curve as it was given, a share of the way along the piece.
    fn parameter_at(&self, share: f64) -> f64 {
        let t = self.interval.along(share);
        if self.is_reversed { 1.0 - t } else { t }
    }
}

/// The pieces with `axis`, their furthest point, at (1, 0), and their greatest distance from that axis made 1.
fn magnified(pieces: &[[FinePoint; 4]; 2], axis: Vector, error: f64) -> CurvePair {
    let turned =
        |point: FinePoint| Vector::new(axis.dot(point.rounded()), FinePoint::exact(axis).cross(point).rounded()[0]);
    let [a, b] = pieces.map(|piece| CubicBezier::from(piece.map(turned)));
    let error = error * axis.taxicab() + f64::MIN_POSITIVE;
    let width = a.reach().y().greater(b.reach().y()).greater(LEAST_WIDTH_PER_ERROR * error);
    let [a, b] = [a, b].map(|curve| curve.map(|point| Vector::new(point.x() / axis.square(), point.y() / width)));
    // A coordinate is rounded up to four times on the way, by ε/2 of a number that is at most 1.
    CurvePair::of_inexact(&a, &b, 2.0 * f64::EPSILON + error / axis.square().lesser(width))
}
