//! Places on a spline.

use core::fmt;

use num_traits::Float;

use crate::numeric::{Scalar, rising_root};

/// A place on a spline. A tuple `(segment, t)` converts to it, and the default is the start.
///
/// It counts segments, so it holds only while the nodes before it do.
/// [`insert_node_tracking`](crate::Spline::insert_node_tracking) keeps locations up to date.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Location<T> {
    /// The segment, counting from 0.
    pub segment: usize,
    /// The parameter within that segment. It is not in proportion to length, not even on a line.
    pub t: T,
}

impl<T: Float> Location<T> {
    /// The end of a segment as the start of the next, so that a node has one location.
    pub(super) fn past_node(self) -> Self {
        if self.t == T::one() { Self { segment: self.segment + 1, t: T::zero() } } else { self }
    }

    /// The same place once a node stands at `node`, strictly inside a segment that may be a line.
    pub(super) fn after_split(self, node: Self, is_line: bool) -> Self {
        let Self { segment, t } = self;
        if segment != node.segment {
            return Self { segment: segment + usize::from(segment > node.segment), t };
        }
        let within_first = |t: T, cut: T| if is_line { along_shortened_line(t, cut) } else { t / cut };
        if t < node.t {
            Self { segment, t: within_first(t, node.t) }
        } else {
            Self { segment: segment + 1, t: T::one() - within_first(T::one() - t, T::one() - node.t) }
        }
    }
}

/// The parameter that a line's point at `t` has once the line is shortened to end at its parameter `cut`.
///
/// A line has covered t²·(3 − 2t) of its length at t. Newton's method inverts that with the same bits on every
/// platform, which the closed form in sines would not.
fn along_shortened_line<T: Float>(t: T, cut: T) -> T {
    if t == T::zero() || t == cut {
        return t / cut;
    }
    let covered = (t / cut).squared() * (T::three() - T::two() * t) / (T::three() - T::two() * cut);
    rising_root((covered / T::three()).sqrt(), T::epsilon(), |t| {
        (t.squared() * (T::three() - T::two() * t) - covered, T::of(6.0) * t * (T::one() - t))
    })
}

impl<T> From<(usize, T)> for Location<T> {
    fn from((segment, t): (usize, T)) -> Self {
        Self { segment, t }
    }
}

/// Writes `segment 2 at t = 0.5`. A precision or width applies to t.
impl<T: fmt::Display> fmt::Display for Location<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "segment {} at t = ", self.segment)?;
        self.t.fmt(f)
    }
}
