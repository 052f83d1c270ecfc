//! Draws the caps, joins and dashes of strokes, each as the filled outline with its spline on top.
//!
//! `cargo run --features svg --example stroke [OUT.svg]`

mod common;

use casteljau::{Cap, Join, Spline, Stroke, svg};
use common::{BLUE, Picture};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = Spline::builder((28.0, 140.0))
        .line_to((62.0, 48.0))
        .cubic_to((85.0, 120.0), (120.0, 170.0), (145.0, 110.0))
        .cubic_to((155.0, 86.0), (150.0, 60.0), (130.0, 40.0))
        .finish()?;
    let wide = Stroke::new(22.0);
    let thin = Stroke::new(10.0).with_join(Join::Round);

    let mut picture = Picture::new(180.0, 195.0);
    for (caption, style) in [
        ("butt, miter", wide.clone()),
        ("square, bevel", wide.clone().with_cap(Cap::Square).with_join(Join::Bevel)),
        ("round, round", wide.with_cap(Cap::Round).with_join(Join::Round)),
        ("dashes 26, 9", thin.clone().with_dashes([26.0, 9.0], 0.0)),
        ("dashes 22, 17, 0, 17", thin.with_cap(Cap::Round).with_dashes([22.0, 17.0, 0.0, 17.0], 0.0)),
    ] {
        picture.panel(caption);
        picture.path(&svg::write_rounded(&path.stroke(&style, 0.01)?, 2), BLUE, "none", 0.0);
        picture.path(&svg::write([&path]), "none", "white", 1.0);
    }
    picture.save("stroke.svg")
}
