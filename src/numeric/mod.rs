//! Scalars, points, rounding, roots, linear systems, sorting, the queue and the choice of vector instructions.

mod lanes;
mod linear;
mod point;
#[cfg(feature = "alloc")]
mod queue;
mod roots;
mod rounding;
mod scalar;
mod simd;
mod sort;
mod twofold;

pub(crate) use lanes::{Lanes, PointLanes};
pub(crate) use linear::solve_symmetric;
pub use point::Point;
pub(crate) use point::write_list;
#[cfg(feature = "alloc")]
pub(crate) use queue::Queue;
pub(crate) use roots::{rising_root, sign_changes, sign_changes_beyond};
pub(crate) use rounding::{Scale, allowance, diagonal, error_limit, is_certifiable, round_up};
pub(crate) use scalar::{Scalar, order};
#[cfg(test)]
pub(crate) use simd::assert_same_on_every_instruction_set;
pub(crate) use simd::vectorized;
#[cfg(feature = "alloc")]
pub(crate) use sort::sort;
pub(crate) use sort::sort_few;
pub(crate) use twofold::Twofold;
