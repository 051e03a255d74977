//! Where extra threads come from. The C library brings its own, so this is a trait.

/// Lends threads to one call.
pub trait Threads {
    /// The most threads to use, the caller's included.
    fn most(&self) -> usize;

    /// Runs `own` on this thread, while up to `helpers` others each run `help`. Some or all may
    /// fail to start. Returns, or unwinds, only when all have finished.
    fn run(&self, helpers: usize, help: &(dyn Fn() + Sync), own: &mut dyn FnMut());
}

/// Up to this many of the standard library's threads, or one for each core if it is 0. Without
/// the `std` feature there is only the caller's.
pub struct Standard(pub usize);

#[cfg(feature = "std")]
impl Threads for Standard {
    fn most(&self) -> usize {
        if self.0 > 0 {
            self.0
        } else {
            std::thread::available_parallelism().map_or(1, usize::from)
        }
    }

    fn run(&self, helpers: usize, help: &(dyn Fn() + Sync), own: &mut dyn FnMut()) {
        std::thread::scope(|scope| {
            let _ = (0..helpers)
                .try_for_each(|_| std::thread::Builder::new().spawn_scoped(scope, help).map(drop));
            own();
        });
    }
}

#[cfg(not(feature = "std"))]
impl Threads for Standard {
    fn most(&self) -> usize {
        1
    }

    fn run(&self, _: usize, _: &(dyn Fn() + Sync), own: &mut dyn FnMut()) {
        own();
    }
}
