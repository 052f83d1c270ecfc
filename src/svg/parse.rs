//! Reading path data.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use num_traits::Float;
use svgtypes::{PathParser, PathSegment};

use super::arc::ArcCommand;
use super::{ParseError, ParseErrorKind};
use crate::curve::{Bezier, CubicBezier};
use crate::numeric::{Point, Scalar};
use crate::spline::Spline;

const MAX_BYTES: usize = 256 << 20;

/// At tolerance 0 a dozen bytes of arc become hundreds of cubics. This many take 192 MB in `f64`.
const MAX_EXTRA_ARC_SEGMENTS: usize = 4_000_000;

/// An arc needs up to this many cubics at any tolerance, so they do not count towards that limit.
const QUARTERS: usize = 4;

/// Reads path data, giving one spline for each subpath.
///
/// Lines become cubics with retracted handles and quadratics are degree-raised. Arcs become cubics within
/// `arc_tolerance` + [ρ]. A move with nothing after it gives a spline of one point. Relative commands are summed
/// in `f64`, and a gap that is only their rounding is none: it adds no closing line, and an arc over it is left out.
///
/// ```
/// use casteljau::svg::{self, ParseErrorKind};
///
/// let splines = svg::parse::<f32>("M0 0h50v50z m60 0a25 25 0 0 1 50 0", 0.01)?;
/// assert!(splines[0].is_closed() && !splines[1].is_closed());
///
/// let error = svg::parse::<f32>("M0 0 L1e39 0", 0.01).unwrap_err();
/// assert_eq!((error.position, error.kind), (6, ParseErrorKind::NumberTooLarge));
/// # Ok::<(), svg::ParseError>(())
/// ```
///
/// # Errors
///
/// A [`ParseError`] with the byte position and the cause. Data over 256 MiB is refused unread. So that a small
/// file cannot take gigabytes, reading also stops once the arcs need four million cubics beyond four each.
/// [`parse_partial`] also gives what came before the error.
///
/// [ρ]: crate#numerical-rules
#[doc(alias = "from_svg")]
pub fn parse<T: Float>(data: &str, arc_tolerance: T) -> Result<Vec<Spline<T>>, ParseError> {
    let (splines, error) = parse_partial(data, arc_tolerance);
    error.map_or(Ok(splines), Err)
}

/// Reads path data as SVG renders it: every whole command before the first error, and then that error, if any.
///
/// ```
/// use casteljau::svg;
///
/// let (splines, error) = svg::parse_partial::<f64>("M10 10 L20 20 30", 0.01);
/// assert_eq!(svg::write(&splines), "M10 10L20 20");
/// assert_eq!(error.unwrap().to_string(), "the data ends inside a command at byte 16");
/// ```
#[must_use]
pub fn parse_partial<T: Float>(data: &str, arc_tolerance: T) -> (Vec<Spline<T>>, Option<ParseError>) {
    let mut reader = Reader {
        splines: Vec::new(),
        arc_tolerance,
        pen: Cursor::default(),
        extra_arc_segments: 0,
        start: Cursor::default(),
        mirror: None,
    };
    let error = reader.read_all(data).err();
    (reader.splines, error)
}

/// The grammar allows form feeds, and space between an arc's flag and its comma, but the tokeniser does not.
/// Every other byte keeps its position.
fn with_plain_separators(data: &str) -> Cow<'_, str> {
    let is_late_comma = |w: &[u8]| matches!(w[0], b'0' | b'1') && w[1].is_ascii_whitespace();
    // Without an early exit this runs on vectors.
    let pairs = data.as_bytes().iter().zip(data.as_bytes().get(1..).unwrap_or_default());
    if !data.contains('\x0c') && !pairs.fold(false, |found, (&a, &b)| found | ((a <= b' ') & (b == b','))) {
        return Cow::Borrowed(data);
    }
    let mut bytes = data.replace('\x0c', " ").into_bytes();
    for at in 1..bytes.len() {
        if is_late_comma(&bytes[at - 1..=at]) {
            let next = at + bytes[at..].iter().take_while(|b| b.is_ascii_whitespace()).count();
            if bytes.get(next) == Some(&b',') {
                bytes.swap(at, next);
            }
        }
    }
    String::from_utf8(bytes).map_or(Cow::Borrowed(data), Cow::Owned)
}

/// A position, and a bound on what relative commands have added to its rounding.
#[derive(Clone, Copy, Default)]
struct Cursor {
    at: Point<f64>,
    drift: Point<f64>,
}

impl Cursor {
    #[inline]
    fn moved(mut self, absolute: bool, coordinates: [Option<f64>; 2]) -> Self {
        for (axis, value) in coordinates.into_iter().enumerate() {
            let Some(value) = value else { continue };
            let from = self.at[axis];
            (self.at[axis], self.drift[axis]) = if absolute {
                (value, 0.0)
            } else {
                // The decimal, the position it is added to, and their sum are each rounded.
                (from + value, self.drift[axis] + f64::EPSILON * (value.abs() + from.abs() + (from + value).abs()))
            };
        }
        self
    }

    /// Whether the two differ by no more than their rounding.
    fn is_at(self, other: Self) -> bool {
        let (gap, drift) = ((self.at - other.at).abs(), self.drift + other.drift);
        gap.x() <= drift.x() && gap.y() <= drift.y()
    }
}

/// The control point that a following `S` or `T` starts with.
#[derive(Clone, Copy)]
enum Mirror {
    Cubic(Point<f64>),
    Quadratic(Point<f64>),
}

struct Reader<T> {
    splines: Vec<Spline<T>>,
    arc_tolerance: T,
    extra_arc_segments: usize,
    pen: Cursor,
    start: Cursor,
    mirror: Option<Mirror>,
}

impl<T: Float> Reader<T> {
    fn read_all(&mut self, data: &str) -> Result<(), ParseError> {
        if data.len() > MAX_BYTES {
            return Err(ParseError { position: MAX_BYTES, kind: ParseErrorKind::TooLong });
        }
        if !self.arc_tolerance.is_at_least(T::zero()) {
            return Err(ParseError { position: 0, kind: ParseErrorKind::BadTolerance });
        }
        let data = with_plain_separators(data);
        for (index, token) in PathParser::from(&*data).enumerate() {
            let token = token.map_err(|error| ParseError::from_syntax(&data, index, &error))?;
            self.read(token).ok_or_else(|| {
                let is_past_limit = self.extra_arc_segments > MAX_EXTRA_ARC_SEGMENTS;
                let kind =
                    if is_past_limit { ParseErrorKind::TooManyArcSegments } else { ParseErrorKind::NumberTooLarge };
                ParseError::in_command(&data, index, kind, |x| T::of(x).is_finite())
            })?;
        }
        Ok(())
    }

    /// `None` if a coordinate overflows or the arcs pass their limit. The command then draws nothing.
    fn read(&mut self, token: PathSegment) -> Option<()> {
        use PathSegment::*;
        let (pen, absolute) = (self.pen, token.is_abs());
        let target = match token {
            ClosePath { .. } => return self.close(),
            HorizontalLineTo { x, .. } => [Some(x), None],
            VerticalLineTo { y, .. } => [None, Some(y)],
            MoveTo { x, y, .. }
            | LineTo { x, y, .. }
            | CurveTo { x, y, .. }
            | SmoothCurveTo { x, y, .. }
            | Quadratic { x, y, .. }
            | SmoothQuadratic { x, y, .. }
            | EllipticalArc { x, y, .. } => [Some(x), Some(y)],
        };
        self.pen = pen.moved(absolute, target);
        let (from, to) = (pen.at, self.pen.at);
        let point = |x, y| pen.moved(absolute, [Some(x), Some(y)]).at;
        match (token, self.mirror.take()) {
            (MoveTo { .. }, _) => {
                self.start = self.pen;
                to.cast::<T>().is_finite().then(|| self.splines.push(Spline::point(to.cast())))
            }
            (CurveTo { x1, y1, x2, y2, .. }, _) => self.cubic([from, point(x1, y1), point(x2, y2), to]),
            (SmoothCurveTo { x2, y2, .. }, Some(Mirror::Cubic(first))) => self.cubic([from, first, point(x2, y2), to]),
            (SmoothCurveTo { x2, y2, .. }, _) => self.cubic([from, from, point(x2, y2), to]),
            (Quadratic { x1, y1, .. }, _) => self.quadratic([from, point(x1, y1), to]),
            (SmoothQuadratic { .. }, Some(Mirror::Quadratic(control))) => self.quadratic([from, control, to]),
            (SmoothQuadratic { .. }, _) => self.quadratic([from, from, to]),
            (EllipticalArc { .. }, _) if from == to || absolute && pen.is_at(self.pen) => {
                self.pen = pen;
                Some(())
            }
            (EllipticalArc { rx, ry, x_axis_rotation, large_arc, sweep, .. }, _) => {
                let radii = Point([rx, ry]);
                radii.cast::<T>().is_finite().then_some(())?;
                self.arc(&ArcCommand { radii, degrees: x_axis_rotation, large: large_arc, positive: sweep }, from, to)
            }
            _ => self.push(CubicBezier::line(from, to).cast()),
        }
    }

    fn cubic(&mut self, points: [Point<f64>; 4]) -> Option<()> {
        self.mirror = Some(Mirror::Cubic(points[3] + (points[3] - points[2])));
        self.push(CubicBezier::from(points).cast())
    }

    fn quadratic(&mut self, points: [Point<f64>; 3]) -> Option<()> {
        self.mirror = Some(Mirror::Quadratic(points[2] + (points[2] - points[1])));
        self.push(Bezier { points }.cast().to_cubic())
    }

    fn arc(&mut self, command: &ArcCommand, from: Point<f64>, to: Point<f64>) -> Option<()> {
        let Some(arc) = command.between(from, to) else { return self.push(CubicBezier::line(from, to).cast()) };
        let floor = 4.0 * T::epsilon().widen() * from.magnitude().max(to.magnitude());
        let mut drawn = Spline::point(from);
        arc.append_to(&mut drawn, self.arc_tolerance.widen().max(floor));
        self.extra_arc_segments += drawn.segment_count().saturating_sub(QUARTERS);
        (self.extra_arc_segments <= MAX_EXTRA_ARC_SEGMENTS).then_some(())?;
        let mut segments = drawn.segments().map(|segment| segment.cast());
        segments.clone().all(|segment| segment.is_finite()).then_some(())?;
        segments.try_for_each(|segment| self.push(segment))
    }

    fn push(&mut self, segment: CubicBezier<T>) -> Option<()> {
        segment.is_finite().then(|| Spline::draw_on(&mut self.splines, &segment))
    }

    fn close(&mut self) -> Option<()> {
        let spline = self.splines.last_mut()?;
        if self.pen.is_at(self.start) && spline.segment_count() > 0 {
            spline.move_end_to_start();
        }
        spline.close_exactly();
        (self.pen, self.mirror) = (self.start, None);
        Some(())
    }
}
