//! The rules of a question, from all the options that give some.

use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use kuniv::Model;

/// Its rules are numbered in the order of its fields.
#[derive(Clone)]
pub struct Rulebook<T> {
    /// The Declare rules and machines, if any are given.
    pub model: Option<Model<T>>,
    pub required: Vec<Vec<T>>,
    pub forbidden: Vec<Vec<T>>,
    joined: OnceLock<Arc<Model<T>>>,
}

impl<T: Eq + Hash + Clone> Rulebook<T> {
    pub fn new(model: Option<Model<T>>, required: Vec<Vec<T>>, forbidden: Vec<Vec<T>>) -> Self {
        Self { model, required, forbidden, joined: OnceLock::new() }
    }

    /// All the rules. A model keeps what it learns, so all questions get the same one.
    pub fn joined(&self) -> &Arc<Model<T>> {
        self.joined.get_or_init(|| {
            let words = Model::new(self.required.clone(), self.forbidden.clone());
            Arc::new(self.model.clone().unwrap_or_default() & words)
        })
    }

    /// The name of each rule. `spell` writes a word.
    pub fn names(&self, spell: impl Fn(&[T]) -> String) -> Vec<String> {
        let own = self.model.iter().flat_map(Model::names).map(String::from);
        let required = self.required.iter().map(|word| format!("require {}", spell(word)));
        own.chain(required)
            .chain(self.forbidden.iter().map(|word| format!("forbid {}", spell(word))))
            .collect()
    }
}
