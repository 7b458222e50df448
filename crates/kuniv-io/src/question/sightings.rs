//! Letters that a question names and no word has. A misspelt one would forbid nothing, or pass for
//! many missing orderings.

use crate::escape;
use crate::notes::Topic;

/// The most letters that a note names.
const NAMED: usize = 12;

/// Where a question names a letter.
#[derive(Clone, Copy)]
pub enum Mention {
    Alphabet,
    Rules,
}

/// The numbers of the letters that words have had.
#[derive(Default)]
pub struct Sightings {
    is_seen: Vec<bool>,
    has_words: bool,
}

impl Sightings {
    pub fn notice(&mut self, word: impl IntoIterator<Item = u32>) {
        self.has_words = true;
        for letter in word.into_iter().map(|letter| letter as usize) {
            if letter >= self.is_seen.len() {
                self.is_seen.resize(letter + 1, false);
            }
            self.is_seen[letter] = true;
        }
    }

    /// Those of `letters` that no word has had, each once. Without words none is missed.
    pub fn unseen(&self, letters: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let is_unseen = |&letter: &u32| self.is_seen.get(letter as usize) != Some(&true);
        let mut unseen = Vec::from_iter(letters.into_iter().filter(|_| self.has_words));
        unseen.retain(is_unseen);
        unseen.sort_unstable();
        unseen.dedup();
        unseen
    }
}

impl Mention {
    pub fn topic(self) -> Topic {
        match self {
            Self::Alphabet => Topic::Unseen,
            Self::Rules => Topic::UnseenInRules,
        }
    }

    /// The note on these letters, if there are any.
    pub fn note(self, letters: impl IntoIterator<Item: AsRef<str>>) -> Option<String> {
        let names = Some(escape::listed(letters, NAMED)).filter(|names| !names.is_empty())?;
        Some(match self {
            Self::Alphabet => format!("no word has these letters of the alphabet: {names}"),
            Self::Rules => {
                format!("the rules name letters that no word of the input has ({names})")
            }
        })
    }
}
