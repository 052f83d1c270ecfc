//! Whether part of a raw offset belongs to the true one.

use alloc::vec::Vec;

use super::circuits::Tangle;
use super::frame::{Curve, Frame};
use super::outline::Turn;
use crate::error::Error;
use crate::numeric::{Point, Scalar};
use crate::spline::Spline;

/// A circuit is kept if its clear samples outnumber these multiples of those that run backwards and that are too near.
/// The loop of a fold or a corner runs backwards for half its length, and that of a closed slot is too near for over
/// half. A circuit of the boundary has such samples only in a crack or where the spline crosses itself.
const BACKWARDS_WEIGHT: f64 = 2.0;
const TOO_NEAR_WEIGHT: f64 = 1.5;

/// A short piece between bevels can leave a crack in the boundary, as far in as the spline. A circuit with samples
/// over half the radius deep is kept all the same if this share of them lies on the offset, which that of no loop does.
const CRACKED_SHARE: f64 = 0.5;

/// At how many places, evenly spaced, a circuit is judged. Those weights leave a margin of over a tenth of its length.
const CIRCUIT_SAMPLES: usize = 24;

/// How a point of the raw offset lies to the spline.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standing {
    Clear,
    /// Or on the wrong side.
    TooNear,
    Backwards,
}

/// The spline that is offset, at the working scale.
pub(super) struct Source {
    spline: Spline<f64>,
    /// The corners that are bevelled on the left.
    bevels: Vec<Turn>,
    pub(super) frame: Frame,
    /// The winding number on the left, if that is the same all along. Distance alone cannot tell the two sides of
    /// a slit or a hairline apart.
    left_winding: Option<i32>,
}

impl Source {
    pub(super) fn new(spline: Spline<f64>, bevels: Vec<Turn>, frame: Frame) -> Result<Self, Error> {
        let mut left_winding = None;
        if spline.closed {
            let tangle = Tangle { raw: &spline, frame: &frame };
            let is_wide =
                |ring: &Spline<f64>| ring.signed_area().abs() > frame.tolerance * ring.control_box().size().norm();
            let rings = tangle.circuits(&tangle.crossings()?)?.iter().filter(|circuit| is_wide(&circuit.path)).count();
            left_winding = (rings <= 1 && is_wide(&spline)).then(|| i32::from(spline.signed_area() > 0.0));
        }
        Ok(Self { spline, bevels, frame, left_winding })
    }

    fn is_on_left(&self, point: Point<f64>) -> bool {
        self.left_winding.is_none_or(|left| self.spline.winding(point) == Ok(left))
    }
}

/// Tells how the points of one circuit lie to the spline.
pub(super) struct Judge<'a> {
    source: &'a Source,
    /// The segments and bevels that can matter.
    near: Vec<Curve>,
    bevels: Vec<Turn>,
    frame: Frame,
}

impl<'a> Judge<'a> {
    pub(super) fn of(circuit: &Spline<f64>, source: &'a Source) -> Self {
        let Source { spline, bevels, frame, .. } = source;
        let reach = circuit.control_box().inflate(frame.radius + frame.tolerance);
        Self {
            near: spline.segments().filter(|segment| segment.control_box().intersects(&reach)).collect(),
            bevels: bevels.iter().copied().filter(|bevel| reach.contains(bevel.node)).collect(),
            frame: *frame,
            source,
        }
    }

    pub(super) fn is_boundary(&self, path: &Spline<f64>) -> Result<bool, Error> {
        let table = path.length_table(self.frame.gap())?;
        let is_sliver = path.closed && path.signed_area().abs() <= self.frame.gap() * table.length();
        if is_sliver || path.segment_count() == 0 {
            return Ok(false);
        }
        let (mut balance, mut on_offset, mut is_cracked) = (0.0, 0.0, false);
        for sample in 0..CIRCUIT_SAMPLES {
            let at = table.t_at_length(table.length() * (sample as f64 + 0.5) / CIRCUIT_SAMPLES as f64)?;
            let standing = self.standing(&path.segment(at.segment), at.t);
            if !self.bevels.is_empty() {
                let depth = self.depth(path.eval(at));
                on_offset += f64::from(standing == Standing::Clear && depth >= -self.frame.tolerance);
                is_cracked |= depth > self.frame.radius / 2.0;
            }
            balance += match standing {
                Standing::Clear => 1.0,
                Standing::TooNear => -TOO_NEAR_WEIGHT,
                Standing::Backwards => -BACKWARDS_WEIGHT,
            };
        }
        Ok(balance > 0.0 || is_cracked && on_offset >= CRACKED_SHARE * CIRCUIT_SAMPLES as f64)
    }

    pub(super) fn standing(&self, segment: &Curve, t: f64) -> Standing {
        let (point, Frame { radius, tolerance, .. }) = (segment.eval(t), self.frame);
        let foot = self.foot(point);
        // Seen along the boundary, the spline is on the right.
        if foot.is_some_and(|foot| segment.derivative(t).cross(point - foot) < 0.0) {
            Standing::Backwards
        } else if foot.is_some_and(|foot| point.distance(foot) < radius - tolerance) || !self.source.is_on_left(point) {
            Standing::TooNear
        } else {
            Standing::Clear
        }
    }

    /// How much nearer to the spline than the radius a point is.
    pub(super) fn depth(&self, point: Point<f64>) -> f64 {
        self.foot(point).map_or(f64::NEG_INFINITY, |foot| self.frame.radius - point.distance(foot))
    }

    /// The nearest point of the spline, but for corners whose bevel leaves `point` out. `None` if that is clearly
    /// further than the radius, as from a miter.
    fn foot(&self, point: Point<f64>) -> Option<Point<f64>> {
        let (mut foot, mut square) = (None, (self.frame.radius + self.frame.tolerance).squared());
        for segment in &self.near {
            if segment.control_box().offset_to(point).square() < square {
                let candidate = segment.eval(segment.nearest_t(point));
                if (candidate - point).square() < square && !self.is_beyond_bevel(point, candidate) {
                    (foot, square) = (Some(candidate), (candidate - point).square());
                }
            }
        }
        foot
    }

    fn is_beyond_bevel(&self, point: Point<f64>, corner: Point<f64>) -> bool {
        self.bevels.iter().filter(|bevel| self.frame.is_negligible(bevel.node - corner)).any(|bevel| {
            let along = bevel.to - bevel.from;
            let beyond = (point - self.frame.beside(bevel.node, bevel.from)).dot(-along);
            beyond >= -self.frame.tolerance * along.norm()
        })
    }
}
