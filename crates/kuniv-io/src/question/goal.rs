//! What a nearest word must be.

use std::hash::Hash;
use std::sync::Arc;

use anyhow::{Result, bail};
use kuniv::{Algorithm, Error, Model, Natural, Nearest, Solver, Target};

use super::dialect::Dialect;
use super::rulebook::Rulebook;

/// The options that say what to reach. Of those that take words, it knows only if they are given.
#[derive(Default)]
pub struct Wishes {
    pub k: Option<Natural>,
    pub at_least: bool,
    pub at_most: bool,
    pub free_alphabet: bool,
    pub like: bool,
    pub exactly: bool,
    pub require: bool,
    pub forbid: bool,
    pub model: bool,
    pub algorithm: Algorithm,
}

/// An option that goes with k came without it.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct NeedsK(String);

/// A goal, before its words are split into letters.
#[derive(Clone)]
pub enum Aim {
    Index(Target),
    Free(Target),
    /// The subsequences of one word, up to this length.
    Like(usize),
    Exactly,
    Rules,
}

#[derive(Clone)]
pub enum Goal<T> {
    Index(Target),
    Free(Target),
    /// Rules keep what they learn, so words share them.
    Rules(Arc<Model<T>>),
}

/// Over a free alphabet, the letters of the result.
pub type Kept<'a, T> = Option<Vec<&'a T>>;

impl Wishes {
    /// None if they name no target at all.
    pub fn aim(self, dialect: Dialect) -> Result<Option<Aim>> {
        self.check(dialect)?;
        let Some(k) = self.k else {
            let rules = if self.exactly { Aim::Exactly } else { Aim::Rules };
            return Ok((self.require || self.forbid || self.model).then_some(rules));
        };
        if self.like {
            return Ok(Some(Aim::Like(k.to_usize().unwrap_or(usize::MAX))));
        }
        let target = match k {
            k if self.at_least => Target::at_least(k),
            k if self.at_most => Target::at_most(k),
            k => k.into(),
        };
        Ok(Some(if self.free_alphabet { Aim::Free(target) } else { Aim::Index(target) }))
    }

    fn check(&self, dialect: Dialect) -> Result<()> {
        let given = |is_given: bool, name| is_given.then_some(name);
        let (k, like) = (given(self.k.is_some(), "k"), given(self.like, "like"));
        let (at_least, at_most) =
            (given(self.at_least, "at_least"), given(self.at_most, "at_most"));
        let (exactly, forbid) = (given(self.exactly, "exactly"), given(self.forbid, "forbid"));
        let free = given(self.free_alphabet, "free_alphabet");
        let paper = given(self.algorithm == Algorithm::Paper, "algorithm paper");
        let model = given(self.model, "model");
        let rules = given(self.require, "require").or(forbid).or(exactly).or(model);
        let conflicts = [
            (at_least, at_most),
            (exactly, forbid.or(model)),
            (rules, like.or(free).or(k)),
            (rules.or(like), at_least.or(at_most).or(free)),
            (rules.or(like).or(free), paper),
        ];
        let name =
            |option| if option == "model" { dialect.models().into() } else { dialect.name(option) };
        if let Some((one, other)) = conflicts.iter().find_map(|(one, other)| one.zip(*other)) {
            bail!("{} cannot be used with {}", name(one), name(other));
        } else if self.exactly && !self.require {
            bail!("{} needs the subsequences to have, from {}", name("exactly"), name("require"));
        } else if let (Some(option), None) = (like.or(free), k) {
            bail!(NeedsK(format!("{} needs {}", name(option), name("k"))));
        }
        Ok(())
    }
}

impl Aim {
    /// The goal, if it is an index and names no words.
    pub fn without_rules<T>(&self) -> Option<Goal<T>> {
        match self {
            Self::Index(target) => Some(Goal::Index(target.clone())),
            Self::Free(target) => Some(Goal::Free(target.clone())),
            _ => None,
        }
    }

    /// The word of [`Self::Like`] is the one required word.
    pub fn goal<T: Eq + Hash + Clone>(&self, rules: &Rulebook<T>) -> Result<Goal<T>, Error> {
        Ok(match self {
            Self::Like(k) => Goal::Rules(Model::like(rules.required.concat(), *k).into()),
            Self::Exactly => Goal::Rules(Model::exactly(rules.required.clone())?.into()),
            _ => self.without_rules().unwrap_or_else(|| Goal::Rules(rules.joined().clone())),
        })
    }

    /// Whether it names words, and not an index.
    pub fn has_rules(&self) -> bool {
        !matches!(self, Self::Index(_) | Self::Free(_))
    }
}

impl<T: Eq + Hash + Clone> Goal<T> {
    pub fn model(&self) -> Option<&Model<T>> {
        if let Self::Rules(model) = self { Some(model) } else { None }
    }

    /// The letters that it adds to a word's alphabet.
    pub fn letters(&self) -> &[T] {
        self.model().map_or(&[], Model::letters)
    }

    pub fn distance<'a>(&self, solver: &Solver<'a, T>) -> Result<(Natural, Kept<'a, T>), Error> {
        Ok(match self {
            Self::Index(target) => (solver.distance(target.clone())?, None),
            Self::Rules(rules) => (solver.distance_to(rules)?.into(), None),
            Self::Free(target) => {
                let free = solver.free_distance(target.clone())?;
                (free.distance, Some(free.kept))
            }
        })
    }

    pub fn nearest<'a>(
        &'a self,
        solver: &Solver<'a, T>,
    ) -> Result<(Nearest<'a, T>, Kept<'a, T>), Error> {
        Ok(match self {
            Self::Index(target) => (solver.nearest(target.clone())?, None),
            Self::Rules(rules) => (solver.nearest_to(rules)?, None),
            Self::Free(target) => {
                let free = solver.free_nearest(target.clone())?;
                (free.nearest, Some(free.kept))
            }
        })
    }
}

/// Whether an error is the answer for one word, so that the work on others goes on.
pub fn is_out_of_reach(error: &Error) -> bool {
    matches!(error, Error::Unreachable(_) | Error::Unsatisfiable { .. })
}
