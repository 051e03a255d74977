//! Which column has the names.

use super::phrases::listed;
use crate::table::{Content, Table, key, quoted};
use anyhow::{Result, ensure};
use std::collections::HashSet;

/// A column is judged from this many rows.
const SAMPLE: usize = 1000;
/// Headings of people. Each may also be followed by "name".
const PEOPLE: &str = "full,your,first,given,person,participant,student,pupil,member,employee,player,\
    guest,attendee,child,who,names,nom,nombre,nome,naam";
/// Headings of people who are as often a detail of someone else's row, so they count only if first.
const ROLES: &str = "giver,reviewer,mentor,tutor,teacher,parent,judge";
const FIRST_NAMES: &str = "first,given,fore,vor";
const SURNAMES: &str = "sur,last,family,second,nach,nom,apellido,apellidos,cognome,achternaam";

/// What the options say about one table's names.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    pub name: Option<&'a str>,
    pub surname: Option<&'a str>,
    /// The columns that other options name.
    pub used: &'a [String],
    /// Otherwise it is the table of `--to`, whose rows may well be things, dates or numbers.
    pub is_people: bool,
}

pub struct Choice {
    pub column: usize,
    pub surname: Option<usize>,
    pub is_people: bool,
    /// Whether the column was taken only for being the first.
    pub is_guess: bool,
    /// The other columns that no option names, and whose headings say that they have people.
    pub rivals: Vec<usize>,
}

impl Choice {
    /// Whether the rows are people, as those of `--to` are if the heading of their names says so.
    pub fn has_people(&self, table: &Table) -> bool {
        self.is_people || [PEOPLE, ROLES].iter().any(|words| is_called(table, self.column, words))
    }

    /// Options that would choose each of these columns, as `--name "Full name", --name 3`.
    pub fn options(&self, table: &Table, columns: &[usize]) -> String {
        let option = if self.is_people { "--name" } else { "--to-name" };
        listed(columns.iter().map(|&column| format!("{option} {}", table.argument(column))))
    }
}

/// Takes the column of `--name`, or the one called "name", or the first. The first gives way to the
/// only column whose heading says people, unless it has people or addresses itself.
pub fn choose(table: &mut Table, wanted: Wanted) -> Result<Choice> {
    let Wanted { is_people, .. } = wanted;
    let option = if is_people { "--name" } else { "--to-name" };
    let surname = match wanted.surname {
        Some(surname) if is_people => Some(table.column_for("--surname", surname)?),
        Some(surname) => table.find_column(surname)?,
        None => None,
    };
    let settled =
        |column| Choice { column, surname, is_people, is_guess: false, rivals: Vec::new() };
    if let Some(name) = wanted.name {
        let column = table.column_for(option, name)?;
        ensure!(Some(column) != surname, "{option} and --surname are the same column");
        return Ok(settled(column));
    }
    let free: Vec<_> = (0..table.width()).filter(|&column| Some(column) != surname).collect();
    let first_names = |column: &usize| surname.is_some() && is_called(table, *column, FIRST_NAMES);
    let called_name = table.find_column("name")?.filter(|column| free.contains(column));
    if let Some(column) = called_name.or_else(|| free.iter().copied().find(first_names)) {
        return Ok(settled(column));
    }
    ensure!(!free.is_empty(), "{}: --surname needs a column of first names too", table.source);

    let first = free[0];
    let says_people = [PEOPLE, ROLES, SURNAMES].iter().any(|words| is_called(table, first, words));
    let is_distinct = different(table, first) == cells(table, first).count();
    if says_people && is_distinct || mostly(table, first, Content::Address) {
        return Ok(settled(first));
    }
    let used: Vec<_> = wanted.used.iter().filter_map(|name| table.column(name).ok()).collect();
    let mut rivals = like_names(table, first);
    rivals.retain(|column| free.contains(column) && !used.contains(column));
    rivals.retain(|&column| is_called(table, column, PEOPLE));
    // Targets are often things, each with a person beside it.
    let may_give_way = is_people || !is_distinct || counts_rows(table, first);
    // A repeat under a heading of people is someone who is there twice, which `Names` refuses.
    if !may_give_way || is_called(table, first, PEOPLE) {
        rivals.clear();
    }
    if let [column] = rivals[..] {
        let [taken, passed] = [column, first].map(|column| quoted(&table.column_name(column)));
        table.notes.push(format!("the names are in {taken}, not in {passed} (see {option})"));
        return Ok(settled(column));
    }
    Ok(Choice { is_guess: true, rivals, ..settled(first) })
}

/// Whether the heading is one of the words, alone or before "name".
fn is_called(table: &Table, column: usize, words: &str) -> bool {
    let heading = key(&table.column_name(column));
    let stem = heading.trim_end_matches([':', '?']).trim_end_matches("name");
    let stem = stem.trim_end_matches([' ', '_', '-']).trim_end_matches("'s");
    words.split(',').any(|word| word == stem) || words == PEOPLE && heading.contains("your name")
}

fn cells(table: &Table, column: usize) -> impl Iterator<Item = &str> {
    (0..table.len().min(SAMPLE)).map(move |row| table.cell(row, column))
}

fn different(table: &Table, column: usize) -> usize {
    cells(table, column).collect::<HashSet<_>>().len()
}

/// Whether more than half of a column's cells have that content.
pub fn mostly(table: &Table, column: usize, content: Content) -> bool {
    let count = cells(table, column).filter(|cell| Content::of(cell) == content).count();
    2 * count > cells(table, column).count()
}

/// Whether a column counts up from 0 or 1.
pub fn counts_rows(table: &Table, column: usize) -> bool {
    let counts = |from| cells(table, column).zip(from..).all(|(cell, n)| cell.parse() == Ok(n));
    table.len() > 1 && (counts(0usize) || counts(1))
}

/// The other columns of words or addresses in which more than two thirds of the cells differ.
pub fn like_names(table: &Table, own: usize) -> Vec<usize> {
    let suits = |&column: &usize| {
        (mostly(table, column, Content::Words) || mostly(table, column, Content::Address))
            && 3 * different(table, column) > 2 * cells(table, column).count()
    };
    (0..table.width()).filter(|&column| column != own).filter(suits).collect()
}

/// What to do about a name that comes twice. It starts with a semicolon.
pub fn advice_on_repeats(table: &Table, choice: &Choice) -> String {
    let mut advice = "; make them differ, or choose another column of names".to_string();
    let mut others = like_names(table, choice.column);
    others.retain(|&other| {
        choice.is_guess || is_called(table, other, PEOPLE) || mostly(table, other, Content::Address)
    });
    if !others.is_empty() {
        advice += &format!(" ({})", choice.options(table, &others));
    }
    let is_surname = |&column: &usize| match table.header {
        Some(_) => column != choice.column && is_called(table, column, SURNAMES),
        None => column == choice.column + 1,
    };
    if let (None, Some(column)) = (choice.surname, (0..table.width()).find(is_surname)) {
        advice += &format!(", or add a surname with --surname {}", table.argument(column));
    }
    advice
}
