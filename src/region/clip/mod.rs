//! Clipping splines to the inside or the outside of a region.

mod label;

use alloc::vec::Vec;

use num_traits::Float;

use super::Region;
use super::overlay::{piece, point_at};
use crate::error::Error;
use crate::spline::{Location, Spline};
use label::{INSIDE, OUTSIDE, PartStart};

impl<T: Float> Region<T> {
    /// The parts of open or closed splines that lie inside the region or run along its contours.
    ///
    /// The parts come in the order and the direction of the splines, and lie on them to rounding. Lines stay lines and
    /// quadratics stay quadratics. A spline that is kept whole comes back bit for bit, and any other part is open.
    /// Every point of a spline further than tolerance + [δ](Self#what-an-operation-promises) from the contours is on
    /// its true side. Give all lines of a hatching in one call, which is far quicker than a call for each.
    ///
    /// ```
    /// use casteljau::{FillRule, Region, Spline};
    ///
    /// let rings = [Spline::circle((0.0, 0.0), 5.0, 1e-3)?, Spline::circle((0.0, 0.0), 2.0, 1e-3)?];
    /// let washer = Region::new(&rings, FillRule::EvenOdd, 1e-6)?;
    /// let line = Spline::builder((-9.0, 1.0)).line_to((9.0, 1.0)).finish()?;
    ///
    /// assert_eq!(washer.clip([&line], 1e-6)?.len(), 2);
    /// assert_eq!(washer.clip_outside([&line], 1e-6)?.len(), 3);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new). How often the splines cross each other does not matter.
    #[doc(alias = "trim", alias = "hatch", alias = "clip_inside")]
    pub fn clip<'a>(
        &self,
        splines: impl IntoIterator<Item = &'a Spline<T>>,
        tolerance: T,
    ) -> Result<Vec<Spline<T>>, Error>
    where
        T: 'a,
    {
        self.parts_labelled(INSIDE, &splines.into_iter().collect::<Vec<_>>(), tolerance)
    }

    /// The parts of the splines that [`clip`](Self::clip) leaves out, with the same ends.
    ///
    /// # Errors
    ///
    /// As for [`clip`](Self::clip).
    #[doc(alias = "occlude", alias = "mask")]
    pub fn clip_outside<'a>(
        &self,
        splines: impl IntoIterator<Item = &'a Spline<T>>,
        tolerance: T,
    ) -> Result<Vec<Spline<T>>, Error>
    where
        T: 'a,
    {
        self.parts_labelled(OUTSIDE, &splines.into_iter().collect::<Vec<_>>(), tolerance)
    }

    fn parts_labelled(&self, wanted: i32, splines: &[&Spline<T>], tolerance: T) -> Result<Vec<Spline<T>>, Error> {
        let mut kept = Vec::new();
        for (spline, changes) in splines.iter().zip(self.label(splines, tolerance)?) {
            kept.append(&mut parts(spline, &changes, wanted)?);
        }
        Ok(kept)
    }
}

/// The parts of a spline that have the label `wanted`.
fn parts<T: Float>(spline: &Spline<T>, changes: &[PartStart], wanted: i32) -> Result<Vec<Spline<T>>, Error> {
    if let [(_, label)] = *changes {
        return Ok((label == wanted).then(|| spline.clone()).into_iter().collect());
    }
    let ends = changes[1..].iter().map(|&(at, _)| at).chain([(spline.segment_count(), 0.0).into()]);
    let ranges = changes.iter().zip(ends).filter(|((_, label), _)| *label == wanted);
    let mut parts = ranges.map(|(&(from, _), to)| part(spline, from, to)).collect::<Result<Vec<_>, _>>()?;
    if spline.is_closed() && changes[0].1 == wanted && changes[changes.len() - 1].1 == wanted {
        let (across_start, last) = (parts.remove(0), parts.len() - 1);
        parts[last].points.extend(&across_start.points[1..]);
    }
    Ok(parts)
}

fn part<T: Float>(spline: &Spline<T>, from: Location<f64>, to: Location<f64>) -> Result<Spline<T>, Error> {
    let mut part = Spline::point(point_at(&spline.segment(from.segment), from.t));
    for index in from.segment..=to.segment {
        let first = if index == from.segment { from.t } else { 0.0 };
        let last = if index == to.segment { to.t } else { 1.0 };
        if first < last {
            let segment = spline.segment(index);
            part.push(&piece(&segment, [first, last], part.end(), point_at(&segment, last)));
        }
    }
    part.in_range()
}
