//! What a plan prepares on its first draw, while other threads may be drawing too.

use crate::error::Result;
use crate::memory::Boxed;
use crate::rules::interrupt::Interrupt;
use core::panic::AssertUnwindSafe;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use once_cell::race::OnceBox;

/// A value that is made when it is first needed, and then never changes. Making it must depend on
/// the plan alone, so that it does not matter which thread does.
#[derive(Debug)]
pub(super) struct Prepared<T> {
    value: AssertUnwindSafe<OnceBox<[T; 1]>>,
    /// The process in which a thread is making the value, or 0. This only saves the others from
    /// repeating the work, and its memory. A forked child ignores its parent's, and so cannot hang.
    maker: AtomicU32,
}

impl<T> Default for Prepared<T> {
    fn default() -> Self {
        Self { value: AssertUnwindSafe(OnceBox::new()), maker: AtomicU32::new(0) }
    }
}

/// Lets the next thread try, however this one's try ended.
struct Turn<'a>(&'a AtomicU32);

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.0.store(0, Relaxed);
    }
}

impl<T> Prepared<T> {
    /// A failure is not kept: the next call tries again.
    pub(super) fn get(
        &self,
        interrupt: &Interrupt,
        make: impl FnOnce() -> Result<T>,
    ) -> Result<&T> {
        let mut turn = None;
        while self.value.get().is_none() && turn.is_none() {
            turn = take_turn(&self.maker);
            interrupt.ask()?;
        }
        let made = self.value.get_or_try_init(|| Boxed::new(make()?).map(Boxed::into_box));
        made.map(|[value]| value)
    }
}

/// Takes the turn if it is free, and otherwise waits a moment.
#[cfg(all(feature = "std", any(unix, windows)))]
fn take_turn(maker: &AtomicU32) -> Option<Turn<'_>> {
    let process = std::process::id();
    if maker.swap(process, Relaxed) != process {
        return Some(Turn(maker));
    }
    std::thread::sleep(core::time::Duration::from_millis(1));
    None
}

/// With no way to wait, threads that meet each make the value, and the first is kept.
#[cfg(not(all(feature = "std", any(unix, windows))))]
fn take_turn(maker: &AtomicU32) -> Option<Turn<'_>> {
    Some(Turn(maker))
}
