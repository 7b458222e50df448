//! What one reward tells about the graph of substitution distances.

/// The last point of the graph that is reached by slopes of at most `reward`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Corner {
    pub(super) reward: usize,
    pub(super) blocks: usize,
    pub(super) cost: usize,
}
