//! Which of many words hold the orderings that the *taken* ones lack.
//!
//! The words are dealt out by the first letters of their orderings, as for coverage, but until a
//! *region* is small enough for plain arrays. A region with no word that is still open is skipped.

use foldhash::HashSet;

use crate::base::job::Job;
use crate::coverage::constraints::Constraints;
use crate::coverage::error::Result;
use crate::coverage::regions::{Rest, deal};
use crate::coverage::set::{Layout, PAGE_BITS, PAGE_SHIFT, Page};
use crate::coverage::walk::{Skeleton, Walker};

/// A region has at most 2 to this power orderings, or else one for each letter.
const REGION_BITS: usize = 18;

/// The most pairs of a word and an ordering that are kept in lists, and that are looked at for it.
pub(super) const MOST_LISTED: u64 = 1 << 24;
const MOST_SEEN: u64 = 1 << 28;

pub(super) struct Survey<'a> {
    rules: &'a Constraints,
    layout: Layout,
    /// The words, without the letters that add nothing.
    skeletons: Vec<Box<[u32]>>,
    /// The layout of the last letters, in which the orderings of a region differ.
    later: Layout,
    job: Job<'a>,
}

impl<'a> Survey<'a> {
    pub(super) fn new(
        rules: &'a Constraints,
        sigma: usize,
        words: &[Vec<u32>],
        job: Job<'a>,
    ) -> Self {
        let (layout, mut skeleton) = (Layout::new(rules.k, sigma), Skeleton::default());
        let skeletons = words.iter().map(|word| skeleton.of(word, rules.k)).collect();
        let later = Layout { k: (REGION_BITS / layout.bits).clamp(1, rules.k), ..layout };
        Self { rules, layout, skeletons, later, job }
    }

    /// Takes each word that alone holds a possible ordering.
    pub(super) fn take_forced(&self, is_taken: &mut [bool]) -> Result<()> {
        let (mut once, mut twice) = (Pages::new(self.later), Pages::new(self.later));
        self.for_each_region(is_taken, |region, is_taken| {
            for rest in region.rests {
                region.walk(rest, |number, page| {
                    twice.add(number, &page.without(&page.without(&once.pages[number])));
                    once.add(number, page);
                })?;
            }
            if region.sift(&mut once, &twice) {
                for rest in region.rests {
                    if !is_taken[rest.word] {
                        region.walk(rest, |number, page| {
                            is_taken[rest.word] |= page.without(&once.pages[number]) != *page;
                        })?;
                    }
                }
            }
            once.clear();
            twice.clear();
            Ok(true)
        })?;
        Ok(())
    }

    /// The holders of each possible ordering that no taken word holds, unless those lists are too
    /// long. Equal lists come once.
    pub(super) fn holders(&self, is_taken: &[bool]) -> Result<Option<Vec<Vec<u32>>>> {
        let (mut lacking, mut held) = (Pages::new(self.later), Pages::new(self.later));
        let mut groups = Groups::new(lacking.pages.len() * PAGE_BITS);
        let (mut lists, mut listed, mut seen) = (HashSet::default(), 0, 0);
        let is_whole = self.for_each_region(&mut is_taken.to_vec(), |region, is_taken| {
            let open = || region.rests.iter().filter(|rest| !is_taken[rest.word]);
            for rest in region.rests {
                let pages = if is_taken[rest.word] { &mut held } else { &mut lacking };
                region.walk(rest, |number, page| pages.add(number, page))?;
            }
            let (mut pairs, is_lacking) = (0, region.sift(&mut lacking, &held));
            for rest in open().take_while(|_| is_lacking) {
                region.walk(rest, |number, page| {
                    let own = page.without(&page.without(&lacking.pages[number]));
                    for place in own.places() {
                        groups.join(number * PAGE_BITS + place, rest.word as u32);
                        pairs += 1;
                    }
                })?;
                if listed + groups.len() as u64 > MOST_LISTED || seen + pairs > MOST_SEEN {
                    return Ok(false);
                }
            }
            seen += pairs;
            groups.drain(lacking.places(), |list| {
                if !lists.contains(list) {
                    listed += list.len() as u64;
                    lists.insert(list.to_vec());
                }
                listed <= MOST_LISTED
            });
            lacking.clear();
            held.clear();
            Ok(listed <= MOST_LISTED)
        })?;
        Ok(is_whole.then(|| lists.into_iter().collect()))
    }

    /// Visits the regions for as long as `visit` says so, and tells whether that was all of them.
    fn for_each_region(
        &self,
        is_taken: &mut [bool],
        mut visit: impl FnMut(&mut Region<'_>, &mut [bool]) -> Result<bool>,
    ) -> Result<bool> {
        let rests = self.skeletons.iter().enumerate();
        let rests = rests.map(|(word, letters)| Rest { word, letters, is_repeated: false });
        let mut walker = Walker::new(self.rules, self.later);
        let mut waiting = vec![(Vec::new(), Vec::from_iter(rests))];
        while let Some((start, rests)) = waiting.pop() {
            if rests.iter().all(|rest| is_taken[rest.word]) || !self.rules.allow(&start) {
                continue;
            }
            self.job.report(0, 1)?;
            let left = self.layout.k - start.len();
            if left > self.later.k {
                let longer = |(letter, rests)| ([&start[..], &[letter]].concat(), rests);
                waiting.extend(deal(&rests, left - 1).into_iter().map(longer));
            } else {
                let mut region =
                    Region { survey: self, start: &start, rests: &rests, walker: &mut walker };
                if !visit(&mut region, is_taken)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

/// The orderings with one start, and what is left of each word that holds the start.
struct Region<'a> {
    survey: &'a Survey<'a>,
    start: &'a [u32],
    rests: &'a [Rest<'a>],
    walker: &'a mut Walker,
}

impl Region<'_> {
    fn walk(&mut self, rest: &Rest<'_>, mut visit: impl FnMut(usize, &Page)) -> Result<()> {
        self.walker.walk(rest.letters, self.survey.job, |number, page| {
            visit(number as usize, page);
            Ok(())
        })
    }

    /// Keeps the possible orderings that are not among the `others`, and tells if there is one.
    fn sift(&self, own: &mut Pages, others: &Pages) -> bool {
        let Survey { rules, layout, .. } = self.survey;
        let (first, mut has_any) = (layout.key(self.start) >> PAGE_SHIFT, false);
        for &number in &own.used {
            let page = own.pages[number].without(&others.pages[number]);
            own.pages[number] = rules.sift(*layout, first + number as u64, page);
            has_any |= !own.pages[number].is_empty();
        }
        has_any
    }
}

/// A set of the orderings of a region.
struct Pages {
    pages: Vec<Page>,
    /// The pages that have held something since the last `clear`.
    used: Vec<usize>,
}

impl Pages {
    fn new(layout: Layout) -> Self {
        let pages = (1usize << (layout.k * layout.bits)).div_ceil(PAGE_BITS);
        Self { pages: vec![Page::EMPTY; pages], used: Vec::new() }
    }

    #[inline]
    fn add(&mut self, number: usize, page: &Page) {
        if self.pages[number].is_empty() && !page.is_empty() {
            self.used.push(number);
        }
        self.pages[number].add(page);
    }

    fn places(&self) -> impl Iterator<Item = usize> {
        let places =
            |&number: &usize| self.pages[number].places().map(move |at| number * PAGE_BITS + at);
        self.used.iter().flat_map(places)
    }

    fn clear(&mut self) {
        self.used.drain(..).for_each(|number| self.pages[number] = Page::EMPTY);
    }
}

/// Orderings in groups with the same holders. The groups are a tree, in which each has one holder
/// more than its parent. Group 0 has none.
struct Groups {
    of_ordering: Vec<u32>,
    groups: Vec<Group>,
}

#[derive(Clone, Copy, Default)]
struct Group {
    parent: u32,
    holder: u32,
    /// The newest child, or 0.
    child: u32,
    is_listed: bool,
}

impl Groups {
    fn new(orderings: usize) -> Self {
        Self { of_ordering: vec![0; orderings], groups: vec![Group::default()] }
    }

    fn len(&self) -> usize {
        self.groups.len()
    }

    /// Gives an ordering one more holder. Each holder has all its turns before the next.
    #[inline]
    fn join(&mut self, ordering: usize, holder: u32) {
        let parent = self.of_ordering[ordering];
        let mut child = self.groups[parent as usize].child;
        if child == 0 || self.groups[child as usize].holder != holder {
            child = self.groups.len() as u32;
            self.groups[parent as usize].child = child;
            self.groups.push(Group { parent, holder, ..Group::default() });
        }
        self.of_ordering[ordering] = child;
    }

    /// Visits the holders of each group of the `orderings`, until `visit` says no, and starts anew.
    fn drain(
        &mut self,
        orderings: impl Iterator<Item = usize>,
        mut visit: impl FnMut(&[u32]) -> bool,
    ) {
        let (mut holders, mut goes_on) = (Vec::new(), true);
        for ordering in orderings {
            let mut group = std::mem::take(&mut self.of_ordering[ordering]) as usize;
            if goes_on && !std::mem::replace(&mut self.groups[group].is_listed, true) {
                holders.clear();
                while group != 0 {
                    holders.push(self.groups[group].holder);
                    group = self.groups[group].parent as usize;
                }
                goes_on = visit(&holders);
            }
        }
        self.groups.clear();
        self.groups.push(Group::default());
    }
}
