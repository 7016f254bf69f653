//! Blocks that are mapped from Linux one by one. A function that fails returns null.

use std::alloc::Layout;
use std::ffi::c_void;
use std::ptr::null_mut;

/// No system has smaller pages, so every mapping is aligned to this.
const PAGE: usize = 4096;
/// The kernel aligns a mapping for huge pages if its length is a multiple of theirs.
const HUGE_PAGE: usize = 2 << 20;
/// A smaller block could waste too much of its last huge page.
const SMALLEST_BLOCK: usize = 2 * HUGE_PAGE;

#[inline]
pub fn suit(layout: Layout) -> bool {
    layout.size() >= SMALLEST_BLOCK && layout.align() <= PAGE
}

/// A block of zeros.
pub fn map(size: usize) -> *mut u8 {
    let access = libc::PROT_READ | libc::PROT_WRITE;
    // SAFETY: The kernel chooses an address that nothing uses, and the advice is only about that new mapping.
    unsafe {
        let block = libc::mmap(null_mut(), length(size), access, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS, -1, 0);
        if block != libc::MAP_FAILED {
            libc::madvise(block, length(size), libc::MADV_HUGEPAGE);
        }
        or_null(block)
    }
}

/// # Safety
/// `block` is one of this module's with that `size`. Unless this fails, it is not used again.
pub unsafe fn resize(block: *mut u8, size: usize, new_size: usize) -> *mut u8 {
    // SAFETY: It is a whole mapping, and the caller owns it.
    or_null(unsafe { libc::mremap(block.cast(), length(size), length(new_size), libc::MREMAP_MAYMOVE) })
}

/// # Safety
/// As for [`resize`].
pub unsafe fn unmap(block: *mut u8, size: usize) {
    // SAFETY: It is a whole mapping, and the caller owns it.
    unsafe { libc::munmap(block.cast(), length(size)) };
}

fn length(size: usize) -> usize {
    size.next_multiple_of(HUGE_PAGE)
}

fn or_null(block: *mut c_void) -> *mut u8 {
    if block == libc::MAP_FAILED { null_mut() } else { block.cast() }
}
