//! Coverage as one HTML page, with nothing outside it.
//!
//! The page is always the same but for its data, which is JSON. Its script puts users' text only
//! into text nodes.

mod data;

use anyhow::Result;

use crate::subject::Subject;

pub struct Report<'a> {
    /// Its results have counts and the shorter orderings.
    pub subject: Subject<'a>,
    /// What was measured, and against which log.
    pub input: &'a str,
    pub log: &'a str,
    /// For each result, how many words of the log hold a missing ordering, if that is known.
    pub exposed: &'a [usize],
    /// The names of the model's rules, in its order.
    pub rules: &'a [String],
}

impl Report<'_> {
    pub fn html(&self) -> Result<String> {
        // With no `<`, the data can neither end its element nor open a comment in it.
        let data = data::of(self)?.to_string().replace('<', r"\u003c");
        Ok(format!(
            include_str!("page.html"),
            style = include_str!("page.css"),
            script = include_str!("page.js"),
            data = data,
        ))
    }
}
