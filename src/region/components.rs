//! Which holes belong to which outer contour.
//!
//! The contours of a region do not cross, so those around a point are nested, and grow in area from the inside out. A
//! hole belongs to the first outer contour around one of its inner points that is larger than itself; any smaller one
//! is an island in the hole. The point is taken well inside, because a hole may touch its outer contour.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::Float;

use super::Region;
use super::overlay::{PointTree, solve_rising};
use crate::intersect::ray_crossings;
use crate::numeric::{Point, Scalar, Scale, sort};
use crate::spline::Spline;

impl<T: Float> Region<T> {
    /// The connected parts of the region. The contours of each are its outer contour and then that contour's holes.
    ///
    /// An island in a hole is a part of its own. Parts and holes keep the order of [`contours`](Self::contours).
    ///
    /// ```
    /// use casteljau::{FillRule, Region, Spline};
    ///
    /// let ring = |radius| Spline::circle((0.0, 0.0), radius, 1e-3);
    /// let target = Region::new(&[ring(3.0)?, ring(2.0)?, ring(1.0)?], FillRule::EvenOdd, 1e-6)?;
    ///
    /// let holes: Vec<_> = target.components().iter().map(|part| part.contours()[1..].len()).collect();
    /// assert_eq!(holes, [1, 0]);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    #[doc(alias = "holes", alias = "nesting", alias = "polygons")]
    #[must_use]
    pub fn components(&self) -> Vec<Self> {
        let magnitude = self.contours.iter().map(Spline::magnitude).fold(T::zero(), T::greater);
        let factor = Scale::of(magnitude.widen()).factor;
        let rescale = |contour: &Spline<T>| Spline {
            points: contour.points.iter().map(|point| point.cast() * factor).collect(),
            closed: true,
        };
        let owners = owners(&self.contours.iter().map(rescale).collect::<Vec<_>>());

        let mut parts = vec![Self::default(); owners.len()];
        let (outers, holes): (Vec<_>, Vec<_>) = (0..owners.len()).partition(|&contour| owners[contour] == contour);
        for contour in outers.into_iter().chain(holes) {
            parts[owners[contour]].contours.push(self.contours[contour].clone());
        }
        parts.retain(|part| !part.is_empty());
        parts
    }
}

/// For each hole its outer contour, and for each outer contour itself.
fn owners(contours: &[Spline<f64>]) -> Vec<usize> {
    let areas: Vec<_> = contours.iter().map(Spline::signed_area).collect();
    let (mut outers, holes): (Vec<_>, Vec<_>) = (0..contours.len()).partition(|&contour| areas[contour] >= 0.0);
    sort(&mut outers, |&a, &b| areas[a].total_cmp(&areas[b]));
    let inner_points = PointTree::new(holes.iter().map(|&hole| (inner_point(&contours[hole]), hole)).collect());

    let mut owners: Vec<_> = (0..contours.len()).collect();
    for outer in outers {
        // Each hole that may be this contour's, by height, and the contour's winding number there.
        let mut candidates = Vec::new();
        inner_points.visit(&contours[outer].control_box(), &|_| true, &mut |point, hole| {
            if owners[hole] == hole && -areas[hole] < areas[outer] {
                candidates.push((point, hole, 0));
            }
        });
        sort(&mut candidates, |a, b| a.0.y().total_cmp(&b.0.y()));
        for segment in &contours[outer] {
            let bounds = segment.finite_control_box();
            let [low, high] = [bounds.min.y(), bounds.max.y()].map(|y| candidates.partition_point(|c| c.0.y() < y));
            for (point, _, winding) in &mut candidates[low..high] {
                *winding += ray_crossings(&segment, *point);
            }
        }
        for (_, hole, _) in candidates.into_iter().filter(|&(.., winding)| winding != 0) {
            owners[hole] = outer;
        }
    }
    owners
}

/// The middle of the widest stretch inside the contour, on three level lines across it.
fn inner_point(contour: &Spline<f64>) -> Point<f64> {
    let bounds = contour.bounding_box();
    let mut widest = (0.0, contour.start());
    for share in [0.25, 0.5, 0.75] {
        let y = bounds.min.y() + share * bounds.size().y();
        let mut crossings = Vec::new();
        for segment in contour {
            let mut from = (0.0, segment.p0.y() > y);
            for t in segment.extrema().chain([1.0]) {
                let to = (t, segment.eval(t).y() > y);
                if from.1 != to.1 {
                    let piece = segment.subsegment(if to.1 { from.0..t } else { t..from.0 });
                    crossings.push(piece.eval(solve_rising(piece.points().map(|point| point.y()), y)).x());
                }
                from = to;
            }
        }
        sort(&mut crossings, f64::total_cmp);
        for &[left, right] in crossings.as_chunks().0 {
            if right - left > widest.0 {
                widest = (right - left, Point([left.midpoint(right), y]));
            }
        }
    }
    widest.1
}
