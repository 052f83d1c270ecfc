//! A glyph for the examples to work on.

use casteljau::{Error, Spline};

/// The outline and the counter of a letter P, in the middle of a box of 270 × 240.
pub fn letter() -> Result<[Spline<f64>; 2], Error> {
    let outline = Spline::builder((55.0, 20.0))
        .line_to((135.0, 20.0))
        .cubic_to((185.0, 20.0), (212.0, 42.0), (212.0, 78.0))
        .cubic_to((212.0, 120.0), (172.0, 144.0), (112.0, 138.0))
        .line_to((112.0, 185.0))
        .quadratic_to((112.0, 206.0), (138.0, 208.0))
        .line_to((138.0, 218.0))
        .line_to((55.0, 218.0))
        .line_to((55.0, 208.0))
        .quadratic_to((80.0, 206.0), (80.0, 185.0))
        .line_to((80.0, 53.0))
        .quadratic_to((80.0, 32.0), (55.0, 30.0))
        .close()?;
    let counter = Spline::builder((112.0, 36.0))
        .line_to((112.0, 122.0))
        .cubic_to((152.0, 128.0), (178.0, 112.0), (178.0, 80.0))
        .cubic_to((178.0, 46.0), (152.0, 31.0), (112.0, 36.0))
        .close()?;
    Ok([outline, counter])
}
