//! What the picture and the report of a coverage are made from.

use kuniv::Coverage;
use kuniv_io::question::Terms;

/// A letter is its place in `names`.
pub struct Subject<'a> {
    /// Results for the same words, by ascending k. There is one at least.
    pub results: &'a [Coverage<u32>],
    /// The result for k = 2 with counts, by which the map is shaded.
    pub pairs: Option<&'a Coverage<u32>>,
    pub names: &'a [String],
    pub terms: Terms,
    /// Those for the log that the words are measured against.
    pub log_terms: Terms,
}

impl Subject<'_> {
    pub(crate) fn is_against_log(&self) -> bool {
        self.results[0].log().is_some()
    }
}
