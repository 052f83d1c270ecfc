//! Tiny pieces in a path that is to be offset.
//!
//! A rounded path often closes with a tiny line. It points anywhere, and would get two joins as large as any other.

use alloc::vec::Vec;

use super::frame::Frame;
use super::parallel::RegularPiece;

/// A jog is no longer than this share of the radius.
const JOG_SHARE: f64 = 0.01;

/// The cosine of the most that the path turns across a jog: 8°. Round and bevelled joins then differ by a quarter of
/// the jog's greatest length.
const SMOOTH_COSINE: f64 = 0.99;

/// Drops the pieces that are a negligible gap long. Of a run of them every other one stays, so that no gaps add up.
pub(super) fn drop_jogs(pieces: &mut Vec<RegularPiece>, frame: &Frame) {
    let mut may_drop = pieces.len() > 1;
    pieces.retain(|piece| {
        let is_tiny = piece.curve.points().iter().all(|&point| frame.is_negligible(point - piece.curve.p0));
        let drops = may_drop && is_tiny && !piece.start.is_cusp && !piece.end.is_cusp;
        may_drop = !drops;
        !drops
    });
}

/// Gives round joins to a jog in a smooth stretch. Two bevels would leave a crack as deep as the radius.
pub(super) fn round_off_jogs(pieces: &mut [RegularPiece], is_loop: bool, frame: &Frame) {
    let count = pieces.len();
    for jog in if is_loop { 0..count } else { 1..count - 1 } {
        let (before, after) = ((jog + count - 1) % count, (jog + 1) % count);
        let is_smooth = pieces[before].end.tangent.dot(pieces[after].start.tangent) >= SMOOTH_COSINE;
        if is_smooth && pieces[jog].curve.longest_side() <= JOG_SHARE * frame.radius {
            (pieces[before].end.is_cusp, pieces[jog].end.is_cusp) = (true, true);
        }
    }
}
