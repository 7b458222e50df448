//! A test of every byte that the compiler turns into vector code.

/// Whether `test` holds for every byte.
#[inline(always)]
pub fn all(bytes: &[u8], test: impl Fn(u8) -> bool) -> bool {
    // An early exit within a chunk would keep it from vectors.
    let holds = |chunk: &[u8]| chunk.iter().fold(true, |all, &byte| all & test(byte));
    let Some(last) = bytes.last_chunk::<32>() else { return holds(bytes) };
    // The last chunk overlaps the others, in place of a loop over what is left.
    for chunk in bytes.as_chunks::<32>().0 {
        if !holds(chunk) {
            return false;
        }
    }
    holds(last)
}

#[test]
fn one_byte_anywhere_fails_it() {
    for len in 0..100 {
        assert!(all(&vec![1; len], |byte| byte == 1));
        for at in 0..len {
            let bytes = Vec::from_iter((0..len).map(|place| u8::from(place != at)));
            assert!(!all(&bytes, |byte| byte == 1));
        }
    }
}
