//! From the end points of an arc command to its centre form, by the rules of the SVG specification.

use core::f64::consts::TAU;

use num_traits::Float;

use crate::numeric::Point;
use crate::spline::Arc;

/// The arguments of an arc command.
pub(super) struct ArcCommand {
    pub(super) radii: Point<f64>,
    pub(super) degrees: f64,
    pub(super) large: bool,
    pub(super) positive: bool,
}

impl ArcCommand {
    /// The arc between two distinct points, or `None` where the command draws a line.
    pub(super) fn between(&self, start: Point<f64>, end: Point<f64>) -> Option<Arc<f64>> {
        let mut radii = self.radii.abs();
        if radii.x() == 0.0 || radii.y() == 0.0 {
            return None;
        }
        let (sin, cos) = Float::sin_cos((self.degrees % 360.0).to_radians());
        let axis = Point([cos, sin]);
        // In the frame where the ellipse is the unit circle, from the middle of the chord to the start.
        let half = (start - end) * 0.5;
        let half = Point([half.dot(axis) / radii.x(), half.dot(axis.left()) / radii.y()]);
        let (mut reach, direction) = (half.length(), half.normalize()?);
        // The centre of a near half turn moves with the root of any rounding, so that is taken as exact.
        let rounding = 4.0 * f64::EPSILON * (1.0 + start.magnitude().max(end.magnitude()) / radii.x().min(radii.y()));
        if reach >= 1.0 - rounding.min(1e-9) {
            (radii, reach) = (radii * reach.max(1.0), 1.0);
        }
        let height = Float::sqrt((1.0 - reach) * (1.0 + reach));
        let radial = direction * reach + direction.left() * if self.large == self.positive { -height } else { height };
        let small = 2.0 * Float::atan2(reach, height);
        let angle = if self.large { TAU - small } else { small };
        let to_plane = |v: Point<f64>| axis * (v.x() * radii.x()) + axis.left() * (v.y() * radii.y());
        Some(Arc {
            radial: to_plane(radial),
            conjugate: to_plane(radial.left()),
            larger_radius: radii.magnitude(),
            sweep: if self.positive { angle } else { -angle },
            end,
        })
    }
}
