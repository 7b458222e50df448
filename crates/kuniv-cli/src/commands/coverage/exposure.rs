//! How many words of the log hold something untested. It takes a second pass over the log.

use anyhow::Result;
use kuniv::Coverage;
use kuniv_draw::percent;

use super::measure::Measurement;
use crate::run::whole_set::WordSet;

pub struct Exposure {
    words: usize,
    /// Those that hold a missing ordering at some k that was asked for.
    exposed: usize,
    /// The same for each of the measurement's lengths alone.
    pub by_length: Vec<usize>,
}

impl Exposure {
    pub fn of(found: &Measurement, words: &mut WordSet) -> Result<Self> {
        let lengths = found.all_lengths();
        let mut probes = lengths.iter().map(Coverage::probe).collect::<Result<Vec<_>, _>>()?;
        let first_asked = lengths.len() - found.results.len();
        let mut exposure = Self { words: 0, exposed: 0, by_length: vec![0; lengths.len()] };
        let mut word = Vec::new();
        words.log.iter_mut().for_each(|log| log.rewind());
        while words.next_in_log(&mut word)?.is_some() {
            let mut is_exposed = false;
            for (at, probe) in probes.iter_mut().enumerate() {
                if probe.holds_missing(&word)? {
                    exposure.by_length[at] += 1;
                    is_exposed |= at >= first_asked;
                }
            }
            exposure.words += 1;
            exposure.exposed += usize::from(is_exposed);
        }
        Ok(exposure)
    }

    pub fn sentence(&self, words: &WordSet) -> String {
        let Self { exposed, .. } = *self;
        format!(
            "{exposed} of the log's {} ({}) hold{} an ordering that no {} of the input holds",
            words.log_terms().counted(self.words),
            percent(exposed as f64 / self.words.max(1) as f64),
            if exposed == 1 { "s" } else { "" },
            words.terms.word(),
        )
    }
}
