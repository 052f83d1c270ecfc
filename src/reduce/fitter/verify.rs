//! The bound on the Fréchet distance between new curves and their stretch of the input.
//!
//! Cut both at matching places, in order. Between two cuts the difference is a cubic, which its control points
//! bound. That holds for any cuts. Taking them by projection, and halving where the bound is not yet tight,
//! brings it close to the true distance.

use alloc::vec::Vec;

use super::matching::{LONGEST_FOOT_STEP, put_in_order};
use super::shape::MAX_CURVES;
use crate::distance::control_distance;
use crate::numeric::{Point, Scalar};
use crate::reduce::source::{Curve, Place, Source};

const MAX_DEPTH: u32 = 14;

/// A part of a curve that is this many times longer than its part of the input is the one to be halved. That
/// happens where the feet leap, as across the inside of a bend.
const LEAP: f64 = 2.0;

/// A bound within this factor of a distance that has been seen is not worth halving for.
const TIGHT: f64 = 1.05;

/// Of a curve's size. Newton's method does not place the cuts well enough to prove less by halving.
const FINEST: f64 = 1e-8;

const MAX_FOOT_STEPS: usize = 6;
/// Newton's method doubles the digits, so a step in u this short leaves an error of its square.
const LAST_FOOT_STEP: f64 = 1e-4;

/// A measure on the input, and the u that is thought to match it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hint {
    pub(super) measure: f64,
    pub(super) u: f64,
}

/// That some curves, end to end, are within `limit` of the input from `start` to `end`.
pub(super) struct Claim<'a, const D: usize> {
    /// Lines must be steady.
    pub(super) curves: &'a [Curve<D>],
    pub(super) start: Place,
    pub(super) end: Place,
    /// From one end to the other.
    pub(super) hints: &'a [Hint],
    /// The distance is thought to be no less than this.
    pub(super) estimate: f64,
    pub(super) limit: f64,
}

/// For each curve, where on the input it ends and how far it is from its part.
pub(super) struct Proof {
    pub(super) ends: [Place; MAX_CURVES],
    pub(super) errors: [f64; MAX_CURVES],
}

/// Where a claim fails.
#[derive(Clone, Copy, Debug)]
pub(super) struct Breach {
    pub(super) place: Place,
    pub(super) distance: f64,
}

/// Working memory.
#[derive(Default)]
pub(super) struct Verifier {
    feet: Vec<f64>,
    ordered: Vec<f64>,
    /// How many segments of the input it has walked along so far.
    pub(super) work: usize,
}

impl Verifier {
    pub(super) fn verify<const D: usize>(&mut self, source: &Source<D>, claim: &Claim<D>) -> Result<Proof, Breach> {
        let Claim { curves, start, end, .. } = *claim;
        let rounding = source.rounding(curves.iter().map(Curve::magnitude).fold(0.0, f64::max));
        let seen = claim.estimate.max(rounding).max(FINEST * curves[0].longest_side());
        let proof = Proof { ends: [end; MAX_CURVES], errors: [0.0; MAX_CURVES] };
        let mut walk = Walk { source, claim, limit: claim.limit - rounding, seen, hint: 1, curve: 0, proof };
        if !curves.iter().all(Curve::is_finite) {
            return Err(Breach { place: start, distance: f64::INFINITY });
        }

        self.feet.clear();
        for segment in start.segment + 1..=end.segment {
            self.work += 1;
            self.feet.push(walk.foot_of_vertex(segment)?);
        }
        self.ordered.clear();
        self.ordered.resize(self.feet.len() + 1, curves.len() as f64);
        put_in_order(&self.feet, &mut self.ordered[..self.feet.len()]);

        let mut from = Cut { t: start.t, u: 0.0 };
        for (segment, &u) in (start.segment..).zip(&self.ordered) {
            walk.along_segment(segment, from, Cut { t: if segment == end.segment { end.t } else { 1.0 }, u })?;
            from = Cut { t: 0.0, u };
        }
        let errors = walk.proof.errors.map(|error| (error + rounding).lesser(claim.limit));
        Ok(Proof { errors, ..walk.proof })
    }
}

/// Newton's method on the `slopes` of a squared distance, kept from running uphill or far.
#[inline]
fn foot_from(guess: f64, low: f64, high: f64, slopes: impl Fn(f64) -> (f64, f64)) -> f64 {
    let mut foot = guess.within(low, high);
    for _ in 0..MAX_FOOT_STEPS {
        let (value, slope) = slopes(foot);
        let step = -value / slope.greater(value.abs() / LONGEST_FOOT_STEP).greater(f64::MIN_POSITIVE);
        let last = foot;
        foot = (foot + step).within(low, high);
        if (foot - last).abs() < LAST_FOOT_STEP {
            break;
        }
    }
    foot
}

/// A parameter on a segment of the input, and the u that goes with it.
#[derive(Clone, Copy)]
struct Cut {
    t: f64,
    u: f64,
}

struct Walk<'a, const D: usize> {
    source: &'a Source<D>,
    claim: &'a Claim<'a, D>,
    /// With room for the rounding.
    limit: f64,
    /// The largest distance at a cut so far.
    seen: f64,
    /// The hint that was last used.
    hint: usize,
    /// The curve that the walk is on.
    curve: usize,
    proof: Proof,
}

impl<const D: usize> Walk<'_, D> {
    fn foot_of_vertex(&mut self, segment: usize) -> Result<f64, Breach> {
        let place = Place { segment, t: 0.0 };
        self.foot(place, self.source.vertex(segment), 0.0, self.claim.curves.len() as f64)
    }

    /// The u from `low` to `high` that matches a point of the input, unless the two are too far apart.
    fn foot(&mut self, place: Place, point: Point<f64, D>, low: f64, high: f64) -> Result<f64, Breach> {
        let u = foot_from(self.hinted(self.source.measure(place)), low, high, |u| {
            let (curve, t) = self.locate(u);
            curve.distance_slopes(point, t)
        });
        let (curve, t) = self.locate(u);
        self.see(place, (curve.eval(t) - point).norm()).map(|()| u)
    }

    /// The same the other way, for a point of a curve.
    fn foot_on_input(&mut self, guess: Place, point: Point<f64, D>, low: f64, high: f64) -> Result<f64, Breach> {
        let segment = &self.source.curves[guess.segment];
        let t = foot_from(guess.t, low, high, |t| segment.distance_slopes(point, t));
        self.see(Place { t, ..guess }, (segment.eval(t) - point).norm()).map(|()| t)
    }

    fn see(&mut self, place: Place, distance: f64) -> Result<(), Breach> {
        self.seen = distance.greater(self.seen);
        if distance <= self.limit { Ok(()) } else { Err(Breach { place, distance }) }
    }

    #[inline]
    fn locate(&self, u: f64) -> (&Curve<D>, f64) {
        let index = (u as i32).min(self.claim.curves.len() as i32 - 1);
        (&self.claim.curves[index as usize], u - f64::from(index))
    }

    /// Interpolates the hints. Places come nearly in order, so the search starts where the last one ended.
    #[inline]
    fn hinted(&mut self, measure: f64) -> f64 {
        let hints = self.claim.hints;
        while self.hint > 1 && hints[self.hint - 1].measure > measure {
            self.hint -= 1;
        }
        while self.hint + 1 < hints.len() && hints[self.hint].measure < measure {
            self.hint += 1;
        }
        let (a, b) = (hints[self.hint - 1], hints[self.hint]);
        a.u + (b.u - a.u) * ((measure - a.measure) / (b.measure - a.measure)).within_unit()
    }

    /// Bounds one segment between two cuts, and cuts it again wherever a curve ends.
    fn along_segment(&mut self, segment: usize, mut from: Cut, to: Cut) -> Result<(), Breach> {
        while to.u > (self.curve + 1) as f64 {
            let part = self.source.curves[segment].subsegment(from.t..to.t);
            let t = from.t + (to.t - from.t) * part.nearest_t(self.claim.curves[self.curve].p3);
            let node = Cut { t: t.within(from.t, to.t), u: (self.curve + 1) as f64 };
            self.bound(segment, from, node, 0)?;
            self.proof.ends[self.curve] = Place { segment, t: node.t };
            (from, self.curve) = (node, self.curve + 1);
        }
        self.bound(segment, from, to, 0)
    }

    fn bound(&mut self, segment: usize, from: Cut, to: Cut, depth: u32) -> Result<(), Breach> {
        // Both differences are exact: u lies between the index and its successor.
        let index = self.curve as f64;
        let part = self.claim.curves[self.curve].subsegment(from.u - index..to.u - index);
        let input = self.source.curves[segment].subsegment(from.t..to.t);
        let distance = control_distance(&input, &part);
        let middle = Place { segment, t: (from.t + to.t) / 2.0 };
        if distance <= self.limit && (distance <= TIGHT * self.seen || depth == MAX_DEPTH) {
            self.proof.errors[self.curve] = distance.greater(self.proof.errors[self.curve]);
            return Ok(());
        } else if depth == MAX_DEPTH {
            return Err(Breach { place: middle, distance });
        }
        let cut = if part.longest_side() > LEAP * input.longest_side() {
            let t = self.foot_on_input(middle, part.eval(0.5), from.t, to.t)?;
            Cut { t, u: (from.u + to.u) / 2.0 }
        } else {
            Cut { t: middle.t, u: self.foot(middle, self.source.point(middle), from.u, to.u)? }
        };
        self.bound(segment, from, cut, depth + 1)?;
        self.bound(segment, cut, to, depth + 1)
    }
}
