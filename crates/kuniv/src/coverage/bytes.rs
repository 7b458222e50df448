//! A result as bytes, to save it or to send it to another process.
//!
//! After `MAGIC` come numbers, seven bits to a byte with the lowest first, in the order in which
//! `to_bytes` writes them. A checksum ends it. Totals are not saved, but made anew.
//! Version 1 has no model, and one ledger without its census, and ends there.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::breaches::{Breach, Breaches};
use super::census::{Census, FEW, Holder};
use super::constraints::Constraints;
use super::error::{CoverageError, Result};
use super::ledger::Ledger;
use super::level::Level;
use super::result::Coverage;
use super::set::{Layout, PAGE_BITS, PAGE_SHIFT, Page, Set, key_at};
use crate::Model;
use crate::base::job::{Job, Monitor};
use crate::model::rule::Rule;

const MAGIC: &[u8] = b"kuniv coverage";
const VERSION: usize = 2;

/// A page with this many orderings or more is written bit by bit, and not as a list.
const CROWDED: usize = 48;

const MOST_WORDS: usize = usize::MAX >> 1;

const DAMAGED: CoverageError = CoverageError::Unreadable { why: "it is damaged" };

impl<T> Coverage<T> {
    /// All of this result but the letters of its [`alphabet`](Self::alphabet), which the caller
    /// saves in a way that suits their type. Later versions of this crate will read it.
    ///
    /// ```
    /// use kuniv::{Coverage, Orderings};
    ///
    /// let coverage = Orderings::new(2).coverage(["abc", "cab"].map(str::chars))?;
    /// let copy = Coverage::from_bytes(coverage.alphabet().to_vec(), &coverage.to_bytes())?;
    /// assert!(copy.missing().eq(coverage.missing()));
    /// # Ok::<(), kuniv::CoverageError>(())
    /// ```
    pub fn to_bytes(&self) -> Vec<u8> {
        let Ledger { rules, words, .. } = &self.level().ledger;
        let mut out = Writer(MAGIC.to_vec());
        for size in [VERSION, rules.k, rules.distinct.into(), self.is_declared().into(), *words] {
            out.size(size);
        }
        out.word(&self.order);
        out.size(rules.forbidden.len());
        rules.forbidden.iter().for_each(|word| out.word(word));
        out.size(rules.ruling.is_some().into());
        if let Some(ruling) = &rules.ruling {
            out.model(&ruling.model);
            out.size(self.breaches.is_some().into());
            self.breaches.iter().for_each(|breaches| out.breaches(breaches));
        }
        out.size(self.levels.len());
        for level in self.levels.iter().rev() {
            out.ledger(&level.ledger);
            out.size(level.log.is_some().into());
            if let Some(log) = &level.log {
                out.size(log.ledger.words);
                out.ledger(&log.ledger);
            }
        }
        let checksum = checksum(&out.0);
        out.0.extend(checksum);
        out.0
    }

    /// The result that gave these [bytes](Self::to_bytes), with `alphabet` for its letters.
    pub fn from_bytes(alphabet: Vec<T>, bytes: &[u8]) -> Result<Self> {
        let unreadable = |why| CoverageError::Unreadable { why };
        let (body, sum) = bytes.split_last_chunk().ok_or(DAMAGED)?;
        let mut input = Reader(body.strip_prefix(MAGIC).ok_or(unreadable("it starts wrongly"))?);
        let version = input.size()?;
        if !(1..=VERSION).contains(&version) {
            return Err(unreadable("a later version of kuniv wrote it"));
        }
        require(*sum == checksum(body))?;

        let k = input.size()?;
        let distinct = input.flag()?;
        let is_declared = input.flag()?;
        let words = input.below(MOST_WORDS)?;
        let order = input.word(u32::MAX as usize)?;
        let sigma = order.len();
        if sigma != alphabet.len() {
            return Err(unreadable("its alphabet has another size"));
        }
        let mut codes = order.clone();
        codes.sort_unstable();
        require(k > 0 && codes.into_iter().eq(0..sigma as u32))?;
        let forbidden = (0..input.size()?).map(|_| input.word(sigma)).collect::<Result<_>>()?;

        let (mut rules, mut breaches) = (Constraints::new(k, distinct, forbidden), None);
        if version > 1 && input.flag()? {
            let model = input.model(sigma)?;
            breaches = input.flag()?.then(|| input.breaches(&model, words)).transpose()?;
            rules = Constraints::under(k, distinct, model);
        }
        let monitor = Monitor::default();
        let count = if version == 1 { 1 } else { input.size()? };
        require(count == 1 || count == k)?;
        let mut levels = Vec::new();
        for k in (k + 1 - count..=k).rev() {
            let mut rules = rules.with_k(k);
            rules.prepare(sigma, monitor.serial_job())?;
            let level = |input: &mut Reader<'_>, words| {
                let mut ledger = Ledger::new(rules.clone());
                ledger.words = words;
                ledger.grow(sigma);
                input.ledger(&mut ledger, monitor.serial_job())?;
                if version > 1 && input.flag()? {
                    ledger.census = Some(input.census(&ledger)?);
                }
                Level::settle(ledger, monitor.serial_job())
            };
            let mut own = level(&mut input, words)?;
            if version > 1 && input.flag()? {
                let words = input.below(MOST_WORDS)?;
                let log = level(&mut input, words)?;
                let is_within = own
                    .ledger
                    .keys()
                    .all(|key| log.ledger.set.as_ref().is_some_and(|set| set.has(key)));
                require(
                    is_within
                        && own.ledger.lone_word().is_none()
                        && log.ledger.lone_word().is_none(),
                )?;
                own = own.against(log);
            }
            levels.push(Ok(own));
        }
        require(input.0.is_empty())?;
        Ok(Self {
            letters: alphabet,
            order,
            is_declared,
            breaches: breaches.map(Arc::new),
            levels: Level::stack(levels.into_iter())?,
        })
    }
}

fn require(holds: bool) -> Result<()> {
    if holds { Ok(()) } else { Err(DAMAGED) }
}

fn saved_keys(ledger: &Ledger) -> Vec<u64> {
    let mut keys = Vec::from_iter(ledger.keys_under(&ledger.rules.lasting(ledger.sigma)));
    keys.sort_unstable();
    keys
}

/// The 64-bit FNV-1a hash.
fn checksum(bytes: &[u8]) -> [u8; 8] {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, step).to_le_bytes()
}

struct Writer(Vec<u8>);

impl Writer {
    fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    fn size(&mut self, size: usize) {
        self.number(size as u64);
    }

    fn word(&mut self, word: &[u32]) {
        self.size(word.len());
        word.iter().for_each(|&code| self.number(code.into()));
    }

    fn text(&mut self, text: Option<&str>) {
        self.size(text.map_or(0, |text| text.len() + 1));
        self.0.extend(text.unwrap_or_default().bytes());
    }

    fn model(&mut self, model: &Model<u32>) {
        self.word(model.letters());
        self.size(model.names().len());
        for (rule, name) in model.language.rules.iter().zip(model.names()) {
            self.word(&rule.kind_as_numbers());
            self.word(&rule.letters);
            self.text(Some(name));
        }
    }

    fn breaches(&mut self, breaches: &Breaches) {
        self.size(breaches.invalid);
        for breach in &breaches.rules {
            self.size(breach.words);
            for holder in &breach.first {
                self.size(holder.number);
                self.text(holder.id());
            }
        }
    }

    fn page(&mut self, page: &Page) {
        let count = CROWDED.min(page.count() as usize);
        self.size(count);
        if count == CROWDED {
            return self.0.extend(page.0.iter().flat_map(|word| word.to_le_bytes()));
        }
        let mut previous = 0;
        for place in page.places() {
            self.size(place - previous);
            previous = place;
        }
    }

    fn ledger(&mut self, ledger: &Ledger) {
        let Ledger { rules, followers, set, growth, census, .. } = ledger;
        followers.0.iter().for_each(|page| self.page(page));
        self.size(set.is_some().into());
        match set {
            Some(set) => {
                self.set(&rules.lasting(ledger.sigma), set);
                self.size(growth.len() - 1);
                for step in growth.windows(2) {
                    self.size(step[1].0 - step[0].0);
                    self.number(step[1].1 - step[0].1);
                }
            }
            None => {
                let lone_word = ledger.lone_word();
                self.word(lone_word.map_or(&[], |(word, _)| word));
                self.size(lone_word.map_or(0, |(_, arrival)| arrival.after));
            }
        }
        self.size(census.is_some().into());
        census.iter().for_each(|census| self.census(census, ledger));
    }

    /// The count and the holders of each ordering of the set. An id follows a word's first mention.
    fn census(&mut self, census: &Census, ledger: &Ledger) {
        let mut mentioned = HashSet::default();
        for key in saved_keys(ledger) {
            self.size(census.count(key));
            for holder in census.holders(key) {
                self.size(holder.number);
                if mentioned.insert(holder.number) {
                    self.text(holder.id());
                }
            }
        }
    }

    fn set(&mut self, rules: &Constraints, set: &Set) {
        let mut numbers = Vec::from_iter(set.pages().map(|(number, _)| number));
        numbers.sort_unstable();
        self.size(numbers.len());
        let mut previous = 0;
        for number in numbers {
            self.number(number - previous);
            self.page(&rules.sift(set.layout, number, *set.page(number)));
            previous = number;
        }
    }
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (bytes, rest) = self.0.split_first_chunk().ok_or(DAMAGED)?;
        self.0 = rest;
        Ok(*bytes)
    }

    fn number(&mut self) -> Result<u64> {
        let mut number = 0;
        for shift in (0..64).step_by(7) {
            let [byte] = self.bytes()?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(DAMAGED)
    }

    fn size(&mut self) -> Result<usize> {
        self.number()?.try_into().map_err(|_| DAMAGED)
    }

    fn below(&mut self, bound: usize) -> Result<usize> {
        Some(self.size()?).filter(|&size| size < bound).ok_or(DAMAGED)
    }

    fn flag(&mut self) -> Result<bool> {
        Ok(self.below(2)? == 1)
    }

    fn text(&mut self) -> Result<Option<Arc<str>>> {
        let Some(length) = self.size()?.checked_sub(1) else { return Ok(None) };
        let id = self.0.split_off(..length).ok_or(DAMAGED)?;
        Ok(Some(str::from_utf8(id).map_err(|_| DAMAGED)?.into()))
    }

    fn model(&mut self, sigma: usize) -> Result<Model<u32>> {
        let letters = self.word(sigma)?;
        let mut model = Model::default().with_letters(letters.iter().copied());
        require(model.letters() == letters)?;
        for _ in 0..self.size()? {
            let rule = Rule::from_numbers(&self.word(usize::MAX)?, self.word(letters.len())?);
            model.extend([(rule.ok_or(DAMAGED)?, self.text()?.map(|name| name.to_string()))]);
        }
        Ok(model)
    }

    fn breaches(&mut self, model: &Model<u32>, words: usize) -> Result<Breaches> {
        let invalid = self.below(words + 1)?;
        let breach = |rule: &str| {
            let count = self.below(invalid + 1)?;
            let holder = |_| Ok(Holder { number: self.below(words)?, id: self.text()? });
            let first = (0..count.min(FEW)).map(holder).collect::<Result<_>>()?;
            Ok(Breach { rule: rule.into(), words: count, first })
        };
        Ok(Breaches { invalid, rules: model.names().map(breach).collect::<Result<_>>()? })
    }

    /// Fills a ledger that knows its alphabet and its number of words.
    fn ledger(&mut self, ledger: &mut Ledger, job: Job<'_>) -> Result<()> {
        let (sigma, words) = (ledger.sigma, ledger.words);
        for row in &mut ledger.followers.0 {
            *row = self.page()?;
            require(row.places().all(|letter| letter < sigma))?;
        }
        if self.flag()? {
            ledger.set = Some(self.set(&ledger.rules, sigma)?);
            ledger.recount();
            ledger.growth = self.growth((words, ledger.covered))?;
            return Ok(());
        }
        let word = self.word(sigma)?;
        let after = self.below(if word.is_empty() { 1 } else { words })?;
        ledger.enqueue(&word, after, job)
    }

    fn census(&mut self, ledger: &Ledger) -> Result<Census> {
        require(ledger.lone_word().is_none())?;
        let (mut census, mut ids) = (Census::new(ledger.layout()), HashMap::default());
        for key in saved_keys(ledger) {
            let count = self.below(ledger.words + 1)?;
            require(count > 0)?;
            let mut holder = || {
                let number = self.below(ledger.words)?;
                let id = match ids.entry(number) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => new.insert(self.text()?),
                };
                Ok(Holder { number, id: id.clone() })
            };
            let holders = (0..count.min(FEW)).map(|_| holder()).collect::<Result<Vec<_>>>()?;
            census.add_one(key, count, &holders);
        }
        Ok(census)
    }

    fn word(&mut self, sigma: usize) -> Result<Vec<u32>> {
        (0..self.size()?).map(|_| Ok(self.below(sigma)? as u32)).collect()
    }

    fn page(&mut self) -> Result<Page> {
        let (mut page, mut place) = (Page::EMPTY, 0);
        let count = self.below(CROWDED + 1)?;
        if count == CROWDED {
            for word in &mut page.0 {
                *word = u64::from_le_bytes(self.bytes()?);
            }
            return Ok(page);
        }
        for _ in 0..count {
            place += self.below(PAGE_BITS - place)?;
            page.set(place);
        }
        Ok(page)
    }

    fn set(&mut self, rules: &Constraints, sigma: usize) -> Result<Set> {
        require(rules.check_limit(sigma).is_ok() && (!rules.distinct || rules.k <= sigma))?;
        let layout = Layout::new(rules.k, sigma);
        let mut letters = Vec::new();
        let mut is_ordering = |key: u64| {
            layout.spell(key, &mut letters);
            layout.key(&letters) == key && letters.iter().all(|&code| (code as usize) < sigma)
        };
        // A page's highest key vouches for the letters that its number has a part in. For the
        // letters that lie wholly within a page, one mask serves all pages.
        let within = 1 << (PAGE_SHIFT / layout.bits * layout.bits);
        let mut valid = Page::EMPTY;
        let valid_places = (0..PAGE_BITS).filter(|place| is_ordering((place % within) as u64));
        valid_places.for_each(|place| valid.set(place));

        let (mut set, mut number) = (Set::new(layout), 0u64);
        for _ in 0..self.size()? {
            number = number.saturating_add(self.number()?);
            let page = self.page()?;
            require(number <= u64::MAX >> PAGE_SHIFT && page.without(&valid).is_empty())?;
            if let Some(highest) = page.places().last() {
                require(is_ordering(key_at(number, highest)))?;
                set.add(number, &page)?;
            }
        }
        Ok(set)
    }

    fn growth(&mut self, end: (usize, u64)) -> Result<Vec<(usize, u64)>> {
        let mut growth = vec![(0, 0)];
        let (mut words, mut covered) = (0usize, 0u64);
        for _ in 0..self.size()? {
            words = words.saturating_add(self.size()?);
            covered = covered.saturating_add(self.number()?);
            growth.push((words, covered));
        }
        require((words, covered) == end).map(|()| growth)
    }
}
