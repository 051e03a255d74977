//! The papers' experiments. Tables go to standard output, and curves to the file named by the
//! one argument, as lines of: plot, series, x, y. `benches/experiments` puts both in the docs.

mod costs;
mod mendonca;
mod phetmak;

use indicatif::{ProgressBar, ProgressStyle};
use std::fmt::Write;

#[derive(Default)]
pub struct Curves(String);

impl Curves {
    pub fn point(&mut self, plot: &str, series: &str, x: f64, y: f64) {
        writeln!(self.0, "{plot}\t{series}\t{x}\t{y}").unwrap();
    }
}

type Experiment = fn(&mut Curves);

const EXPERIMENTS: &[(&str, Experiment)] = &[
    ("cycle shares", mendonca::shares),
    ("failure rate", mendonca::failures),
    ("mixing", mendonca::mixing),
    ("costs", costs::run),
    ("uniformity of unranking", phetmak::uniformity),
    ("time of unranking", phetmak::times),
];

fn main() -> std::io::Result<()> {
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} {elapsed} {msg}").unwrap();
    let bar = ProgressBar::new(EXPERIMENTS.len() as u64).with_style(style);
    let mut curves = Curves::default();
    for (name, experiment) in EXPERIMENTS {
        bar.set_message(*name);
        experiment(&mut curves);
        bar.inc(1);
    }
    bar.finish_and_clear();
    std::fs::write(std::env::args().nth(1).expect("the file for the curves"), curves.0)
}
