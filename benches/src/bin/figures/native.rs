//! The shared libraries under test: ours, and the peers.

use libloading::Library;
use std::ffi::c_void;

pub type Handle = *mut c_void;
pub type Shuffle = unsafe extern "C" fn(*mut u64, usize);

pub struct Native {
    pub build: String,
    derange: Library,
    /// `peers.cpp`, once for each compiler.
    peers: Vec<Library>,
    /// Peers from the command line, each exporting `void peer(uint64_t *, size_t)`.
    pub guests: Vec<(String, Shuffle)>,
}

fn open(path: &str) -> Library {
    unsafe { Library::new(path) }.unwrap_or_else(|error| panic!("cannot load {path}: {error}"))
}

fn find<F: Copy>(library: &Library, name: &str) -> F {
    *unsafe { library.get::<F>(name.as_bytes()) }.unwrap()
}

impl Native {
    pub fn load(build: &str, guests: &[(&str, &str)]) -> Self {
        Self {
            build: build.into(),
            derange: open(&format!("{build}/cmake/libderange.so")),
            peers: ["g++", "clang++"]
                .iter()
                .map(|cxx| open(&format!("{build}/bench/peers-{cxx}.so")))
                .collect(),
            guests: guests
                .iter()
                .map(|&(name, path)| (name.into(), find(Box::leak(Box::new(open(path))), "peer")))
                .collect(),
        }
    }

    /// `F` must be the export's type.
    pub fn ours<F: Copy>(&self, name: &str) -> F {
        find(&self.derange, name)
    }

    pub fn peer<F: Copy>(&self, name: &str) -> Vec<F> {
        self.peers.iter().map(|library| find(library, name)).collect()
    }

    /// A seeded generator at this `DERANGE_SIMD_` level, if the processor has it.
    pub fn seeded_at(&self, level: u32) -> Option<Handle> {
        let limit: unsafe extern "C" fn(Handle, u32, *mut u32) -> i32 =
            self.ours("derange_rng_limit_simd");
        let (rng, mut actual) = (self.seeded(), 0);
        succeed(unsafe { limit(rng, level, &mut actual) });
        (actual == level).then_some(rng)
    }

    pub fn seeded(&self) -> Handle {
        let new: unsafe extern "C" fn(u64, u64, *mut Handle) -> i32 = self.ours("derange_rng_new");
        let mut rng = std::ptr::null_mut();
        succeed(unsafe { new(1, 0, &mut rng) });
        rng
    }
}

#[inline]
pub fn succeed(status: i32) {
    assert_eq!(status, 0, "the library failed");
}
