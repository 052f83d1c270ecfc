//! What to simplify for.

use alloc::vec::Vec;

use num_traits::Float;

use crate::error::{Error, check_tolerance, require};
use crate::numeric::Scalar;

/// The options of [`Spline::simplify_with`](crate::Spline::simplify_with).
#[derive(Clone, Debug, PartialEq)]
pub struct Simplify<T> {
    pub(super) goal: Goal<T>,
    pub(super) corner_angle: T,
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
    #[must_use]
    pub fn to_count(segments: usize) -> Self {
        Self::with_goal(Goal::Count(segments))
    }

    fn with_goal(goal: Goal<T>) -> Self {
        Self { goal, corner_angle: T::of(0.05), pinned: Vec::new() }
    }

    /// Joints that turn by more than this, in radians, stay as nodes. The default is 0.05.
    ///
    /// Gentler joints count as smooth, so a wider angle lets a dense polyline become curves. The handles at a
    /// corner may turn, within the tolerance.
    #[must_use]
    pub fn with_corner_angle(self, radians: T) -> Self {
        Self { corner_angle: radians, ..self }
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
        require(self.corner_angle >= T::zero(), "corner angle", "a number that is not negative")?;
        require(self.pinned.iter().all(|&node| node < node_count), "pinned nodes", "nodes of the spline")?;
        let mut pinned = self.pinned.clone();
        pinned.sort_unstable();
        pinned.dedup();
        Ok(pinned)
    }
}
