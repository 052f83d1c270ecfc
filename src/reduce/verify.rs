//! The bound on the Fréchet distance between a new cubic and its stretch of the input.
//!
//! Cut both at matching places, in order. Between two cuts the difference is a cubic, which its control points
//! bound. That holds for any cuts. Taking them by projection, and halving where the bound is not yet tight,
//! brings it close to the true distance.

use super::fit::{Candidate, foot_step};
use super::source::{Curve, Place, Source};
use crate::distance::control_distance;
use crate::numeric::{Scalar, diagonal};

const MAX_DEPTH: u32 = 10;

/// The column `1 - from` of a guide at a value of the column `from`, by linear interpolation.
pub(super) fn look_up(guide: &[[f64; 2]], from: usize, value: f64) -> f64 {
    let after = guide.partition_point(|row| row[from] < value).clamp(1, guide.len() - 1);
    let (a, b) = (guide[after - 1], guide[after]);
    a[1 - from] + (b[1 - from] - a[1 - from]) * ((value - a[from]) / (b[from] - a[from])).within_unit()
}

/// The bound for `curve`, which is number `index` of the candidate after rounding, unless it exceeds `limit`.
pub(super) fn verify<const D: usize>(
    source: &Source<D>,
    [start, end]: [Place; 2],
    candidate: &Candidate<D>,
    (index, curve): (usize, &Curve<D>),
    limit: f64,
) -> Option<f64> {
    // Two subsegments round by 7.5·ε·M each, and converting the input and steadying its lines by under 3.
    let rounding = 18.0 * f64::EPSILON * diagonal::<f64, D>() * source.magnitude.max(curve.magnitude());
    let floor = rounding.max(1e-8 * curve.longest_side());
    let mut check = Check { source, candidate, index, curve, limit: limit - rounding, seen: floor, bound: 0.0 };
    let mut from = 0.0;
    for segment in start.segment..=end.segment {
        let ts =
            [if segment == start.segment { start.t } else { 0.0 }, if segment == end.segment { end.t } else { 1.0 }];
        let to = if segment == end.segment { 1.0 } else { check.foot(Place { segment, t: ts[1] }, [from, 1.0])? };
        check.bound(segment, ts, [from, to], 0)?;
        from = to;
    }
    Some(check.bound + rounding).filter(|bound| bound.is_finite() && *bound <= limit)
}

struct Check<'a, const D: usize> {
    source: &'a Source<D>,
    candidate: &'a Candidate<D>,
    index: usize,
    curve: &'a Curve<D>,
    limit: f64,
    /// The largest distance at a cut so far.
    seen: f64,
    bound: f64,
}

impl<const D: usize> Check<'_, D> {
    /// The parameter in a range that matches a place, unless the two are too far apart.
    fn foot(&mut self, place: Place, [low, high]: [f64; 2]) -> Option<f64> {
        let point = self.source.point(place);
        let guess = look_up(&self.candidate.guide, 0, self.source.measure(place)) - self.index as f64;
        let mut u = guess.within(low, high);
        for _ in 0..6 {
            let step = foot_step(self.curve, point, u);
            u = (u + step).within(low, high);
            if step.abs() < 1e-4 {
                break;
            }
        }
        let distance = (self.curve.eval(u) - point).norm();
        self.seen = self.seen.max(distance);
        (distance <= self.limit).then_some(u)
    }

    fn bound(&mut self, segment: usize, [t0, t1]: [f64; 2], [u0, u1]: [f64; 2], depth: u32) -> Option<()> {
        let bound = control_distance(&self.source.curves[segment].subsegment(t0..t1), &self.curve.subsegment(u0..u1));
        let tight = self.limit.min(1.05 * self.seen.max(self.candidate.cost));
        if bound <= tight || depth == MAX_DEPTH {
            self.bound = self.bound.max(bound);
            return (bound <= self.limit).then_some(());
        }
        let t = (t0 + t1) / 2.0;
        let u = self.foot(Place { segment, t }, [u0, u1])?;
        self.bound(segment, [t0, t], [u0, u], depth + 1)?;
        self.bound(segment, [t, t1], [u, u1], depth + 1)
    }
}
