//! What `--apart` and `--within` do with a column, and the signs that they do less than was meant.

use super::columns::{Both, Columns};
use super::lists::{Item, Lists};
use super::name_column::other_naming;
use super::phrases::{Report, counted, listed};
use super::roster::Sides;
use super::spelling::{Label, is_respelling, is_slip, words};
use crate::table::{is_placeholder, key, quoted};
use anyhow::{Result, ensure};
use std::collections::HashMap;

/// Among more different values than this, many are a letter apart by chance, so slips are not sought.
const MOST_COMPARED: usize = 500;
/// Only this many values are examined for the other signs, and a roster with more rows is not
/// searched for partners, which keeps reading fast.
const MOST_EXAMINED: usize = 20_000;
/// The examples that one warning gives.
const EXAMPLES: usize = 5;
/// What people write for the value of the row above.
const DITTOS: [&str; 6] = ["\"", "''", "〃", "ditto", "as above", "same as above"];
/// Under a heading with one of these words, a comma joins the parts of one place.
const PLACES: [&str; 8] =
    ["address", "campus", "city", "hometown", "location", "office", "site", "town"];

/// One of a column's different values.
struct Value<'a> {
    /// As it is first spelt.
    text: &'a str,
    /// How many of the people have it, and how many of the targets.
    counts: [usize; 2],
}

impl Value<'_> {
    fn total(&self) -> usize {
        self.counts[0] + self.counts[1]
    }
}

struct Column<'a> {
    sides: &'a Sides,
    position: Both,
    /// The option and its argument.
    rule: String,
    /// In order of first appearance, without the empty one.
    values: Vec<Value<'a>>,
    empty: usize,
}

pub fn check(sides: &Sides, columns: &Columns, report: &mut Report) -> Result<()> {
    for (option, positions) in [("--apart", &columns.apart), ("--within", &columns.within)] {
        for &position in positions {
            let column = Column::new(sides, option, position);
            let heading = sides.people.table.column_name(position[0]);
            let groups = counted(column.values.len(), "group", "groups");
            let empty = (column.empty > 0).then(|| format!(", {}", column.empty_cells()));
            report.rules.push(format!("{heading}: {groups}{}.", empty.unwrap_or_default()));

            let partners = column.partners(option == "--apart")?;
            let causes = [
                partners,
                column.placeholders(),
                column.dittos(),
                column.lists(),
                column.misspellings(),
            ];
            let idle = if option == "--apart" { column.idle_apart() } else { column.idle_within() };
            report.doubts.extend(idle.into_iter().chain(causes.into_iter().flatten()));
        }
    }
    Ok(())
}

/// What a cell lists, each with its position if only an "&" or a "/" sets it off.
fn parts(text: &str) -> impl Iterator<Item = (&str, Option<usize>)> {
    let parts = text.split([',', ';', '|', '\n']).flat_map(|part| {
        let is_word = part.contains(char::is_alphabetic);
        let sides =
            part.split(" & ").flat_map(move |side| side.split(move |c| c == '/' && is_word));
        sides.zip(0..).map(|(side, at)| (side.trim(), (side.len() < part.len()).then_some(at)))
    });
    parts.filter(|(part, _)| !part.is_empty())
}

impl<'a> Column<'a> {
    fn new(sides: &'a Sides, option: &str, position: Both) -> Self {
        let (mut places, mut values, mut empty) = (HashMap::new(), Vec::new(), 0);
        for (side, roster) in sides.rosters().enumerate() {
            for text in (0..roster.len()).map(|row| roster.table.cell(row, position[side])) {
                if text.is_empty() {
                    empty += 1;
                    continue;
                }
                let place = *places.entry(key(text)).or_insert(values.len());
                if place == values.len() {
                    values.push(Value { text, counts: [0; 2] });
                }
                values[place].counts[side] += 1;
            }
        }
        let rule = format!("{option} {}", sides.people.table.argument(position[0]));
        Self { sides, position, rule, values, empty }
    }

    fn heading(&self) -> Vec<String> {
        words(&self.sides.people.table.column_name(self.position[0]))
    }

    fn empty_cells(&self) -> String {
        counted(self.empty, "empty cell", "empty cells")
    }

    /// Whether someone has the value, and so has a place that they might go to.
    fn is_shared(&self, value: &Value) -> bool {
        match self.sides.targets {
            Some(_) => value.counts.iter().all(|&count| count > 0),
            None => value.counts[0] > 1,
        }
    }

    fn idle_apart(&self) -> Option<String> {
        if self.values.iter().any(|value| self.is_shared(value)) {
            return None;
        }
        let cause = match self.no_value_in_both() {
            Some(cause) => cause,
            None if self.values.is_empty() || self.sides.targets.is_some() => format!(
                "the column has {}, and nothing to compare. Check that it is the right column.",
                self.empty_cells()
            ),
            None if self.empty > 0 => format!(
                "no two rows have the same value, and it has {}. If those were merged cells, write \
                 the value in every row.",
                self.empty_cells()
            ),
            None => {
                "no two rows have the same value. Give the same value to those who must stay apart."
                    .into()
            }
        };
        Some(format!("{} keeps nobody apart: {cause}", self.rule))
    }

    fn idle_within(&self) -> Option<String> {
        let rule = &self.rule;
        if self.values.len() + usize::from(self.empty > 0) <= 1 {
            return Some(format!(
                "{rule} does nothing, because every row has the same value there. Check that it is \
                 the right column."
            ));
        }
        let cause = self
            .no_value_in_both()
            .filter(|_| !self.values.iter().any(|value| self.is_shared(value)));
        cause.map(|cause| format!("{rule} has nothing to join: {cause}"))
    }

    fn no_value_in_both(&self) -> Option<String> {
        let example = |side: usize| {
            Some(quoted(self.values.iter().find(|value| value.counts[side] > 0)?.text))
        };
        Some(format!(
            "no value is in both tables. {} has values such as {}, and {} such as {}. Spell them \
             alike in both.",
            self.sides.people.table.source,
            example(0)?,
            self.sides.places().table.source,
            example(1)?
        ))
    }

    /// A column that names each person's partner is no column of groups. It is refused if it keeps
    /// nobody apart, which cannot have been meant.
    fn partners(&self, is_apart: bool) -> Result<Option<String>> {
        let (people, lists) = (&self.sides.people, Lists::new(&self.sides.people));
        let is_own = self.position[0] == people.names.column;
        if self.sides.targets.is_some() || is_own || people.len() > MOST_EXAMINED {
            return Ok(None);
        }
        let cell = |row: u32| people.table.cell(row as usize, self.position[0]);
        let others = |row: u32| -> Vec<u32> {
            let rows =
                lists.read(cell(row)).unwrap_or_default().into_iter().filter_map(
                    |item| match item {
                        Item::Name(other) | Item::FirstName(_, other) => Some(other),
                        Item::Unknown(_) => None,
                    },
                );
            rows.filter(|&other| key(cell(other)) != key(cell(row))).collect()
        };
        let filled =
            (0..people.len() as u32).filter(|&row| !is_placeholder(cell(row))).take(MOST_COMPARED);
        let naming: Vec<_> = filled.clone().filter(|&row| !others(row).is_empty()).collect();
        let is_mutual = |&row: &u32| {
            others(row).into_iter().take(EXAMPLES).any(|other| others(other).contains(&row))
        };
        let mutual = naming.iter().copied().find(is_mutual);
        let is_idle =
            !self.values.iter().any(|value| self.is_shared(value) && !is_placeholder(value.text));
        let mostly =
            (is_idle && 2 * naming.len() >= filled.count()).then(|| naming.first().copied());
        let Some(row) = mutual.or(mostly.flatten()) else {
            return Ok(self.partners_named_otherwise());
        };
        let column = people.table.argument(self.position[0]);
        let cause = format!(
            "{} compares values, but that column names people: {} has {}. To keep each person from \
             those whom they name, use --exclude-both {column}; to match them, --require {column}",
            self.rule,
            people.name(row),
            quoted(cell(row))
        );
        ensure!(!(is_apart && is_idle), "{}: {cause}", people.table.source);
        Ok(Some(cause + "."))
    }

    /// Partners who are given by their address, or with a surname from another column.
    fn partners_named_otherwise(&self) -> Option<String> {
        let (people, table) = (&self.sides.people, &self.sides.people.table);
        let naming = other_naming(table, &people.names, self.position[0])?;
        // The numbers of teams may happen to be those of people, but then they repeat.
        let named_by: HashMap<_, _> = naming.links.iter().map(|&(row, to)| (to, row)).collect();
        let is_mutual = |&&(row, to): &&(usize, usize)| named_by.get(&row) == Some(&to);
        let &(row, _) =
            naming.links.iter().find(is_mutual).filter(|_| named_by.len() == naming.links.len())?;
        Some(format!(
            "{} compares values, but that column names people: {} has {}. To keep each person from \
             those whom they name, use --exclude-both {} with {}.",
            self.rule,
            people.name(row as u32),
            quoted(table.cell(row, self.position[0])),
            table.argument(self.position[0]),
            naming.options
        ))
    }

    fn placeholders(&self) -> Option<String> {
        let is_doubtful = |value: &&Value| {
            // "No" beside "Yes", and "NA" among regions, are values like any other.
            let is_word = value.text.len() == 2 && !value.text.contains(['-', '.']);
            self.is_shared(value) && is_placeholder(value.text) && !is_word
        };
        let value =
            self.values.iter().find(is_doubtful).filter(|_| self.rule.starts_with("--apart"))?;
        Some(format!(
            "{} takes {} for a group, and keeps its {} rows apart. If it means no group, leave those \
             cells empty.",
            self.rule,
            quoted(value.text),
            value.total()
        ))
    }

    fn dittos(&self) -> Option<String> {
        let mut values = self.values.iter().take(MOST_EXAMINED);
        let ditto = values.find(|value| DITTOS.contains(&&*key(value.text)))?;
        Some(format!(
            "{} takes {} for a group of its own. If it means the value above, write that value in \
             every row.",
            self.rule,
            quoted(ditto.text)
        ))
    }

    /// Cells such as "A, G1" and "B, G1", which are different values though they share a part.
    fn lists(&self) -> Option<String> {
        // The parts of a street address are no list, and nor are those of "Austin, TX" or "Wood, Alder".
        let is_place = self.heading().iter().any(|word| PLACES.contains(&&**word));
        let is_address = |text: &str| {
            let street = text.split(',').next().unwrap_or_default().split_once(' ');
            is_place && text.contains(',')
                || street.is_some_and(|(number, name)| {
                    number.starts_with(char::is_numeric) && name.len() > 3
                })
        };
        let is_name = |text: &str| self.sides.rosters().any(|roster| roster.find(text).is_some());
        let mut holders = HashMap::new();
        let values = self.values.iter().take(MOST_EXAMINED).map(|value| value.text);
        for text in
            values.filter(|text| !is_address(text) && !is_name(text) && !is_placeholder(text))
        {
            for (part, side) in parts(text) {
                let (other, other_side) = *holders.entry(key(part)).or_insert((text, side));
                // "Research & Development" and "Learning & Development" are each one thing, as are
                // "Europe/Rome" and "Europe/Oslo".
                if !std::ptr::eq(other, text) && (side.is_none() || side != other_side) {
                    return Some(format!(
                        "{} compares whole cells, but some hold lists with a value in common: {} and \
                         {} both have {}, yet count as different. Put each kind of group in a column \
                         of its own, and repeat the option.",
                        self.rule,
                        quoted(other),
                        quoted(text),
                        quoted(part)
                    ));
                }
            }
        }
        None
    }

    fn misspellings(&self) -> Option<String> {
        let values = &self.values[..self.values.len().min(MOST_EXAMINED)];
        let heading = self.heading();
        let labels: Vec<_> = values.iter().map(|value| Label::new(value.text, &heading)).collect();
        let (mut pairs, mut firsts) = (Vec::new(), HashMap::new());
        for (later, label) in labels.iter().enumerate() {
            let first = *firsts.entry(&label.joined).or_insert(later);
            // A slip is seldom made twice, and two values that both tables have are both meant.
            let is_lone = |at: usize| {
                values[at].total() == 1
                    || self.sides.targets.is_some() && !self.is_shared(&values[at])
            };
            let slips = |&other: &usize| {
                (is_lone(later) || is_lone(other)) && is_slip(label, &labels[other])
            };
            let other = if first != later && is_respelling(label, &labels[first]) {
                Some(first)
            } else {
                (0..later).filter(|_| labels.len() <= MOST_COMPARED).find(slips)
            };
            pairs.extend(other.map(|other| [&values[later], &values[other]]));
        }
        let worded = |&[a, b]: &[&Value; 2]| {
            let (rare, usual) = if a.total() <= b.total() { (a, b) } else { (b, a) };
            format!("{} is nearly {}", quoted(rare.text), quoted(usual.text))
        };
        (!pairs.is_empty()).then(|| {
            format!(
                "{} counts these as different, though {}. If they are the same, spell them alike.",
                self.rule,
                listed(pairs.iter().take(EXAMPLES).map(worded))
            )
        })
    }
}
