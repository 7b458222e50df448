//! One number for each letter of all the inputs.

use foldhash::HashMap;
use kuniv::Numbering;
use kuniv_io::{Body, Record, Scheme, SpellingCache, byte_letter};

#[derive(Default)]
pub struct Lexicon {
    letters: Numbering<String>,
    /// The number of each spelling under `scheme`, which saves working out its letter again.
    spellings: HashMap<String, u32>,
    events: SpellingCache<u32>,
    bytes: Vec<Option<u32>>,
    scheme: Option<Scheme>,
}

impl Lexicon {
    pub fn names(&self) -> &[String] {
        self.letters.letters()
    }

    pub fn name(&self, number: u32) -> &str {
        &self.names()[number as usize]
    }

    pub fn spell(&self, word: &[u32]) -> Vec<&str> {
        word.iter().map(|&number| self.name(number)).collect()
    }

    pub fn number(&mut self, letter: &str) -> u32 {
        self.letters.number_borrowed(letter)
    }

    /// Puts the numbers of a record's letters in `word`.
    pub fn read(&mut self, record: &Record, word: &mut Vec<u32>) {
        let scheme = record.origin.scheme;
        if self.scheme.replace(scheme) != Some(scheme) {
            self.spellings.clear();
            self.bytes = vec![None; 256];
        }
        word.clear();
        if let Body::Bytes(bytes) = &record.body {
            word.extend(bytes.iter().map(|&byte| self.of_byte(byte, scheme)));
        } else if let Body::Events(events) = &record.body {
            let mut cache = std::mem::take(&mut self.events);
            word.extend(cache.map(events, |spelling| self.of_spelling(spelling, scheme)));
            self.events = cache;
        } else {
            word.extend(record.tokens().map(|token| self.of_spelling(token.text, scheme)));
        }
    }

    #[inline]
    fn of_byte(&mut self, byte: u8, scheme: Scheme) -> u32 {
        self.bytes[usize::from(byte)].unwrap_or_else(|| {
            let number = self.number(&scheme.letter(byte_letter(byte)));
            *self.bytes[usize::from(byte)].insert(number)
        })
    }

    #[inline]
    fn of_spelling(&mut self, spelling: &str, scheme: Scheme) -> u32 {
        if let &[byte] = spelling.as_bytes() {
            return self.of_byte(byte, scheme);
        }
        self.spellings.get(spelling).copied().unwrap_or_else(|| {
            let number = self.number(&scheme.letter(spelling));
            self.spellings.insert(spelling.into(), number);
            number
        })
    }
}
