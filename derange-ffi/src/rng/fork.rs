//! Noticing that the process has forked.
//!
//! Linux can zero a page in the child. That takes no system call to check, and unlike a process
//! id it cannot come round again in a grandchild. Elsewhere the id has to do.

#![warn(clippy::undocumented_unsafe_blocks)]

use std::process;
use std::ptr::NonNull;

pub(super) enum ForkWatch {
    /// A mapping of our own, whose first byte is 1 until a fork.
    Page(NonNull<u8>),
    Process(u32),
}

impl ForkWatch {
    pub(super) fn new() -> Self {
        let mut watch = page::map().map_or(Self::Process(0), Self::Page);
        watch.arm();
        watch
    }

    pub(super) fn arm(&mut self) {
        match self {
            // SAFETY: the page is mapped until `self` drops.
            Self::Page(page) => unsafe { page.write_volatile(1) },
            Self::Process(id) => *id = process::id(),
        }
    }

    pub(super) fn forked(&self) -> bool {
        match self {
            // SAFETY: the page is mapped until `self` drops.
            Self::Page(page) => unsafe { page.read_volatile() == 0 },
            Self::Process(id) => *id != process::id(),
        }
    }
}

impl Drop for ForkWatch {
    fn drop(&mut self) {
        if let Self::Page(page) = *self {
            // SAFETY: it came from `map`, and this is its last use.
            unsafe { page::unmap(page) }
        }
    }
}

#[cfg(target_os = "linux")]
mod page {
    use std::ptr::{self, NonNull};

    pub(super) fn map() -> Option<NonNull<u8>> {
        let (access, flags) =
            (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
        // SAFETY: these calls touch only the mapping that the first one makes. The kernel rounds
        // each length up to a page.
        unsafe {
            let page = libc::mmap(ptr::null_mut(), 1, access, flags, -1, 0);
            if page == libc::MAP_FAILED {
                return None;
            }
            // Some emulators accept all advice and follow none: they accept nonsense too.
            if libc::madvise(page, 1, -1) != 0 && libc::madvise(page, 1, libc::MADV_WIPEONFORK) == 0
            {
                return NonNull::new(page.cast());
            }
            libc::munmap(page, 1);
            None
        }
    }

    pub(super) unsafe fn unmap(page: NonNull<u8>) {
        // SAFETY: the caller gives up a page that `map` returned.
        unsafe { libc::munmap(page.as_ptr().cast(), 1) };
    }
}

#[cfg(not(target_os = "linux"))]
mod page {
    use std::ptr::NonNull;

    pub(super) fn map() -> Option<NonNull<u8>> {
        None
    }

    pub(super) unsafe fn unmap(_: NonNull<u8>) {}
}
