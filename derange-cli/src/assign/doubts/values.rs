//! Values that count as different, though they may have been meant as the same.

use crate::assign::conditions::{Condition, items};
use crate::assign::groupings::{Grouping, Value};
use crate::assign::phrases::listed;
use crate::assign::roster::{Roster, Sides};
use crate::assign::spelling::{Label, Slip, has_any, is_respelling, slip, words};
use crate::table::{Table, key, quoted};
use std::collections::{HashMap, HashSet};

/// Among more values than these, some are a plain slip, or a possible one, apart by chance.
const MOST_FOR_PLAIN_SLIPS: usize = 500;
const MOST_FOR_POSSIBLE_SLIPS: usize = 100;
/// What people write for the value of the row above.
const DITTOS: [&str; 7] = ["\"", "''", "〃", "^", "ditto", "as above", "same as above"];
/// Under a heading with one of these words, a comma joins the parts of one place.
const PLACES: [&str; 6] = ["address", "city", "hometown", "location", "office", "town"];

/// A grouping's written values, each ready for comparing.
struct Column<'a> {
    sides: &'a Sides,
    grouping: &'a Grouping,
    heading: String,
    values: Vec<(&'a Value, Label)>,
}

pub fn check(sides: &Sides, grouping: &Grouping) -> Vec<String> {
    let heading = words(&sides.people.table.column_name(grouping.position[0]));
    let mut causes = Vec::new();
    for (roster, position) in sides.rosters().zip(grouping.position) {
        causes.extend(unfilled(roster, position));
    }
    // Names that are nearly alike are different people.
    if !sides.rosters().zip(grouping.position).all(|(roster, at)| at == roster.names.column) {
        let values = grouping.written().map(|value| (value, Label::new(&value.text, &heading)));
        let column = Column { sides, grouping, values: values.collect(), heading };
        causes.extend(column.dittos());
        causes.extend(column.lists());
        causes.extend(column.misspellings().or_else(|| column.short_forms()));
    }
    causes.into_iter().map(|cause| format!("{} {cause}", grouping.option)).collect()
}

/// Doubts an empty column, and one that looks as merged cells do when they are saved as text: it
/// starts with a value, none comes twice, and most have an empty cell below them.
fn unfilled(roster: &Roster, column: usize) -> Option<String> {
    let table = &roster.table;
    let is_empty = |row: usize| table.cell(row, column).is_empty();
    let filled = (0..table.len()).filter(|&row| !is_empty(row));
    if filled.clone().next().is_none() {
        let source = &table.source;
        return Some(format!("finds that column empty in {source}. Fill it, or drop the option."));
    }
    let gaps = filled.clone().map(|row| row + 1).filter(|&row| row < table.len() && is_empty(row));
    let (count, mut seen) = (gaps.clone().count(), HashSet::new());
    let is_merged = !is_empty(0)
        && count >= 2
        && 2 * count > filled.clone().count()
        && filled.clone().all(|row| seen.insert(key(table.cell(row, column))));
    is_merged.then(|| {
        let cited =
            |row| format!("line {} below {}", table.line(row), quoted(table.cell(row - 1, column)));
        format!(
            "finds no value twice in {}, and empty cells that may have been merged: {}. Write the \
             value in every row.",
            table.source,
            listed(gaps.map(cited))
        )
    })
}

/// A quick test, which spares most columns the search for [`parts`].
fn may_have_parts(text: &str) -> bool {
    text.contains([',', ';', '|', '\n', '/', '&', '+']) || key(text).contains(" and ")
}

/// The parts of a value. One that only "&", "and" or "/" sets off comes with its position.
fn parts(text: &str) -> Vec<(String, Option<usize>)> {
    let mut parts = Vec::new();
    for item in items(&key(&text.replace('\n', ","))) {
        let joined = item.replace(" & ", "/").replace(" and ", "/").replace(" + ", "/");
        // "1/2" and "2/1" are numbers or dates.
        if joined.contains('/') && item.contains(char::is_alphabetic) {
            let sides = joined.split('/').map(str::trim).enumerate();
            parts.extend(sides.map(|(at, side)| (side.to_string(), Some(at))));
        } else {
            parts.push((item.to_string(), None));
        }
    }
    parts
}

impl Column<'_> {
    fn texts(&self) -> impl Iterator<Item = &str> {
        self.values.iter().map(|(value, _)| value.text.as_str())
    }

    fn dittos(&self) -> Option<String> {
        let ditto = quoted(self.texts().find(|text| DITTOS.contains(&key(text).as_str()))?);
        Some(format!("takes {ditto} for a group. If it means the value above, write that value."))
    }

    /// Doubts cells such as "chess, choir" and "choir, golf", which have a part in common.
    fn lists(&self) -> Option<String> {
        let is_place = has_any(&self.heading, &PLACES);
        if !self.texts().any(may_have_parts) {
            return None;
        }
        // The parts of "1 Mill Lane, Leeds", "Austin, TX" or "Wood, Alder" are no list.
        let is_one_thing = |text: &str| {
            let first = text.split(',').next().unwrap_or(text);
            let is_street = first.starts_with(char::is_numeric) && first.contains(' ');
            let is_name = self.sides.rosters().any(|roster| roster.find(text).is_some());
            text.contains(',') && (is_place || is_street || is_name)
        };
        let mut holders = HashMap::new();
        for text in self.texts().filter(|text| !is_one_thing(text)) {
            for (part, at) in parts(text) {
                let (other, other_at) = *holders.entry(part.clone()).or_insert((text, at));
                // "Art & Design" and "Research & Design" are each one thing.
                if other == text || at.is_some() && at == other_at {
                    continue;
                }
                let column = self.sides.people.table.argument(self.grouping.position[0]);
                let advice = match (self.grouping.is_split, at.or(other_at)) {
                    (true, _) => "put commas between the values".to_string(),
                    (false, None) => format!("give --lists {column}"),
                    (false, _) => format!("put commas between them, and give --lists {column}"),
                };
                let [other, text, part] = [other, text, &part].map(quoted);
                return Some(format!(
                    "counts {other} and {text} as different, though both have {part}. If a cell \
                     holds several values, {advice}."
                ));
            }
        }
        None
    }

    fn misspellings(&self) -> Option<String> {
        let values = &self.values;
        let is_slip = |(a, own): &(&Value, Label), (b, other): &(&Value, Label)| {
            let are_shared = self.grouping.is_shared(a) && self.grouping.is_shared(b);
            match slip(own, other) {
                Some(Slip::Plain) => true,
                Some(Slip::Possible) => !are_shared && values.len() <= MOST_FOR_POSSIBLE_SLIPS,
                None => false,
            }
        };
        let (mut pairs, mut firsts) = (Vec::new(), HashMap::new());
        for (index, later) in values.iter().enumerate() {
            let first = *firsts.entry(&later.1.joined).or_insert(index);
            let earlier = if first != index && is_respelling(&later.1, &values[first].1) {
                Some(&values[first])
            } else if values.len() <= MOST_FOR_PLAIN_SLIPS {
                values[..index].iter().find(|earlier| is_slip(later, earlier))
            } else {
                None
            };
            if let Some((earlier, _)) = earlier {
                let mut pair = [later.0, earlier];
                pair.sort_by_key(|value| value.total());
                pairs.push(format!(
                    "{} is nearly {}",
                    quoted(&pair[0].text),
                    quoted(&pair[1].text)
                ));
            }
        }
        (!pairs.is_empty()).then(|| {
            let pairs = listed(pairs);
            format!("counts these as different: {pairs}. If they are the same, spell them alike.")
        })
    }

    /// Doubts two tables with no value in common, if one has a short form of the other's.
    fn short_forms(&self) -> Option<String> {
        if self.values.iter().any(|(value, _)| self.grouping.is_shared(value)) {
            return None;
        }
        let of_side = |side: usize| {
            let values = self.values.iter().filter(move |(value, _)| value.counts[side] > 0);
            values.take(MOST_FOR_PLAIN_SLIPS)
        };
        let mut pairs = of_side(0).flat_map(|own| of_side(1).map(move |other| (own, other)));
        let (own, other) = pairs.find(|(a, b)| a.1.abbreviates(&b.1) || b.1.abbreviates(&a.1))?;
        Some(format!(
            "finds no value in both tables: {} has {}, and {} has {}. Spell them alike in both.",
            self.sides.people.table.source,
            quoted(&own.0.text),
            self.sides.places().table.source,
            quoted(&other.0.text)
        ))
    }
}

/// Doubts a cell that `--where` leaves out, if it is a respelling of a wanted value or a plain slip
/// for one, or has one as a part, as "A, B" does.
pub fn left_out(table: &Table, condition: &Condition) -> Vec<String> {
    let heading = words(&table.column_name(condition.column));
    let label = |text: &str| Label::new(&key(text), &heading);
    let wanted: Vec<_> = condition.values.iter().map(|value| label(value)).collect();
    let is_near = |own: Label| {
        wanted.iter().any(|to| is_respelling(&own, to) || slip(&own, to) == Some(Slip::Plain))
    };
    let is_wanted = |part: &String| !part.is_empty() && condition.values.contains(part);
    let (mut seen, mut near, mut partly, mut commas) = (HashSet::new(), Vec::new(), Vec::new(), "");
    for row in 0..table.len() {
        let cell = table.cell(row, condition.column);
        if !seen.insert(cell) || condition.holds(table, row) {
            continue;
        }
        let cited = || format!("{} on line {}", quoted(cell), table.line(row));
        if condition.texts(table, row).into_iter().map(label).any(is_near) {
            near.push(cited());
        } else if condition.is_listed(table, row) {
            partly.push(cited());
        } else if parts(cell).iter().any(|(part, _)| is_wanted(part)) {
            commas = "put commas between them, and ";
            partly.push(cited());
        }
    }
    let mut doubts = Vec::new();
    if !near.is_empty() {
        doubts.push(format!(
            "--where leaves out {}, though that is nearly the value it asks for. If they are the \
             same, spell them alike.",
            listed(near)
        ));
    }
    if !partly.is_empty() {
        doubts.push(format!(
            "--where leaves out {}, though a part of that is the value it asks for. If a cell \
             holds several values, {commas}give --lists {}.",
            listed(partly),
            table.argument(condition.column)
        ));
    }
    doubts
}
