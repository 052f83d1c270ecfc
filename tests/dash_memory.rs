//! The peak memory of dashing. It has a process to itself, so that no other test adds to the count.
#![cfg(target_os = "linux")]

#[path = "suite/common/memory.rs"]
mod memory;

use casteljau::{Spline, Stroke};
use memory::peak;

#[test]
fn the_peak_is_within_one_and_a_half_times_the_result() {
    // Just past a power of two, a vector that grows by doubling is at its worst.
    const COUNT: usize = (1 << 17) + 1;
    let line = Spline::builder((0.0, 0.0)).line_to((2.0 * COUNT as f64, 0.0)).finish().unwrap();
    // Each result stays alive, so that the next call starts from the peak.
    let _results = [(96, None), (240, Some(Stroke::default().with_dashes([1.0], 0.0)))].map(|(stated, style)| {
        let before = peak();
        let result = style.map_or_else(|| line.dash(&[1.0], 0.0, 0.01), |style| line.stroke(&style, 0.01)).unwrap();
        let bytes: usize = result.iter().map(|dash| size_of_val(dash) + size_of_val(dash.points())).sum();
        assert_eq!((result.len(), result.capacity()), (COUNT, COUNT));
        assert!(bytes <= stated * COUNT, "{} bytes for each dash", bytes / COUNT);
        assert!(2 * (peak() - before) <= 3 * bytes, "{} bytes for a result of {bytes}", peak() - before);
        result
    });
}
