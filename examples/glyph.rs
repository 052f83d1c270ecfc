//! Draws a letter P, clutters it with nodes, and cleans it again.
//!
//! `cargo run --features svg --example glyph [OUT.svg]`

mod common;

use casteljau::{Point, Spline};
use common::{ORANGE, Picture, letter::letter};

/// Wide enough for the captions. The letter is drawn in the middle of a panel of 270.
const PANEL_WIDTH: f64 = 380.0;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let centre = |point| point + Point([(PANEL_WIDTH - 270.0) / 2.0, 0.0]);
    let [outline, counter] = letter()?;
    let drawn = [outline.map(centre)?, counter.map(centre)?];
    let mut split = drawn.clone();
    for contour in &mut split {
        for segment in (0..contour.segment_count()).rev() {
            let curve = contour.segment(segment);
            if curve.p0.distance(curve.p3) > 20.0 {
                contour.insert_node((segment, 0.65))?;
                contour.insert_node((segment, 0.5))?;
            }
        }
    }
    let [outline, counter] = [split[0].merge_segments(0.0)?, split[1].merge_segments(0.0)?];
    let error = outline.error.max(counter.error);
    let cleaned = [outline.spline, counter.spline];

    let mut picture = Picture::new(PANEL_WIDTH, 255.0);
    for (stage, contours, note) in [
        ("As drawn", &drawn, " (dots)".to_owned()),
        ("After insert_node", &split, ", the same shape".to_owned()),
        ("After merge_segments", &cleaned, format!(", moved ≤ 1e{}", error.log10().floor() + 1.0)),
    ] {
        let caption = format!("{stage}: {} nodes{note}", contours.iter().map(Spline::node_count).sum::<usize>());
        println!("{caption}");
        picture.panel(&caption);
        picture.shape(contours);
        picture.dots(contours.iter().flat_map(Spline::nodes), ORANGE, 3.0);
    }
    picture.save("glyph.svg")
}
