//! Time and peak memory of each kind of call, at a size and at ten times that size.

use derange_benches::hard_cases::families::{self, runs};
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

fn linear() {
    const N: usize = 10_000_000;
    heading("Linear calls", &["time, n/100 over n/1000"]);
    let row = |name: &str, n: usize, call: Call<'_>| {
        let cached = measure(n / 100, call)[0] / measure(n / 1000, call)[0];
        println!("{} {} |", cells(name, n, call), digits(cached));
    };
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
    row("`grouped`, in pairs", N, &|rng, n| grouped(rng, &runs(n, 2)).map(drop));
    row("`grouped`, in fives", N, &|rng, n| grouped(rng, &runs(n, 5)).map(drop));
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
    row("count, 10 groups", MAX_GROUPED_COUNT_N, &|_, n| decimal(count::grouped(&runs(n, n / 10))));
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

/// Blocks of 10, with up to two forbidden pairs for each element, so that few can share a table.
fn different_blocks(rng: &mut Generator, n: usize) -> Result<Rules> {
    let mut rules = Rules::new(n)?;
    rules.set_blocks(&runs(n, 10))?;
    for i in 0..n {
        // The next in the block stays allowed, so there is a solution.
        for _ in 0..2 {
            rules.forbid(i, i / 10 * 10 + (i + 2 + below(rng, 8)? as usize) % 10)?;
        }
    }
    Ok(rules)
}

/// Nobody may go to the next ten, round a ring.
fn ring_of_forbidden(n: usize) -> Result<Rules> {
    let mut rules = Rules::new(n)?;
    (0..10 * n).try_for_each(|pair| rules.forbid(pair % n, (pair % n + 1 + pair / n) % n))?;
    Ok(rules)
}

fn plans() {
    const N: usize = MAX_PLAN_MATCHES;
    println!("\n### Plans, at their limits\n");
    println!("| rules | n | seconds | MB held | MB at the peak |\n|---|---|---|---|---|");
    let row = |name: &str, k: usize, rules: &dyn Fn(&mut Generator) -> Result<Rules>| {
        let (mut rng, before) = (Generator::new(1, 0), HEAP.current_usage());
        let rules = rules(&mut rng).unwrap();
        HEAP.reset_peak_usage();
        let start = Instant::now();
        let (n, plan) = (rules.n(), rules.plan(k).unwrap());
        let seconds = start.elapsed().as_secs_f64();
        drop(rules);
        plan.approx_draw(&mut rng).unwrap();
        let [held, peak] = [HEAP.current_usage(), HEAP.peak_usage()].map(|bytes| bytes - before);
        let cells = [seconds, held as f64 / 1e6, peak as f64 / 1e6].map(digits);
        println!("| {name} | {n:e} | {} |", cells.join(" | "));
    };
    row("groups of two", 1, &|_| families::teams(N, 2).rules());
    row("blocks of two", 1, &|_| families::blocks(N, 2).rules());
    row("10 forbidden pairs each", 1, &|_| ring_of_forbidden(N / 10));
    row("within 8 ranks", 1, &|_| families::band(1000, 8).rules());
    row("10 each", 10, &|_| Rules::new(N / 10));
    row("blocks of 10, with different forbidden pairs", 1, &|rng| different_blocks(rng, N / 10));
}

fn main() {
    let only = std::env::args().nth(1);
    let sections: [(&str, fn()); 3] =
        [("--linear", linear), ("--plans", plans), ("--big-integers", big_integers)];
    for (option, section) in sections {
        if only.as_ref().is_none_or(|only| only == option) {
            section();
        }
    }
}
