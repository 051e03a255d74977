//! The arguments that cannot go together, or cannot have been meant.

use super::capacities;
use super::options::{Options, Shape, heading_of};
use super::roster::Roster;
use super::spelling::{has_any, words};
use crate::output;
use crate::table::printable;
use crate::usage::Usage;
use anyhow::{Context, Result, ensure};
use std::path::Path;

/// The endings of spreadsheets, which open the CSV of `--format excel`.
const WORKBOOKS: &[&str] =
    &["xlsx", "xlsm", "xlsb", "xltx", "xls", "ods", "fods", "ots", "numbers"];

/// The endings of other formats that the command cannot write.
const OTHER_FORMATS: &[&str] = &[
    "pdf", "doc", "docx", "odt", "rtf", "pages", "ppt", "pptx", "odp", "htm", "html", "md", "tex",
    "tsv", "tab", "jsonl", "ndjson", "xml", "yaml", "yml", "toml", "parquet", "sql", "sqlite",
    "db", "zip", "gz", "png", "jpg", "jpeg", "svg",
];

/// Refuses the combinations that have no meaning, or that would destroy an input.
pub fn check(options: &Options) -> Result<(), Usage> {
    let refuse = |cause: &str| Err(Usage(cause.into()));
    if options.to.is_some() && options.shape != Shape::Any {
        return refuse("--shape cannot go with --to: matches with another table form no loops");
    }
    if options.least.is_some() && options.bids.is_none() {
        return refuse("--least needs --bids; without bids, loads are as even as the rules allow");
    }
    for (option, bound) in [("--capacity", &options.capacity), ("--least", &options.least)] {
        let is_unusable = bound.as_deref().is_some_and(|text| capacities::number(text).is_none());
        if is_unusable && heading_of(bound).is_none() {
            return refuse(&format!(
                "{option} takes a whole number from 0 up, or the heading of a column"
            ));
        }
    }
    if options.shape == Shape::Pairs && options.each > 1 {
        return refuse("--shape pairs gives everyone one partner, so --each must be 1");
    }
    if let Some(folder) = &options.split {
        check_split(folder, options.output.as_deref())?;
    }
    let Some(output) = &options.output else { return Ok(()) };
    let mut inputs = vec![("the roster", options.roster_path().unwrap_or("/dev/stdin".as_ref()))];
    for (role, paths) in [
        ("the table of --to", options.to.as_slice()),
        ("the file of --bids", options.bids.as_slice()),
        ("a file of --forbid", &options.forbid),
        ("a file of --avoid", &options.avoid),
        ("a file of --keep", &options.keep),
    ] {
        inputs.extend(paths.iter().map(|path| (role, path.as_path())));
    }
    match inputs.iter().find(|(_, input)| is_same_file(input, output)) {
        Some((role, _)) => refuse(&format!(
            "-o {} would overwrite {role}: give the result another name",
            printable(&output.to_string_lossy())
        )),
        None => check_ending(options, output),
    }
}

fn check_split(folder: &Path, record: Option<&Path>) -> Result<(), Usage> {
    let name = printable(&folder.to_string_lossy()).into_owned();
    Err(Usage(if folder == Path::new("-") {
        "--split needs a folder, and cannot write to standard output".into()
    } else if folder.symlink_metadata().is_ok() && !folder.is_dir() {
        format!("--split needs a folder, and {name} is not one: give it a new or empty folder")
    } else if record.is_some_and(|to| output::is_standard_stream(to) || output::is_terminal(to)) {
        "-o would show the matches that --split keeps secret: give -o a file, or leave it out"
            .into()
    } else {
        return Ok(());
    }))
}

/// Refuses a name for `-o` that promises a kind of file that the result will not be.
fn check_ending(options: &Options, output: &Path) -> Result<(), Usage> {
    let Some(ending) = options.output_ending() else { return Ok(()) };
    let cause = match (options.output_form(), options.format) {
        (Some(named), Some(asked)) if named.ending() != asked.ending() => format!(
            "does not fit --format: end the name in .{}, or leave out --format",
            asked.ending()
        ),
        _ if WORKBOOKS.contains(&&*ending) => "names a workbook, which cannot be written: end \
            the name in .csv, and give --format excel"
            .into(),
        _ if OTHER_FORMATS.contains(&&*ending) => "names a format that cannot be written: end \
            the name in .csv or .json, or in .txt with --format table"
            .into(),
        _ => return Ok(()),
    };
    Err(Usage(format!("-o {} {cause}", printable(&output.to_string_lossy()))))
}

/// Passes on what was `read` as the roster. If only its place made the file the roster, it may be an
/// earlier result, as in `--avoid week-*.csv < list.txt`. That is refused, and any error says why
/// the file was read so.
pub fn trailing_roster(options: &Options, read: Result<Roster>) -> Result<Roster> {
    let Some(path) = options.roster_path().filter(|_| options.roster_trails) else { return read };
    let checked = read.and_then(|roster| {
        let mut headings = ["from,to"].into_iter().chain(options.match_columns.as_deref());
        let is_result = headings.any(|headings| starts_with_words(&roster, headings));
        ensure!(!is_result, "it has the headings of an earlier result");
        Ok(roster)
    });
    checked.with_context(|| {
        format!(
            "{} comes last, so it is read as the roster (if it is not, name the roster directly \
             after \"assign\", or put - there for standard input)",
            path.display()
        )
    })
}

/// Whether the header, or one of the first rows, has every word of `wanted`.
fn starts_with_words(roster: &Roster, wanted: &str) -> bool {
    /// JSON has its first headings on the second line.
    const FIRST_ROWS: usize = 2;

    let rows = (0..roster.len().min(FIRST_ROWS)).map(|row| roster.cells(row).collect());
    let header =
        roster.table.header.iter().map(|row| row.cells.iter().map(String::as_str).collect());
    header.chain(rows).any(|cells: Vec<&str>| {
        words(wanted).split(' ').all(|word| cells.iter().any(|cell| has_any(&words(cell), &[word])))
    })
}

/// Whether both paths lead to one regular file, through whatever links.
fn is_same_file(first: &Path, second: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        path.metadata().ok().map(|file| (file.dev(), file.ino()))
    };
    #[cfg(not(unix))]
    let identity = |path: &Path| path.canonicalize().ok();
    second.is_file() && identity(first) == identity(second)
}
