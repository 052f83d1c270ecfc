//! A segment of the result while it is being made, and the spline that such drafts give.

use core::ops::Range;

use num_traits::Float;

use crate::curve::CubicBezier;
use crate::measure::distance_from_chord;
use crate::numeric::Point;
use crate::reduce::source::{Curve, Position, Source};
use crate::spline::Spline;

/// How far rounding to the caller's type may turn a handle at a smooth joint, in radians.
pub(crate) const MAX_KINK: f64 = 0.004;

/// An end of a draft.
#[derive(Clone, Copy, Debug)]
pub(in crate::reduce) struct Anchor<const D: usize> {
    pub(crate) point: Point<f64, D>,
    /// Where on the source it is matched.
    pub(crate) place: Position,
    /// The unit direction that a curve must have here, or `None` at a corner. Both sides of a smooth joint have the
    /// same.
    pub(crate) direction: Option<Point<f64, D>>,
}

impl<const D: usize> Anchor<D> {
    pub(in crate::reduce) fn at_vertex(source: &Source<D>, vertex: usize, direction: Option<Point<f64, D>>) -> Self {
        Self { point: source.vertex(vertex), place: source.place_of(vertex), direction }
    }

    /// The last vertex of the source that is not beyond it.
    pub(crate) fn vertex(&self) -> usize {
        self.place.segment + usize::from(self.place.t == 1.0)
    }
}

/// A curve, and the stretch of the source that it stands for.
#[derive(Clone, Copy, Debug)]
pub(in crate::reduce) struct Draft<const D: usize> {
    /// Rounded to the caller's type.
    pub(crate) curve: Curve<D>,
    pub(crate) start: Anchor<D>,
    pub(crate) end: Anchor<D>,
    /// A bound on the Fréchet distance from the stretch. It is 0 only for an unchanged segment of the source.
    pub(crate) error: f64,
    /// Whether the node at its start must stay.
    pub(crate) starts_fixed: bool,
    /// Whether it is straight and must not bend.
    pub(crate) is_kept_line: bool,
}

impl<const D: usize> Draft<D> {
    pub(crate) fn new(curve: Curve<D>, start: Anchor<D>, end: Anchor<D>, error: f64) -> Self {
        Self { curve, start, end, error, starts_fixed: false, is_kept_line: false }
    }

    /// The line between two anchors on vertices, if it is within `limit`.
    pub(in crate::reduce) fn line(source: &Source<D>, start: Anchor<D>, end: Anchor<D>, limit: f64) -> Option<Self> {
        let error = distance_from_chord(&source.curves[start.vertex()..end.vertex()], limit) + source.rounding(0.0);
        (error <= limit).then(|| Self::new(Curve::line(start.point, end.point), start, end, error))
    }

    /// The segments of the source that it stands for, without the last one if the draft ends partway along it.
    pub(crate) fn segments(&self) -> Range<usize> {
        self.start.vertex()..self.end.vertex()
    }

    pub(crate) fn chord(&self) -> Point<f64, D> {
        self.end.point - self.start.point
    }

    /// Whether the curve leaves and arrives as its anchors ask: to within `kink`, and exactly level where they are.
    pub(crate) fn follows_anchors(&self, kink: f64) -> bool {
        let own = self.curve.end_directions().unwrap_or([Point::zero(); 2]);
        [self.start.direction, self.end.direction].into_iter().zip(own).all(|(asked, own)| {
            asked.is_none_or(|asked| (own - asked).norm() <= kink && (0..D).all(|i| asked[i] != 0.0 || own[i] == 0.0))
        })
    }
}

pub(in crate::reduce) fn largest_error<const D: usize>(drafts: &[Draft<D>]) -> f64 {
    drafts.iter().map(|draft| draft.error).fold(0.0, f64::max)
}

/// The open spline of some drafts.
///
/// Whatever is unchanged comes from `segment`, the input in the caller's type, so that it keeps its bits.
pub(in crate::reduce) fn assemble<T: Float, const D: usize>(
    source: &Source<D>,
    drafts: &[Draft<D>],
    segment: impl Fn(usize) -> CubicBezier<T, D>,
) -> Spline<T, D> {
    let node = |anchor: &Anchor<D>| match anchor.vertex() {
        vertex if anchor.point != source.vertex(vertex) => source.restore(anchor.point),
        0 => segment(0).p0,
        vertex => segment(vertex - 1).p3,
    };
    let mut spline = Spline::point(node(&drafts[0].start));
    spline.points.reserve(3 * drafts.len());
    for Draft { curve, start, end, error, .. } in drafts {
        spline.push(&if *error == 0.0 {
            segment(start.vertex())
        } else if curve.is_line() {
            CubicBezier::line(spline.end(), node(end))
        } else {
            CubicBezier { p3: node(end), ..curve.map(|point| source.restore(point)) }
        });
    }
    spline
}
