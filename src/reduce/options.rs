//! What to simplify for.

use alloc::vec::Vec;

use num_traits::Float;

use crate::error::{Error, check_tolerance, require};
use crate::numeric::Scalar;

/// In radians. Rounding leaves smaller kinks at joints that were drawn smooth, and few people draw one on purpose.
pub(super) const DEFAULT_CORNER_ANGLE: f64 = 0.05;

/// The options of [`Spline::simplify_with`](crate::Spline::simplify_with).
#[derive(Clone, Debug, PartialEq)]
pub struct Simplify<T> {
    pub(super) goal: Goal<T>,
    pub(super) corner_angle: T,
    pub(super) keeps_lines: bool,
    pub(super) keeps_extrema: bool,
    pinned: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Goal<T> {
    Within(T),
    Count(usize),
}

impl<T: Float> Simplify<T> {
    /// As few segments as can be found within a distance.
    #[must_use]
    pub fn within(tolerance: T) -> Self {
        Self::with_goal(Goal::Within(tolerance))
    }

    /// At most this many segments, as close as can be found. The result's `error` says how close.
    ///
    /// Corners, pinned nodes and the start node come first: if they need more segments, the result has that many.
    /// Slivers of up to a hundredth of the size go, with their corners, where that reaches the count or is closer.
    ///
    /// It searches for the least tolerance at which [`within`](Self::within) reaches the count, and keeps lines as that
    /// does. So it takes 20 to 60 times as long.
    #[must_use]
    pub fn to_count(segments: usize) -> Self {
        Self::with_goal(Goal::Count(segments))
    }

    fn with_goal(goal: Goal<T>) -> Self {
        Self {
            goal,
            corner_angle: T::of(DEFAULT_CORNER_ANGLE),
            keeps_lines: true,
            keeps_extrema: false,
            pinned: Vec::new(),
        }
    }

    /// Joints that turn by more than this, in radians, stay as nodes. The default is 0.05.
    ///
    /// Gentler joints count as smooth, so a wider angle lets a dense polyline become curves. The handles at a
    /// corner may turn, within the tolerance.
    #[must_use]
    pub fn with_corner_angle(self, radians: T) -> Self {
        Self { corner_angle: radians, ..self }
    }

    /// Whether a straight edge that is over 8 tolerances long stays a line. The default is `true`.
    ///
    /// The steps of a polyline that traces a curve become curves all the same: three or more edges with smooth
    /// joints, each of which could be a chord of a curve within the tolerance and is not far longer than those
    /// around it. An edge of over a tenth of the size is a step only where the polyline turns. Edges that are in line
    /// become one line. With `false` a line may merge into a curve beside it, which saves a few segments in a hundred.
    #[must_use]
    pub fn with_lines_kept(self, kept: bool) -> Self {
        Self { keeps_lines: kept, ..self }
    }

    /// Whether the nodes at horizontal and vertical extrema stay, with level handles, as fonts need. The default is
    /// `false`.
    ///
    /// They count as pinned, but of the two ends of a sliver only one does. A handle there that is within 0.025
    /// radians of level is made exactly so, if the tolerance allows and it does not continue a line that stays. On a
    /// polyline an extremum must stand out by more than the tolerance. No node is added at an extremum that has none.
    ///
    /// ```
    /// use casteljau::{Simplify, Spline};
    ///
    /// let ring = Spline::circle((0.0, 0.0), 100.0, 1e-6)?;
    /// assert!(ring.simplify(2.0)?.spline.segment_count() < 4);
    /// let kept = ring.simplify_with(&Simplify::within(2.0).with_extrema_kept(true))?.spline;
    /// assert_eq!(kept.segment_count(), 4);
    /// assert_eq!(kept.segment(0).p1.x(), 100.0);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    #[must_use]
    pub fn with_extrema_kept(self, kept: bool) -> Self {
        Self { keeps_extrema: kept, ..self }
    }

    /// Nodes, by their index in the input, that stay where they are. They replace any given before.
    #[must_use]
    pub fn with_pinned(self, nodes: impl IntoIterator<Item = usize>) -> Self {
        Self { pinned: nodes.into_iter().collect(), ..self }
    }

    /// Checks all options, and returns the pinned nodes in order.
    pub(super) fn checked_pins(&self, node_count: usize) -> Result<Vec<usize>, Error> {
        match self.goal {
            Goal::Within(tolerance) => check_tolerance(tolerance)?,
            Goal::Count(count) => require(count > 0, "segment count", "at least 1")?,
        }
        require(self.corner_angle.is_at_least(T::zero()), "corner angle", "a number that is not negative")?;
        require(self.pinned.iter().all(|&node| node < node_count), "pinned nodes", "nodes of the spline")?;
        let mut pinned = self.pinned.clone();
        pinned.sort_unstable();
        pinned.dedup();
        Ok(pinned)
    }
}
