//! The best word of a lattice that a beam search finds.
//!
//! A *draft* is a new start for the stretch, followed by the old letters from some column on. So
//! its gain is exact at every moment, and keeping a letter does not change it. Drafts compete only
//! with those of their own length, so that one may pay for an insertion by a deletion far away.

use std::ops::RangeInclusive;

use super::lattice::{HOPELESS, Lattice, NONE};
use super::needs::Needs;
use crate::suite::random::Random;

/// The score for a unit of weight.
pub(super) const UNIT: i64 = 256;

/// What a search looks for.
pub(super) struct Aim {
    /// By how many letters a draft may grow on the way, and in the end.
    pub(super) growths: RangeInclusive<isize>,
    pub(super) most_growth: isize,
    /// What a letter costs, and the most that chance adds to an edit or takes from it, in `UNIT`s.
    pub(super) letter_cost: i64,
    pub(super) noise: i64,
}

pub(super) struct Rewrite {
    pub(super) letters: Vec<u32>,
    /// The weight that it gains, less the weight that it loses.
    pub(super) gain: i64,
}

#[derive(Clone, Copy)]
struct Draft {
    node: u32,
    gain: i64,
    /// The gain in `UNIT`s, with the costs of letters and with noise.
    score: i64,
    /// The score less a guess at what its repairs will lose.
    rank: i64,
    /// Its last entry in the trail, and where its matches are.
    trail: u32,
    matches: usize,
    /// A letter that it has taken since, or `NONE`.
    letter: u32,
}

/// The best drafts of one column and one length. The valid one has a place of its own, since one
/// that needs repairs may only look better. More of them were worth less than more steps.
#[derive(Clone, Copy, Default)]
struct Rivals {
    valid: Option<Draft>,
    broken: Option<Draft>,
}

struct Beam<'a> {
    lattice: &'a Lattice,
    repair_cost: i64,
    /// By growth, from the lowest.
    rivals: Vec<Rivals>,
}

impl Beam<'_> {
    #[inline]
    fn offer(&mut self, growth: usize, draft: Draft) {
        let Some(node) = self.lattice.nodes.get(draft.node as usize) else { return };
        let Rivals { valid, broken } = &mut self.rivals[growth];
        let best = if node.repairs == 0 { valid } else { broken };
        let rank = draft.score - self.repair_cost * i64::from(node.repairs);
        if node.repairs < HOPELESS && best.is_none_or(|best| rank > best.rank) {
            *best = Some(Draft { rank, ..draft });
        }
    }
}

/// The best that it finds for the `stretch` of which the lattice and the needs were made.
pub(super) fn search(
    stretch: &[u32],
    lattice: &Lattice,
    needs: &mut Needs,
    sigma: usize,
    aim: &Aim,
    random: &mut Random,
) -> Option<Rewrite> {
    let (lowest, lengths) = (*aim.growths.start(), aim.growths.clone().count());
    // A repair is taken to lose half of the weight that the stretch holds for each of its letters.
    let repair_cost = UNIT * needs.weight_held / (2 * stretch.len().max(1) as i64);
    let [mut here, mut next] =
        [(); 2].map(|()| Beam { lattice, repair_cost, rivals: vec![Rivals::default(); lengths] });
    let start =
        Draft { node: 0, gain: 0, score: 0, rank: 0, trail: NONE, matches: 0, letter: NONE };
    here.offer(lowest.unsigned_abs(), start);

    // Each entry is the one before it, and a letter.
    let mut trail: Vec<(u32, u32)> = Vec::new();
    // The matches of this column's drafts follow those of the last column's.
    let mut store = Vec::from_iter(needs.start());
    let (mut gains, mut best) = (vec![0; sigma], None::<Draft>);
    let mut chance = || random.below(2 * aim.noise as usize + 1) as i64 - aim.noise;
    for column in 0..=stretch.len() {
        let old = store.len();
        for growth in 0..lengths {
            let Rivals { valid, broken } = std::mem::take(&mut here.rivals[growth]);
            for mut draft in [valid, broken].into_iter().flatten() {
                let at = store.len();
                store.extend_from_within(draft.matches..draft.matches + needs.size);
                let matches = &mut store[at..];
                if draft.letter != NONE {
                    needs.advance(matches, draft.letter);
                    trail.push((draft.trail, draft.letter));
                    draft.trail = trail.len() as u32 - 1;
                }
                let node = &lattice.nodes[draft.node as usize];
                let edited = |node, letter, matches, gain: i64, extra: i64| {
                    let score = draft.score + UNIT * gain + extra;
                    Draft { node, letter, matches, gain: draft.gain + gain, score, ..draft }
                };
                needs.work += (40 + 2 * needs.size) as u64;

                if growth + 1 < lengths {
                    gains.fill(0);
                    let count = needs.gains(matches, column, &mut gains);
                    let edges = lattice.insertions(node);
                    for edge in edges {
                        let (gain, extra) =
                            (gains[edge.letter as usize], chance() - aim.letter_cost);
                        here.offer(
                            growth + 1,
                            edited(edge.to, edge.letter, at, gain.into(), extra),
                        );
                    }
                    needs.work += (count + 3 * edges.len()) as u64;
                }
                if let Some(&letter) = stretch.get(column) {
                    next.offer(growth, edited(node.kept, letter, at - old, 0, 0));
                    if growth > 0 && node.deleted != NONE {
                        let (gain, extra) =
                            (-needs.loss(matches, column), chance() + aim.letter_cost);
                        next.offer(growth - 1, edited(node.deleted, NONE, at - old, gain, extra));
                    }
                } else if node.repairs == 0
                    && lowest + growth as isize <= aim.most_growth
                    && best.is_none_or(|best| draft.score > best.score)
                {
                    best = Some(draft);
                }
            }
        }
        store.drain(..old);
        std::mem::swap(&mut here, &mut next);
    }
    let best = best?;
    let entry = |at: u32| trail.get(at as usize);
    let entries = std::iter::successors(entry(best.trail), |&&(before, _)| entry(before));
    let mut letters = Vec::from_iter(entries.map(|&(_, letter)| letter));
    letters.reverse();
    Some(Rewrite { letters, gain: best.gain })
}
