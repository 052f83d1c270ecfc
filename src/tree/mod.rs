//! A tree of boxes and capsules over many segments, for the nearest point and for the pairs that may meet.

mod capsule;

use alloc::vec::Vec;

use self::capsule::Capsule;
use crate::curve::CubicBezier;
use crate::error::Error;
use crate::measure::BoundingBox;
use crate::numeric::{Point, Scalar, diagonal};

/// The nearest point of a segment takes about as long as this many visits to a node.
const SEGMENT_COST: usize = 4;

/// A search among curves that keep apart stays within this for each level of the tree.
const USUAL_VISITS_PER_LEVEL: usize = 4;

/// A point on a chain, and its distance from the query that found it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Foot {
    pub(crate) segment: usize,
    pub(crate) t: f64,
    pub(crate) distance: f64,
}

/// Halves the segments at the median again and again. The curves must be of moderate size, and at least one.
pub(crate) struct Tree<'a, const D: usize> {
    curves: &'a [CubicBezier<f64, D>],
    /// Each node comes after its children.
    nodes: Vec<Node<D>>,
}

struct Node<const D: usize> {
    bounds: BoundingBox<f64, D>,
    capsule: Capsule<D>,
    contents: Contents,
}

impl<const D: usize> Node<D> {
    /// A lower bound on the distance from a point to the contents.
    #[inline(always)]
    fn floor(&self, point: Point<f64, D>) -> f64 {
        self.capsule.distance_to(point).greater(self.bounds.offset_to(point).norm())
    }

    fn extent(&self) -> f64 {
        self.bounds.size().square()
    }
}

#[derive(Clone, Copy)]
enum Contents {
    Segment(usize),
    Children([usize; 2]),
}

struct Query<const D: usize> {
    to: Point<f64, D>,
    enough: f64,
    best: Foot,
    visits_left: usize,
}

impl<'a, const D: usize> Tree<'a, D> {
    /// No coordinate of a curve or a query may exceed `magnitude`.
    pub(crate) fn new(curves: &'a [CubicBezier<f64, D>], magnitude: f64) -> Self {
        // An offset and an axis are up to 2·√D·M long, and their difference and its length round by (D/2 + 6)·u.
        let rounding = (D as f64 / 2.0 + 6.0) * diagonal::<f64, D>() * f64::EPSILON * magnitude;
        let mut centres: Vec<_> = curves.iter().map(|curve| curve.p0 + curve.p3).zip(0..).collect();
        let mut tree = Self { curves, nodes: Vec::with_capacity(2 * curves.len()) };
        tree.build(&mut centres, rounding);
        tree
    }

    fn build(&mut self, centres: &mut [(Point<f64, D>, usize)], rounding: f64) -> usize {
        let node = if let [(_, segment)] = *centres {
            let curve = &self.curves[segment];
            let capsule = Capsule::around(curve, rounding);
            Node { bounds: curve.finite_control_box(), capsule, contents: Contents::Segment(segment) }
        } else {
            let boxes = centres.iter().map(|&(centre, _)| BoundingBox { min: centre, max: centre });
            let spread = boxes.reduce(|all, one| all.finite_union(&one)).map_or(Point::zero(), |all| all.size());
            let middle = centres.len() / 2;
            if let Some(axis) = (0..D).max_by(|&a, &b| spread[a].total_cmp(&spread[b])) {
                centres.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
            }
            let (low, high) = centres.split_at_mut(middle);
            let children = [self.build(low, rounding), self.build(high, rounding)];
            let [low, high] = children.map(|child| &self.nodes[child]);
            let (bounds, capsule) = (low.bounds.finite_union(&high.bounds), low.capsule.union(&high.capsule, rounding));
            Node { bounds, capsule, contents: Contents::Children(children) }
        };
        self.nodes.push(node);
        self.root()
    }

    fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    /// The nearest point, or any point within `enough`, for which the segment `hint` and the next are tried first.
    ///
    /// Visits beyond the usual are taken from `spare_visits`. If that leaves none, it is only some point nearby.
    pub(crate) fn nearest(&self, to: Point<f64, D>, enough: f64, hint: usize, spare_visits: &mut usize) -> Foot {
        let usual =
            if *spare_visits > 0 { USUAL_VISITS_PER_LEVEL * (2 + self.curves.len().ilog2() as usize) } else { 0 };
        let best = Foot { segment: hint, t: 0.0, distance: f64::INFINITY };
        let mut query = Query { to, enough, best, visits_left: *spare_visits + usual };
        for segment in hint..self.curves.len().min(hint + 2) {
            if query.best.distance > enough && self.curves[segment].finite_control_box().offset_to(to).norm() <= enough
            {
                self.offer(segment, &mut query);
            }
        }
        if query.best.distance > enough {
            self.search(self.root(), &mut query);
        }
        *spare_visits = query.visits_left.min(*spare_visits);
        query.best
    }

    fn offer(&self, segment: usize, query: &mut Query<D>) {
        query.visits_left = query.visits_left.saturating_sub(SEGMENT_COST);
        let t = self.curves[segment].nearest_t(query.to);
        let distance = self.curves[segment].eval(t).distance(query.to);
        if distance < query.best.distance {
            query.best = Foot { segment, t, distance };
        }
    }

    fn search(&self, node: usize, query: &mut Query<D>) {
        let [low, high] = match self.nodes[node].contents {
            Contents::Children(children) => children,
            Contents::Segment(segment) => return self.offer(segment, query),
        };
        query.visits_left = query.visits_left.saturating_sub(1);
        let mut children = [(self.nodes[low].floor(query.to), low), (self.nodes[high].floor(query.to), high)];
        if children[1].0 < children[0].0 {
            children.swap(0, 1);
        }
        for (floor, child) in children {
            let may_go_on = query.visits_left > 0 || query.best.distance == f64::INFINITY;
            if may_go_on && floor < query.best.distance && query.best.distance > query.enough {
                self.search(child, query);
            }
        }
    }
}

/// What is done with each pair of segments. An error ends the search.
type Visit<'a> = dyn FnMut([usize; 2]) -> Result<(), Error> + 'a;

impl Tree<'_, 2> {
    /// Calls `visit` for at least every segment of this tree and of the other that come within `margin`.
    pub(crate) fn pairs_with(&self, other: &Self, margin: f64, visit: &mut Visit<'_>) -> Result<(), Error> {
        self.pairs_below([self.root(), other.root()], other, margin, visit)
    }

    /// The same for two different segments of this tree, once and in either order.
    pub(crate) fn own_pairs(&self, margin: f64, visit: &mut Visit<'_>) -> Result<(), Error> {
        for node in &self.nodes {
            if let Contents::Children(children) = node.contents {
                self.pairs_below(children, self, margin, visit)?;
            }
        }
        Ok(())
    }

    fn pairs_below(
        &self,
        [first, second]: [usize; 2],
        other: &Self,
        margin: f64,
        visit: &mut Visit<'_>,
    ) -> Result<(), Error> {
        let (a, b) = (&self.nodes[first], &other.nodes[second]);
        if a.bounds.is_apart_from(&b.bounds, margin)
            || a.capsule.is_beside(&b.capsule, margin)
            || b.capsule.is_beside(&a.capsule, margin)
        {
            return Ok(());
        }
        let below = match (a.contents, b.contents) {
            (Contents::Segment(i), Contents::Segment(j)) => return visit([i, j]),
            (Contents::Children(children), Contents::Segment(_)) => children.map(|child| [child, second]),
            (Contents::Children(children), _) if a.extent() > b.extent() => children.map(|child| [child, second]),
            (_, Contents::Children(children)) => children.map(|child| [first, child]),
        };
        below.into_iter().try_for_each(|nodes| self.pairs_below(nodes, other, margin, visit))
    }
}
