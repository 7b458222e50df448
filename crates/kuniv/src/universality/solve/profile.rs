//! The distance for a range of k.

use super::planner::{Change, Distances, Planner};
use crate::Natural;
use crate::base::curve::Curve;
use crate::base::error::Result;

/// The indexes of a [`Profile`]. By default: each one in reach, up to the word's length.
///
/// ```
/// use kuniv::{Ops, Span, Word};
///
/// let word = Word::from_chars("bananaban");
/// let profile = word.by(Ops::Insert).profile(Span::all().from(2).to(100).points(3))?;
/// assert!(profile.iter().map(|(k, _)| k).eq([2, 51, 100]));
/// # Ok::<(), kuniv::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    from: Option<usize>,
    to: Option<usize>,
    points: Option<usize>,
}

impl Span {
    /// Each index in reach, up to the word's length.
    ///
    /// ```
    /// # use kuniv::{Ops, Span, Word};
    /// let profile = Word::from_chars("abab").by(Ops::Delete).profile(Span::all())?;
    /// assert!(profile.iter().map(|(k, _)| k).eq(0..=2));
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn all() -> Self {
        Self::default()
    }

    /// Starts at `k`; `None` keeps the default.
    ///
    /// ```
    /// assert_eq!(kuniv::Span::all().from(None), kuniv::Span::all());
    /// ```
    #[must_use]
    pub fn from(self, k: impl Into<Option<usize>>) -> Self {
        Self { from: k.into(), ..self }
    }

    /// Ends at `k`, inclusive; `None` keeps the default.
    ///
    /// ```
    /// # use kuniv::{Ops, Span, Word};
    /// let profile = Word::from_chars("abab").by(Ops::Edit).profile(Span::all().to(1))?;
    /// assert_eq!(profile.iter().count(), 2);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    #[must_use]
    pub fn to(self, k: impl Into<Option<usize>>) -> Self {
        Self { to: k.into(), ..self }
    }

    /// Takes at most this many indexes, evenly spaced and with both ends; `None` takes all.
    ///
    /// ```
    /// # use kuniv::{Ops, Span, Word};
    /// let profile = Word::from_chars("abab").by(Ops::Edit).profile(Span::all().points(3))?;
    /// assert!(profile.iter().map(|(k, _)| k).eq([0, 2, 4]));
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    #[must_use]
    pub fn points(self, count: impl Into<Option<usize>>) -> Self {
        Self { points: count.into(), ..self }
    }

    /// The first and last index. A default end gives way to a given one.
    pub(super) fn ends(self, planner: Planner) -> (usize, usize) {
        let from = self.from.unwrap_or(planner.lowest().min(self.to.unwrap_or(usize::MAX)));
        (from, self.to.unwrap_or(planner.highest().unwrap_or(planner.len).max(from)))
    }

    fn indexes(self, planner: Planner) -> impl Iterator<Item = usize> + Clone {
        let (from, to) = self.ends(planner);
        let all = to.checked_sub(from).map_or(0, |width| width.saturating_add(1));
        let count = all.min(self.points.unwrap_or(all));
        (0..count).map(move |step| match step {
            _ if count == all || step == 0 => from + step,
            _ => from + ((to - from) as u128 * step as u128 / (count - 1) as u128) as usize,
        })
    }
}

/// Exact distances for the indexes of a [`Span`].
///
/// ```
/// use kuniv::{Ops, Span, Word};
///
/// let profile = Word::from_chars("aaabbbaaa").by(Ops::Delete).profile(Span::all())?;
/// let distances: Vec<_> = profile.iter().filter_map(|(_, d)| d.ok()?.to_usize()).collect();
/// assert_eq!(distances, [3, 2, 0]);
/// # Ok::<(), kuniv::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Profile {
    planner: Planner,
    span: Span,
    lowering: Curve,
    raising: Curve,
}

impl Profile {
    pub(crate) fn new(planner: Planner, span: Span, mut distances: impl Distances) -> Result<Self> {
        let Planner { index, len, .. } = planner;
        let between = |low: usize, end: usize| -> Vec<usize> {
            if low >= end {
                return Vec::new();
            }
            span.indexes(planner).skip_while(|&k| k < low).take_while(|&k| k < end).collect()
        };
        let lowering = distances(Change::Lower, &between(planner.lowest(), index))?;
        let above = match (planner.highest(), span.ends(planner).1) {
            (Some(highest), _) => between(index + 1, highest + 1),
            (None, to) => Vec::from_iter((to > index).then_some(to.min(len))),
        };
        let raising = distances(planner.raising(), &above)?;
        Ok(Self { planner, span, lowering, raising })
    }

    /// Each index, ascending, with its distance or an [`Error::Unreachable`](crate::Error).
    ///
    /// ```
    /// # use kuniv::{Ops, Span, Word};
    /// let profile = Word::from_chars("ab").by(Ops::Delete).profile(Span::all().to(2))?;
    /// assert!(profile.iter().map(|(_, distance)| distance.is_ok()).eq([true, true, false]));
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn iter(&self) -> impl Iterator<Item = (usize, Result<Natural>)> {
        self.span.indexes(self.planner).map(|k| {
            let distance = self.planner.pose(k.into()).map(|posed| match posed {
                None => 0.into(),
                Some((Change::Lower, k)) => self.planner.read(&self.lowering, k),
                Some((_, k)) => self.planner.read(&self.raising, k),
            });
            (k, distance)
        })
    }
}
