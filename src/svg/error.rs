//! What is wrong with path data, and where.

use core::fmt;

use svgtypes::{PathParser, PathSegment};

/// Why path data was refused, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseError {
    /// The offset in bytes from the start of the data.
    pub position: usize,
    /// The cause.
    pub kind: ParseErrorKind,
}

/// The cause of a [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// The data does not begin with `M` or `m`.
    MissingMove,
    /// Something other than a command, or than an arc's flag, stands where one is due.
    UnexpectedCharacter,
    /// Something other than a number stands where one is due.
    ExpectedNumber,
    /// The data ends inside a command.
    UnexpectedEnd,
    /// A number, or a coordinate computed from the command there, is too large for the scalar type.
    NumberTooLarge,
    /// The data is longer than 256 MiB.
    TooLong,
    /// The arc tolerance is negative or NaN.
    BadTolerance,
    /// The arcs need over four million cubics beyond four each. A larger arc tolerance needs fewer.
    TooManyArcSegments,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = match self.kind {
            ParseErrorKind::MissingMove => "path data must begin with M or m",
            ParseErrorKind::UnexpectedCharacter => "unexpected character",
            ParseErrorKind::ExpectedNumber => "expected a number",
            ParseErrorKind::UnexpectedEnd => "the data ends inside a command",
            ParseErrorKind::NumberTooLarge => "a number is too large for the scalar type",
            ParseErrorKind::TooLong => "the data passes the limit of 256 MiB",
            ParseErrorKind::TooManyArcSegments => "at this tolerance the arcs pass the limit of four million cubics",
            ParseErrorKind::BadTolerance => return f.write_str("the arc tolerance is negative or NaN"),
        };
        write!(f, "{cause} at byte {}", self.position)
    }
}

impl core::error::Error for ParseError {}

impl ParseError {
    /// Translates the tokeniser's error at the command with the given index.
    pub(super) fn from_syntax(data: &str, command: usize, error: &svgtypes::Error) -> Self {
        // It counts characters from 1, and everything before an error is ASCII.
        let (position, kind) = match *error {
            svgtypes::Error::UnexpectedData(at) if command == 0 => (at - 1, ParseErrorKind::MissingMove),
            svgtypes::Error::UnexpectedData(at) => (at - 1, ParseErrorKind::UnexpectedCharacter),
            svgtypes::Error::InvalidNumber(at) if at <= data.len() => {
                let rest = data.get(at - 1..).unwrap_or_default();
                let overflows = rest[..number_length(rest.as_bytes())].parse().is_ok_and(f64::is_infinite);
                (at - 1, if overflows { ParseErrorKind::NumberTooLarge } else { ParseErrorKind::ExpectedNumber })
            }
            _ => (data.len(), ParseErrorKind::UnexpectedEnd),
        };
        Self { position, kind }
    }

    /// Points at the first number of the command with the given index that does not fit, or else at the command.
    ///
    /// The tokeniser does not tell where it is, so this steps over the valid data again.
    pub(super) fn in_command(data: &str, command: usize, kind: ParseErrorKind, fits: impl Fn(f64) -> bool) -> Self {
        let bytes = data.as_bytes();
        let skip = |at: usize| at + bytes[at..].iter().take_while(|&&b| b == b',' || b.is_ascii_whitespace()).count();
        let (mut at, mut position) = (0, 0);
        for (index, token) in PathParser::from(data).flatten().take(command + 1).enumerate() {
            position = skip(at);
            at = position + usize::from(bytes[position].is_ascii_alphabetic());
            for argument in 0..argument_count(&token) {
                let start = skip(at);
                let is_flag = matches!((token, argument), (PathSegment::EllipticalArc { .. }, 3 | 4));
                at = start + if is_flag { 1 } else { number_length(&bytes[start..]) };
                if index == command && !data[start..at].parse().is_ok_and(&fits) {
                    return Self { position: start, kind };
                }
            }
        }
        Self { position, kind }
    }
}

fn argument_count(token: &PathSegment) -> usize {
    match token.command().to_ascii_uppercase() {
        b'Z' => 0,
        b'H' | b'V' => 1,
        b'S' | b'Q' => 4,
        b'C' => 6,
        b'A' => 7,
        _ => 2,
    }
}

fn number_length(bytes: &[u8]) -> usize {
    let one_of = |at: usize, set: &[u8]| at + usize::from(bytes.get(at).is_some_and(|b| set.contains(b)));
    let digits = |at: usize| at + bytes[at..].iter().take_while(|b| b.is_ascii_digit()).count();
    let mantissa = digits(one_of(digits(one_of(0, b"+-")), b"."));
    if one_of(mantissa, b"eE") > mantissa { digits(one_of(mantissa + 1, b"+-")) } else { mantissa }
}
