//! Writing path data.

use alloc::format;
use alloc::string::String;

use num_traits::Float;

use crate::curve::{Bezier, CubicBezier};
use crate::numeric::{Point, Scalar, allowance};
use crate::spline::Spline;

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
#[must_use]
pub fn write<'a, T: Float + 'a>(splines: impl IntoIterator<Item = &'a Spline<T>>) -> String {
    write_with(splines, shortest, exact_control)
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
    let number = |x: T| {
        let exact = shortest(x);
        if !exact.contains('e') && exact.split_once('.').is_none_or(|(_, digits)| digits.len() <= decimals) {
            return if x == T::zero() { "0".into() } else { exact };
        }
        // No `f64` needs more decimals than this to be told from its neighbours.
        let text = format!("{:.*}", decimals.min(340), x.widen());
        let text = if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
        if text == "-0" { "0".into() } else { text.into() }
    };
    write_with(splines, number, |curve| exact_control(curve).or(Some(curve.to_quadratic(T::zero()).ok()?.points[1])))
}

fn write_with<'a, T: Float + 'a>(
    splines: impl IntoIterator<Item = &'a Spline<T>>,
    number: impl Fn(T) -> String,
    control: impl Fn(&CubicBezier<T>) -> Option<Point<T>>,
) -> String {
    let mut text = String::new();
    let mut command = |letter: char, points: &[Point<T>]| {
        text.push(letter);
        for (index, &x) in points.iter().flat_map(|point| &point.0).enumerate() {
            if index > 0 {
                text.push(' ');
            }
            text.push_str(&number(x));
        }
    };
    for spline in splines {
        command('M', &[spline.start()]);
        for (index, curve) in spline.segments().enumerate() {
            let closes = spline.is_closed() && index + 1 == spline.segment_count() && curve.p0 != curve.p3;
            if identical(&curve, &CubicBezier::line(curve.p0, curve.p3)) {
                if !closes {
                    command('L', &[curve.p3]);
                }
            } else if let Some(control) = control(&curve) {
                command('Q', &[control, curve.p3]);
            } else {
                command('C', &[curve.p1, curve.p2, curve.p3]);
            }
        }
        if spline.is_closed() {
            command('Z', &[]);
        }
    }
    text
}

/// Equal, and in the signs of zeros too.
fn identical<T: Float>(a: &CubicBezier<T>, b: &CubicBezier<T>) -> bool {
    let signs = |curve: &CubicBezier<T>| [curve.p1, curve.p2].map(|p| p.0.map(T::is_sign_negative));
    a == b && signs(a) == signs(b)
}

/// The fewest digits that read back as `x`.
fn shortest<T: Float>(x: T) -> String {
    let (wide, extreme) = (x.widen(), x != T::zero() && !(1e-7..1e21).contains(&x.widen().abs()));
    let narrow = wide as f32;
    let text = if extreme { format!("{narrow:e}") } else { format!("{narrow}") };
    // Reading goes through `f64`, and rounding twice does not bring every `f32` back.
    if T::epsilon().widen() >= f64::from(f32::EPSILON) && text.parse().is_ok_and(|read| T::of(read) == x) {
        return text;
    }
    if extreme { format!("{wide:e}") } else { format!("{wide}") }
}

/// A control point whose quadratic raises to exactly this cubic, with few digits if possible.
fn exact_control<T: Float>(curve: &CubicBezier<T>) -> Option<Point<T>> {
    let mut control = curve.to_quadratic(T::zero()).ok()?.points[1];
    for axis in 0..2 {
        let [p0, p1, p2, p3] = curve.points().map(|p| Point([p[axis]]));
        let raise = |x: T| Bezier { points: [p0, Point([x]), p3] }.to_cubic();
        let fits = |x: &T| (raise(*x).p1, raise(*x).p2) == (p1, p2);
        // The end with the smaller coordinates pins the control point down more finely.
        let size = |end: Point<T, 1>, handle: Point<T, 1>| end.abs().upper(handle.abs())[0];
        let (end, handle) = if size(p0, p1) <= size(p3, p2) { (p0, p1) } else { (p3, p2) };
        let (estimate, reach) = (end.toward(handle, T::of(1.5))[0], allowance(size(end, handle)));
        let decimal = |digits| {
            T::of(Float::round(estimate.widen() * Float::powi(10f64, digits)) / Float::powi(10f64, digits) + 0.0)
        };
        // Raising is monotone in the control point, so bisection finds a solution if there is one.
        let (mut low, mut high) = (estimate - reach, estimate + reach);
        let bisect = |_| {
            let middle = low + (high - low) * T::half();
            let too_low = raise(middle).p1[0] < p1[0] || raise(middle).p2[0] < p2[0];
            (low, high) = if too_low { (middle, high) } else { (low, middle) };
            middle
        };
        control[axis] = (0..12).map(decimal).chain((0..128).map(bisect)).find(fits)?;
    }
    identical(curve, &Bezier { points: [curve.p0, control, curve.p3] }.to_cubic()).then_some(control)
}
