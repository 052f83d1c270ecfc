//! The offsets of gentle pieces, which most real pieces are: both sides of many pieces at once.
//!
//! Let H be a cubic that follows the unit tangent, from its value at one end to that at the other, with its handles at
//! right angles to those. The piece plus the radius times the left of ±H is a cubic with the ends and the end tangents
//! of the offset on that side, and at each t it misses by the radius times what H misses, turned by a quarter. So one
//! fit and one set of samples serve both sides. What H
//! misses in length is a miss across the offset. What it misses in direction is a *slip* along the offset, which
//! leaves it only as far as the offset bends away from its tangent.
//!
//! The test deals in directions, for which `f32` is enough at any tolerance that H can meet. Like that of `fit`, it is
//! an estimate from samples.

use super::pieces::{MAX_TURN_COSINE, Piece};
use crate::numeric::{Point, Scalar, vectorized};
use crate::stroke::frame::{Curve, Frame, SAMPLED_SHARE};

/// How many pieces are tested at once, in vector lanes.
const LANES: usize = 16;

/// Where the tangent is sampled between the ends. Near them a short handle can make it turn fast.
const SAMPLES: [f32; 9] = [0.05, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 0.95];

/// Holds back the trade of one handle of H for the other, which does little for its length and makes it slip.
const DAMPING: f32 = 0.005;

/// Below this tolerance over the radius, the rounding of `f32` would take more than a hundredth of it.
const MIN_RELATIVE_TOLERANCE: f64 = 1e-4;

/// The least that a side of the control polygon advances along the chord, over the chord's length, if it is a handle.
/// Beside a shorter handle the tangent can swing round between two samples.
const MIN_HANDLE: f32 = 1.0 / 32.0;

/// A slip s on a curvature κ leaves the curve by s²·κ/2. This is that half, raised for a peak between the samples.
const SLIP_WEIGHT: f32 = 0.75;

const THIRD: f32 = 1.0 / 3.0;

/// A vector for each lane, stored axis by axis for vector instructions.
#[derive(Clone, Copy, Default)]
struct Vectors {
    xs: [f32; LANES],
    ys: [f32; LANES],
}

impl Vectors {
    #[inline(always)]
    fn get(&self, lane: usize) -> Point<f32> {
        Point([self.xs[lane], self.ys[lane]])
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, vector: Point<f32>) {
        [self.xs[lane], self.ys[lane]] = vector.0;
    }
}

/// The test of a piece in each lane. Lengths are in units of the radius.
#[derive(Default)]
struct Test {
    /// The sides of the control polygon.
    sides: [Vectors; 3],
    start_tangent: Vectors,
    end_tangent: Vectors,
    tangents: [Vectors; SAMPLES.len()],
    /// The lengths of H's handles, as angles.
    start_handle: [f32; LANES],
    end_handle: [f32; LANES],
    equations: Equations,
    // The largest values over the samples.
    across: [f32; LANES],
    slip: [f32; LANES],
    curvature_left: [f32; LANES],
    curvature_right: [f32; LANES],
    is_gentle_left: [bool; LANES],
    is_gentle_right: [bool; LANES],
}

/// The sums of least squares for the changes in H's handles.
#[derive(Default)]
struct Equations {
    start_square: [f32; LANES],
    product: [f32; LANES],
    end_square: [f32; LANES],
    start_miss: [f32; LANES],
    end_miss: [f32; LANES],
}

/// Marks the sides that are gentle.
pub(crate) fn mark_gentle(pieces: &mut [Piece], frame: &Frame) {
    if frame.tolerance < MIN_RELATIVE_TOLERANCE * frame.radius {
        return;
    }
    let inverse = frame.radius.recip();
    let (allowed, gap) = ((SAMPLED_SHARE * frame.tolerance * inverse) as f32, (frame.gap() * inverse) as f32);
    for pieces in pieces.chunks_mut(LANES).filter(|pieces| !pieces.iter().all(|piece| piece.curve.is_line())) {
        vectorized(
            #[inline(always)]
            || {
                let mut test = Test::default();
                for (lane, piece) in pieces.iter().enumerate() {
                    for (sides, side) in test.sides.iter_mut().zip(piece.curve.sides()) {
                        sides.set(lane, (side * inverse).cast());
                    }
                }
                test.sample_ends();
                for index in 0..SAMPLES.len() {
                    test.sample(index);
                }
                test.fit_handles();
                for index in 0..SAMPLES.len() {
                    test.measure(index);
                }
                test.judge(allowed, gap);
                for (lane, piece) in pieces.iter_mut().enumerate() {
                    (piece.start.shortening, piece.end.shortening) = (test.start_handle[lane], test.end_handle[lane]);
                    piece.is_gentle_left = test.is_gentle_left[lane];
                    piece.is_gentle_right = test.is_gentle_right[lane];
                }
            },
        );
    }
}

/// The offset of a piece whose left side is gentle.
#[inline(always)]
pub(crate) fn gentle_offset(piece: &Piece, frame: &Frame) -> Curve {
    let (Curve { p0, p1, p2, p3 }, start, end) = (piece.curve, piece.start, piece.end);
    Curve {
        p0: frame.beside(p0, start.tangent),
        p1: frame.beside(p1, start.tangent) - start.tangent * (f64::from(start.shortening) * frame.radius),
        p2: frame.beside(p2, end.tangent) + end.tangent * (f64::from(end.shortening) * frame.radius),
        p3: frame.beside(p3, end.tangent),
    }
}

impl Test {
    #[inline(always)]
    fn sides(&self, lane: usize) -> [Point<f32>; 3] {
        [self.sides[0].get(lane), self.sides[1].get(lane), self.sides[2].get(lane)]
    }

    /// The control points of H.
    #[inline(always)]
    fn estimate(&self, lane: usize) -> [Point<f32>; 4] {
        let (start, end) = (self.start_tangent.get(lane), self.end_tangent.get(lane));
        [start, start + start.left() * self.start_handle[lane], end - end.left() * self.end_handle[lane], end]
    }

    #[inline(always)]
    fn estimate_at(&self, lane: usize, t: f32) -> Point<f32> {
        let ([a, b, c, d], s) = (self.estimate(lane), 1.0 - t);
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    }

    /// H starts out with the derivatives of the tangent at the ends.
    #[inline(always)]
    fn sample_ends(&mut self) {
        for lane in 0..LANES {
            let (start, end) = (Sample::at(self.sides(lane), 0.0), Sample::at(self.sides(lane), 1.0));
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
            let Sample { tangent, curvature, .. } = Sample::at(self.sides(lane), t);
            self.tangents[index].set(lane, tangent);
            self.curvature_left[lane] = self.curvature_left[lane].greater(curvature);
            self.curvature_right[lane] = self.curvature_right[lane].greater(-curvature);

            // What H lacks in length, and how much of it each handle would give.
            let miss = 1.0 - self.estimate_at(lane, t).dot(tangent);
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
            let (estimate, tangent) = (self.estimate_at(lane, SAMPLES[index]), self.tangents[index].get(lane));
            self.across[lane] = self.across[lane].greater((estimate.dot(tangent) - 1.0).abs());
            self.slip[lane] = self.slip[lane].greater(estimate.cross(tangent).abs());
        }
    }

    /// Whatever has overflowed or divided by zero fails one of the comparisons.
    #[inline(always)]
    fn judge(&mut self, allowed: f32, gap: f32) {
        for lane in 0..LANES {
            let (sides, estimate) = (self.sides(lane), self.estimate(lane));
            let (left, right) = (self.curvature_left[lane], self.curvature_right[lane]);
            let is_simple = is_simple(sides) & (estimate[0].dot(estimate[3]) > MAX_TURN_COSINE as f32);
            self.is_gentle_left[lane] =
                is_simple & self.is_close(lane, allowed, left, right) & is_worth_drawing(sides, estimate, 1.0, gap);
            self.is_gentle_right[lane] =
                is_simple & self.is_close(lane, allowed, right, left) & is_worth_drawing(sides, estimate, -1.0, gap);
        }
    }

    /// Whether a side is close and has no fold, given the most that the piece bends towards it and away from it.
    #[inline(always)]
    fn is_close(&self, lane: usize, allowed: f32, towards: f32, away: f32) -> bool {
        let offset_curvature = (towards / (1.0 - towards)).greater(away / (1.0 + away.abs()));
        let strayed = self.slip[lane] * (SLIP_WEIGHT * self.slip[lane] * offset_curvature).lesser(1.0);
        (towards < 1.0) & (self.across[lane] + strayed <= allowed)
    }
}

/// Whether the piece advances along its chord briskly enough for the samples to speak for it.
#[inline(always)]
fn is_simple([a, b, c]: [Point<f32>; 3]) -> bool {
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

struct Sample {
    tangent: Point<f32>,
    turning: f32,
    curvature: f32,
}

impl Sample {
    #[inline(always)]
    fn at([a, b, c]: [Point<f32>; 3], t: f32) -> Self {
        let (early, late) = (a * (1.0 - t) + b * t, b * (1.0 - t) + c * t);
        let velocity = early * (1.0 - t) + late * t;
        let inverse = 1.0 / velocity.norm();
        let turning = 2.0 * early.cross(late) * inverse * inverse;
        Self { tangent: velocity * inverse, turning, curvature: turning * inverse * THIRD }
    }
}
