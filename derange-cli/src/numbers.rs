//! `derange N`: derangements of 1 to N.

use crate::digits::whole;
use crate::output;
use crate::random::Random;
use crate::usage::Usage;
use clap::ValueEnum;
use derange_core::{ErrorKind, Source, notation};
use std::io::{self, Write};

#[derive(clap::Args, Debug)]
#[group(skip)]
pub struct Options {
    /// The number of elements: 0, or from 2 to 4294967295
    #[arg(value_name = "N", value_parser = whole::<u32>, allow_negative_numbers = true)]
    pub n: Option<u32>,
    /// Draw reproducibly, from a seed below 2^64
    ///
    /// A seed gives the same output on every machine and in every release. Without one the output
    /// is unpredictable.
    #[arg(long, value_name = "S", value_parser = whole::<u64>, allow_negative_numbers = true)]
    seed: Option<u64>,
    /// Print K independent derangements, one to a line
    #[arg(long, value_name = "K", default_value = "1")]
    #[arg(value_parser = whole::<u64>, allow_negative_numbers = true)]
    count: u64,
    /// How to draw; all give the same distribution
    ///
    /// mikawa-tanaka-printed is slow, and takes N up to 100000.
    #[arg(long, value_name = "A", default_value = "default")]
    algorithm: Algorithm,
    /// Draw from the derangements with exactly M cycles
    ///
    /// M is from 1 to N/2. This cannot be used with --algorithm.
    #[arg(long, value_name = "M", value_parser = whole::<u32>, allow_negative_numbers = true)]
    pub cycles: Option<u32>,
    /// How to write the derangement
    ///
    /// The three examples are the same derangement. Mikawa and Tanaka's program (2017) prints
    /// the standard notation. Except in brackets, every number is followed by a space.
    #[arg(long, value_name = "F", default_value = "one-line")]
    notation: Notation,
    /// Number the elements from 0
    #[arg(long)]
    zero_based: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Algorithm {
    Default,
    MikawaTanaka,
    MikawaTanakaDirect,
    Mpp,
    Rejection,
    MikawaTanakaPrinted,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Notation {
    /// The image of each element, in order: 5 7 4 3 1 2 6
    OneLine,
    /// The cycles run together, each ending with its least element: 5 1 7 6 2 4 3
    Standard,
    /// Each cycle in brackets: (1 5)(2 7 6)(3 4)
    Cycles,
}

impl Options {
    /// Refuses values that are each valid, but that no derangement satisfies together.
    pub(crate) fn check(&self) -> Result<(), String> {
        let n = self.n.unwrap_or_default();
        match self.cycles {
            _ if n == 1 => Err("N: 1 has no derangement: a single element cannot move".into()),
            Some(_) if self.algorithm != Algorithm::Default => {
                Err("--cycles has its own algorithm, and cannot be used with --algorithm".into())
            }
            Some(cycles) if cycles > n / 2 || (cycles == 0 && n > 0) => {
                Err(format!("--cycles: no derangement of {n} has {cycles} cycles"))
            }
            _ => Ok(()),
        }
    }

    /// Returns the numbers of one line, and the lengths of the cycles if they go in brackets.
    fn draw(&self, rng: &mut impl Source) -> derange_core::Result<(Vec<u32>, Vec<u32>)> {
        use derange_core::Algorithm as Core;
        let n = self.n.unwrap_or_default() as usize;
        let algorithm = match self.algorithm {
            Algorithm::Default => Core::Default,
            Algorithm::MikawaTanaka => Core::MikawaTanaka,
            Algorithm::MikawaTanakaDirect => Core::MikawaTanakaDirect,
            Algorithm::Mpp => Core::Mpp,
            Algorithm::Rejection => Core::Rejection,
            Algorithm::MikawaTanakaPrinted => Core::MikawaTanakaPrinted,
        };
        let images = match self.cycles {
            Some(cycles) => derange_core::with_cycles(rng, n, cycles as usize, 2)?,
            None => derange_core::derangement_with(rng, algorithm, n)?,
        };
        match self.notation {
            Notation::Standard => Ok((notation::to_standard(&images)?, Vec::new())),
            Notation::OneLine => Ok((images, Vec::new())),
            Notation::Cycles => notation::to_cycles(&images),
        }
    }
}

pub fn run(options: &Options) -> anyhow::Result<()> {
    let mut rng = Random::new(options.seed)?;
    let mut drawn = Ok(());
    output::write_to(None, |out| {
        let first = u32::from(!options.zero_based);
        let mut printer = Printer { out, first, buffer: [0; _], used: 0 };
        for _ in 0..options.count {
            match options.draw(&mut rng) {
                Ok((numbers, lengths)) => printer.line(&numbers, &lengths)?,
                Err(error) => {
                    drawn = Err(error);
                    break;
                }
            }
        }
        printer.flush()
    })?;
    drawn.map_err(|error| match error.kind() {
        // The other limits were checked with the arguments.
        ErrorKind::Limit => Usage(format!("--algorithm: {error}")).into(),
        _ => error.into(),
    })
}

/// Formats numbers straight into a buffer, because `write!` would take most of the command's time.
struct Printer<'a> {
    out: &'a mut dyn Write,
    /// What element 0 is called.
    first: u32,
    /// Past `BLOCK` there is room for one number and its punctuation.
    buffer: [u8; output::BLOCK + 16],
    used: usize,
}

impl Printer<'_> {
    fn line(&mut self, mut numbers: &[u32], lengths: &[u32]) -> io::Result<()> {
        for &length in lengths {
            let cycle;
            (cycle, numbers) = numbers.split_at(length as usize);
            self.byte(b'(')?;
            for (place, &element) in (1..=length).zip(cycle) {
                self.number(element, if place < length { b' ' } else { b')' })?;
            }
        }
        numbers.iter().try_for_each(|&element| self.number(element, b' '))?;
        self.byte(b'\n')
    }

    #[inline(always)]
    fn number(&mut self, element: u32, after: u8) -> io::Result<()> {
        let mut value = element + self.first;
        let digits = (value | 1).ilog10() as usize + 1;
        for digit in self.buffer[self.used..][..digits].iter_mut().rev() {
            *digit = b'0' + (value % 10) as u8;
            value /= 10;
        }
        self.used += digits;
        self.byte(after)
    }

    #[inline(always)]
    fn byte(&mut self, byte: u8) -> io::Result<()> {
        self.buffer[self.used] = byte;
        self.used += 1;
        if self.used < output::BLOCK { Ok(()) } else { self.flush() }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.buffer[..std::mem::take(&mut self.used)])
    }
}
