//! The options of `derange assign`.

use crate::digits::whole;
use crate::table::Format;
use clap::{ArgMatches, Args, ValueEnum, ValueHint, value_parser};
use derange_core::limits::MAX_K_EACH;
use std::path::{Path, PathBuf};

/// Draw who goes to whom in a roster.
///
/// The result is CSV with the header "from,to", or an aligned table on a terminal, and a summary
/// goes to standard error. A column is given by its heading, or by its number from 1. Each option
/// that takes a rule's column or an earlier result may be repeated, and so may --with. Several
/// earlier results may follow one option, as in "list.txt --avoid week-*.csv". If no roster is
/// named elsewhere, the last of them is the roster.
#[derive(Args, Debug)]
pub struct Options {
    /// A table or a list of names; standard input by default
    #[arg(value_hint = ValueHint::FilePath)]
    pub roster: Option<PathBuf>,
    /// Who is who; by default the column called "name", else the first
    #[arg(long, value_name = "COLUMN")]
    pub name: Option<String>,
    /// A column whose cell follows the name, as a surname does
    #[arg(long, value_name = "COLUMN")]
    pub surname: Option<String>,
    /// Only the rows of the roster with that value in that column take part
    #[arg(long = "where", value_name = "COLUMN=VALUE")]
    pub conditions: Vec<String>,
    /// Every row takes part and every value counts as spelt, so no doubt is raised
    #[arg(long)]
    pub as_is: bool,
    /// Cells of that column hold several values: --apart then means none in common, and --within
    /// at least one
    #[arg(long, value_name = "COLUMN")]
    pub lists: Vec<String>,
    /// Never match two with the same value there; an empty cell keeps no one apart
    #[arg(long, value_name = "COLUMN")]
    pub apart: Vec<String>,
    /// Only match two with the same value there; empty cells go with each other
    #[arg(long, value_name = "COLUMN")]
    pub within: Vec<String>,
    /// Never go to the names in that cell, separated by commas or semicolons
    #[arg(long, value_name = "COLUMN")]
    pub exclude: Vec<String>,
    /// As --exclude, in both directions; use it for a column of partners
    #[arg(long, value_name = "COLUMN")]
    pub exclude_both: Vec<String>,
    /// Go only to the names in that cell; an empty cell allows anyone
    #[arg(long, value_name = "COLUMN")]
    pub only: Vec<String>,
    /// Always go to the names in that cell
    #[arg(long, value_name = "COLUMN")]
    pub require: Vec<String>,
    /// Everyone goes to K different others
    #[arg(long, value_name = "K", default_value_t = 1)]
    #[arg(value_parser = value_parser!(u32).range(1..=MAX_K_EACH as i64))]
    pub each: u32,
    /// A condition on the loops that the matches form
    #[arg(long, value_enum, default_value_t = Shape::Any)]
    pub shape: Shape,
    /// Go to the rows of another table, with even loads
    #[arg(long, value_name = "TABLE", value_hint = ValueHint::FilePath)]
    pub to: Option<PathBuf>,
    /// Let loads be uneven, up to this number, or to the one in the column with this heading in the
    /// table of --to; an empty cell sets no limit
    #[arg(long, value_name = "COLUMN|NUMBER", requires = "to", allow_negative_numbers = true)]
    pub capacity: Option<String>,
    /// Give each target at least this number, or the one in the column with this heading in the
    /// table of --to; it needs --bids
    #[arg(long, value_name = "COLUMN|NUMBER", requires = "to", allow_negative_numbers = true)]
    pub least: Option<String>,
    /// Prefer high bids, from a table with the columns from, to and bid; other matches have 0
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub bids: Option<PathBuf>,
    /// As --name, for the table of --to
    #[arg(long, value_name = "COLUMN", requires = "to")]
    pub to_name: Option<String>,
    /// Whether the table of --to has a header, if it differs from the roster in that
    #[arg(long, value_name = "yes|no", requires = "to", hide_possible_values = true)]
    #[arg(value_parser = clap::builder::BoolishValueParser::new())]
    pub to_header: Option<bool>,
    /// Never repeat a match of this earlier result
    #[arg(long, value_name = "FILE", num_args = 1.., value_hint = ValueHint::FilePath)]
    pub forbid: Vec<PathBuf>,
    /// Repeat this earlier result as little as possible; of several, give the oldest first
    #[arg(long, value_name = "FILE", num_args = 1.., value_hint = ValueHint::FilePath)]
    pub avoid: Vec<PathBuf>,
    /// Change this earlier result as little as possible; it counts before --avoid
    #[arg(long, value_name = "FILE", num_args = 1.., value_hint = ValueHint::FilePath)]
    pub keep: Vec<PathBuf>,
    /// The headings of an earlier result that another program wrote
    #[arg(long, value_name = "FROM,TO")]
    pub match_columns: Option<String>,
    /// Make the draw reproducible; otherwise it uses the secure generator
    #[arg(long, value_name = "S", value_parser = whole::<u64>, allow_negative_numbers = true)]
    pub seed: Option<u64>,
    /// Fail rather than use the approximate chain
    #[arg(long)]
    pub exact: bool,
    /// Carry a column, such as an address, into the result
    #[arg(long, value_name = "COLUMN")]
    pub with: Vec<String>,
    /// The form of the result; by default a table on a terminal, JSON for -o FILE.json, else CSV
    #[arg(long, value_enum)]
    pub format: Option<Form>,
    /// Write the result to this file, which must not be an input; .csv or .json chooses the format
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Write each person's matches to a file of their own in this folder, and show none
    #[arg(long, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    pub split: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Format,
    /// Whether the roster was the last of several files after `--forbid`, `--avoid` or `--keep`.
    #[arg(skip)]
    pub(super) roster_trails: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Shape {
    /// No condition
    Any,
    /// No two go to each other
    NoMutual,
    /// One loop passes through everyone
    OneLoop,
    /// Partners go to each other, with one trio if the number is odd
    Pairs,
}

impl From<Shape> for derange_core::Shape {
    fn from(shape: Shape) -> Self {
        match shape {
            Shape::Any => Self::Any,
            Shape::NoMutual => Self::NoMutualPairs,
            Shape::OneLoop => Self::SingleCycle,
            Shape::Pairs => Self::Pairs,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Form {
    /// Comma-separated values, in UTF-8
    Csv,
    /// CSV with a byte-order mark, so that Excel shows accents rightly
    Excel,
    /// An array with an object for each match
    Json,
    /// Aligned columns, for people to read
    Table,
}

impl Form {
    /// How the name of a file in this form ends.
    pub(super) fn ending(self) -> &'static str {
        match self {
            Self::Csv | Self::Excel => "csv",
            Self::Json => "json",
            Self::Table => "txt",
        }
    }
}

impl Options {
    /// Clap gives both files of `--avoid last.csv list.txt` to the option. If that leaves no roster,
    /// it is the last file that directly follows another.
    pub(crate) fn take_trailing_roster(&mut self, given: &ArgMatches) {
        if self.roster.is_some() {
            return;
        }
        let lists =
            [("forbid", &mut self.forbid), ("avoid", &mut self.avoid), ("keep", &mut self.keep)];
        let candidates = lists.into_iter().filter_map(|(option, files)| {
            let places: Vec<_> = given.indices_of(option)?.collect();
            let file = (1..places.len()).rfind(|&file| places[file] == places[file - 1] + 1)?;
            Some((places[file], files, file))
        });
        if let Some((_, files, file)) = candidates.max_by_key(|&(place, ..)| place) {
            self.roster = Some(files.remove(file));
            self.roster_trails = true;
        }
    }

    /// How the name of `-o` ends, in small letters.
    pub(super) fn output_ending(&self) -> Option<String> {
        Some(self.output.as_deref()?.extension()?.to_str()?.to_ascii_lowercase())
    }

    /// The form that the name of `-o` promises. A `.txt` file may hold any.
    pub(super) fn output_form(&self) -> Option<Form> {
        let ending = self.output_ending()?;
        [Form::Csv, Form::Json].into_iter().find(|form| form.ending() == ending)
    }

    /// The roster's file, or `None` for standard input.
    pub(super) fn roster_path(&self) -> Option<&Path> {
        self.roster.as_deref().filter(|&path| path != Path::new("-"))
    }
}

/// The value of `--capacity` or `--least`, unless it is a number.
pub fn heading_of(bound: &Option<String>) -> Option<String> {
    bound.clone().filter(|text| text.parse::<f64>().is_err())
}
