//! Sets of small numbers, as blocks of bits.

pub(crate) fn has(set: &[u64], member: usize) -> bool {
    set.get(member / 64).is_some_and(|block| block >> (member % 64) & 1 == 1)
}

pub(crate) fn insert(set: &mut [u64], member: usize) {
    set[member / 64] |= 1 << (member % 64);
}

pub(crate) fn unite(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(own, other)| *own |= other);
}

pub(crate) fn members(set: impl IntoIterator<Item = u64>) -> impl Iterator<Item = usize> {
    set.into_iter().enumerate().flat_map(|(block, mut bits)| {
        std::iter::from_fn(move || {
            let lowest = (bits != 0).then(|| 64 * block + bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(lowest)
        })
    })
}
