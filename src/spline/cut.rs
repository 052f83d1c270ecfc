//! Cutting a spline at many locations.

use alloc::vec::Vec;

use num_traits::Float;

use super::{Location, Spline};
use crate::error::Error;
use crate::numeric::{order, sort};

impl<T: Float, const D: usize> Spline<T, D> {
    /// The open parts between the locations, which may come in any order, in order along the spline.
    ///
    /// Each is a [`part_between`](Self::part_between), so neighbours share their end bit for bit. A location that is
    /// repeated, or is an end of an open spline, cuts nothing more. On a closed spline the first part starts at the
    /// earliest location, for which the end counts as the start, and the last goes on across the start node. With no
    /// cut, the one part is the spline itself, open or closed.
    ///
    /// To keep only what is inside or outside a shape, use [`Region::clip`](crate::Region::clip).
    ///
    /// ```
    /// use casteljau::Spline;
    ///
    /// let ring = Spline::circle((0.0, 0.0), 5.0, 1e-3)?;
    /// let path = Spline::builder((-9.0, 1.0)).line_to((9.0, 1.0)).finish()?;
    ///
    /// let cuts = path.intersections(&ring)?.into_iter().map(|hit| hit.location);
    /// let parts = path.cut_at(cuts)?;
    /// assert!(parts.len() == 3 && parts[0].end() == parts[1].start());
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] if a t is not in [0, 1].
    ///
    /// # Panics
    ///
    /// If there is no such segment.
    #[doc(alias = "split_many", alias = "split_at", alias = "trim")]
    #[track_caller]
    pub fn cut_at(&self, locations: impl IntoIterator<Item = impl Into<Location<T>>>) -> Result<Vec<Self>, Error> {
        let (start, count) = (Location { segment: 0, t: T::zero() }, self.segment_count());
        let mut cuts = Vec::new();
        for location in locations {
            let location = location.into();
            self.check_location(location)?;
            cuts.push(Some(location.past_node()).filter(|cut| cut.segment < count).unwrap_or(start));
        }
        cuts.retain(|&cut| self.is_closed() || cut != start);
        sort(&mut cuts, order);
        cuts.dedup();
        let (Some(&first), Some(&last)) = (cuts.first(), cuts.last()) else { return Ok(alloc::vec![self.clone()]) };
        let (head, tail) = (self.part_between(start, first)?, self.part_between(last, (count - 1, T::one()))?);
        let inner = cuts.windows(2).map(|pair| self.part_between(pair[0], pair[1]));
        if self.is_closed() {
            inner.chain([tail.join(&head)]).collect()
        } else {
            [Ok(head)].into_iter().chain(inner).chain([Ok(tail)]).collect()
        }
    }
}
