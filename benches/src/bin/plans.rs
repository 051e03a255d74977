//! The time and memory of plans for each hard kind of rules. `benches/plans` has the options.

use derange_benches::hard_cases::{KINDS, Kind};
use derange_benches::table::{Table, digits, size};
use derange_benches::timing::{mean_seconds, median};
use derange_core::foreign::{Family, Simd, fill};
use derange_core::{Generator, Result};
use peak_alloc::PeakAlloc;
use std::mem::MaybeUninit;
use std::time::Instant;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// The sizes, in per cent of the usual one, that `--worst` takes in turn.
const SIZES: [usize; 7] = [100, 110, 90, 105, 95, 108, 92];

/// Times are in seconds.
#[derive(Default)]
struct Cost {
    first: f64,
    later: f64,
    bytes: usize,
    draws: usize,
    exact: usize,
}

impl Cost {
    fn worst(self, other: Self) -> Self {
        Self {
            first: self.first.max(other.first),
            later: self.later.max(other.later),
            bytes: self.bytes.max(other.bytes),
            draws: self.draws + other.draws,
            exact: self.exact + other.exact,
        }
    }
}

fn measure(kind: &Kind, seed: u64, percent: usize) -> Result<Cost> {
    let (case, mut rng) = (kind.case(seed, percent), Generator::new(seed, 0));
    HEAP.reset_peak_usage();
    let (before, start) = (HEAP.current_usage(), Instant::now());
    let plan = case.rules()?.plan(case.k)?;
    let (images, exact) = kind.draw(&plan, &mut rng)?;
    let first = start.elapsed().as_secs_f64();
    assert_eq!(case.broken_rule(&images), None, "{}", kind.name);
    drop(images);

    let (mut later, mut exact, start) = (0, usize::from(exact), Instant::now());
    while later < 2 || later < 20 && start.elapsed().as_secs_f64() < 0.5 {
        exact += usize::from(kind.draw(&plan, &mut rng)?.1);
        later += 1;
    }
    let (seconds, bytes) = (start.elapsed().as_secs_f64(), HEAP.peak_usage() - before);
    Ok(Cost { first, later: seconds / later as f64, bytes, draws: later + 1, exact })
}

/// Seconds for what `derange_random` does at n = 10^7, into memory that is already mapped.
fn unit(out: &mut [MaybeUninit<u32>]) -> f64 {
    let mut rng = Generator::new(1, 0);
    let mut draw = || fill(&mut rng, Simd::HIGHEST, Family::Derangements, out).unwrap();
    mean_seconds(1, &mut draw)
}

fn main() {
    let (mut seed, mut percent, mut variants, mut filters) = (0, 100, 1, Vec::new());
    for argument in std::env::args().skip(1) {
        match argument.split_once('=') {
            Some(("--seed", value)) => seed = value.parse().expect("--seed takes a number"),
            Some(("--size", value)) => percent = value.parse().expect("--size takes a number"),
            Some(("--worst", value)) => variants = value.parse().expect("--worst takes a number"),
            _ => filters.push(argument),
        }
    }
    let name = |kind: &Kind| format!("{}, n = {}", kind.name, size(kind.n));
    let chosen =
        |kind: &&Kind| filters.is_empty() || filters.iter().any(|f| name(kind).contains(f));
    assert!(KINDS.iter().any(|kind| chosen(&kind)), "no kind has any of {filters:?} in its name");

    let mut out = vec![MaybeUninit::new(1); 10_000_000];
    let mut units = vec![unit(&mut out), unit(&mut out)];
    let mut costs = Vec::new();
    for kind in KINDS.iter().filter(chosen) {
        let mut worst = Cost::default();
        for (seed, scale) in (seed..).zip(SIZES.into_iter().cycle().take(variants)) {
            let percent = percent * scale / 100;
            let variant = format!("{} --seed={seed} --size={percent}", name(kind));
            match measure(kind, seed, percent) {
                Ok(cost) => {
                    let [first, later] = [cost.first, cost.later].map(|s| digits(s * 1e3));
                    eprintln!("{variant}: {first} ms, then {later} ms");
                    worst = worst.worst(cost);
                }
                Err(error) => {
                    eprintln!("{variant}: {error}");
                    (worst.first, worst.later) = (f64::INFINITY, f64::INFINITY);
                }
            }
        }
        costs.push((kind, worst));
        units.push(unit(&mut out));
    }

    let unit = median(units);
    let mut table =
        Table::new("Plans for hard rules", &format!("units of {} ms", digits(unit * 1e3)));
    let mut column = |heading: &str, cell: &dyn Fn(&mut Table, &str, &Kind, &Cost)| {
        table.column(heading);
        costs.iter().for_each(|(kind, cost)| cell(&mut table, &name(kind), kind, cost));
    };
    column("plan and first draw", &|table, row, _, cost| table.number(row, cost.first / unit));
    column("later draw", &|table, row, _, cost| table.number(row, cost.later / unit));
    column("exact?", &|table, row, kind, cost| {
        let answer = match cost.exact {
            _ if cost.first.is_infinite() => "**failed**",
            _ if kind.exact => "required",
            0 => "no",
            exact if exact == cost.draws => "yes",
            _ => "sometimes",
        };
        table.text(row, answer.into())
    });
    column("MB at most", &|table, row, _, cost| table.number(row, cost.bytes as f64 / 1e6));
    table.print();
}
