//! Splines as the pen commands that other programs hold their paths in.

use alloc::vec::Vec;
use core::fmt;
use core::iter::once;

use num_traits::Float;

use super::Spline;
use crate::curve::{Bezier, CubicBezier};
use crate::error::Error;
use crate::numeric::{Point, write_list};

/// One step of a pen, in absolute coordinates. Each starts where the one before it ends.
///
/// [`Spline::commands`] gives them and [`Spline::from_commands`] takes them.
#[doc(alias = "PathEl", alias = "PathEvent", alias = "Verb")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PenCommand<T, const D: usize = 2> {
    /// Starts a subpath at this point.
    MoveTo(Point<T, D>),
    /// A line to this point.
    LineTo(Point<T, D>),
    /// A quadratic: its control point and its end.
    #[doc(alias = "QuadTo")]
    QuadraticTo(Point<T, D>, Point<T, D>),
    /// A cubic: its two handles and its end.
    #[doc(alias = "CurveTo")]
    CubicTo(Point<T, D>, Point<T, D>, Point<T, D>),
    /// Closes the subpath, with a line back to its start unless the pen is exactly there.
    #[doc(alias = "ClosePath")]
    Close,
}

impl<T: Float, const D: usize> PenCommand<T, D> {
    /// The command of the lowest degree that draws this segment again, bit for bit.
    #[inline]
    fn drawing(segment: &CubicBezier<T, D>) -> Self {
        if segment.has_handles_of(&CubicBezier::line(segment.p0, segment.p3)) {
            Self::LineTo(segment.p3)
        } else if let Some(control) = segment.raised_control() {
            Self::QuadraticTo(control, segment.p3)
        } else {
            Self::CubicTo(segment.p1, segment.p2, segment.p3)
        }
    }

    /// The segment that this command draws from `start`, if it is one that draws.
    #[inline]
    pub(crate) fn segment_from(self, start: Point<T, D>) -> Option<CubicBezier<T, D>> {
        match self {
            Self::MoveTo(_) | Self::Close => None,
            Self::LineTo(end) => Some(CubicBezier::line(start, end)),
            Self::QuadraticTo(control, end) => Some(Bezier { points: [start, control, end] }.to_cubic()),
            Self::CubicTo(p1, p2, p3) => Some(CubicBezier { p0: start, p1, p2, p3 }),
        }
    }
}

impl<T: Float, const D: usize> Spline<T, D> {
    /// The pen commands that draw this spline: a move, one for each segment, and a close if it is closed.
    ///
    /// Lines and quadratics come out as such, as does a cubic that is exactly one, and
    /// [`Close`](PenCommand::Close) stands for a closing line. [`from_commands`](Self::from_commands) gives the same
    /// bits back. A quadratic's control point that went in as an integer or a short decimal keeps its bits, and any
    /// other comes back to rounding.
    ///
    /// A quadratic that has been moved or split is one only to rounding, and may come out as a cubic.
    /// [`CubicBezier::to_quadratic`] lowers it again. A line whose handle has 0 where its node has −0 is a cubic too.
    ///
    /// ```
    /// use casteljau::{PenCommand::*, Point, Spline};
    ///
    /// let [a, b, c] = [Point([1.0, 0.0]), Point([0.0, 0.1]), Point([5.0, 7.0])];
    /// let leaf = Spline::builder(a).quadratic_to(b, c).close()?;
    /// assert!(leaf.commands().eq([MoveTo(a), QuadraticTo(b, c), Close]));
    /// assert_eq!(Spline::from_commands(leaf.commands())?, [leaf]);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    #[doc(alias = "elements", alias = "path_elements", alias = "events")]
    pub fn commands(&self) -> impl Iterator<Item = PenCommand<T, D>> + Clone {
        let closes_by_line = self.closed
            && self
                .segments()
                .next_back()
                .is_some_and(|last| last.p0 != last.p3 && matches!(PenCommand::drawing(&last), PenCommand::LineTo(_)));
        let drawn = self.segments().take(self.segment_count() - usize::from(closes_by_line));
        once(PenCommand::MoveTo(self.start()))
            .chain(drawn.map(|segment| PenCommand::drawing(&segment)))
            .chain(self.closed.then_some(PenCommand::Close))
    }

    /// One spline for each subpath that the commands draw.
    ///
    /// As in SVG, a move with nothing after it gives a spline of one point, and drawing on after a close starts
    /// a new spline where the closed one starts.
    ///
    /// ```
    /// use casteljau::{PenCommand::*, Point, Spline};
    ///
    /// let [a, b, c] = [Point([0.0, 0.0]), Point([4.0, 0.0]), Point([4.0, 3.0])];
    /// let splines = Spline::from_commands([MoveTo(a), LineTo(b), LineTo(c), Close, MoveTo(b), LineTo(c)])?;
    /// assert!(splines[0].is_closed() && !splines[1].is_closed());
    ///
    /// let error = Spline::from_commands([LineTo(b)]).unwrap_err();
    /// assert_eq!(error.to_string(), "pen command 0 must be a move, as the first of a path");
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadCommand`] with the index of the command, if the first is not a move or a point is not finite.
    #[doc(alias = "from_vec", alias = "from_path_elements")]
    pub fn from_commands(commands: impl IntoIterator<Item = impl Into<PenCommand<T, D>>>) -> Result<Vec<Self>, Error> {
        let mut splines: Vec<Self> = Vec::new();
        for (index, command) in commands.into_iter().map(Into::into).enumerate() {
            let require =
                |holds, expected| if holds { Ok(()) } else { Err(Error::BadCommand { command: index, expected }) };
            match (command, splines.last_mut()) {
                (PenCommand::MoveTo(start), _) => {
                    require(start.is_finite(), "finite")?;
                    splines.push(Self::point(start));
                }
                (_, None) => require(false, "a move, as the first of a path")?,
                (_, Some(spline)) => match command.segment_from(spline.end()) {
                    None => spline.close_exactly(),
                    Some(segment) => {
                        require(segment.is_finite(), "finite")?;
                        Self::draw_on(&mut splines, &segment);
                    }
                },
            }
        }
        Ok(splines)
    }

    /// Appends a segment to the last subpath, or to a new one if that is closed.
    #[inline]
    pub(crate) fn draw_on(subpaths: &mut Vec<Self>, segment: &CubicBezier<T, D>) {
        match subpaths.last_mut() {
            Some(open) if !open.closed => open.push(segment),
            _ => subpaths.push(Self { points: segment.points().to_vec(), closed: false }),
        }
    }
}

/// So that [`Spline::from_commands`] takes a slice.
impl<T: Copy, const D: usize> From<&Self> for PenCommand<T, D> {
    fn from(command: &Self) -> Self {
        *command
    }
}

/// Writes the letter that SVG has for it and then its points. A precision or width applies to each coordinate.
impl<T: fmt::Display, const D: usize> fmt::Display for PenCommand<T, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MoveTo(start) => write_list(f, ["M ", ""], &[start]),
            Self::LineTo(end) => write_list(f, ["L ", ""], &[end]),
            Self::QuadraticTo(control, end) => write_list(f, ["Q ", ""], &[control, end]),
            Self::CubicTo(first, second, end) => write_list(f, ["C ", ""], &[first, second, end]),
            Self::Close => f.write_str("Z"),
        }
    }
}

/// Writes the [`commands`](Spline::commands) for a person to read, as in `M (0, 0) L (4, 0) Q (4, 3), (0, 3) Z`.
/// A precision or width applies to each coordinate.
impl<T: Float + fmt::Display, const D: usize> fmt::Display for Spline<T, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.commands().enumerate().try_for_each(|(index, command)| {
            f.write_str(if index == 0 { "" } else { " " })?;
            command.fmt(f)
        })
    }
}
