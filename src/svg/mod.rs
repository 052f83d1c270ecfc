//! SVG path data: the `d` attribute, read and written.
//!
//! ```
//! use casteljau::svg;
//!
//! let splines = svg::parse::<f64>("M10,10 h10h10h10h10 v10 h-40 z", 0.01)?;
//! let cleaned = splines[0].merge_segments(0.0)?.spline;
//! assert_eq!(svg::write([&cleaned]), "M10 10L50 10L50 20L10 20Z");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arc;
mod error;
mod parse;
mod write;

pub use error::{ParseError, ParseErrorKind};
pub use parse::parse;
pub use write::{write, write_rounded};
