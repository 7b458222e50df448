//! Searching and comparing texts of a few dozen bytes, eight at a time. For those the calls of
//! `memchr` and `memcmp` cost more than their work.

const ONES: u64 = u64::MAX / 0xff;
const HIGH_BITS: u64 = ONES << 7;

/// Eight bytes, the first the lowest.
#[derive(Clone, Copy)]
pub struct Eight(u64);

impl Eight {
    /// There are none in the last seven bytes of a text.
    #[inline(always)]
    pub fn at(bytes: &[u8], start: usize) -> Option<Self> {
        Some(Self(u64::from_le_bytes(*bytes.get(start..)?.first_chunk()?)))
    }

    /// A set high bit for each byte that is less than `bound`, which is at most 128.
    #[inline(always)]
    pub fn below(self, bound: u8) -> u64 {
        // With its high bit set, no byte borrows from the next.
        !((self.0 | HIGH_BITS).wrapping_sub(ONES * u64::from(bound)) | self.0) & HIGH_BITS
    }

    /// The same for each that is `byte`.
    #[inline(always)]
    pub fn equal(self, byte: u8) -> u64 {
        Self(self.0 ^ (ONES * u64::from(byte))).below(1)
    }
}

/// The place of the first byte that has its bit set.
#[inline(always)]
pub fn first(bits: u64) -> usize {
    bits.trailing_zeros() as usize / 8
}

#[inline(always)]
pub fn same(one: &[u8], other: &[u8]) -> bool {
    fn same_ends<const N: usize>(one: &[u8], other: &[u8]) -> bool {
        one.first_chunk::<N>() == other.first_chunk() && one.last_chunk::<N>() == other.last_chunk()
    }
    one.len() == other.len()
        && match one.len() {
            4..8 => same_ends::<4>(one, other),
            8..16 => same_ends::<8>(one, other),
            16..=32 => same_ends::<16>(one, other),
            _ => one == other,
        }
}

#[test]
fn they_agree_with_a_look_at_each_byte() {
    let mut rng = fastrand::Rng::with_seed(8);
    for _ in 0..5000 {
        let bytes =
            [(); 8].map(|()| rng.choice([0, 1, 31, 32, 33, 127, 128, 129, 160, 255]).unwrap());
        let bits =
            |test: fn(u8) -> bool| u64::from_le_bytes(bytes.map(|it| u8::from(test(it)) << 7));
        let eight = Eight::at(&bytes, 0).unwrap();
        assert_eq!([eight.below(32), eight.equal(32)], [bits(|it| it < 32), bits(|it| it == 32)]);
    }
    for (len, at) in (0..40).flat_map(|len| (0..=len).map(move |at| (len, at))) {
        let other = Vec::from_iter((0..len).map(|place| u8::from(place == at)));
        assert_eq!(same(&vec![0; len], &other), at == len);
    }
}
