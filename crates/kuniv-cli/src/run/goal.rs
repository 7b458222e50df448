//! What `distance` and `nearest` must reach.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::{Result, bail};
use clap::Args;
use kuniv::Natural;
use kuniv_io::question::{Aim, Dialect, Goal, Kept, Phrase, Sightings, Spelling, Terms, Wishes};
use kuniv_io::{Letter, Origin, Record, Scheme, Unit};

use super::each_word::OfRules;
use super::lexicon::Lexicon;
use super::pipeline::BatchOutput;
use super::prepared::{PreparedWord, Presentation};
use super::rules::{GivenRules, RuleFlags};
use super::solving::Solving;
use super::start::Run;
use crate::flags::{Common, OutputFormat};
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
    /// Leave out the words whose distance is 0
    #[arg(long)]
    changed: bool,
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
    /// Whether the words at distance 0 are left out.
    pub changed: bool,
    aim: Option<Aim>,
    has_model: bool,
    separator: Option<&'a str>,
    rules: GivenRules,
    /// One for each way of splitting that the inputs have had. Its words share an automaton.
    built: Mutex<Vec<(Scheme, Terms, WordGoal)>>,
    seen: Mutex<(Lexicon, Sightings)>,
}

#[derive(Clone)]
pub struct WordGoal {
    pub goal: Goal<Letter<'static>>,
    /// The names of the rules, if the broken ones are reported.
    rule_names: Option<Arc<[String]>>,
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
            model: self.rules.has_model(),
            algorithm: self.solving.algorithm,
        };
        let aim = wishes.aim(Dialect::Flags)?;
        let run = Run::new(&self.common, self.rules.files())?;
        let mut rules = self.rules.read(&run)?;
        rules.required.extend(self.like.as_deref().map(|text| Phrase::typed(text, "--like")));
        let goals = Goals {
            k: self.k.as_ref(),
            solving: &self.solving,
            changed: self.changed,
            aim,
            has_model: self.rules.has_model(),
            separator: self.common.input.table.split.as_deref(),
            rules,
            built: Mutex::default(),
            seen: Mutex::default(),
        };
        Ok((run, goals))
    }
}

impl WordGoal {
    /// The rules that a word breaks, if they are reported.
    pub fn broken(&self, input: &PreparedWord<'_>) -> Result<Option<Vec<&str>>> {
        let Some((model, names)) = self.goal.model().zip(self.rule_names.as_ref()) else {
            return Ok(None);
        };
        Ok(Some(model.broken(&input.word)?.into_iter().map(|rule| &*names[rule]).collect()))
    }

    /// [`Self::broken`] for a word that is known to be valid.
    pub fn none_broken(&self) -> Option<Vec<&str>> {
        self.rule_names.as_ref().map(|_| Vec::new())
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
        let (goal, own) = (self.shared(aim, &record.origin)?.goal, record.own_word()?);
        {
            let (lexicon, sightings) = &mut *locked(&self.seen);
            let declared = record.origin.alphabet.as_ref();
            let counts = |letter: &&Letter<'_>| {
                !self.has_model
                    || declared.is_none_or(|all| all.iter().any(|known| known == *letter))
            };
            sightings
                .notice(own.alphabet().iter().filter(counts).map(|letter| lexicon.number(letter)));
        }
        PreparedWord::with_letters(record, own, goal.letters(), presentation, out)
    }

    /// The goal of a word.
    pub fn of(&self, input: &PreparedWord<'_>, out: &mut BatchOutput<'_>) -> Result<WordGoal> {
        let Some(aim) = &self.aim else {
            bail!(
                "its index is {}, and no target is given. Ask for the next index with -k {}, \
                 for every index with `kuniv profile`, or for rules with --model, --rule, --require, --forbid or --like",
                input.index,
                input.index + 1
            )
        };
        self.solving.announce(input, self.k.and_then(Natural::to_usize), out)?;
        match aim.without_rules() {
            Some(goal) => Ok(WordGoal { goal, rule_names: None }),
            None => self.shared(aim, &input.record.origin),
        }
    }

    fn shared(&self, aim: &Aim, origin: &Origin) -> Result<WordGoal> {
        let (mut built, scheme) = (locked(&self.built), origin.scheme);
        if let Some((.., goal)) = built.iter().find(|(known, ..)| *known == scheme) {
            return Ok(goal.clone());
        }
        let declared = origin.alphabet.as_deref().filter(|_| origin.is_declared);
        let rulebook = self
            .rules
            .spelled(Spelling { scheme, declared, separator: self.separator }, Letter::from)
            .map_err(OfRules)?;
        if matches!(aim, Aim::Exactly) {
            check_lengths(&self.rules.required, &rulebook.required).map_err(OfRules)?;
        }
        let goal = aim.goal(&rulebook)?;
        goal.model().map_or(Ok(()), |model| self.rules.refuse_clash(model)).map_err(OfRules)?;
        let spell =
            |word: &[Letter<'_>]| scheme.unit.join(&Vec::from_iter(word.iter().map(AsRef::as_ref)));
        let goal =
            WordGoal { goal, rule_names: self.has_model.then(|| rulebook.names(spell).into()) };
        built.push((scheme, origin.terms, goal.clone()));
        Ok(goal)
    }

    /// What is left to say after the last word.
    pub fn conclude(&self, run: &Run<'_>) -> Result<()> {
        if self.aim.is_none() {
            bail!(
                "no target is given: name an index with -k, or rules with --model, --rule, --require, --forbid or --like"
            );
        }
        let (built, (lexicon, sightings)) = (locked(&self.built), &mut *locked(&self.seen));
        for (_, terms, WordGoal { goal, .. }) in built.iter() {
            let Some(model) = goal.model().map(|model| model.map(|letter| lexicon.number(letter)))
            else {
                continue;
            };
            for (topic, note) in
                sightings.notes(None, &model, *terms, |letter| lexicon.name(letter).into())
            {
                run.notes.give(topic, &note);
            }
        }
        Ok(())
    }

    /// The field `k`.
    pub fn k_value(&self) -> Value<'_> {
        self.k.map_or(Value::Null, Value::Number)
    }

    /// The name of the field that only some goals have: the letters kept, or the rules broken.
    pub fn extra_column(&self) -> Option<&'static str> {
        let kept = matches!(self.aim, Some(Aim::Free(_))).then_some("kept");
        kept.or(self.has_model.then_some("broken"))
    }

    /// The line above a word's picture.
    pub fn caption(&self, input: &PreparedWord<'_>) -> String {
        match input.record.origin.terms {
            terms if self.has_rules() && terms != Terms::Words => input.short_caption(),
            _ => input.caption(),
        }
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

/// The field `broken`. A person gets the first rule, and the number of the others.
pub fn broken_value<'a>(input: &PreparedWord<'_>, rules: Vec<&'a str>) -> Value<'a> {
    match rules[..] {
        _ if input.format() != OutputFormat::Table => Value::Tokens(Unit::Cells, rules),
        [] => Value::Null,
        [rule] => Value::Text(rule.into()),
        [rule, ..] => Value::Text(format!("{rule} and {} more", rules.len() - 1).into()),
    }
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
