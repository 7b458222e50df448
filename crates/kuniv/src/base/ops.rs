//! The kinds of edit that a question allows.

/// The edits that may be used.
///
/// ```
/// use kuniv::{Ops, Word};
///
/// let word = Word::from_chars("aabb");
/// assert_eq!(word.by(Ops::Insert).distance(2)?, 1);
/// assert_eq!(word.by(Ops::Substitute).distance(2)?, 2);
/// # Ok::<(), kuniv::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ops {
    /// All three (Levenshtein distance). Insertions alone are the cheapest way up, and deletions
    /// alone the cheapest way down.
    #[default]
    Edit,
    /// Insertions, which reach any index from the word's own up.
    Insert,
    /// Deletions, which reach any index from the word's own down.
    Delete,
    /// Substitutions (Hamming distance), which reach any index up to length / alphabet size.
    Substitute,
    /// Insertions and deletions: what process miners call an alignment. To an index over a fixed
    /// alphabet they cost the same as all three.
    Indel,
}

impl Ops {
    pub(crate) fn inserts(self) -> bool {
        matches!(self, Self::Edit | Self::Insert | Self::Indel)
    }

    pub(crate) fn deletes(self) -> bool {
        matches!(self, Self::Edit | Self::Delete | Self::Indel)
    }

    pub(crate) fn substitutes(self) -> bool {
        matches!(self, Self::Edit | Self::Substitute)
    }
}
