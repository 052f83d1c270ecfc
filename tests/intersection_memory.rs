//! The limit on intersections. It has a process to itself, so that no other test adds to the peak memory.
#![cfg(target_os = "linux")]

#[path = "suite/common/memory.rs"]
mod memory;

use casteljau::{CubicBezier, Error, IntersectionKind, Point, Spline};
use memory::peak;

fn polyline(segments: usize, point: impl Fn(usize) -> Point<f64>) -> Spline<f64> {
    Spline::from_segments((0..segments).map(|i| CubicBezier::line(point(i), point(i + 1)))).unwrap()
}

/// A star of an odd number n of chords, each of which crosses n − 3 others.
fn star(n: usize) -> Spline<f64> {
    let corner = |i: usize| (std::f64::consts::TAU * (i * (n / 2) % n) as f64 / n as f64).sin_cos().into();
    polyline(n, corner).into_closed()
}

#[test]
fn too_many_intersections_are_refused_before_they_are_stored() {
    let before = peak();
    for spline in [star(20_001), polyline(20_000, |i| Point([(i % 2) as f64 + 1e-6 * i as f64, 0.0]))] {
        let Err(Error::TooManyIntersections { limit, .. }) = spline.self_intersections() else { panic!("no refusal") };
        assert_eq!(limit, 2_000_000 + 8 * spline.segment_count());
    }
    // Storing two million would take 200 MB.
    assert!(peak() - before < 64 << 20, "{} bytes", peak() - before);

    // These are too many to store before they are counted, and all come back.
    let crossings = star(401).self_intersections().unwrap();
    assert_eq!(crossings.len(), 401 * 398 / 2);
    assert!(crossings.iter().all(|hit| hit.kind == IntersectionKind::Crossing));
}
