//! A k-d tree of numbered points.

use alloc::vec::Vec;

use crate::measure::BoundingBox;
use crate::numeric::Point;

type Bounds = BoundingBox<f64, 2>;

/// Scanning this many points takes no longer than building and searching another level.
const LEAF_SIZE: usize = 16;

/// Halves the points across the longer side of their box, again and again.
pub(crate) struct PointTree {
    points: Vec<(Point<f64>, usize)>,
    /// Node i has the children 2·i + 1 and 2·i + 2.
    boxes: Vec<Bounds>,
}

impl PointTree {
    pub(crate) fn new(mut points: Vec<(Point<f64>, usize)>) -> Self {
        let leaves = points.len().div_ceil(LEAF_SIZE).next_power_of_two();
        let mut boxes = alloc::vec![Bounds::between(Point::zero(), Point::zero()); 2 * leaves - 1];
        build(&mut points, &mut boxes, 0);
        Self { points, boxes }
    }

    /// Calls `found` for each point whose box passes `may_hold`. A box around one that passes must pass too.
    #[inline]
    pub(crate) fn visit(&self, may_hold: &impl Fn(&Bounds) -> bool, found: &mut impl FnMut(Point<f64>, usize)) {
        self.visit_node(0, &self.points, may_hold, found);
    }

    fn visit_node(
        &self,
        node: usize,
        points: &[(Point<f64>, usize)],
        may_hold: &impl Fn(&Bounds) -> bool,
        found: &mut impl FnMut(Point<f64>, usize),
    ) {
        if points.len() <= LEAF_SIZE {
            for &(point, number) in points {
                if may_hold(&Bounds { min: point, max: point }) {
                    found(point, number);
                }
            }
            return;
        }
        let (low, high) = points.split_at(points.len() / 2);
        for (child, half) in [(2 * node + 1, low), (2 * node + 2, high)] {
            if may_hold(&self.boxes[child]) {
                self.visit_node(child, half, may_hold, found);
            }
        }
    }
}

fn build(points: &mut [(Point<f64>, usize)], boxes: &mut [Bounds], node: usize) {
    let each = points.iter().map(|&(point, _)| Bounds { min: point, max: point });
    let Some(bounds) = each.reduce(|all, one| all.finite_union(&one)) else { return };
    boxes[node] = bounds;
    if points.len() > LEAF_SIZE {
        let (axis, middle) = (usize::from(bounds.size().y() > bounds.size().x()), points.len() / 2);
        points.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        let (low, high) = points.split_at_mut(middle);
        build(low, boxes, 2 * node + 1);
        build(high, boxes, 2 * node + 2);
    }
}
