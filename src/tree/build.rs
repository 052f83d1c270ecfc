//! The tree, and how it is built.

use alloc::vec::Vec;

use super::capsule::Capsule;
use crate::curve::CubicBezier;
use crate::measure::BoundingBox;
use crate::numeric::{Point, diagonal};

/// Halves the segments at the median again and again. The curves must be of moderate size, and at least one.
pub(crate) struct Tree<'a, const D: usize> {
    pub(super) curves: &'a [CubicBezier<f64, D>],
    /// Each node comes after its children.
    pub(super) nodes: Vec<TreeNode<D>>,
}

pub(super) struct TreeNode<const D: usize> {
    pub(super) bounds: BoundingBox<f64, D>,
    pub(super) capsule: Capsule<D>,
    pub(super) contents: Contents,
}

#[derive(Clone, Copy)]
pub(super) enum Contents {
    Segment(usize),
    Children([usize; 2]),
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
            TreeNode { bounds: curve.finite_control_box(), capsule, contents: Contents::Segment(segment) }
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
            TreeNode { bounds, capsule, contents: Contents::Children(children) }
        };
        self.nodes.push(node);
        self.root()
    }

    pub(super) fn root(&self) -> usize {
        self.nodes.len() - 1
    }
}
