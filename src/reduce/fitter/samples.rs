//! The points of the input that a fit is measured at.

use alloc::vec::Vec;

use super::lanes::{Lanes, Points, WIDTH};
use super::shape::{Frame, MAX_CURVES, Node, Shape};
use crate::numeric::{Point, Scalar};
use crate::reduce::source::{Curve, Place, Source};

/// Of the distance between two samples: how far the input may bulge from the line between them. An arc that turns
/// by a right angle from one sample to the next bulges that much.
const BULGE: f64 = 0.2;

/// Of a curve's length: the shortest handle to start from, since a shorter one has no lever to turn its node.
const LEAST_SHARE: f64 = 0.05;

#[derive(Clone, Copy, Debug)]
pub(super) struct Sample<const D: usize> {
    pub(super) measure: f64,
    pub(super) point: Point<f64, D>,
    /// Along the samples from the start.
    pub(super) length: f64,
}

/// Eight samples, and the gap before each.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block<const D: usize> {
    pub(super) points: Points<D>,
    /// To the sample before.
    pub(super) back: Points<D>,
    pub(super) inverse_square_gap: Lanes,
    pub(super) bulge: Lanes,
}

/// Samples in order along a stretch. The last is the stretch's end; its start is not among them.
#[derive(Default)]
pub(super) struct Samples<const D: usize> {
    pub(super) list: Vec<Sample<D>>,
    pub(super) blocks: Vec<Block<D>>,
}

/// The outer handles that a fit starts from, as shares of the length of their curves.
#[derive(Clone, Copy, Debug)]
pub(in crate::reduce) struct Handles {
    pub(in crate::reduce) first: f64,
    pub(in crate::reduce) last: f64,
}

impl Handles {
    /// Those of a gentle arc.
    pub(in crate::reduce) const EVEN: Self = Self { first: 1.0 / 3.0, last: 1.0 / 3.0 };

    /// Those at the start of one curve and at the end of another.
    pub(in crate::reduce) fn of<const D: usize>(first: &Curve<D>, last: &Curve<D>) -> Self {
        let share =
            |handle: Point<f64, D>, curve: &Curve<D>| (handle.norm() / curve.polygon_length()).within(LEAST_SHARE, 1.0);
        Self { first: share(first.p1 - first.p0, first), last: share(last.p3 - last.p2, last) }
    }
}

impl<const D: usize> Samples<D> {
    /// Takes `blocks` blocks of samples between each two `places`.
    ///
    /// A polyline is furthest from a curve at its vertices and in the middle of its edges. So a sample moves to a
    /// vertex nearby, but where they are dense every other one stays between them.
    pub(super) fn take(&mut self, source: &Source<D>, places: &[Place], blocks: usize) {
        self.list.clear();
        let density = blocks * WIDTH;
        for (&start, &end) in places.iter().zip(&places[1..]) {
            let from = source.measure(start);
            let spacing = (source.measure(end) - from) / density as f64;
            let are_vertices_dense = 2 * (end.segment - start.segment) > density;
            for index in 1..density {
                let measure = from + spacing * index as f64;
                let place = source.place(measure, start, end);
                let vertex = Place { t: if place.t < 0.5 { 0.0 } else { 1.0 }, ..place };
                let is_near = (source.measure(vertex) - measure).abs() < spacing / 2.0;
                self.push(source, if is_near && !(are_vertices_dense && index % 2 == 0) { vertex } else { place });
            }
            self.push(source, end);
        }
        self.pack(source.point(places[0]));
    }

    #[inline]
    fn push(&mut self, source: &Source<D>, place: Place) {
        self.list.push(Sample { measure: source.measure(place), point: source.point(place), length: 0.0 });
    }

    /// Moves the nearest sample to a place that a fit has overlooked, and says which it was.
    pub(super) fn include(&mut self, source: &Source<D>, start: Place, place: Place) -> usize {
        let measure = source.measure(place);
        let after = self.list.partition_point(|sample| sample.measure < measure).clamp(1, self.list.len() - 2);
        let is_nearer_before = measure - self.list[after - 1].measure < self.list[after].measure - measure;
        let index = after - usize::from(is_nearer_before);
        self.list[index] = Sample { measure, point: source.point(place), length: 0.0 };
        self.pack(source.point(start));
        index
    }

    fn pack(&mut self, start: Point<f64, D>) {
        self.blocks.clear();
        let (mut previous, mut length) = (start, 0.0);
        for samples in self.list.chunks_exact_mut(WIDTH) {
            let (mut points, mut back) = (Points::ZERO, Points::ZERO);
            for (lane, sample) in samples.iter().enumerate() {
                points.set(lane, sample.point);
                back.set(lane, core::mem::replace(&mut previous, sample.point) - sample.point);
            }
            let squares = back.dot(back);
            let gaps = squares.sqrt();
            for (sample, gap) in samples.iter_mut().zip(gaps.0) {
                length += gap;
                sample.length = length;
            }
            let inverse_square_gap = Lanes::ONE / (squares + f64::MIN_POSITIVE);
            self.blocks.push(Block { points, back, inverse_square_gap, bulge: gaps * BULGE });
        }
    }

    pub(super) fn length(&self) -> f64 {
        self.list[self.list.len() - 1].length.max(f64::MIN_POSITIVE)
    }

    /// The lengths at which `count` curves would have equally many samples, from 0 to the whole.
    pub(super) fn cuts_by_count(&self, count: usize) -> [f64; MAX_CURVES + 1] {
        let cut = |node: usize| self.list[self.list.len() * node.min(count) / count - 1].length;
        core::array::from_fn(|node| if node == 0 { 0.0 } else { cut(node) })
    }

    /// The same for curves of equal length.
    pub(super) fn cuts_by_length(&self, count: usize) -> [f64; MAX_CURVES + 1] {
        core::array::from_fn(|node| self.length() * node.min(count) as f64 / count as f64)
    }

    /// A first shape, with its inner nodes on the samples at the lengths `cuts`.
    pub(super) fn shape_through(&self, frame: &Frame<D>, cuts: &[f64], handles: Handles) -> Shape<D> {
        let count = cuts.len() - 1;
        let node = |point, direction| Node { point, direction, handle_before: 0.0, handle_after: 0.0 };
        let mut nodes = [node(frame.end.point, frame.end.direction); MAX_CURVES + 1];
        nodes[0] = node(frame.start.point, frame.start.direction);
        for index in 1..count {
            let after = self.list.partition_point(|sample| sample.length < cuts[index]).clamp(1, self.list.len() - 2);
            let [a, b, c] = [after - 1, after, after + 1].map(|sample| self.list[sample]);
            let point = a.point.toward(b.point, ((cuts[index] - a.length) / (b.length - a.length)).within_unit());
            nodes[index] = node(point, (c.point - a.point).normalize().unwrap_or(frame.start.direction));
        }
        for index in 0..count {
            let handle = |share: f64| ((cuts[index + 1] - cuts[index]) * share).max(frame.shortest_handle);
            nodes[index].handle_after = handle(if index == 0 { handles.first } else { Handles::EVEN.first });
            nodes[index + 1].handle_before = handle(if index + 1 == count { handles.last } else { Handles::EVEN.last });
        }
        Shape { count, nodes }
    }
}
