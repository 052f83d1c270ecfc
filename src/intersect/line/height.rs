//! The height of a curve over a line.
//!
//! The curve's height over the line is a cubic function. Ends and turns of it that are within rounding of zero are
//! contacts, with the roots beside them. Any other root is a crossing, unless the function is flat there.

use super::roots::{Breakpoint, ScalarCubic, Value};
use crate::curve::{CubicBezier, casteljau};
use crate::intersect::curves::{Vector, taxicab};
use crate::intersect::hit::Hit;
use crate::intersect::interval::Interval;
use crate::intersect::outcome::IntersectionKind::{self, Contact, Crossing, Overlap};
use crate::intersect::precision::{NEAR, Precision};
use crate::numeric::{Point, Scale, Twofold};

/// In units of ε·M: the rounding of a piece, 7.5·√2, and of its position along the line.
const POSITION_ROUNDING: f64 = 24.0;

/// A curve and a line, rescaled.
struct Frame {
    curve: CubicBezier<f64>,
    from: Vector,
    /// The exact step to the line's second point, times `stretch`, which makes it about 1 long.
    direction: Twofold<f64, 2>,
    stretch: f64,
    magnitude: f64,
}

impl Frame {
    /// The height of a point over the line, times the length of the direction.
    fn height(&self, point: Vector) -> Value {
        let (offset, direction) = (Twofold::sum(point, -self.from), self.direction);
        let first = Twofold::product(Point([direction.value.x()]), offset.value.y());
        let second = Twofold::product(Point([direction.value.y()]), offset.value.x());
        let inherited = direction.value.cross(offset.error) + direction.error.cross(offset.value);
        let leading = Twofold::sum(first.value, -second.value);
        Twofold::sum(leading.value, leading.error + (first.error - second.error) + Point([inherited]))
    }

    fn position(&self, point: Vector) -> f64 {
        (point - self.from).dot(self.direction.value) / self.direction.value.square() * self.stretch
    }

    fn hit(&self, kind: IntersectionKind, t: f64, interval: Interval) -> Hit {
        let positions = self.curve.subsegment(interval.start..interval.end).map(|point| Point([self.position(point)]));
        let (bounds, other_t) = (positions.bounding_box(), self.position(self.curve.eval(t)));
        let rounding = POSITION_ROUNDING * f64::EPSILON * self.magnitude / self.direction.value.norm() * self.stretch;
        let other_interval =
            Interval::between(bounds.min[0], bounds.max[0]).hull(Interval::at(other_t)).widened(rounding);
        let is_reversed = kind == Overlap && positions.p3[0] < positions.p0[0];
        Hit { is_reversed, ..Hit::new(kind, [t, other_t], [interval, other_interval]) }
    }
}

pub(crate) fn intersect_line(
    curve: &CubicBezier<f64>,
    from: Vector,
    to: Vector,
    precision: Precision,
) -> [Option<Hit>; 4] {
    let (factor, step) = (Scale::of(precision.magnitude).factor, Twofold::sum(to, -from));
    let to_unit = Scale::of(step.value.magnitude()).factor;
    let direction = Twofold { value: step.value * to_unit, error: step.error * to_unit };
    let magnitude = precision.magnitude * factor;
    let frame =
        Frame { curve: curve.scaled(factor), from: from * factor, direction, stretch: to_unit / factor, magnitude };
    let level = ScalarCubic::new(frame.curve.points().map(|point| frame.height(point)));
    let near = NEAR * precision.epsilon * magnitude;
    let near_height = near * direction.value.norm();
    let noise = casteljau::twofold_rounding(4.0 * magnitude * taxicab(direction.value));

    let stops = level.stops();
    if stops.iter().flatten().all(|stop| stop.value.abs() <= near_height) {
        let is_long = frame.curve.finite_control_box().size().norm() > 2.0 * near;
        return [Some(frame.hit(if is_long { Overlap } else { Contact }, 0.0, Interval::WHOLE)), None, None, None];
    }
    let mut hits = [None; 4];
    let mut stops = stops.into_iter().flatten().peekable();
    for slot in &mut hits {
        let Some(stop) = stops.next() else { break };
        let mut interval = stop.root_after.map(|root| level.interval_around(root, noise));
        // The stop of a contact that stands for it: an end if there is one, and the nearest of those.
        let mut best = (stop.value.abs() <= near_height).then_some(stop);
        let mut cover =
            |t: f64| interval = Some(level.interval_around(t, noise).hull(interval.unwrap_or(Interval::at(t))));
        best.iter().for_each(|stop| cover(stop.t));
        while let Some(next) = stops.next_if(|next| next.value.abs() <= near_height) {
            [Some(next.t), next.root_after].into_iter().flatten().for_each(&mut cover);
            let rank = |stop: &Breakpoint| (!stop.is_end(), stop.value.abs());
            best = best.filter(|best| rank(best) <= rank(&next)).or(Some(next));
        }
        *slot = interval.zip(best.map(|stop| stop.t).or(stop.root_after)).map(|(interval, t)| {
            frame.hit(if best.is_some() || level.is_flat_at(t) { Contact } else { Crossing }, t, interval)
        });
    }
    hits
}
