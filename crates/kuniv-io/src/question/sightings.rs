//! Letters that a question names and no word has, and the reverse. A misspelt one would forbid
//! nothing, or pass for many missing orderings.

use kuniv::Model;

use crate::escape;
use crate::notes::Topic;
use crate::records::terms::Terms;

/// A note names at most so many letters, and fewer if they are longer than so many bytes in all.
const NAMED: usize = 12;
const NAMED_BYTES: usize = 200;

/// A way in which the letters of a question and those of its words differ.
#[derive(Clone, Copy)]
pub enum Mismatch {
    OnlyInAlphabet,
    OnlyInRules,
    NotInMachine,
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

    /// The notes on a question's declared `alphabet` and `rules`, once all the words are read.
    pub fn notes(
        &self,
        alphabet: Option<&[u32]>,
        rules: &Model<u32>,
        terms: Terms,
        name: impl Fn(u32) -> String,
    ) -> Vec<(Topic, String)> {
        let is_seen = |letter: &u32| self.is_seen.get(*letter as usize) == Some(&true);
        let unseen = |letters: &[u32]| {
            Vec::from_iter(letters.iter().copied().filter(|it| self.has_words && !is_seen(it)))
        };
        let counts = |letter: &u32| alphabet.is_none_or(|letters| letters.contains(letter));
        let strangers = (0..self.is_seen.len() as u32)
            .filter(|it| is_seen(it) && rules.lacks(it) && counts(it));
        let found = [
            (Mismatch::OnlyInAlphabet, unseen(alphabet.unwrap_or_default())),
            (Mismatch::OnlyInRules, unseen(rules.letters())),
            (Mismatch::NotInMachine, strangers.collect()),
        ];
        let note = |(kind, letters): (Mismatch, Vec<u32>)| {
            Some((kind.topic(), kind.note(terms, letters.into_iter().map(&name))?))
        };
        found.into_iter().filter_map(note).collect()
    }
}

impl Mismatch {
    fn topic(self) -> Topic {
        match self {
            Self::OnlyInAlphabet => Topic::Unseen,
            Self::OnlyInRules => Topic::UnseenInRules,
            Self::NotInMachine => Topic::NotInMachine,
        }
    }

    /// The note on these letters, if there are any.
    pub fn note(
        self,
        terms: Terms,
        letters: impl IntoIterator<Item: AsRef<str>>,
    ) -> Option<String> {
        let (letters, mut bytes) = (Vec::from_iter(letters.into_iter().take(NAMED + 1)), 0);
        let fits = |letter: &&_| {
            bytes += AsRef::<str>::as_ref(*letter).len();
            bytes <= NAMED_BYTES
        };
        let names =
            escape::listed(&letters, letters.iter().take_while(fits).count().clamp(1, NAMED));
        let (word, letter) = (terms.word(), terms.letter());
        let hint = if names.contains("->") || names.contains([';', '，', '、']) {
            "; commas part the names of a list"
        } else {
            ""
        };
        Some(match self {
            _ if names.is_empty() => return None,
            Self::OnlyInAlphabet => {
                format!("no {word} has these {letter}s of the alphabet: {names}{hint}")
            }
            Self::OnlyInRules => {
                format!("the rules name {letter}s that no {word} of the input has ({names}){hint}")
            }
            Self::NotInMachine => format!(
                "the machine has no edge for these {letter}s of the input, so no valid {word} has them: {names}"
            ),
        })
    }
}
