//! Stable sorting that is quick to compile.
//!
//! The standard sorts compile to some 8 KB for each comparison. Lists that are mostly short, or seldom sorted, share
//! one copy here.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::cmp::Ordering;

/// The standard library also sorts by insertion up to this length.
#[cfg(feature = "alloc")]
const FEW: usize = 20;

/// Sorts by insertion, for lists whose length has a small bound.
pub(crate) fn sort_few<V>(items: &mut [V], order: impl Fn(&V, &V) -> Ordering) {
    for mut index in 1..items.len() {
        while index > 0 && order(&items[index - 1], &items[index]).is_gt() {
            items.swap(index - 1, index);
            index -= 1;
        }
    }
}

/// Sorts a list of any length.
#[cfg(feature = "alloc")]
pub(crate) fn sort<V>(items: &mut [V], order: impl Fn(&V, &V) -> Ordering) {
    if items.len() <= FEW {
        return sort_few(items, order);
    }
    let mut sources = sorted_indices(items.len(), &|a, b| order(&items[a], &items[b]));
    // Goes round each cycle of the permutation. A place that has its item becomes its own source.
    for start in 0..items.len() {
        let mut place = start;
        while sources[place] != start {
            let source = core::mem::replace(&mut sources[place], place);
            items.swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

#[cfg(feature = "alloc")]
fn sorted_indices(count: usize, order: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<_> = (0..count).collect();
    indices.sort_by(|&a, &b| order(a, b));
    indices
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use super::*;

    #[test]
    fn gives_what_the_standard_stable_sort_gives() {
        for (count, keys) in (0..200).flat_map(|count| [(count, 3), (count, 17), (count, 1009)]) {
            let mut items: Vec<_> = (0..count).map(|index| ((index * index + count) * 7919 % keys, index)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            sort(&mut items, |a, b| a.0.cmp(&b.0));
            assert_eq!(items, expected);
        }
    }
}
