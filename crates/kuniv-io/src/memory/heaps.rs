//! The heaps of glibc's `malloc`, which no safe interface reaches. Other systems need nothing.

#![allow(unsafe_code)]

/// Keeps glibc from reserving 64 MB of addresses for each thread's heap where those are few.
pub(super) fn fit_into(addresses: u64) {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const ADDRESSES_A_HEAP: u64 = 2 << 30;
        let heaps = 1 + (addresses / ADDRESSES_A_HEAP).min(1024) as i32;
        // SAFETY: the call takes two numbers, and may be made at any time.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, heaps) };
    }
    _ = addresses;
}

/// Gives free pages back to the system, and counts the free bytes whose addresses the heaps keep.
pub(super) fn tidy() -> u64 {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: both calls take the heaps' locks themselves, and touch no block that is in use.
    return unsafe {
        libc::malloc_trim(0);
        libc::mallinfo().fordblks.cast_unsigned().into()
    };
    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    0
}
