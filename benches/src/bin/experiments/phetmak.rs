//! Figures 4 to 9 of Phetmak and Fakcharoenphol (2023).

use crate::Curves;
use derange_benches::table::Table;
use derange_benches::timing::mean_seconds;
use derange_core::order::CycleRanker;
use derange_core::{Generator, with_cycles};
use std::collections::BTreeMap;

/// How often each outcome was drawn, where an outcome is the first `kept` images.
fn tally(
    draws: usize,
    kept: usize,
    mut sampler: impl FnMut(&mut Generator) -> Vec<u32>,
) -> BTreeMap<Vec<u32>, usize> {
    let (mut counts, mut rng) = (BTreeMap::new(), Generator::new(2023, 0));
    for _ in 0..draws {
        let mut images = sampler(&mut rng);
        images.truncate(kept);
        *counts.entry(images).or_default() += 1;
    }
    counts
}

pub fn uniformity(curves: &mut Curves) {
    let mut table = Table::new("Standard deviation of the counts", "");
    for (figure, n, m, kept, draws, theirs) in [
        (4, 8, 1, 8, 10_000_000, 44.752),
        (5, 7, 2, 7, 10_000_000, 103.182),
        (6, 100, 10, 1, 1_000_000, 102.41),
    ] {
        let plot = format!("figure-{figure}");
        let mut ranker = CycleRanker::new(n, m, 2).unwrap();
        table.column(format!("Figure {figure}: n = {n}, m = {m}"));
        table.text("the paper", format!("{theirs:.2}"));
        let tallies = [
            ("unranking", tally(draws, kept, |rng| ranker.sample(rng).unwrap())),
            ("with_cycles", tally(draws, kept, |rng| with_cycles(rng, n, m, 2).unwrap())),
        ];
        for (name, counts) in tallies {
            let cells = counts.len() as f64;
            let mean = draws as f64 / cells;
            let expected = (mean * (1.0 - 1.0 / cells)).sqrt();
            let variance =
                counts.values().map(|&count| (count as f64 - mean).powi(2)).sum::<f64>() / cells;
            table.text(
                "expected",
                format!("{expected:.2} ± {:.2}", expected / (2.0 * cells).sqrt()),
            );
            table.text(name, format!("{:.2}", variance.sqrt()));
            if kept == 1 {
                counts.iter().for_each(|(image, &count)| {
                    curves.point(&plot, name, image[0].into(), count as f64)
                });
                continue;
            }
            let (width, mut histogram) = (expected as usize / 3, BTreeMap::new());
            counts.values().for_each(|count| {
                *histogram.entry(count / width * width + width / 2).or_insert(0.0) += 1.0
            });
            histogram
                .into_iter()
                .for_each(|(count, outcomes)| curves.point(&plot, name, count as f64, outcomes));
        }
    }
    table.print();
}

pub fn times(curves: &mut Curves) {
    let mut rng = Generator::new(2023, 1);
    let mut measure = |plot: &str, x: usize, n: usize, m: usize| {
        let new = || CycleRanker::new(n, m, 2).unwrap();
        curves.point(
            plot,
            "unranking, first",
            x as f64,
            mean_seconds(5, || drop(new().sample(&mut rng))),
        );
        let mut ranker = new();
        ranker.sample(&mut rng).unwrap();
        curves.point(
            plot,
            "unranking, next ten",
            x as f64,
            mean_seconds(10, || drop(ranker.sample(&mut rng))),
        );
        curves.point(
            plot,
            "with_cycles",
            x as f64,
            mean_seconds(2000, || drop(with_cycles(&mut rng, n, m, 2))),
        );
    };
    for m in [1, 2, 5, 10, 20, 50, 100, 200, 300, 400, 450, 500] {
        measure("figure-7", m, 1000, m);
    }
    for n in (50..=1450).step_by(200) {
        measure("figure-8", n, n, n / 20);
        measure("figure-9", n, n, 1);
    }
}
