//! Numbers as text.

use alloc::string::String;
use core::fmt::{Display, LowerExp, Write};
use core::ops::Range;

use num_traits::Float;

use crate::numeric::Scalar;

/// The sizes that are written without an exponent.
const PLAIN: Range<f64> = 1e-7..1e21;
/// Those of them that `zmij` writes that way too, for `f32` as for `f64`.
const PLAIN_IN_ZMIJ: Range<f64> = 1e-4..1e12;
/// No `f64` needs more decimals than this to be told from its neighbours.
pub(super) const MOST_DECIMALS: usize = 340;

/// Appends the fewest digits that read back as `x`.
#[inline]
pub(super) fn push_shortest<T: Float>(text: &mut String, x: T) {
    let (wide, start) = (x.widen(), text.len());
    let whole = wide.abs() as u16;
    if f64::from(whole) == wide.abs() {
        text.extend(wide.is_sign_negative().then_some('-'));
        return push_integer(text, whole.into(), 0);
    }
    if T::epsilon().widen() >= f64::from(f32::EPSILON) {
        push_digits(text, wide as f32, wide.abs());
        // Reading goes through `f64`, and rounding twice does not bring every `f32` back.
        if text[start..].parse().is_ok_and(|read| T::of(read) == x) {
            return;
        }
        text.truncate(start);
    }
    push_digits(text, wide, wide.abs());
}

#[inline]
fn push_digits(text: &mut String, x: impl zmij::Float + Display + LowerExp, size: f64) {
    if PLAIN_IN_ZMIJ.contains(&size) {
        let mut buffer = zmij::Buffer::new();
        let digits = buffer.format_finite(x);
        text.push_str(digits.strip_suffix(".0").unwrap_or(digits));
    } else {
        // Writing to a string cannot fail.
        let _ = if PLAIN.contains(&size) { write!(text, "{x}") } else { write!(text, "{x:e}") };
    }
}

/// Appends the digits, and a point before the last `decimals` of them unless those are none or more than all.
#[inline]
fn push_integer(text: &mut String, mut value: u64, decimals: usize) {
    let (mut digits, mut count) = ([0; 20], 0);
    while value > 0 || count == 0 {
        (digits[count], value, count) = ((value % 10) as u8, value / 10, count + 1);
    }
    for place in (0..count).rev() {
        if place + 1 == decimals {
            text.push('.');
        }
        text.push(char::from(b'0' + digits[place]));
    }
}

/// Appends `x` with at most `decimals` digits after the point, and no sign on a zero.
pub(super) fn push_rounded<T: Float>(text: &mut String, x: T, decimals: usize) {
    let start = text.len();
    push_shortest(text, x);
    let exact = &text[start..];
    if exact.contains('e') || exact.split_once('.').is_some_and(|(_, digits)| digits.len() > decimals) {
        text.truncate(start);
        let _ = write!(text, "{:.*}", decimals.min(MOST_DECIMALS), x.widen());
        if decimals > 0 {
            text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
        }
    }
    if &text[start..] == "-0" {
        text.remove(start);
    }
}

/// A decimal number: `digits` times ten to the `exponent`.
#[derive(Clone, Copy)]
pub(super) struct Decimal {
    pub(super) digits: i64,
    pub(super) exponent: i32,
}

impl Decimal {
    /// The fewest digits that read back as a finite `x`.
    pub(super) fn shortest(x: f64) -> Self {
        let mut buffer = zmij::Buffer::new();
        let text = buffer.format_finite(x);
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).fold(0, |n, digit| 10 * n + i64::from(digit - b'0'));
        let decimals = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
        Self { digits: if x < 0.0 { -digits } else { digits }, exponent: exponent.parse().unwrap_or(0) - decimals }
    }

    /// Appends the shortest spelling: no zero before the point, and an exponent where that saves a byte.
    pub(super) fn push_compact(self, text: &mut String) {
        let (mut digits, mut exponent) = (self.digits.unsigned_abs(), self.exponent);
        if digits == 0 {
            return text.push('0');
        }
        while digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        if self.digits < 0 {
            text.push('-');
        }
        let (length, places) = (digits.ilog10() as usize + 1, exponent.unsigned_abs() as usize);
        let zeros = if exponent >= 0 { places } else { places.saturating_sub(length) };
        // Without an exponent it takes the zeros and a point; with one, an `e`, a sign and the exponent's digits.
        if zeros > 2 + usize::from(places > 9) {
            let _ = write!(text, "{digits}e{exponent}");
        } else if exponent >= 0 {
            push_integer(text, digits, 0);
            text.push_str(&"000"[..zeros]);
        } else {
            text.push_str(if zeros > 0 { &".000"[..=zeros] } else { "" });
            push_integer(text, digits, places);
        }
    }
}
