//! The cheapest way to an index over one given subset of the alphabet.

use std::ops::{ControlFlow, RangeInclusive};

use super::blocks::{Blocks, Price};
use crate::base::error::{Error, Result};
use crate::base::job::{Job, Threads};
use crate::word::arches;
use crate::word::codes::{Code, Coded, Codes, Text, with_text};
use crate::word::script::{Op, Script};
use crate::{Algorithm, Nearest, Ops, Solver, Word};

/// How a word may be edited, and by which engines.
#[derive(Clone, Copy)]
pub(super) struct Means {
    pub(super) ops: Ops,
    pub(super) algorithm: Algorithm,
    pub(super) threads: Threads,
}

/// A word seen through the letters that it keeps, which are numbered from 0. The next code is for
/// the *strays*, the alphabet's other letters, which must all go; and the one after it for the blanks.
pub(super) struct Projection<'a> {
    original: Coded<'a>,
    /// The original code of each letter that is kept.
    pub(super) kept: Vec<usize>,
    /// Its letters are their own codes. To the other engines, strays are blanks too.
    word: Word<u8>,
    strays: usize,
    means: Means,
}

/// The cheapest way to an index.
pub(super) struct Plan {
    pub(super) cost: u64,
    pub(super) k: usize,
    /// The price of the blocks, where strays help to raise the index.
    price: Option<Price>,
}

impl<'a> Projection<'a> {
    pub(super) fn new(
        original: Coded<'a>,
        counts: &[usize],
        kept: Vec<usize>,
        means: Means,
    ) -> Self {
        let sigma = kept.len();
        let mut new_codes = [sigma as u8 + 1; 256];
        new_codes[..original.sigma].fill(sigma as u8);
        kept.iter().zip(0..).for_each(|(&code, new)| new_codes[code] = new);
        let recode = |code: usize| new_codes[code.min(255)];
        let codes =
            with_text!(original, text => text.codes.iter().map(|c| recode(c.get())).collect());
        let spelling = (0..sigma as u8 + 2).collect();
        let word = Word { spelling, sigma, codes: Codes::Narrow(codes) };
        let strays = counts.iter().sum::<usize>() - kept.iter().map(|&c| counts[c]).sum::<usize>();
        Self { original, kept, word, strays, means }
    }

    /// The cheapest way to one of the `indexes`, if there is one for less than `too_much`. For
    /// deletions, the index must not be below them all.
    pub(super) fn plan(
        &self,
        indexes: &RangeInclusive<usize>,
        too_much: u64,
        job: Job<'_>,
    ) -> Result<Option<Plan>> {
        let (ops, sigma, len) = (self.means.ops, self.word.sigma, self.word.len());
        // Over one letter, substitution has no choice but to turn each stray into an arch.
        let forced = if ops == Ops::Substitute && sigma == 1 { self.strays } else { 0 };
        let index = self.word.index() + forced;
        let k = index.clamp(*indexes.start(), *indexes.end());
        let mut plan = Plan { cost: self.strays as u64, k, price: None };
        if k < index && (plan.cost + (index - k) as u64 >= too_much || forced > 0) {
            return Ok(None);
        }
        let strays_help = self.strays > 0 && ops.substitutes();
        if forced > 0 {
            plan.cost += (k - index) as u64;
        } else if k < index || (k > index && !strays_help) {
            match self.solve(job, |solver| solver.distance(k)) {
                Err(Error::Unreachable(_)) => return Ok(None),
                distance => plan.cost += distance?.saturating_usize() as u64,
            }
        } else if k > index {
            // Past one block a letter, the rest are whole alphabets.
            plan.cost += k.saturating_sub(len) as u64 * sigma as u64;
            if plan.cost >= too_much {
                return Ok(None);
            }
            plan.price = self.blocks().price(k.min(len), too_much - plan.cost, job)?;
            let Some(price) = &plan.price else { return Ok(None) };
            plan.cost += price.shortfall as u64;
        }
        Ok(Some(plan).filter(|plan| plan.cost < too_much))
    }

    /// Carries out a plan, as a script for the original word.
    pub(super) fn script(&self, plan: &Plan, job: Job<'_>) -> Result<Script> {
        let edits = match &plan.price {
            Some(price) => {
                let mut ends = self.blocks().ends(plan.k.min(self.word.len()), price, job)?;
                ends.resize(plan.k, self.word.len());
                self.trim(self.fill(&ends), plan.k, job)?
            }
            None if self.means.ops == Ops::Substitute && self.word.sigma == 1 => {
                let blanks_needed = plan.k - self.word.index() - self.strays;
                let mut edits = Script::new(Op::Substitute);
                let blanks = self.positions_of(self.stray() + 1).take(blanks_needed);
                blanks.for_each(|at| edits.push(Op::Substitute, at, 0));
                edits
            }
            None => self.solve(job, |solver| Ok(solver.nearest(plan.k)?.into_script()))?,
        };
        Ok(self.with_strays_gone(&edits))
    }

    /// Asks the engines for a fixed alphabet, and passes their progress on.
    fn solve<R>(&self, job: Job<'_>, ask: impl Fn(Solver<'_, u8>) -> Result<R>) -> Result<R> {
        let Means { ops, algorithm, threads } = self.means;
        let hook = |_| job.advance(0, 1).map_or(ControlFlow::Break(()), ControlFlow::Continue);
        let answer = ask(Solver { algorithm, threads, ..self.word.by(ops) }.progress(&hook));
        job.advance(1, 1).and(answer)
    }

    fn stray(&self) -> u8 {
        self.word.sigma as u8
    }

    fn codes(&self) -> &[u8] {
        let Codes::Narrow(codes) = &self.word.codes else { unreachable!("`new` makes bytes") };
        codes
    }

    fn positions_of(&self, code: u8) -> impl Iterator<Item = usize> {
        self.codes().iter().enumerate().filter(move |(_, c)| **c == code).map(|(at, _)| at)
    }

    fn blocks(&self) -> Blocks<'_> {
        let shortest = if self.means.ops == Ops::Substitute { self.word.sigma } else { 1 };
        Blocks { codes: self.codes(), sigma: self.word.sigma, shortest }
    }

    /// Gives each block the letters that it lacks, over its strays first.
    fn fill(&self, ends: &[usize]) -> Script {
        let mut script = Script::new(Op::Substitute);
        let mut seen_in = vec![usize::MAX; self.word.sigma];
        let (mut places, mut spare_places, mut start) = (Vec::new(), Vec::new(), 0);
        for (block, &end) in ends.iter().enumerate() {
            for (at, &code) in (start..).zip(&self.codes()[start..end]) {
                match seen_in.get_mut(usize::from(code)) {
                    Some(seen_in) if *seen_in != block => *seen_in = block,
                    _ if code == self.stray() => places.push(at),
                    _ if self.means.ops == Ops::Substitute => spare_places.push(at),
                    _ => {}
                }
            }
            let lacking = (0..self.word.sigma).filter(|&code| seen_in[code] != block);
            places.append(&mut spare_places);
            places.truncate(lacking.clone().count());
            places.sort_unstable();
            let mut unused = places.drain(..);
            for code in lacking {
                match unused.next() {
                    Some(at) => script.push(Op::Substitute, at, code),
                    None => script.push(Op::Insert, end, code),
                }
            }
            start = end;
        }
        script
    }

    fn edited(&self, edits: &Script) -> Vec<u8> {
        let nearest = Nearest::new(&self.word, edits.clone());
        nearest.apply(self.codes().iter().copied(), |&code| code).collect()
    }

    /// Keeps so many of the first edits that the index is `k` and no more. None leave it below,
    /// and each moves it by at most 1.
    fn trim(&self, edits: Script, k: usize, job: Job<'_>) -> Result<Script> {
        let (mut too_few, mut too_many) = (0, edits.edits.len());
        let mut trial = edits.clone();
        loop {
            let index = arches::count(Text { codes: &self.edited(&trial), sigma: self.word.sigma });
            match index.cmp(&k) {
                std::cmp::Ordering::Equal => return Ok(trial),
                std::cmp::Ordering::Less => too_few = trial.edits.len() + (k - index - 1),
                std::cmp::Ordering::Greater => too_many = trial.edits.len() - (index - k - 1),
            }
            job.advance(0, 1)?;
            trial.clone_from(&edits);
            trial.edits.truncate(too_few.midpoint(too_many));
        }
    }

    /// Adds an edit for each stray that `edits` leave, and goes back to the original codes.
    fn with_strays_gone(&self, edits: &Script) -> Script {
        let overwrite = self.means.ops == Ops::Substitute;
        let edited = if overwrite { self.edited(edits) } else { Vec::new() };
        let mut harmless = harmless_letters(&edited, self.word.sigma).peekable();
        let mut script = Script::new(Op::Delete);
        let mut remove = |script: &mut Script, at: usize| {
            if !overwrite {
                return script.push(Op::Delete, at, self.original.codes.get(at));
            }
            while harmless.next_if(|&(end, _)| end <= at).is_some() {}
            let code = harmless.peek().map_or(0, |&(_, code)| code);
            script.push(Op::Substitute, at, self.kept[code]);
        };
        let mut strays = self.positions_of(self.stray()).peekable();
        for (op, at, code) in edits.iter() {
            while let Some(stray) = strays.next_if(|&stray| stray < at) {
                remove(&mut script, stray);
            }
            strays.next_if(|&stray| stray == at && op != Op::Insert);
            script.push(op, at, self.kept[code]);
        }
        strays.for_each(|stray| remove(&mut script, stray));
        script
    }
}

/// The end of each arch and of the rest, with a letter that can be added there without closing
/// an arch any sooner: one other than the arch's last, or than one that the rest lacks.
fn harmless_letters(codes: &[u8], sigma: usize) -> impl Iterator<Item = (usize, usize)> {
    let text = Text { codes, sigma };
    let rest = &codes[arches::ends(text).last().unwrap_or(0)..];
    let lacking = (0..sigma).find(|&code| !rest.contains(&(code as u8)));
    let closing = arches::ends(text).map(|end| (end, usize::from(codes[end - 1])));
    let stretches = closing.chain(lacking.map(|code| (codes.len(), code)));
    stretches.map(move |(end, code)| (end, (code + 1) % sigma))
}
