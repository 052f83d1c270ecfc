//! A k-d tree of numbered points.

use alloc::vec::Vec;

use crate::measure::BoundingBox;
use crate::numeric::Point;

type Rectangle = BoundingBox<f64, 2>;

/// Scanning this many points takes no longer than building and searching another level.
const LEAF_SIZE: usize = 16;

/// Halves the points across the longer side of their box, again and again.
pub(crate) struct PointTree {
    points: Vec<(Point<f64>, usize)>,
    /// Node i has the children 2·i + 1 and 2·i + 2.
    boxes: Vec<Rectangle>,
}

impl PointTree {
    pub(crate) fn new(mut points: Vec<(Point<f64>, usize)>) -> Self {
        let leaves = points.len().div_ceil(LEAF_SIZE).next_power_of_two();
        let mut boxes = alloc::vec![Rectangle::between(Point::zero(), Point::zero()); 2 * leaves - 1];
        build(&mut points, &mut boxes, 0);
        Self { points, boxes }
    }

    /// Calls `found` for each point in the box `around`. It may leave out those in any box that `may_hold` refuses.
    #[inline]
    pub(crate) fn visit(
        &self,
        around: &Rectangle,
        may_hold: &impl Fn(&Rectangle) -> bool,
        found: &mut impl FnMut(Point<f64>, usize),
    ) {
        self.visit_node(0, &self.points, around, may_hold, found);
    }

    fn visit_node(
        &self,
        node: usize,
        points: &[(Point<f64>, usize)],
        around: &Rectangle,
        may_hold: &impl Fn(&Rectangle) -> bool,
        found: &mut impl FnMut(Point<f64>, usize),
    ) {
        if points.len() <= LEAF_SIZE {
            // A branch for each point would be mispredicted, so the points in the box are first noted as bits.
            let note = |bits: u32, &(point, _): &(Point<f64>, usize)| {
                2 * bits + u32::from(meet(around, &Rectangle { min: point, max: point }))
            };
            let mut bits = points.iter().rev().fold(0, note);
            while bits != 0 {
                let (point, number) = points[bits.trailing_zeros() as usize];
                found(point, number);
                bits &= bits - 1;
            }
            return;
        }
        let (low, high) = points.split_at(points.len() / 2);
        for (child, half) in [(2 * node + 1, low), (2 * node + 2, high)] {
            if meet(around, &self.boxes[child]) && may_hold(&self.boxes[child]) {
                self.visit_node(child, half, around, may_hold, found);
            }
        }
    }
}

#[inline(always)]
fn meet(a: &Rectangle, b: &Rectangle) -> bool {
    (a.min.x() <= b.max.x()) & (a.min.y() <= b.max.y()) & (b.min.x() <= a.max.x()) & (b.min.y() <= a.max.y())
}

fn build(points: &mut [(Point<f64>, usize)], boxes: &mut [Rectangle], node: usize) {
    let each = points.iter().map(|&(point, _)| Rectangle { min: point, max: point });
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
