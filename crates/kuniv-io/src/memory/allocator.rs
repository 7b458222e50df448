//! The system's allocator, with a say for the program before and after each request.
//!
//! An allocator is `unsafe` by its nature. This one hands out only what the system's gives it, and
//! never unwinds: when memory is refused, it returns null or does not return.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

use super::{command, guest};

/// An allocator cannot tell `try_reserve` from `reserve`. So the library, when it only asks
/// whether memory could be had, asks for whole pages. Such a trial may simply fail.
const TRIAL_ALIGNMENT: usize = 4096;

struct Guarded;

#[global_allocator]
static ALLOCATOR: Guarded = Guarded;

// SAFETY: each method passes its arguments to the same method of `System`, which leaves everything
// as it was if it fails, so that it may be tried again.
unsafe impl GlobalAlloc for Guarded {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        request(layout, 0, || unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        request(layout, 0, || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the new size is valid for this alignment.
        let layout = unsafe { Layout::from_size_align_unchecked(size, old.align()) };
        request(layout, old.size(), || unsafe { System.realloc(block, old, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        guest::after_freeing(layout.size());
        unsafe { System.dealloc(block, layout) }
    }
}

/// Gets a block of `layout` in the place of one of `old_size`.
#[inline(always)]
fn request(layout: Layout, old_size: usize, attempt: impl Fn() -> *mut u8) -> *mut u8 {
    let more = layout.size().saturating_sub(old_size);
    if layout.align() == TRIAL_ALIGNMENT {
        return if guest::could_have(more) { attempt() } else { std::ptr::null_mut() };
    }
    guest::before_taking(more, old_size > 0);
    let mut block = attempt();
    if block.is_null() && command::fit_container() {
        block = attempt();
    }
    if !block.is_null() {
        return block;
    }
    command::after_refusal(more);
    guest::after_refusal(more);
    attempt()
}
