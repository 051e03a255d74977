//! `derange assign`: who goes to whom in a roster.
//!
//! There is one way through: read the tables, settle the doubts, state the rules, draw, and write.
//! Nothing is drawn or written while a doubt stands. A seeded draw depends on the order of the rows,
//! and never on how anything is spelt.

mod bids;
mod capacities;
mod check;
mod columns;
mod conditions;
mod costs;
mod doubts;
mod draw;
mod file_order;
mod groupings;
mod heads;
mod history;
mod labels;
mod listed;
mod lists;
mod matches;
mod name_column;
mod names;
mod options;
mod pairs;
mod phrases;
mod progress;
mod result;
mod roster;
mod spelling;
mod summary;
mod tables;
mod whom;

pub use options::{Form, Options, Shape};

use anyhow::Result;
use bids::Bids;
use capacities::Bounds;
use columns::Columns;
use draw::Inputs;
use history::History;
use listed::Listed;
use phrases::Report;
use progress::Progress;
use std::io::{self, IsTerminal, Write};

pub fn run(options: Options) -> Result<()> {
    check::check(&options)?;
    let progress = Progress::start();
    let mut report = Report::default();
    let inputs = read(&options, &progress, &mut report);
    let inputs = doubts::settle(inputs, if options.as_is { &[] } else { &report.doubts })?;
    let draw = draw::draw(&options, &inputs, &progress).map_err(phrases::safe_to_print)?;
    drop(progress);
    result::write(&options, &inputs.sides, &inputs.columns, &draw)?;
    summary::print(&options, &inputs, &report, &draw);
    Ok(())
}

/// Reads every input. The report has the doubts that were met on the way, even after a failure.
fn read(options: &Options, progress: &Progress, report: &mut Report) -> Result<Inputs> {
    if options.roster_path().is_some() {
        progress.set("reading");
    } else if io::stdin().is_terminal() {
        _ = writeln!(io::stderr(), "Type one name on each line, and then Ctrl-D.");
    }
    let people = check::trailing_roster(options, tables::people(options, report))?;
    progress.set("reading");
    let targets = tables::targets(options, &people, report)?;
    let mut sides = roster::Sides { people, targets };
    let columns = Columns::find(options, &sides)?;
    let rules = ["--apart", "--within"].iter().chain(&listed::OPTIONS);
    sides.people.rule_columns = rules.flat_map(|option| columns.of(option, 0)).collect();
    let groupings = groupings::read(options, &sides, &columns, report);
    report.doubts.extend(doubts::about_rules(&sides, &columns, &groupings));

    // A failure of one of these does not hide the doubts of the others.
    let bounds = Bounds::read(options, sides.places(), &columns, report);
    let history = History::read(options, &sides, report);
    let listed = Listed::read(&sides, &columns, history.as_ref().ok(), report);
    let bids = Bids::read(options, &sides, report);
    let (mut listed, bounds, history, bids) = (listed?, bounds?, history?, bids?);
    listed.excluded.extend(heads::kept_apart(&sides, &groupings, report));
    options.reading.sheets.check_used()?;
    Ok(Inputs { sides, columns, groupings, listed, bounds, history, bids })
}
