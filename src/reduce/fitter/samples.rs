//! The points of the source that a fit is measured at.

use alloc::vec::Vec;

use crate::numeric::{Lanes, Point, PointLanes, Scalar};
use crate::reduce::source::{Position, Source};

/// The samples that are worked on at once.
pub(super) const BLOCK: usize = 8;

/// A number, and a point, for each sample of a block.
pub(super) type Values = Lanes<f64, BLOCK>;
pub(super) type Points<const D: usize> = PointLanes<f64, BLOCK, D>;

#[derive(Clone, Copy, Debug)]
pub(super) struct Sample<const D: usize> {
    /// The source's parameter.
    pub(super) s: f64,
    pub(super) point: Point<f64, D>,
    /// Along the samples from the start.
    pub(super) length: f64,
}

/// Samples in order along a stretch.
#[derive(Default)]
pub(super) struct Samples<const D: usize> {
    /// From the start of the stretch to its end.
    pub(super) list: Vec<Sample<D>>,
    /// The points of all but the first.
    pub(super) blocks: Vec<Points<D>>,
}

impl<const D: usize> Samples<D> {
    /// Takes `blocks` blocks of samples between each two `places`.
    pub(super) fn take(&mut self, source: &Source<D>, places: &[Position], blocks: usize) {
        self.list.clear();
        self.list.push(sample(source, places[0]));
        let count = blocks * BLOCK;
        for (&start, &end) in places.iter().zip(&places[1..]) {
            let inner = (1..count).map(|index| source.place_between(start, end, index as f64 / count as f64));
            self.list.extend(inner.map(|place| sample(source, place)));
            self.list.push(sample(source, end));
        }
        self.pack();
    }

    /// Moves the nearest inner sample to a place, and says which it was, counted as in the blocks.
    pub(super) fn move_nearest_to(&mut self, source: &Source<D>, place: Position) -> usize {
        let new = sample(source, place);
        let after = self.list.partition_point(|sample| sample.s < new.s).clamp(2, self.list.len() - 2);
        let index = after - usize::from(new.s - self.list[after - 1].s < self.list[after].s - new.s);
        self.list[index] = new;
        self.pack();
        index - 1
    }

    fn pack(&mut self) {
        self.blocks.resize(self.list.len() / BLOCK, Points::zero());
        for index in 1..self.list.len() {
            let (previous, point) = (self.list[index - 1], self.list[index].point);
            self.list[index].length = previous.length + (point - previous.point).norm();
            self.blocks[(index - 1) / BLOCK].set((index - 1) % BLOCK, point);
        }
    }

    pub(super) fn length(&self) -> f64 {
        self.list[self.list.len() - 1].length.max(f64::MIN_POSITIVE)
    }

    /// The point and the direction at a length along the samples.
    pub(super) fn at_length(&self, length: f64) -> (Point<f64, D>, Point<f64, D>) {
        let after = self.list.partition_point(|sample| sample.length < length).clamp(1, self.list.len() - 2);
        let [a, b, c] = [after - 1, after, after + 1].map(|index| self.list[index]);
        let point = a.point.toward(b.point, ((length - a.length) / (b.length - a.length)).within_unit());
        (point, (c.point - a.point).normalize().unwrap_or_default())
    }

    /// The directions at the two ends, as they look from a distance: a hook within `reach` of an end does not count.
    ///
    /// They never look past a third of the length.
    pub(super) fn end_directions(&self, reach: f64) -> [Point<f64, D>; 2] {
        let (first, last) = (&self.list[0], &self.list[self.list.len() - 1]);
        let is_far = |end: &Sample<D>, other: &Sample<D>| {
            (other.point - end.point).square() > reach * reach
                || 3.0 * (other.length - end.length).abs() > self.length()
        };
        let ahead = self.list.iter().find(|sample| is_far(first, sample)).unwrap_or(last);
        let behind = self.list.iter().rfind(|sample| is_far(last, sample)).unwrap_or(first);
        [ahead.point - first.point, last.point - behind.point].map(|step| step.normalize().unwrap_or_default())
    }
}

#[inline]
fn sample<const D: usize>(source: &Source<D>, place: Position) -> Sample<D> {
    Sample { s: source.parameter(place), point: source.point(place), length: 0.0 }
}
