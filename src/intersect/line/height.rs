//! The height of a curve over a line.
//!
//! The curve's height over the line is a cubic function. Ends and turns of it that are within rounding of zero are
//! contacts, with the roots beside them. Any other root is a crossing, unless the function is flat there.

use super::roots::{Breakpoint, ScalarCubic, TwofoldValue};
use crate::curve::{CubicBezier, casteljau};
use crate::intersect::hit::Hit;
use crate::intersect::interval::Interval;
use crate::intersect::outcome::IntersectionKind::{self, Contact, Crossing, Overlap};
use crate::intersect::precision::{MARGIN, Precision};
use crate::numeric::{Point, Scale, Twofold};

/// In units of ε·M: the rounding of a piece, 7.5·√2, and of its position along the line.
const POSITION_ROUNDING: f64 = 24.0;

/// A curve and a line, rescaled.
struct CurveOverLine {
    curve: CubicBezier<f64>,
    from: Point<f64>,
    /// The exact step to the line's second point, times `stretch`, which makes it about 1 long.
    direction: Twofold<f64, 2>,
    stretch: f64,
    magnitude: f64,
}

impl CurveOverLine {
    /// The height of a point over the line, times the length of the direction.
    fn height(&self, point: Point<f64>) -> TwofoldValue {
        self.direction.cross(Twofold::sum(point, -self.from))
    }

    /// Where a point is along the line: 0 at its first point, and 1 at its second.
    fn position(&self, point: Point<f64>) -> f64 {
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

/// The hits in order, at most one for each breakpoint of the height.
pub(crate) fn intersect_line(
    curve: &CubicBezier<f64>,
    from: Point<f64>,
    to: Point<f64>,
    precision: Precision,
) -> [Option<Hit>; 4] {
    let (factor, step) = (Scale::of(precision.magnitude).factor, Twofold::sum(to, -from));
    let to_unit = Scale::of(step.value.magnitude()).factor;
    let direction = Twofold { value: step.value * to_unit, error: step.error * to_unit };
    let magnitude = precision.magnitude * factor;
    let frame = CurveOverLine {
        curve: curve.scaled(factor),
        from: from * factor,
        direction,
        stretch: to_unit / factor,
        magnitude,
    };
    let cubic = ScalarCubic::new(frame.curve.points().map(|point| frame.height(point)));
    let near = MARGIN * precision.epsilon * magnitude;
    let near_height = near * direction.value.norm();
    let noise = casteljau::twofold_rounding(4.0 * magnitude * direction.value.taxicab());

    let breakpoints = cubic.breakpoints();
    if breakpoints.iter().flatten().all(|breakpoint| breakpoint.value.abs() <= near_height) {
        let is_long = frame.curve.finite_control_box().size().norm() > 2.0 * near;
        return [Some(frame.hit(if is_long { Overlap } else { Contact }, 0.0, Interval::WHOLE)), None, None, None];
    }
    let mut hits = [None; 4];
    let mut breakpoints = breakpoints.into_iter().flatten().peekable();
    for slot in &mut hits {
        let Some(breakpoint) = breakpoints.next() else { break };
        let mut interval = breakpoint.root_after.map(|root| cubic.interval_around(root, noise));
        // Consecutive breakpoints within rounding of the line are one contact. It is placed at an end of the curve if
        // it has one, and else at the breakpoint nearest to the line.
        let mut best = (breakpoint.value.abs() <= near_height).then_some(breakpoint);
        let mut cover =
            |t: f64| interval = Some(cubic.interval_around(t, noise).hull(interval.unwrap_or(Interval::at(t))));
        best.iter().for_each(|breakpoint| cover(breakpoint.t));
        while let Some(next) = breakpoints.next_if(|next| next.value.abs() <= near_height) {
            [Some(next.t), next.root_after].into_iter().flatten().for_each(&mut cover);
            let rank = |breakpoint: &Breakpoint| (!breakpoint.is_end(), breakpoint.value.abs());
            best = best.filter(|best| rank(best) <= rank(&next)).or(Some(next));
        }
        *slot = interval.zip(best.map(|breakpoint| breakpoint.t).or(breakpoint.root_after)).map(|(interval, t)| {
            frame.hit(if best.is_some() || cubic.is_flat_at(t) { Contact } else { Crossing }, t, interval)
        });
    }
    hits
}
