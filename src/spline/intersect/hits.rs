//! The intersections of single segments, and the limit on their number.

use alloc::vec::Vec;

use super::chain::CurveChain;
use crate::curve::CubicBezier;
use crate::error::Error;
use crate::intersect::{EarlyOut, Hit, HitList, IntersectionKind, Interval, Precision};
use crate::intersect::{early_out, intersect_curves, intersect_self};
use crate::numeric::Scale;
use crate::tree::Tree;

/// The limit on the hits. So many take about 600 MB to gather into results.
const MOST_HITS: usize = 2_000_000;

/// The limit grows by this for each segment, so that a spline of any length can be laid over its copy.
const HITS_PER_SEGMENT: usize = 8;

/// An intersection of a curve of one chain with a curve of the other.
#[derive(Clone, Copy)]
pub(super) struct SegmentHit {
    pub(super) curves: [usize; 2],
    /// The intersection in the parameters of those two curves.
    pub(super) local: Hit,
    /// For each chain, whether it is within rounding of its curve's start, and of its end.
    pub(super) at_nodes: [[bool; 2]; 2],
}

impl SegmentHit {
    pub(super) fn kind(&self) -> IntersectionKind {
        self.local.kind
    }

    /// The same with the chains changing places.
    pub(super) fn swapped(&self) -> Self {
        let ([i, j], [first, second]) = (self.curves, self.at_nodes);
        Self { curves: [j, i], local: self.local.swapped(), at_nodes: [second, first] }
    }
}

/// Every hit of two chains, in order of their curves. Of a chain with itself, the earlier curve comes first.
pub(super) struct SegmentHits<'a> {
    pub(super) chains: [&'a CurveChain; 2],
    pub(super) is_self: bool,
    pub(super) precision: Precision,
    pub(super) all: Vec<SegmentHit>,
}

impl<'a> SegmentHits<'a> {
    /// With no `other`, those of the chain with itself.
    pub(super) fn find(
        chain: &'a CurveChain,
        other: Option<&'a CurveChain>,
        precision: Precision,
    ) -> Result<Self, Error> {
        let chains = [chain, other.unwrap_or(chain)];
        let mut hits = Self { chains, is_self: other.is_none(), precision, all: Vec::new() };
        let usual = HITS_PER_SEGMENT * (chain.curves.len() + other.map_or(0, |other| other.curves.len()));
        let limit = MOST_HITS + usual;
        let check = |count: usize| if count <= limit { Ok(()) } else { Err(Error::TooManyIntersections { limit }) };

        // A hit takes seven times the memory of its pair. So where the pairs are unusually many, their hits are counted
        // before any is stored.
        let (mut pairs, mut counted) = (Vec::new(), 0);
        hits.for_each_close_pair(&mut |curves| {
            let count = (pairs.len() >= usual).then(|| hits.count(curves));
            pairs.extend((count != Some(0)).then_some(curves));
            counted += count.unwrap_or(0);
            check(counted)
        })?;
        pairs.sort_unstable();

        let mut all = Vec::with_capacity(counted);
        for curves in pairs {
            hits.for_each_hit(curves, |hit| all.push(hits.on_curves(curves, hit)));
            check(all.len())?;
        }
        hits.all = all;
        Ok(hits)
    }

    /// Visits at least every two curves that meet. Of a chain with itself, that includes each curve with itself.
    fn for_each_close_pair(&self, visit: &mut dyn FnMut([usize; 2]) -> Result<(), Error>) -> Result<(), Error> {
        if self.chains.iter().any(|chain| chain.curves.is_empty()) {
            return Ok(());
        }
        let factor = Scale::of(self.precision.magnitude).factor;
        let (magnitude, margin) = (self.precision.magnitude * factor, self.precision.max_contact_distance() * factor);
        let rescaled = |chain: &CurveChain| chain.curves.iter().map(|curve| curve.scaled(factor)).collect::<Vec<_>>();
        let curves = rescaled(self.chains[0]);
        let tree = Tree::new(&curves, magnitude);
        if self.is_self {
            (0..curves.len()).filter(|&i| !curves[i].is_line()).try_for_each(|i| visit([i, i]))?;
            tree.own_pairs(margin, &mut |[i, j]| visit([i.min(j), i.max(j)]))
        } else {
            tree.pairs_with(&Tree::new(&rescaled(self.chains[1]), magnitude), margin, visit)
        }
    }

    /// How many hits two curves have. Two lines that the quick tests do not keep apart have one, or very nearly meet.
    fn count(&self, curves @ [i, j]: [usize; 2]) -> usize {
        let (a, b, mut count) = (&self.chains[0].curves[i], &self.chains[1].curves[j], 0);
        if a.is_line() && b.is_line() {
            let factor = Scale::of(self.precision.magnitude).factor;
            let precision = Precision { magnitude: self.precision.magnitude * factor, ..self.precision };
            return usize::from(!matches!(
                early_out(&a.scaled(factor), &b.scaled(factor), precision),
                EarlyOut::Disjoint
            ));
        }
        self.for_each_hit(curves, |_| count += 1);
        count
    }

    fn for_each_hit(&self, [i, j]: [usize; 2], mut visit: impl FnMut(Hit)) {
        let (a, b) = (&self.chains[0].curves[i], &self.chains[1].curves[j]);
        let is_one_curve = self.is_self && i == j;
        match if is_one_curve { EarlyOut::Undecided } else { early_out(a, b, self.precision) } {
            EarlyOut::Disjoint => {}
            // The node between neighbours is no self-intersection.
            EarlyOut::Single(hit) if self.is_self && j == i + 1 && hit.place == [1.0, 0.0] => {}
            EarlyOut::Single(hit) => visit(hit),
            EarlyOut::Undecided => {
                let mut found = HitList::new();
                match is_one_curve {
                    true => intersect_self(a, self.precision, &mut found),
                    false => intersect_curves(a, b, self.precision, &mut found),
                }
                found.iter().copied().for_each(visit);
            }
        }
    }

    fn on_curves(&self, curves: [usize; 2], local: Hit) -> SegmentHit {
        let at_nodes = [0, 1].map(|side| {
            let (curve, zone) = (&self.chains[side].curves[curves[side]], local.zone[side]);
            [0.0, 1.0].map(|node| !local.is_transversal && self.touch(curve, zone, Interval::at(node)))
        });
        SegmentHit { curves, local, at_nodes }
    }

    /// Whether there is no more than rounding between two intervals of a curve.
    pub(super) fn touch(&self, curve: &CubicBezier<f64>, a: Interval, b: Interval) -> bool {
        let (from, to, rounding) = (a.end.min(b.end), a.start.max(b.start), self.precision.max_contact_distance());
        let is_tiny = |piece: CubicBezier<f64>| piece.finite_control_box().size().magnitude() <= rounding;
        from >= to || is_tiny(if (from, to) == (0.0, 1.0) { *curve } else { curve.subsegment(from..to) })
    }

    /// The indices of the hits of two curves.
    pub(super) fn of(&self, curves: [usize; 2]) -> impl Iterator<Item = usize> {
        let first = self.all.partition_point(|hit| hit.curves < curves);
        (first..self.all.len()).take_while(move |&index| self.all[index].curves == curves)
    }
}
