//! Whether a closed run of pieces is *simple*: it meets itself nowhere, not even in a loop as small as its rounding.
//!
//! A loop of any size adds a whole turn to the normals, and so changes the winding numbers of an offset as far out as
//! the radius. `self_intersections` finds every loop but those within rounding of a cusp or a node. Sign tests rule
//! those out: each piece is made of parts that advance along their chords, and the path turns left by less than half a
//! turn beside each node. A tiny loop to the right does no harm, since it only covers the disc round its node once
//! more.

use alloc::vec::Vec;

use num_traits::Float;

use super::turn::Turn;
use crate::numeric::{Point, Scalar};
use crate::spline::Spline;
use crate::stroke::frame::Curve;
use crate::stroke::parallel::RegularPiece;

/// How far from a node the path is tested, at the working scale: well beyond the loops that `self_intersections`
/// misses.
const NEAR_NODE: f64 = 1e-12;

/// A shorter chord leaves no room for that test.
const MIN_CHORD: f64 = 256.0 * NEAR_NODE;

/// The cosine of the widest angle between a side of the control polygon and the chord: 87°. At 90° there could be a
/// cusp.
const MIN_ADVANCE: f64 = 0.05;

/// How often a piece is halved in search of parts that advance. One that needs more is nearly a cusp.
const MAX_HALVINGS: u32 = 8;

/// The least angle between two pieces at a left turn, in radians. Rounding could swap the sides of a sharper one.
const MIN_ANGLE: f64 = 1e-5;

/// The pieces as a closed spline, if that is surely simple.
pub(super) fn simple_loop(pieces: &[RegularPiece]) -> Option<Spline<f64>> {
    let mut points = Vec::with_capacity(3 * pieces.len() + 1);
    points.push(pieces.first()?.curve.p0);
    for (piece, next) in pieces.iter().zip(pieces.iter().cycle().skip(1)) {
        if !has_no_cusp(&piece.curve, 0) || !has_no_left_loop(piece, next) {
            return None;
        }
        points.extend_from_slice(&piece.curve.points()[1..]);
    }
    Some(Spline { points, closed: true }).filter(|spline| spline.self_intersections().is_ok_and(|hits| hits.is_empty()))
}

fn has_no_cusp(curve: &Curve, halvings: u32) -> bool {
    let chord = curve.p3 - curve.p0;
    let is_ahead = |side: &Point<f64>| {
        side.dot(chord) * side.dot(chord).abs() >= MIN_ADVANCE.squared() * side.square() * chord.square()
    };
    let halves_have_none = || <[Curve; 2]>::from(curve.split_half()).iter().all(|half| has_no_cusp(half, halvings + 1));
    chord.magnitude() >= MIN_CHORD
        && (curve.sides().iter().all(is_ahead) || halvings < MAX_HALVINGS && halves_have_none())
}

/// At a right turn, it is enough that neither piece turns by a quarter beside the node. At a left turn, the line that
/// halves the corner must keep them apart there.
fn has_no_left_loop(piece: &RegularPiece, next: &RegularPiece) -> bool {
    let turn @ Turn { from, to, .. } = Turn::between(piece, next);
    let [into, out_of] = if turn.is_outside() { [from, to] } else { [from + to; 2] };
    piece.curve.p3 == next.curve.p0
        && into.square() >= MIN_ANGLE.squared()
        && sets_out_along(&piece.curve.reverse(), -into)
        && sets_out_along(&next.curve, out_of)
}

/// Whether a curve is ahead of its start in a direction, until it is no longer near that node.
fn sets_out_along(curve: &Curve, direction: Point<f64>) -> bool {
    // Even with a retracted handle, the curve has come about t² of its chord by t.
    let t = Float::sqrt(NEAR_NODE / (curve.p3 - curve.p0).magnitude());
    let ([a, b, c], s) = ([curve.p1, curve.p2, curve.p3].map(|point| (point - curve.p0).dot(direction)), 1.0 - t);
    // These have the signs of the last two control points of the part up to t.
    2.0 * s * a + t * b >= 0.0 && 3.0 * s * (s * a + t * b) + t * t * c > 0.0
}
