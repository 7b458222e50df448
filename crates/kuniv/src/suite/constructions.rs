//! Complete suites of distinct letters that need no search. `docs/algorithms/suites.md` says why
//! they are complete.

use super::bound::choose;
use super::plan::Task;
use crate::coverage::set::{PAGE_BITS, key_at};

/// An order and its reverse. The letters that existing tests put before the fewest others come
/// first, so that the first test is often enough.
pub(super) fn all_pairs(Task { rules, sigma, existing, .. }: Task<'_>) -> Vec<Vec<u32>> {
    let (layout, mut followers) = (existing.layout, vec![0; sigma]);
    let width = PAGE_BITS.min(1 << layout.bits);
    for (number, page) in existing.pages() {
        let page = rules.sift(layout, number, *page);
        for start in (0..PAGE_BITS).step_by(width) {
            if let Some(count) = followers.get_mut((key_at(number, start) >> layout.bits) as usize)
            {
                *count += page.count_row(start, width);
            }
        }
    }
    let mut order = Vec::from_iter(0..sigma as u32);
    order.sort_by_key(|&letter| followers[letter as usize]);
    vec![order.clone(), order.into_iter().rev().collect()]
}

/// Levenshtein's k! orders of k + 1 letters: those whose places of descent add up to a multiple
/// of k + 1.
pub(super) fn one_letter_more(k: usize) -> Vec<Vec<u32>> {
    let descents = |order: &Vec<u32>| -> usize {
        (1..order.len()).filter(|&place| order[place - 1] > order[place]).sum()
    };
    let with = |order: &[u32], gap| [&order[..gap], &[order.len() as u32], &order[gap..]].concat();
    let longer = |order: Vec<u32>| (0..=order.len()).map(move |gap| with(&order, gap));
    let orders = (0..k).fold(vec![Vec::new()], |all, _| all.into_iter().flat_map(longer).collect());
    orders.into_iter().flat_map(longer).filter(|order| descents(order) % (k + 1) == 0).collect()
}

/// About 2 log₂ σ tests. Each letter gets a label of its own: q bits, half of them set. Each bit
/// splits the letters in two, and gives a test that rises through one side and falls through the
/// other, and a test that falls and then rises.
pub(super) fn all_triples(sigma: usize) -> Vec<Vec<u32>> {
    let bits = (1..).find(|&bits| choose(bits, bits / 2) >= sigma as u64).expect("they grow");
    let labels = (0u64..).filter(|label| label.count_ones() as usize == bits / 2);
    let labels = Vec::from_iter(labels.take(sigma));
    let two_tests = |bit: usize| {
        let (set, clear): (Vec<_>, Vec<_>) =
            (0..sigma as u32).partition(|&letter| labels[letter as usize] >> bit & 1 == 1);
        let peak = set.iter().chain(clear.iter().rev()).copied().collect();
        let valley = set.iter().rev().chain(&clear).copied().collect();
        [peak, valley]
    };
    (0..bits).flat_map(two_tests).collect()
}

#[test]
fn the_tests_hold_every_triple() {
    for (sigma, size) in [(3, 6), (4, 8), (6, 8), (7, 10), (20, 12), (21, 14), (70, 16), (71, 18)] {
        let tests = all_triples(sigma);
        assert!(tests.len() == size && tests.iter().all(|test| test.len() == sigma));
        let coverage = crate::Orderings::new(3).distinct(true).coverage(tests).unwrap();
        assert_eq!(*coverage.covered(), sigma * (sigma - 1) * (sigma - 2));
    }
}
