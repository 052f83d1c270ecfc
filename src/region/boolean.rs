//! Removing overlaps, and the four operations on two regions.
//!
//! All are one computation: lay the contours over each other, and keep the edges that have the result on one side only.
//!
//! 1. *Snap* what is closer than the snap radius R, so that near copies become one edge and near misses become
//!    junctions.
//! 2. *Sweep* to find the crossings and the winding numbers, and keep the boundary.
//! 3. *Snap* again, for crossings may lie close together.
//! 4. *Trace* the contours, and cut each of their segments afresh from the input segment that it runs along.
//!
//! # Why the result is right
//!
//! Take a point p further than 3·R + 16·ρ from the input's contours. Moving a closed path changes its winding number at
//! p only if the path passes over p.
//!
//! - A snap moves each point of an edge by at most R, so no edge gets further than 2·R from its own input segment.
//! - A snap also replaces an edge by a coincident one, which passes only over points within R/2 of one of the two.
//! - Tracing moves edges back towards their input segments. It drops slivers and puts back thin tips, but only if they
//!   enclose no point further than R from them.
//!
//! So steps 1, 3 and 4 keep the winding numbers at p, and step 2 turns them into 1 or 0, as `overlay/sweep.rs` argues.
//!
//! The 16·ρ is rounding. An edge is cut from another at most six times, each within 0.7·ρ; the sweep moves an end by
//! up to 3·ρ and is blind to 2·ρ; and a cut segment is rounded to `T`, or to a quadratic within 2·ρ. R is a third of
//! the tolerance, or of at most 16·ρ if that is more. So the sum is at most tolerance + 32·ρ.

use alloc::vec::Vec;

use num_traits::Float;

use super::Region;
use super::overlay::{Edge, Input, Winding, sweep, trace};
use crate::error::Error;
use crate::spline::{FillRule, Spline};

impl<T: Float> Region<T> {
    /// The region that the contours fill under a rule, with their overlaps removed.
    ///
    /// An open contour counts as closed by a line. Given the contours of many regions and [`FillRule::NonZero`], this
    /// unites them in one pass. Closed contours that had no overlap, and already had the shape on their left, come back
    /// equal.
    ///
    /// ```
    /// use casteljau::{FillRule, Region, Spline};
    ///
    /// let bar = |x: f32, y: f32| Spline::builder((-x, -y)).line_to((x, -y)).line_to((x, y)).line_to((-x, y)).close();
    /// let bars = [bar(5.0, 1.0)?, bar(1.0, 5.0)?];
    ///
    /// let plus = Region::new(&bars, FillRule::NonZero, 0.01)?;
    /// assert_eq!((plus.contours().len(), plus.contours()[0].segment_count(), plus.area()), (1, 12, 36.0));
    /// assert_eq!(Region::new(&bars, FillRule::EvenOdd, 0.01)?.contours().len(), 4);
    /// assert_eq!(Region::new(&bars[..1], FillRule::NonZero, 0.01)?.contours(), &bars[..1]);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadTolerance`], [`Error::TooManyIntersections`], and [`Error::OutOfRange`] for coordinates beyond the
    /// [range](crate#numerical-rules) of the contracts.
    #[doc(alias = "remove_overlaps", alias = "simplify", alias = "unary_union")]
    pub fn new<'a>(
        contours: impl IntoIterator<Item = &'a Spline<T>>,
        rule: FillRule,
        tolerance: T,
    ) -> Result<Self, Error>
    where
        T: 'a,
    {
        Self::from_winding(contours, |winding| rule.fills(winding.into()), tolerance)
    }

    /// The points whose winding number `is_inside`, which 0 must not be.
    pub(crate) fn from_winding<'a>(
        contours: impl IntoIterator<Item = &'a Spline<T>>,
        is_inside: impl Fn(i32) -> bool,
        tolerance: T,
    ) -> Result<Self, Error>
    where
        T: 'a,
    {
        let contours: Vec<_> = contours.into_iter().map(|contour| (contour, [1, 0])).collect();
        Self::overlay(&contours, &|[winding, _]| is_inside(winding), tolerance)
    }

    /// The points in either region.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    #[doc(alias = "unite", alias = "or")]
    pub fn union(&self, other: &Self, tolerance: T) -> Result<Self, Error> {
        self.combine(other, |a, b| a || b, tolerance)
    }

    /// The points in both regions.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    #[doc(alias = "intersect", alias = "and")]
    pub fn intersection(&self, other: &Self, tolerance: T) -> Result<Self, Error> {
        self.combine(other, |a, b| a && b, tolerance)
    }

    /// The points in this region and not in the other.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    #[doc(alias = "subtract")]
    pub fn difference(&self, other: &Self, tolerance: T) -> Result<Self, Error> {
        self.combine(other, |a, b| a && !b, tolerance)
    }

    /// The points in exactly one of the regions.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    #[doc(alias = "exclude", alias = "symmetric_difference")]
    pub fn xor(&self, other: &Self, tolerance: T) -> Result<Self, Error> {
        self.combine(other, |a, b| a != b, tolerance)
    }

    fn combine(&self, other: &Self, keeps: fn(bool, bool) -> bool, tolerance: T) -> Result<Self, Error> {
        let first = self.contours.iter().map(|contour| (contour, [1, 0]));
        let contours: Vec<_> = first.chain(other.contours.iter().map(|contour| (contour, [0, 1]))).collect();
        Self::overlay(&contours, &|[a, b]| keeps(a > 0, b > 0), tolerance)
    }

    fn overlay(
        contours: &[(&Spline<T>, Winding)],
        is_inside: &dyn Fn(Winding) -> bool,
        tolerance: T,
    ) -> Result<Self, Error> {
        let (input, mut graph) = Input::read(contours, &[], tolerance)?;
        graph.snap(0)?;
        graph.merge_coincident();
        let snapped_vertices = graph.vertices.len();
        // 1 for a rising edge with the result on its left only, and −1 for one with the result on its right only.
        let boundary = |edge: &Edge, left| i32::from(is_inside(left)) - i32::from(is_inside(edge.winding_past(left)));
        sweep(&mut graph, &boundary)?;
        if graph.vertices.len() > snapped_vertices {
            graph.snap(snapped_vertices)?;
            graph.merge_coincident();
        }
        graph.cut_bundles();
        let contours = trace(&graph).into_iter().filter_map(|runs| input.contour(&graph, &runs));
        Ok(Self { contours: contours.map(Spline::in_range).collect::<Result<_, _>>()? })
    }
}
