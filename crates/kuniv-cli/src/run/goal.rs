//! What `distance` and `nearest` must reach.

use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Result, bail};
use clap::Args;
use kuniv::Natural;
use kuniv_io::question::{Aim, Dialect, Goal, Kept, Mention, Sightings, Wishes};
use kuniv_io::{Letter, Origin, Record, Scheme};

use super::lexicon::Lexicon;
use super::pipeline::BatchOutput;
use super::prepared::{PreparedWord, Presentation};
use super::rules::{Phrase, RuleFlags, Rulebook, Spelling};
use super::solving::Solving;
use super::start::Run;
use crate::flags::Common;
use crate::output::rows::Value;

#[derive(Args)]
#[command(next_help_heading = "Target")]
pub struct GoalFlags {
    /// The index to reach; with --like, the length of the subsequences
    #[arg(short, allow_negative_numbers = true)]
    k: Option<Natural>,
    /// A higher index will do too
    #[arg(long)]
    at_least: bool,
    /// A lower index will do too
    #[arg(long)]
    at_most: bool,
    /// Take the index over the result's own letters, whichever of the alphabet's it keeps
    #[arg(long)]
    free_alphabet: bool,
    /// The result must have the same subsequences up to length K as this word
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    like: Option<String>,
    /// The required words, all of one length, must be the only subsequences of that length
    #[arg(long)]
    exactly: bool,
    #[command(flatten)]
    rules: RuleFlags,
    #[command(flatten)]
    solving: Solving,
    #[command(flatten)]
    common: Common,
}

/// The goals of one run's words.
pub struct Goals<'a> {
    pub k: Option<&'a Natural>,
    pub solving: &'a Solving,
    aim: Option<Aim>,
    rulebook: Rulebook,
    /// One for each way of splitting that the inputs have had. Its words share an automaton.
    built: Mutex<Vec<(Scheme, Goal<Letter<'static>>)>>,
    seen: Mutex<(Lexicon, Sightings)>,
}

impl GoalFlags {
    /// Checks the flags, and reads the files that they name.
    pub fn settle(&self) -> Result<(Run<'_>, Goals<'_>)> {
        let wishes = Wishes {
            k: self.k.clone(),
            at_least: self.at_least,
            at_most: self.at_most,
            free_alphabet: self.free_alphabet,
            like: self.like.is_some(),
            exactly: self.exactly,
            require: self.rules.requires(),
            forbid: self.rules.forbids(),
            algorithm: self.solving.algorithm,
        };
        let aim = wishes.aim(Dialect::Flags)?;
        let run = Run::new(&self.common, self.rules.files())?;
        let mut rulebook = self.rules.read(&run)?;
        let like = self.like.clone().map(|text| Phrase { text, place: "--like".into() });
        rulebook.required.extend(like);
        let (k, solving, (built, seen)) = (self.k.as_ref(), &self.solving, Default::default());
        Ok((run, Goals { k, solving, aim, rulebook, built, seen }))
    }
}

impl Goals<'_> {
    /// Whether the target is an index over the word's alphabet, or there is none.
    pub fn is_plain(&self) -> bool {
        matches!(self.aim, None | Some(Aim::Index(_)))
    }

    fn has_rules(&self) -> bool {
        self.aim.as_ref().is_some_and(Aim::has_rules)
    }

    /// The word, over an alphabet that has the rules' letters too.
    pub fn prepare<'a>(
        &self,
        record: &'a Record,
        presentation: &'a Presentation,
        out: &mut BatchOutput<'_>,
    ) -> Result<PreparedWord<'a>> {
        let Some(aim) = self.aim.as_ref().filter(|aim| aim.has_rules()) else {
            return PreparedWord::new(record, presentation, out);
        };
        let (goal, own) = (self.shared(aim, &record.origin)?, record.own_word()?);
        {
            let (lexicon, sightings) = &mut *locked(&self.seen);
            sightings.notice(own.alphabet().iter().map(|letter| lexicon.number(letter)));
        }
        PreparedWord::with_letters(record, own, goal.letters(), presentation, out)
    }

    /// The goal of a word.
    pub fn of(
        &self,
        input: &PreparedWord<'_>,
        out: &mut BatchOutput<'_>,
    ) -> Result<Goal<Letter<'static>>> {
        let Some(aim) = &self.aim else {
            bail!(
                "its index is {}, and no target is given. Ask for the next index with -k {}, \
                 for every index with `kuniv profile`, or for rules with --require, --forbid or --like",
                input.index,
                input.index + 1
            )
        };
        self.solving.announce(input, self.k.and_then(Natural::to_usize), out)?;
        if aim.has_rules() {
            return self.shared(aim, &input.record.origin);
        }
        Ok(aim.goal(Vec::new(), Vec::new())?)
    }

    fn shared(&self, aim: &Aim, origin: &Origin) -> Result<Goal<Letter<'static>>> {
        let mut built = locked(&self.built);
        if let Some((_, goal)) = built.iter().find(|(scheme, _)| *scheme == origin.scheme) {
            return Ok(goal.clone());
        }
        let declared = origin.alphabet.as_deref().filter(|_| origin.is_declared);
        let spelling = Spelling { scheme: origin.scheme, declared };
        let required = spelling.split(&self.rulebook.required, Letter::from)?;
        let forbidden = spelling.split(&self.rulebook.forbidden, Letter::from)?;
        if matches!(aim, Aim::Exactly) {
            check_lengths(&self.rulebook.required, &required)?;
        }
        let goal = aim.goal(required, forbidden)?;
        built.push((origin.scheme, goal.clone()));
        Ok(goal)
    }

    /// What is left to say after the last word.
    pub fn conclude(&self, run: &Run<'_>) -> Result<()> {
        if self.aim.is_none() {
            bail!(
                "no target is given: name an index with -k, or rules with --require, --forbid or --like"
            );
        }
        let (built, (lexicon, sightings)) = (locked(&self.built), &mut *locked(&self.seen));
        let named = built.iter().flat_map(|(_, goal)| goal.letters());
        let unseen = sightings.unseen(named.map(|letter| lexicon.number(letter)));
        lexicon.note(Mention::Rules, &unseen, &run.notes);
        Ok(())
    }

    /// The field `k`.
    pub fn k_value(&self) -> Value<'_> {
        self.k.map_or(Value::Null, Value::Number)
    }

    /// The name of the field of letters kept, if there is one.
    pub fn kept_column(&self) -> Option<&'static str> {
        matches!(self.aim, Some(Aim::Free(_))).then_some("kept")
    }

    /// The target, as a sentence names it.
    pub fn name(&self) -> String {
        match (self.k, &self.aim) {
            (Some(k), Some(Aim::Like(_))) => format!("the subsequences of --like up to k = {k}"),
            (Some(k), Some(Aim::Free(_))) => format!("k = {k} over its own letters"),
            (Some(k), _) => format!("k = {k}"),
            (None, _) => "the rules".into(),
        }
    }

    /// The start of the sentence for a word that has no result.
    pub fn out_of_reach(&self) -> String {
        format!("{} {} out of reach", self.name(), if self.has_rules() { "are" } else { "is" })
    }
}

/// The field `kept`, if there is one.
pub fn kept_value<'a>(input: &PreparedWord<'_>, kept: Kept<'a, Letter<'a>>) -> Option<Value<'a>> {
    Some(Value::word(input.record.unit(), kept?.into_iter().map(AsRef::as_ref)))
}

fn check_lengths(phrases: &[Phrase], words: &[Vec<Letter<'_>>]) -> Result<()> {
    if words.is_empty() {
        bail!("--exactly needs the subsequences to have, and --require-file has none");
    }
    let Some(odd) = words.iter().position(|word| word.len() != words[0].len()) else {
        return Ok(());
    };
    let [first, odd] = [0, odd].map(|at| format!("{} has {}", phrases[at].name(), words[at].len()));
    bail!("--exactly needs words of one length, but {first} and {odd}")
}

fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
