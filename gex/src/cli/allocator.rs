//! Ends the program with the exit code of a limit when memory runs out, where Rust would abort.

use std::alloc::{GlobalAlloc, Layout, System};

use super::exit::{Exit, report};

pub struct ExitWhenFull;

#[inline]
fn checked(pointer: *mut u8) -> *mut u8 {
    if pointer.is_null() {
        report(
            "error: limit reached: out of memory\n  = note: to raise it, see `ulimit -v`, or use a larger machine\n",
        );
        std::process::exit(Exit::Limit as i32);
    }
    pointer
}

// SAFETY: each method passes its arguments to the system's allocator, and returns what that does or not at all.
unsafe impl GlobalAlloc for ExitWhenFull {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that this needs.
        checked(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        checked(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        checked(unsafe { System.realloc(pointer, layout, size) })
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}
