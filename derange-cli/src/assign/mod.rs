//! `derange assign`: who goes to whom in a roster.
//!
//! `roster`, `columns`, `listed`, `capacities` and `history` read the inputs, and warn of what seems
//! amiss. `labels` and `draw` turn them into the library's rules, and `result` and `summary` report.
//! `pairs` has all that is special to that shape. A seeded draw depends on the order of the rows,
//! and never on how anything is spelt.

mod capacities;
mod check;
mod columns;
mod draw;
mod history;
mod label_checks;
mod labels;
mod listed;
mod lists;
mod matches;
mod name_column;
mod names;
mod odd_names;
mod odd_rows;
mod options;
mod pairs;
mod phrases;
mod progress;
mod repeats;
mod result;
mod roster;
mod spelling;
mod summary;
mod whom;

pub use options::{Form, Options, Shape};

use crate::table::printable;
use anyhow::{Result, anyhow};
use columns::Columns;
use history::History;
use listed::Listed;
use matches::Draw;
use phrases::{Faults, Report};
use progress::Progress;
use roster::{Roster, Sides};
use std::io::{self, IsTerminal, Write};

pub fn run(options: Options) -> Result<()> {
    check::check(&options)?;
    let mut report = Report::default();
    let drawn = read_and_draw(&options, &mut report);
    let (sides, columns, history, draw) = drawn.map_err(|error| {
        // Messages quote the files, whose control characters must not reach a terminal.
        let text = format!("{error:#}");
        let cause = if error.is::<Faults>() { text } else { printable(&text).into() };
        // A warning may well be the cause.
        anyhow!(
            "{}",
            Vec::from_iter([cause].into_iter().chain(summary::warnings(&report))).join("\n")
        )
    })?;
    result::write(&options, &sides, &columns, &draw)?;
    report.doubts.extend(sides.self_matches(&draw));
    summary::print(&options, &sides, &columns, &history, &report, &draw);
    Ok(())
}

fn read_and_draw(
    options: &Options,
    report: &mut Report,
) -> Result<(Sides, Columns, History, Draw)> {
    let progress = Progress::start();
    if options.roster_path().is_some() {
        progress.set("reading");
    } else if io::stdin().is_terminal() {
        _ = writeln!(io::stderr(), "Type one name on each line, and then Ctrl-D.");
    }
    let people = check::trailing_roster(options, Roster::people(options, report))?;
    progress.set("reading");
    let targets = options
        .to
        .as_deref()
        .map(|path| Roster::targets(path, options, &people.table, report))
        .transpose()?;
    let sides = Sides { people, targets };
    let columns = Columns::find(options, &sides)?;
    label_checks::check(&sides, &columns, report)?;
    let listed = Listed::read(&sides, &columns, report)?;
    let capacities = capacities::read(options, sides.places(), &columns, report)?;
    let history = History::read(options, &sides, report)?;
    options.reading.sheets.check_used()?;
    let draw = draw::draw(options, &sides, &columns, listed, capacities, &history, &progress)?;
    Ok((sides, columns, history, draw))
}
