//! Batches, and arrays beyond the cache.

use crate::native::{Handle, Native, succeed};
use derange_benches::table::{Table, size};
use derange_benches::timing::{job, least, python_seconds, race};
use rip_shuffle::{RipShuffleParallel, RipShuffleSequential};

pub fn batches(native: &Native, _: usize) {
    const ENTRIES: usize = 1 << 22;
    let batch: unsafe extern "C" fn(u64, u64, usize, usize, u32, *mut u32) -> i32 =
        native.ours("derange_batch");
    let mut table = Table::new("Batches of 2^22 entries", "ns per row, n =");
    for n in [8, 12, 16, 32, 64, 128, 129, 200, 1000] {
        let rows = ENTRIES / n;
        let mut jobs = Vec::from([1, 2].map(|threads| {
            job(move |a: &mut [u32]| {
                succeed(unsafe { batch(1, 0, rows, n, threads, a.as_mut_ptr()) })
            })
        }));
        for shuffle in native.peer::<unsafe extern "C" fn(*mut u32, usize, usize)>("batched_rows") {
            jobs.push(job(move |a: &mut [u32]| unsafe { shuffle(a.as_mut_ptr(), rows, n) }));
        }
        let times = race(&mut vec![0; ENTRIES][..], &mut jobs);
        // NumPy has a faster path for 64-bit entries, so it gets the better of the two.
        let numpy = least(&["uint32", "int64"].map(|kind| {
            let setup = format!("import numpy as np; g = np.random.Generator(np.random.SFC64(1)); a = np.tile(np.arange({n}, dtype='{kind}'), ({rows}, 1))");
            1e9 * python_seconds(&setup, "g.permuted(a, axis=1, out=a)", 7)
        }));
        table.column(size(n));
        for (name, time) in [
            ("`derange_batch`", times[0]),
            ("two threads", times[1]),
            ("batched shuffle", least(&times[2..])),
            ("NumPy's `permuted`", numpy),
        ] {
            table.number(name, time / rows as f64);
        }
        table.number("ratio: ours / batched shuffle", times[0] / least(&times[2..]));
        table.number("ratio: ours / NumPy", times[0] / numpy);
        table.number("ratio: two threads / one", times[1] / times[0]);
    }
    table.print();
}

pub fn huge(native: &Native, largest: usize) {
    let array: unsafe extern "C" fn(Handle, *mut u64, usize, usize) -> i32 =
        native.ours("derange_array");
    rayon::ThreadPoolBuilder::new().num_threads(2).build_global().unwrap();
    let mut table = Table::new("Beyond the cache", "ratio of times on 64-bit elements, n =");
    for n in [10_000_000, 100_000_000].into_iter().filter(|&n| n <= largest) {
        let (rng, mut first, mut second) =
            (native.seeded(), rand_pcg::Pcg64Mcg::new(1), rand_pcg::Pcg64Mcg::new(5));
        let mut jobs = [
            job(|a: &mut [u64]| succeed(unsafe { array(rng, a.as_mut_ptr(), n, 8) })),
            job(|a: &mut [u64]| a.seq_shuffle(&mut first)),
            job(|a: &mut [u64]| a.par_shuffle(&mut second)),
        ];
        let times = race(&mut (0..n as u64).collect::<Vec<_>>()[..], &mut jobs);
        table.column(size(n));
        table.number("ours / rip_shuffle, one thread", times[0] / times[1]);
        table.number("ours / rip_shuffle on two threads", times[0] / times[2]);
    }
    table.print();
}
