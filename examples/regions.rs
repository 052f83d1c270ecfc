//! Draws the four operations on two regions, and a glyph before and after its overlaps are removed.
//!
//! `cargo run --features svg --example regions [OUT.svg]`

mod common;

use casteljau::{FillRule, Region, Spline, svg};
use common::{BLUE, GREY, ORANGE, Picture};

const TOLERANCE: f64 = 0.01;

const HEART: &str = "M64 138C30 112 12 92 12 68C12 36 54 30 64 60C74 30 116 36 116 68C116 92 98 112 64 138Z";

/// An R as a type designer keeps it: a stem, a bowl, a leg and a serif that overlap.
const GLYPH: &str = "M32 20H54V146H32Z\
    M40 20H78Q120 20 120 55Q120 90 78 90H40V76H74Q97 76 97 55Q97 34 74 34H40Z\
    M66 82H90Q106 124 136 146H106Q82 124 66 82Z\
    M18 136H68V146H18Z";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let heart = Region::new(&svg::parse(HEART, TOLERANCE)?, FillRule::NonZero, TOLERANCE)?;
    let circles = [Spline::circle((102.0, 94.0), 40.0, 0.1)?, Spline::circle((102.0, 94.0), 20.0, 0.1)?];
    let ring = Region::new(&circles, FillRule::EvenOdd, TOLERANCE)?;

    let mut picture = Picture::new(152.0, 184.0);
    for (name, result) in [
        ("union", heart.union(&ring, TOLERANCE)?),
        ("intersection", heart.intersection(&ring, TOLERANCE)?),
        ("difference", heart.difference(&ring, TOLERANCE)?),
        ("xor", heart.xor(&ring, TOLERANCE)?),
    ] {
        println!("{name}: {} contours, area {:.1}", result.contours().len(), result.area());
        picture.panel(name);
        for operand in [&heart, &ring] {
            picture.path(&svg::write_rounded(operand.contours(), 2), "none", GREY, 0.5);
        }
        draw(&mut picture, result.contours(), BLUE);
    }

    let glyph = svg::parse(GLYPH, TOLERANCE)?;
    picture.panel("a glyph as drawn");
    draw(&mut picture, &glyph, ORANGE);
    picture.panel("overlaps removed");
    draw(&mut picture, Region::new(&glyph, FillRule::NonZero, TOLERANCE)?.contours(), ORANGE);
    picture.save("regions.svg")
}

fn draw(picture: &mut Picture, contours: &[Spline<f64>], node_colour: &str) {
    picture.shape(contours);
    picture.dots(contours.iter().flat_map(Spline::nodes), node_colour, 2.0);
}
