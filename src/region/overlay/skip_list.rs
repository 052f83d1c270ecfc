//! A list that is searched in logarithmic time, and whose places stay valid as others come and go.

use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

/// Each level has a quarter of the places of the one below, so this is enough for a million.
const LEVELS: usize = 10;

/// The place before the first and after the last.
pub(super) const HEAD: usize = 0;

pub(super) struct SkipList<V> {
    nodes: Vec<Tower<V>>,
    free: Vec<usize>,
    /// The state of the generator of heights.
    random: u64,
}

struct Tower<V> {
    value: V,
    height: usize,
    previous: [u32; LEVELS],
    next: [u32; LEVELS],
}

impl<V> SkipList<V> {
    /// An empty list with this value at its [`HEAD`].
    pub(super) fn new(head: V) -> Self {
        let mut nodes = Vec::with_capacity(16);
        nodes.push(Tower { value: head, height: LEVELS, previous: [0; LEVELS], next: [0; LEVELS] });
        Self { nodes, free: Vec::new(), random: 0x9e37_79b9_7f4a_7c15 }
    }

    pub(super) fn previous(&self, place: usize) -> usize {
        self.nodes[place].previous[0] as usize
    }

    pub(super) fn next(&self, place: usize) -> usize {
        self.nodes[place].next[0] as usize
    }

    /// A place that `is_before`, or the head, whose next one is not.
    pub(super) fn last_where(&self, is_before: impl Fn(&V) -> bool) -> usize {
        let (mut place, mut limit) = (HEAD, HEAD);
        for level in (0..LEVELS).rev() {
            loop {
                let next = self.nodes[place].next[level] as usize;
                if next == limit || !is_before(&self[next]) {
                    limit = next;
                    break;
                }
                place = next;
            }
        }
        place
    }

    pub(super) fn insert_after(&mut self, mut before: usize, value: V) -> usize {
        // Xorshift. Two more leading zeros are a quarter as likely.
        self.random ^= self.random << 13;
        self.random ^= self.random >> 7;
        self.random ^= self.random << 17;
        let height = (1 + self.random.leading_zeros() as usize / 2).min(LEVELS);
        let node = Tower { value, height, previous: [0; LEVELS], next: [0; LEVELS] };
        let place = self.free.pop().unwrap_or(self.nodes.len());
        match self.nodes.get_mut(place) {
            Some(unused) => *unused = node,
            None => self.nodes.push(node),
        }
        for level in 0..height {
            while self.nodes[before].height <= level {
                before = self.nodes[before].previous[level - 1] as usize;
            }
            let after = self.nodes[before].next[level] as usize;
            self.link(level, before, place);
            self.link(level, place, after);
        }
        place
    }

    /// The value stays readable until the place is used again.
    pub(super) fn remove(&mut self, place: usize) {
        for level in 0..self.nodes[place].height {
            let node = &self.nodes[place];
            self.link(level, node.previous[level] as usize, node.next[level] as usize);
        }
        self.free.push(place);
    }

    fn link(&mut self, level: usize, before: usize, after: usize) {
        self.nodes[before].next[level] = after as u32;
        self.nodes[after].previous[level] = before as u32;
    }
}

impl<V> Index<usize> for SkipList<V> {
    type Output = V;

    fn index(&self, place: usize) -> &V {
        &self.nodes[place].value
    }
}

impl<V> IndexMut<usize> for SkipList<V> {
    fn index_mut(&mut self, place: usize) -> &mut V {
        &mut self.nodes[place].value
    }
}
