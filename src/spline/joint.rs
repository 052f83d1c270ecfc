//! Corner, smooth and symmetric joints.

use num_traits::Float;

use super::Spline;
use crate::curve::CubicBezier;
use crate::error::{Error, check_points, check_tolerance};
use crate::numeric::{Point, Scalar, Scale, allowance};

/// How two segments meet at a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Joint {
    /// The direction of the tangent jumps.
    Corner,
    /// The node lies between its handles on one line.
    Smooth,
    /// Smooth, with handles of equal length.
    Symmetric,
}

const NO_JOINT: Error = Error::BadArgument { name: "node", expected: "between two segments that have a length" };

impl<T: Float, const D: usize> Spline<T, D> {
    /// The kind of joint at a node, or `None` at the ends of an open spline.
    ///
    /// `tolerance` is how far the node may be from the line between its handles, or from their midpoint. A
    /// handle no longer than that counts as retracted, and the next control point gives the direction instead.
    /// Beside a segment of length 0 there is no direction, and the joint counts as a corner.
    ///
    /// ```
    /// use casteljau::{Joint, Spline};
    ///
    /// let mut path = Spline::builder((0.0, 0.0)).line_to((4.0, 0.0)).line_to((4.0, 3.0)).finish()?;
    /// assert_eq!(path.joint(1, 0.0)?, Some(Joint::Corner));
    /// path.set_joint(1, Joint::Symmetric)?;
    /// assert_eq!(path.joint(1, 0.0)?, Some(Joint::Symmetric));
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadTolerance`].
    ///
    /// # Panics
    ///
    /// If there is no such node.
    #[track_caller]
    pub fn joint(&self, node: usize, tolerance: T) -> Result<Option<Joint>, Error> {
        check_tolerance(tolerance)?;
        let (Some(before), Some(after)) = self.around(node) else { return Ok(None) };
        Ok(Some(JointArms::new(self.segment(before), self.segment(after)).classify(tolerance)))
    }

    /// Moves the two handles of a node so that it is a joint of the given kind. Nodes stay where they are.
    ///
    /// - `Corner` retracts both handles. Where the rest lines up, the joint is still smooth in shape.
    /// - `Smooth` turns the handles onto the line that bisects their directions and keeps their lengths. Next
    ///   to a single line, the line stays and the other handle turns onto it.
    /// - `Symmetric` turns them likewise and gives both their mean length.
    ///
    /// A retracted handle that must turn is drawn out to a third of its segment's chord, or of the way to the other
    /// handle if that is 0. That bends a line, which can change the joint at its other end. A joint that is smooth or
    /// symmetric already, and is asked to be so, is left as it is.
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] at an end of an open spline, or for a smooth joint beside a segment of length 0.
    /// The spline is then unchanged.
    ///
    /// # Panics
    ///
    /// If there is no such node.
    #[track_caller]
    pub fn set_joint(&mut self, node: usize, joint: Joint) -> Result<(), Error> {
        let (Some(before), Some(after)) = self.around(node) else { return Err(NO_JOINT) };
        let arms = JointArms::new(self.segment(before), self.segment(after));
        let [back, ahead] = match (joint, arms.classify(T::zero())) {
            (Joint::Corner, _) => [Point::zero(); 2],
            (_, Joint::Symmetric) | (Joint::Smooth, Joint::Smooth) => return Ok(()),
            _ => arms.aligned(joint == Joint::Symmetric).ok_or(NO_JOINT)?,
        };
        // Adding 0 would change the sign of a zero, and a line would no longer be written as one.
        let at = self.points[3 * node];
        let handles = [back, ahead].map(|arm| if arm == Point::zero() { at } else { at + arm * arms.scale.unit });
        check_points(&handles).map_err(|_| Error::OutOfRange)?;
        [self.points[3 * before + 2], self.points[3 * after + 1]] = handles;
        Ok(())
    }
}

/// The two segments at a node, rescaled, each running away from it with the node at the origin.
struct JointArms<T, const D: usize> {
    arms: [CubicBezier<T, D>; 2],
    scale: Scale<T>,
    allowance: T,
}

impl<T: Float, const D: usize> JointArms<T, D> {
    fn new(before: CubicBezier<T, D>, after: CubicBezier<T, D>) -> Self {
        let magnitude = before.magnitude().greater(after.magnitude());
        let scale = Scale::of(magnitude);
        let arms = [before.reverse(), after].map(|arm| arm.map(|p| p * scale.factor - after.p0 * scale.factor));
        Self { arms, scale, allowance: allowance(magnitude * scale.factor) }
    }

    /// What gives each arm its direction: the first control point that is further than `limit` from the node, or else
    /// the furthest.
    fn directions(&self, limit: T) -> [Option<Point<T, D>>; 2] {
        self.arms.map(|arm| {
            let points = [arm.p1, arm.p2, arm.p3];
            let furthest = points.into_iter().fold(T::zero(), |reach, p| reach.greater(p.norm()));
            points.into_iter().find(|p| p.norm() > limit || p.norm() == furthest && furthest > T::zero())
        })
    }

    fn classify(&self, tolerance: T) -> Joint {
        let limit = tolerance * self.scale.factor + self.allowance;
        let [Some(back), Some(ahead)] = self.directions(limit) else { return Joint::Corner };
        let across = ahead - back;
        let nearest = back + across * (-back).projection_on(across).within_unit();
        let drawn_out = back == self.arms[0].p1 && ahead == self.arms[1].p1;
        if nearest.norm() > limit || back.dot(ahead) >= T::zero() {
            Joint::Corner
        } else if drawn_out && ((back + ahead) * T::half()).norm() <= limit {
            Joint::Symmetric
        } else {
            Joint::Smooth
        }
    }

    /// The two handles on a common line.
    fn aligned(&self, symmetric: bool) -> Option<[Point<T, D>; 2]> {
        let [before, after] = self.arms;
        let [back, ahead] = self.directions(self.allowance);
        let (back, ahead) = (back?.normalize()?, ahead?.normalize()?);
        let is_line = self.arms.map(|arm| arm.is_line());
        let stays = [is_line[0] && !is_line[1], is_line[1] && !is_line[0]];
        let bisector = match stays {
            [true, _] => -back,
            [_, true] => ahead,
            _ => ahead - back,
        };
        // At a hairpin the directions cancel, and the neighbouring nodes decide.
        let direction = [bisector, after.p3 - before.p3, ahead, back]
            .into_iter()
            .find(|v| v.norm() > self.allowance)?
            .normalize()?;
        let lengths = self.arms.map(|arm| {
            let usable = |length: &T| *length > self.allowance;
            let thirds = [arm.p3.norm() / T::three(), arm.p2.norm() / T::three()];
            [arm.p1.norm()].into_iter().chain(thirds).find(usable).unwrap_or_else(T::zero)
        });
        let length = |side: usize| match (symmetric, stays[side]) {
            (true, _) => (lengths[0] + lengths[1]) * T::half(),
            (false, true) => T::zero(),
            (false, false) => lengths[side],
        };
        Some([direction * -length(0), direction * length(1)])
    }
}
