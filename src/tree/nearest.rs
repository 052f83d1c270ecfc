//! The nearest point of many segments, by branch and bound.

use super::build::{Contents, Tree, TreeNode};
use crate::numeric::{Point, Scalar};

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

struct Query<const D: usize> {
    to: Point<f64, D>,
    /// Any point within this ends the search.
    enough: f64,
    best: Foot,
    visits_left: usize,
}

impl<const D: usize> TreeNode<D> {
    /// A lower bound on the distance from a point to the contents.
    #[inline(always)]
    fn least_distance(&self, point: Point<f64, D>) -> f64 {
        self.capsule.distance_to(point).greater(self.bounds.offset_to(point).norm())
    }
}

impl<const D: usize> Tree<'_, D> {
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
        let mut children =
            [(self.nodes[low].least_distance(query.to), low), (self.nodes[high].least_distance(query.to), high)];
        if children[1].0 < children[0].0 {
            children.swap(0, 1);
        }
        for (least, child) in children {
            let may_go_on = query.visits_left > 0 || query.best.distance == f64::INFINITY;
            if may_go_on && least < query.best.distance && query.best.distance > query.enough {
                self.search(child, query);
            }
        }
    }
}
