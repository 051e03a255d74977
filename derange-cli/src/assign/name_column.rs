//! Which column has the names, and whether they look like names.

use super::names::{Names, choices};
use crate::table::{Content, Table, is_placeholder, key, quoted};
use anyhow::{Result, bail, ensure};
use std::collections::{HashMap, HashSet};

/// The rows from which a column is judged.
const SAMPLE: usize = 1000;
/// What a column of first names is called.
const FIRST_NAMES: [&str; 7] =
    ["first name", "firstname", "first_name", "first", "given name", "forename", "vorname"];
/// What a column of surnames is called, apart from a final "name".
const SURNAMES: &str =
    "sur,last,family,second,nach,familien,nom,apellido,apellidos,cognome,achternaam,фамилия";
/// Other ways to name the rows are sought only in a table of at most `SAMPLE` rows, and among this
/// many columns, since each takes a pass over the table.
const NAMING_COLUMNS: usize = 32;
/// They are judged by this many of the names in each cell.
const NAMING_PIECES: usize = 16;

/// What a column of whole names is called, besides "name".
const PEOPLE: [&str; 8] =
    ["full name", "person", "participant", "student", "pupil", "member", "employee", "player"];

/// What the options say about one table's names.
#[derive(Clone, Copy)]
pub struct Chosen<'a> {
    pub name: Option<&'a str>,
    pub surname: Option<&'a str>,
    /// Otherwise it is the table of `--to`, whose rows may well be dates or numbers.
    pub is_people: bool,
}

impl Chosen<'_> {
    fn option(self) -> &'static str {
        if self.is_people { "--name" } else { "--to-name" }
    }
}

/// The column of names, and that of surnames.
pub fn find(table: &mut Table, chosen: Chosen) -> Result<(usize, Option<usize>)> {
    let surname = match chosen.surname {
        Some(surname) if chosen.is_people => Some(table.column_for("--surname", surname)?),
        Some(surname) => table.find_column(surname)?,
        None => None,
    };
    let mut column = chosen.name.map(|name| table.column_for(chosen.option(), name)).transpose()?;
    ensure!(
        column.is_none() || column != surname,
        "{} and --surname are the same column",
        chosen.option()
    );
    let first_names = FIRST_NAMES.iter().filter(|_| surname.is_some());
    for heading in ["name"].iter().chain(first_names) {
        if column.is_none() {
            column = table.find_column(heading)?.filter(|&found| Some(found) != surname);
        }
    }
    if let Some(column) = column {
        if surname.is_none() {
            check_filled(table, column, chosen)?;
        }
        return Ok((column, surname));
    }
    let column = usize::from(surname == Some(0));
    ensure!(
        column < table.width(),
        "{}: --surname needs a column of first names too",
        table.source
    );
    if let Some(other) = instead_of_groups(table).filter(|_| surname.is_none()) {
        let [first, heading] = [0, other].map(|column| quoted(&table.column_name(column)));
        table.notes.push(format!("the names are in {heading}, since the values in {first} repeat"));
        return Ok((other, None));
    }
    check_default(table, column, chosen).map(|()| (column, surname))
}

fn cells(table: &Table, column: usize) -> impl Iterator<Item = &str> + Clone {
    (0..table.len().min(SAMPLE)).map(move |row| table.cell(row, column))
}

/// What most cells of a column hold, if most agree.
fn usual_content(table: &Table, column: usize) -> Option<Content> {
    let contents: Vec<_> = cells(table, column).map(Content::of).collect();
    let is_usual =
        |content| 2 * contents.iter().filter(|&&other| other == content).count() > contents.len();
    Content::ALL.into_iter().find(|&content| is_usual(content))
}

/// Whether a column's heading says that it has names or people.
fn says_people(table: &Table, column: usize) -> bool {
    let heading = key(&table.column_name(column));
    heading.contains("name") || PEOPLE.contains(&heading.trim_end_matches('s'))
}

/// Whether most cells of a column are like "R_1abXk29", and its heading does not call them people.
fn has_codes(table: &Table, column: usize) -> bool {
    let is_code = |cell: &&str| cell.contains(char::is_numeric) && !cell.contains(' ');
    2 * cells(table, column).filter(is_code).count() > cells(table, column).count()
        && !says_people(table, column)
}

/// The other columns that could tell the rows apart by words or addresses, the likeliest first.
fn like_names(table: &Table, own: usize) -> Vec<usize> {
    let says_name = |&column: &usize| key(&table.column_name(column)).contains("name");
    let suits = |column: &usize| {
        let filled = cells(table, *column).filter(|cell| !cell.is_empty());
        let different: HashSet<_> = filled.clone().collect();
        let enough = if says_name(column) { 2 } else { 9 * filled.count() / 10 + 1 };
        matches!(usual_content(table, *column), Some(Content::Words | Content::Address))
            && different.len() >= enough.min(table.len())
    };
    let mut columns: Vec<_> =
        (0..table.width()).filter(|&other| other != own).filter(suits).collect();
    columns.sort_by_key(|column| !says_name(column));
    columns
}

/// If the first column has groups, the only other one whose heading says that it has people.
fn instead_of_groups(table: &Table) -> Option<usize> {
    let is_people =
        |column: usize| PEOPLE.contains(&key(&table.column_name(column)).trim_end_matches('s'));
    let is_own = is_people(0) || key(&table.column_name(0)).contains("name");
    let different: HashSet<_> = cells(table, 0).collect();
    // One repeat is more likely a person who is there twice.
    if is_own || different.len() + 2 > table.len().min(SAMPLE) {
        return None;
    }
    let mut others = like_names(table, 0).into_iter().filter(|&column| is_people(column));
    others.next().filter(|_| others.next().is_none())
}

/// An anonymous form has an empty column called "Name", and the names in an answer.
fn check_filled(table: &Table, column: usize, chosen: Chosen) -> Result<()> {
    if !cells(table, column).all(str::is_empty) {
        return Ok(());
    }
    let others = like_names(table, column);
    ensure!(
        others.is_empty(),
        "{}: there are no names in the column {}. To use a column that looks like names, give one \
         of these: {}",
        table.source,
        quoted(&table.column_name(column)),
        choices(table, chosen.option(), &others)
    );
    Ok(())
}

/// The first column is only a guess, which is doubted if it has no words and another column has.
fn check_default(table: &mut Table, column: usize, chosen: Chosen) -> Result<()> {
    let counts =
        |from: usize| cells(table, column).zip(from..).all(|(cell, n)| cell.parse() == Ok(n));
    let what = match usual_content(table, column) {
        Some(Content::Number) if table.len() > 1 && (counts(0) || counts(1)) => "row numbers",
        _ if !chosen.is_people => return Ok(()),
        Some(Content::Timestamp) => "timestamps",
        Some(Content::Date) => "dates or times",
        Some(Content::Number) => "numbers",
        Some(Content::Link) => "links",
        Some(Content::Words) if has_codes(table, column) => "codes",
        _ => return Ok(()),
    };
    let mut others = like_names(table, column);
    // Codes serve well as names, so only a column that plainly has each person's name is better.
    if what == "codes" {
        let different = |other| cells(table, other).collect::<HashSet<_>>().len();
        let rows = table.len().min(SAMPLE);
        others.retain(|&other| says_people(table, other) && 3 * different(other) > 2 * rows);
    }
    if others.is_empty() {
        return Ok(());
    }
    let cause = format!(
        "the names are taken from the first column, {}, but it holds {what} such as {}. To use a \
         column that looks like names, give one of these: {}",
        quoted(&table.column_name(column)),
        quoted(table.cell(0, column)),
        choices(table, chosen.option(), &others)
    );
    // People can be known by a number or a date, but not by when they sent in a form.
    if what == "timestamps" {
        bail!("{}: {cause}", table.source);
    }
    table.doubts.push(cause + ".");
    Ok(())
}

/// What to do about a name that comes twice. It starts with a semicolon.
pub fn advice_on_repeats(table: &Table, own: usize, chosen: Chosen) -> String {
    let tells_apart = |&column: &usize| {
        let mut seen = HashSet::new();
        usual_content(table, column) == Some(Content::Words)
            && cells(table, own).zip(cells(table, column)).all(|both| seen.insert(both))
    };
    let is_surname = |&column: &usize| {
        let heading = key(&table.column_name(column));
        let stem = heading.trim_end_matches(':').trim_end_matches("name");
        SURNAMES.split(',').any(|word| word == stem.trim_end_matches([' ', '_', '-']))
            || table.header.is_none() && column == own + 1
    };
    let mut others = like_names(table, own);
    others.retain(|&other| {
        table.header.is_none()
            || says_people(table, other)
            || usual_content(table, other) == Some(Content::Address)
    });
    let mut surnames = (0..table.width()).filter(|&other| other != own).filter(is_surname);
    let mut advice = "; make them differ, or choose another column of names".to_string();
    if !others.is_empty() {
        advice += &format!(" ({})", choices(table, chosen.option(), &others));
    }
    if let Some(surname) = surnames.find(tells_apart).filter(|_| chosen.surname.is_none()) {
        advice += &format!(", or add a surname with {}", choices(table, "--surname", &[surname]));
    }
    advice
}

/// Another way to name the rows, under which the cells of some column name people.
pub struct Naming {
    /// The options that choose it.
    pub options: String,
    /// Each row, with another that its cell then names.
    pub links: Vec<(usize, usize)>,
    /// Whether at least half as many are named as there are cells with a value.
    pub fits_most: bool,
}

/// The naming that fits `column` best, as when its cells have addresses, or names with surnames.
pub fn other_naming(table: &Table, names: &Names, column: usize) -> Option<Naming> {
    if table.len() > SAMPLE {
        return None;
    }
    let filled = || cells(table, column).enumerate().filter(|(_, cell)| !is_placeholder(cell));
    let pieces: Vec<_> = filled()
        .flat_map(|(row, cell)| {
            cell.split([',', ';', '\n']).take(NAMING_PIECES).map(move |piece| (row, key(piece)))
        })
        .collect();
    let naming = |(name, surname): (usize, Option<usize>)| {
        let mut rows = HashMap::new();
        for row in 0..table.len() {
            let last = surname.map_or("", |surname| table.cell(row, surname));
            let whole = key(&format!("{} {last}", table.cell(row, name)));
            // As names, they must all differ.
            if whole.is_empty() || rows.insert(whole, row).is_some() {
                return None;
            }
        }
        let links = pieces.iter().filter_map(|(row, piece)| Some((*row, *rows.get(piece)?)));
        let links: Vec<_> = links.filter(|(row, other)| row != other).collect();
        let first = choices(table, "--name", &[name]);
        let options = match surname.map(|surname| choices(table, "--surname", &[surname])) {
            Some(last) if name == names.column => last,
            Some(last) => format!("{first} {last}"),
            None if names.surname.is_some() => format!("{first} without --surname"),
            None => first,
        };
        let fits_most = 2 * links.len() >= filled().count();
        Some(Naming { options, links, fits_most })
    };
    let own = names.column;
    let others = (0..table.width().min(NAMING_COLUMNS)).filter(|&at| at != own && at != column);
    let ways = others.flat_map(|other| [(other, None), (own, Some(other)), (other, Some(own))]);
    let present = naming((own, names.surname)).map_or(0, |naming| naming.links.len());
    let better = ways.filter_map(naming).filter(|naming| naming.links.len() > present);
    better.min_by_key(|naming| std::cmp::Reverse(naming.links.len()))
}
