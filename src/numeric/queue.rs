//! A priority queue on a floating-point key.

use alloc::collections::BinaryHeap;
use core::cmp::Ordering;

/// Gives the item with the greatest key first. The same pushes give the same order on every run.
pub(crate) struct Queue<V>(BinaryHeap<Entry<V>>);

struct Entry<V>(f64, V);

impl<V> Queue<V> {
    pub(crate) fn new() -> Self {
        Self(BinaryHeap::new())
    }

    pub(crate) fn push(&mut self, key: f64, item: V) {
        self.0.push(Entry(key, item));
    }

    pub(crate) fn pop(&mut self) -> Option<(f64, V)> {
        self.0.pop().map(|Entry(key, item)| (key, item))
    }

    pub(crate) fn greatest_key(&self) -> Option<f64> {
        self.0.peek().map(|entry| entry.0)
    }
}

impl<V> Ord for Entry<V> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl<V> PartialOrd for Entry<V> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<V> PartialEq for Entry<V> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other) == Ordering::Equal
    }
}

impl<V> Eq for Entry<V> {}
