//! Whether a closed run of pieces is *simple*: it meets itself nowhere, not even in a loop as small as its rounding.
//!
//! A loop of any size adds a whole turn to the normals, and so changes the winding numbers of an offset as far out as
//! the radius. `self_intersections` finds every loop but those within rounding of a node or a cusp. Two sign tests rule
//! those out: each piece advances along its chord, and a line through each node has the two pieces on opposite sides.

use alloc::vec::Vec;

use crate::numeric::{Point, Scalar};
use crate::spline::Spline;
use crate::stroke::frame::Curve;
use crate::stroke::parallel::RegularPiece;

/// The range of t beside a node in which the pieces must be on opposite sides. With more, they seldom are at a sharp corner.
const NEAR_NODE: f64 = 1.0 / 16.0;

/// The shortest chord, at the working scale, at which that range surely reaches further than rounding.
const MIN_CHORD: f64 = 1e-9;

/// The cosine of the widest angle between a side of the control polygon and the chord: 87°. At 90° there could be a cusp.
const MIN_ADVANCE: f64 = 0.05;

/// The least angle between the two pieces at a corner, in radians. Rounding could swap the sides of a sharper one.
const MIN_ANGLE: f64 = 1e-5;

/// The pieces as a closed spline, if that is surely simple.
pub(super) fn simple_loop(pieces: &[RegularPiece]) -> Option<Spline<f64>> {
    let mut joints = pieces.iter().zip(pieces.iter().cycle().skip(1));
    if pieces.is_empty() || !joints.all(|(piece, next)| advances(&piece.curve) && part_at_node(piece, next)) {
        return None;
    }
    let mut points = Vec::with_capacity(3 * pieces.len() + 1);
    points.push(pieces[0].curve.p0);
    pieces.iter().for_each(|piece| points.extend_from_slice(&piece.curve.points()[1..]));
    Some(Spline { points, closed: true }).filter(|spline| spline.self_intersections().is_ok_and(|hits| hits.is_empty()))
}

fn advances(curve: &Curve) -> bool {
    let chord = curve.p3 - curve.p0;
    let is_ahead = |side: &Point<f64>| {
        side.dot(chord) * side.dot(chord).abs() >= MIN_ADVANCE.squared() * side.square() * chord.square()
    };
    chord.magnitude() >= MIN_CHORD && curve.sides().iter().all(is_ahead)
}

/// Whether the line that halves the angle between two pieces keeps them apart beside their node.
fn part_at_node(piece: &RegularPiece, next: &RegularPiece) -> bool {
    let ahead = piece.end.tangent + next.start.tangent;
    let leaves = |curve: &Curve, direction: Point<f64>| {
        // How far the handles and the end are from the line, and then the same for the part beside the node.
        let [a, b, c] = [curve.p1, curve.p2, curve.p3].map(|point| (point - curve.p0).dot(direction));
        let (t, s) = (NEAR_NODE, 1.0 - NEAR_NODE);
        2.0 * s * a + t * b >= 0.0 && 3.0 * s * (s * a + t * b) + t * t * c > 0.0
    };
    piece.curve.p3 == next.curve.p0
        && ahead.square() >= MIN_ANGLE.squared()
        && leaves(&next.curve, ahead)
        && leaves(&piece.curve.reverse(), -ahead)
}
