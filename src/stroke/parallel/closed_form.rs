//! One cubic for each side of a piece, without iterating. This serves most real pieces, many at once.
//!
//! The parallel of a curve P with unit tangent T is P + r·left(T), for a radius r. Let H be a cubic that approximates
//! T: it has T's values at the ends, and handles at right angles to those. Then P ± r·left(H) is a cubic with the ends
//! and the end tangents of the parallel on that side, and its error at each t is r·left(H − T). So one linear
//! least-squares fit of H's two handles, and one set of samples, serve both sides.
//!
//! The part of H − T along T is an error across the parallel. The part across T is a *slip* along the parallel, which
//! is an error only as far as the parallel bends away from its tangent.
//!
//! All of this concerns directions, for which `f32` is enough at any tolerance that H can meet.

use super::pieces::{MAX_TURN_COSINE, RegularPiece};
use crate::numeric::{Lanes, Point, PointLanes, Scalar, vectorized};
use crate::stroke::frame::{Curve, Frame, SAMPLED_SHARE};

/// How many pieces are tested at once, in vector lanes.
const LANES: usize = 16;

/// Where the tangent is sampled between the ends. Near them a short handle can make it turn fast.
const SAMPLES: [f32; 9] = [0.05, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 0.95];

/// Damps the least squares. Lengthening one handle of H and shortening the other hardly changes |H|, but adds slip.
const DAMPING: f32 = 0.005;

/// Below this tolerance over the radius, the rounding of `f32` would take more than a hundredth of it.
const MIN_RELATIVE_TOLERANCE: f64 = 1e-4;

/// Each handle must advance along the chord by this share of the chord's length. Beside a shorter handle the tangent
/// can swing round between two samples.
const MIN_HANDLE: f32 = 1.0 / 32.0;

/// A slip s on a curvature κ leaves the curve by s²·κ/2. This is that half, raised for a peak between the samples.
const SLIP_WEIGHT: f32 = 0.75;

const THIRD: f32 = 1.0 / 3.0;

type NarrowLanes = Lanes<f32, LANES>;
type Vectors = PointLanes<f32, LANES>;

/// The fit of H for one piece in each lane. Lengths are in units of the radius.
#[derive(Default)]
struct Batch {
    /// The sides of the control polygon.
    sides: [Vectors; 3],
    start_tangent: Vectors,
    end_tangent: Vectors,
    tangents: [Vectors; SAMPLES.len()],
    /// The lengths of H's handles, as angles.
    start_handle: NarrowLanes,
    end_handle: NarrowLanes,
    equations: Equations,
    // The largest values over the samples.
    across: NarrowLanes,
    slip: NarrowLanes,
    curvature_left: NarrowLanes,
    curvature_right: NarrowLanes,
    has_closed_form_left: [bool; LANES],
    has_closed_form_right: [bool; LANES],
}

/// The sums of least squares for the changes in H's handles.
#[derive(Default)]
struct Equations {
    start_square: NarrowLanes,
    product: NarrowLanes,
    end_square: NarrowLanes,
    start_miss: NarrowLanes,
    end_miss: NarrowLanes,
}

/// Fits H for every piece, and marks the sides on which its cubic is close enough.
pub(crate) fn try_closed_forms(pieces: &mut [RegularPiece], frame: &Frame) {
    if frame.tolerance < MIN_RELATIVE_TOLERANCE * frame.radius {
        return;
    }
    let inverse = frame.radius.recip();
    let (allowed, gap) = ((SAMPLED_SHARE * frame.tolerance * inverse) as f32, (frame.gap() * inverse) as f32);
    for pieces in pieces.chunks_mut(LANES).filter(|pieces| !pieces.iter().all(|piece| piece.curve.is_line())) {
        vectorized(
            #[inline(always)]
            || {
                let mut batch = Batch::default();
                for (lane, piece) in pieces.iter().enumerate() {
                    for (sides, side) in batch.sides.iter_mut().zip(piece.curve.sides()) {
                        sides.set(lane, (side * inverse).cast());
                    }
                }
                batch.sample_ends();
                for index in 0..SAMPLES.len() {
                    batch.sample(index);
                }
                batch.fit_handles();
                for index in 0..SAMPLES.len() {
                    batch.measure(index);
                }
                batch.decide(allowed, gap);
                for (lane, piece) in pieces.iter_mut().enumerate() {
                    (piece.start.shortening, piece.end.shortening) = (batch.start_handle[lane], batch.end_handle[lane]);
                    piece.has_closed_form_left = batch.has_closed_form_left[lane];
                    piece.has_closed_form_right = batch.has_closed_form_right[lane];
                }
            },
        );
    }
}

/// The parallel of a piece whose left side has a closed form.
#[inline(always)]
pub(crate) fn closed_form_parallel(piece: &RegularPiece, frame: &Frame) -> Curve {
    let (Curve { p0, p1, p2, p3 }, start, end) = (piece.curve, piece.start, piece.end);
    Curve {
        p0: frame.beside(p0, start.tangent),
        p1: frame.beside(p1, start.tangent) - start.tangent * (f64::from(start.shortening) * frame.radius),
        p2: frame.beside(p2, end.tangent) + end.tangent * (f64::from(end.shortening) * frame.radius),
        p3: frame.beside(p3, end.tangent),
    }
}

impl Batch {
    #[inline(always)]
    fn sides(&self, lane: usize) -> [Point<f32>; 3] {
        [self.sides[0].get(lane), self.sides[1].get(lane), self.sides[2].get(lane)]
    }

    /// The control points of H.
    #[inline(always)]
    fn h(&self, lane: usize) -> [Point<f32>; 4] {
        let (start, end) = (self.start_tangent.get(lane), self.end_tangent.get(lane));
        [start, start + start.left() * self.start_handle[lane], end - end.left() * self.end_handle[lane], end]
    }

    #[inline(always)]
    fn h_at(&self, lane: usize, t: f32) -> Point<f32> {
        let ([a, b, c, d], s) = (self.h(lane), 1.0 - t);
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    }

    /// H starts out with the derivatives of the tangent at the ends.
    #[inline(always)]
    fn sample_ends(&mut self) {
        for lane in 0..LANES {
            let (start, end) = (TangentSample::at(self.sides(lane), 0.0), TangentSample::at(self.sides(lane), 1.0));
            self.start_tangent.set(lane, start.tangent);
            self.end_tangent.set(lane, end.tangent);
            (self.start_handle[lane], self.end_handle[lane]) = (start.turning * THIRD, end.turning * THIRD);
            self.curvature_left[lane] = start.curvature.greater(end.curvature);
            self.curvature_right[lane] = -start.curvature.lesser(end.curvature);
        }
    }

    #[inline(always)]
    fn sample(&mut self, index: usize) {
        let (t, s) = (SAMPLES[index], 1.0 - SAMPLES[index]);
        for lane in 0..LANES {
            let TangentSample { tangent, curvature, .. } = TangentSample::at(self.sides(lane), t);
            self.tangents[index].set(lane, tangent);
            self.curvature_left[lane] = self.curvature_left[lane].greater(curvature);
            self.curvature_right[lane] = self.curvature_right[lane].greater(-curvature);

            // What H lacks in length, and how much of it each handle would give.
            let miss = 1.0 - self.h_at(lane, t).dot(tangent);
            let by_start = self.start_tangent.get(lane).cross(tangent) * (3.0 * s * s * t);
            let by_end = tangent.cross(self.end_tangent.get(lane)) * (3.0 * s * t * t);
            let sums = &mut self.equations;
            sums.start_square[lane] += by_start * by_start;
            sums.product[lane] += by_start * by_end;
            sums.end_square[lane] += by_end * by_end;
            sums.start_miss[lane] += by_start * miss;
            sums.end_miss[lane] += by_end * miss;
        }
    }

    #[inline(always)]
    fn fit_handles(&mut self) {
        let sums = &self.equations;
        for lane in 0..LANES {
            // The last term keeps the rounding of a straight piece from moving its handles.
            let damping = DAMPING * (sums.start_square[lane] + sums.end_square[lane]) + MIN_RELATIVE_TOLERANCE as f32;
            let (start, product, end) =
                (sums.start_square[lane] + damping, sums.product[lane], sums.end_square[lane] + damping);
            let inverse = 1.0 / (start * end - product * product);
            self.start_handle[lane] += (end * sums.start_miss[lane] - product * sums.end_miss[lane]) * inverse;
            self.end_handle[lane] += (start * sums.end_miss[lane] - product * sums.start_miss[lane]) * inverse;
        }
    }

    #[inline(always)]
    fn measure(&mut self, index: usize) {
        for lane in 0..LANES {
            let (h, tangent) = (self.h_at(lane, SAMPLES[index]), self.tangents[index].get(lane));
            self.across[lane] = self.across[lane].greater((h.dot(tangent) - 1.0).abs());
            self.slip[lane] = self.slip[lane].greater(h.cross(tangent).abs());
        }
    }

    /// Whatever has overflowed or divided by zero fails one of the comparisons.
    #[inline(always)]
    fn decide(&mut self, allowed: f32, gap: f32) {
        for lane in 0..LANES {
            let (sides, h) = (self.sides(lane), self.h(lane));
            let (left, right) = (self.curvature_left[lane], self.curvature_right[lane]);
            let advances_steadily = advances_steadily(sides) & (h[0].dot(h[3]) > MAX_TURN_COSINE as f32);
            self.has_closed_form_left[lane] =
                advances_steadily & self.is_close(lane, allowed, left, right) & is_worth_drawing(sides, h, 1.0, gap);
            self.has_closed_form_right[lane] =
                advances_steadily & self.is_close(lane, allowed, right, left) & is_worth_drawing(sides, h, -1.0, gap);
        }
    }

    /// Whether a side is close and has no fold, given the most that the piece bends towards it and away from it.
    #[inline(always)]
    fn is_close(&self, lane: usize, allowed: f32, towards: f32, away: f32) -> bool {
        let parallel_curvature = (towards / (1.0 - towards)).greater(away / (1.0 + away.abs()));
        let strayed = self.slip[lane] * (SLIP_WEIGHT * self.slip[lane] * parallel_curvature).lesser(1.0);
        (towards < 1.0) & (self.across[lane] + strayed <= allowed)
    }
}

/// Whether the piece advances along its chord fast enough that nothing can hide between the samples.
#[inline(always)]
fn advances_steadily([a, b, c]: [Point<f32>; 3]) -> bool {
    let chord = a + b + c;
    let least = MIN_HANDLE * chord.square();
    (a.dot(chord) > least) & (b.dot(chord) >= 0.0) & (c.dot(chord) > least) & (least > f32::EPSILON.squared())
}

/// Whether the cubic on the left (`side` 1) or the right (−1) keeps the end tangents, advances along its chord,
/// and spans more than a gap.
#[inline(always)]
fn is_worth_drawing(sides: [Point<f32>; 3], h: [Point<f32>; 4], side: f32, gap: f32) -> bool {
    let moved = |index: usize| sides[index] + (h[index + 1] - h[index]).left() * side;
    let (a, b, c) = (moved(0), moved(1), moved(2));
    let chord = a + b + c;
    let handles_lead = (a.dot(h[0]) > 0.0) & (c.dot(h[3]) > 0.0);
    let advances = (a.dot(chord) >= 0.0) & (b.dot(chord) >= 0.0) & (c.dot(chord) >= 0.0);
    handles_lead & advances & (chord.square() > gap * gap)
}

struct TangentSample {
    tangent: Point<f32>,
    turning: f32,
    curvature: f32,
}

impl TangentSample {
    #[inline(always)]
    fn at([a, b, c]: [Point<f32>; 3], t: f32) -> Self {
        let (early, late) = (a * (1.0 - t) + b * t, b * (1.0 - t) + c * t);
        let velocity = early * (1.0 - t) + late * t;
        let inverse = 1.0 / velocity.norm();
        let turning = 2.0 * early.cross(late) * inverse * inverse;
        Self { tangent: velocity * inverse, turning, curvature: turning * inverse * THIRD }
    }
}
