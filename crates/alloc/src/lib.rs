//! The allocator of the command and of the Python module. All `unsafe` code of graphmaps is in this crate.
//!
//! A build's memory is mostly a few huge arrays that come and go with each layer. On Linux, each gets pages of its own
//! from the kernel. It then grows without a copy, is given back as soon as it is freed, and can have huge pages, which
//! would waste memory among small blocks. `docs/performance.md` has the gain.

use std::alloc::{GlobalAlloc, Layout};
use std::io::Write;

#[cfg(target_os = "linux")]
mod pages;

pub struct Allocator<A> {
    /// For all blocks but the large ones.
    pub inner: A,
    /// Is given the size of a block that cannot be had. If it returns, Rust usually aborts.
    pub on_failure: fn(usize),
}

impl<A> Allocator<A> {
    #[inline]
    fn checked(&self, block: *mut u8, size: usize) -> *mut u8 {
        if block.is_null() {
            (self.on_failure)(size);
        }
        block
    }
}

// SAFETY: A layout alone tells whose a block is, and the caller always passes the one that the block has. So each block
// goes back to where it came from, under the caller's own guarantees.
unsafe impl<A: GlobalAlloc> GlobalAlloc for Allocator<A> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        #[cfg(target_os = "linux")]
        if pages::suit(layout) {
            return self.checked(pages::map(layout.size()), layout.size());
        }
        // SAFETY: As above.
        self.checked(unsafe { self.inner.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        #[cfg(target_os = "linux")]
        if pages::suit(layout) {
            return self.checked(pages::map(layout.size()), layout.size());
        }
        // SAFETY: As above.
        self.checked(unsafe { self.inner.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        #[cfg(target_os = "linux")]
        if pages::suit(layout) {
            // SAFETY: As above.
            return unsafe { pages::unmap(block, layout.size()) };
        }
        // SAFETY: As above.
        unsafe { self.inner.dealloc(block, layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: As above. The caller also promises that the new size makes a valid layout. A block that changes
        // hands is copied into a new one, which is at least as long as what is copied.
        #[cfg(target_os = "linux")]
        unsafe {
            let new_layout = Layout::from_size_align_unchecked(size, layout.align());
            if pages::suit(layout) && pages::suit(new_layout) {
                return self.checked(pages::resize(block, layout.size(), size), size);
            }
            if pages::suit(layout) || pages::suit(new_layout) {
                let moved = self.alloc(new_layout);
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                    self.dealloc(block, layout);
                }
                return moved;
            }
        }
        // SAFETY: As above.
        self.checked(unsafe { self.inner.realloc(block, layout, size) }, size)
    }
}

/// glibc reserves 64 MB of addresses for each thread that calls it. They take no memory, but count under `ulimit -v`.
/// Under such a limit, the threads share one arena instead.
pub fn save_address_space() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: The pointer is to a live `rlimit`, and `mallopt` takes only numbers.
        unsafe {
            if libc::getrlimit(libc::RLIMIT_AS, &raw mut limit) == 0 && limit.rlim_cur != libc::RLIM_INFINITY {
                libc::mallopt(libc::M_ARENA_MAX, 1);
            }
        }
    }
}

/// Ends the process as any other error of the command does. It allocates nothing.
pub fn exit_out_of_memory(size: usize) {
    // Other threads that fail too wait here, so the message comes once.
    let mut out = std::io::stderr().lock();
    _ = writeln!(
        out,
        "error: out of memory: the system refused {:.1} MB more; free some, raise any limit such as `ulimit -v`, or \
         take a part of the graph",
        (size as f64 / f64::from(1 << 20)).max(0.1),
    );
    // SAFETY: It only ends the process. `exit` would first run handlers, under threads that are still working.
    unsafe { libc::_exit(1) }
}

#[cfg(test)]
mod tests {
    use std::alloc::System;
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    #[test]
    fn a_block_keeps_its_bytes_and_its_alignment_through_any_change_of_size() {
        let allocator = Allocator { inner: System, on_failure: |size| panic!("no {size} bytes") };
        for align in [1, 64, 4096, 1 << 22] {
            let mut layout = Layout::from_size_align(5 << 20, align).unwrap();
            // SAFETY: Each call has the block's present layout, and no slice outlives a call.
            unsafe {
                let mut block = allocator.alloc_zeroed(layout);
                let mut byte = 0;
                for size in [(5 << 20) + 1, 40 << 20, 4 << 20, (4 << 20) - 1, 9, 7 << 20, 1000] {
                    block = allocator.realloc(block, layout, size);
                    assert!(block.addr().is_multiple_of(align));
                    assert!(std::slice::from_raw_parts(block, size.min(layout.size())).iter().all(|&own| own == byte));
                    layout = Layout::from_size_align(size, align).unwrap();
                    byte += 1;
                    block.write_bytes(byte, size);
                }
                allocator.dealloc(block, layout);
            }
        }
    }

    #[test]
    fn a_refusal_is_reported_and_leaves_the_old_block() {
        static REFUSED: AtomicUsize = AtomicUsize::new(0);
        let allocator = Allocator { inner: System, on_failure: |size| REFUSED.store(size, Ordering::Relaxed) };
        for size in [8, 8 << 20] {
            let layout = Layout::from_size_align(size, 8).unwrap();
            // SAFETY: The block is valid until it is freed, since growing it fails.
            unsafe {
                let block = allocator.alloc(layout);
                block.write(7);
                assert!(allocator.realloc(block, layout, 1 << 62).is_null());
                assert_eq!((block.read(), REFUSED.swap(0, Ordering::Relaxed)), (7, 1 << 62));
                allocator.dealloc(block, layout);
            }
        }
    }
}
