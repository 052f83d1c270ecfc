//! Where a cubic function is zero.
//!
//! Its values are computed in twofold precision, so that a root is accurate even where the function is flat. Between
//! its turns it is monotone, and has a root exactly if its values there differ in sign.

use num_traits::Float;

use crate::curve::casteljau;
use crate::intersect::interval::Interval;
use crate::numeric::{Point, Scalar, Twofold, rising_root, sign_changes};

/// In units of ε times the largest side. The turns that `sign_changes` passes over are where the slope is below this.
const FLAT: f64 = 64.0;

/// 8·√ε. Roots that a turn or a flat place hides are within this of it.
const HIDDEN_ROOT_RADIUS: f64 = 1.0 / (1 << 23) as f64;

pub(crate) type TwofoldValue = Twofold<f64, 1>;

/// A cubic function on [0, 1], with control values of moderate size.
pub(crate) struct ScalarCubic {
    values: [TwofoldValue; 4],
    sides: [f64; 3],
}

/// An end or a turn of the function, which is monotone between two of them.
#[derive(Clone, Copy)]
pub(crate) struct Breakpoint {
    pub(crate) t: f64,
    pub(crate) value: f64,
    /// The root strictly between this breakpoint and the next.
    pub(crate) root_after: Option<f64>,
}

impl Breakpoint {
    pub(crate) fn is_end(&self) -> bool {
        self.t == 0.0 || self.t == 1.0
    }
}

impl ScalarCubic {
    pub(crate) fn new(values: [TwofoldValue; 4]) -> Self {
        let side = |i: usize| ((values[i + 1].value - values[i].value) + (values[i + 1].error - values[i].error))[0];
        Self { values, sides: [0, 1, 2].map(side) }
    }

    /// The breakpoints in order, from 0 to 1.
    pub(crate) fn breakpoints(&self) -> [Option<Breakpoint>; 4] {
        let [first, second] = sign_changes(self.sides);
        let ts =
            [Some(0.0), (first < 1.0).then_some(first), (first < second && second < 1.0).then_some(second), Some(1.0)];
        let mut breakpoints = ts.map(|t| t.map(|t| Breakpoint { t, value: self.value(t), root_after: None }));
        let mut next = None;
        for breakpoint in breakpoints.iter_mut().rev().flatten() {
            breakpoint.root_after = next.and_then(|next| self.root_between(breakpoint, &next));
            next = Some(*breakpoint);
        }
        breakpoints
    }

    /// Whether the slope is too small to be sure that a root here is single.
    pub(crate) fn is_flat_at(&self, t: f64) -> bool {
        self.slope(t).abs() <= FLAT * f64::EPSILON * Point(self.sides).magnitude()
    }

    /// An interval that holds the exact roots which `t` stands for, if values are off by up to `noise`.
    pub(crate) fn interval_around(&self, t: f64, noise: f64) -> Interval {
        let radius = 2.0 * (f64::EPSILON * t + (noise + self.value(t).abs()) / self.slope(t).abs());
        Interval::at(t)
            .widened(if self.is_flat_at(t) { HIDDEN_ROOT_RADIUS } else { radius.lesser(HIDDEN_ROOT_RADIUS) })
            .within(Interval::WHOLE)
    }

    fn value(&self, t: f64) -> f64 {
        casteljau::eval_from_nearer_end(self.values, t).rounded()[0]
    }

    fn slope(&self, t: f64) -> f64 {
        3.0 * casteljau::eval_from_nearer_end(self.sides, t)
    }

    fn root_between(&self, from: &Breakpoint, to: &Breakpoint) -> Option<f64> {
        if from.value == 0.0 || to.value == 0.0 || (from.value < 0.0) == (to.value < 0.0) {
            return None;
        }
        let (interval, sign) = (Interval { start: from.t, end: to.t }, Float::signum(to.value));
        let at = |share: f64| {
            (sign * self.value(interval.along(share)), sign * self.slope(interval.along(share)) * interval.width())
        };
        Some(interval.along(rising_root(from.value / (from.value - to.value), f64::EPSILON, at)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cubic(values: [f64; 4]) -> ScalarCubic {
        ScalarCubic::new(values.map(|value| Twofold::exact(Point([value]))))
    }

    #[test]
    fn an_interval_holds_every_root_that_the_noise_allows() {
        // The slope is 3/1024, so a noise of 1e-12 moves the root by 3.4e-10.
        let gentle = cubic([-1.5, -0.5, 0.5, 1.5].map(|value| value / 1024.0));
        for t in [0.5, 0.5 + 1e-9] {
            let interval = gentle.interval_around(t, 1e-12);
            assert!(interval.covers(Interval::at(0.5).widened(3.5e-10)) && interval.width() < 1e-8, "{interval:?}");
        }
    }

    #[test]
    fn a_triple_root_is_flat_at_any_scale_and_gets_the_widest_interval() {
        for scale in [2f64.powi(-20), 1.0, 2f64.powi(20)] {
            let cube = cubic([-scale, scale, -scale, scale]);
            assert_eq!([0.5 + 1e-8, 0.5 + 1e-6].map(|t| cube.is_flat_at(t)), [true, false]);
            assert_eq!(
                cube.interval_around(0.5 + 1e-8, 0.0),
                Interval::at(0.5 + 1e-8).widened(8.0 * f64::EPSILON.sqrt())
            );
        }
    }
}
