//! Words of bytes that are read piece by piece and never held.

use fearless_simd::Level;

use super::planner::Planner;
use crate::base::curve::Curve;
use crate::base::error::Result;
use crate::universality::raise::{DepthCounter, Shape};
use crate::word::arches::{FEW, OpenArch};
use crate::word::coder::Coder;
use crate::{Natural, Ops, Profile, Reach, Span, Target};

/// The index of a word of bytes of any length, in constant memory.
///
/// ```
/// let mut scan = kuniv::IndexScan::new(None);
/// scan.push(b"ACGTTG");
/// scan.push(b"CA");
/// assert_eq!((scan.len(), scan.index()), (8, 2));
/// ```
#[derive(Clone, Debug)]
pub struct IndexScan {
    coder: Coder,
    len: usize,
    arch: OpenArch,
    /// The arch that the newest letter of the alphabet closed, if it was not declared.
    first_arch: usize,
}

impl IndexScan {
    /// Starts a word over a declared alphabet, or over its own.
    ///
    /// ```
    /// let mut scan = kuniv::IndexScan::new(Some(b"ACGT"));
    /// scan.push(b"ACG");
    /// assert_eq!(scan.index(), 0);
    /// ```
    pub fn new(alphabet: Option<&[u8]>) -> Self {
        let coder = Coder::new(alphabet);
        Self { arch: OpenArch::new(coder.alphabet().len()), coder, len: 0, first_arch: 0 }
    }

    /// Reads the next letters.
    ///
    /// ```
    /// let mut scan = kuniv::IndexScan::new(None);
    /// scan.push(b"abba");
    /// assert_eq!(scan.index(), 2);
    /// ```
    pub fn push(&mut self, mut letters: &[u8]) {
        let level = Level::new();
        if let Some(newest) = self.coder.learn(level, letters) {
            self.arch = OpenArch::new(self.alphabet().len());
            // All before a new letter lacks it, so the first arch ends there. A first piece is
            // read whole: reads of one length then all take the same branches.
            if self.len > 0 {
                self.first_arch = 1;
                self.len += newest + 1;
                letters = &letters[newest + 1..];
            }
        }
        self.len += letters.len();
        if (1..=FEW).contains(&self.alphabet().len()) {
            self.arch.read_bytes(level, letters, self.coder.alphabet());
        } else {
            self.coder.code(level, letters, |text| _ = self.arch.read(text.codes, usize::MAX));
        }
    }

    /// Starts a new word. A declared alphabet stays, and any other is forgotten. For many short
    /// words this is the quickest way to their indexes.
    ///
    /// ```
    /// let mut scan = kuniv::IndexScan::new(None);
    /// scan.push(b"GATTACA");
    /// scan.clear();
    /// scan.push(b"abba");
    /// assert_eq!((scan.len(), scan.index()), (4, 2));
    /// ```
    pub fn clear(&mut self) {
        self.coder.clear();
        self.len = 0;
        self.arch = OpenArch::new(self.alphabet().len());
        self.first_arch = 0;
    }

    /// The number of letters so far, blanks included.
    ///
    /// ```
    /// assert_eq!(kuniv::IndexScan::new(None).len(), 0);
    /// ```
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether no letter has been read.
    ///
    /// ```
    /// assert!(kuniv::IndexScan::new(None).is_empty());
    /// ```
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The alphabet: as declared, or in order of first occurrence.
    ///
    /// ```
    /// assert_eq!(kuniv::IndexScan::new(Some(b"aba")).alphabet(), b"ab");
    /// ```
    pub fn alphabet(&self) -> &[u8] {
        self.coder.alphabet()
    }

    /// The index of the word so far.
    ///
    /// ```
    /// assert_eq!(kuniv::IndexScan::new(None).index(), 0);
    /// ```
    pub fn index(&self) -> usize {
        self.first_arch + self.arch.closed()
    }
}

/// The insertion distances of a word of bytes of any length, in constant memory.
///
/// ```
/// let mut scan = kuniv::InsertionScan::new(None);
/// scan.push(b"banan");
/// scan.push(b"aban");
/// assert_eq!(scan.distance(4)?, 3);
/// # Ok::<(), kuniv::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct InsertionScan {
    coder: Coder,
    len: usize,
    depths: DepthCounter,
}

impl InsertionScan {
    /// Starts a word over a declared alphabet, or over its own.
    ///
    /// ```
    /// assert_eq!(kuniv::InsertionScan::new(Some(b"ACGT")).distance(2)?, 8);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn new(alphabet: Option<&[u8]>) -> Self {
        let coder = Coder::new(alphabet);
        Self { depths: DepthCounter::new(coder.alphabet().len()), coder, len: 0 }
    }

    /// Reads the next letters.
    ///
    /// ```
    /// let mut scan = kuniv::InsertionScan::new(None);
    /// scan.push(b"abba");
    /// assert_eq!(scan.index(), 2);
    /// ```
    pub fn push(&mut self, letters: &[u8]) {
        let level = Level::new();
        self.len += letters.len();
        // A letter that has not occurred yet changes no depth, so it may join the alphabet early.
        self.coder.learn(level, letters);
        self.coder.code(level, letters, |text| self.depths.read(text));
    }

    /// The number of letters so far, blanks included.
    ///
    /// ```
    /// assert_eq!(kuniv::InsertionScan::new(None).len(), 0);
    /// ```
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether no letter has been read.
    ///
    /// ```
    /// assert!(kuniv::InsertionScan::new(None).is_empty());
    /// ```
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The alphabet: as declared, or in order of first occurrence.
    ///
    /// ```
    /// assert_eq!(kuniv::InsertionScan::new(Some(b"aba")).alphabet(), b"ab");
    /// ```
    pub fn alphabet(&self) -> &[u8] {
        self.coder.alphabet()
    }

    /// The index of the word so far.
    ///
    /// ```
    /// assert_eq!(kuniv::InsertionScan::new(None).index(), 0);
    /// ```
    pub fn index(&self) -> usize {
        self.depths.shape().index()
    }

    /// As [`Solver::distance`](crate::Solver::distance) by insertion.
    ///
    /// ```
    /// assert_eq!(kuniv::InsertionScan::new(Some(b"ab")).distance(3)?, 6);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn distance(&self, target: impl Into<Target>) -> Result<Natural> {
        let (planner, shape) = self.planner();
        planner.distance(target.into(), |_, ks: &[usize]| Ok(curve(&shape, ks)))
    }

    /// As [`Solver::profile`](crate::Solver::profile) by insertion.
    ///
    /// ```
    /// let profile = kuniv::InsertionScan::new(Some(b"ab")).profile(kuniv::Span::all().to(2))?;
    /// assert!(profile.iter().map(|(_, distance)| distance.unwrap()).eq([0, 2, 4]));
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn profile(&self, span: Span) -> Result<Profile> {
        let (planner, shape) = self.planner();
        Profile::new(planner, span, |_, ks: &[usize]| Ok(curve(&shape, ks)))
    }

    /// As [`Solver::reach`](crate::Solver::reach) by insertion.
    ///
    /// ```
    /// assert_eq!(kuniv::InsertionScan::new(Some(b"ab")).reach(7)?.highest, 3);
    /// # Ok::<(), kuniv::Error>(())
    /// ```
    pub fn reach(&self, budget: impl Into<Natural>) -> Result<Reach> {
        let (planner, shape) = self.planner();
        planner.reach(budget.into(), |_, ks: &[usize]| Ok(curve(&shape, ks)), |_, _| Ok(None))
    }

    fn planner(&self) -> (Planner, Shape) {
        let shape = self.depths.shape();
        let (len, sigma) = (self.len(), self.alphabet().len());
        (Planner { ops: Ops::Insert, len, sigma, index: shape.index() }, shape)
    }
}

fn curve(shape: &Shape, ks: &[usize]) -> Curve {
    shape.insertions(ks.last().copied().unwrap_or(0))
}
