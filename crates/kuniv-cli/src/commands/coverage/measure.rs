//! From the words, and perhaps a log, to their coverage.

use std::num::NonZero;

use anyhow::Result;
use kuniv::{Audit, Contributions, CoverageError, Model, Orderings, Tally};

use super::counting::Counting;
use super::each_k::EachK;
use crate::run::whole_set::WordSet;

/// The library has no map of more letters.
const MOST_MAPPED: usize = 512;

pub type Measured = kuniv::Coverage<u32>;

pub struct Wants {
    pub k: Option<NonZero<usize>>,
    pub own: Keep,
    pub log: Keep,
    /// Whether pairs are counted for a map, whatever k is.
    pub map: bool,
    /// Whether results name the words that break each rule, even if all are forbidden words.
    pub breaches: bool,
}

/// What a result keeps beside its set.
#[derive(Clone, Copy)]
pub struct Keep {
    pub counts: bool,
    pub shorter: bool,
}

pub struct Measurement {
    /// By ascending k. There is one at least.
    pub results: Vec<Measured>,
    pub pairs: Option<Measured>,
}

impl Measurement {
    /// The results with all the shorter ones that they have.
    pub fn all_lengths(&self) -> Vec<Measured> {
        let longest = self.results.last().expect("there is one at least");
        let mut all = Vec::from_iter((1..=longest.k()).rev().map_while(|k| longest.at(k)));
        all.reverse();
        all
    }
}

/// The first pass over the words: a tally, or an audit, which has a second.
pub trait Pass<'a>: Sized {
    type Next;

    fn start(orderings: &Orderings<u32>, counting: &'a Counting, k: usize) -> Self;
    fn tally(&mut self) -> &mut Tally<'a, u32>;
    fn finish(self, log: Option<&Measured>) -> Result<(Measured, Self::Next), CoverageError>;
}

impl<'a> Pass<'a> for Tally<'a, u32> {
    type Next = ();

    fn start(orderings: &Orderings<u32>, counting: &'a Counting, k: usize) -> Self {
        orderings.tally().progress(counting.hook(k))
    }

    fn tally(&mut self) -> &mut Self {
        self
    }

    fn finish(self, log: Option<&Measured>) -> Result<(Measured, ()), CoverageError> {
        Ok((log.into_iter().try_fold(self.finish()?, Measured::against)?, ()))
    }
}

impl<'a> Pass<'a> for Audit<'a, u32> {
    type Next = Contributions<'a, u32>;

    fn start(orderings: &Orderings<u32>, counting: &'a Counting, k: usize) -> Self {
        orderings.audit().progress(counting.hook(k))
    }

    fn tally(&mut self) -> &mut Tally<'a, u32> {
        self.as_tally()
    }

    fn finish(self, log: Option<&Measured>) -> Result<(Measured, Self::Next), CoverageError> {
        let second_pass = log.into_iter().try_fold(self.finish()?, Contributions::against)?;
        Ok((second_pass.coverage().clone(), second_pass))
    }
}

/// The work on INPUT, or on the log.
struct Side<'a, P> {
    each_k: EachK<P>,
    pairs: Option<Tally<'a, u32>>,
}

impl<'a, P: Pass<'a>> Side<'a, P> {
    fn new(wants: &Wants, keep: Keep, counting: &'a Counting, words: &WordSet) -> Self {
        let start = |k, mut orderings: Orderings<u32>| {
            if wants.breaches && !words.scope.rules.forbidden.is_empty() {
                orderings = orderings.model(Model::default());
            }
            // Without -k, each shorter length is measured anyway.
            let shorter = keep.shorter && wants.k.is_some();
            P::start(&orderings.counts(keep.counts).shorter(shorter), counting, k)
        };
        let pairs =
            wants.map.then(|| Tally::start(&words.scope.orderings(2).counts(true), counting, 2));
        Self { each_k: EachK::new(wants.k, words, start), pairs }
    }

    fn add(&mut self, id: &str, word: &[u32], words: &WordSet) -> Result<()> {
        // A map is no reason to fail. Where pairs cannot be counted, it goes without its shades.
        let sigma = words.declared.as_ref().map_or(words.lexicon.names().len(), Vec::len);
        self.pairs
            .take_if(|pairs| sigma > MOST_MAPPED || pairs.add_numbered(Some(id), word).is_err());
        self.each_k.add(words, |pass| pass.tally().add_numbered(Some(id), word))
    }

    fn add_letters(&mut self, letters: &[u32]) {
        let tallies = self.each_k.work().map(P::tally).chain(&mut self.pairs);
        tallies.for_each(|tally| tally.add_letters(letters));
    }
}

/// Reads all the words. Each result comes with what is left of its pass.
pub fn measure<'a, P: Pass<'a>>(
    wants: &Wants,
    counting: &'a Counting,
    words: &mut WordSet,
) -> Result<(Measurement, Vec<P::Next>)> {
    let (mut own, mut word) = (Side::<P>::new(wants, wants.own, counting, words), Vec::new());
    while let Some(record) = words.next(&mut word)? {
        own.add(record.id(), &word, words)?;
    }
    let (mut logs, mut log_pairs) = (Vec::new(), None);
    if words.log.is_some() {
        let mut log = Side::<Tally<'_, u32>>::new(wants, wants.log, counting, words);
        while let Some(record) = words.next_in_log(&mut word)? {
            log.add(record.id(), &word, words)?;
        }
        // What is possible depends on the alphabet, so both sides get the letters of both.
        let letters = Vec::from_iter(0..words.lexicon.names().len() as u32);
        own.add_letters(&letters);
        log.add_letters(&letters);
        logs = counting.show(|| log.each_k.finish(words, |_, tally| tally.finish()))?;
        log_pairs = log.pairs.and_then(|pairs| pairs.finish().ok());
        own.each_k.stop_at(logs.last().map_or(0, Measured::k));
        own.pairs.take_if(|_| log_pairs.is_none());
    }
    let finish = |k, pass: P| pass.finish(logs.iter().find(|log| log.k() == k));
    let (results, rest): (Vec<_>, _) =
        counting.show(|| own.each_k.finish(words, finish))?.into_iter().unzip();
    let pairs = own.pairs.and_then(|pairs| Pass::finish(pairs, log_pairs.as_ref()).ok());

    let mut stacked = Vec::<Measured>::new();
    for result in results.into_iter().map(|result| in_order(result, words)) {
        stacked.push(match stacked.last() {
            Some(shorter) => shorter.clone().below(result),
            None => result,
        });
    }
    Ok((
        Measurement { results: stacked, pairs: pairs.map(|(pairs, ())| in_order(pairs, words)) },
        rest,
    ))
}

/// An alphabet that nobody declared is sorted, as in the other commands.
fn in_order(result: Measured, words: &WordSet) -> Measured {
    let name = |number: &u32| words.lexicon.name(*number);
    if result.is_declared() { result } else { result.sorted_by(|a, b| name(a).cmp(name(b))) }
}
