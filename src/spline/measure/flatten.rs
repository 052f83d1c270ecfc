//! Flattening a whole spline, several segments at a time.

use alloc::boxed::Box;
use alloc::vec::Vec;

use num_traits::Float;

use crate::curve::{CubicBezier, casteljau};
use crate::error::{Error, check_tolerance};
use crate::measure::{AdaptiveFlattener, BatchFlattener, Parameters};
use crate::numeric::{Point, Scalar, vectorized};
use crate::spline::chain::segment_of;
use crate::spline::{Location, Spline};

/// How many segments are estimated at once, in vector lanes.
const LANES: usize = 16;

/// How many vertices are evaluated at once. Few real segments have more, so the loop over them is easy to predict.
const VERTICES: usize = 8;

/// How many vertices the adaptive flattener finds before the iterator hands them out. It may have millions.
const ADAPTIVE_VERTICES: usize = 256;

/// The room for vertices that the iterator starts with. More is seldom needed, and slower to allocate.
const INITIAL_CAPACITY: usize = 64;

impl<T: Float, const D: usize> Spline<T, D> {
    /// The vertices of a polyline within tolerance + [ρ] of the spline, as [`CubicBezier::flatten`] gives them.
    ///
    /// Every node is a vertex. For a closed spline the last vertex repeats the first.
    ///
    /// # Errors
    ///
    /// [`Error::BadTolerance`].
    ///
    /// [ρ]: crate#numerical-rules
    #[doc(alias = "flattened", alias = "for_each_flattened")]
    pub fn flatten(&self, tolerance: T) -> Result<impl Iterator<Item = Point<T, D>> + Clone, Error> {
        VertexStream::new(self, tolerance, |_, vertex| vertex)
    }

    /// The vertices of [`flatten`](Self::flatten), each after its location, of which it is the [`eval`](Self::eval).
    ///
    /// The first is at t = 0 of segment 0, and every later node is given as the end of its segment, at t = 1. So an
    /// edge belongs to the segment of its second vertex. A spline without segments has no locations, and gives nothing.
    ///
    /// ```
    /// use casteljau::{Location, Point, Spline};
    ///
    /// let path = Spline::builder((0.0, 0.0)).line_to((4.0, 0.0)).quadratic_to((8.0, 0.0), (8.0, 4.0)).finish()?;
    /// let vertices: Vec<_> = path.flatten_with_locations(0.1)?.collect();
    /// assert_eq!(vertices[1], (Location { segment: 0, t: 1.0 }, Point([4.0, 0.0])));
    /// assert!(vertices.iter().all(|&(location, vertex)| path.eval(location) == vertex));
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadTolerance`].
    #[doc(alias = "for_each_flattened_with_t")]
    pub fn flatten_with_locations(
        &self,
        tolerance: T,
    ) -> Result<impl Iterator<Item = (Location<T>, Point<T, D>)> + Clone, Error> {
        let mut polyline = VertexStream::new(self, tolerance, |location, vertex| (location, vertex))?;
        if self.segment_count() == 0 {
            polyline.ready.clear();
        }
        Ok(polyline)
    }
}

#[derive(Clone)]
struct VertexStream<'a, T, const D: usize, V, F> {
    spline: &'a Spline<T, D>,
    tolerance: T,
    /// Makes an item of a location and its point.
    item: F,
    /// Those from `next` on are still to be given out.
    ready: Vec<V>,
    next: usize,
    /// The first segment that is not finished.
    segment: usize,
    /// The adaptive flattener of that segment, if one is under way.
    adaptive: Option<Box<AdaptiveFlattener<T, D>>>,
}

impl<'a, T: Float, const D: usize, V: Copy, F: Fn(Location<T>, Point<T, D>) -> V> VertexStream<'a, T, D, V, F> {
    #[inline]
    fn new(spline: &'a Spline<T, D>, tolerance: T, item: F) -> Result<Self, Error> {
        check_tolerance(tolerance)?;
        // No difference may overflow. With no early exit, the test runs in vector lanes.
        let largest = T::max_value() * T::half();
        if !spline.points.iter().fold(true, |so_far, point| so_far & (point.magnitude() <= largest)) {
            return Err(Error::OutOfRange);
        }
        let mut ready = Vec::with_capacity(INITIAL_CAPACITY);
        ready.push(item(Location { segment: 0, t: T::zero() }, spline.start()));
        Ok(Self { spline, tolerance, item, ready, next: 0, segment: 0, adaptive: None })
    }

    /// Replaces the vertices with at least one more, unless the spline is at its end.
    #[inline(never)]
    fn refill(&mut self) {
        self.ready.clear();
        self.next = 0;
        if let Some(adaptive) = self.adaptive.take() {
            self.add_adaptively(*adaptive);
        }
        if self.adaptive.is_none() && self.segment < self.spline.segment_count() {
            self.add_segments();
        }
    }

    fn add_segments(&mut self) {
        let spline = self.spline;
        let points = &spline.points[3 * self.segment..];
        let count = (points.len() / 3).min(LANES);
        let (mut flattener, mut ts, inverse) =
            (BatchFlattener::<D, LANES>::new(), Parameters::new(), self.tolerance.recip());
        for lane in 0..count {
            flattener.load(lane, &segment_of(points, lane), inverse);
        }
        flattener.estimate();
        for lane in 0..count {
            let curve = segment_of(points, lane);
            if flattener.is_one_edge(lane) {
                self.add_node(curve.p3);
            } else if let Some(middle) = flattener.middle(lane) {
                let (segment, t) = (self.segment, T::of(middle.into()));
                self.ready.push((self.item)(Location { segment, t }, casteljau::eval(curve.points(), t)));
                self.add_node(curve.p3);
            } else if curve.is_line() {
                self.add_node(curve.p3);
            } else if let Some(edges) = flattener.place(lane, &mut ts) {
                vectorized(
                    #[inline(always)]
                    || self.add_inner_vertices(&segment_of(points, lane), &ts, edges - 1),
                );
                self.add_node(curve.p3);
            } else {
                self.add_adaptively(AdaptiveFlattener::new(&curve, self.tolerance));
                if self.adaptive.is_some() {
                    return;
                }
            }
        }
    }

    /// Finishes the segment.
    #[inline(always)]
    fn add_node(&mut self, node: Point<T, D>) {
        self.ready.push((self.item)(Location { segment: self.segment, t: T::one() }, node));
        self.segment += 1;
    }

    #[inline(always)]
    fn add_inner_vertices(&mut self, curve: &CubicBezier<T, D>, ts: &Parameters, count: usize) {
        let (before, segment) = (self.ready.len(), self.segment);
        for ts in ts.0[1..].chunks_exact(VERTICES).take(count.div_ceil(VERTICES)) {
            let mut items = [(self.item)(Location { segment, t: T::zero() }, curve.p0); VERTICES];
            for i in 0..VERTICES {
                let t = T::of(ts[i].into());
                items[i] = (self.item)(Location { segment, t }, casteljau::eval(curve.points(), t));
            }
            self.ready.extend_from_slice(&items);
        }
        self.ready.truncate(before + count);
    }

    /// Goes on with an adaptive flattener, and keeps it if that does not finish the segment.
    #[inline(never)]
    fn add_adaptively(&mut self, mut adaptive: AdaptiveFlattener<T, D>) {
        let (segment, curve) = (self.segment, self.spline.segment(self.segment));
        for t in adaptive.by_ref().take(ADAPTIVE_VERTICES) {
            if t == T::one() {
                return self.add_node(curve.p3);
            }
            self.ready.push((self.item)(Location { segment, t }, curve.vertex(t)));
        }
        self.adaptive = Some(Box::new(adaptive));
    }
}

impl<T: Float, const D: usize, V: Copy, F: Fn(Location<T>, Point<T, D>) -> V> Iterator
    for VertexStream<'_, T, D, V, F>
{
    type Item = V;

    #[inline]
    fn next(&mut self) -> Option<V> {
        if self.next >= self.ready.len() {
            self.refill();
        }
        self.next += 1;
        self.ready.get(self.next - 1).copied()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.ready.len().saturating_sub(self.next) + (self.spline.segment_count() - self.segment), None)
    }

    #[inline]
    fn fold<B, G: FnMut(B, V) -> B>(mut self, mut folded: B, mut step: G) -> B {
        while !self.ready.is_empty() {
            folded = self.ready[self.next..].iter().copied().fold(folded, &mut step);
            self.refill();
        }
        folded
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use crate::numeric::assert_same_on_every_instruction_set;
    use crate::{Point, Spline};

    /// The tolerances reach from one or two edges a segment to more than a batch takes.
    #[test]
    fn every_instruction_set_gives_the_same_vertices() {
        let path =
            Spline::from_points((0..=120).map(|i| Point([f64::from(i * i % 23 + 4 * i), f64::from(i * i % 17)])));
        let path = path.unwrap();
        for tolerance in [3.0, 0.1, 0.003, 1e-4] {
            assert_same_on_every_instruction_set(|| path.flatten(tolerance).unwrap().collect::<Vec<_>>());
        }
    }
}
