//! The parts of the `derange` command. They are public for its fuzz targets, and are not a stable
//! API: programs should use `derange-core`.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]
#![allow(missing_docs)]

pub mod args;
pub mod assign;
mod digits;
pub mod lines;
mod manual;
pub mod numbers;
mod output;
mod random;
pub mod table;
pub mod usage;

use args::Action;
use std::ffi::OsString;
use std::io::{self, Write};
use usage::Usage;

/// Runs the command on the arguments after its name, and returns its exit status.
pub fn main(arguments: Vec<OsString>) -> u8 {
    let Err(error) = run(arguments) else { return 0 };
    // A reader that has had enough is nothing to complain of.
    if error.downcast_ref().map(io::Error::kind) != Some(io::ErrorKind::BrokenPipe) {
        _ = writeln!(io::stderr(), "derange: {error:#}");
    }
    if error.is::<Usage>() { 2 } else { 1 }
}

fn run(arguments: Vec<OsString>) -> anyhow::Result<()> {
    match args::parse(arguments)? {
        Action::Numbers(options) => numbers::run(&options),
        Action::Lines(options) => lines::run(&options),
        Action::Assign(options) => assign::run(*options),
        Action::Generate(document) => {
            output::write_to(None, |out| manual::write(document, args::command(), out))
        }
        Action::Print(text) => output::write_to(None, |out| out.write_all(text.as_bytes())),
    }
}
