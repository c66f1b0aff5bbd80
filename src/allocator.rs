//! The allocator of the binary: mimalloc for small blocks, and the system's for large ones.
//!
//! A build makes many small strings on every core, which mimalloc serves faster. But it copies a
//! large table each time that it grows and keeps the old one for a while, which costs a big machine
//! half as much memory again.

use std::alloc::{GlobalAlloc, Layout, System};

use libmimalloc_sys::{mi_free, mi_malloc, mi_realloc, mi_zalloc};

const LARGE_BYTES: usize = 32 << 10;

pub struct BySize;

/// Has glibc keep two megabytes of what is freed. It would otherwise hand the text of each page back
/// to the kernel, and fault it in again for the next. Its thresholds follow the largest block that it
/// has freed; `mallopt` would fix them, which slows a large machine.
pub fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(1 << 20)));
}

/// mimalloc's plain functions are faster than its aligned ones, and align every block to a word.
fn is_small(layout: Layout) -> bool {
    layout.size() < LARGE_BYTES && layout.align() <= align_of::<usize>()
}

// SAFETY: a caller gives a block's layout with every call, so it goes back to the allocator that made
// it. Each call passes on what its own caller guarantees.
unsafe impl GlobalAlloc for BySize {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match is_small(layout) {
            true => unsafe { mi_malloc(layout.size()).cast() },
            false => unsafe { System.alloc(layout) },
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        match is_small(layout) {
            true => unsafe { mi_zalloc(layout.size()).cast() },
            false => unsafe { System.alloc_zeroed(layout) },
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match is_small(layout) {
            true => unsafe { mi_free(block.cast()) },
            false => unsafe { System.dealloc(block, layout) },
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let wanted = unsafe { Layout::from_size_align_unchecked(size, layout.align()) };
        match (is_small(layout), is_small(wanted)) {
            (true, true) => unsafe { mi_realloc(block.cast(), size).cast() },
            (false, false) => unsafe { System.realloc(block, layout, size) },
            _ => unsafe {
                let moved = self.alloc(wanted);
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                    self.dealloc(block, layout);
                }
                moved
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::LARGE_BYTES;

    #[test]
    fn every_block_is_aligned() {
        fn all_aligned<T: Default>() -> bool {
            let blocks: Vec<Box<T>> = (0..1000).map(|_| Box::default()).collect();
            blocks.iter().all(|block| (&raw const **block).is_aligned())
        }
        #[derive(Default)]
        #[repr(align(64))]
        struct CacheLine(#[expect(dead_code)] [u64; 24]);
        assert!(all_aligned::<u64>() && all_aligned::<[u128; 3]>() && all_aligned::<CacheLine>());
    }

    #[test]
    fn a_block_keeps_its_bytes_as_it_changes_allocator() {
        let byte = |at: usize| (at % 251) as u8;
        let mut bytes: Vec<u8> = Vec::new();
        (0..3 * LARGE_BYTES).for_each(|at| bytes.push(byte(at)));
        for length in [2 * LARGE_BYTES, LARGE_BYTES, LARGE_BYTES - 1, 10] {
            bytes.truncate(length);
            bytes.shrink_to_fit();
            assert!(bytes.iter().copied().eq((0..length).map(byte)));
        }
    }
}
