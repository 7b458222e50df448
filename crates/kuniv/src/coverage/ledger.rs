//! The coverage of a stream of coded words.
//!
//! Words wait in a batch before they enter the set. That way equal words are walked once, the
//! alphabet is mostly known before the set is laid out, and one word alone never needs a set.

use foldhash::HashMap;
use num_bigint::BigUint;

use super::constraints::Constraints;
use super::count;
use super::error::{CoverageError, Result};
use super::pairs::Followers;
use super::regions::{Regions, Rest};
use super::set::{Layout, Set};
use super::walk::Skeleton;
use crate::base::job::Job;

/// The size of a full batch, in letters. A word counts for `WORD_OVERHEAD` more than it has.
const BATCH: usize = 1 << 20;
const WORD_OVERHEAD: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arrival {
    /// How many words came before the first copy of this one.
    pub(crate) after: usize,
    pub(crate) is_repeated: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Ledger {
    pub(crate) rules: Constraints,
    pub(crate) sigma: usize,
    /// The number of possible orderings, and the size of alphabet that it was counted for.
    possible: Option<(usize, BigUint)>,
    pub(crate) words: usize,
    pub(crate) followers: Followers,
    batch: HashMap<Box<[u32]>, Arrival>,
    batch_size: usize,
    /// The orderings of the words that have left the batch, and some that are not possible.
    pub(crate) set: Option<Set>,
    /// The possible orderings in `set`.
    pub(crate) covered: u64,
    /// The corners of the curve of `covered` against the number of words.
    pub(crate) growth: Vec<(usize, u64)>,
    /// The orderings that two words or more hold, if `counts_shared`.
    pub(crate) shared: Option<Set>,
    pub(crate) counts_shared: bool,
    /// Past the limit only the alphabet is followed, to tell at the end which k would fit it.
    is_past_limit: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Counts {
    pub(crate) possible: BigUint,
    pub(crate) covered: BigUint,
}

impl Ledger {
    pub(crate) fn new(rules: Constraints) -> Self {
        Self {
            rules,
            sigma: 0,
            possible: None,
            words: 0,
            followers: Followers::default(),
            batch: HashMap::default(),
            batch_size: 0,
            set: None,
            covered: 0,
            growth: vec![(0, 0)],
            shared: None,
            counts_shared: false,
            is_past_limit: false,
        }
    }

    pub(crate) fn grow(&mut self, sigma: usize) {
        self.sigma = sigma;
        self.followers.grow(sigma);
    }

    pub(crate) fn add(&mut self, word: &[u32], job: Job<'_>) -> Result<()> {
        if self.rules.k == 0 {
            return Err(CoverageError::ZeroK);
        }
        self.words += 1;
        if let Some(arrival) = self.batch.get_mut(word) {
            arrival.is_repeated = true;
            return Ok(());
        }
        self.followers.add(word);
        self.enqueue(word, self.words - 1, job)
    }

    pub(crate) fn enqueue(&mut self, word: &[u32], after: usize, job: Job<'_>) -> Result<()> {
        if word.len() < self.rules.k || self.is_past_limit {
            return Ok(());
        }
        if self.batch_size >= BATCH && !self.batch.contains_key(word) {
            self.is_past_limit = self.rules.check_limit(self.sigma).is_err();
            if self.is_past_limit {
                return Ok(());
            }
            self.flush(job)?;
        }
        self.batch.entry(word.into()).or_insert(Arrival { after, is_repeated: false });
        self.batch_size += word.len() + WORD_OVERHEAD;
        Ok(())
    }

    /// Whether the words so far need a set: whether two different ones hold an ordering.
    pub(crate) fn needs_set(&self) -> bool {
        self.set.is_some() || self.batch.len() > 1 || self.is_past_limit
    }

    /// The one word that holds orderings, if there is no set.
    pub(crate) fn lone_word(&self) -> Option<(&[u32], Arrival)> {
        self.batch.iter().next().map(|(word, arrival)| (&word[..], *arrival))
    }

    fn possible(&mut self, job: Job<'_>) -> Result<BigUint> {
        let count = match self.possible.take() {
            Some((sigma, count)) if sigma == self.sigma => count,
            _ => count::possible(&self.rules, self.sigma, job.part(0.0))?,
        };
        self.possible = Some((self.sigma, count.clone()));
        Ok(count)
    }

    /// Moves the batch into the set.
    pub(crate) fn flush(&mut self, job: Job<'_>) -> Result<()> {
        self.rules.check_limit(self.sigma)?;
        let possible = self.possible(job)?;
        let possible = u64::try_from(possible).expect("the limit is far below 2^64");
        let mut batch = Vec::from_iter(self.batch.drain());
        batch.sort_unstable_by_key(|(_, arrival)| arrival.after);
        self.batch_size = 0;

        let layout = Layout::new(self.rules.k, self.sigma);
        self.set.get_or_insert_with(|| Set::new(layout)).widen(self.sigma)?;
        if self.counts_shared {
            self.shared.get_or_insert_with(|| Set::new(layout)).widen(self.sigma)?;
        }
        // The first few words may cover everything, so the rounds start small.
        let mut done = 0;
        while done < batch.len() && (self.covered < possible || self.counts_shared) {
            let round = &batch[done..batch.len().min(4 * done + 1)];
            self.enter(round, job.part(round.len() as f64 / batch.len() as f64))?;
            done += round.len();
        }
        Ok(())
    }

    /// Adds the orderings of words, which come in the order of their arrival.
    fn enter(&mut self, words: &[(Box<[u32]>, Arrival)], job: Job<'_>) -> Result<()> {
        let Self { rules, set, shared, covered, growth, .. } = self;
        let set = set.as_mut().expect("a flush has laid it out");
        let (layout, mut skeleton) = (set.layout, Skeleton::default());
        let skeletons = Vec::from_iter(words.iter().map(|(word, _)| skeleton.of(word, rules.k)));
        let whole = |word: usize| Rest {
            word,
            letters: &skeletons[word],
            is_repeated: words[word].1.is_repeated,
        };
        let rests = Vec::from_iter((0..words.len()).map(whole));
        let mut gains = vec![0; words.len()];
        Regions::new(rules, layout).walk(&rests, job, &mut |rest, number, page| {
            let new = set.add(number, page)?;
            if !new.is_empty() {
                gains[rest.word] += rules.sift(layout, number, new).count();
            }
            if let Some(shared) = shared {
                let again = if rest.is_repeated { *page } else { page.without(&new) };
                if !again.is_empty() {
                    shared.add(number, &again)?;
                }
            }
            Ok(())
        })?;
        for ((_, arrival), gain) in words.iter().zip(gains).filter(|(_, gain)| *gain > 0) {
            mark(growth, arrival.after, *covered);
            *covered += gain;
            mark(growth, arrival.after + 1, *covered);
        }
        Ok(())
    }

    /// Counts what the words so far cover. Afterwards there is a set or a lone word, not both.
    pub(crate) fn settle(&mut self, job: Job<'_>) -> Result<Counts> {
        let (k, sigma) = (self.rules.k, self.sigma);
        if self.rules.distinct && k > sigma && sigma > 0 {
            return Err(CoverageError::TooFewLetters { k, alphabet_size: sigma });
        }
        if self.needs_set() {
            self.rules.check_limit(sigma)?;
        }
        let possible = self.possible(job)?;
        if possible == BigUint::ZERO && sigma > 0 {
            return Err(CoverageError::NothingPossible { k });
        }
        if !self.needs_set() {
            match self.count_lone_word(job) {
                Err(CoverageError::TooManyCases { .. })
                    if self.rules.check_limit(sigma).is_ok() => {}
                covered => return Ok(Counts { possible, covered: covered? }),
            }
        }
        self.flush(job)?;
        mark(&mut self.growth, self.words, self.covered);
        Ok(Counts { possible, covered: self.covered.into() })
    }

    fn count_lone_word(&mut self, job: Job<'_>) -> Result<BigUint> {
        let Some((word, arrival)) = self.batch.drain().next() else { return Ok(BigUint::ZERO) };
        let word = Skeleton::default().of(&word, self.rules.k);
        self.batch.insert(word.clone(), arrival);
        count::in_word(&self.rules, self.sigma, &word, job)
    }

    /// Adds the words of a settled ledger, in which `c` stands for this one's `rename[c]`.
    pub(crate) fn unite(&mut self, other: &Self, rename: &[u32], job: Job<'_>) -> Result<()> {
        self.followers.unite(&other.followers, rename);
        if let Some((word, arrival)) = other.lone_word() {
            let word = Vec::from_iter(word.iter().map(|&letter| rename[letter as usize]));
            self.enqueue(&word, self.words + arrival.after, job)?;
        } else if let Some(theirs) = &other.set {
            self.flush(job)?;
            mark(&mut self.growth, self.words, self.covered);
            self.set.as_mut().expect("a flush leaves a set").unite(theirs, rename)?;
            self.recount();
            if self.words == 0 {
                self.growth.clone_from(&other.growth);
            }
        }
        self.words = self.words.saturating_add(other.words);
        Ok(())
    }

    /// What the word after the first `words` added to the set.
    pub(crate) fn gain(&self, words: usize) -> u64 {
        let covered_by =
            |words| self.growth[self.growth.partition_point(|&(at, _)| at <= words) - 1].1;
        covered_by(words + 1) - covered_by(words)
    }

    pub(crate) fn recount(&mut self) {
        let Some(set) = &self.set else { return };
        let count = |(number, page): (_, &_)| self.rules.sift(set.layout, number, *page).count();
        self.covered = set.pages().map(count).sum();
    }
}

fn mark(growth: &mut Vec<(usize, u64)>, words: usize, covered: u64) {
    if growth.last() != Some(&(words, covered)) {
        growth.push((words, covered));
    }
}
