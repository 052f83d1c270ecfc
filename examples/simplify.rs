//! Draws one traced outline, simplified at three tolerances.
//!
//! `cargo run --features svg --example simplify [OUT.svg]`

mod common;

use casteljau::{Point, Simplify, Spline};
use common::{GREY, ORANGE, Picture};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let traced = |step: i32| {
        let angle = f64::from(step).to_radians();
        let radius = 68.0 + 17.0 * (3.0 * angle).sin() + 7.0 * (7.0 * angle).cos() + 1.2 * (19.0 * angle).sin();
        Point([110.0 + radius * angle.cos(), 112.0 + radius * angle.sin()])
    };
    let mut pen = Spline::builder(traced(0));
    for step in 1..360 {
        pen.line_to(traced(step));
    }
    let input = pen.close()?;

    let mut picture = Picture::new(220.0, 230.0);
    picture.panel(&format!("{} lines", input.segment_count()));
    picture.shape(std::slice::from_ref(&input));
    picture.dots(input.nodes(), ORANGE, 0.9);
    for tolerance in [0.2, 2.0, 9.0] {
        let simpler = input.simplify_with(&Simplify::within(tolerance).with_corner_angle(1.0))?.spline;
        picture.panel(&format!("within {tolerance}: {} cubics", simpler.segment_count()));
        picture.shape(std::slice::from_ref(&simpler));
        picture.polyline(&input.flatten(0.1)?.collect::<Vec<_>>(), GREY, 0.6);
        picture.dots(simpler.nodes(), ORANGE, 2.5);
    }
    picture.save("simplify.svg")
}
