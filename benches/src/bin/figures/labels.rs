//! Draws under labels, which are new in each call.

use crate::native::{Handle, Native, succeed};
use derange_benches::table::{Table, size};
use derange_benches::timing::{job, least, race};
use derange_core::{Derange, Generator};
use rand::RngExt;

type Grouped = unsafe extern "C" fn(Handle, usize, *const u32, *mut u32) -> i32;
type Peer = unsafe extern "C" fn(*const u32, *mut u32, usize);

/// The labels of all the calls have about this many elements, so that no predictor can learn them.
const ELEMENTS: usize = 400_000;

/// One class has the share `first`. Each other element gets one of the `classes` at random: evenly,
/// or in proportion to 1 / rank.
struct Labels {
    name: &'static str,
    classes: usize,
    first: f64,
    has_tail: bool,
}

const fn even(name: &'static str, classes: usize, first: f64) -> Labels {
    Labels { name, classes, first, has_tail: false }
}

const fn tailed(name: &'static str, classes: usize, first: f64) -> Labels {
    Labels { name, classes, first, has_tail: true }
}

const KINDS: [Labels; 13] = [
    even("2 classes", 1, 0.5),
    even("3 classes", 3, 0.0),
    even("12 classes", 12, 0.0),
    even("1,000 classes", 1000, 0.0),
    even("20,000 classes", 20_000, 0.0),
    even("100,000 classes", 100_000, 0.0),
    tailed("10, long-tailed", 10, 0.0),
    tailed("1,000, long-tailed", 1000, 0.0),
    tailed("100,000, long-tailed", 100_000, 0.0),
    even("49% and 2 more", 2, 0.49),
    even("49% and 100 more", 100, 0.49),
    even("45% and 100,000 more", 100_000, 0.45),
    tailed("45% and a long tail", 100_000, 0.45),
];

impl Labels {
    fn batches(&self, n: usize) -> Vec<Vec<u32>> {
        let mut total = 0.0;
        let add = |rank| {
            total += if self.has_tail { 1.0 / rank as f64 } else { 1.0 };
            total
        };
        let ends: Vec<f64> = (1..=self.classes).map(add).collect();
        shuffled(n, |rng, i| {
            let point = rng.random::<f64>() * total;
            let is_first = (i as f64) < self.first * n as f64;
            if is_first { 0 } else { 1 + ends.partition_point(|&end| end < point) as u32 }
        })
    }
}

fn shuffled(n: usize, label: impl Fn(&mut Generator, usize) -> u32) -> Vec<Vec<u32>> {
    let rng = &mut Generator::new(n as u64, 0);
    let batch = |_| {
        let mut labels = Vec::from_iter((0..n).map(|i| label(rng, i)));
        labels.permute(rng).unwrap();
        labels
    };
    (0..ELEMENTS.div_ceil(n)).map(batch).collect()
}

fn against_plain(native: &Native) {
    let random: unsafe extern "C" fn(Handle, usize, *mut u32) -> i32 =
        native.ours("derange_random");
    let (rng, mut table) = (native.seeded(), Table::new("Labels", "time / `derange_random`"));
    for (name, n) in
        [("grouped", 4096), ("grouped", 16_384), ("grouped", 65_536), ("grouped_order", 16_384)]
    {
        let ours: Grouped = native.ours(&format!("derange_{name}"));
        table.column(format!("`{name}`, n = {}", size(n)));
        for kind in &KINDS {
            let batches = kind.batches(n);
            let mut batches = batches.iter().cycle();
            let ours = job(|out: &mut [u32]| {
                succeed(unsafe {
                    ours(rng, n, batches.next().unwrap().as_ptr(), out.as_mut_ptr())
                });
            });
            let plain = job(|out: &mut [u32]| succeed(unsafe { random(rng, n, out.as_mut_ptr()) }));
            let times = race(&mut vec![0; n][..], &mut [ours, plain]);
            table.number(kind.name, times[0] / times[1]);
        }
    }
    table.print();
}

fn against_loops(native: &Native) {
    let (rng, ours): (_, Grouped) = (native.seeded(), native.ours("derange_grouped"));
    let mut table = Table::new("Labels against loops", "`derange_grouped` / the loop");
    let twelve = &KINDS[2];
    for n in [40, 400, 4000, 60_000] {
        table.column(format!("n = {}", size(n)));
        for (row, peer, batches) in [
            (
                "couples; a shuffle that restarts",
                "shuffle_until_apart",
                shuffled(n, |_, i| i as u32 / 2),
            ),
            (
                "12 classes; a shuffle with repairs, which is biased",
                "shuffle_and_repair",
                twelve.batches(n),
            ),
        ] {
            let mut own = batches.iter().cycle();
            let mut jobs = vec![job(move |out: &mut [u32]| {
                succeed(unsafe { ours(rng, n, own.next().unwrap().as_ptr(), out.as_mut_ptr()) });
            })];
            for peer in native.peer::<Peer>(peer) {
                let mut own = batches.iter().cycle();
                jobs.push(job(move |out: &mut [u32]| unsafe {
                    peer(own.next().unwrap().as_ptr(), out.as_mut_ptr(), n);
                }));
            }
            let times = race(&mut vec![0; n][..], &mut jobs);
            table.number(row, times[0] / least(&times[1..]));
        }
    }
    table.print();
}

pub fn run(native: &Native, _: usize) {
    against_plain(native);
    against_loops(native);
}
