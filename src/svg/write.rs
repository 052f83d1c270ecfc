//! Writing path data.

use alloc::string::String;

use num_traits::Float;

use super::number::{push_rounded, push_shortest};
use crate::curve::CubicBezier;
use crate::numeric::Point;
use crate::spline::{PenCommand, Spline};

/// Room that is reserved for a point. Most take a little less.
const BYTES_PER_POINT: usize = 16;

/// Path data that [`parse`](super::parse) reads back to the same bits, for `f32` and `f64`.
///
/// Commands are absolute: `L` for a line, `Q` for a cubic that is exactly a raised quadratic, `C` for any
/// other, and `Z` for a closed spline, in place of its closing line.
///
/// ```
/// use casteljau::{Spline, svg};
///
/// let shape = Spline::builder((0.0, 0.0)).line_to((4.0, 0.0)).quadratic_to((4.0, 0.1), (0.0, 3.0)).close()?;
/// assert_eq!(svg::write([&shape]), "M0 0L4 0Q4 0.1 0 3Z");
/// # Ok::<(), casteljau::Error>(())
/// ```
#[doc(alias = "to_svg")]
#[must_use]
pub fn write<'a, T: Float + 'a>(splines: impl IntoIterator<Item = &'a Spline<T>>) -> String {
    write_with(splines, Spline::commands, push_shortest)
}

/// Path data with at most `decimals` digits after the point, so that each coordinate moves by at most half a
/// unit of the last.
///
/// The commands are those of [`write()`], but `Q` stands for any cubic within rounding of a quadratic.
///
/// ```
/// use casteljau::{Spline, svg};
///
/// let line = Spline::builder((0.0, -0.001)).line_to((1.0 / 3.0, 2.5)).finish()?;
/// assert_eq!(svg::write_rounded([&line], 2), "M0 0L0.33 2.5");
/// # Ok::<(), casteljau::Error>(())
/// ```
#[must_use]
pub fn write_rounded<'a, T: Float + 'a>(splines: impl IntoIterator<Item = &'a Spline<T>>, decimals: usize) -> String {
    write_with(splines, rounded_commands, |text, x| push_rounded(text, x, decimals))
}

/// The spline's commands, with a quadratic for any cubic that is one to rounding.
pub(super) fn rounded_commands<T: Float>(spline: &Spline<T>) -> impl Iterator<Item = PenCommand<T>> {
    spline.commands().enumerate().map(|(index, command)| match command {
        PenCommand::CubicTo(p1, p2, p3) => {
            let p0 = spline.node(index - 1);
            let control = CubicBezier { p0, p1, p2, p3 }.matching_control(T::zero());
            // A reader must be able to raise it again without overflow.
            let can_be_read = |&control: &Point<T>| (control - p0).is_finite() && (control - p3).is_finite();
            control.ok().filter(can_be_read).map_or(command, |control| PenCommand::QuadraticTo(control, p3))
        }
        _ => command,
    })
}

fn write_with<'a, T: Float + 'a, Commands: Iterator<Item = PenCommand<T>>>(
    splines: impl IntoIterator<Item = &'a Spline<T>>,
    commands: impl Fn(&'a Spline<T>) -> Commands,
    push_number: impl Fn(&mut String, T),
) -> String {
    let mut text = String::new();
    for spline in splines {
        text.reserve(BYTES_PER_POINT * spline.points().len());
        let mut push = |letter: char, points: &[Point<T>]| {
            text.push(letter);
            for (index, &x) in points.iter().flat_map(|point| &point.0).enumerate() {
                if index > 0 {
                    text.push(' ');
                }
                push_number(&mut text, x);
            }
        };
        commands(spline).for_each(|command| match command {
            PenCommand::MoveTo(start) => push('M', &[start]),
            PenCommand::LineTo(end) => push('L', &[end]),
            PenCommand::QuadraticTo(control, end) => push('Q', &[control, end]),
            PenCommand::CubicTo(first, second, end) => push('C', &[first, second, end]),
            PenCommand::Close => push('Z', &[]),
        });
    }
    text
}
