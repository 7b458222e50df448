//! Interval union-find, in the manner of Gabow and Tarjan: bit tricks inside machine words, and
//! a forest over the words.

/// A partition of `0..len` into intervals, each named by its last element, its *border*.
///
/// The forest has len/64 nodes, joined by size with path halving, so m operations take
/// O(len + m·α(m, len/64)): amortised and inverse-Ackermann, where the paper cites a linear bound.
#[derive(Default)]
pub(super) struct Intervals {
    borders: Vec<u64>,
    /// A tree holds a word that has a border, and the words without one just before it.
    forest: Vec<Node>,
}

#[derive(Clone, Copy)]
struct Node {
    parent: usize,
    size: usize,
    last_word: usize,
}

impl Intervals {
    /// Makes each element of `0..len` an interval.
    pub(super) fn reset(&mut self, len: usize) {
        let words = len / 64 + 1;
        self.borders.clear();
        self.borders.resize(words, u64::MAX);
        self.forest.clear();
        self.forest.extend((0..words).map(|word| Node { parent: word, size: 1, last_word: word }));
    }

    /// The border of the interval that holds `element`.
    #[inline]
    pub(super) fn find(&mut self, element: usize) -> usize {
        match self.borders[element / 64] >> (element % 64) {
            0 => {
                let root = self.root(element / 64 + 1);
                let word = self.forest[root].last_word;
                64 * word + self.borders[word].trailing_zeros() as usize
            }
            near => element + near.trailing_zeros() as usize,
        }
    }

    /// Joins the interval that ends at `border` to the next.
    #[inline]
    pub(super) fn union(&mut self, border: usize) {
        let word = border / 64;
        self.borders[word] &= !(1 << (border % 64));
        if self.borders[word] == 0 {
            self.join_to_next(word);
        }
    }

    fn join_to_next(&mut self, word: usize) {
        let this = self.root(word);
        let next = self.root(word + 1);
        let this_size = self.forest[this].size;
        let Node { size, last_word, .. } = self.forest[next];
        let (child, parent) = if this_size <= size { (this, next) } else { (next, this) };
        self.forest[child].parent = parent;
        self.forest[parent] = Node { parent, size: size + this_size, last_word };
    }

    fn root(&mut self, mut word: usize) -> usize {
        while self.forest[word].parent != word {
            self.forest[word].parent = self.forest[self.forest[word].parent].parent;
            word = self.forest[word].parent;
        }
        word
    }
}
