//! The meetings of single segments.

use alloc::vec::Vec;

use super::chain::Chain;
use crate::curve::CubicBezier;
use crate::error::Error;
use crate::intersect::{
    EarlyOut, Hit, HitList, IntersectionKind, Interval, Precision, early_out, intersect_curves, intersect_self,
};
use crate::numeric::Scale;
use crate::tree::Tree;

/// The limit on the intersections of single segments. So many take about half a gigabyte to gather into results.
const MOST_HITS: usize = 2_000_000;

/// The limit grows by this for each segment, so that a spline of any length can be laid over its copy.
const MOST_HITS_PER_SEGMENT: usize = 4;

/// A meeting of a curve of one chain with a curve of the other.
#[derive(Clone, Copy)]
pub(super) struct SegmentHit {
    pub(super) curves: [usize; 2],
    pub(super) meeting: Hit,
    /// For each chain, whether the meeting is within rounding of its curve's start, and of its end.
    pub(super) at_nodes: [[bool; 2]; 2],
}

impl SegmentHit {
    pub(super) fn kind(&self) -> IntersectionKind {
        self.meeting.kind
    }

    /// The same with the chains changing places.
    pub(super) fn swapped(&self) -> Self {
        let ([i, j], [first, second]) = (self.curves, self.at_nodes);
        Self { curves: [j, i], meeting: self.meeting.swapped(), at_nodes: [second, first] }
    }
}

/// Every hit of two chains, in order of their curves. Of a chain with itself, the earlier curve comes first.
pub(super) struct SegmentHits<'a> {
    pub(super) chains: [&'a Chain; 2],
    pub(super) is_self: bool,
    pub(super) all: Vec<SegmentHit>,
    pub(super) precision: Precision,
}

impl<'a> SegmentHits<'a> {
    /// With no `other`, those of the chain with itself.
    pub(super) fn find(chain: &'a Chain, other: Option<&'a Chain>, precision: Precision) -> Result<Self, Error> {
        let chains = [chain, other.unwrap_or(chain)];
        let mut hits = Self { chains, is_self: other.is_none(), all: Vec::new(), precision };
        if chains.iter().any(|chain| chain.curves.is_empty()) {
            return Ok(hits);
        }
        let factor = Scale::of(precision.magnitude).factor;
        let (magnitude, margin) = (precision.magnitude * factor, precision.reach() * factor);
        let rescaled = |chain: &Chain| chain.curves.iter().map(|curve| curve.scaled(factor)).collect::<Vec<_>>();
        let curves = rescaled(chain);
        let tree = Tree::new(&curves, magnitude);
        if let Some(other) = other {
            tree.pairs_with(&Tree::new(&rescaled(other), magnitude), margin, &mut |curves| hits.search(curves))?;
        } else {
            tree.own_pairs(margin, &mut |[i, j]| hits.search([i.min(j), i.max(j)]))?;
            (0..curves.len()).for_each(|i| hits.search_own(i));
        }
        hits.all.sort_by_key(|hit| hit.curves);
        Ok(hits)
    }

    fn search(&mut self, curves @ [i, j]: [usize; 2]) -> Result<(), Error> {
        let (a, b) = (&self.chains[0].curves[i], &self.chains[1].curves[j]);
        match early_out(a, b, self.precision) {
            EarlyOut::Disjoint => {}
            EarlyOut::Joined(meeting) => self.add(curves, meeting),
            EarlyOut::Undecided => {
                let mut found = HitList::new();
                intersect_curves(a, b, self.precision, &mut found);
                found.iter().for_each(|&meeting| self.add(curves, meeting));
            }
        }
        let limit = MOST_HITS + MOST_HITS_PER_SEGMENT * (self.chains[0].curves.len() + self.chains[1].curves.len());
        if self.all.len() > limit { Err(Error::TooManyIntersections { limit }) } else { Ok(()) }
    }

    fn search_own(&mut self, curve: usize) {
        let mut found = HitList::new();
        intersect_self(&self.chains[0].curves[curve], self.precision, &mut found);
        found.iter().for_each(|&meeting| self.add([curve; 2], meeting));
    }

    fn add(&mut self, curves: [usize; 2], meeting: Hit) {
        let at_nodes = [0, 1].map(|side| {
            let (curve, zone) = (&self.chains[side].curves[curves[side]], meeting.zone[side]);
            [0.0, 1.0].map(|node| !meeting.is_transversal && self.touch(curve, zone, Interval::at(node)))
        });
        self.all.push(SegmentHit { curves, meeting, at_nodes });
    }

    /// Whether there is no more than rounding between two spans of a curve.
    pub(super) fn touch(&self, curve: &CubicBezier<f64>, a: Interval, b: Interval) -> bool {
        let (from, to, reach) = (a.end.min(b.end), a.start.max(b.start), self.precision.reach());
        let is_speck = |piece: CubicBezier<f64>| piece.finite_control_box().size().magnitude() <= reach;
        from >= to || is_speck(if (from, to) == (0.0, 1.0) { *curve } else { curve.subsegment(from..to) })
    }

    /// The indices of the hits of two curves.
    pub(super) fn of(&self, curves: [usize; 2]) -> impl Iterator<Item = usize> {
        let first = self.all.partition_point(|hit| hit.curves < curves);
        (first..self.all.len()).take_while(move |&index| self.all[index].curves == curves)
    }
}
