//! The values in the columns of `--apart` and `--within`.

use super::columns::Columns;
use super::conditions::items;
use super::options::Options;
use super::phrases::{Report, counted, listed};
use super::roster::Sides;
use crate::table::{key, quoted};
use std::collections::{BTreeSet, HashMap};

/// What people write in a cell that has no value. "No" and "NA" may well be values.
const BLANKS: [&str; 4] = ["-", "--", "n/a", "none"];

#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    Apart,
    Within,
}

pub struct Value {
    /// As it is first spelt. Under `--within`, empty cells share a value whose text is empty.
    pub text: String,
    /// How many of the people have it, and how many of the targets.
    pub counts: [usize; 2],
}

/// One column under one rule. Its rows are the people, and then the targets if there are any.
pub struct Grouping {
    pub rule: Rule,
    /// Of the column among the people, and among the places.
    pub position: [usize; 2],
    /// The option with its argument, as in `--apart home`.
    pub option: String,
    /// Whether `--lists` names the column.
    pub is_split: bool,
    /// Whether some cell has several values.
    pub has_lists: bool,
    /// In order of first appearance.
    pub values: Vec<Value>,
    /// Row r has the values whose indices are `held[starts[r]..starts[r + 1]]`, in ascending order.
    held: Vec<u32>,
    starts: Vec<usize>,
    /// The row of the first place, which is 0 if the people are the places.
    first_place: usize,
    /// How many of the people, and of the targets, have no value.
    empty: [usize; 2],
    /// The texts that were read as empty.
    blanks: BTreeSet<String>,
}

/// Reads each column, and tells the report what it holds.
pub fn read(
    options: &Options,
    sides: &Sides,
    columns: &Columns,
    report: &mut Report,
) -> Vec<Grouping> {
    let mut groupings = Vec::new();
    for (rule, option) in [(Rule::Apart, "--apart"), (Rule::Within, "--within")] {
        for (own, other) in columns.of(option, 0).into_iter().zip(columns.of(option, 1)) {
            let (position, is_split) = ([own, other], columns.of("--lists", 0).contains(&own));
            let grouping = Grouping::new(sides, rule, position, is_split, options.as_is);
            grouping.describe(sides, &mut report.rules);
            groupings.push(grouping);
        }
    }
    groupings
}

impl Value {
    pub fn total(&self) -> usize {
        self.counts[0] + self.counts[1]
    }
}

impl Grouping {
    fn new(sides: &Sides, rule: Rule, position: [usize; 2], is_split: bool, as_is: bool) -> Self {
        let option = if rule == Rule::Apart { "--apart" } else { "--within" };
        let mut grouping = Self {
            rule,
            position,
            option: format!("{option} {}", sides.people.table.argument(position[0])),
            is_split,
            has_lists: false,
            values: Vec::new(),
            held: Vec::new(),
            starts: vec![0],
            first_place: if sides.targets.is_some() { sides.people.len() } else { 0 },
            empty: [0; 2],
            blanks: BTreeSet::new(),
        };
        let mut indices = HashMap::new();
        for (side, roster) in sides.rosters().enumerate() {
            // Someone who is called None is still kept from themselves.
            let is_literal = as_is || position[side] == roster.names.column;
            for row in 0..roster.len() {
                let (cell, mut own) = (roster.table.cell(row, position[side]), Vec::new());
                for text in if is_split { items(cell).collect() } else { vec![cell] } {
                    let key = key(text);
                    if !is_literal && BLANKS.contains(&key.as_str()) {
                        grouping.blanks.insert(quoted(text));
                    } else if !key.is_empty() {
                        own.push(*indices.entry(key).or_insert_with(|| grouping.add(text)));
                    }
                }
                grouping.empty[side] += usize::from(own.is_empty());
                if own.is_empty() && rule == Rule::Within {
                    own.push(*indices.entry(String::new()).or_insert_with(|| grouping.add("")));
                }
                grouping.push_row(side, own);
            }
        }
        grouping
    }

    /// Returns the index of the new value.
    fn add(&mut self, text: &str) -> u32 {
        self.values.push(Value { text: text.into(), counts: [0; 2] });
        self.values.len() as u32 - 1
    }

    fn push_row(&mut self, side: usize, mut row: Vec<u32>) {
        row.sort_unstable();
        row.dedup();
        for &index in &row {
            self.values[index as usize].counts[side] += 1;
        }
        self.has_lists |= row.len() > 1;
        self.held.extend(row);
        self.starts.push(self.held.len());
    }

    /// The indices of a row's values.
    pub fn of(&self, row: usize) -> &[u32] {
        &self.held[self.starts[row]..self.starts[row + 1]]
    }

    /// Those of a person (side 0) or a place (side 1).
    pub fn of_side(&self, side: usize, row: u32) -> &[u32] {
        self.of(side * self.first_place + row as usize)
    }

    /// Whether a person and a place have a value in common.
    pub fn joins(&self, person: usize, place: u32) -> bool {
        self.of(person).iter().any(|value| self.of_side(1, place).binary_search(value).is_ok())
    }

    /// The value of each row, in a column without lists.
    pub fn labels(&self) -> impl Iterator<Item = Option<u32>> {
        (0..self.starts.len() - 1).map(|row| self.of(row).first().copied())
    }

    /// The values, without the one that stands for an empty cell.
    pub fn written(&self) -> impl Iterator<Item = &Value> + Clone {
        self.values.iter().filter(|value| !value.text.is_empty())
    }

    /// Whether a person has the value, and so has a place other than themselves.
    pub fn is_shared(&self, value: &Value) -> bool {
        let [people, targets] = value.counts;
        if self.first_place > 0 { people > 0 && targets > 0 } else { people > 1 }
    }

    fn describe(&self, sides: &Sides, lines: &mut Vec<String>) {
        let heading = sides.people.table.column_name(self.position[0]);
        let mut counts = counted(self.written().count(), "group", "groups");
        if self.is_split {
            counts += " in lists";
        }
        if self.empty != [0; 2] {
            let empty = self.empty[0] + self.empty[1];
            counts += &format!(", {}", counted(empty, "empty cell", "empty cells"));
        }
        lines.push(format!("{heading}: {counts}."));
        if !self.blanks.is_empty() {
            lines.push(format!("  Note: read {} as empty.", listed(&self.blanks)));
        }
        if self.rule == Rule::Apart {
            if !self.values.iter().any(|value| self.is_shared(value)) {
                lines.push("  No value is shared, so this keeps nobody apart.".into());
            }
        } else if self.values.len() == 1 {
            lines.push("  Every row has the same value, so this separates nobody.".into());
        } else if self.empty[0] > 0 {
            let people = counted(self.empty[0], "person", "people");
            lines.push(format!("  An empty {heading} counts as one more value, for {people}."));
        }
    }
}
