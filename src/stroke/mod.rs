//! What a pen covers: dashes, parallel curves and the outlines of strokes.
//!
//! The entry points are `dashing`, `stroking` and `offset`. A stroke is made in four steps:
//!
//! 1. `frame` rescales the spline to `f64` coordinates of about 1, and shares out the tolerance.
//! 2. `dash/` cuts it into dashes, if the `style` has any.
//! 3. `parallel/` cuts each segment into regular pieces, and finds cubics that follow their parallel curves.
//! 4. `outline/` strings those cubics together with joins and caps.
//!
//! Only left sides are ever drawn. A right side is the left side of the reversed spline. The offsets that have
//! their loops cut out are in `region/`, which takes its raw outlines from here.

mod dash;
mod dashing;
mod frame;
mod offset;
mod outline;
mod parallel;
mod stroking;
mod style;

pub(crate) use frame::Frame;
pub(crate) use offset::require_sides;
pub(crate) use outline::{Corners, Offsetter, Sides};
pub use style::{Cap, Join, Stroke};

#[cfg(test)]
mod tests {
    use crate::numeric::assert_same_on_every_instruction_set;
    use crate::{Point, Spline, Stroke};

    /// The narrow strokes are mostly closed forms, and the wide ones mostly fits and folds.
    #[test]
    fn every_instruction_set_draws_the_same_outlines() {
        let path =
            Spline::from_points((0..=120).map(|i| Point([f64::from(i * i % 23 + 4 * i), f64::from(i * i % 17)])));
        let path = path.unwrap();
        for (width, tolerance) in [(0.1, 0.01), (2.0, 0.05), (30.0, 0.001)] {
            assert_same_on_every_instruction_set(|| path.stroke(&Stroke::new(width), tolerance).unwrap());
        }
    }
}
