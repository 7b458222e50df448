//! The questions about a word and a model, and the choice of engine.

use std::hash::Hash;

use super::acyclic::Acyclic;
use super::cyclic::Cyclic;
use super::input::Input;
use super::solved::Solved;
use crate::base::error::Result;
use crate::base::job::Monitor;
use crate::model::language::Language;
use crate::word::script::Script;
use crate::{Model, Nearest, Solver};

enum Engine {
    Acyclic(Box<Acyclic>),
    Cyclic(Box<Cyclic>),
}

/// What a language keeps for its repairs.
struct Workshop {
    engine: Engine,
    distances: Solved<usize>,
    scripts: Solved<Script>,
}

impl Workshop {
    fn of(language: &Language) -> &Self {
        language.memo(|| {
            let engine = match language.spectrum() {
                Some(spectrum) => Engine::Acyclic(Box::new(Acyclic::new(spectrum, language.named))),
                None => Engine::Cyclic(Box::default()),
            };
            Self { engine, distances: Solved::default(), scripts: Solved::default() }
        })
    }
}

impl<'a, T: Eq + Hash> Solver<'a, T> {
    /// The fewest edits that make the word valid. The choice of
    /// [`algorithm`](Self::algorithm) plays no part.
    ///
    /// ```
    /// # use kuniv::{Model, Ops, Word};
    /// let model = Model::like("abab".chars(), 2);
    /// assert_eq!(Word::from_chars("aabb").by(Ops::Insert).distance_to(&model)?, 1);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Unsatisfiable` if no such edits exist. The problem is NP-hard, so also `TooHard` if the
    /// rules that matter need more than about two million states.
    pub fn distance_to(&self, model: &Model<T>) -> Result<usize> {
        let monitor = Monitor::new(self.hook);
        let (job, ops) = (monitor.job(self.threads), self.planner.ops);
        let (language, input) = (&model.language, Input::new(self.word, model));
        let Workshop { engine, distances, .. } = Workshop::of(language);
        let solve = || match engine {
            Engine::Acyclic(engine) => engine.distance(&input, ops, job),
            Engine::Cyclic(engine) => Ok(engine.script(language, &input, ops, job)?.edits.len()),
        };
        distances.answer(&input, ops, |_| 0, solve)
    }

    /// A valid word with the fewest edits, and those edits. It fails as
    /// [`distance_to`](Self::distance_to) does.
    ///
    /// ```
    /// # use kuniv::{Model, Ops, Word};
    /// let model = Model::default().require("cat".chars()).forbid("r".chars());
    /// let word = Word::from_chars("arm");
    /// assert_eq!(word.by(Ops::Edit).nearest_to(&model)?.cigar(), "1I1=1X1=");
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn nearest_to(&self, model: &'a Model<T>) -> Result<Nearest<'a, T>> {
        let monitor = Monitor::new(self.hook);
        let (job, ops) = (monitor.job(self.threads), self.planner.ops);
        let (language, input) = (&model.language, Input::new(self.word, model));
        let Workshop { engine, scripts, .. } = Workshop::of(language);
        let solve = || match engine {
            Engine::Acyclic(engine) => engine.script(&input, ops, job),
            Engine::Cyclic(engine) => engine.script(language, &input, ops, job),
        };
        let script = scripts.answer(&input, ops, |script| size_of_val(&script.edits[..]), solve)?;
        Ok(Nearest::with_letters(self.word, model.letters(), script))
    }
}
