//! Declare models, as `.decl` files and as single rules.

use anyhow::{Result, anyhow, bail};
use kuniv::Model;

use crate::escape;

/// Declare rules as they were written.
#[derive(Clone, Default)]
pub struct Declare {
    /// Those of the `activity` lines.
    pub letters: Vec<String>,
    pub rules: Vec<String>,
    /// Where each rule stands.
    pub places: Vec<String>,
}

impl Declare {
    pub fn read(text: &str, name: &str) -> Result<Self> {
        let mut found = Self::default();
        for (line, number) in text.lines().map(str::trim).zip(1..) {
            let (keyword, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
            let is_comment = line.is_empty() || line.starts_with('#') || line.starts_with("//");
            if keyword.eq_ignore_ascii_case("activity") && !rest.is_empty() {
                found.letters.push(rest.trim().into());
            } else if !(is_comment || keyword.eq_ignore_ascii_case("bind") || is_attribute(line)) {
                found.rules.push(line.into());
                found.places.push(format!("{name}, line {number}"));
            }
        }
        if found.rules.is_empty() && found.letters.is_empty() {
            bail!("{name}: there is no rule in it");
        }
        Ok(found)
    }

    pub fn model(&self) -> Result<Model<String>> {
        let model = Model::default().with_letters(self.letters.iter().cloned());
        model.with_rules(&self.rules).map_err(|error| match error.rule() {
            Some(rule) => {
                anyhow!("{}: {}", self.places[rule], escape::shortened(&error.to_string(), 400))
            }
            None => error.into(),
        })
    }
}

/// Whether a line gives the values of attributes, as `grade: integer between 1 and 5` does. A rule
/// in some other notation must not pass for that.
fn is_attribute(line: &str) -> bool {
    let Some((name, _)) = line.split_once(':') else { return false };
    let is_template = |letters| Model::rules([format!("{name}[{letters}]")]).is_ok();
    !(line.contains('[') || name.contains('(') || is_template("a") || is_template("a, b"))
}
