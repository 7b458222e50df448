//! Rules that put one letter before another.

use super::declare::Template;
use super::language::Language;
use super::rule::Kind;

/// The letters of one circle of rules that each put a letter before the next, if there is one.
pub(super) fn cycle(language: &Language) -> Vec<u32> {
    let mut earlier = vec![Vec::new(); language.named];
    for rule in &language.rules {
        if let Kind::Declare(
            Template::Precedence(_) | Template::Response(_) | Template::Succession(_),
        ) = rule.kind
        {
            earlier[rule.letters[1] as usize].push(rule.letters[0]);
        }
    }
    let mut is_placed = vec![false; language.named];
    in_order(&earlier).into_iter().for_each(|letter| is_placed[letter as usize] = true);
    // Each letter that is left has an earlier one that is left too, so going back must repeat.
    let is_left = |letter: &u32| !is_placed[*letter as usize];
    let first = (0..language.named as u32).find(is_left);
    let back = |&letter: &u32| earlier[letter as usize].iter().copied().find(is_left);
    let mut circling = std::iter::successors(first, back).skip(language.named);
    let Some(first) = circling.next() else { return Vec::new() };
    circling.take_while(|&letter| letter != first).chain([first]).collect()
}

/// The letters in an order that puts each after its `earlier` ones, without those that a circle
/// holds up.
fn in_order(earlier: &[Vec<u32>]) -> Vec<u32> {
    let mut later = vec![Vec::new(); earlier.len()];
    for (letter, earlier) in (0u32..).zip(earlier) {
        earlier.iter().for_each(|&first| later[first as usize].push(letter));
    }
    let mut waiting = Vec::from_iter(earlier.iter().map(Vec::len));
    let mut order = Vec::from_iter((0..earlier.len() as u32).filter(|&c| waiting[c as usize] == 0));
    let mut done = 0;
    while let Some(&letter) = order.get(done) {
        for &next in &later[letter as usize] {
            waiting[next as usize] -= 1;
            order.extend((waiting[next as usize] == 0).then_some(next));
        }
        done += 1;
    }
    order
}
