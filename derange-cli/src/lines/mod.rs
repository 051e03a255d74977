//! `derange lines`: like `shuf`, but no line stays in its place.

mod distinct;
mod text;

use crate::digits::whole;
use crate::output;
use crate::random::Random;
use anyhow::{Context, ensure};
use derange_core::Derange;
use std::path::{Path, PathBuf};
use text::{Text, collect};

/// Reorder lines so that none stays in its place.
///
/// Every such order is equally likely. The bytes of each line pass through unchanged. A byte-order
/// mark stays first, and UTF-16 is refused. A last line with no terminator gets one, as it does
/// from shuf. The whole input is held in memory.
#[derive(clap::Args, Debug)]
pub struct Options {
    /// The file to read; standard input if it is absent or -
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// Never replace a line by an equal one
    ///
    /// Lines are equal if their bytes are. This is impossible if more than half of the lines are
    /// the same. If many lines are repeated, it accepts at most 10000000 lines.
    #[arg(long)]
    distinct: bool,
    /// Draw reproducibly, from a seed below 2^64
    #[arg(long, value_name = "S", value_parser = whole::<u64>, allow_negative_numbers = true)]
    seed: Option<u64>,
    /// Lines end with a NUL byte, not a newline
    #[arg(short, long)]
    zero_terminated: bool,
    /// Write to FILE, which may be the input
    ///
    /// The file is replaced only when the result is complete, and keeps its permissions.
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(options: &Options) -> anyhow::Result<()> {
    let path = options.file.as_deref().filter(|&path| path != Path::new("-"));
    let source = path.map_or("standard input".into(), Path::to_string_lossy);
    let terminator = if options.zero_terminated { 0 } else { b'\n' };
    let text = Text::read(path, terminator).with_context(|| format!("cannot read {source}"))?;
    ensure!(text.count() != 1, "{source} has only one line, which has nowhere else to go");

    let mut rng = Random::new(options.seed)?;
    let order = if options.distinct {
        distinct::draw(&text, &mut rng).with_context(|| source.to_string())?
    } else {
        let mut order = collect(text.count(), text.lines())?;
        order.derange(&mut rng)?;
        order
    };
    output::write_to(options.output.as_deref(), |out| text.write(&order, out))
}
