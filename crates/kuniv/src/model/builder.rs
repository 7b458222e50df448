//! The public model: the ways to make one, and what it says of a word.

use std::fmt;
use std::hash::Hash;
use std::ops::BitAnd;
use std::sync::Arc;

use super::error::ModelError;
use super::language::Language;
use super::machine::Draft;
use super::quota::Quota;
use super::rule::{Kind, Rule};
use super::{clash, syntax};
use crate::base::error::{Error, MAX_LEN};
use crate::base::job::Monitor;
use crate::{Numbering, Word};

/// Says which words are valid: those that obey all its rules.
///
/// A rule is a [Declare rule](Self::rules), a [state machine](Self::machine), or a subsequence
/// that is [required](Self::require) or [forbidden](Self::forbid). `a & b` has the rules of both,
/// and the default model has none. Ask for the nearest valid word with
/// [`Solver::nearest_to`](crate::Solver::nearest_to), and for coverage or a test plan with
/// [`Orderings::model`](crate::Orderings::model).
///
/// New letters come from the word's alphabet and from the model. Blanks count for nothing, unless
/// the model names them. A model keeps what it learns, so use the same one for many words.
///
/// ```
/// use kuniv::{Model, Ops, Word};
///
/// let model = Model::rules(["Precedence[open, read]", "Response[open, close]"])?;
/// let trace = Word::new(["read", "close"].map(String::from));
/// assert_eq!(model.broken(&trace)?, [0]);
/// assert!(trace.by(Ops::Indel).nearest_to(&model)?.letters().eq(["open", "read", "close"]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Model<T> {
    pub(crate) letters: Numbering<T>,
    pub(crate) language: Arc<Language>,
    /// One for each rule.
    names: Vec<Option<String>>,
}

/// Another name for a [`Model`].
pub type Rules<T> = Model<T>;

impl<T> Default for Model<T> {
    fn default() -> Self {
        Self { letters: Numbering::default(), language: Arc::default(), names: Vec::new() }
    }
}

impl Model<String> {
    /// The model of some Declare rules, such as `Precedence[open, read]`. Letters that no rule
    /// names are free. The manual's page on models lists the templates.
    ///
    /// ```
    /// let model = kuniv::Model::rules(["Init[boot]", "not-chain-succession[boot, halt] | | |"])?;
    /// assert_eq!(model.letters(), ["boot", "halt"]);
    /// # Ok::<(), kuniv::ModelError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `BadRule` for an unknown template, a data or time condition, or a text that is no rule.
    pub fn rules(texts: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, ModelError> {
        Self::default().with_rules(texts)
    }

    /// Adds Declare rules, in which the letters so far may stand without quotes, commas and all.
    #[doc(hidden)]
    pub fn with_rules(
        mut self,
        texts: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Self, ModelError> {
        for (rule, text) in texts.into_iter().enumerate() {
            let parsed = syntax::parse(text.as_ref(), |name| self.letters.find(name).is_some())
                .map_err(|cause| ModelError::BadRule { rule, cause })?;
            let letters = self.letters.number_all(parsed.letters.into_iter().map(String::from));
            let rule = Rule { kind: Kind::Declare(parsed.template), letters };
            self.extend([(rule, Some(parsed.name.into()))]);
        }
        Ok(self)
    }
}

impl<T: Eq + Hash> Model<T> {
    /// The paths of a state machine from `start` to a state that `is_final`. An edge is its
    /// source, its letter or `None` for a silent one, and its target. A state may have several
    /// edges for one letter. The machine allows only its own letters.
    ///
    /// ```
    /// use kuniv::{Model, Word};
    ///
    /// let edges = [("shut", Some('o'), "open"), ("open", Some('c'), "shut")];
    /// let door = Model::machine("shut", edges, |&state| state == "shut")?;
    /// assert!(door.broken(&Word::from_chars("ococ"))?.is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `TooLarge` past a million states or 16 million edges.
    pub fn machine<S: Eq + Hash>(
        start: S,
        edges: impl IntoIterator<Item = (S, Option<T>, S)>,
        is_final: impl FnMut(&S) -> bool,
    ) -> Result<Self, ModelError> {
        let mut draft = Draft::new(start);
        for (from, letter, to) in edges {
            let from = draft.states.number(from);
            draft.add(from, letter, to)?;
        }
        Ok(Self::of_machine(draft, is_final))
    }

    /// The [`machine`](Self::machine) of all states that `moves` reaches from `start`. A state may
    /// hold variables, and `moves` may test them, so this is how guards get in.
    ///
    /// ```
    /// use kuniv::{Model, Ops, Word};
    ///
    /// // A stack of at most two items, which must end empty.
    /// let moves = |&depth: &i32| [('+', depth + 1), ('-', depth - 1)];
    /// let guarded = |depth: &i32| moves(depth).into_iter().filter(|(_, to)| (0..=2).contains(to));
    /// let stack = Model::explore(0, guarded, |&depth| depth == 0)?;
    /// assert_eq!(Word::from_chars("+++-").by(Ops::Indel).distance_to(&stack)?, 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `TooLarge` past a million states or 16 million edges, as when a variable has no bound.
    pub fn explore<S: Eq + Hash, M: IntoIterator<Item = (T, S)>>(
        start: S,
        mut moves: impl FnMut(&S) -> M,
        is_final: impl FnMut(&S) -> bool,
    ) -> Result<Self, ModelError> {
        let (mut draft, mut from) = (Draft::new(start), 0);
        while let Some(state) = draft.states.letters().get(from as usize) {
            for (letter, to) in moves(state) {
                draft.add(from, Some(letter), to)?;
            }
            from += 1;
        }
        Ok(Self::of_machine(draft, is_final))
    }

    fn of_machine<S: Eq + Hash>(draft: Draft<S, T>, is_final: impl FnMut(&S) -> bool) -> Self {
        let (letters, machine) = draft.finish(is_final);
        let all = (0..letters.letters().len() as u32).collect();
        let mut model = Self { letters, ..Self::default() };
        model.extend([(Rule { kind: Kind::Machine(machine.into()), letters: all }, None)]);
        model
    }

    /// A valid word must also hold `word` as a subsequence.
    ///
    /// ```
    /// # use kuniv::{Model, Ops, Word};
    /// let model = Model::default().require("2017".chars()).forbid("2016".chars());
    /// assert_eq!(Word::from_chars("20166766").by(Ops::Delete).distance_to(&model)?, 4);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    #[must_use]
    pub fn require(self, word: impl IntoIterator<Item = T>) -> Self {
        self.with_rule(Kind::Require, word)
    }

    /// A valid word must not hold `word` as a subsequence.
    ///
    /// ```
    /// # use kuniv::{Model, Word};
    /// let model = Model::default().forbid(["close", "read"]);
    /// assert_eq!(model.broken(&Word::new(["close", "open", "read"]))?, [0]);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    #[must_use]
    pub fn forbid(self, word: impl IntoIterator<Item = T>) -> Self {
        self.with_rule(Kind::Forbid, word)
    }

    /// [`require`](Self::require) and [`forbid`](Self::forbid) for two lists at once.
    ///
    /// ```
    /// # use kuniv::{Ops, Rules, Word};
    /// let rules = Rules::new([["open", "close"]], [["close", "read"]]);
    /// assert_eq!(Word::new(["open", "close", "read"]).by(Ops::Edit).distance_to(&rules)?, 1);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn new(
        required: impl IntoIterator<Item: IntoIterator<Item = T>>,
        forbidden: impl IntoIterator<Item: IntoIterator<Item = T>>,
    ) -> Self {
        let model = required.into_iter().fold(Self::default(), Self::require);
        forbidden.into_iter().fold(model, Self::forbid)
    }

    /// A word's subsequences of the common length of `words` must be just these.
    ///
    /// ```
    /// # use kuniv::{Model, Ops, Word};
    /// let model = Model::exactly(["aa", "ab"].map(str::chars))?;
    /// let word = Word::from_chars("ababab");
    /// assert_eq!(String::from_iter(word.by(Ops::Delete).nearest_to(&model)?.letters()), "aaab");
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `UnevenWords` if there is no word, or two differ in length.
    pub fn exactly(words: impl IntoIterator<Item: IntoIterator<Item = T>>) -> Result<Self, Error> {
        let words = Vec::from_iter(words.into_iter().map(Vec::from_iter));
        let len = words.first().ok_or(Error::UnevenWords)?.len();
        if words.iter().any(|word| word.len() != len) {
            return Err(Error::UnevenWords);
        }
        let kind = if len == 0 { Kind::Require } else { Kind::Exactly { len } };
        Ok(Self::default().with_rule(kind, words.into_iter().flatten()))
    }

    /// A word must have the same subsequences up to length `k` as `example`: the two are congruent
    /// in Simon's sense.
    ///
    /// ```
    /// # use kuniv::{Model, Ops, Word};
    /// let model = Model::like("aabb".chars(), 2);
    /// assert_eq!(Word::from_chars("aaababbb").by(Ops::Edit).distance_to(&model)?, 1);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn like(example: impl IntoIterator<Item = T>, k: usize) -> Self {
        match k {
            0 => Self::default().with_letters(example).require([]),
            _ => Self::default().with_rule(Kind::Like { k: k.min(MAX_LEN) }, example),
        }
    }

    /// Adds letters that no rule has to name, as the `activity` lines of a Declare file do.
    ///
    /// ```
    /// assert_eq!(kuniv::Model::default().with_letters("ab".chars()).letters(), ['a', 'b']);
    /// ```
    #[must_use]
    pub fn with_letters(mut self, letters: impl IntoIterator<Item = T>) -> Self {
        self.letters.number_all(letters);
        self.extend([]);
        self
    }

    fn with_rule(mut self, kind: Kind, letters: impl IntoIterator<Item = T>) -> Self {
        let letters = self.letters.number_all(letters);
        self.extend([(Rule { kind, letters }, None)]);
        self
    }

    /// The places among [`names`](Self::names) of the rules that a word breaks, ascending.
    ///
    /// ```
    /// # use kuniv::{Model, Word};
    /// let model = Model::default().require("ab".chars()).forbid("ba".chars());
    /// assert_eq!(model.broken(&Word::from_chars("aba"))?, [1]);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Only a spectrum from [`like`](Self::like) or [`exactly`](Self::exactly) can fail, on a word
    /// that is `TooLong` or `TooHard` for it.
    pub fn broken(&self, word: &Word<T>) -> Result<Vec<usize>, Error> {
        let (numbers, blank) = (self.numbers_for(word), self.language.named as u32 + 1);
        let letters = (0..word.len()).map(|at| numbers[word.codes.get(at)]);
        let letters = Vec::from_iter(letters.filter(|&letter| letter != blank));
        self.language.broken(&letters, &mut Quota::full(Monitor::default().serial_job()))
    }

    /// The model's number for each code of a word. After its own comes one for the alphabet's
    /// other letters, and one for the blanks.
    pub(crate) fn numbers_for(&self, word: &Word<T>) -> Vec<u32> {
        let unnamed = |code| self.language.named as u32 + u32::from(code >= word.sigma);
        let number = |(code, letter)| self.letters.find(letter).unwrap_or_else(|| unnamed(code));
        word.spelling.iter().enumerate().map(number).collect()
    }

    /// Whether one of its machines has no edge with this letter, so that no valid word holds it.
    ///
    /// ```
    /// let model = kuniv::Model::machine(0, [(0, Some('a'), 0)], |_| true)?;
    /// assert!(model.lacks(&'b') && !model.lacks(&'a'));
    /// # Ok::<(), kuniv::ModelError>(())
    /// ```
    pub fn lacks(&self, letter: &T) -> bool {
        let number = self.letters.find(letter);
        let mut machines =
            self.language.rules.iter().filter(|r| matches!(r.kind, Kind::Machine(_)));
        machines.any(|rule| number.is_none_or(|own| rule.letters.binary_search(&own).is_err()))
    }
}

impl<T> Model<T> {
    /// Adds rules, and forgets what was worked out for the old ones.
    pub(crate) fn extend(&mut self, named_rules: impl IntoIterator<Item = (Rule, Option<String>)>) {
        let mut rules = std::mem::take(&mut Arc::make_mut(&mut self.language).rules);
        for (rule, name) in named_rules {
            rules.push(rule);
            self.names.push(name);
        }
        self.language = Language::new(rules, self.letters().len()).into();
    }

    /// Adds the rules of a model whose letter i is this one's `numbers[i]`.
    fn take_rules<U>(&mut self, other: &Model<U>, numbers: &[u32]) {
        let rules = other.language.rules.iter().map(|rule| rule.renumbered(numbers));
        self.extend(rules.zip(other.names.iter().cloned()));
    }

    /// The letters that the model names, in order of first occurrence.
    ///
    /// ```
    /// assert_eq!(kuniv::Model::like("banana".chars(), 2).letters(), ['b', 'a', 'n']);
    /// ```
    pub fn letters(&self) -> &[T] {
        self.letters.letters()
    }

    /// The name of each rule or machine, in the order given. A Declare rule's is its text.
    ///
    /// ```
    /// assert!(kuniv::Model::rules(["Init[a] | |"])?.names().eq(["Init[a]"]));
    /// # Ok::<(), kuniv::ModelError>(())
    /// ```
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        let rules = self.names.iter().zip(&self.language.rules);
        rules.map(|(name, rule)| name.as_deref().unwrap_or(rule.description()))
    }

    /// Gives this name to each rule or machine that has none.
    ///
    /// ```
    /// let model = kuniv::Model::default().forbid(["pay", "pay"]).named("pay once");
    /// assert!(model.names().eq(["pay once"]));
    /// ```
    #[must_use]
    pub fn named(mut self, name: &str) -> Self {
        self.names.iter_mut().for_each(|own| _ = own.get_or_insert_with(|| name.into()));
        self
    }

    /// The same rules over other letters. Letters that get equal names become one.
    ///
    /// ```
    /// let model = kuniv::Model::rules(["Response[A, b]"])?;
    /// assert_eq!(model.map(|name| name.to_lowercase()).letters(), ["a", "b"]);
    /// # Ok::<(), kuniv::ModelError>(())
    /// ```
    pub fn map<'a, U: Eq + Hash>(&'a self, rename: impl FnMut(&'a T) -> U) -> Model<U> {
        let mut model = Model::default();
        let numbers = model.letters.number_all(self.letters().iter().map(rename));
        if model.letters().len() == numbers.len() {
            return Model { language: self.language.clone(), names: self.names.clone(), ..model };
        }
        model.take_rules(self, &numbers);
        model
    }

    /// Looks for rules that no word obeys together. It gives up after some hundredths of a second,
    /// so a clash in a very hard model may pass; questions about such a model fail later.
    ///
    /// ```
    /// let model = kuniv::Model::rules(["Init[a]", "End[c]", "Precedence[b, a]"])?;
    /// assert!(model.validate().unwrap_err().to_string().ends_with("Init[a]; Precedence[b, a]"));
    /// # Ok::<(), kuniv::ModelError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Clash`, with a few such rules.
    pub fn validate(&self) -> Result<(), ModelError> {
        let Some(indices) = clash::find(&self.language, Monitor::default().serial_job()) else {
            return Ok(());
        };
        let names = Vec::from_iter(self.names());
        let rules = indices.iter().map(|&index| names[index].into()).collect();
        Err(ModelError::Clash { rules, indices })
    }
}

/// The rules of both.
impl<T: Eq + Hash> BitAnd for Model<T> {
    type Output = Self;

    fn bitand(mut self, mut other: Self) -> Self {
        if self.names.is_empty() && self.letters().is_empty() {
            return other;
        }
        let numbers = self.letters.number_all(std::mem::take(&mut other.letters).into_letters());
        self.take_rules(&other, &numbers);
        self
    }
}

impl<T: fmt::Debug> fmt::Debug for Model<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rules = Vec::from_iter(self.names());
        f.debug_struct("Model").field("letters", &self.letters()).field("rules", &rules).finish()
    }
}
