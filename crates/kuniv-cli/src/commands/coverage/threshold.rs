//! `--fail-under`, compared exactly: 57 of 100 are not under 57%.

use std::str::FromStr;

use kuniv::Natural;
use kuniv_draw::{count, percent};

use super::measure::Measured;
use super::rows::has_share;
use crate::progress::Progress;
use crate::run::pipeline::Outcome;
use crate::run::whole_set::WordSet;

/// A share: `part` over `whole`.
#[derive(Clone)]
pub struct Threshold {
    text: String,
    part: Natural,
    whole: Natural,
}

impl FromStr for Threshold {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.strip_suffix('%').unwrap_or(text);
        let (units, decimals) = text.split_once('.').unwrap_or((text, ""));
        let digits = [units, decimals].concat();
        let whole = decimals.bytes().fold(Natural::from(100), |whole, _| whole * 10);
        match digits.parse() {
            Ok(part) if digits.bytes().all(|byte| byte.is_ascii_digit()) && part <= whole => {
                Ok(Self { text: text.into(), part, whole })
            }
            _ => Err("expected a percentage from 0 to 100, such as 80 or 99.5"),
        }
    }
}

impl Threshold {
    /// Says why the words fail, if they do.
    pub fn judge(&self, results: &[Measured], words: &WordSet, progress: &Progress) -> Outcome {
        let is_under = |result: &&Measured| {
            // Where there is no input, the share is 0.
            let possible = result.possible().clone().max(1.into());
            has_share(result) && result.covered() * &self.whole < possible * &self.part
        };
        let shortfall = |result: &Measured| {
            let [covered, possible] = [result.covered(), result.possible()].map(count);
            let (k, share) = (result.k(), percent(result.share()));
            format!("at k = {k} the share is {share} ({covered} of {possible})")
        };
        let mut faults = Vec::from_iter(results.iter().filter(is_under).map(shortfall));
        match words.survey.invalid.words {
            0 => {}
            1 => faults.push(format!("{} is invalid", words.terms.counted(1))),
            invalid => faults.push(format!("{} are invalid", words.terms.counted(invalid))),
        }
        if faults.is_empty() {
            return Outcome::Passed;
        }
        progress.warn(&format!("--fail-under {}: {}", self.text, faults.join("; ")));
        Outcome::Failed
    }
}
