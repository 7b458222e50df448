//! The coverage of a stream of coded words.
//!
//! Words wait in a batch before they enter the set. That way equal words are walked once, the
//! alphabet is mostly known before the set is laid out, and one word alone never needs a set.

use foldhash::HashMap;
use num_bigint::BigUint;

use super::census::{Census, FEW, Holder};
use super::constraints::Constraints;
use super::count;
use super::error::{CoverageError, Result};
use super::pairs::Followers;
use super::regions::{Regions, Rest};
use super::set::{Layout, Page, Set, key_at};
use super::walk::Skeleton;
use crate::base::job::Job;

/// The size of a full batch, in letters. A word counts for `WORD_OVERHEAD` more than it has.
const BATCH: usize = 1 << 20;
const WORD_OVERHEAD: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arrival {
    /// How many words came before the first copy of this one.
    pub(crate) after: usize,
    pub(crate) copies: usize,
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
    /// The words that hold each ordering of `set`, if they are counted.
    pub(crate) census: Option<Census>,
    /// For a census, the first few copies of each word of the batch, by its `after`.
    waiting: HashMap<usize, Vec<Holder>>,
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
            census: None,
            waiting: HashMap::default(),
            is_past_limit: false,
        }
    }

    /// Has a new ledger count the words that hold each ordering.
    pub(crate) fn take_census(&mut self) {
        self.census = Some(Census::new(self.layout()));
    }

    pub(crate) fn layout(&self) -> Layout {
        Layout::new(self.rules.k, self.sigma)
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
            arrival.copies += 1;
            return Ok(());
        }
        self.followers.add(word);
        self.enqueue(word, self.words - 1, job)
    }

    /// [`add`](Self::add) for a ledger that may have a census.
    pub(crate) fn add_with_id(
        &mut self,
        word: &[u32],
        id: Option<&str>,
        job: Job<'_>,
    ) -> Result<()> {
        self.add(word, job)?;
        if self.census.is_some()
            && let Some(arrival) = self.batch.get(word)
            && arrival.copies <= FEW
        {
            let holder = Holder { number: self.words - 1, id: id.map(Into::into) };
            self.waiting.entry(arrival.after).or_default().push(holder);
        }
        Ok(())
    }

    pub(crate) fn enqueue(&mut self, word: &[u32], after: usize, job: Job<'_>) -> Result<()> {
        if word.len() < self.rules.k || self.is_past_limit {
            return Ok(());
        }
        // What a word adds is counted as it enters, so it waits while that may still change.
        if self.batch_size >= BATCH
            && !self.batch.contains_key(word)
            && !self.rules.may_yield(self.sigma)
        {
            self.is_past_limit = self.rules.check_limit(self.sigma).is_err();
            if self.is_past_limit {
                return Ok(());
            }
            self.flush(job)?;
        }
        self.batch.entry(word.into()).or_insert(Arrival { after, copies: 1 });
        self.batch_size += word.len() + WORD_OVERHEAD;
        Ok(())
    }

    /// Whether the words so far need a set: whether two different ones hold an ordering. A
    /// census needs one for the first.
    pub(crate) fn needs_set(&self) -> bool {
        let most_without = usize::from(self.census.is_none());
        self.set.is_some() || self.batch.len() > most_without || self.is_past_limit
    }

    /// The one word that holds orderings, if there is no set.
    pub(crate) fn lone_word(&self) -> Option<(&[u32], Arrival)> {
        self.batch.iter().next().map(|(word, arrival)| (&word[..], *arrival))
    }

    fn possible(&mut self, job: Job<'_>) -> Result<BigUint> {
        if self.rules.prepare(self.sigma, job.part(0.0))? {
            let before = self.covered;
            self.recount();
            if self.covered != before {
                self.regrow();
            }
        }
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

        let layout = self.layout();
        let set = self.set.get_or_insert_with(|| Set::new(layout));
        if let Some(census) = self.census.as_mut().filter(|census| census.layout != layout) {
            *census = census.of(set, self.sigma);
        }
        set.widen(self.sigma)?;
        if self.counts_shared {
            self.shared.get_or_insert_with(|| Set::new(layout)).widen(self.sigma)?;
        }
        // The first few words may cover everything, so the rounds start small.
        let needs_all =
            self.counts_shared || self.census.is_some() || self.rules.may_yield(self.sigma);
        let mut done = 0;
        while done < batch.len() && (self.covered < possible || needs_all) {
            let round = &batch[done..batch.len().min(4 * done + 1)];
            self.enter(round, job.part(round.len() as f64 / batch.len() as f64))?;
            done += round.len();
        }
        Ok(())
    }

    /// Adds the orderings of words, which come in the order of their arrival.
    fn enter(&mut self, words: &[(Box<[u32]>, Arrival)], job: Job<'_>) -> Result<()> {
        let Self { rules, sigma, set, shared, census, waiting, covered, growth, .. } = self;
        let set = set.as_mut().expect("a flush has laid it out");
        let (layout, mut skeleton) = (set.layout, Skeleton::default());
        let skeletons = Vec::from_iter(words.iter().map(|(word, _)| skeleton.of(word, rules.k)));
        let whole = |word: usize| Rest {
            word,
            letters: &skeletons[word],
            is_repeated: words[word].1.copies > 1,
        };
        let rests = Vec::from_iter((0..words.len()).map(whole));
        let mut gains = vec![0; words.len()];
        let copies = |(_, arrival): &(_, Arrival)| waiting.remove(&arrival.after);
        let first_copies = Vec::from_iter(words.iter().map_while(copies));
        Regions::new(&rules.lasting(*sigma), layout, census.is_none()).walk(
            &rests,
            job,
            &mut |rest, number, page| {
                let new = set.add(number, page)?;
                if !new.is_empty() {
                    gains[rest.word] += rules.sift(layout, number, new).count();
                }
                if let Some(census) = census {
                    census.add(number, page, words[rest.word].1.copies, &first_copies[rest.word]);
                }
                if let Some(shared) = shared {
                    let again = if rest.is_repeated { *page } else { page.without(&new) };
                    if !again.is_empty() {
                        shared.add(number, &again)?;
                    }
                }
                Ok(())
            },
        )?;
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
        self.lay_out(job)?;
        Ok(Counts { possible, covered: self.covered.into() })
    }

    /// Puts all words so far in a set, unless there are no letters.
    pub(crate) fn lay_out(&mut self, job: Job<'_>) -> Result<()> {
        if self.sigma > 0 {
            self.flush(job)?;
            mark(&mut self.growth, self.words, self.covered);
        }
        Ok(())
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
        if other.census.is_none() {
            self.census = None;
        }
        if let Some((word, arrival)) = other.lone_word() {
            let word = Vec::from_iter(word.iter().map(|&letter| rename[letter as usize]));
            self.enqueue(&word, self.words + arrival.after, job)?;
        } else if let Some(theirs) = &other.set {
            self.lay_out(job)?;
            if let Some((ours, census)) = self.census.as_mut().zip(other.census.as_ref()) {
                ours.unite(census, theirs, rename, self.words);
            }
            self.set.as_mut().expect("a flush leaves a set").unite(theirs, rename)?;
            self.recount();
            if self.words == 0 {
                self.growth.clone_from(&other.growth);
            }
        }
        self.words = self.words.saturating_add(other.words);
        Ok(())
    }

    /// Another settled ledger in this one's codes, with a set. `rename` is as for `unite`.
    pub(crate) fn translated(&self, other: &Self, rename: &[u32], job: Job<'_>) -> Result<Self> {
        let mut copy = Self::new(self.rules.clone());
        copy.grow(self.sigma);
        copy.take_census();
        copy.unite(other, rename, job)?;
        copy.lay_out(job)?;
        Ok(copy)
    }

    /// Keeps of each page what `keep` leaves, given the same page of a translated ledger.
    pub(crate) fn narrow(
        &mut self,
        other: &Self,
        keep: fn(&Page, &Page) -> Page,
        job: Job<'_>,
    ) -> Result<()> {
        self.lay_out(job)?;
        let rows = self.followers.0.iter_mut().zip(&other.followers.0);
        rows.for_each(|(ours, theirs)| *ours = keep(ours, theirs));
        let Some((ours, theirs)) = self.set.as_ref().zip(other.set.as_ref()) else { return Ok(()) };
        let mut kept = Set::new(ours.layout);
        for (number, page) in ours.pages() {
            let page = keep(page, theirs.page(number));
            if !page.is_empty() {
                kept.add(number, &page)?;
            }
        }
        self.census = self.census.take().map(|census| census.of(&kept, self.sigma));
        self.set = Some(kept);
        self.recount();
        self.regrow();
        Ok(())
    }

    /// Makes the curve anew, from the first holder of each ordering if that is known.
    fn regrow(&mut self) {
        let first_holder = |key| Some(self.census.as_ref()?.holders(key)[0].number);
        let mut firsts = Vec::from_iter(self.keys().map_while(first_holder));
        firsts.sort_unstable();
        self.growth = vec![(0, 0)];
        let mut covered = 0;
        for gained in firsts.chunk_by(PartialEq::eq) {
            mark(&mut self.growth, gained[0], covered);
            covered += gained.len() as u64;
            mark(&mut self.growth, gained[0] + 1, covered);
        }
        mark(&mut self.growth, self.words, self.covered);
    }

    /// The keys of the possible orderings in the set, in no fixed order.
    pub(crate) fn keys(&self) -> impl Iterator<Item = u64> {
        self.keys_under(&self.rules)
    }

    pub(crate) fn keys_under(&self, rules: &Constraints) -> impl Iterator<Item = u64> {
        self.set.iter().flat_map(Set::pages).flat_map(|(number, page)| {
            let possible = rules.sift(self.layout(), number, *page);
            possible.places().map(move |place| key_at(number, place))
        })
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
