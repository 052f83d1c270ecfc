//! Conversions to and from the types of `kurbo` 0.13, which is in `f64` and two dimensions.

use kurbo::{BezPath, CubicBez, PathEl, QuadBez};

use crate::curve::{Bezier, CubicBezier, QuadraticBezier};
use crate::numeric::Point;
use crate::spline::{PenCommand, Spline};

macro_rules! conversions {
    ($Theirs:ty, $Ours:ty, |$theirs:ident| $to_ours:expr, |$ours:pat_param| $to_theirs:expr) => {
        impl From<$Theirs> for $Ours {
            #[inline]
            fn from($theirs: $Theirs) -> Self {
                $to_ours
            }
        }

        impl From<$Ours> for $Theirs {
            #[inline]
            fn from($ours: $Ours) -> Self {
                $to_theirs
            }
        }
    };
}

conversions!(kurbo::Point, Point<f64>, |point| Self([point.x, point.y]), |Point([x, y])| Self { x, y });
conversions!(kurbo::Vec2, Point<f64>, |vector| Self([vector.x, vector.y]), |Point([x, y])| Self { x, y });
conversions!(QuadBez, QuadraticBezier<f64>, |q| Self::new([q.p0, q.p1, q.p2]), |Bezier { points: [p0, p1, p2] }| {
    Self::new(p0, p1, p2)
});
conversions!(CubicBez, CubicBezier<f64>, |c| Self::new(c.p0, c.p1, c.p2, c.p3), |c| Self::new(c.p0, c.p1, c.p2, c.p3));
conversions!(
    PathEl,
    PenCommand<f64>,
    |element| match element {
        PathEl::MoveTo(start) => Self::MoveTo(start.into()),
        PathEl::LineTo(end) => Self::LineTo(end.into()),
        PathEl::QuadTo(control, end) => Self::QuadraticTo(control.into(), end.into()),
        PathEl::CurveTo(first, second, end) => Self::CubicTo(first.into(), second.into(), end.into()),
        PathEl::ClosePath => Self::Close,
    },
    |command| match command {
        PenCommand::MoveTo(start) => Self::MoveTo(start.into()),
        PenCommand::LineTo(end) => Self::LineTo(end.into()),
        PenCommand::QuadraticTo(control, end) => Self::QuadTo(control.into(), end.into()),
        PenCommand::CubicTo(first, second, end) => Self::CurveTo(first.into(), second.into(), end.into()),
        PenCommand::Close => Self::ClosePath,
    }
);

impl From<&PathEl> for PenCommand<f64> {
    #[inline]
    fn from(element: &PathEl) -> Self {
        Self::from(*element)
    }
}

/// With the `kurbo-013` feature a spline converts to a `BezPath`. The way back is [`Spline::from_commands`], which
/// takes a `&BezPath` or any other source of `PathEl`s and gives one spline for each subpath.
///
/// A boolean operation cuts its operands wherever they cross, and leaves the cuts in its result:
///
/// ```
/// use casteljau::Spline;
/// use kurbo::BezPath;
///
/// // The union of an arch and a box that touches its top and shares its floor.
/// let union = BezPath::from_svg("M0 0C0 40 20 60 40 60C60 60 80 40 80 0L50 0L30 0Z")?;
///
/// let mut cleaned = BezPath::new();
/// for spline in Spline::from_commands(&union)? {
///     cleaned.extend(BezPath::from(spline.merge_segments(1e-9)?.spline));
/// }
/// assert_eq!(cleaned.to_svg(), "M0,0 C0,80 80,80 80,0 Z");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl From<&Spline<f64>> for BezPath {
    fn from(spline: &Spline<f64>) -> Self {
        spline.commands().map(PathEl::from).collect()
    }
}

impl From<Spline<f64>> for BezPath {
    fn from(spline: Spline<f64>) -> Self {
        Self::from(&spline)
    }
}
