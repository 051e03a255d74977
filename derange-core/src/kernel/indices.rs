//! Arrays of indices, which may start uninitialised.

use core::mem::MaybeUninit;

/// An integer type that a permutation can be written in: `u32`, `u64` or `usize`.
pub trait Index: sealed::Index {}

impl<I: sealed::Index> Index for I {}

mod sealed {
    pub trait Index: Copy + Send {
        /// The most elements that this type is offered for.
        const MAX_N: usize;

        fn new(i: usize) -> Self;
    }

    macro_rules! index {
        ($($type:ty),+) => {$(
            impl Index for $type {
                const MAX_N: usize = <$type>::MAX as usize;

                #[inline(always)]
                fn new(i: usize) -> Self {
                    i as $type
                }
            }
        )+};
    }

    index!(u32, u64, usize);
}

/// Writes 0, 1, 2, … to `out`.
#[inline]
pub(crate) fn write_identity<I: Index>(out: &mut [MaybeUninit<I>]) -> &mut [I] {
    for (i, slot) in out.iter_mut().enumerate() {
        slot.write(I::new(i));
    }
    // SAFETY: every element was just written.
    unsafe { &mut *(core::ptr::from_mut(out) as *mut [I]) }
}
