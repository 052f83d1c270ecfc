//! Draws de Casteljau's construction, the split that it gives, and the merge that undoes it.
//!
//! `cargo run --example construction [OUT.svg]`

mod common;

use casteljau::CubicBezier;
use common::{BLUE, GREY, INK, ORANGE, Picture};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let curve = CubicBezier::new((40.0, 150.0), (70.0, 25.0), (215.0, 15.0), (260.0, 140.0));
    let t = 0.4;
    let mut picture = Picture::new(300.0, 195.0);
    let draw = |picture: &mut Picture, curve: &CubicBezier<f64>, colour| {
        picture.polyline(&curve.points(), GREY, 1.0);
        picture.curve(curve, colour, 2.5);
        picture.dots([curve.p1, curve.p2], GREY, 3.0);
        picture.dots([curve.p0, curve.p3], INK, 4.0);
    };

    picture.panel(&format!("eval({t}): three rounds of interpolation"));
    draw(&mut picture, &curve, INK);
    let steps = curve.construction(t);
    for (level, colour) in [(&steps.first[..], BLUE), (&steps.second[..], ORANGE)] {
        picture.polyline(level, colour, 1.2);
        picture.dots(level.iter().copied(), colour, 3.0);
    }
    picture.dots([steps.point], INK, 4.0);

    picture.panel(&format!("split({t}): the same points, as two cubics"));
    let (left, right) = curve.split(t);
    draw(&mut picture, &left, BLUE);
    draw(&mut picture, &right, ORANGE);

    let merged = left.merge(&right)?;
    picture.panel(&format!("merge finds t = {:.1}, within {:.1e}", merged.t, merged.error));
    draw(&mut picture, &merged.curve, INK);
    picture.save("construction.svg")
}
