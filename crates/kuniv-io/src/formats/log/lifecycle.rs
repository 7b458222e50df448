//! An activity that starts and completes is two events, which few who ask about orderings mean.

use crate::bytes::short::same;
use crate::escape;
use crate::notes::Topic;
use crate::records::record::Origin;

/// More than the standard's thirteen.
const MOST: usize = 16;

/// The lifecycle transitions of the events that count.
#[derive(Default)]
pub struct Transitions(Vec<String>);

impl Transitions {
    /// Whether a column of this name holds them.
    pub fn is_column(name: &str) -> bool {
        let name = name.to_ascii_lowercase();
        name.starts_with("lifecycle") || name == "transition"
    }

    #[inline]
    pub fn see(&mut self, transition: &str) {
        if !transition.is_empty()
            && self.0.len() < MOST
            && !self.0.iter().any(|it| same(it.as_bytes(), transition.as_bytes()))
        {
            self.0.push(transition.into());
        }
    }

    pub fn append(&mut self, later: Self) {
        later.0.iter().for_each(|transition| self.see(transition));
    }

    pub fn give_note(&self, name: &str, column: &str, origin: &Origin) {
        let is_complete =
            |it: &&String| matches!(&*it.to_ascii_lowercase(), "complete" | "completed");
        if let Some(complete) = self.0.iter().find(is_complete)
            && !self.0.iter().all(|it| is_complete(&it))
        {
            let note = format!(
                "{name}: the log mixes lifecycle transitions ({}), and every event counts; --where {column}={complete} keeps the completed ones",
                escape::listed(&self.0, MOST)
            );
            origin.notes.give(Topic::Lifecycle, &note);
        }
    }
}
