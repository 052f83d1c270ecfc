//! The windows of neighbouring pieces that wait to be replaced, and the order in which they come.

use alloc::collections::BinaryHeap;
use core::cmp::Reverse;

use crate::numeric::Queue;
use crate::reduce::fitter::MAX_CURVES;

/// Stretches of fewer segments than this all count as equally short.
const SHORT_STRETCH: usize = 32;

/// `count + 1` neighbouring pieces that might become `count`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::reduce) struct Window {
    priority: Priority,
    pieces: [usize; MAX_CURVES + 1],
}

/// The least comes first, field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    /// Narrow windows are cheaper to fit, and move no node.
    count: usize,
    /// The logarithm of the number of segments in the stretch. A long piece then does not grow by one short one at
    /// a time, to be verified again each time.
    length_class: u32,
    /// The index of its newest piece. All that are there get a turn before any that they give rise to.
    age: usize,
}

impl Window {
    /// `segments` is how many of the input the pieces stand for.
    pub(in crate::reduce) fn new(members: &[usize], segments: usize) -> Self {
        let mut pieces = [0; MAX_CURVES + 1];
        pieces[..members.len()].copy_from_slice(members);
        let (count, length_class) = (members.len() - 1, (segments / SHORT_STRETCH + 1).ilog2());
        Self { priority: Priority { count, length_class, age: pieces.into_iter().fold(0, usize::max) }, pieces }
    }

    pub(in crate::reduce) fn members(&self) -> &[usize] {
        &self.pieces[..=self.priority.count]
    }
}

pub(in crate::reduce) struct Windows {
    ready: BinaryHeap<Reverse<Window>>,
    /// Those that have failed, under the negative of the limit at which they are worth another try.
    waiting: Queue<Window>,
}

impl Windows {
    pub(in crate::reduce) fn new() -> Self {
        Self { ready: BinaryHeap::new(), waiting: Queue::new() }
    }

    pub(in crate::reduce) fn push(&mut self, window: Window) {
        self.ready.push(Reverse(window));
    }

    pub(in crate::reduce) fn pop(&mut self) -> Option<Window> {
        self.ready.pop().map(|Reverse(window)| window)
    }

    pub(in crate::reduce) fn put_off(&mut self, window: Window, until: f64) {
        self.waiting.push(-until, window);
    }

    /// The least limit at which there is anything to try.
    pub(in crate::reduce) fn next_limit(&self) -> Option<f64> {
        if self.ready.is_empty() { self.waiting.greatest_key().map(|key| -key) } else { Some(0.0) }
    }

    /// Readies the windows that were put off until `limit` or less.
    pub(in crate::reduce) fn wake(&mut self, limit: f64) {
        while self.waiting.greatest_key().is_some_and(|key| -key <= limit) {
            self.ready.extend(self.waiting.pop().map(|(_, window)| Reverse(window)));
        }
    }
}
