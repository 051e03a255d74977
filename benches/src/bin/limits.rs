//! Time and peak memory of each kind of call, at a size and at ten times that size.

use derange_benches::table::digits;
use derange_core::limits::*;
use derange_core::order::CycleRanker;
use derange_core::*;
use peak_alloc::PeakAlloc;
use std::time::Instant;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

type Call<'a> = &'a dyn Fn(&mut Generator, usize) -> Result<()>;

/// Mean seconds over at least half a second, and the peak in MB.
fn measure(n: usize, call: Call<'_>) -> [f64; 2] {
    let (mut rng, mut calls, start) = (Generator::new(1, 0), 0.0, Instant::now());
    HEAP.reset_peak_usage();
    while start.elapsed().as_secs_f64() < 0.5 {
        call(&mut rng, n).unwrap();
        calls += 1.0;
    }
    [start.elapsed().as_secs_f64() / calls, HEAP.peak_usage() as f64 / 1e6]
}

fn heading(title: &str, more: &[&str]) {
    let columns = ["call", "n", "seconds", "MB", "time, over n/10", "memory, over n/10"];
    let columns = [&columns, more].concat();
    println!("\n### {title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

fn cells(name: &str, n: usize, call: Call<'_>) -> String {
    let (small, large) = (measure(n / 10, call), measure(n, call));
    let cells = [large[0], large[1], large[0] / small[0], large[1] / small[1]].map(digits);
    format!("| {name} | {n:e} | {} |", cells.join(" | "))
}

fn labels(n: usize, size: usize) -> Vec<u32> {
    (0..n).map(|i| (i / size) as u32).collect()
}

fn linear() {
    const N: usize = 10_000_000;
    heading("Linear calls", &["time, n/100 over n/1000"]);
    let row = |name: &str, n: usize, call: Call<'_>| {
        let cached = measure(n / 100, call)[0] / measure(n / 1000, call)[0];
        println!("{} {} |", cells(name, n, call), digits(cached));
    };
    row("`derangement`", N, &|rng, n| derangement::<u32>(rng, n).map(drop));
    use Algorithm::*;
    for way in [MikawaTanaka, MikawaTanakaDirect, Mpp, Rejection] {
        row(&format!("`{way:?}`"), N, &|rng, n| derangement_with(rng, way, n).map(drop));
    }
    row("`approx_sis`", N, &|rng, n| match approx_sis(rng, n) {
        Err(error) if error.kind() == ErrorKind::AttemptFailed => Ok(()),
        result => result.map(drop),
    });
    row("`ksubset`, n of 2^63", N, &|rng, n| ksubset(rng, 1 << 63, n).map(drop));
    row("`with_cycles`, 50", N, &|rng, n| with_cycles(rng, n, 50, 2).map(drop));
    row("`with_cycles`, n/10", N, &|rng, n| with_cycles(rng, n, n / 10, 2).map(drop));
    row("`with_min_length`, 10", N, &|rng, n| with_min_length(rng, n, 10).map(drop));
    row("`with_fixed_points`, n/2", N, &|rng, n| with_fixed_points(rng, n, n / 2).map(drop));
    row("`standard_derangement`", N, &|rng, n| standard_derangement(rng, Default, n).map(drop));
    row("`grouped`, in pairs", N, &|rng, n| grouped(rng, &labels(n, 2)).map(drop));
    row("`forbid`, every pair twice", MAX_FORBIDDEN, &|_, n| {
        let mut rules = Rules::new(100_000)?;
        (0..2 * n).try_for_each(|i| rules.forbid(i % n / 1000, i % 1000))
    });
    row("`k_each`, k = 2", N / 10, &|rng, n| Rules::new(n)?.k_each(rng, 2).map(drop));
}

fn big_integers() {
    heading("Big integers, at their limits", &[]);
    let row = |name: &str, n: usize, call: Call<'_>| println!("{}", cells(name, n, call));
    let decimal = |count: Result<BigUint>| count.map(|count| drop(count.to_string()));
    row("!n", MAX_COUNT_N, &|_, n| decimal(count::subfactorial(n)));
    row("count, n/2 fixed points", MAX_COUNT_N, &|_, n| {
        decimal(count::with_fixed_points(n, n / 2))
    });
    row("count of pairings", MAX_COUNT_N, &|_, n| decimal(count::with_cycle_type(&vec![2; n / 2])));
    for (part, r) in [(4, 2), (2, 1)] {
        let name = format!("count, n/{part} cycles, r = {r}");
        row(&name, MAX_STIRLING_N, &|_, n| decimal(count::with_cycles(n, n / part, r)));
    }
    row("count, 10 groups", MAX_GROUPED_COUNT_N, &|_, n| {
        decimal(count::grouped(&labels(n, n / 10)))
    });
    row("rank and unrank", MAX_RANK_N, &|rng, n| {
        order::unrank(n, &order::rank(&derangement(rng, n)?)?).map(drop)
    });
    for (part, r) in [(100, 2), (20, 2), (4, 2), (2, 1)] {
        let name = format!("`CycleRanker`, n/{part} cycles, r = {r}");
        row(&name, MAX_CYCLE_RANK_N, &|rng, n| {
            CycleRanker::new(n, n / part, r)?.sample(rng).map(drop)
        });
    }
    row("`MikawaTanakaPrinted`", MAX_PRINTED_N, &|rng, n| {
        derangement_with(rng, Algorithm::MikawaTanakaPrinted, n).map(drop)
    });
}

fn main() {
    linear();
    if std::env::args().all(|argument| argument != "--linear") {
        big_integers();
    }
}
