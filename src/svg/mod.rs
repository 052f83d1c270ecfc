//! SVG path data: the `d` attribute, read and written.
//!
//! | function | gives |
//! |---|---|
//! | [`parse`] | the subpaths, or an error |
//! | [`parse_partial`] | what comes before an error, as SVG renders it |
//! | [`write()`] | every bit, in absolute commands |
//! | [`write_rounded`] | the same commands with fewer decimals |
//! | [`write_compact`] | the fewest bytes |
//!
//! ```
//! use casteljau::svg;
//!
//! let splines = svg::parse::<f64>("M10,10 h10h10h10h10 v10 h-40 z", 0.01)?;
//! let cleaned = splines[0].merge_segments(0.0)?.spline;
//! assert_eq!(svg::write([&cleaned]), "M10 10L50 10L50 20L10 20Z");
//! assert_eq!(svg::write_compact([&cleaned], 2), "M10 10H50V20H10z");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arc;
mod compact;
mod error;
mod number;
mod parse;
mod write;

pub use compact::write_compact;
pub use error::{ParseError, ParseErrorKind};
pub use parse::{parse, parse_partial};
pub use write::{write, write_rounded};
