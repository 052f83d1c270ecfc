//! Draws strokes with their caps, joins and dashes, and what offsets make: a bolder and a thinner glyph, and the tool
//! paths of a pocket.
//!
//! `cargo run --features svg --example stroke [OUT.svg]`

mod common;

use casteljau::{Cap, Error, FillRule, Join, Point, Region, Spline, Stroke, svg};
use common::{BLUE, GREY, INK, ORANGE, PALE, Picture, letter::letter};

const TOLERANCE: f64 = 0.01;
const MITER_LIMIT: f64 = 4.0;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut picture = Picture::new(200.0, 195.0).in_rows_of(5);
    draw_strokes(&mut picture)?;
    draw_offsets(&mut picture)?;
    draw_weights(&mut picture)?;
    draw_pocket(&mut picture)?;
    picture.save("stroke.svg")
}

fn draw_strokes(picture: &mut Picture) -> Result<(), Error> {
    let path = Spline::builder((28.0, 140.0))
        .line_to((62.0, 48.0))
        .cubic_to((85.0, 120.0), (120.0, 170.0), (145.0, 110.0))
        .cubic_to((155.0, 86.0), (150.0, 60.0), (130.0, 40.0))
        .finish()?;
    let wide = Stroke::new(22.0);
    let thin = Stroke::new(10.0).with_join(Join::Round);
    for (caption, style) in [
        ("butt caps, miter join", wide.clone()),
        ("square caps, bevel join", wide.clone().with_cap(Cap::Square).with_join(Join::Bevel)),
        ("round caps, round join", wide.with_cap(Cap::Round).with_join(Join::Round)),
        ("dashes of 26, gaps of 9", thin.clone().with_dashes([26.0, 9.0], 0.0)),
        ("dashes of 0 become dots", thin.clone().with_cap(Cap::Round).with_dashes([22.0, 17.0, 0.0, 17.0], 0.0)),
    ] {
        picture.panel(caption);
        picture.path(&svg::write_rounded(&path.stroke(&style, TOLERANCE)?, 2), BLUE, "none", 0.0);
        picture.path(&svg::write([&path]), "none", "white", 1.0);
    }

    let looped = Spline::builder((30.0, 140.0))
        .cubic_to((290.0, 20.0), (-50.0, -20.0), (130.0, 140.0))
        .line_to((170.0, 90.0))
        .finish()?;
    let outlines = looped.stroke(&thin.with_cap(Cap::Round), TOLERANCE)?;
    picture.panel("a stroke as a region");
    picture.shape(Region::new(&outlines, FillRule::NonZero, TOLERANCE)?.contours());
    Ok(())
}

fn draw_offsets(picture: &mut Picture) -> Result<(), Error> {
    let mut pen = Spline::builder((30.0, 40.0));
    pen.cubic_to((80.0, 30.0), (80.0, 82.0), (100.0, 82.0)).cubic_to((120.0, 82.0), (115.0, 45.0), (140.0, 45.0));
    pen.cubic_to((185.0, 45.0), (185.0, 140.0), (140.0, 140.0)).line_to((100.0, 108.0)).line_to((30.0, 145.0));
    let shape = pen.close()?;
    picture.panel("offset: inwards, outwards");
    picture.path(&svg::write([&shape]), "none", INK, 1.5);
    for (distance, colour) in [(8.0, BLUE), (16.0, BLUE), (24.0, BLUE), (-12.0, ORANGE)] {
        let offset = shape.offset(distance, Join::Round, MITER_LIMIT, TOLERANCE)?;
        picture.path(&svg::write_rounded(&offset, 2), "none", colour, 1.2);
    }
    Ok(())
}

/// Miters keep the corners of the serifs sharp.
fn draw_weights(picture: &mut Picture) -> Result<(), Error> {
    let place = |point| point * 0.68 + Point([8.0, 8.0]);
    let [outline, counter] = letter()?;
    let glyph = Region::new(&[outline.map(place)?, counter.map(place)?], FillRule::EvenOdd, TOLERANCE)?;
    for (caption, distance) in [("inflate: bolder", 6.0), ("inflate: thinner", -3.0)] {
        let weight = glyph.inflate(distance, Join::Miter, MITER_LIMIT, TOLERANCE)?;
        picture.panel(caption);
        picture.path(&svg::write_rounded(weight.contours(), 2), BLUE, "none", 0.0);
        picture.path(&svg::write_rounded(glyph.contours(), 2), "none", GREY, 1.0);
    }
    Ok(())
}

fn draw_pocket(picture: &mut Picture) -> Result<(), Error> {
    let mut wall = Spline::builder((15.0, 20.0));
    wall.line_to((150.0, 20.0)).cubic_to((200.0, 40.0), (200.0, 160.0), (120.0, 158.0)).line_to((15.0, 158.0));
    let wedge = Spline::builder((120.0, 60.0)).line_to((150.0, 75.0)).line_to((118.0, 112.0)).close()?;
    let contours = [wall.close()?, Spline::circle((60.0, 95.0), 15.0, TOLERANCE)?, wedge];
    let mut left = Region::new(&contours, FillRule::EvenOdd, TOLERANCE)?;
    picture.panel("a pocket with islands");
    picture.path(&svg::write_rounded(left.contours(), 2), PALE, INK, 1.5);
    loop {
        left = left.inflate(-5.0, Join::Round, MITER_LIMIT, TOLERANCE)?;
        if left.is_empty() {
            return Ok(());
        }
        picture.path(&svg::write_rounded(left.contours(), 2), "none", BLUE, 1.0);
    }
}
