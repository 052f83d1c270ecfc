//! Merging many independent pairs in vector lanes.

use num_traits::Float;

use super::pair::merge_by_search;
use super::{MergeError, Merged, quick};
use crate::curve::CubicBezier;
use crate::numeric::{Point, vectorized};

const LANES: usize = 32;

type Pair<T, const D: usize> = (CubicBezier<T, D>, CubicBezier<T, D>);

/// One point for each lane.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Column<T, const D: usize>([Point<T, D>; LANES]);

impl<T: Float, const D: usize> Column<T, D> {
    // Axis by axis, which the compiler can turn into shuffles. It cannot do so with a copy of a whole point.
    #[inline(always)]
    fn get(&self, lane: usize) -> Point<T, D> {
        let mut point = Point::zero();
        for axis in 0..D {
            point[axis] = self.0[lane][axis];
        }
        point
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, point: Point<T, D>) {
        for axis in 0..D {
            self.0[lane][axis] = point[axis];
        }
    }
}

/// The closed-form attempts on one block of pairs.
struct Attempts<T, const D: usize> {
    handles: [Column<T, D>; 2],
    ts: [T; LANES],
    errors: [T; LANES],
    refused: [u32; LANES],
}

impl<T: Float, const D: usize> Attempts<T, D> {
    #[inline(always)]
    fn merged(&self, block: &[Pair<T, D>; LANES], lane: usize) -> Merged<T, D> {
        let mut curve = CubicBezier::from([Point::zero(); 4]);
        for axis in 0..D {
            (curve.p0[axis], curve.p3[axis]) = (block[lane].0.p0[axis], block[lane].1.p3[axis]);
            (curve.p1[axis], curve.p2[axis]) = (self.handles[0].0[lane][axis], self.handles[1].0[lane][axis]);
        }
        Merged { curve, t: self.ts[lane], error: self.errors[lane] }
    }
}

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// Appends [`merge_within`](Self::merge_within) of each pair to `out`, in order: the same bits, with
    /// vector instructions. It allocates nothing itself.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let curve = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// let pairs = [curve.split(0.2), curve.split(0.7), (curve, curve)];
    /// let mut results = Vec::new();
    /// CubicBezier::merge_many(&pairs, 0.0, &mut results);
    /// assert!(results[0].is_ok() && results[1].is_ok() && results[2].is_err());
    /// ```
    pub fn merge_many(pairs: &[(Self, Self)], tolerance: T, out: &mut impl Extend<Result<Merged<T, D>, MergeError>>) {
        let (blocks, rest) = if tolerance >= T::zero() { pairs.as_chunks::<LANES>() } else { (&[][..], pairs) };
        vectorized(
            #[inline(always)]
            || merge_blocks(blocks, tolerance, out),
        );
        out.extend(rest.iter().map(|(left, right)| left.merge_within(right, tolerance)));
    }
}

#[inline(always)]
fn merge_blocks<T: Float, const D: usize>(
    blocks: &[[Pair<T, D>; LANES]],
    tolerance: T,
    out: &mut impl Extend<Result<Merged<T, D>, MergeError>>,
) {
    let blank = Column([Point::zero(); LANES]);
    let mut points = [blank; 7];
    let mut attempts =
        Attempts { handles: [blank; 2], ts: [T::zero(); LANES], errors: [T::zero(); LANES], refused: [0; LANES] };
    for block in blocks {
        transpose(block, &mut points);
        // With the tolerance a constant 0, the tests that only a tolerance needs drop out.
        if tolerance == T::zero() {
            attempt_lanes(&points, T::zero(), &mut attempts);
        } else {
            attempt_lanes(&points, tolerance, &mut attempts);
        }
        let mut refused = (0..LANES).fold(1u64 << LANES, |mask, lane| mask | u64::from(attempts.refused[lane]) << lane);
        let mut start = 0;
        while start < LANES {
            let end = (refused.trailing_zeros() as usize).min(LANES);
            refused &= refused - 1;
            let attempts = &attempts;
            out.extend((start..end).map(|lane| Ok(attempts.merged(block, lane % LANES))));
            if let Some((left, right)) = block.get(end) {
                out.extend([merge_by_search(left, right, tolerance)]);
            }
            start = end + 1;
        }
    }
}

#[inline(always)]
fn transpose<T: Float, const D: usize>(block: &[Pair<T, D>; LANES], points: &mut [Column<T, D>; 7]) {
    for (lane, (left, right)) in block.iter().enumerate() {
        // A NaN for a gap sends the pair to the search, and saves a column.
        let joint = left.p3.zip(right.p0, |end, start| if end == start { end } else { T::nan() });
        for (column, point) in points.iter_mut().zip([left.p0, left.p1, left.p2, joint, right.p1, right.p2, right.p3]) {
            column.0[lane] = point;
        }
        // Vectorising this loop would take gather instructions, which are several times slower than moves.
        core::hint::black_box(());
    }
}

#[inline(always)]
fn attempt_lanes<T: Float, const D: usize>(points: &[Column<T, D>; 7], tolerance: T, attempts: &mut Attempts<T, D>) {
    // Short loops overlap their divisions and roots better than one long one.
    for lane in 0..LANES {
        let (left, right) = pair_in(points, lane);
        attempts.ts[lane] = quick::parameter(&left, &right);
    }
    for lane in 0..LANES {
        let (left, right) = pair_in(points, lane);
        let curve = quick::candidate(&left, &right, attempts.ts[lane]);
        attempts.handles[0].set(lane, curve.p1);
        attempts.handles[1].set(lane, curve.p2);
    }
    for lane in 0..LANES {
        let (left, right) = pair_in(points, lane);
        let [first, second] = &attempts.handles;
        let curve = CubicBezier { p0: left.p0, p1: first.get(lane), p2: second.get(lane), p3: right.p3 };
        let (error, accepted) = quick::certify((&left, &right), &curve, attempts.ts[lane], tolerance);
        attempts.errors[lane] = error;
        attempts.refused[lane] = u32::from(!accepted);
    }
}

#[inline(always)]
fn pair_in<T: Float, const D: usize>([a0, a1, a2, joint, b1, b2, b3]: &[Column<T, D>; 7], lane: usize) -> Pair<T, D> {
    (
        CubicBezier { p0: a0.get(lane), p1: a1.get(lane), p2: a2.get(lane), p3: joint.get(lane) },
        CubicBezier { p0: joint.get(lane), p1: b1.get(lane), p2: b2.get(lane), p3: b3.get(lane) },
    )
}
