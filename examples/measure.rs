//! Draws a split at the cursor, a flattening and evenly spaced points.
//!
//! `cargo run --example measure [OUT.svg]`

mod common;

use casteljau::{CubicBezier, Point};
use common::{BLUE, GREY, INK, ORANGE, Picture};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let curve = CubicBezier::new((25.0, 150.0), (300.0, -30.0), (-20.0, -10.0), (245.0, 150.0));
    let mut picture = Picture::new(285.0, 195.0);

    picture.panel("split where nearest to the grey point");
    let cursor = Point([60.0, 70.0]);
    let (left, right) = curve.split_nearest(cursor)?;
    picture.curve(&left, BLUE, 2.5);
    picture.curve(&right, ORANGE, 2.5);
    picture.polyline(&[cursor, left.p3], GREY, 1.0);
    picture.dots([cursor], GREY, 4.0);
    picture.dots([left.p3], INK, 4.0);

    let vertices: Vec<_> = curve.flatten(2.0)?.collect();
    picture.panel(&format!("flattened within 2 units: {} edges", vertices.len() - 1));
    picture.curve(&curve, GREY, 1.0);
    picture.polyline(&vertices, BLUE, 1.5);
    picture.dots(vertices, BLUE, 2.5);

    picture.panel(&format!("20 points, {:.1} apart along the curve", curve.length(1e-6)? / 19.0));
    picture.curve(&curve, GREY, 1.0);
    picture.dots(curve.evenly_spaced(20, 1e-6)?, ORANGE, 3.0);
    picture.save("measure.svg")
}
