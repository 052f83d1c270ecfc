//! Draws the caps, joins and dashes of strokes, each as the filled outline with its spline on top, and offsets
//! of a closed spline.
//!
//! `cargo run --features svg --example stroke [OUT.svg]`

mod common;

use casteljau::{Cap, Join, Spline, Stroke, svg};
use common::{BLUE, INK, ORANGE, Picture};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = Spline::builder((28.0, 140.0))
        .line_to((62.0, 48.0))
        .cubic_to((85.0, 120.0), (120.0, 170.0), (145.0, 110.0))
        .cubic_to((155.0, 86.0), (150.0, 60.0), (130.0, 40.0))
        .finish()?;
    let wide = Stroke::new(22.0);
    let thin = Stroke::new(10.0).with_join(Join::Round);

    let mut picture = Picture::new(200.0, 195.0);
    for (caption, style) in [
        ("butt caps, miter join", wide.clone()),
        ("square caps, bevel join", wide.clone().with_cap(Cap::Square).with_join(Join::Bevel)),
        ("round caps, round join", wide.with_cap(Cap::Round).with_join(Join::Round)),
        ("dashes of 26, gaps of 9", thin.clone().with_dashes([26.0, 9.0], 0.0)),
        ("dashes of 0 become dots", thin.with_cap(Cap::Round).with_dashes([22.0, 17.0, 0.0, 17.0], 0.0)),
    ] {
        picture.panel(caption);
        picture.path(&svg::write_rounded(&path.stroke(&style, 0.01)?, 2), BLUE, "none", 0.0);
        picture.path(&svg::write([&path]), "none", "white", 1.0);
    }

    let mut pen = Spline::builder((30.0, 40.0));
    pen.cubic_to((80.0, 30.0), (80.0, 82.0), (100.0, 82.0)).cubic_to((120.0, 82.0), (115.0, 45.0), (140.0, 45.0));
    pen.cubic_to((185.0, 45.0), (185.0, 140.0), (140.0, 140.0)).line_to((100.0, 108.0)).line_to((30.0, 145.0));
    let shape = pen.close()?;
    picture.panel("offset: inwards, outwards");
    picture.path(&svg::write([&shape]), "none", INK, 1.5);
    for (distance, colour) in [(8.0, BLUE), (16.0, BLUE), (24.0, BLUE), (-12.0, ORANGE)] {
        picture.path(&svg::write_rounded(&shape.offset(distance, Join::Round, 4.0, 0.01)?, 2), "none", colour, 1.2);
    }
    picture.save("stroke.svg")
}
