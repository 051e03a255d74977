//! What standard error is told about a draw.

use super::bids::Bids;
use super::columns::Columns;
use super::draw::{Inputs, unweighted};
use super::history::History;
use super::matches::{Draw, Match};
use super::options::{Options, Shape};
use super::pairs::Pairing;
use super::phrases::{Report, SHOWN, counted, listed};
use super::result::File;
use super::roster::{Roster, Sides};
use crate::table::{printable, quoted};
use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};

pub fn print(options: &Options, inputs: &Inputs, report: &Report, draw: &Draw) {
    let Inputs { sides, columns, history, bids, .. } = inputs;
    let mut lines = Vec::new();
    for (side, roster) in sides.rosters().enumerate() {
        describe(&mut lines, roster, side, columns);
    }
    if !report.rules.is_empty() {
        lines.push("Rules:".into());
        lines.extend(report.rules.iter().map(|rule| format!("  {rule}")));
    }
    describe_history(&mut lines, history);
    if let Some(Bids { file, .. }) = bids {
        lines.push(format!("{}: {}.", file.source, counted(file.used, "bid", "bids")));
        describe_reading(&mut lines, std::slice::from_ref(file));
    }
    lines.push(match draw.exact {
        true => "The draw is exactly uniform.".into(),
        false => "The draw is approximate: it keeps every rule, but is not exactly uniform.".into(),
    });
    if let Some(trio) = Pairing::new(options, sides).trio(draw) {
        lines.push(match options.split {
            Some(_) => "There is one trio.".into(),
            None => format!("The trio is {}.", listed(trio.map(|row| sides.people.name(row)))),
        });
    }
    if options.capacity.is_some() || options.to.is_some() && bids.is_some() {
        lines.push(loads(sides.places(), draw, options.split.is_some()));
    }
    compare(&mut lines, options, inputs, draw);
    if let Some(bids) = bids {
        lines.push(granted(bids, draw, is_cheapest(options, sides, draw)));
    }
    if let Some(folder) = &options.split {
        let files = counted(sides.people.len(), "file", "files");
        lines.push(format!("Wrote {files} in {}, one for each person.", folder.display()));
    }
    let text: String = lines.iter().map(|line| printable(line).into_owned() + "\n").collect();
    // The result is already written, so a closed standard error is no failure.
    _ = io::stderr().write_all(text.as_bytes());
}

fn describe(lines: &mut Vec<String>, roster: &Roster, side: usize, columns: &Columns) {
    let table = &roster.table;
    let (one, many) = [("person", "people"), ("target", "targets")][side];
    let (mut used, mut ignored) = (Vec::new(), Vec::new());
    for column in 0..table.width() {
        let (heading, mut roles) = (table.column_name(column), columns.roles(side, column));
        if Some(column) == roster.names.surname {
            roles.insert(0, "surnames");
        }
        if column == roster.names.column {
            roles.insert(0, "names");
        }
        match roles.is_empty() {
            true => ignored.push(heading),
            false => used.push(format!("{heading} ({})", roles.join(", "))),
        }
    }
    lines.push(format!("{}: {}.", table.source, counted(roster.len(), one, many)));
    // A title or a total that no check caught is most often at one end.
    let [first, last] = [0, roster.len() - 1].map(|row| quoted(roster.name(row as u32)));
    lines.push(format!("  The first is {first}, and the last is {last}."));
    lines.extend(table.notes.iter().map(|note| format!("  Note: {note}.")));
    lines.push(format!("  Columns used: {}.", used.join(", ")));
    if !ignored.is_empty() {
        lines.push(format!("  Columns ignored: {}.", listed(ignored)));
    }
}

/// How many targets have each load, with their names if all can be shown. In a secret draw, a
/// target's load could give a match away.
fn loads(targets: &Roster, draw: &Draw, is_secret: bool) -> String {
    let mut loads = vec![0usize; targets.len()];
    draw.images.iter().for_each(|&to| loads[to as usize] += 1);
    if loads.len() <= SHOWN && !is_secret {
        let each = targets.names().zip(loads).map(|(name, load)| format!("{name} has {load}"));
        return format!("Loads: {}.", listed(each));
    }
    loads.sort_unstable();
    let alike = |alike: &[usize]| {
        format!("{} {}", counted(alike.len(), "target has", "targets have"), alike[0])
    };
    format!("Loads: {}.", listed(loads.chunk_by(usize::eq).map(alike)))
}

/// How many matches have each bid, the highest first.
fn granted(bids: &Bids, draw: &Draw, is_best: bool) -> String {
    let mut counts = BTreeMap::<i32, usize>::new();
    for drawn in draw.matches() {
        *counts.entry(bids.values.get(&drawn).copied().unwrap_or(0)).or_default() += 1;
    }
    let each = |(bid, &count)| format!("{} {bid}", counted(count, "match has", "matches have"));
    let doubt = if is_best { "" } else { " (a draw with higher bids may exist)" };
    format!("Bids{doubt}: {}.", listed(counts.iter().rev().map(each)))
}

/// Takes a few lines for each option, however many files it has.
fn describe_history(lines: &mut Vec<String>, history: &History) {
    let History { forbid, avoid, keep, is_reordered } = history;
    for (option, results) in [("--forbid", forbid), ("--avoid", avoid), ("--keep", keep)] {
        let files = &results.files[..];
        let source = match files {
            [] => continue,
            [file] => file.source.clone(),
            _ => format!("{} files of {option}", files.len()),
        };
        let used = files.iter().map(|file| file.used).sum();
        lines.push(format!("{source}: {}.", counted(used, "earlier match", "earlier matches")));
        if let ("--avoid", [oldest, .., newest]) = (option, files) {
            let order = if *is_reordered { "by the numbers in their names" } else { "as given" };
            lines.push(format!(
                "  Ordered {order}: {} is the oldest, and {} the newest.",
                oldest.source, newest.source
            ));
        }
        describe_reading(lines, files);
    }
}

/// The notes on some files, and whom they name in vain. Each is said once.
fn describe_reading(lines: &mut Vec<String>, files: &[File]) {
    let mut seen = HashSet::new();
    for file in files {
        let place =
            if files.len() > 1 { format!(" (first in {})", file.source) } else { "".into() };
        let new = file.notes.iter().filter(|&note| seen.insert(note) && seen.len() <= SHOWN);
        lines.extend(new.map(|note| format!("  Note: {note}{place}.")));
    }
    let skipped: usize = files.iter().map(|file| file.skipped).sum();
    if skipped > 0 {
        let mut seen = HashSet::new();
        let leavers = files.iter().flat_map(|file| &file.leavers);
        let leavers = Vec::from_iter(leavers.filter(|&name| seen.insert(name)));
        let left = counted(leavers.len(), "who has left", "who have left");
        lines.push(format!("  Skipped {skipped} more, for {left}: {}.", listed(leavers)));
    }
}

/// Whether the draw is known to have the least cost. With most shapes, only an exact one is.
fn is_cheapest(options: &Options, sides: &Sides, draw: &Draw) -> bool {
    let Pairing { in_pairs, has_trio } = Pairing::new(options, sides);
    draw.exact || options.shape == Shape::Any || in_pairs && !has_trio
}

/// Says how the draw differs from the results to keep, and what it repeats of those to avoid.
fn compare(lines: &mut Vec<String>, options: &Options, inputs: &Inputs, draw: &Draw) {
    let Inputs { sides, history: past, .. } = inputs;
    let pairing = Pairing::new(options, sides);
    let (link, directions) = if pairing.in_pairs { ("with", 2) } else { ("to", 1) };
    let is_drawn = |&earlier: &Match| pairing.is_drawn(draw, earlier);
    let named = |(from, to): Match| {
        format!("{} {link} {}", sides.people.name(from), sides.places().name(to))
    };
    // A secret draw gives only the counts.
    let ending = |matches: &[Match]| match options.split {
        Some(_) => ".".into(),
        None => format!(": {}.", listed(matches.iter().copied().map(named))),
    };
    let (keep, avoid) = (&past.keep.counts, &past.avoid.counts);
    let (kept, lost): (Vec<_>, Vec<_>) = pairing.once_each(keep).partition(is_drawn);
    let best = unweighted(options, inputs, draw).filter(|best| is_cheapest(options, sides, best));
    // Two who meet in the trio weigh half as much as a pair, so there the cost is no count.
    let is_countable = best.is_some() && (keep.is_empty() || !pairing.has_trio);
    let best = best.as_ref().unwrap_or(draw);
    let most_kept = pairing.once_each(keep).filter(|&pair| pairing.is_drawn(best, pair)).count();
    let fewest_changes = is_countable && kept.len() == most_kept;
    if !keep.is_empty() {
        let all = counted(kept.len() + lost.len(), "earlier match", "earlier matches");
        lines.push(format!("Kept {} of {all}.", kept.len()));
        if !lost.is_empty() {
            let doubt = if fewest_changes { "" } else { " (a draw with fewer changes may exist)" };
            let count =
                options.split.as_ref().map(|_| format!(" {}", lost.len())).unwrap_or_default();
            lines.push(format!("  Changed{count}{doubt}{}", ending(&lost)));
        }
    }
    if !options.avoid.is_empty() {
        let repeats: Vec<_> = pairing.once_each(avoid).filter(is_drawn).collect();
        let count = counted(repeats.len(), "repeat", "repeats");
        if repeats.is_empty() && past.avoid.files.iter().any(|file| file.used == 0) {
            return;
        }
        let names = ending(&repeats);
        // A draw with one repeat fewer would cost less than the best, if this holds.
        let least_cost = best.matches().filter(|step| avoid.contains_key(step)).count();
        let is_fewest = fewest_changes && least_cost + directions > repeats.len() * directions;
        lines.push(match (repeats.is_empty(), is_fewest, options.keep.is_empty()) {
            (true, ..) => "There are no repeats.".into(),
            (_, false, _) => format!("{count} (a draw with fewer may exist){names}"),
            (_, _, true) => format!("{count} could not be avoided{names}"),
            _ => format!("{count} could not be avoided without more changes{names}"),
        });
    }
}
