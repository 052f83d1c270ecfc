//! Which side of an open spline a part of its offset is on.
//!
//! The left side of an offset is drawn further out than the right, so it pokes through beside the tip of each sharp
//! inside corner. Such a part is told by true distances: all of it is nearer to the pass that has it on the right.

use alloc::vec::Vec;

use crate::numeric::Point;
use crate::spline::Spline;
use crate::stroke::frame::{Curve, Frame};
use crate::stroke::parallel::RegularPiece;
use crate::tree::Tree;

/// The pieces are moved left by this share of the tolerance, so that the left wins where they retrace each other.
const BIAS: f64 = 1.0 / 256.0;

/// Where each segment of a part is tested. At its very ends, both passes are as near.
const PLACES: [f64; 3] = [0.5, 0.1, 0.9];

/// If the tangents at a corner sum to less than this, it is a reversal, and its tip is on neither side.
const REVERSAL: f64 = 1e-6;

/// Drops each part that is somewhere on the right of the pieces, and nowhere on their left.
pub(super) fn drop_parts_on_right(pieces: &[RegularPiece], frame: &Frame, parts: &mut Vec<Spline<f64>>) {
    let bias = (BIAS * frame.tolerance).max(frame.noise);
    let moved = |piece: &RegularPiece| {
        let (Curve { p0, p1, p2, p3 }, [start, end]) =
            (piece.curve, [piece.start, piece.end].map(|end| end.tangent.left() * bias));
        Curve { p0: p0 + start, p1: p1 + start, p2: p2 + end, p3: p3 + end }
    };
    let curves: Vec<_> = pieces.iter().map(moved).collect();
    let tree = Tree::new(
        &curves,
        parts.iter().map(Spline::magnitude).chain(curves.iter().map(Curve::magnitude)).fold(0.0, f64::max),
    );

    let is_on_left = |point: Point<f64>| {
        let foot = tree.nearest(point, 0.0, 0, &mut (usize::MAX / 2));
        let (piece, curve) = (&pieces[foot.segment], &curves[foot.segment]);
        let way = match foot.t {
            0.0 => pieces.get(foot.segment.checked_sub(1)?)?.end.tangent + piece.start.tangent,
            1.0 => piece.end.tangent + pieces.get(foot.segment + 1)?.start.tangent,
            t => curve.tangent(t)?,
        };
        (way.norm() > REVERSAL).then(|| way.cross(point - curve.eval(foot.t)) > 0.0)
    };
    parts.retain(|part| {
        let points = part.segments().flat_map(|segment| PLACES.map(|t| segment.eval(t)));
        let mut sides = points.filter_map(is_on_left).peekable();
        sides.peek().is_none() || sides.any(|is_left| is_left)
    });
}
