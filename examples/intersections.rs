//! Draws the three ways in which two curves meet.
//!
//! `cargo run --example intersections [OUT.svg]`

mod common;

use casteljau::{CubicBezier, IntersectionKind};
use common::{BLUE, INK, ORANGE, Picture};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arch = CubicBezier::new((60.0, 175.0), (60.0, 35.0), (260.0, 35.0), (260.0, 175.0));
    let wave = CubicBezier::new((30.0, 150.0), (150.0, 200.0), (150.0, 20.0), (290.0, 30.0));
    let bowl = CubicBezier::new((90.0, 16.0), (120.0, 88.0), (200.0, 88.0), (230.0, 16.0));

    let mut picture = Picture::new(320.0, 230.0);
    for (other, caption) in [
        (wave, "Crossing: the curves change sides (dots)"),
        (bowl, "Contact: they only touch (dot)"),
        (arch.subsegment(0.45..1.05), "Overlap: they share a stretch (orange)"),
    ] {
        picture.panel(caption);
        let hits: Vec<_> = arch.intersections(&other)?.collect();
        for hit in &hits {
            println!("{:?} at {:.2}, t from {:.3} to {:.3}", hit.kind, hit.point, hit.range.start, hit.range.end);
            if hit.kind == IntersectionKind::Overlap {
                picture.curve(&arch.subsegment(hit.range.clone()), ORANGE, 8.0);
            }
        }
        picture.curve(&arch, INK, 2.0);
        picture.curve(&other, BLUE, 2.0);
        picture.dots(hits.iter().filter(|hit| hit.kind != IntersectionKind::Overlap).map(|hit| hit.point), ORANGE, 5.0);
    }
    picture.save("intersections.svg")
}
