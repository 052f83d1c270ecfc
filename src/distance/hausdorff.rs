//! The Hausdorff distance, by branch and bound.
//!
//! The distance from any point of one chain to the other is a lower bound. A piece of one chain is bounded from
//! above against the stretch of the other that its ends project to. Each chain is first cut where the other's
//! nodes fall, so that two descriptions of one shape match piece for piece and need no halving.

use alloc::vec::Vec;

use num_traits::Float;

use super::chains::{Bounds, Chains};
use super::matching::{SegmentPart, directed_bound, part, parts_rounding};
use crate::curve::CubicBezier;
use crate::error::Error;
use crate::numeric::{Point, Queue};
use crate::tree::{Foot, Tree};

/// How many visits to the tree all searches together may make beyond their usual number: a fixed number, and
/// more for each segment. Only bundles of curves that pass through one place use them, and would use one for every
/// pair.
const SPARE_VISITS: (usize, usize) = (1 << 23, 256);

/// Bounds on the Hausdorff distance: the furthest that a point of either chain is from the other chain.
///
/// The chains need not be connected or run the same way. The bounds are within accuracy + [ρ] of each other
/// unless `converged` is false. Two descriptions of one shape are quick however fine the accuracy. The work has a
/// limit, of about a second plus an amount for each segment. Many curves that run close together can reach it, and so
/// can a very fine accuracy where the distance is the same all along.
///
/// ```
/// use casteljau::{CubicBezier, distance};
///
/// let arch = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
/// let same = distance::hausdorff([arch], arch.split_many(&[0.3, 0.6]), 1e-9)?;
/// assert!(same.upper <= 1e-9);
///
/// let apart = distance::hausdorff([arch], [CubicBezier::line(arch.p0, arch.p3)], 1e-9)?;
/// assert!(apart.lower <= 6.0 && 6.0 <= apart.upper && apart.converged);
/// # Ok::<(), casteljau::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Empty`] or [`Error::NonFinite`] for either chain, [`Error::BadTolerance`], and
/// [`Error::OutOfRange`] far outside the supported scale.
///
/// [ρ]: crate#numerical-rules
pub fn hausdorff<T: Float, const D: usize>(
    a: impl IntoIterator<Item = CubicBezier<T, D>>,
    b: impl IntoIterator<Item = CubicBezier<T, D>>,
    accuracy: T,
) -> Result<Bounds<T>, Error> {
    let chains = Chains::new(a, b, accuracy, false)?;
    let spare_visits = SPARE_VISITS.0 + SPARE_VISITS.1 * chains.segment_count();
    let effort = Effort { accuracy_share: 1.0, pieces: chains.work_limit(), spare_visits };
    let (lower, upper) = hausdorff_bounds(&chains, 0.0, effort);
    chains.bounds(lower, upper)
}

/// A piece of either chain whose distance from the other is not yet bounded closely enough.
#[derive(Clone, Copy)]
struct Branch {
    /// Which chain it is on.
    side: usize,
    part: SegmentPart,
    /// A segment of the other chain that is likely to be near.
    hint: usize,
}

struct BranchAndBound<'a, const D: usize> {
    chains: &'a Chains<D>,
    trees: [Tree<'a, D>; 2],
    accuracy_share: f64,
    /// What cutting two pieces can add to their distance.
    rounding: f64,
    /// The greatest distance that a point is known to have.
    lower: f64,
    /// The greatest bound among the pieces that are done with.
    settled: f64,
    /// The other pieces, by their upper bounds.
    open: Queue<Branch>,
    visits_left: usize,
}

/// How far a search goes.
pub(super) struct Effort {
    /// The share of the accuracy to aim for.
    pub(super) accuracy_share: f64,
    /// How many pieces it may examine after the first pass.
    pub(super) pieces: usize,
    /// How many visits to the trees its queries may make together, beyond the usual number for each.
    pub(super) spare_visits: usize,
}

/// Bounds on the greater of the distance and `lower`.
pub(super) fn hausdorff_bounds<const D: usize>(chains: &Chains<D>, lower: f64, effort: Effort) -> (f64, f64) {
    let sides = &chains.sides;
    let (trees, rounding) =
        (sides.each_ref().map(|side| Tree::new(side, chains.magnitude())), parts_rounding::<D>(chains.ulp));
    let Effort { accuracy_share, pieces, spare_visits: visits_left } = effort;
    let mut search = BranchAndBound {
        chains,
        trees,
        accuracy_share,
        rounding,
        lower,
        settled: 0.0,
        open: Queue::new(),
        visits_left,
    };
    let cuts = [search.cuts(0), search.cuts(1)];
    for (side, cuts) in cuts.iter().enumerate() {
        let mut hint = 0;
        for pair in cuts.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            let part = SegmentPart { segment: pair[0].0, start: pair[0].1, end: pair[1].1 };
            hint = search.examine(Branch { side, part, hint });
        }
    }
    for _ in 0..pieces / 2 {
        if search.visits_left == 0 {
            break;
        }
        let Some((upper, branch)) = search.open.pop() else { break };
        if upper > search.enough() && branch.part.can_be_halved() {
            for part in branch.part.halves() {
                search.examine(Branch { part, ..branch });
            }
        } else {
            search.settled = search.settled.max(upper);
        }
    }
    (search.lower, search.settled.max(search.open.greatest_key().unwrap_or(0.0)))
}

impl<const D: usize> BranchAndBound<'_, D> {
    /// The upper bound at which a piece needs no more work.
    fn enough(&self) -> f64 {
        self.lower + (self.chains.goal(self.lower) - self.lower) * self.accuracy_share
    }

    /// The nearest point on one chain. Its distance raises the lower bound unless the work limit cut the search short.
    fn foot(&mut self, side: usize, point: Point<f64, D>, hint: usize) -> Foot {
        // A point nearer than the lower bound cannot raise it. Halfway from there to the goal still leaves room to
        // bound the piece around that point, so the query may stop at any foot so near.
        let enough = self.rounding.max((self.lower + self.enough()) / 2.0);
        let foot = self.trees[side].nearest(point, enough, hint, &mut self.visits_left);
        if self.visits_left > 0 && foot.distance > enough {
            self.lower = self.lower.max(foot.distance);
        }
        foot
    }

    /// The ends of one side's segments and the feet of the other side's nodes, in order.
    fn cuts(&mut self, side: usize) -> Vec<(usize, f64)> {
        let mut cuts: Vec<_> =
            (0..self.chains.sides[side].len()).flat_map(|segment| [(segment, 0.0), (segment, 1.0)]).collect();
        let mut nodes: Vec<_> = self.chains.sides[1 - side].iter().flat_map(|curve| [curve.p0, curve.p3]).collect();
        nodes.dedup();
        let mut hint = 0;
        for node in nodes {
            let foot = self.foot(side, node, hint);
            hint = foot.segment;
            cuts.push((foot.segment, foot.t));
        }
        cuts.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        cuts.dedup();
        cuts
    }

    /// Bounds a piece, and returns the segment that it was matched with.
    fn examine(&mut self, branch: Branch) -> usize {
        let curve = branch.part.curve(&self.chains.sides[branch.side]);
        let foot = self.foot(1 - branch.side, curve.split_half().0.p3, branch.hint);
        let enough = self.enough();

        let other = &self.chains.sides[1 - branch.side][foot.segment];
        let bound = |start, end| directed_bound(&curve, &part(other, start, end), enough) + self.rounding;
        let (start, end) = (other.nearest_t(curve.p0), other.nearest_t(curve.p3));
        let mut upper = bound(start, end);
        // Where the other curve closes or passes by again, an end can project to the wrong pass. The foot of the
        // middle and the foot of the other end then give the stretch.
        for (start, end) in [(start, 2.0 * foot.t - start), (2.0 * foot.t - end, end), (foot.t, foot.t)] {
            if upper > enough {
                upper = upper.min(bound(start.clamp(0.0, 1.0), end.clamp(0.0, 1.0)));
            }
        }
        if upper <= enough {
            self.settled = self.settled.max(upper);
        } else {
            self.open.push(upper, Branch { hint: foot.segment, ..branch });
        }
        foot.segment
    }
}
