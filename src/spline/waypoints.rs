//! A smooth spline through given points: the centripetal Catmull–Rom spline.
//!
//! Each chord gets a time k = √length. At a node between chords with the unit directions u₀ and u₁, the parabola
//! through the three points has the velocity (u₀ + u₁)·k₀·k₁/(k₀ + k₁). A handle is a third of that times its own
//! segment's time.
//!
//! # No loops
//!
//! Along its own chord, say the second, a handle reaches the fraction (1 + u₀·u₁)·k₀/(k₀ + k₁)/3 of it, which lies
//! in [0, 2/3]. A free end's handle lies halfway to the other one. A cubic from 0 to 1 with both inner values in
//! [0, 1] never falls back, so each segment advances along its chord all the way, and cannot cross itself.

use alloc::vec::Vec;

use num_traits::Float;

use super::Spline;
use crate::curve::CubicBezier;
use crate::error::{Error, check_points};
use crate::numeric::{Point, Scalar, allowance};

impl<T: Float, const D: usize> Spline<T, D> {
    /// A smooth open spline that has the waypoints as its nodes: the centripetal Catmull–Rom spline.
    ///
    /// However uneven the spacing, each segment keeps advancing from its waypoint towards the next, so it has no
    /// loop. The tangent is continuous, unless the waypoints turn straight back. The curvature is 0 at the two ends.
    /// Moving a waypoint changes only the two segments on either side of it.
    ///
    /// A waypoint within [ρ] of the one before it is left out. The speed differs from segment to segment: use
    /// [`length_table`](Self::length_table) to travel at an even pace.
    ///
    /// ```
    /// use casteljau::{Joint, Point, Spline};
    ///
    /// let flight = Spline::through([(0.0, 0.0, 0.0), (9.0, 0.0, 2.0), (9.1, 0.1, 2.0), (9.0, 8.0, 0.0)])?;
    /// assert_eq!(flight.node(2), Point([9.1, 0.1, 2.0]));
    /// assert_eq!(flight.joint(1, 0.0)?, Some(Joint::Smooth));
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Empty`] without waypoints, and [`Error::NonFinite`] with the index of the waypoint.
    ///
    /// [ρ]: crate#numerical-rules
    #[doc(alias = "catmull_rom", alias = "interpolate", alias = "waypoints")]
    pub fn through(waypoints: impl IntoIterator<Item = impl Into<Point<T, D>>>) -> Result<Self, Error> {
        let mut spline = Self::smooth(&distinct(waypoints.into_iter().map(Into::into).collect(), false)?, false)?;
        match &mut spline.points[..] {
            [start, first, second, end] => {
                (*first, *second) = (start.toward(*end, T::three().recip()), end.toward(*start, T::three().recip()));
            }
            [start, first, second, .., second_last, last, end] => {
                (*first, *last) = (start.toward(*second, T::half()), end.toward(*second_last, T::half()));
            }
            _ => {}
        }
        spline.in_range()
    }

    /// A smooth closed spline [`through`](Self::through) the waypoints, and from the last back to the first.
    ///
    /// The first waypoint may be repeated at the end, or not.
    ///
    /// # Errors
    ///
    /// As for `through`.
    #[doc(alias = "catmull_rom", alias = "waypoints")]
    pub fn closed_through(waypoints: impl IntoIterator<Item = impl Into<Point<T, D>>>) -> Result<Self, Error> {
        Self::smooth(&distinct(waypoints.into_iter().map(Into::into).collect(), true)?, true)?.in_range()
    }

    /// The spline through distinct nodes, with the handles of free ends retracted.
    fn smooth(nodes: &[Point<T, D>], closed: bool) -> Result<Self, Error> {
        let count = if closed && nodes.len() > 1 { nodes.len() } else { nodes.len() - 1 };
        let after = |node: usize| nodes[(node + 1) % nodes.len()];
        let chords: Option<Vec<_>> = (0..count).map(|node| Chord::new(after(node) - nodes[node])).collect();
        let chords = chords.ok_or(Error::OutOfRange)?;
        let mut spline = Self { points: alloc::vec![nodes[0]], closed };
        for (index, chord) in chords.iter().enumerate() {
            let (p0, p3) = (nodes[index], after(index));
            let previous = (closed || index > 0).then(|| &chords[(index + count - 1) % count]);
            let next = (closed || index + 1 < count).then(|| &chords[(index + 1) % count]);
            let p1 = previous.map_or(p0, |previous| p0 + chord.handle_beside(previous));
            let p2 = next.map_or(p3, |next| p3 - chord.handle_beside(next));
            spline.push(&CubicBezier { p0, p1, p2, p3 });
        }
        Ok(spline)
    }
}

/// The waypoints without those that repeat their neighbour to rounding, and so give no direction.
fn distinct<T: Float, const D: usize>(mut points: Vec<Point<T, D>>, closed: bool) -> Result<Vec<Point<T, D>>, Error> {
    check_points(&points)?;
    let magnitude = points.iter().map(|point| point.magnitude()).reduce(T::greater).ok_or(Error::Empty)?;
    let repeats = |a: Point<T, D>, b: Point<T, D>| a.distance(b) <= allowance(magnitude);
    points.dedup_by(|point, previous| repeats(*point, *previous));
    while closed && points.len() > 1 && repeats(points[0], points[points.len() - 1]) {
        points.pop();
    }
    Ok(points)
}

/// The straight way from one waypoint to the next.
struct Chord<T, const D: usize> {
    direction: Point<T, D>,
    length: T,
    time: T,
}

impl<T: Float, const D: usize> Chord<T, D> {
    fn new(step: Point<T, D>) -> Option<Self> {
        let length = step.length();
        Some(Self { direction: step.normalize()?, length, time: length.sqrt() })
    }

    /// This chord's handle at the node it shares with `neighbour`, pointing forwards.
    fn handle_beside(&self, neighbour: &Self) -> Point<T, D> {
        let share = neighbour.time / (neighbour.time + self.time);
        (self.direction + neighbour.direction) * (self.length * share / T::three())
    }
}
