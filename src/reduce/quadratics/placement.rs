//! Where the control points of a chain go.
//!
//! Cut the curve B into n pieces of width h. The point B − h²·B″/8 at the middle of each piece makes a chain whose
//! joints, midway between these points, lie on the curve. But its end tangents are off: to keep them, the first
//! control point must move by h³·B‴/24 and the last by the opposite. The pieces at the ends then stray the most,
//! so their neighbours move the other way to take some of that back.
//!
//! All of this is linear in the curve, so the chains of masters interpolate as the masters do. A single quadratic has
//! no such choice, and neither has a retracted handle.

use num_traits::Float;

use crate::curve::{Bezier, CubicBezier, QuadraticBezier};
use crate::numeric::{Point, Scalar};

/// How far the neighbour of an end's control point moves against it. At 0 the chain strays a quarter further at equal
/// t, and the least at about this.
const COUNTERWEIGHT: f64 = 0.8;
/// A retracted handle is drawn out by this part of its piece, which gives the tangent a direction and also brings
/// the piece closer to the curve…
const DRAWN_OUT: f64 = 1.0 / 8.0;
/// …but by at most this many tolerances, beyond which the certificate cannot follow the change of speed.
const MOST_DRAWN_OUT: f64 = 4.0;
/// A single quadratic's control polygon is at most this many times as long as the curve's, whatever the tolerance.
const LONGEST_POLYGON: f64 = 2.0;
/// Its control point is at least this part of a handle from either end. Any closer, and it turns in a kink there.
const SHORTEST_LEG: f64 = 0.25;
/// The tangent of the largest angle between the chain and the curve at a joint. Beyond it an S-curve bulges, and one
/// with crossed handles gets a hook, well within the tolerance.
const STEEPEST_JOINT: f64 = 0.2;
/// A joint may point anywhere if its control points are off by under this part of the curve's size. At a cusp no
/// count gets the direction right.
const UNSEEN: f64 = 1e-3;

pub(super) struct Placement<T, const D: usize> {
    curve: CubicBezier<T, D>,
    start: End<T, D>,
    end: End<T, D>,
    /// The distance that the chain may be from the curve.
    limit: T,
    rounding: T,
}

/// An end of the curve.
struct End<T, const D: usize> {
    node: Point<T, D>,
    /// To the first control point that rounding can tell from the node.
    lead: Point<T, D>,
    is_retracted: bool,
}

impl<T: Float, const D: usize> End<T, D> {
    fn start_of(curve: &CubicBezier<T, D>, rounding: T) -> Self {
        let [handle, second, third] = [curve.p1 - curve.p0, curve.p2 - curve.p0, curve.p3 - curve.p0];
        let is_retracted = handle.magnitude() <= rounding;
        let lead = if !is_retracted {
            handle
        } else if second.magnitude() > rounding {
            second
        } else {
            third
        };
        Self { node: curve.p0, lead, is_retracted }
    }

    /// The control point beside this end, for pieces of the given width.
    fn control(&self, width: T, limit: T) -> Point<T, D> {
        let fraction = if self.is_retracted {
            // The piece reaches about 3·h² of the way.
            (T::of(3.0 * DRAWN_OUT) * width * width).lesser(T::of(MOST_DRAWN_OUT) * limit / self.lead.norm())
        } else {
            T::of(1.5) * width
        };
        self.node + self.lead * fraction.within_unit()
    }
}

impl<T: Float, const D: usize> Placement<T, D> {
    pub(super) fn new(curve: &CubicBezier<T, D>, limit: T) -> Self {
        let rounding = curve.rounding_allowance();
        let (start, end) = (End::start_of(curve, rounding), End::start_of(&curve.reverse(), rounding));
        Self { curve: *curve, start, end, limit, rounding }
    }

    pub(super) fn ends(&self) -> [Point<T, D>; 2] {
        [self.start.node, self.end.node]
    }

    /// The control point of piece `index` in a chain of two or more.
    #[inline]
    pub(super) fn control(&self, index: usize, count: usize) -> Point<T, D> {
        let width = T::of_count(count).recip();
        if index == 0 {
            return self.start.control(width, self.limit);
        } else if index == count - 1 {
            return self.end.control(width, self.limit);
        }
        let middle = (T::of_count(index) + T::half()) * width;
        let side = f64::from(i8::from(index == count - 2) - i8::from(index == 1));
        let shift = self.curve.third_derivative() * (T::of(side * COUNTERWEIGHT / 24.0) * width);
        let offset = (shift - self.curve.second_derivative(middle) * T::of(0.125)) * (width * width);
        self.curve.eval(middle) + offset
    }

    /// Whether the `step` from one control point to the next runs along the curve at t.
    #[inline]
    pub(super) fn follows_curve(&self, step: Point<T, D>, t: T, count: usize) -> bool {
        let ideal = self.curve.derivative(t) / T::of_count(count);
        let along = step.dot(ideal) * T::of(STEEPEST_JOINT);
        along > T::zero() && step.wedge_square(ideal) <= along * along
            || (step - ideal).magnitude() <= T::of(UNSEEN) * self.curve.longest_side() + self.rounding
    }

    /// The quadratic whose control point is where the end tangents meet, if they do so near the curve.
    pub(super) fn single(&self) -> Option<QuadraticBezier<T, D>> {
        let (out, back, chord) = (self.start.lead, self.end.lead, self.end.node - self.start.node);
        let (mut along, mut area) = (T::zero(), T::zero());
        for (i, j) in (1..D).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let minor = out.minor(back, i, j);
            (along, area) = (along + chord.minor(back, i, j) * minor, area + minor * minor);
        }
        if !along.exceeds(T::of(SHORTEST_LEG) * area) {
            return None;
        }
        let mut control = self.start.node + out * (along / area);
        // In three dimensions the tangents may miss each other. Rounding blurs the end's direction by ρ a handle.
        let (first, second) = (control - self.start.node, control - self.end.node);
        let blur = self.rounding * (back.norm() + second.norm());
        let meet = second.dot(back) > T::of(SHORTEST_LEG) * back.square() && second.wedge_square(back) <= blur * blur;
        let is_near = first.norm() + second.norm() <= T::of(LONGEST_POLYGON) * self.curve.polygon_length();
        // A level end stays exactly level, as a level start does by itself.
        for axis in (0..D).filter(|&axis| back[axis] == T::zero()) {
            control[axis] = self.end.node[axis];
        }
        (meet && is_near).then_some(Bezier { points: [self.start.node, control, self.end.node] })
    }
}
