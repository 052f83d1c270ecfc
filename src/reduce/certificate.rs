//! A guaranteed bound on the Fréchet distance between new curves and their stretch of the source.
//!
//! Cut both at the same number of places, in order. Between two cuts their difference is a cubic, which its control
//! points bound. That holds for any cuts. Putting each cut across from its partner, and halving where the bound is not
//! yet tight, brings it close to the true distance.
//!
//! A place on the new curves is u: a curve's index plus its parameter. The *foot* of a point is the place nearest to
//! it.

use alloc::vec::Vec;

use num_traits::Float;

use super::source::{Curve, Position, Source};
use crate::curve::CubicBezier;
use crate::distance::{control_distance, frechet};
use crate::numeric::{Point, Scalar};
use crate::spline::Spline;

/// Each halving takes three quarters off the overestimate, so these leave 4e-9 of it.
const MOST_HALVINGS: u32 = 14;

/// A bound within this factor of a distance that has been seen is not worth halving for.
const TIGHT: f64 = 1.05;

/// Newton's method does not place the cuts well enough to prove less than this share of a curve's size.
const FINEST: f64 = 1e-8;

/// The longest of Newton's steps towards a foot. A longer one could pass over a bend to another foot.
pub(super) const LONGEST_NEWTON_STEP: f64 = 0.25;

/// A distance is measured to this share of its bound.
const ACCURACY: f64 = 1.0 / 32.0;

/// That some curves, end to end, are within `limit` of the source from `start` to `end`.
pub(super) struct Claim<'a, const D: usize> {
    pub(super) curves: &'a [Curve<D>],
    pub(super) start: Position,
    pub(super) end: Position,
    /// Pairs of the source's s and the u that is thought to match it, from one end to the other.
    pub(super) hints: &'a [(f64, f64)],
    /// The distance is thought to be no less than this.
    pub(super) estimate: f64,
    pub(super) limit: f64,
}

/// For one curve, where on the source it ends, and a bound on its distance from its part of the stretch.
#[derive(Clone, Copy)]
pub(super) struct Proof {
    pub(super) end: Position,
    pub(super) error: f64,
}

/// A proof for each curve, or a place of the source at which the claim fails.
pub(super) fn certify<const D: usize>(source: &Source<D>, claim: &Claim<D>) -> Result<Vec<Proof>, Position> {
    let Claim { curves, start, end, .. } = *claim;
    if !curves.iter().all(Curve::is_finite) {
        return Err(start);
    }
    let rounding = source.rounding(curves.iter().map(Curve::magnitude).fold(0.0, f64::max));
    let seen = claim.estimate.max(rounding).max(FINEST * curves[0].longest_side());
    let proofs = alloc::vec![Proof { end, error: 0.0 }; curves.len()];
    let mut walk = Walk { source, claim, limit: claim.limit - rounding, seen, hint: 1, curve: 0, proofs };

    let last_u = curves.len() as f64;
    let mut feet = Vec::with_capacity(end.segment - start.segment);
    for segment in start.segment + 1..=end.segment {
        feet.push(walk.foot_on_curves(Position { segment, t: 0.0 }, source.vertex(segment), 0.0, last_u)?);
    }
    put_in_order(&mut feet);
    let mut from = Mark { t: start.t, u: 0.0 };
    for (segment, u) in (start.segment..).zip(feet.into_iter().chain([last_u])) {
        walk.along_segment(segment, from, Mark { t: if segment == end.segment { end.t } else { 1.0 }, u })?;
        from = Mark { t: 0.0, u };
    }
    walk.proofs.iter_mut().for_each(|proof| proof.error = (proof.error + rounding).lesser(claim.limit));
    Ok(walk.proofs)
}

/// The lesser of a bound and what measuring the distance gives.
///
/// [`certify`] matches each point with its foot, which is not the best matching for curves that are far apart.
pub(super) fn tightened<T: Float, const D: usize>(old: &Spline<T, D>, new: &[CubicBezier<T, D>], bound: T) -> T {
    let measured = |bound: T| {
        let bounds = frechet(old.segments(), new.iter().copied(), bound * T::of(ACCURACY));
        bounds.map_or(bound, |bounds| bounds.upper.lesser(bound))
    };
    // A bound that was far too high has set too coarse an accuracy.
    let first = measured(bound);
    if first + first < bound { measured(first) } else { first }
}

/// Makes the feet rise, moving none further than need be: each goes midway between the greatest so far and the least to
/// come. Where the source steps back, this waits in the middle, as the Fréchet distance would.
pub(super) fn put_in_order(feet: &mut [f64]) {
    if feet.is_sorted() {
        return;
    }
    let mut greatest = feet.to_vec();
    (1..feet.len()).for_each(|index| greatest[index] = greatest[index].greater(greatest[index - 1]));
    let mut least = f64::INFINITY;
    for (foot, greatest) in feet.iter_mut().zip(greatest).rev() {
        least = foot.lesser(least);
        *foot = (greatest + least) / 2.0;
    }
}

/// Newton's method on the two `derivatives` of a squared distance, kept from running uphill or far.
#[inline]
fn foot_from(guess: f64, low: f64, high: f64, derivatives: impl Fn(f64) -> (f64, f64)) -> f64 {
    let mut foot = guess.within(low, high);
    for _ in 0..6 {
        let (first, second) = derivatives(foot);
        let step = -first / second.greater(first.abs() / LONGEST_NEWTON_STEP).greater(f64::MIN_POSITIVE);
        let last = foot;
        foot = (foot + step).within(low, high);
        // The error after a step is about its square.
        if (foot - last).squared() < FINEST {
            break;
        }
    }
    foot
}

/// A parameter on a segment of the source, and the u that goes with it.
#[derive(Clone, Copy)]
struct Mark {
    t: f64,
    u: f64,
}

struct Walk<'a, const D: usize> {
    source: &'a Source<D>,
    claim: &'a Claim<'a, D>,
    /// The claim's limit, less the rounding of the check.
    limit: f64,
    /// The largest distance at a cut so far.
    seen: f64,
    /// The hint that was last used.
    hint: usize,
    /// The curve that the walk is on.
    curve: usize,
    proofs: Vec<Proof>,
}

impl<const D: usize> Walk<'_, D> {
    /// Bounds one segment between two cuts, and cuts it again wherever a curve ends.
    fn along_segment(&mut self, segment: usize, mut from: Mark, to: Mark) -> Result<(), Position> {
        while to.u > (self.curve + 1) as f64 {
            let part = self.source.curves[segment].subsegment(from.t..to.t);
            let t = from.t + (to.t - from.t) * part.nearest_t(self.claim.curves[self.curve].p3);
            let node = Mark { t: t.within(from.t, to.t), u: (self.curve + 1) as f64 };
            self.bound(segment, from, node, 0)?;
            self.proofs[self.curve].end = Position { segment, t: node.t };
            (from, self.curve) = (node, self.curve + 1);
        }
        self.bound(segment, from, to, 0)
    }

    fn bound(&mut self, segment: usize, from: Mark, to: Mark, halvings: u32) -> Result<(), Position> {
        // Both differences are exact: u lies between the index and its successor.
        let index = self.curve as f64;
        let new = self.claim.curves[self.curve].subsegment(from.u - index..to.u - index);
        let old = self.source.curves[segment].subsegment(from.t..to.t);
        let distance = control_distance(&old, &new);
        let middle = Position { segment, t: (from.t + to.t) / 2.0 };
        if distance <= self.limit && (distance <= TIGHT * self.seen || halvings == MOST_HALVINGS) {
            self.proofs[self.curve].error = distance.greater(self.proofs[self.curve].error);
            return Ok(());
        } else if halvings == MOST_HALVINGS {
            return Err(middle);
        }
        // Across the inside of a bend the feet leap, and only halving the new curve shortens its part.
        let cut = if new.longest_side() > 2.0 * old.longest_side() {
            Mark { t: self.foot_on_source(middle, new.eval(0.5), from.t, to.t)?, u: (from.u + to.u) / 2.0 }
        } else {
            Mark { t: middle.t, u: self.foot_on_curves(middle, self.source.point(middle), from.u, to.u)? }
        };
        self.bound(segment, from, cut, halvings + 1)?;
        self.bound(segment, cut, to, halvings + 1)
    }

    /// The u from `low` to `high` that matches a point of the source, unless the two are too far apart.
    fn foot_on_curves(&mut self, place: Position, point: Point<f64, D>, low: f64, high: f64) -> Result<f64, Position> {
        let u = foot_from(self.hinted(self.source.parameter(place)), low, high, |u| {
            let (curve, t) = self.locate(u);
            curve.distance_slopes(point, t)
        });
        let (curve, t) = self.locate(u);
        self.see(place, (curve.eval(t) - point).norm()).map(|()| u)
    }

    /// The same the other way, for a point of a new curve.
    fn foot_on_source(&mut self, guess: Position, point: Point<f64, D>, low: f64, high: f64) -> Result<f64, Position> {
        let segment = &self.source.curves[guess.segment];
        let t = foot_from(guess.t, low, high, |t| segment.distance_slopes(point, t));
        self.see(Position { t, ..guess }, (segment.eval(t) - point).norm()).map(|()| t)
    }

    fn see(&mut self, place: Position, distance: f64) -> Result<(), Position> {
        self.seen = distance.greater(self.seen);
        if distance <= self.limit { Ok(()) } else { Err(place) }
    }

    #[inline]
    fn locate(&self, u: f64) -> (&Curve<D>, f64) {
        let index = (u as i32).min(self.claim.curves.len() as i32 - 1);
        (&self.claim.curves[index as usize], u - f64::from(index))
    }

    /// Interpolates the hints. Places come nearly in order, so the search starts where the last one ended.
    #[inline]
    fn hinted(&mut self, s: f64) -> f64 {
        let hints = self.claim.hints;
        while self.hint > 1 && hints[self.hint - 1].0 > s {
            self.hint -= 1;
        }
        while self.hint + 1 < hints.len() && hints[self.hint].0 < s {
            self.hint += 1;
        }
        let ((s0, u0), (s1, u1)) = (hints[self.hint - 1], hints[self.hint]);
        u0 + (u1 - u0) * ((s - s0) / (s1 - s0)).within_unit()
    }
}
