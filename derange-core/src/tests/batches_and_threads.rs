//! Batches, threads and checkpoints.

use super::support::script::Script;
use super::support::{derangements, statistics};
use crate::batch::fill;
use crate::kernel::Simd;
use crate::random::philox;
use crate::threads::{Standard, Threads};
use crate::{ErrorKind, Generator, batch, derangement};
use rand::Rng;
use std::cell::Cell;

fn rows(seed: u64, first_row: u64, count: usize, n: usize, threads: usize) -> Vec<u32> {
    let mut out = vec![0; count * n];
    batch(seed, first_row, n, threads, &mut out).unwrap();
    out
}

/// Asks for four threads, starts at most `started`, and counts its calls.
struct Scarce {
    started: usize,
    calls: Cell<usize>,
}

impl Threads for Scarce {
    fn most(&self) -> usize {
        4
    }

    fn run(&self, helpers: usize, help: &(dyn Fn() + Sync), own: &mut dyn FnMut()) {
        self.calls.set(self.calls.get() + 1);
        Standard(0).run(helpers.min(self.started), help, own);
    }
}

#[test]
fn a_row_is_the_main_sampler_on_its_own_words() {
    // This row's second word is rejected at n = 62.
    const REJECTING: u64 = 760184844;
    for n in (2..=30).chain([62, 63, 64, 65, 100, 126, 127, 128, 129, 600, 20_000]) {
        for first in [REJECTING - 5, u64::MAX - 1029] {
            let count = if n > 200 { 3 } else { 1030 };
            let words = |row| {
                (0..).flat_map(move |block| philox::block(9, [row, (n as u64) << 32 | block]))
            };
            let expected: Vec<u32> = (0..count as u64)
                .flat_map(|row| {
                    let mut words = words(first + row);
                    if n <= 128 {
                        return derangement::<u32>(&mut Script::new(words), n).unwrap();
                    }
                    let lanes = [[0; 4]; 8].map(|lane| lane.map(|_| words.next().unwrap()));
                    derangement(&mut Generator::at_position(lanes, 0).unwrap(), n).unwrap()
                })
                .collect();
            for simd in [Simd::Portable, Simd::Avx2, Simd::Avx512] {
                let mut out = vec![0; count * n];
                fill(simd, 9, first, n, &Standard(1), out[..].as_mut().into()).unwrap();
                assert!(out == expected, "n = {n}, {simd:?}");
            }
        }
    }
}

#[test]
fn no_split_or_thread_count_changes_a_batch() {
    for (count, n) in [(200_001, 11), (20_000, 150), (5, 700_000)] {
        let whole = rows(3, 10, count, n, 1);
        assert!([0, 2, 7].iter().all(|&threads| rows(3, 10, count, n, threads) == whole));
        assert!(
            [rows(3, 10, 1, n, 1), rows(3, 11, 2, n, 2), rows(3, 13, count - 3, n, 2)].concat()
                == whole
        );
        let (threads, mut out) = (Scarce { started: 0, calls: 0.into() }, vec![0; count * n]);
        fill(Simd::HIGHEST, 3, 10, n, &threads, out[..n].as_mut().into()).unwrap();
        assert_eq!(threads.calls.get(), 0, "a small job starts no thread");
        fill(Simd::HIGHEST, 3, 10, n, &threads, out[..].as_mut().into()).unwrap();
        assert!(out == whole && threads.calls.get() == 1);
    }
}

#[test]
fn rows_are_uniform_and_neighbours_are_independent() {
    let cells = |rows: Vec<u32>, n| {
        let all = derangements(n);
        rows.chunks(n).map(|row| all.binary_search(&row.to_vec()).unwrap()).collect::<Vec<_>>()
    };
    let uniform = |values: &mut dyn Iterator<Item = usize>, len: usize| {
        let mut counts = vec![0; len];
        values.for_each(|value| counts[value] += 1);
        statistics::fits(&counts, &vec![1.0; len])
    };
    assert!(uniform(&mut cells(rows(1, 0, 1_500_000, 8, 1), 8).into_iter(), 14833));

    let independent =
        |a: &[usize], b: &[usize]| uniform(&mut a.iter().zip(b).map(|(a, b)| 44 * a + b), 44 * 44);
    let fives = |seed, first| cells(rows(seed, first, 200_000, 5, 1), 5);
    let base = fives(0, 0);
    for (seed, first) in [(0, 1), (0, 64), (0, 1 << 32), (1, 0), (1, 1), (1 << 32, 0), (1 << 63, 0)]
    {
        assert!(independent(&base, &fives(seed, first)), "seed {seed}, from row {first}");
    }
    let by_seed = cells((0..200_000).flat_map(|seed| rows(seed, 0, 1, 5, 1)).collect(), 5);
    assert!(independent(&by_seed, &by_seed[1..]));
    assert!(!independent(&base, &base));
}

#[test]
fn bad_batches_are_refused_untouched() {
    let mut out = [7; 6];
    for (first, n, kind) in [
        (0, 1, ErrorKind::Impossible),
        (0, 4, ErrorKind::InvalidArgument),
        (0, 0, ErrorKind::InvalidArgument),
        (u64::MAX, 3, ErrorKind::InvalidArgument),
    ] {
        assert_eq!((batch(1, first, n, 1, &mut out).unwrap_err().kind(), out), (kind, [7; 6]));
    }
    assert_eq!(batch(1, u64::MAX, 6, 1, &mut out), Ok(()));
}

#[test]
fn a_restored_generator_goes_on_identically() {
    let (mut rng, mut in_bulk) = (Generator::new(1, 2), Generator::new(1, 2));
    for used in 0..100 {
        let (mut restored, mut copy) =
            (Generator::restore(rng.save().as_ref()).unwrap(), rng.clone());
        assert_eq!(restored.save().as_ref(), rng.save().as_ref());
        assert!((0..70).all(|_| restored.next_u64() == copy.next_u64()), "after {used}");
        rng.next_u64();
    }
    in_bulk.fill_bytes(&mut [0; 800]);
    assert_eq!(in_bulk.save().as_ref(), rng.save().as_ref());
}

#[test]
fn damaged_bytes_are_named() {
    let saved = Generator::new(1, 2).save().as_ref().to_vec();
    let cause = |bytes: &[u8]| Generator::restore(bytes).unwrap_err().to_string();
    assert!((0..saved.len()).all(|len| cause(&saved[..len]).contains("truncated")));
    assert!(cause(&[&saved[..], &[0]].concat()).contains("too long"));
    for bit in 0..8 * saved.len() {
        let mut bytes = saved.clone();
        bytes[bit / 8] ^= 1 << (bit % 8);
        assert!(
            cause(&bytes).contains(
                ["not a saved generator", "format version", "checksum"][(bit / 32).min(2)]
            )
        );
    }
    for (range, value) in [(8..9, 8), (44..76, 0)] {
        let mut bytes = saved[..268].to_vec();
        bytes[range].fill(value);
        bytes.extend(crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&bytes).to_le_bytes());
        assert!(cause(&bytes).contains("no generator has that state"));
    }
}
