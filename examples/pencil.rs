//! Draws a shaky pencil stroke in whole pixels, and the curves that `Spline::fit` makes of it.
//!
//! `cargo run --example pencil [OUT.svg]`

mod common;

use casteljau::{Point, Spline};
use common::{BLUE, GREY, INK, ORANGE, Picture};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut hand = Spline::builder((130.0, 205.0));
    hand.cubic_to((60.0, 150.0), (20.0, 110.0), (28.0, 65.0)).cubic_to((38.0, 15.0), (110.0, 15.0), (130.0, 75.0));
    hand.cubic_to((150.0, 15.0), (222.0, 15.0), (232.0, 65.0)).cubic_to((240.0, 110.0), (200.0, 150.0), (130.0, 205.0));
    let shaken = |(index, point): (usize, Point<f64>)| {
        let phase = index as f64;
        Point([(point.x() + 0.5 * (1.7 * phase).sin()).round(), (point.y() + 0.5 * (2.3 * phase).sin()).round()])
    };
    let points: Vec<_> = hand.finish()?.evenly_spaced(300, 0.01)?.enumerate().map(shaken).collect();

    let mut picture = Picture::new(260.0, 240.0);
    picture.panel(&format!("{} points from a shaky hand", points.len()));
    picture.polyline(&points, INK, 0.8);
    let fitted = Spline::fit(&points, 2.0)?.spline;
    picture.panel(&format!("fit within 2 pixels: {} cubics", fitted.segment_count()));
    picture.dots(points.iter().copied(), GREY, 0.8);
    fitted.segments().for_each(|curve| picture.curve(&curve, BLUE, 1.4));
    picture.dots(fitted.nodes(), ORANGE, 2.5);
    picture.save("pencil.svg")
}
