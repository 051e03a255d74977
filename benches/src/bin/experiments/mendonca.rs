//! Mendonça's experiments, all of which look at the number of cycles.

use crate::Curves;
use derange_benches::table::Table;
use derange_core::{Generator, approx_sis, approx_transpositions, derangement, notation};

const CELLS: usize = 24;
type Shares = [f64; CELLS];
type Sampler<'a> = &'a dyn Fn(&mut Generator) -> Option<Vec<u32>>;

fn cycles(images: &[u32]) -> usize {
    notation::to_cycles(images).unwrap().1.len().min(CELLS - 1)
}

fn normalised(weights: Shares) -> Shares {
    weights.map(|weight| weight / weights.iter().sum::<f64>())
}

/// d(m, k) = (m − 1)(d(m − 1, k) + d(m − 2, k − 1)), with each row divided by m!.
fn exact(n: usize) -> Shares {
    let mut rows = vec![[0.0; CELLS]; n + 1];
    rows[0][0] = 1.0;
    for m in 2..=n {
        for k in 1..CELLS {
            rows[m][k] = ((m - 1) as f64 * rows[m - 1][k] + rows[m - 2][k - 1]) / m as f64;
        }
    }
    normalised(rows[n])
}

fn observed(draws: usize, stream: u64, sampler: Sampler<'_>) -> Shares {
    let (mut counts, mut rng) = ([0.0; CELLS], Generator::new(2018, stream));
    (0..draws).filter_map(|_| sampler(&mut rng)).for_each(|images| counts[cycles(&images)] += 1.0);
    normalised(counts)
}

fn chi_square_distance(shares: &Shares, exact: &Shares) -> f64 {
    shares
        .iter()
        .zip(exact)
        .filter(|pair| *pair.1 > 0.0)
        .map(|(share, exact)| (share - exact).powi(2) / exact)
        .sum()
}

pub fn shares(curves: &mut Curves) {
    const N: usize = 64;
    let chain = |times: u64| {
        move |rng: &mut Generator| approx_transpositions(rng, N, times * N as u64).ok()
    };
    let samplers: [(&str, Sampler<'_>); 5] = [
        ("our default", &|rng| derangement(rng, N).ok()),
        ("SIS", &|rng| approx_sis(rng, N).ok().map(|drawn| drawn.permutation)),
        ("chain, n", &chain(1)),
        ("chain, 2n", &chain(2)),
        ("chain, 4n", &chain(4)),
    ];
    let mut table = Table::new("Share of derangements of 64 with k cycles", "k");
    let measured = samplers
        .iter()
        .zip(0..)
        .map(|(&(name, sampler), stream)| (name, observed(10_000_000, stream, sampler)));
    for (name, shares) in [("exact", exact(N))].into_iter().chain(measured) {
        table.column(name);
        for (k, (share, truth)) in shares.iter().zip(exact(N)).enumerate().take(9).skip(1) {
            table.text(&k.to_string(), format!("{share:.6}"));
            curves.point("shares", name, k as f64, 100.0 * (share / truth - 1.0));
        }
        let kept = |rng: &mut Generator, sampler: Sampler<'_>| {
            sampler(rng)
                .map(|images| (1..).zip(images).filter(|pair| pair.0 % N as u32 == pair.1).count())
        };
        let successors = samplers.iter().find(|sampler| sampler.0 == name).map_or(
            N as f64 / (N - 1) as f64,
            |sampler| {
                let mut rng = Generator::new(2018, 9);
                let counts: Vec<_> =
                    (0..1_000_000).filter_map(|_| kept(&mut rng, sampler.1)).collect();
                counts.iter().sum::<usize>() as f64 / counts.len() as f64
            },
        );
        table.text("mean number of i → i + 1", format!("{successors:.3}"));
    }
    table.print();
}

/// Only the number of unused labels that lie ahead matters, so the exact rate is a short recurrence.
fn exact_failure(n: usize) -> f64 {
    // ahead[a]: the chance that the last label is unused, as are a of the others from i on.
    let mut ahead = vec![0.0; n];
    ahead[n - 1] = 1.0;
    for i in 0..n - 1 {
        let (mut next, left) = (vec![0.0; n], (n - i) as f64);
        for (a, &chance) in ahead.iter().enumerate().take(n - i) {
            // By symmetry, label i is unused with this chance.
            let own = a as f64 / (left - 1.0);
            for (share, others, choices) in
                [(own, a.saturating_sub(1), left - 1.0), (1.0 - own, a, left)]
            {
                next[others.saturating_sub(1)] += chance * share * others as f64 / choices;
                next[others] += chance * share * (choices - 1.0 - others as f64) / choices;
            }
        }
        ahead = next;
    }
    ahead.iter().sum()
}

pub fn failures(curves: &mut Curves) {
    const DRAWS: usize = 2_000_000;
    let mut table = Table::new("How often SIS fails", "n");
    for n in [4, 8, 16, 32, 64, 128, 256] {
        let mut rng = Generator::new(2018, n as u64);
        let rate =
            (0..DRAWS).filter(|_| approx_sis(&mut rng, n).is_err()).count() as f64 / DRAWS as f64;
        table.column(n);
        for (name, value) in
            [("measured", rate), ("exact", exact_failure(n)), ("1/n", 1.0 / n as f64)]
        {
            table.text(name, format!("{value:.5}"));
            curves.point("failures", name, n as f64, value);
        }
    }
    table.print();
}

/// Two distances from the exact shares, after each attempt: that of the shares seen so
/// far along one run, averaged over runs, and that of the shares at that moment across runs.
fn distances(n: usize, points: usize, runs: usize) -> [Vec<f64>; 2] {
    let (exact, mut along, mut across) = (exact(n), vec![0.0; points], vec![[0.0; CELLS]; points]);
    for run in 0..runs {
        let (start, mut seen) = (Generator::new(n as u64, run as u64), [0.0; CELLS]);
        for point in 0..points {
            // The same generator state gives the same run, cut short.
            let k = cycles(&approx_transpositions(&mut start.clone(), n, point as u64).unwrap());
            seen[k] += 1.0;
            across[point][k] += 1.0;
            along[point] += chi_square_distance(&normalised(seen), &exact) / runs as f64;
        }
    }
    [
        along,
        across.into_iter().map(|counts| chi_square_distance(&normalised(counts), &exact)).collect(),
    ]
}

pub fn mixing(curves: &mut Curves) {
    const NAMES: [&str; 2] = ["along one run", "across runs"];
    let mut table = Table::new("Attempts until the chi-square distance is below 1/e", "n");
    for n in [32, 64, 128, 256, 512] {
        table.column(n);
        for (name, distances) in NAMES.into_iter().zip(distances(n, 256 + n / 2, 4000)) {
            if n == 64 {
                (0..)
                    .zip(&distances)
                    .for_each(|(t, &distance)| curves.point("mixing", name, t.into(), distance));
            }
            let time = distances.iter().position(|&distance| distance < (-1f64).exp());
            table.text(
                name,
                time.map_or(format!("over {}", distances.len()), |time| time.to_string()),
            );
            time.inspect(|&time| curves.point("mixing-time", name, n as f64, time as f64));
        }
        let coupon = n as f64 * (n as f64).ln() / 2.0;
        table.number("(n ln n)/2, to pick every position", coupon);
        curves.point("mixing-time", "(n ln n)/2", n as f64, coupon);
    }
    table.print();
}
