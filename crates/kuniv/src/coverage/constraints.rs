//! Which orderings are possible.

use std::borrow::Cow;
use std::sync::Arc;

use super::error::{CoverageError, Result};
use super::ruling::{Outlook, Ruling};
use super::set::{Layout, PAGE_BITS, Page, key_at};
use crate::Model;
use crate::base::job::Job;
use crate::model::precedences::Precedences;
use crate::word::subsequence::{holds, matched};

/// The most orderings that a set is kept for. All of them would fill 8 GiB. With at most this
/// many, a key has at most 60 bits.
const MOST_ORDERINGS: u64 = 1 << 36;

#[derive(Clone, Debug)]
pub(crate) struct Constraints {
    pub(crate) k: usize,
    pub(crate) distinct: bool,
    /// Empty if the model [has other rules](Self::modelled).
    pub(crate) forbidden: Vec<Vec<u32>>,
    pub(crate) ruling: Option<Arc<Ruling>>,
    is_modelled: bool,
    /// What such a model leaves possible, once it is prepared, and for which size of alphabet.
    outlook: Option<(usize, Arc<Outlook>)>,
}

/// A model that puts letters in a partial order, for which tests need no automaton.
pub(crate) enum Linear {
    /// Every order of all the letters that obeys these constraints is valid, and they leave the
    /// same orderings possible.
    Once(Constraints),
    /// All orderings are possible, and this order of all the letters is valid when it is repeated
    /// often enough.
    Repeatable(Vec<u32>),
}

impl Constraints {
    pub(crate) fn new(k: usize, distinct: bool, forbidden: Vec<Vec<u32>>) -> Self {
        Self { k, distinct, forbidden, ruling: None, is_modelled: false, outlook: None }
    }

    pub(crate) fn under(k: usize, distinct: bool, model: Model<u32>) -> Self {
        let ruling = Ruling::new(model);
        let forbidden = ruling.forbidden();
        let (is_modelled, ruling) = (forbidden.is_none(), Some(Arc::new(ruling)));
        Self { ruling, is_modelled, ..Self::new(k, distinct, forbidden.unwrap_or_default()) }
    }

    pub(crate) fn with_k(&self, k: usize) -> Self {
        Self { k, outlook: None, ..self.clone() }
    }

    /// The model, if it says more than `forbidden` does. Then a subsequence of a valid word need
    /// not be valid, and the constraints must be [prepared](Self::prepare) before they are asked.
    pub(crate) fn modelled(&self) -> Option<&Ruling> {
        self.ruling.as_deref().filter(|_| self.is_modelled)
    }

    /// Works out what is possible over `sigma` letters. Returns whether that may differ from
    /// before, for orderings of the old letters.
    pub(crate) fn prepare(&mut self, sigma: usize, job: Job<'_>) -> Result<bool> {
        let before = self.outlook.as_ref().map(|&(sigma, _)| sigma);
        let Some(ruling) = self.modelled().filter(|_| before != Some(sigma)) else {
            return Ok(false);
        };
        let may_differ = before.is_some_and(|before| ruling.may_yield(before, self.distinct));
        // The map of pairs asks about two letters whatever k is.
        let outlook = ruling.outlook(self.k.max(2), sigma, self.distinct, job)?;
        self.outlook = Some((sigma, Arc::new(outlook)));
        Ok(may_differ)
    }

    pub(super) fn outlook(&self) -> Option<&Outlook> {
        self.is_modelled.then(|| &*self.outlook.as_ref().expect("it is prepared").1)
    }

    /// Whether more letters than `sigma` could make an ordering of those possible.
    pub(crate) fn may_yield(&self, sigma: usize) -> bool {
        self.modelled().is_some_and(|ruling| ruling.may_yield(sigma, self.distinct))
    }

    /// The constraints by which an ordering may be forgotten, whatever letters are still to come.
    pub(crate) fn lasting(&self, sigma: usize) -> Cow<'_, Self> {
        match self.may_yield(sigma) {
            true => Cow::Owned(Self::new(self.k, self.distinct, Vec::new())),
            false => Cow::Borrowed(self),
        }
    }

    pub(crate) fn linear(&self, sigma: usize) -> Option<Linear> {
        let ruling = self.modelled()?;
        let precedences = Precedences::of(&ruling.model.language, self.distinct)?;
        let mut codes = vec![Vec::new(); precedences.order.len()];
        (0..sigma as u32).for_each(|code| codes[ruling.number(code)].push(code));
        if !precedences.is_once {
            let order = precedences.order.iter().flat_map(|&letter| &codes[letter as usize]);
            return Some(Linear::Repeatable(order.copied().collect()));
        }
        let barred =
            |code: u32| precedences.barred_after(ruling.number(code)).flat_map(|c| &codes[c]);
        let pairs =
            (0..sigma as u32).flat_map(|code| barred(code).map(move |&next| vec![code, next]));
        let (repeats, pairs): (Vec<_>, Vec<_>) = pairs.partition(|pair| pair[0] == pair[1]);
        let is_distinct = self.distinct || repeats.len() == sigma;
        is_distinct.then(|| Linear::Once(Self::new(self.k, true, pairs)))
    }

    pub(crate) fn allow_all(&self) -> bool {
        !self.distinct && !self.is_modelled && self.forbidden.iter().all(|word| word.len() > self.k)
    }

    /// Whether an ordering, or a start of one, is possible. Without a model that has other rules
    /// than forbidden words, this also tells whether a word of any length is valid.
    pub(crate) fn allow(&self, word: &[u32]) -> bool {
        self.allow_lists(word) && self.outlook().is_none_or(|outlook| outlook.after(word).is_some())
    }

    /// Whether a whole test obeys all the constraints.
    pub(crate) fn is_valid(&self, test: &[u32]) -> bool {
        let obeys = |ruling: &Ruling| ruling.broken(test).is_ok_and(|broken| broken.is_empty());
        self.allow_lists(test) && self.modelled().is_none_or(obeys)
    }

    /// Whether a word breaks a rule of the model, if there is one.
    pub(crate) fn is_broken_by(&self, word: &[u32]) -> Result<bool> {
        self.ruling.as_ref().map_or(Ok(false), |ruling| Ok(!ruling.broken(word)?.is_empty()))
    }

    fn allow_lists(&self, word: &[u32]) -> bool {
        let repeats = || (1..word.len()).any(|at| word[..at].contains(&word[at]));
        !(self.distinct && repeats()) && self.forbidden.iter().all(|pattern| !holds(word, pattern))
    }

    /// The possible orderings among those of one page.
    #[inline]
    pub(crate) fn sift(&self, layout: Layout, number: u64, page: Page) -> Page {
        if page.is_empty() || self.allow_all() {
            page
        } else {
            self.sift_rows(layout, number, page)
        }
    }

    /// The orderings of a row differ only in their last letter, so one look serves them all.
    fn sift_rows(&self, layout: Layout, number: u64, mut page: Page) -> Page {
        let width = PAGE_BITS.min(1 << layout.bits);
        let mut first = Vec::with_capacity(self.k);
        for start in (0..PAGE_BITS).step_by(width) {
            if page.count_row(start, width) == 0 {
                continue;
            }
            layout.spell(key_at(number, start), &mut first);
            let (shared, lowest) = (&first[..self.k - 1], first[self.k - 1]);
            if !self.allow(shared) {
                page.clear_row(start, width);
                continue;
            }
            for letter in self.barred_after(shared) {
                let offset = letter.wrapping_sub(lowest) as usize;
                if offset < width {
                    page.clear(start + offset);
                }
            }
            if let Some(outlook) = self.outlook()
                && let Some(state) = outlook.after(shared)
            {
                let is_barred = |&at: &usize| outlook.then(state, lowest + at as u32).is_none();
                (0..width).filter(is_barred).for_each(|offset| page.clear(start + offset));
            }
        }
        page
    }

    /// The letters that may not follow an allowed word.
    fn barred_after<'a>(&'a self, word: &'a [u32]) -> impl Iterator<Item = u32> {
        let repeats = word.iter().filter(|_| self.distinct);
        let nearly_held =
            self.forbidden.iter().filter(|pattern| matched(pattern, word) + 1 == pattern.len());
        repeats.chain(nearly_held.filter_map(|pattern| pattern.last())).copied()
    }

    /// Refuses a set of orderings over `sigma` letters if it is past the limit.
    pub(crate) fn check_limit(&self, sigma: usize) -> Result<()> {
        // One letter takes as many bits of a key as two do.
        let choices = |at: usize| if self.distinct { sigma - at } else { sigma.max(2) };
        let mut orderings = 1u64;
        for at in 0..if self.distinct { self.k.min(sigma) } else { self.k } {
            orderings = orderings.saturating_mul(choices(at) as u64);
            if orderings > MOST_ORDERINGS {
                let (k, alphabet_size) = (self.k, sigma);
                return Err(CoverageError::TooManyOrderings { k, alphabet_size, largest_k: at });
            }
        }
        Ok(())
    }
}
